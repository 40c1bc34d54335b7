"""A second volume that scales glyphs, cuts them off or colours them."""

from pathlib import Path

import nibabel
import numpy as np
import pytest
from dipy.data import get_fnames
from numpy.testing import assert_allclose, assert_array_equal
from results import hits, length, pixels, surface
from sample_files import mif
from writers import lobe, mrtrix, write, write_volume

import sphermite

pytestmark = pytest.mark.filterwarnings("ignore")
KINDS = {"sh": lobe([0, 1, 0]), "peaks": [0, 1, 0], "tensor": [0.3, 1, 0.3, 0, 0, 0]}
WEIGHTS = np.array([0.9, 0.25, 0.1, 0.5])


def row_of(kind):
    """Four equal glyphs along x, that each reach 1 mm along y."""
    write_volume("a.nii", np.tile(KINDS[kind], (4, 1, 1, 1)))
    return "a.nii", "--kind", kind, "--slice", "z=0"


def reaches(tool, *arguments):
    points = surface(tool, *arguments)[0]
    return [np.abs(points[np.abs(points[:, 0] - 2 * i) < 1, 1]).max(initial=0) for i in range(4)]


@pytest.mark.parametrize("kind", KINDS)
def test_a_weight_scales_and_takes_the_threshold(tool, kind):
    write_volume("fa.nii", WEIGHTS.reshape(4, 1, 1))
    assert_allclose(reaches(tool, *row_of(kind), "--weight", "fa.nii"), WEIGHTS, atol=0.04)
    cut = reaches(tool, *row_of(kind), "--weight", "fa.nii", "--threshold", 0.25, "--normalize", "glyph")
    assert_allclose(cut, [0.9, 0.25, 0, 0.5], atol=0.04)


def test_a_weight_may_have_any_grid_unit_or_void(tool):
    backward = nibabel.affines.from_matvec(np.diag([-1.0, 1, 1]), [6.5, -0.5, 0])
    values = np.repeat([900, -450, np.nan, 0][::-1], 2)[:, None, None] * np.ones((1, 2, 1))
    write_volume("t.nii", values, backward)
    assert_allclose(reaches(tool, *row_of("peaks"), "--weight", "t.nii"), [1, 0.5, 0, 0], atol=0.04)
    write_volume("four.nii", np.ones((4, 1, 1, 2)))
    tool.refuse("glyphs a.nii --kind peaks --weight four.nii -o x.png", 1, "four.nii", "--weight", "3D")
    tool.refuse("glyphs a.nii --kind peaks --color-by t.nii --color sign -o x.png", 2, "--color-by")


def test_a_threshold_applies_to_each_peak(tool):
    write_volume("a.nii", np.reshape([1, 0, 0, 0, 0.3, 0], (1, 1, 1, 6)))
    assert np.abs(surface(tool, "a.nii", "--kind", "peaks")[0][:, 1]).max() > 0.25
    assert np.abs(surface(tool, "a.nii", "--kind", "peaks", "--threshold", 0.5)[0][:, 1]).max() < 0.15


def hues(tool, *arguments):
    """The median colour of each glyph of a row, as shares of its sum."""
    tool("glyphs", *arguments, "--size", "400x200", "--antialias", 1, "--gbuffer", "g.npy", "-o", "out.png")
    x = np.load("g.npy")[..., 0]
    colors = pixels("out.png")[: len(x), :, :3]
    medians = np.array([np.median(colors[np.abs(x - 2 * i) < 1], axis=0) for i in range(4)])
    return medians / medians.sum(axis=1, keepdims=True)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("values", [[0, 3, 6, 12], [-2, 0, 1, 4]], ids=["rising", "signed"])
def test_each_glyph_has_its_values_colour_on_the_bar(tool, kind, values):
    found = hues(tool, *row_of(kind), "--color-by", write_volume("v.nii", np.reshape(values, (4, 1, 1))))
    line = pixels("out.png")[-12, :, :3]
    runs = np.split(np.arange(400), np.flatnonzero(np.diff(line.any(axis=1))) + 1)
    bar = line[max((run for run in runs if line[run].any()), key=len)]
    places = np.divide(values, 12) if min(values) == 0 else 0.5 + np.divide(values, 8)
    expected = bar[np.minimum(np.int32(places * len(bar)), len(bar) - 1)]
    assert_allclose(found, expected / expected.sum(axis=1, keepdims=True), atol=0.04)
    assert np.all(np.ptp(found, axis=0)[[0, 2]] > 0.15)


def test_the_bar_spans_a_lesion_and_does_not_diverge_for_a_failed_fit(tool):
    def hues_with(*outliers):
        values = np.random.default_rng(1).uniform(0.01, 0.2, (4, 20, 20))
        values[:, 0, 0], values[0, 5, : len(outliers)] = [0.01, 0.2, 4, 8], outliers
        return hues(tool, *row_of("peaks"), "--color-by", write_volume("v.nii", values))

    found = hues_with()
    assert np.abs(found[1] - found[0]).max() < 0.1 and np.abs(np.diff(found[1:], axis=0)).max(axis=1).min() > 0.2
    assert_allclose(hues_with(-0.05), found, atol=0.03)


