"""`bake --layout lat-lon`, and what a large mean does to a table."""

from pathlib import Path

import numpy as np
import pytest
import scipy.special
from numpy.testing import assert_allclose
from results import KTX, KTX_COMMAND, length, pixels, spiral
from writers import run

import sphermite


def model(degree, mean=0.0, size=1.0):
    """Rows "l m C S", and the function by SciPy."""
    l, m = np.tril_indices(degree + 1)
    terms = size * np.random.default_rng(1).normal(size=(len(l), 2)) / (1 + l[:, None])
    terms[m == 0, 1], terms[0, 0] = 0, mean
    np.savetxt("model.txt", np.column_stack([l, m, terms]), "%d %d %.17g %.17g")

    def function(d, low=0, high=degree):
        azimuth, polar = np.arctan2(d[:, 1:2], d[:, :1]), np.arctan2(np.hypot(d[:, :1], d[:, 1:2]), d[:, 2:])
        factors = np.sqrt(4 * np.pi * (2 - (m == 0))) * (-1.0) ** m * ((low <= l) & (l <= high))
        return (scipy.special.sph_harm(m, l, azimuth, polar) @ (factors * (terms[:, 0] - 1j * terms[:, 1]))).real

    return function


DIRECTIONS = np.vstack([spiral(300), [[0, 0, 1], [0, 0, -1], [1e-3, 0, 1], [0, -0.02, -1]]])


@pytest.mark.parametrize("tolerance, format", [(1e-3, "f32"), (1e-10, "f64")])
def test_a_tolerance_chooses_rows_degree_and_format(tool, tolerance, format):
    function = model(40)
    assert f"format: {format}" in tool(f"bake model.txt --layout lat-lon --tolerance {tolerance} -o a.ktx2").stdout
    assert Path("a.ktx2").stat().st_size < 1e6
    assert_allclose(tool.sample("a.ktx2", DIRECTIONS)[:, 0], function(DIRECTIONS), rtol=0, atol=tolerance)


@pytest.mark.parametrize("degree", range(3, 16, 2))
@pytest.mark.parametrize("format", ["f32", "f64"])
def test_each_degree_and_format_is_a_plain_texture(tool, degree, format):
    function = model(4)
    log = tool(f"bake model.txt --layout lat-lon --spline-degree {degree} --format {format} --resolution 48 -o a.ktx2")
    assert f"filter: spline-{degree}" in log.stdout and f"texture: {96 + degree} x {48 + degree}" in log.stdout
    within = 1e-4 if degree == 3 else 2e-6
    assert_allclose(tool.sample("a.ktx2", DIRECTIONS)[:, 0], function(DIRECTIONS), rtol=0, atol=within)
    if KTX.exists():
        run(*KTX_COMMAND, "validate", "a.ktx2")


@pytest.mark.parametrize(
    "flags", ["--format f64", "--spline-degree 5", "--layout lat-lon --mips", "--layout lat-lon --spline-degree 4"]
)
def test_options_that_do_not_fit_are_refused(tool, flags):
    model(2)
    tool.refuse("bake model.txt -o a.ktx2 " + flags, 2, flags.replace("--layout lat-lon", "").split()[0])


def test_a_spline_is_drawn_as_its_cube_is(tool):
    model(6, 5)
    for name, flags in ("a", "--layout lat-lon --format f64"), ("b", "--resolution 32"):
        tool(f"bake model.txt {flags} -o {name}.ktx2")
        tool(f"render {name}.ktx2 --size 96x96 -o {name}.png")
    assert pixels("a.png")[..., :3].max() > 100 and np.abs(pixels("a.png") - pixels("b.png")).mean() < 0.5


def test_a_large_mean_is_named_and_can_be_removed(tool):
    function = model(8, 1, 1e-6)

    def slope_error(name):
        exact = tool.sample("model.txt", DIRECTIONS)[:, 1:]
        return length(tool.sample(name, DIRECTIONS)[:, 1:] - exact).max() / length(exact).mean()

    assert "--remove-mean" in tool("bake model.txt --resolution 64 -o plain.ktx2").stderr
    assert sphermite.load("plain.ktx2").encodings == [(1, 0)] and slope_error("plain.ktx2") > 0.1
    for flags in "--resolution 64 --remove-mean", "--layout lat-lon", "--tolerance 1e-10":
        assert "warning" not in tool("bake model.txt -o a.ktx2 " + flags).stderr
        assert sphermite.load("a.ktx2").encodings == [(1, 1)] and slope_error("a.ktx2") < 0.01
        assert_allclose(sphermite.load("a.ktx2").sample(DIRECTIONS)[0], function(DIRECTIONS), rtol=0, atol=1e-10)


def test_a_band_of_degrees_is_kept(tool):
    function = model(9, 100)
    assert_allclose(
        tool.sample("model.txt", DIRECTIONS, "--degrees", "3:6")[:, 0], function(DIRECTIONS, 3, 6), atol=1e-9
    )
    tool("bake model.txt --degrees 3: --layout lat-lon -o a.ktx2")
    assert_allclose(tool.sample("a.ktx2", DIRECTIONS)[:, 0], function(DIRECTIONS, 3), atol=1e-4)
    tool.refuse("bake model.txt --degrees 10:12 -o b.ktx2", 1, "model.txt", "degree 9")
