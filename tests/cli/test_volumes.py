"""Volumes that MRtrix, DIPY and nibabel wrote, judged by where the drawn surface points."""

import gzip
import json
import subprocess
from pathlib import Path

import nibabel
import numpy as np
import pytest
from dipy.core.gradients import gradient_table
from dipy.core.sphere import Sphere
from dipy.data import default_sphere
from dipy.direction import peak_directions
from dipy.reconst.dti import TensorModel
from dipy.reconst.shm import QballModel, sf_to_sh
from PIL import Image
from sample_files import fib, hemisphere
from scipy.spatial.transform import Rotation

pytestmark = pytest.mark.filterwarnings("ignore")
FIBRE = np.array([0.8, 0.48, 0.36])
TURNS = {"RAS": np.eye(3), "LAS": np.diag([-1.0, 1, 1]), "oblique": Rotation.from_rotvec([0.2, -0.3, 0.4]).as_matrix()}


def surface(tool, *arguments):
    """The points that are drawn, and the log."""
    flags = "--size", "256x256", "--antialias", 1, "--no-letters", "--gbuffer", "g.npy", "-o", "out.png"
    log = tool("glyphs", *arguments, *flags).stderr
    points = np.load("g.npy")[..., :3].reshape(-1, 3)
    return points[np.isfinite(points[:, 0])], log


def degrees_off(tool, axis, *arguments):
    """Of one glyph, whose centre is the origin: the angle to the mean of its farthest points."""
    points = surface(tool, *arguments)[0]
    radii = np.linalg.norm(points, axis=1)
    tip = points[radii > 0.998 * radii.max()]
    found = np.sum(tip * np.sign(tip @ tip[0])[:, None], axis=0)
    return np.degrees(np.arccos(min(abs(found @ axis) / np.linalg.norm(found) / np.linalg.norm(axis), 1)))


def save(name, values, turn=np.eye(3)):
    affine = nibabel.affines.from_matvec(2 * turn)
    nibabel.save(nibabel.Nifti1Image(np.float32(values).reshape(1, 1, 1, -1), affine), name)
    return name


def lobe(axis, basis):
    amplitudes = (default_sphere.vertices @ axis) ** 8
    return sf_to_sh(amplitudes, default_sphere, 8, basis, False, basis == "descoteaux07")


def mrtrix(*command):
    subprocess.run([*command, "-quiet", "-force"], check=True)


@pytest.mark.parametrize("turn", TURNS.values(), ids=TURNS)
def test_mrtrix_outputs_need_no_flag(tool, turn):
    save("fod.nii", lobe(FIBRE, "tournier07"), turn)
    directions = Sphere(xyz=default_sphere.vertices[::2])
    np.savetxt("directions.txt", np.column_stack([directions.phi, directions.theta]))
    np.savetxt("gradients.txt", [[0, 0, 1, 0], *([*d, 1000] for d in directions.vertices)])
    save("dwi.nii", [1, *np.exp(-0.3 - 1.4 * (directions.vertices @ FIBRE) ** 2)], turn)
    mrtrix("dwi2tensor", "dwi.nii", "tensor.mif", "-grad", "gradients.txt")
    mrtrix("sh2peaks", "fod.nii", "peaks.mif", "-threshold", "0.2")
    mrtrix("sh2amp", "fod.nii", "directions.txt", "amplitudes.mif")
    mrtrix("fod2fixel", "fod.nii", "fixels", "-afd", "afd.mif")
    mrtrix("tensor2metric", "tensor.mif", "-vector", "axis.nii")
    mrtrix("mrconvert", "peaks.mif", "peaks.nii")
    axis, peak = (nibabel.load(name).get_fdata().ravel()[:3] for name in ("axis.nii", "peaks.nii"))
    assert degrees_off(tool, axis, "tensor.mif") < 1
    for name in "fod.nii", "peaks.mif", "amplitudes.mif", "fixels", "fixels/afd.mif":
        assert degrees_off(tool, peak, name) < 1, name
    assert min(abs(FIBRE @ found) / np.linalg.norm(found) for found in (axis, peak)) > 0.9999


