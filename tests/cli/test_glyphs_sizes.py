"""How large `glyphs` draws each voxel."""

import json
from pathlib import Path

import nibabel
import numpy as np
import pytest
from results import surface
from writers import field, lobe, write_volume

pytestmark = pytest.mark.filterwarnings("ignore")
FIBRE = np.array([0.8, 0.48, 0.36])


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


@pytest.mark.parametrize("noise", [1e-9, 2e-3])
def test_only_the_bundle_is_visible(tool, noise):
    values = noise * np.random.default_rng(1).normal(size=(12, 12, 1, 45))
    values[:, 5:7] += lobe([1, 0, 0])
    power = np.linalg.norm(values[:, :, values.shape[2] // 2], axis=2)
    sizes = glyph_sizes(tool, write_volume("a.nii.gz", values))
    assert set(sizes) == set(map(tuple, np.argwhere(power > 0.5 * power.max()))) and len(sizes) < power.size
    assert all(size[0] > 1.7 * size[1] for size in sizes.values())


def test_equal_voxels_have_equal_sizes_in_any_slice(tool):
    values = field(0.2 * lobe([1, 0, 0]), (4, 4, 2))
    values[2:, :, 1] *= 5
    path = write_volume("a.nii.gz", values)
    first, second = (glyph_sizes(tool, path, "--normalize", "global", "--slice", f"z={z}") for z in (0, 1))
    equal = [voxel for voxel in first if np.array_equal(*values[voxel])]
    assert equal and all(first[voxel][0] == pytest.approx(second[voxel][0]) for voxel in equal)


def test_glyphs_fill_the_plane_of_a_thin_slice(tool):
    sizes = glyph_sizes(tool, write_volume("a.nii.gz", field(lobe([1, 0, 0])), np.diag([2, 2, 0.2, 1])))
    assert sizes and all(1.6 < size.max() <= 2 for size in sizes.values())
