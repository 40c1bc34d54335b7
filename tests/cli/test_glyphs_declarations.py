"""What diffusion files say about their fixels, frames, shells and units."""

import gzip
import json
from pathlib import Path

import nibabel
import numpy as np
import pytest
from dipy.data import default_sphere
from numpy.testing import assert_array_equal
from results import degrees_off, length, pixels, surface
from sample_files import fib, hemisphere, lines, mif
from scipy.spatial.transform import Rotation
from writers import field, lobe, mrtrix, write, write_volume

import sphermite

pytestmark = pytest.mark.filterwarnings("ignore")
FIBRE = np.array([0.8, 0.48, 0.36])
TURN = Rotation.from_rotvec([0.2, -0.3, 0.4]).as_matrix()
AFFINE = nibabel.affines.from_matvec(2 * TURN)


def picture(tool, *arguments):
    tool("glyphs", *arguments, "--size", "96x96", "--no-letters", "-o", "out.png")
    return pixels("out.png")


@pytest.fixture
def fixels():
    """Two voxels, each with a fixel along x and one along y."""
    Path("fixels").mkdir()
    write("index.mif", mif(np.float32([[2, 0], [2, 2]]).reshape(2, 1, 1, 2), "nfixels: 4\n"))
    mrtrix("mrconvert", "index.mif", "fixels/index.mif", "-datatype", "uint32")
    write("fixels/directions.mif", mif(np.float32(2 * [[-1, 0, 0], [0, 1, 0]])[..., None]))
    for name, values in ("p", [0.99, 0.5, 0.97, 0.96]), ("t", [5, -5, 5, -5]), ("keep", [1, 0, 1, 1]):
        write(f"fixels/{name}.mif", mif(np.float32(values).reshape(4, 1, 1)))


def test_thresholds_and_masks_crop_fixels_as_mrtrix_does(tool, fixels):
    mrtrix("fixelcrop", "fixels", "fixels/keep.mif", "cropped")
    flags = "--amplitude", 1, "--slice", "z=0"
    expected = picture(tool, "cropped/p.mif", *flags)
    assert_array_equal(picture(tool, "fixels/p.mif", "--threshold", 0.95, *flags), expected)
    assert_array_equal(picture(tool, "fixels/p.mif", "--mask", "fixels/keep.mif", *flags), expected)
    assert not np.array_equal(picture(tool, "fixels/p.mif", *flags), expected)


def test_a_fixels_sign_counts(tool, fixels):
    def blue_and_red(*flags):
        colors = picture(tool, "fixels/t.mif", "--color", "sign", "--slice", "z=0", *flags)
        return np.sum(colors[..., 2] > colors[..., 0] + 50), np.sum(colors[..., 0] > colors[..., 2] + 50)

    assert min(blue_and_red()) > 50
    assert blue_and_red("--threshold", 2)[0] == 0 < blue_and_red("--threshold", 2)[1]


def test_vectors_get_the_frame_of_their_writer(tool):
    in_voxels = FIBRE @ TURN
    fsl = write_volume("V1.nii.gz", (in_voxels * [-1, 1, 1]).reshape(1, 1, 1, 3), AFFINE, intent=2003)
    ants = write_volume("ants.nii.gz", in_voxels.reshape(1, 1, 1, 1, 3), AFFINE, intent=1007)
    dipy = write_volume("dirs.nii.gz", np.vstack([in_voxels, np.zeros((4, 3))])[None, None, None], AFFINE)
    named = write_volume("ants_V1.nii.gz", in_voxels.reshape(1, 1, 1, 3), AFFINE)
    for arguments in [fsl], [fsl, "--kind", "peaks"], [ants], [named], [dipy, "--kind", "peaks", "--frame", "voxel"]:
        assert degrees_off(tool, FIBRE, *arguments) < 1, arguments


