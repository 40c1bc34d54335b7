"""`probe fit`, `probe eval` and `probe render`."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from results import SOURCE, pixels, read_json
from sample_files import lines
from writers import write, write_floats, write_png


def write_lights(name, size, corners):
    """Red, green and blue lights of 2 x 2 pixels on a dim ground."""
    rgb = np.full((size[1], size[0], 3), 0.001)
    for channel, (x, y) in enumerate(corners):
        rgb[y:, x:][:2, :2, channel] = 64
    return write_floats(name, rgb)


def along_axes(tool, probe):
    queries = lines("%d %d %d %d %d %d .3", np.tile(np.vstack([np.eye(3), -np.eye(3)]), 2))
    return np.loadtxt(tool("probe", "eval", probe, "--queries", "-", text=queries).stdout.splitlines())


@pytest.mark.parametrize(
    "size, corners, flags, axes",
    [
        ((64, 32), [(31, 15), (15, 15), (5, 0)], "", [0, 1, 2]),
        ((64, 32), [(31, 15), (15, 15), (5, 0)], "--preset paper", [0, 1, 2]),
        ((64, 32), [(31, 15), (15, 15), (5, 0)], "--up y --orders 5,1 --lobes 3", [0, 5, 1]),
        ((64, 48), [(55, 23), (7, 23), (23, 7)], "", [3, 1, 2]),
        ((48, 64), [(23, 55), (39, 23), (23, 39)], "", [3, 4, 5]),
    ],
)
def test_a_light_on_an_axis_reflects_on_that_axis(tool, size, corners, flags, axes):
    tool(f"probe fit {write_lights('sky.hdr', size, corners)} {flags} -o p.json")
    assert along_axes(tool, "p.json").argmax(axis=0).tolist() == axes


def test_grey_srgb_with_alpha_is_linearised_and_many_files_fit_at_once(tool):
    grey = write_png('a "b".png', np.full((8, 16, 2), 188, np.uint8))
    tool("probe", "fit", grey, write_png("white.jpg", np.full((8, 16, 3), 255, np.uint8)), "-o", "probes")
    assert read_json('probes/a "b".json')["source"] == '../a "b".png'
    ratio = along_axes(tool, 'probes/a "b".json')[0, 0] / along_axes(tool, "probes/white.json")[0, 0]
    assert ratio == pytest.approx(0.503, abs=0.003)
    tool("probe render probes/white.json -o s.png --size 236x250")
    # The probe, the split sum and the reference agree on uniform light.
    probe, *others = pixels("s.png")[[30, 70, 110], 136, 1]
    assert probe > 100 and all(abs(other - probe) <= 1 for other in others)
    Path("white.jpg").unlink()
    assert "--environment" in tool("probe render probes/white.json -o s.png --size 60x30").stderr


def test_probes_of_format_version_1_open_and_bad_ones_are_named(tool):
    stored = (SOURCE / "tests/fixtures/v1-probe.json").read_text()
    write("v1.json", stored)
    write("q.txt", "0 0 1 0 0 1 1\n1 0 0 1 0 0 5\n")
    # Uniform light of (1, 2, 4), and a red point light of power pi on +x. At alpha = 1 the albedo is 1 - ln 2.
    done, uniform = tool("probe eval v1.json --queries q.txt"), (1 - np.log(2)) * np.array([1, 2, 4])
    assert_allclose(np.loadtxt(done.stdout.splitlines()), [uniform, uniform + [0.25, 0, 0]], rtol=0, atol=2e-3)
    assert "clamped" in done.stderr
    tool.refuse(f"probe eval {write('cut.json', stored[:150])} --queries q.txt", 1, "cut.json")
    write("newer.json", stored.replace('"version": 1', '"version": 2'))
    tool.refuse("probe eval newer.json --queries q.txt", 1, "newer.json", "newer Sphermite")
    write("short.txt", "0 0 1 0 0 1 1\n0 0 1\n")
    tool.refuse("probe eval v1.json --queries short.txt", 1, "short.txt", "line 2")
    tool.refuse(f"probe fit {write_lights('square.hdr', (32, 32), [])} -o p.json", 1, "square.hdr", "aspect ratio")
    tool.refuse("probe", 2)


def test_a_dwab_environment_with_a_sun_and_negative_pixels_fits(tool):
    assert "negative" in tool("probe fit /usr/share/blender/datafiles/studiolights/world/sunrise.exr -o p.json").stderr
    assert read_json("p.json")["lobes"][1][0] > 1
