"""Volumes that MRtrix, DIPY and nibabel wrote, judged by where the drawn surface points."""

import gzip
from pathlib import Path

import nibabel
import numpy as np
import pytest
from dipy.core.gradients import gradient_table
from dipy.core.sphere import Sphere
from dipy.data import default_sphere
from dipy.direction import peak_directions
from dipy.reconst.dti import TensorModel
from dipy.reconst.shm import QballModel
from results import degrees_off, surface
from sample_files import fib, hemisphere, lines, mif
from scipy.spatial.transform import Rotation
from writers import field, lobe, mrtrix, write, write_volume

pytestmark = pytest.mark.filterwarnings("ignore")
FIBRE = np.array([0.8, 0.48, 0.36])
TURNS = {"RAS": np.eye(3), "LAS": np.diag([-1.0, 1, 1]), "oblique": Rotation.from_rotvec([0.2, -0.3, 0.4]).as_matrix()}


def save(name, values, turn=np.eye(3)):
    return write_volume(name, np.reshape(values, (1, 1, 1, -1)), nibabel.affines.from_matvec(2 * turn))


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
    fitted, odf = TensorModel(table).fit(signal), QballModel(table, 8).fit(signal)
    sphere = default_sphere.subdivide(n=3)
    peak = peak_directions(odf.odf(sphere), sphere)[0][0]
    name = save("tensor.nii", fitted.lower_triangular(), turn)
    flags = "--kind", "tensor", "--tensor-order", "dipy", "--frame", "fsl"
    assert degrees_off(tool, to_world @ fitted.evecs[:, 0], name, *flags) < 1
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


def tensor():
    return write_volume("a.nii.gz", field([1.7e-3, 3e-4, 3e-4, 0, 0, 0]))


def symmetric_matrix():
    return write_volume("a.nii.gz", field([1.7e-3, 0, 3e-4, 0, 0, 3e-4])[:, :, :, None], intent=1005)


def amplitudes():
    return write("a.mif", mif(field(0.05 + hemisphere(45)[:, 0] ** 8), lines("directions: %f,%f,%f", hemisphere(45))))


def peaks():
    return write_volume("a.nii.gz", field([1, 0, 0, 0, 0, 0, 0, 0, 0]))


def qball():
    return write_volume("a.nii.gz", field(np.eye(45)[0] + 0.05 * lobe([1, 0, 0])))


@pytest.mark.parametrize(
    "volume, flags",
    [
        (tensor, ["--kind", "tensor"]),
        (symmetric_matrix, []),
        (amplitudes, []),
        (peaks, ["--kind", "peaks"]),
        (qball, ["--min-max"]),
    ],
)
def test_each_kind_lies_along_x(tool, volume, flags):
    size = np.ptp(surface(tool, volume(), "--region", "0,0,0", *flags)[0], axis=0)
    assert size[0] > 1.7 * size[1]


@pytest.mark.parametrize("volume, kind", [(tensor, "tensor"), (peaks, "peaks")])
def test_an_undeclared_kind_is_named(tool, volume, kind):
    log = surface(tool, volume())[1]
    assert "warning" in log and kind in log and "--kind" in log


def test_a_tensor_has_its_eigenvalues_as_half_axes(tool):
    size = np.ptp(surface(tool, symmetric_matrix(), "--region", "0,0,0")[0], axis=0)
    assert size[0] / size[1] == pytest.approx(1.7 / 0.3, rel=0.04)


def test_a_fit_from_fsl_bvecs_follows_its_bundle(tool):
    path = write_volume("a.nii.gz", field(lobe([-1, 1, 0], "descoteaux07")))
    points = surface(tool, path, "--basis", "descoteaux07-legacy", "--frame", "fsl", "--region", "0,0,0")[0]
    assert np.corrcoef(points[:, 0], points[:, 1])[0, 1] > 0.5
