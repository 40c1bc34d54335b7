"""A sky's map against its own pixels: no colour is invented, the power stays, and a sun is round."""

from pathlib import Path

import numpy as np
import pytest
import sphermite
from numpy.testing import assert_allclose
from osgeo import gdal
from results import pixels, spiral
from scipy.spatial import cKDTree
from writers import run, write_floats, write_png

pytestmark = pytest.mark.filterwarnings("ignore")
SKIES = "city", "courtyard", "forest", "interior", "night", "studio", "sunrise", "sunset"
LUMINANCE = np.array([0.2126, 0.7152, 0.0722])


def pixel_directions(height):
    """With their solid angles."""
    polar = (np.arange(height)[:, None] + 0.5) * np.pi / height
    azimuth = np.pi * (1 - (np.arange(2 * height) + 0.5) / height)
    ring = np.sin(polar) * np.ones_like(azimuth)
    toward = np.stack(np.broadcast_arrays(ring * np.cos(azimuth), ring * np.sin(azimuth), np.cos(polar)), axis=-1)
    return toward.reshape(-1, 3), ring.ravel() * 4 * np.pi / ring.sum()


def cells_of(table):
    """The angle of each level's widest cell."""
    sides = [level.shape[1] for level in table.levels]
    spare = sides[0] - table.resolution
    return [(4.9 if table.layout == "octahedral" else 2) / (side - spare) for side in sides]


def saturation(colors):
    return 1 - colors.min(axis=-1) / np.maximum(colors.max(axis=-1), 1e-30)


def check_against_pixels(sky, table, count, power_within=0.01):
    toward, solid_angles = pixel_directions(len(sky))
    colors, directions = sky.reshape(-1, 3), spiral(count)
    tree = cKDTree(toward)
    # Most faults lie beside the brightest pixel.
    sun, offsets = toward[np.argmax(colors @ LUMINANCE)], 2 * np.random.default_rng(1).normal(size=(count // 4, 3))
    luminances, saturations = colors @ LUMINANCE, saturation(colors)
    for level, cell in enumerate(cells_of(table)):
        tried = np.vstack([directions, sun + cell * offsets])
        tried /= np.linalg.norm(tried, axis=1, keepdims=True)
        tried = tried[:: 1 + int(len(tried) * len(colors) * min(3 * cell / 2, 1) ** 2 / 2e6)]
        found = table.value(tried, level=level)
        assert found.min() >= 0
        for direction, color in zip(tried, found):
            near = np.array(tree.query_ball_point(direction, 2 * np.sin(min(3 * cell, np.pi) / 2)))
            assert color @ LUMINANCE >= 0.998 * luminances[near].min(), (level, direction)
            assert saturation(color) <= saturations[near].max() + 0.002, (level, direction)
        dense = spiral(int(20000 + 60 / cell**2))
        power = 4 * np.pi * table.value(dense, level=level).mean(axis=0)
        assert_allclose(power, solid_angles @ colors, rtol=power_within)


def read_sky(path):
    run("oiiotool", path, "--ch", "R,G,B", "-d", "float", "-o", "sky.tif")
    return np.maximum(np.moveaxis(gdal.Open("sky.tif").ReadAsArray(), 0, -1).astype(float), 0)


def bake(sky, **options):
    return sphermite.bake(sky, mapping="environment", mips=True, **options)


@pytest.mark.parametrize("name", SKIES)
def test_real_skies_get_no_new_colour(name):
    path = Path(f"/usr/share/blender/datafiles/studiolights/world/{name}.exr")
    check_against_pixels(read_sky(path), bake(path, resolution=63), 800)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"format": "f16"},
        {"resolution": 15, "format": "f16"},
        {"filter": "bilinear"},
        {"filter": "nearest"},
        {"layout": "padded-cube"},
        {"layout": "octahedral"},
        {"layout": "octahedral", "resolution": 30, "format": "f16"},
        {"layout": "octahedral", "filter": "barycentric"},
        {"layout": "octahedral", "filter": "bilinear"},
    ],
    ids=str,
)
def test_coloured_suns_and_edges_get_no_new_colour(options):
    random = np.random.default_rng(2)
    sky = np.kron(random.uniform(0.2, 1, (4, 8, 1)) * random.uniform(0.7, 1, (4, 8, 3)), np.ones((16, 16, 1)))
    sky[random.integers(64, size=4), random.integers(128, size=4)] = random.uniform(1e3, 1e4, (4, 3))
    # The manual gives the wider limit of the filters that have no slopes.
    check_against_pixels(sky, bake(sky, **options), 2000, 0.025 if "filter" in options else 0.01)