def test_python_takes_dipys_own_shapes():
    def drawn(volume, **options):
        return np.asarray(sphermite.glyphs(volume, size=(64, 64), letters=False, **options), int)

    in_voxels = FIBRE @ TURN
    tensor = 0.3 * np.eye(3) + np.outer(in_voxels, in_voxels)
    peaks = np.vstack([in_voxels, np.zeros((4, 3))])
    sampled = 0.05 + (default_sphere.vertices @ in_voxels) ** 8
    for given, options, plain, plain_options in [
        (tensor, {}, tensor[np.tril_indices(3)], {"tensor_order": "dipy"}),
        (peaks, {}, peaks.ravel(), {"kind": "peaks", "frame": "voxel"}),
        (sampled, {"sphere": default_sphere}, sampled, {"sphere": default_sphere.vertices @ TURN.T}),
    ]:
        expected = drawn(plain[None, None, None], affine=AFFINE, **plain_options)
        assert expected[..., :3].max() > 100
        for axes in (0, 3) if given is peaks else (0, 2, 3):
            assert np.abs(drawn(given[axes * (None,)], affine=AFFINE, **options) - expected).mean() < 0.5

    write_volume("sh.nii.gz", field(lobe(in_voxels, "descoteaux07")), AFFINE)
    write("sh.json", json.dumps({"OrientationEncoding": {"Type": "sh", "SphericalHarmonicBasis": "descoteaux"}}))
    assert_array_equal(drawn(nibabel.load("sh.nii.gz")), drawn("sh.nii.gz"))


def test_shells_are_never_mixed(tool):
    b = np.tile([1000, 3000], 30)
    scheme = lines("dw_scheme: %f,%f,%f,%f", np.column_stack([hemisphere(60), b]))
    name = write("water.mif", mif(np.exp(-1e-3 * b).reshape(1, 1, 1, -1), scheme))
    points, log = surface(tool, name, "--kind", "amplitudes")
    assert "b = 3000" in log and np.ptp(length(points)) < 0.02 * length(points).mean()


def test_microns_become_millimetres(tool):
    image = nibabel.Nifti1Image(field([1, 0, 0]), np.diag([200.0, 200, 200, 1]))
    image.header.set_xyzt_units("micron")
    nibabel.save(image, "a.nii")
    assert "voxel size: 0.2 0.2 0.2" in tool("info a.nii").stdout


def test_a_masked_and_scaled_fz_equals_its_fib(tool):
    random = np.random.default_rng(1)
    inside, steps, table = random.random(32) < 0.6, random.integers(50, 256, 32), hemisphere(321)
    lengths, indices = np.where(inside, 0.1 + steps * 0.002 * 255.99 / 255, 0), random.integers(0, 321, 32)
    whole = fib(lengths.reshape((4, 4, 2), order="F"), dir0=np.float32(table[indices].T), dti_fa=np.full((1, 32), 0.7))
    masked = {"mask": np.uint8([inside]), "fa0": np.uint8([steps[inside]]), "index0": np.int16([indices[inside]])}
    scaled = {"fa0.slope": np.float32([[0.002]]), "fa0.inter": np.float32([[0.1]])}
    write("a.fib.gz", gzip.compress(whole))
    write("a.fz", gzip.compress(fib(np.zeros((4, 4, 2)), **masked, **scaled)))
    np.savetxt("table.txt", table)
    tool.refuse("glyphs a.fz -o x.png", 1, "a.fz", "--sphere", "odf_vertices")
    assert np.abs(picture(tool, "a.fz", "--sphere", "table.txt") - picture(tool, "a.fib.gz")).mean() < 0.05
    behind = picture(tool, "a.fib.gz", "--underlay", "a.fib.gz", "--threshold", 9)[20:-20, 20:-20, :3]
    assert behind.min() == behind.max() > 100


def test_nrrd_is_refused_with_a_way_to_convert_it(tool):
    write("tensor.nrrd", "NRRD0005\nkinds: 3D-symmetric-matrix domain domain domain\n\n")
    tool.refuse("glyphs tensor.nrrd -o x.png", 1, "NRRD", "plastimatch", "--tensor-order fsl")


def test_the_share_of_glyphs_at_full_size_is_told_with_its_remedy(tool):
    write_volume("a.nii", np.arange(1.0, 11).reshape(10, 1, 1, 1) * [1, 0, 0])
    log = surface(tool, "a.nii", "--kind", "peaks", "--amplitude", 7)[1]
    assert "3 glyphs (30%)" in log and "--amplitude 10" in log
    assert "stop at full size" not in surface(tool, "a.nii", "--kind", "peaks", "--amplitude", 10)[1]
