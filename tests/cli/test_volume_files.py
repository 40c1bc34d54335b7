"""`sample` and `glyphs` on volumes, however they are stored."""

import gzip
import re
import struct
from pathlib import Path

import nibabel
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from results import pixels, read_json, spiral
from scipy.spatial.transform import Rotation
from writers import field, lobe, mrtrix, write, write_volume

pytestmark = pytest.mark.filterwarnings("ignore")
AFFINE = nibabel.affines.from_matvec(2 * Rotation.from_rotvec([0.1, -0.2, 0.15]).as_matrix(), [5, -7, 3])
DIRECTIONS = spiral(12)


@pytest.fixture
def clean():
    """Random fibres in clean.nii.gz."""
    random = np.random.default_rng(1)
    fibres = np.array([lobe(axis) for axis in random.normal(size=(20, 3))])
    values = np.float32(random.random((9, 9, 9, 20)) ** 12 @ fibres / 4)
    image = nibabel.Nifti1Image(values, AFFINE)
    image.set_qform(AFFINE, 1)
    nibabel.save(image, "clean.nii.gz")
    return image


def amplitudes(tool, name):
    """At the voxel that lies where voxel (2, 5, 7) of the clean file does, by the affine that `info` prints."""
    rows = [line.split()[1:] for line in tool("info", name).stdout.splitlines() if line.startswith("affine:")]
    voxel = np.linalg.solve([*np.array(rows, float), [0, 0, 0, 1]], AFFINE @ [2, 5, 7, 1])
    return tool.sample(name, DIRECTIONS, "--voxel", "%d,%d,%d" % tuple(np.round(voxel[:3])))


def require_same_as_clean(tool, name, tolerance=1e-5):
    assert_allclose(amplitudes(tool, name), amplitudes(tool, "clean.nii.gz"), rtol=0, atol=tolerance, err_msg=name)
    if not Path("clean.png").exists():
        tool("glyphs clean.nii.gz -o clean.png --size 160x160")
    tool(f"glyphs {name} -o other.png --size 160x160")
    assert np.abs(pixels("clean.png") - pixels("other.png")).mean() < 0.05, name


def test_sample_matches_mrtrixs_amplitudes(tool, data):
    truth, directions = nibabel.load(data / "brain_crop_amplitudes.nii.gz").get_fdata(), data / "directions.txt"
    for index in range(0, 1000, 37):
        voxel = np.unravel_index(index, (10, 10, 10), "F")
        printed = tool(
            "sample", data / "brain_crop_fod.nii.gz", "--directions", directions, "--voxel", "%d,%d,%d" % voxel
        )
        assert_allclose(np.loadtxt(printed.stdout.splitlines())[:, 0], truth[voxel], rtol=0, atol=1e-5)


def test_mrtrixs_own_file_draws_as_its_nifti(tool, data):
    for form in "mif", "nii.gz":
        tool("glyphs", data / f"brain_crop_fod.{form}", "-o", f"{form}.png", "--size", "160x160")
    assert np.abs(pixels("mif.png") - pixels("nii.gz.png")).mean() < 0.05


def test_every_form_that_mrconvert_writes_reads_as_the_clean_file(tool, clean):
    for name, flags in [
        ("given.mif", ""),
        ("a.mif.gz", "-strides 3,-1,2,4 -datatype float64be"),
        ("b.mih", "-strides -4,3,-2,-1"),
        ("c.nii", "-strides -1,-2,-3,4 -datatype float32be"),
        ("d.nii.gz", "-config NIfTIAlwaysUseVer2 true -strides 3,1,2,4 -datatype float64"),
        ("e.nii", "-config NIfTIAlwaysUseVer2 true -datatype float32be"),
        ("f.nii", "-axes 0,1,2,-1,3"),
        ("g.mif", "-axes 0,1,2,-1,3"),
        ("h.nii", "-datatype int32be -scaling 0.25,1e-8"),
    ]:
        mrtrix("mrconvert", "clean.nii.gz", name, *flags.split())
        require_same_as_clean(tool, name)
    mrtrix("mrconvert", "clean.nii.gz", "short.mif", "-datatype", "uint16", "-scaling", "-1,4e-5")
    require_same_as_clean(tool, "short.mif", 3e-3)
    given = Path("given.mif").read_bytes()
    # Two bytes go elsewhere, so that the data stay where they are.
    assert b"vox: 2,2,2,1\n" in given
    write("nan.mif", re.sub(rb"(mrtrix_version: )..", rb"\1", given.replace(b"vox: 2,2,2,1", b"vox: 2,2,2,nan"), 1))
    require_same_as_clean(tool, "nan.mif")


