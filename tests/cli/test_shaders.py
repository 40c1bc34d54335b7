"""`shaders`, and its like in Python."""

import json
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from results import SOURCE
from writers import write

import sphermite

SUFFIXES = "glsl", "hlsl", "wgsl"


def table(path, width=1):
    return json.loads(Path(f"{path}.json").read_text()), np.fromfile(f"{path}.bin", "<f4").reshape(-1, width)


def test_the_tool_and_python_write_the_tested_shaders(tool):
    flat = [Path(os.environ["SPHERMITE_BUILD"], f"shaders/sphermite-flat.{suffix}") for suffix in SUFFIXES]
    sources = flat[0], SOURCE / "shaders/hlsl/sphermite.hlsl", SOURCE / "shaders/wgsl/sphermite.wgsl", *flat[1:]
    for paths in list(map(Path, tool("shaders -o new/folder").stdout.split())), sphermite.shaders("other"):
        assert all((path.name, path.read_bytes()) == (own.name, own.read_bytes()) for path, own in zip(paths, sources))
        assert [path.name for path in paths[5:]] == ["ggx-albedo.json", "ggx-albedo.bin"]
    tool.refuse(f"shaders -o {write('file', 'text')}", 1, "file", "folder")


@pytest.mark.parametrize("version", ["330", "300 es", "450"])
def test_glslang_takes_the_whole_flat_file(tool, version):
    tool("shaders -o .")
    write("all.frag", f"#version {version}\n{Path('sphermite-flat.glsl').read_text()}void main() {{}}\n")
    subprocess.run(["glslangValidator", "all.frag"], check=True)


def test_only_keeps_what_is_needed(tool):
    assert tool("shaders --only sampleHermite -o .").stdout.split() == [f"./sphermite-flat.{each}" for each in SUFFIXES]
    for suffix in SUFFIXES:
        text = Path(f"sphermite-flat.{suffix}").read_text()
        assert len(text.splitlines()) < 150 and "hermiteCurve(" in text and "sphermiteFetchValue" not in text
    tool("shaders", "--only", "sampleGrid, mipLevel", "--only", "ggxAlbedo", "-o", "tool")
    for path in sphermite.shaders("python", only=["sampleGrid", "mipLevel", "ggxAlbedo"]):
        assert path.read_bytes() == Path("tool", path.name).read_bytes()
    assert {"sampleGrid", "sampleGrid2d"} < set(re.findall(r"fn (\w+)", Path("tool/sphermite-flat.wgsl").read_text()))
    assert Path("tool/ggx-albedo.bin").exists()


def test_an_unknown_name_lists_the_near_ones(tool):
    tool.refuse("shaders --only mipLevl,sampleHermit -o out", 2, '"sampleHermit" (nearest: sampleHermite', "mipLevel")
    tool.refuse("shaders --only latlon -o out", 2, "sampleLatLon")
    tool.refuse("shaders --only , -o out", 2, "--only")
    with pytest.raises(ValueError, match="bakeHermiteTexel"):
        sphermite.shaders("out", only="bakeHermite")
    with pytest.raises(ValueError, match="only"):
        sphermite.shaders("out", only=[])


def test_the_albedo_is_the_integral_of_the_brdf(tool):
    tool("shaders --only ggxAlbedo -o .")
    facts, pairs = table("ggx-albedo", 2)
    assert (facts["width"], facts["height"], len(pairs)) == (32, 17, 32 * 17)
    z, azimuth = np.meshgrid((np.arange(1000) + 0.5) / 1000, (np.arange(1000) + 0.5) / 1000 * np.pi)
    for x, y in (31, 16), (20, 4), (12, 9):
        view, square = (x / 31) ** 2, (0.2 + y / 20) ** 2
        between = view * z + np.sqrt((1 - view**2) * (1 - z**2)) * np.cos(azimuth)
        normals = square / np.pi / ((view + z) ** 2 / (2 + 2 * between) * (square - 1) + 1) ** 2
        masking = 0.5 / (z * np.sqrt(view**2 * (1 - square) + square) + view * np.sqrt(z**2 * (1 - square) + square))
        assert pairs[32 * y + x, 0] == pytest.approx(2 * np.pi * np.mean(normals * masking * z), abs=2e-3)


