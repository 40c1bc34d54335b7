"""Volumes that MRtrix, DIPY and nibabel wrote, judged by where the drawn surface points."""

import gzip
import io
import json
import subprocess
from pathlib import Path

import nibabel
import numpy as np
import pytest
import scipy.io
from dipy.core.sphere import Sphere
from dipy.data import default_sphere
from dipy.reconst.shm import sf_to_sh
from PIL import Image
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
    return np.degrees(np.arccos(min(abs(found @ axis) / np.linalg.norm(found), 1)))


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
    for name in "fod.nii", "tensor.mif", "peaks.mif", "amplitudes.mif", "fixels", "fixels/afd.mif":
        assert degrees_off(tool, FIBRE, name) < 1, name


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


def test_dsi_studio_fibres_lie_in_lps_voxels(tool):
    content = io.BytesIO()
    scipy.io.savemat(
        content,
        format="4",
        mdict={
            "dimension": np.int16([[1, 1, 1]]),
            "voxel_size": np.float32([[2, 2, 2]]),
            "fa0": np.float32([[0.7]]),
            "dir0": np.float32(FIBRE * [-1, -1, 1])[:, None],
        },
    )
    Path("one.fib.gz").write_bytes(gzip.compress(content.getvalue()))
    assert degrees_off(tool, FIBRE, "one.fib.gz") < 1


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
