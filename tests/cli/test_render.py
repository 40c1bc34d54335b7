"""`render` on maps and grids."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from results import SDF, hits, pixels
from writers import write, write_gltf, write_png


def drawn(tool, path, *flags):
    """The world point in each pixel."""
    tool("bake", path, *flags, "-o", "shape.ktx2")
    tool("render", "shape.ktx2", "--size", "200x200", "--antialias", 1, "--gbuffer", "g.npy", "-o", "shape.png")
    return np.load("g.npy")[..., :3]


def width_and_height(points):
    return np.ptp(np.argwhere(np.isfinite(points[..., 0])), axis=0)[::-1]


@pytest.mark.parametrize("flags", [(), SDF], ids=["map", "sdf"])
def test_gltf_stands_up(tool, flags):
    width, height = width_and_height(drawn(tool, write_gltf("tall.gltf", [{"mesh": 0, "scale": [1, 3, 1]}]), *flags))
    assert height > 1.5 * width


def test_a_shape_model_is_its_own_shape_seen_from_its_long_side(tool):
    points = drawn(tool, write("elongated.txt", "0 0 7 0\n1 0 0 0\n1 1 0 0\n2 0 -1 0\n2 1 0 0\n2 2 1.5 0\n"))
    assert_allclose(np.nanmax(np.abs(points[..., 0])), 11.02, atol=0.1)
    assert_allclose(tool.sample("shape.ktx2", np.eye(3))[:, 0], [11.02, 5.21, 4.76], atol=0.01)
    width, height = width_and_height(points)
    assert width > 1.5 * height


def test_colours_survive_a_bake(tool):
    tool("bake", write_png("orange.png", np.tile(np.uint8([200, 100, 50]), (16, 32, 1))), "-o", "ball.ktx2")
    tool("render", "ball.ktx2", "--ambient", 1, "--size", "65x65", "-o", "ball.png")
    assert_allclose(Image.open("ball.png").getpixel((32, 32)), (200, 100, 50), atol=1)


def test_terrain_ramps_albedo_other_layouts_and_belts(tool):
    tool("bake --terrain planet --seed 4 --resolution 30 --layout octahedral -o p.ktx2")
    write("ramp.csv", "value,r,g,b\n0.9,0,255,0\n1.1,0,255,0\n")
    tool("render p.ktx2 --ramp ramp.csv --sun 1,0,0 --ambient 0 -o r.png --size 41x41")
    assert pixels("r.png")[20, 20, 1] > 240 and pixels("r.png")[20, 20, 0] == 0
    write_png("a.png", np.tile(np.uint8(np.round(100 + 50 * np.sin((np.arange(64) - 31.5) * np.pi / 32))), (32, 1)))
    tool("render p.ktx2 --albedo a.png --azimuth 90 --sun 0,1,0 --exaggeration 0.01 -o a2.png --size 41x41")
    assert abs(pixels("a2.png")[20, 20, 0] - 150) < 4
    tool("render p.ktx2 --count 30 --shadows -o b.png --gbuffer b.npy --size 120x80")
    assert len(hits("b.npy")[0]) > 100
    tool.refuse("render p.ktx2 --radius -5 -o x.png", 1, "p.ktx2", "--radius")
    tool.refuse("bake -o x.ktx2", 2, "--terrain")