def test_sh_give_their_coefficients_and_their_polynomial(tool, directions):
    function = sphermite.SH(given := np.random.default_rng(1).normal(size=15), basis="descoteaux07")
    np.savetxt("odf.txt", given)
    tool("shaders odf.txt --basis descoteaux07 --only sampleShPolynomial -o .")
    sphermite.shaders(".", function, only="sampleSh")
    assert Path("polynomial.bin").read_bytes() == Path("odf-polynomial.bin").read_bytes()
    facts, pairs = table("odf-polynomial", 2)
    assert (facts["degree"], facts["even"], facts["channels"]) == (4, True, 1)
    # By falling order m: a polynomial in 2 z^2 - 1 with its highest power first, times z if m is odd.
    x, y, z = directions.T
    rows = np.split(pairs @ [1, 1j], [1, 2, 4, 6])[::-1]
    found = sum(np.polyval(row, 2 * z * z - 1) * z ** (m % 2) * (x + 1j * y) ** m for m, row in enumerate(rows))
    assert np.allclose(found.real, function.value(directions), atol=1e-5)
    own = sphermite.SH(table("odf-coefficients")[1].ravel(), basis="mrtrix")
    assert np.allclose(own.value(directions), function.value(directions), atol=1e-5)


def test_a_pyramid_bounds_its_map_tightly(tool, directions):
    radii = sphermite.bake(lambda d: 5 + np.sin(3 * d[:, 0] + d[:, 1]) * d[:, 2], 12, format="f16")
    radii.save("moon.ktx2")
    tool("shaders moon.ktx2 -o .")
    facts, blocks = table("moon-pyramid", 2)
    assert (facts["resolution"], facts["faces"], facts["blockCells"]) == (12, 6, 1)
    assert len(blocks) == 6 * (144 + 36 + 9 + 4 + 1) and np.float32(facts["top"]) == blocks.max()
    for direction, radius in zip(directions, radii.value(directions)):
        axis = np.argmax(abs(direction))
        x, y = (6 * (np.roll(direction, -axis)[1:] / direction[axis] + 1)).astype(int)
        low, high = blocks[((axis + 3 * (direction[axis] < 0)) * 12 + y) * 12 + x]
        assert low <= radius <= high < low + 0.8


def test_grids_give_the_bounds_of_their_rays():
    heights = np.random.default_rng(1).normal(size=(9, 17))
    sphermite.shaders(".", sphermite.bake(heights, layout="heightfield"))
    facts, pairs = table("ceilings", 2)
    assert len(pairs) == sum(max(facts["width"] >> k, 1) * max(facts["height"] >> k, 1) for k in range(facts["levels"]))
    assert facts["bottom"] < heights.min() and heights.max() <= pairs[-1, 0] <= facts["top"] < 3 * heights.max()

    corners = np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])
    solid = sphermite.bake(sphermite.Mesh(corners, [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]), 12, layout="sdf")
    sphermite.shaders(".", solid)
    facts, cells = table("clearances")
    cells = cells.reshape(facts["depth"], facts["height"], facts["width"])
    assert cells[6, 6, 6] <= 0 and cells[0, 0, 0] >= 2


def test_info_gives_a_grids_box_with_all_its_digits(tool):
    grid = sphermite.bake(np.eye(4), layout="heightfield", pixel_size=12345.678)
    grid.save("grid.ktx2")
    low, high = map(float, re.search(r"x: .* from (\S+) to (\S+)", tool("info grid.ktx2").stdout).groups())
    assert high - low == pytest.approx(3 * 12345.678, rel=1e-12)


def test_what_has_no_table_is_refused(tool):
    sphermite.bake(lambda d: d[:, 0], 4, layout="native-cube").save("native.ktx2")
    np.savetxt("high.txt", np.ones(130 * 130))
    tool.refuse("shaders native.ktx2 -o out", 1, "native.ktx2", "cube layout")
    tool.refuse(f"shaders {SOURCE}/tests/fixtures/v1-probe.json -o out", 1, "v1-probe.json", "needs no INPUT")
    tool.refuse("shaders high.txt -o out", 1, "high.txt", "128")
    tool.refuse(f"shaders {write('large.txt', '1e39 0 0 0')} -o out", 1, "large.txt")
    tool.refuse("shaders --basis mrtrix -o out", 2, "--basis")
    with pytest.raises(TypeError, match="ndarray"):
        sphermite.shaders("out", np.ones(15))