@pytest.mark.parametrize("turn", TURNS.values(), ids=TURNS)
def test_dipys_fits_from_fsl_bvecs_point_along_its_own_directions(tool, turn):
    # FSL's axes are the voxels', but for x in an image that is stored right-handed.
    to_world = turn @ np.diag([-np.sign(np.linalg.det(turn)), 1, 1])
    bvecs = hemisphere(60)
    table = gradient_table(np.array([0] + 60 * [3000]), np.vstack([[0, 0, 0], bvecs]))
    signal = np.array([1, *np.exp(-0.9 - 4.2 * (bvecs @ to_world.T @ FIBRE) ** 2)])
    tensor, odf = TensorModel(table).fit(signal), QballModel(table, 8).fit(signal)
    sphere = default_sphere.subdivide(n=3)
    peak = peak_directions(odf.odf(sphere), sphere)[0][0]
    name = save("tensor.nii", tensor.lower_triangular(), turn)
    flags = "--kind", "tensor", "--tensor-order", "dipy", "--frame", "fsl"
    assert degrees_off(tool, to_world @ tensor.evecs[:, 0], name, *flags) < 1
    flags = "--basis", "descoteaux07-legacy", "--frame", "fsl", "--min-max"
    assert degrees_off(tool, to_world @ peak, save("qball.nii", odf.shm_coeff, turn), *flags) < 1


@pytest.mark.parametrize("turn", TURNS.values(), ids=TURNS)
def test_dipy_and_fsl_axes(tool, turn):
    in_voxels = FIBRE @ turn
    in_bvecs = in_voxels * [-np.sign(np.linalg.det(turn)), 1, 1]
    basis = "--basis", "descoteaux07-legacy"
    assert degrees_off(tool, FIBRE, save("a.nii", lobe(in_voxels, "descoteaux07"), turn), *basis) < 1
    assert degrees_off(tool, FIBRE, save("b.nii", lobe(in_bvecs, "descoteaux07"), turn), *basis, "--frame", "fsl") < 1
    flipped = save("c.nii", lobe(in_voxels * [1, -1, 1], "descoteaux07"), turn)
    assert degrees_off(tool, FIBRE, flipped, *basis, "--flip", "y") < 1
    for order, axis, indices in ("fsl", in_bvecs, np.triu_indices(3)), ("dipy", in_voxels, np.tril_indices(3)):
        name = save("d.nii", (0.3 * np.eye(3) + 1.4 * np.outer(axis, axis))[indices], turn)
        assert degrees_off(tool, FIBRE, name, "--kind", "tensor", "--tensor-order", order) < 1, order


def test_dsi_studio_fibres_and_odfs_lie_in_lps_voxels(tool):
    in_voxels, directions = FIBRE * [-1, -1, 1], hemisphere(321)
    odf = 1e-6 * (20 + (directions @ in_voxels) ** 8)
    for matrices, flags in [
        ({"dir0": in_voxels[:, None]}, []),
        ({"odf_vertices": np.vstack([directions, -directions]).T, "odf0": odf[:, None]}, ["--min-max"]),
    ]:
        Path("one.fib.gz").write_bytes(gzip.compress(fib(np.full((1, 1, 1), 0.7), **matrices)))
        assert degrees_off(tool, FIBRE, "one.fib.gz", *flags) < 1


@pytest.mark.parametrize(
    "name, flags",
    [
        ("tensor_x_mrtrix.nii.gz", ["--kind", "tensor"]),
        ("tensor_x_symmatrix.nii.gz", []),
        ("amplitudes_x_45.mif", []),
        ("peaks_x_9.nii.gz", ["--kind", "peaks"]),
        ("qball_x.nii.gz", ["--min-max"]),
    ],
)
def test_each_kind_lies_along_x(tool, cases, name, flags):
    size = np.ptp(surface(tool, cases / "volumes" / name, "--region", "0,0,0", *flags)[0], axis=0)
    assert size[0] > 1.7 * size[1]


@pytest.mark.parametrize("name, kind", [("tensor_x_mrtrix.nii.gz", "tensor"), ("peaks_x_9.nii.gz", "peaks")])
def test_an_undeclared_kind_is_named(tool, cases, name, kind):
    log = surface(tool, cases / "volumes" / name)[1]
    assert "warning" in log and kind in log and "--kind" in log


def test_one_amplitude_serves_the_whole_volume(tool):
    values = np.zeros((4, 4, 2, 45), np.float32)
    values[...] = 1e-9 * np.random.default_rng(1).normal(size=values.shape)
    values[0, :, 0] = 5 * lobe(FIBRE, "tournier07")
    values[1, 1] = lobe(FIBRE, "tournier07")
    nibabel.save(nibabel.Nifti1Image(values, np.diag([2, 2, 0.2, 1])), "two.nii")
    for scaling in "auto", "global":
        sizes, amplitudes = [], []
        for index in 0, 1:
            points = surface(tool, "two.nii", "--slice", f"z={index}", "--normalize", scaling, "--stats", "s.json")[0]
            assert points[:, 0].max() < 3, "residue is drawn"
            sizes.append(np.ptp(points[points[:, 0] > 1.2, 0]))
            amplitudes.append(json.loads(Path("s.json").read_text())["amplitude"])
        assert amplitudes[0] == amplitudes[1] and sizes[0] == pytest.approx(sizes[1]) and 0.2 < sizes[0] < 0.4