@pytest.mark.parametrize("layout, resolution", [("cube", 31), ("octahedral", 78)])
@pytest.mark.parametrize("pixel", [(128, 256), (78, 192), (120, 67), (30, 300), (0, 5)], ids=str)
def test_a_lone_sun_is_round_and_keeps_its_power(layout, resolution, pixel):
    sky = np.zeros((256, 512))
    sky[pixel] = 1e5
    toward, solid_angles = pixel_directions(256)
    sun, power = toward.reshape(256, 512, 3)[pixel], 1e5 * solid_angles.reshape(256, 512)[pixel]
    table = bake(sky, layout=layout, resolution=resolution)
    directions = spiral(200000)
    for level, cell in enumerate(cells_of(table)):
        everywhere = table.value(directions, level=level)
        assert 4 * np.pi * everywhere.mean() == pytest.approx(power, rel=0.01)
        patch = sun + cell * 2 * spiral(20000) * np.random.default_rng(3).random((20000, 1))
        patch /= np.linalg.norm(patch, axis=1, keepdims=True)
        found = table.value(patch, level=level)
        for share in (0.5, 0.1) if cell < 0.4 else ():
            is_lit = found > share * found.max()
            middle = directions.T @ everywhere
            away = np.linalg.norm(patch - middle / np.linalg.norm(middle), axis=1)
            # A square has 1.41.
            assert away[is_lit].max() < 1.15 * away[~is_lit].min(), (level, share)


def test_a_fine_level_keeps_its_detail_and_has_no_seam():
    toward = pixel_directions(64)[0]
    sky = (2 + np.sin(8 * toward)).reshape(64, 128, 3)
    table = bake(sky)
    # The filter alone would miss by 0.1.
    assert np.sqrt(np.mean((table.value(toward) - sky.reshape(-1, 3)) ** 2)) < 0.01
    rough = bake(np.random.default_rng(4).uniform(0, 1, (64, 128, 3)) ** 4)
    edge = np.column_stack([np.ones(999), np.ones(999), np.linspace(-1, 1, 999)])
    assert_allclose(rough.value(edge + [1e-9, 0, 0]), rough.value(edge - [1e-9, 0, 0]), rtol=0, atol=1e-6)
    exact = bake(sky, tolerance=1e-3)
    assert np.abs(exact.value(toward) - sky.reshape(-1, 3)).max() <= 1e-3


def test_light_is_averaged_as_light(tool):
    write_png("stripes.png", np.uint8(np.tile([0, 255], (64, 64))))
    tool("bake stripes.png --mapping environment --resolution 4 -o sky.ktx2")
    assert_allclose(tool.sample("sky.ktx2", spiral(100))[:, 0], 0.5, atol=0.01)
    tool("render sky.ktx2 --size 64x64 -o sky.png")
    assert_allclose(pixels("sky.png")[32, 32, :3], 188, atol=3)


def test_xyz_needs_no_white(tool):
    """The matrix is that of IEC 61966-2-1."""
    to_xyz = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
    for color in [1, 1, 1], [0.8, 0.3, 0.1]:
        xyz = "--attrib:type=float[8]", "chromaticities", "1,0,0,1,0,0,0.33333333,0.33333333"
        write_floats("xyz.exr", np.tile(to_xyz @ color, (8, 16, 1)), *xyz)
        run("oiiotool", "xyz.exr", "--chnames", "X,Y,Z", "-o", "named.exr")
        for name in "xyz", "named":
            tool(f"bake {name}.exr --mapping environment -o sky.ktx2")
            assert_allclose(tool.sample("sky.ktx2", [[1, 0, 0]])[0, ::4], color, atol=1e-3)


def test_render_draws_the_files_own_level(tool):
    sky = np.full((64, 128), 2.0)
    bake(sky, resolution=31).save("plain.ktx2")
    sky[32, 64] = 800
    bake(sky, resolution=31).save("sun.ktx2")

    def row(name, level):
        tool("render", name, "--level", level, "--size", "64x64", "-o", "out.png")
        return np.int32(pixels("out.png")[32, :, 0])

    fine, coarse = (row("sun.ktx2", level) - row("plain.ktx2", level) for level in (0, 2))
    assert np.sum(coarse > 10) > 2 * np.sum(fine > 10) > 0 and min(fine.min(), coarse.min()) >= -5
