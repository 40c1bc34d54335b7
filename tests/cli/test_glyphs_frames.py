"""A frame that is only assumed is never so in silence, and lopsided shapes stay lopsided."""

import json
import warnings

import nibabel
import numpy as np
import pytest
from results import degrees_off, length, spiral, surface
from sample_files import hemisphere
from scipy.spatial.transform import Rotation
from writers import lobe, mrtrix, write, write_volume

import sphermite

FIBRE = np.array([0.8, 0.48, 0.36])
TURN = Rotation.from_rotvec([0.2, -0.3, 0.4]).as_matrix()
OBLIQUE = nibabel.affines.from_matvec(2 * TURN)


def voxel(values):
    return np.reshape(values, (1, 1, 1, -1))


def warns_of_frame(tool, *arguments):
    return any("warning" in line and "--frame" in line for line in surface(tool, *arguments)[1].splitlines())


def described(name, values, description):
    image = nibabel.Nifti1Image(np.float32(voxel(values)), OBLIQUE)
    image.header["descrip"] = description
    nibabel.save(image, name)
    return name


@pytest.mark.parametrize("name", ["wm_V1.nii.gz", "dyads1.nii", "vector.nii"])
def test_the_header_chooses_the_frame_whatever_the_name(tool, name):
    tensor = 0.3 * np.eye(3) + np.outer(FIBRE, FIBRE)
    write_volume("tensor.nii", voxel(tensor[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]), OBLIQUE)
    mrtrix("tensor2metric", "tensor.nii", "-vector", name)
    assert degrees_off(tool, FIBRE, name, "--kind", "peaks") < 1
    assert warns_of_frame(tool, name, "--kind", "peaks") == (name != "vector.nii")
    for description in "FSL5.0", "6.0.4:ddd0a010":
        described(name, FIBRE @ TURN * [-1, 1, 1], description)
        assert degrees_off(tool, FIBRE, name, "--kind", "peaks") < 1
        assert warns_of_frame(tool, name, "--kind", "peaks") == (name == "vector.nii")


@pytest.mark.parametrize("name", ["scanner_V1.nii", "dyads1.nii", "plain.nii"])
def test_a_name_or_nothing_gets_a_warning(tool, name):
    described(name, FIBRE, "")
    assert warns_of_frame(tool, name, "--kind", "peaks")
    assert not warns_of_frame(tool, name, "--kind", "peaks", "--frame", "scanner")
    assert degrees_off(tool, FIBRE, name, "--kind", "peaks", "--frame", "scanner") < 1


@pytest.mark.filterwarnings("ignore:The legacy")
def test_only_readings_that_differ_get_a_warning(tool):
    assert not warns_of_frame(tool, write_volume("straight.nii", voxel(lobe(FIBRE))))
    assert warns_of_frame(tool, write_volume("oblique.nii", voxel(lobe(FIBRE)), OBLIQUE))
    mrtrix("mrconvert", "oblique.nii", "mrtrix.nii")
    assert not warns_of_frame(tool, "mrtrix.nii")

    def doubts(volume, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            sphermite.glyphs(volume, size=(8, 8), **options)
        return [word for word in ("basis", "frame") if any(f"with {word}" in str(each.message) for each in caught)]

    assert doubts(nibabel.load("oblique.nii")) == doubts("oblique.nii") == ["basis", "frame"]
    assert doubts(lobe(FIBRE)) == ["basis"] and doubts(lobe(FIBRE), affine=OBLIQUE, basis="mrtrix") == ["frame"]
    assert not doubts(nibabel.load("mrtrix.nii")) and not doubts("oblique.nii", basis="mrtrix", frame="voxel")


def test_dipys_eigenvectors_are_no_peaks():
    evecs = np.tile(TURN, (2, 2, 1, 1, 1))
    evecs[0, 0] = 0
    with pytest.raises(ValueError, match=r"evecs\[\.\.\., 0\]"):
        sphermite.glyphs(evecs)
    with pytest.warns(UserWarning, match="columns"):
        sphermite.glyphs(evecs, kind="peaks", size=(8, 8))


@pytest.mark.parametrize("count", [60, 300])
@pytest.mark.parametrize("back", [0, 0.7, 1])
def test_directions_need_no_opposites_to_show_a_lopsided_shape(tool, count, back):
    def radius(directions):
        return 0.1 + directions[:, 0] ** 4 * np.where(directions[:, 0] > 0, 1, back)

    np.savetxt("sphere.txt", spiral(count))
    points = surface(tool, write_volume("a.nii", voxel(radius(spiral(count)))), "--sphere", "sphere.txt")[0]
    ratios = length(points) / radius(points / length(points)[:, None])
    assert np.percentile(ratios, 95) < (1.05 if count > 100 else 1.2) * np.percentile(ratios, 5)


@pytest.mark.parametrize("has_opposites", [False, True])
def test_one_lopsided_voxel_is_enough_and_noise_is_not(tool, has_opposites):
    directions = np.vstack([hemisphere(100), -hemisphere(100)]) if has_opposites else spiral(200)
    np.savetxt("sphere.txt", directions)
    values = np.tile(np.exp(4 * directions[:, 0] ** 2 - 4), (20, 20, 5, 1))
    values += np.random.default_rng(1).normal(0, 0 if has_opposites else 0.03, values.shape)
    flags = "--sphere", "sphere.txt", "--region", "0:0,0:0,0:0"
    assert "alike in opposite" in surface(tool, write_volume("a.nii", values), *flags)[1]
    values[0, 0, 0] = np.exp(4 * directions[:, 0] - 4)
    x = surface(tool, write_volume("a.nii", values), *flags)[0][:, 0]
    assert x.min() > -0.1 and x.max() > 0.8


def test_a_converted_vector_gets_a_warning(tool):
    mrtrix("mrconvert", described("dti_V1.nii", FIBRE, "FSL5.0"), "converted.mif")
    assert warns_of_frame(tool, "converted.mif", "--kind", "peaks")
    mrtrix("tensor2metric", write_volume("tensor.nii", voxel([2, 1, 1, 0, 0, 0]), OBLIQUE), "-vector", "own.mif")
    assert not warns_of_frame(tool, "own.mif")


def test_a_sidecar_may_say_that_shapes_are_lopsided(tool):
    def declare(kind, is_antipodal, **more):
        encoding = {"Type": kind, "Reference": "xyz", "AntipodalSymmetry": is_antipodal, **more}
        write("a.json", json.dumps({"OrientationEncoding": encoding}))
        return surface(tool, "a.nii")[0][:, 0]

    write_volume("a.nii", voxel([-1, 0, 0]))
    assert declare("3vector", True).max() > 0.9 and declare("3vector", False).max() < 0.15
    assert declare("3vector", False).min() < -0.9
    directions = hemisphere(100)
    write_volume("a.nii", voxel(1.2 + directions[:, 0]))
    assert declare("amplitudes", False, AmplitudesDirections=directions.tolist()).min() > -0.4
    assert declare("amplitudes", True, AmplitudesDirections=directions.tolist()).min() < -0.8
