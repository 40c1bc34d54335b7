"""Masks and underlays of `glyphs`, in other formats and on other grids."""

import nibabel
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image
from results import surface
from writers import field, lobe, mrtrix, write_volume

pytestmark = pytest.mark.filterwarnings("ignore")
LAS = nibabel.affines.from_matvec(np.diag([-2.0, 2, 2]), [3, -3, -2])
RAS = np.diag([2.0, 2, 2, 1])
GREYS = np.float32(1 + np.indices((4, 4, 3)).sum(axis=0))


def picture(tool, *arguments):
    tool("glyphs", *arguments, "--size", "128x128", "-o", "out.png")
    return np.asarray(Image.open("out.png"))


@pytest.mark.parametrize("use", ["--underlay", "--mask"])
def test_companions_lie_where_nibabel_puts_them(tool, use):
    half = np.float32(np.indices((4, 4, 3))[0] < 2)
    fod, truth = write_volume("fod.nii.gz", field(lobe([1, 0, 0])), LAS), write_volume("half.nii.gz", half, LAS)
    nibabel.save(nibabel.MGHImage(half, LAS), "half.mgz")
    nibabel.save(nibabel.AnalyzeImage(half, LAS), "half.hdr")
    for same in "half.hdr", "half.mgz":
        assert_array_equal(picture(tool, fod, use, same), picture(tool, fod, use, truth))


def test_underlays_of_every_kind(tool):
    fod, colors = write_volume("fod.nii.gz", field(lobe([1, 0, 0]))), GREYS[..., None] * [0.1, 0.04, 0.02]
    rgb24 = np.uint8(255 * colors).view([(channel, "u1") for channel in "RGB"])[..., 0]
    nibabel.save(nibabel.Nifti1Image(rgb24, RAS), "rgb24.nii.gz")
    nibabel.save(nibabel.MGHImage(GREYS, RAS), "grey.mgz")
    for name in write_volume("tissues.nii.gz", colors), "rgb24.nii.gz", "grey.mgz", fod:
        shown = picture(tool, fod, "--underlay", name, "--threshold", 1e9)
        assert shown.max() > 50 and (np.ptp(shown, axis=2).max() > 20) == (name[0] in "tr"), name


def test_doubts_are_told(tool):
    fod, underlay = write_volume("fod.nii.gz", field(lobe([1, 0, 0])), LAS), nibabel.Nifti1Image(GREYS, LAS)
    underlay.set_qform(RAS, 1)
    underlay.set_sform(LAS, 1)
    nibabel.save(underlay, "differs.nii.gz")
    assert "qform" in surface(tool, fod, "--underlay", "differs.nii.gz")[1]
    mrtrix("mrconvert", fod, "moved.mif")
    assert "warning" in surface(tool, "moved.mif", "--basis", "descoteaux07-legacy")[1]
    assert ".png" in tool("glyphs", "-o", "figure.svg", status=2).stderr