def glyph_sizes(tool, path, *flags):
    """For each drawn voxel of a grid that is not turned, how far its glyph reaches along each axis."""
    points = surface(tool, path, *flags)[0]
    affine = nibabel.load(path).affine
    voxels = np.round(nibabel.affines.apply_affine(np.linalg.inv(affine), points))[:, :2].astype(int)
    return {tuple(voxel): np.ptp(points[(voxels == voxel).all(axis=1)], axis=0) for voxel in np.unique(voxels, axis=0)}


@pytest.mark.parametrize("name", ["residue_1e-9.nii.gz", "bundle_in_noise.nii.gz"])
def test_only_the_bundle_is_visible(tool, cases, name):
    values = nibabel.load(cases / "volumes" / name).get_fdata()
    power = np.linalg.norm(values[:, :, values.shape[2] // 2], axis=2)
    sizes = glyph_sizes(tool, cases / "volumes" / name)
    assert set(sizes) == set(map(tuple, np.argwhere(power > 0.5 * power.max()))) and len(sizes) < power.size
    assert all(size[0] > 1.7 * size[1] for size in sizes.values())


def test_equal_voxels_have_equal_sizes_in_any_slice(tool, cases):
    path = cases / "volumes/two_slices.nii.gz"
    values = nibabel.load(path).get_fdata()
    first, second = (glyph_sizes(tool, path, "--normalize", "global", "--slice", f"z={z}") for z in (0, 1))
    equal = [voxel for voxel in first if np.array_equal(*values[voxel])]
    assert equal and all(first[voxel][0] == pytest.approx(second[voxel][0]) for voxel in equal)


def test_glyphs_fill_the_plane_of_a_thin_slice(tool, cases):
    sizes = glyph_sizes(tool, cases / "volumes/thin_slices.nii.gz")
    assert sizes and all(1.6 < size.max() <= 2 for size in sizes.values())


def test_a_tensor_has_its_eigenvalues_as_half_axes(tool, cases):
    size = np.ptp(surface(tool, cases / "volumes/tensor_x_symmatrix.nii.gz", "--region", "0,0,0")[0], axis=0)
    assert size[0] / size[1] == pytest.approx(1.7 / 0.3, rel=0.04)


def test_a_fit_from_fsl_bvecs_follows_its_bundle(tool, cases):
    path = cases / "volumes/dipy_fsl_bvecs_ras.nii.gz"
    points = surface(tool, path, "--basis", "descoteaux07-legacy", "--frame", "fsl", "--region", "0,0,0")[0]
    assert np.corrcoef(points[:, 0], points[:, 1])[0, 1] > 0.5


def picture(tool, *arguments):
    tool("glyphs", *arguments, "--size", "128x128", "-o", "out.png")
    return np.asarray(Image.open("out.png"))


@pytest.mark.parametrize("use", ["--underlay", "--mask"])
def test_companions_lie_where_nibabel_puts_them(tool, cases, use):
    fod, truth = cases / "volumes/fod_las.nii.gz", cases / "volumes/right_half.nii.gz"
    image = nibabel.load(truth)
    nibabel.save(nibabel.MGHImage(image.get_fdata(dtype=np.float32), image.affine), "half.mgz")
    for same in cases / "volumes/right_half_analyze.hdr", "half.mgz":
        np.testing.assert_array_equal(picture(tool, fod, use, same), picture(tool, fod, use, truth))


@pytest.mark.parametrize(
    "name, is_colored",
    [
        ("underlay_3_tissues.nii.gz", True),
        ("underlay_rgb24.nii.gz", True),
        ("underlay.mgz", False),
        ("fod_x.nii.gz", False),
    ],
)
def test_underlays_of_every_kind(tool, cases, name, is_colored):
    shown = picture(tool, cases / "volumes/fod_x.nii.gz", "--underlay", cases / "volumes" / name, "--threshold", 1e9)
    assert shown.max() > 50 and (np.ptp(shown, axis=2).max() > 20) == is_colored


def test_doubts_are_told(tool, cases):
    volumes = cases / "volumes"
    assert (
        "qform"
        in surface(tool, volumes / "one_glyph.nii.gz", "--underlay", volumes / "underlay_qform_sform_differ.nii.gz")[1]
    )
    mrtrix("mrconvert", volumes / "dipy_las.nii.gz", "moved.mif")
    assert "warning" in surface(tool, "moved.mif", "--basis", "descoteaux07-legacy")[1]
    assert ".png" in tool("glyphs", "-o", "figure.svg", status=2).stderr
