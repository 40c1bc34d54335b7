"""`bake` from SH, and what `sample` and `info` make of the map."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from writers import write


@pytest.fixture
def values(tool, directions):
    """Writes a random function of degree 6 to f.txt. The result samples any file."""
    np.savetxt("f.txt", 0.8 * np.random.default_rng(1).normal(size=49))
    return lambda path, *flags: tool.sample(path, directions, *flags)[:, 0]


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--layout padded-cube",
        "--filter bicubic",
        "--format f16 --mips",
        "--layout octahedral --mips",
        "--layout fibonacci --format f16 --mips",
    ],
)
def test_a_map_samples_as_its_sh_do_to_the_tolerance(tool, values, flags):
    assert "largest error: 0.00" in tool("bake f.txt -o m.ktx2 --tolerance 0.01 " + flags).stdout
    assert_allclose(values("m.ktx2"), values("f.txt"), rtol=0, atol=0.01)


def test_scale_offset_filters_and_levels_reach_the_samples(tool, values):
    tool("bake f.txt -o m.ktx2 --resolution 31 --format f16 --mips --scale 2 --offset 1737")
    expected = 1737 + 2 * values("f.txt")
    assert_allclose(values("m.ktx2"), expected, rtol=0, atol=0.01)
    assert_allclose(values("m.ktx2", "--level", 1.5), expected, rtol=0, atol=0.02)
    assert 0.05 < np.abs(values("m.ktx2", "--filter", "bilinear") - expected).max() < 0.4
    assert all(line in tool("info m.ktx2").stdout for line in ("resolution: 31", "format: f16", "levels: 5"))
    assert "full SH of degree 6" in tool("info f.txt").stdout


def test_a_refused_bake_keeps_the_old_map_and_a_damaged_map_is_named(tool, values):
    tool("bake f.txt -o m.ktx2 --resolution 4")
    old = Path("m.ktx2").read_bytes()
    tool.refuse("bake f.txt -o m.ktx2 --tolerance 1e-7 --format f16", 1, "f.txt", "out of reach")
    tool.refuse("bake f.txt -o m.ktx2 --tolerance 1 --resolution 4", 2, "--tolerance")
    tool.refuse("bake f.txt -o m.ktx2 --resolution 9000", 2, "1 to 8192")
    tool.refuse("bake f.txt -o m.ktx2 --layout octahedral --resolution 9", 2, "even", "folds")
    tool.refuse("bake f.txt -o m.ktx2 --layout fibonacci --filter bicubic", 2, "gradients smooth nearest")
    assert Path("m.ktx2").read_bytes() == old
    write("cut.ktx2", old[:-1])
    tool.refuse("info cut.ktx2", 1, "cut.ktx2", "cut short")
    write("d.txt", "0 0 1\n")
    tool.refuse("sample m.ktx2 --directions d.txt --level 1", 1, "m.ktx2", "--mips")


def test_the_earth_bakes_to_60_db_with_tibet_high_and_the_pacific_deep(tool, values, data):
    tool("bake", data / "earth_degree300.txt", "--basis", "geodesy", "--resolution", 192, "-o", "e.ktx2")
    exact = values(data / "earth_degree300.txt")
    assert np.sqrt(np.mean((values("e.ktx2") - exact) ** 2)) < 1e-3 * np.ptp(exact)
    tibet, pacific = tool.sample("e.ktx2", [[0.03, 0.84, 0.54], [-0.8, -0.3, 0.5]])[:, 0]
    assert tibet > 4000 and pacific < -4000