def test_pairs_lone_qforms_and_missing_orientations_read(tool, clean):
    def save_without(codes, kind, name):
        header = kind.header_class.from_header(clean.header)
        header["srow_x"] = 0
        for code in codes:
            header[code] = 0
        nibabel.save(kind(clean.dataobj, None, header), name)
        return name

    require_same_as_clean(tool, save_without(["sform_code"], nibabel.Nifti1Image, "qform.nii"))
    require_same_as_clean(tool, save_without(["sform_code"], nibabel.Nifti1Pair, "pair.hdr"))
    require_same_as_clean(tool, "pair.img")
    save_without(["sform_code", "qform_code"], nibabel.Nifti1Image, "neither.nii")
    assert_array_equal(tool.sample("neither.nii", DIRECTIONS, "--voxel", "2,5,7"), amplitudes(tool, "clean.nii.gz"))
    assert "no orientation" in tool("sample neither.nii --voxel 2,5,7 --directions -", text="0 0 1\n").stderr


@pytest.mark.parametrize("region", [np.s_[:9, :9, :9], np.s_[1:6, 2:9, 3:5]])
def test_a_bit_mask_reads_as_mrtrix_wrote_it(tool, clean, region):
    mask = np.random.default_rng(2).random((9, 9, 9)) < 0.4
    mrtrix("mrconvert", write_volume("mask.nii", mask, AFFINE), "-datatype", "bit", "-strides", "-2,1,3", "bits.mif")
    ranges = ",".join(f"{part.start or 0}:{part.stop - 1}" for part in region)
    for name in "bits.mif", "mask.nii":
        tool(f"glyphs clean.nii.gz --mask {name} --region {ranges} --normalize glyph --stats s.json -o {name}.png")
        assert read_json("s.json")["glyphs"] == mask[region].sum() > 5
    assert_array_equal(pixels("bits.mif.png"), pixels("mask.nii.png"))


def test_voxel_axes_turn_value_and_gradient_into_the_worlds(tool):
    affine, directions = nibabel.affines.from_matvec([[0.0, 0, 1], [-2, 0, 0], [0, 5, 0]] * np.ones(3)), [
        [3, -1, 1.5],
        [0, 1, 0],
    ]
    write_volume("v.nii", field(lobe([1, 2, 3]), (1, 1, 1)), affine)
    write_volume("s.nii", field(lobe([3, -1, 2]), (1, 1, 1)), affine)
    found = tool.sample("v.nii", directions, "--frame", "voxel", "--voxel", "0,0,0")
    assert_allclose(found, tool.sample("s.nii", directions, "--voxel", "0,0,0"), rtol=0, atol=1e-5)
    log = tool("sample v.nii --basis descoteaux07 --voxel 0,0,0 --directions -", text="0 0 1\n").stderr
    assert "voxel axes (assumed" in log


def test_bad_volumes_exit_with_1_name_the_file_and_the_cause_and_leave_nothing(tool):
    def nifti(values):
        return nibabel.Nifti1Image(np.float32(values), np.eye(4)).to_bytes()

    def patched(offset, form, *numbers):
        changed = bytearray(good)
        struct.pack_into(form, changed, offset, *numbers)
        return changed

    noise = np.random.default_rng(1).normal(size=(6, 6, 6, 45))
    good = nifti(noise)
    zipped = gzip.compress(good)
    for content, cause in [
        (nifti(300 + 20 * noise), "raw diffusion"),
        (nifti(np.zeros((2, 2, 2, 65))), "raw diffusion"),
        (nifti(np.zeros((6, 6, 6))), "3D image"),
        ("", "empty"),
        (good[:200], "cut short"),
        (good[:-1], "cut short"),
        (zipped[:-20], "cut short"),
        (zipped[:-3], "cut short"),
        (zipped[:-50] + bytes([zipped[-50] ^ 1]) + zipped[-49:], "gzip"),
        (patched(42, "3h", 30000, 30000, 30000), "limit"),
        (patched(312, "4f", 0, 0, 0, 0), "singular"),
        (patched(70, "h", 32), "COMPLEX64"),
        ("hello, world", "not a NIfTI"),
        ("mrtrix image\ndim: 2,2", "cut short"),
        ("mrtrix image\ndim: 2,2,2\nEND\n", "datatype"),
    ]:
        tool.refuse(f"glyphs {write('bad.nii', content)} -o g.png", 1, "bad.nii", cause)
    tool.refuse("glyphs absent.nii -o g.png", 1, "absent.nii", "No such file")
    write("good.nii", good)
    write("d.txt", "0 0 1\n")
    tool.refuse("sample good.nii --voxel 6,0,0 --directions d.txt", 1, "good.nii", "out of range")
    tool.refuse("sample good.nii --directions d.txt", 2, "--voxel")