def test_fixel_data_serve_each_fixel(tool):
    Path("fixels").mkdir()
    write("index.mif", mif(np.float32([[2, 2], [2, 0]]).reshape(2, 1, 1, 2), "nfixels: 4\n"))
    mrtrix("mrconvert", "index.mif", "fixels/index.mif", "-datatype", "uint32")
    write("fixels/directions.mif", mif(np.float32(2 * [[1, 0, 0], [0, 1, 0]])[..., None]))
    for name, values in ("fd", [0.9, 0.2, 0.4, 0.7]), ("t", [5, -5, -5, 5]), ("three", [1, 2, 3]):
        write(f"fixels/{name}.mif", mif(np.float32(values).reshape(-1, 1, 1)))

    def picture(*arguments):
        tool("glyphs", *arguments, "--size", "128x96", "--amplitude", 1, "--slice", "z=0", "-o", "out.png")
        return pixels("out.png")

    cut = "--threshold", 0.3
    assert_array_equal(picture("fixels", "--weight", "fixels/fd.mif", *cut), picture("fixels/fd.mif", *cut))
    colors = picture("fixels", "--color-by", "fixels/t.mif", "--gbuffer", "g.npy", "--antialias", 1)
    x, y, _ = np.moveaxis(np.load("g.npy")[..., :3], -1, 0)
    is_red = (colors[..., 0] > colors[..., 2])[: len(x)]
    is_upright = np.abs(y) > 0.3
    assert np.sum(is_upright) > 100
    assert_array_equal(is_red[is_upright], x[is_upright] < 0.5)
    tool.refuse("glyphs fixels --color-by fixels/three.mif -o x.png", 1, "three.mif", "3 fixels")


def test_the_fa_picture_follows_mrtrix(tool):
    """The manual's figure, from the real crop that DIPY ships. MRtrix's own vectors are as long as the FA."""
    dwi, bvals, bvecs = get_fnames("small_64D")
    np.savetxt("bvecs", np.nan_to_num(np.loadtxt(bvecs)))
    mrtrix("dwi2tensor", dwi, "tensor.mif", "-fslgrad", "bvecs", bvals)
    mrtrix("tensor2metric", "tensor.mif", "-fa", "fa.nii", "-vector", "scaled.nii")
    mrtrix("tensor2metric", "tensor.mif", "-vector", "v1.mif", "-modulate", "none")
    truth, fa = nibabel.load("scaled.nii"), nibabel.load("fa.nii").get_fdata()[..., 5]
    for name in "v1.mif", "tensor.mif":
        flags = "--weight", "fa.nii", "--threshold", 0.2, "--normalize", "glyph", "--slice", "z=5", "--size", "800x800"
        tool("glyphs", name, *flags, "--antialias", 1, "--gbuffer", "g.npy", "-o", "out.png")
        points = hits("g.npy")[0]
        voxels = np.rint(nibabel.affines.apply_affine(np.linalg.inv(truth.affine), points)).astype(int)
        assert {(i, j) for i, j, _ in voxels} == set(zip(*np.nonzero(fa >= 0.2)))
        offsets, vectors = points - nibabel.affines.apply_affine(truth.affine, voxels), truth.get_fdata()[(*voxels.T,)]
        along, expected = np.zeros(fa.shape), np.where(fa >= 0.2, np.minimum(fa, 1), 0)
        np.maximum.at(along, (*voxels.T[:2],), np.abs(np.sum(offsets * vectors, axis=1)) / length(vectors))
        assert_allclose(along, expected, atol=0.03)


def test_python_takes_arrays_as_the_tool_takes_files(tool):
    write_volume("fa.nii", WEIGHTS.reshape(4, 1, 1))
    flags = "--weight", "fa.nii", "--color-by", "fa.nii", "--threshold", 0.2, "--size", "300x200"
    tool("glyphs", *row_of("tensor"), *flags, "-o", "tool.png")
    image, weights = nibabel.load("a.nii"), WEIGHTS.reshape(4, 1, 1)
    options = {"kind": "tensor", "slice": "z=0", "threshold": 0.2, "size": (300, 200)}
    for weight in weights, nibabel.load("fa.nii"), "fa.nii":
        assert_array_equal(sphermite.glyphs(image, weight=weight, color_by=weight, **options), pixels("tool.png"))
    for keyword in "weight", "color_by", "mask", "underlay":
        with pytest.raises(ValueError, match=rf"{keyword} has the shape \(2, 1, 1\)"):
            sphermite.glyphs(image, **{keyword: weights[::2]}, **options)
    row = np.tile([0.0, 1, 0, 1, 0, 0], (4, 1)).reshape(4, 1, 6)
    flat, whole = (sphermite.glyphs(row, kind="peaks", weight=weight, size=(80, 40)) for weight in (WEIGHTS, weights))
    assert_array_equal(flat, whole)
