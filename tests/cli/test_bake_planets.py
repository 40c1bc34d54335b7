"""`bake` from equirectangular images."""

from pathlib import Path

import numpy as np
import pytest
from results import baked_value, spiral, worst_error
from writers import write, write_floats, write_png

import sphermite

#: 64 x 32 pixels of 100 + 50 y.
RAMP = 100 + 50 * np.outer(np.sin((np.arange(32) + 0.5) * np.pi / 32), np.sin((np.arange(64) - 31.5) * np.pi / 32))
GREY = np.uint8(np.round(RAMP))


def test_each_image_format_gives_the_same_heights_with_east_to_the_right(tool):
    holed = np.stack(3 * [RAMP], axis=2)
    holed[16, 0, 0] = np.nan
    for name in (
        write_png("grey.png", GREY),
        write_png("rgba.png", np.stack(4 * [GREY], axis=2)),
        write_floats("f.hdr", RAMP),
        write_floats("f.exr", holed),
    ):
        done = tool(f"bake {name} --resolution 4 --scale 0.1 --offset -10 -o m.ktx2")
        assert "channels: 1" in done.stdout and ("NaN" in done.stderr) == (name == "f.exr")
        assert worst_error(tool, "m.ktx2", lambda d: 5 * d[:, 1]) < 0.12
        whole = Path(name).read_bytes()
        tool.refuse(f"bake {write('cut-' + name, whole[: len(whole) * 3 // 4])} -o x.ktx2", 1, "cut-" + name)
    tool("bake grey.png --up y -o m.ktx2")
    assert worst_error(tool, "m.ktx2", lambda d: 100 - 50 * d[:, 2]) < 1
    tool.refuse(f"bake {write_png('square.png', GREY[:, :32])} -o x.ktx2", 1, "square.png", "twice as wide")


def test_an_image_of_odd_size_has_rows_on_the_poles(tool):
    lat, lon = np.radians(np.linspace(90, -90, 33))[:, None], np.radians(np.linspace(-180, 180, 65))
    write_png("gridline.png", np.uint16(np.round(30000 + 20000 * np.cos(lat) * np.sin(lon))))
    assert baked_value(tool, "gridline.png", (), (-1, 0.2, 0)) == pytest.approx(33922, abs=20)


@pytest.mark.parametrize(
    "flags", ["", "--layout padded-cube --filter bilinear", "--layout octahedral", "--layout fibonacci"]
)
def test_an_image_finer_than_the_map_is_averaged(tool, flags):
    write_png("checks.png", np.uint8(200 * ((np.arange(512) // 2 + np.arange(256)[:, None] // 2) % 2)))
    tool("bake checks.png --resolution 6 -o m.ktx2 " + flags)
    assert worst_error(tool, "m.ktx2", lambda d: 100) < 8


def test_the_moons_highest_point_lies_where_lola_has_it(tool, data):
    tool(
        "bake",
        data / "moon_height.png",
        *"--scale 0.0005 --offset 1727.4 --resolution 256 --format f16 -o moon.ktx2".split(),
    )
    directions = spiral(4000000)
    radii = sphermite.load("moon.ktx2").sample(directions)[0]
    lat, lon = np.radians([5.375, -158.625])
    summit = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    assert directions[radii.argmax()] @ summit > np.cos(np.radians(0.25))
    assert radii.max() == pytest.approx(1747.904, abs=0.3)
