"""`bake` from meshes to radial maps."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from results import baked_value, hits, length, pixels, worst_error
from sample_files import CORNERS, TRIANGLES, binary_stl, lines
from writers import ball, box, tessellate, write, write_boxes, write_stl

AXES = np.array([1, 0.7, 0.5])
MODELS = Path("/usr/share/assimp/models")


def ellipsoid(directions):
    return 1 / length(directions / AXES)


def test_an_ellipsoid_matches_its_closed_form_wherever_it_is_and_however_it_faces(tool):
    triangles, center = tessellate(ellipsoid, 40), np.array([5, -3, 2])
    triangles[::3] = triangles[::3, ::-1]
    write_stl("e.stl", triangles + center)
    done = tool("bake e.stl --resolution 32 -o e.ktx2")
    assert all(words in done.stdout for words in ("not star-shaped: 0%", "largest error", "channels: 1"))
    assert "flipped" in done.stderr and worst_error(tool, "e.ktx2", ellipsoid) < 2e-3
    tool("render e.ktx2 -o e.png --gbuffer e.npy --size 80x80 --azimuth 40 --fov 30")
    positions = hits("e.npy")[0]
    assert len(positions) > 500
    assert_allclose(length((positions - center) / AXES), 1, rtol=0, atol=4e-3)


def test_hidden_surface_is_measured_holes_are_filled_and_a_centre_outside_is_refused(tool):
    inner = ball(1, cells=20)
    write_stl("open.stl", inner[:-400])
    write_stl("shells.stl", np.vstack([ball(2, cells=20), inner]))
    assert "not star-shaped: 20%" in tool("bake shells.stl --resolution 8 -o s.ktx2").stdout
    assert worst_error(tool, "s.ktx2", lambda d: 2) < 0.01
    assert "it is open" in tool("bake open.stl --center 0,0,0 --resolution 8 -o o.ktx2").stderr
    assert worst_error(tool, "o.ktx2", lambda d: 1) < 0.01
    tool.refuse("bake shells.stl --center 9,0,0 -o x.ktx2", 1, "shells.stl", "outside", "--center")


def test_what_is_no_whole_mesh_is_refused(tool):
    cloud = "ply\nformat ascii 1.0\nelement vertex %d\n" + lines("property float %s", "xyz") + "end_header\n0 0 0\n"
    tool.refuse(f"bake {write('points.ply', cloud % 1)} -o x.ktx2", 1, "no faces")
    tool.refuse(f"bake {write('huge.ply', cloud % 4000000000)} -o x.ktx2", 1, "huge.ply")
    write("points.obj", "v 0 0 0\nv 1 0 0\nl 1 2\n")
    tool.refuse("bake points.obj -o x.ktx2", 1, "points.obj")
    write("cut.stl", binary_stl(ball(1, cells=20))[:5000])
    tool.refuse("bake cut.stl -o x.ktx2", 1, "cut.stl")


def test_vertex_colours_bake(tool):
    write(
        "o.ply",
        "ply\nformat ascii 1.0\nelement vertex 6\n"
        + lines("property float %s", "xyz")
        + lines("property uchar %s", [["red"], ["green"], ["blue"]])
        + "element face 8\nproperty list uchar int vertex_indices\nend_header\n"
        "1 0 0 255 0 0\n0 1 0 0 0 0\n-1 0 0 0 0 0\n0 -1 0 0 0 0\n0 0 1 0 0 255\n0 0 -1 0 0 0\n"
        "3 0 1 4\n3 1 2 4\n3 2 3 4\n3 3 0 4\n3 1 0 5\n3 2 1 5\n3 3 2 5\n3 0 3 5\n",
    )
    tool("bake o.ply --resolution 32 --scale 10 -o o.ktx2")
    assert worst_error(tool, "o.ktx2", lambda d: 10 / np.abs(d).sum(axis=1)) < 0.15
    assert worst_error(tool, "o.ktx2", lambda d: np.maximum(d[:, 0], 0) / np.abs(d).sum(axis=1), 1) < 0.02
    tool("render o.ktx2 -o o.png --size 64x64")
    red, _, blue, _ = pixels("o.png")[33, 30]
    assert red > 120 and blue < 40


@pytest.mark.parametrize(
    "name, words",
    [
        ("OBJ/box.obj", "source: mesh"),
        ("PLY/cube_binary.ply", "source: mesh"),
        ("STL/sphereWithHole.stl", "source: mesh"),
        ("glTF2/BoxTextured-glTF-Binary/BoxTextured.glb", "channels: 4"),
    ],
)
def test_assimps_models_read(tool, name, words):
    assert words in tool("bake", MODELS / name, "--resolution", 6, "-o", "m.ktx2").stdout


def test_a_small_box_far_from_the_origin_keeps_its_size(tool):
    center = np.array([512345, 5412345, 250])
    write_boxes("utm.obj", [box(center - 0.7, center + 0.7)])
    assert baked_value(tool, "utm.obj", (), (0, 1, 0)) == pytest.approx(0.7, abs=1e-3)


def test_a_plate_model_is_a_mesh(tool):
    write("plates.tab", lines("v %f %f %f", CORNERS) + lines("f %d %d %d", TRIANGLES + 1))
    assert baked_value(tool, "plates.tab", (), (1, 0, 0)) == pytest.approx(1, abs=0.02)
