"""Skies and cube maps as other programs write them, read by `bake --mapping environment` and `probe fit`."""

import platform
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from results import KTX_COMMAND, spiral
from sample_files import dds
from writers import run, write_floats, write_rgbe

SKY = np.tile([0.3, 0.5, 1], (16, 32, 1))


def sky_with_sun(brightness):
    sky = np.tile([0.3, 0.5, 1], (64, 128, 1))
    sky[20, 40] = brightness
    return write_floats(f"sun-{brightness}.exr", sky)


def reflection(tool, path):
    tool("probe", "fit", path, "-o", "probe.json")
    return np.array(
        tool("probe", "eval", "probe.json", "--queries", "-", text="0 0 1 0 0 1 0.2\n").stdout.split()[:3], float
    )


@pytest.mark.parametrize(
    "options",
    [
        "--tile 16 16 -d half --compression piz",
        "--origin +5+7 --fullpixels",
        "--ch R,G,B,A=1",
        "--ch R,G,B,A=1 --chnames " + ",".join("ViewLayer.Combined." + channel for channel in "RGBA"),
    ],
)
def test_openexr_in_any_storage(tool, options):
    assert_allclose(reflection(tool, write_floats("a.exr", SKY, *options.split())), [0.284, 0.474, 0.948], atol=2e-3)


def test_exposure_infinite_suns_and_strips(tool):
    eight = write_rgbe("exposure.hdr", [128, 128, 128, 132], 16, 32, "EXPOSURE=8\n")
    assert reflection(tool, eight)[2] == pytest.approx(0.948, abs=0.01)
    assert np.all(reflection(tool, sky_with_sun(np.inf)) >= 0.999 * reflection(tool, sky_with_sun(60000)))
    assert np.all(reflection(tool, write_floats("strip.exr", np.ones((8, 48)))) > 0)


def test_six_faces_equal_their_strip(tool):
    faces = np.random.default_rng(1).integers(0, 256, (6, 8, 8, 3), np.uint8)
    Image.fromarray(np.hstack(faces)).save("strip.png")
    Path("sky").mkdir()
    for name, face in zip(["px", "nx", "py", "ny", "pz", "nz"], faces):
        Image.fromarray(face).save(f"sky/{name}.png")
    assert_allclose(reflection(tool, "sky"), reflection(tool, "strip.png"), atol=1e-6)


def environment_of(tool, path):
    tool("bake", path, "--mapping", "environment", "--resolution", 8, "-o", "sky.map")
    return tool.sample("sky.map", np.random.default_rng(2).normal(size=(100, 3)))[:, ::4]


@pytest.fixture
def faces():
    """As halves. They are also in 0.exr to 5.exr, and side by side in strip.exr."""
    colors = np.float16(np.random.default_rng(1).uniform(1, 4, (6, 8, 8, 3)))
    for name, image in [*enumerate(colors), ("strip", np.hstack(colors))]:
        write_floats(f"{name}.exr", image)
    return colors


@pytest.mark.skipif(platform.machine() != "x86_64", reason="npm has Khronos's tool only for x86-64")
@pytest.mark.parametrize(
    "options, within",
    [
        ("R32G32B32_SFLOAT", 1e-5),
        ("R16G16B16A16_SFLOAT --zstd 3 --generate-mipmap", 1e-5),
        ("R16G16B16_SFLOAT --zlib 3", 1e-5),
        ("E5B9G9R9_UFLOAT_PACK32", 0.02),
        ("B10G11R11_UFLOAT_PACK32", 0.1),
    ],
)
def test_cube_maps_from_khronos_tool_equal_their_strip(tool, faces, options, within):
    run(*KTX_COMMAND, "create", "--cubemap", "--format", *options.split(), *(f"{i}.exr" for i in range(6)), "cube.ktx2")
    assert_allclose(environment_of(tool, "cube.ktx2"), environment_of(tool, "strip.exr"), atol=within)


@pytest.mark.parametrize("mips", [1, 4])
def test_dds_cube_maps_equal_their_strip(tool, faces, mips):
    halves = np.insert(faces, 3, 1, axis=3)
    Path("halves.dds").write_bytes(dds(halves, mips))
    assert_allclose(environment_of(tool, "halves.dds"), environment_of(tool, "strip.exr"), atol=1e-5)
    whole = np.insert(np.uint8(60 * faces), 3, 255, axis=3)
    Path("bytes.dds").write_bytes(dds(whole, mips))
    Image.fromarray(np.hstack(whole[..., :3])).save("strip.png")
    assert_allclose(environment_of(tool, "bytes.dds"), environment_of(tool, "strip.png"), atol=1e-5)
    # Pillow agrees about the test's header, though it reads only the first face.
    assert Image.open("bytes.dds").getpixel((1, 0)) == tuple(whole[0, 0, 1])


def test_a_sun_never_rings_and_keeps_its_power(tool):
    tool("bake", sky_with_sun(60000), "--mapping", "environment", "--mips", "-o", "sky.ktx2")
    levels = [tool.sample("sky.ktx2", spiral(60000), "--level", level)[:, 0] for level in (0, 1, 2, 3)]
    assert np.min(levels) >= 0
    assert_allclose(np.mean(levels, axis=1), np.mean(levels[-1]), rtol=0.03)


@pytest.mark.parametrize("columns, header", [(64, "PRIMARIES= 0 0 0 0 0 0 0 0\n"), (67, "")])
def test_a_useless_field_or_a_nearly_right_size_does_not_stop_plain_data(tool, columns, header):
    write_rgbe("white.hdr", (128, 128, 128, 129), 32, columns, header)
    assert ("warning" in tool("probe fit white.hdr -o white.json").stderr) == (columns != 64)
    assert_allclose(environment_of(tool, "white.hdr"), 1, atol=0.01)


def test_openexrs_cube_and_lat_long_maps_of_one_scene_agree(tool):
    lat, lon = np.radians(np.linspace(90, -90, 64))[:, None], np.radians(np.linspace(180, -180, 128))
    scene = np.broadcast_arrays(np.cos(lat) * np.sin(lon), np.sin(lat), np.cos(lat) * np.cos(lon))
    write_floats("long.exr", 2 + np.stack(scene, axis=2))
    run("exrenvmap", "-li", "-c", "-w", 32, "long.exr", "cube.exr")
    assert_allclose(environment_of(tool, "cube.exr"), environment_of(tool, "long.exr"), atol=0.08)
