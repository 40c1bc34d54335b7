"""`bake --layout native-cube`, and the warnings where rounding limits a table."""

import platform
import struct
from pathlib import Path

import numpy as np
import pytest
from results import KTX_COMMAND, hits, length, spiral
from writers import run, write, write_png

NATIVE = " --layout native-cube -o m.ktx2"
#: The coefficients of 1 and of z.
ONE, Z = np.sqrt(4 * np.pi), np.sqrt(4 * np.pi / 3)


def header():
    """The VkFormat, the width, and the counts of layers, faces and levels."""
    words = struct.unpack_from("<8I", Path("m.ktx2").read_bytes(), 12)
    return words[0], words[2], *words[5:]


def write_ramp(mean, slope):
    write("f.txt", f"{mean * ONE} 0 {slope * Z} 0")


def write_ball():
    np.savetxt("f.txt", np.random.default_rng(1).normal(size=81) + 40 * (np.arange(81) == 0))


@pytest.mark.skipif(platform.machine() != "x86_64", reason="npm has Khronos's tool only for x86-64")
@pytest.mark.parametrize(
    "source, expected",
    [
        ("f.txt", (97, 11, 0, 6, 4)),
        ("f.txt --format f32 --compress zstd", (109, 11, 0, 6, 4)),
        ("c.png", (97, 11, 3, 6, 4)),
    ],
)
def test_khronos_accepts_the_file_as_a_cube_map(tool, source, expected):
    write_ramp(2, 1)
    write_png("c.png", np.random.default_rng(1).integers(0, 256, (8, 16, 3), np.uint8))
    tool(f"bake {source} --resolution 10" + NATIVE)
    assert header() == expected
    run(*KTX_COMMAND, "validate", "m.ktx2")


def test_the_texels_hold_plain_values_unless_the_mean_is_removed(tool):
    write_ramp(1737, 10)
    assert "--remove-mean" in tool("bake f.txt" + NATIVE).stderr
    assert "scale and offset: 1 0\n" in tool("info m.ktx2").stdout
    done = tool("bake f.txt --remove-mean --resolution 4" + NATIVE)
    assert "scale and offset: 1 1737\n" in done.stdout and "warning" not in done.stderr
    directions = spiral(500)
    assert np.max(np.abs(tool.sample("m.ktx2", directions)[:, 0] - 1737 - 10 * directions[:, 2])) < 0.1
    write_ramp(280, 37)
    assert "--remove-mean" in tool("bake f.txt --resolution 16" + NATIVE).stderr
    for flags in "--resolution 64", "--tolerance 1e-3":
        log = tool(f"bake f.txt --remove-mean {flags}" + NATIVE).stderr
        assert "f32" in log and "--remove-mean" not in log
    write_ramp(6371000, 10)
    tool.refuse("bake f.txt --tolerance 0.01 --layout native-cube -o n.ktx2", 1, "--remove-mean")


@pytest.mark.parametrize("slope, flags, cause", [(1e5, "", "65504"), (1, "--tolerance 1e-5", "tolerance")])
def test_what_f16_cannot_do_takes_f32_unless_f16_was_asked_for(tool, slope, flags, cause):
    write_ramp(0, slope)
    tool.refuse(f"bake f.txt {flags} --format f16" + NATIVE, 1, "f.txt", cause)
    log = tool(f"bake f.txt {flags}" + NATIVE).stderr
    assert cause in log and "in f32" in log and header()[0] == 109
    assert abs(tool.sample("m.ktx2", [(0, 0.6, 0.8)])[0, 0] / slope - 0.8) < 1e-3


@pytest.mark.parametrize(
    "flags, warning",
    [
        ("--layout native-cube --resolution 16", ""),
        ("--layout native-cube --resolution 64", "limits the map's values. Use"),
        ("--layout native-cube --resolution 300", "limits the map's values and slopes"),
        ("--layout native-cube --resolution 64 --format f32", ""),
        ("--format f16 --resolution 16", ""),
        ("--format f16 --resolution 64", "a larger resolution makes them worse"),
    ],
)
def test_a_bake_warns_where_16_bits_limit_it(tool, flags, warning):
    write_ball()
    log = tool(f"bake f.txt {flags} -o m.ktx2").stderr
    assert warning in log and ("warning" in log) == bool(warning)


def test_render_draws_a_native_cube_with_its_own_normals(tool):
    write_ramp(2, 0.4)
    tool("bake f.txt --resolution 127" + NATIVE)
    tool("render m.ktx2 --size 96x96 --level 0 --gbuffer g.npy -o out.png")
    points, normals = hits("g.npy")
    up = points / length(points)[:, None]
    assert len(points) > 1000 and np.max(np.abs(length(points) - 2 - 0.4 * up[:, 2])) < 2e-3
    truth = points - 0.4 * ([0, 0, 1] - up * up[:, 2:])
    # The slopes of the rounded values would be off by over a degree.
    assert np.degrees(np.sqrt(np.mean(length(normals - truth / length(truth)[:, None]) ** 2))) < 0.15


@pytest.mark.parametrize("flags", ["native-cube --resolution 15", "octahedral --mips --resolution 32"])
def test_render_draws_the_level_that_the_file_has(tool, flags):
    write_ball()
    tool(f"bake f.txt --layout {flags} -o m.ktx2")
    tool("render m.ktx2 --size 64x64 --level 2 --gbuffer g.npy -o out.png")
    points = hits("g.npy")[0]
    assert np.sqrt(np.mean((length(points) - tool.sample("m.ktx2", points, "--level", 2)[:, 0]) ** 2)) < 0.03


def test_terraces_are_named_with_the_tolerance_that_smooths_them(tool):
    latitudes, longitudes = np.radians(90 - (np.arange(360) + 0.5) / 2), np.radians((np.arange(720) + 0.5) / 2 - 180)
    heights = 128 + 30 * np.outer(np.cos(latitudes), np.cos(longitudes))
    write_png("smooth.png", np.round(heights).astype(np.uint8))
    directions = spiral(2000)
    truth = 60 * ([1, 0, 0] - directions * directions[:, :1])

    def slope_error():
        return np.sqrt(np.mean((tool.sample("m.ktx2", directions)[:, 1:] - truth) ** 2) / np.mean(truth**2))

    assert "--tolerance 2 " in tool("bake smooth.png --scale 2 -o m.ktx2").stderr and slope_error() > 0.5
    assert "warning" not in tool("bake smooth.png --scale 2 --tolerance 2 -o m.ktx2").stderr
    assert slope_error() < 0.02
    assert "--resolution 12 or less" in tool("bake smooth.png --scale 2 --resolution 40 -o m.ktx2").stderr
    assert "warning" not in tool("bake smooth.png --scale 2 --resolution 12 -o m.ktx2").stderr
    assert slope_error() < 0.1
    heights[100:102, 100:102] += 40
    write_png("peak.png", np.round(heights).astype(np.uint8))
    assert "terraces" in tool("bake peak.png --tolerance 5 -o m.ktx2").stderr
    assert "--tolerance 1 " in tool("bake smooth.png --layout heightfield -o m.ktx2").stderr

    write_png("rough.png", (heights + np.random.default_rng(1).normal(0, 3, heights.shape))[::4, ::4].astype(np.uint8))
    write_png("mask.png", (heights > 128).astype(np.uint8))
    assert "terraces" not in tool("bake rough.png -o m.ktx2").stderr + tool("bake mask.png -o m.ktx2").stderr
