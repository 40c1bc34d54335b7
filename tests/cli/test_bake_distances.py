"""`bake --layout sdf`, against closed forms and brute force."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from results import SDF, baked_value, hits, length, spiral
from sample_files import CORNERS, TRIANGLES, lines
from writers import ball, box, write, write_boxes, write_gltf, write_stl

ELL = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]


def bake_mesh(tool, triangles, flags):
    return tool(f"bake {write_stl('mesh.stl', triangles)} --layout sdf -o g.ktx2 {flags}").stderr


def sample(tool, points):
    return tool.sample("g.ktx2", points, by="--points")


def check_signs(tool, truth, reach, gap):
    """At random points within `reach` of the origin, which lie at least `gap` from the true surface."""
    points = spiral(4000) * np.random.default_rng(1).uniform(0, reach, (4000, 1))
    points = points[np.abs(truth(points)) >= gap]
    assert np.all(sample(tool, points)[:, 0] * truth(points) > 0)


def test_a_balls_field_is_in_the_meshs_units_and_higher_orders_beat_trilinear(tool, directions):
    center, radii = np.array([100, -40, 7]), np.random.default_rng(1).uniform(18, 22, len(directions))

    def error(flags):
        assert "warning" not in bake_mesh(tool, ball(20, center), "--resolution 12 " + flags)
        found = sample(tool, center + directions * radii[:, None])
        assert np.all(length(found[:, 1:] - directions) < 0.2)
        return np.abs(found[:, 0] - (radii - 20)).sum()

    trilinear = error("--order 0")
    for flags in "", "--order 2", "--mixed adini", "--format packed", "--format f16":
        assert error(flags) < trilinear / 4, flags
    assert sample(tool, [center + [0, 90, 0]])[0, 0] == pytest.approx(70, abs=0.1)
    assert all(line in tool("info g.ktx2").stdout for line in ("layout: sdf", "x: 12 cells from 76 to 124"))
    tool("render g.ktx2 -o ball.png --gbuffer g.npy --size 64x64 --shadows --fov 30")
    positions, normals = hits("g.npy")
    assert len(positions) > 500 and np.all(length(positions - center - 20 * normals) < 1)
    assert_allclose(length(positions - center), 20, rtol=0, atol=0.1)


def test_a_boxs_nodes_get_its_exact_distance_even_on_its_faces(tool):
    bake_mesh(tool, CORNERS[TRIANGLES], "--resolution 12")
    nodes = 0.2 * np.argwhere(np.ones((13, 13, 13))) - 1.2
    beyond = np.abs(nodes) - 1
    truth = length(np.maximum(beyond, 0)) + np.minimum(beyond.max(axis=1), 0)
    assert_allclose(sample(tool, nodes)[:, 0], truth, rtol=0, atol=1e-5)
    assert length(sample(tool, [[0.1, -1, 0.3]])[0] - [0, 0, -1, 0]) < 1e-4


def test_the_sign_survives_holes_flipped_faces_overlaps_and_cavities(tool):
    random, whole = np.random.default_rng(1), ball(1)
    holed = whole[(whole[:, 0, 2] < 0.96) & (whole[:, 0, 0] > -0.99) & (random.random(len(whole)) > 0.01)]
    log = bake_mesh(tool, holed, "--resolution 24")
    assert "mesh.stl" in log and "not closed" in log
    check_signs(tool, lambda p: length(p) - 1, 1.3, 0.12)
    flipped = np.where(random.random((len(whole), 1, 1)) < 0.5, whole, whole[:, ::-1])
    assert "flipped" in bake_mesh(tool, flipped, "--resolution 24")
    check_signs(tool, lambda p: length(p) - 1, 1.3, 0.02)
    bake_mesh(tool, np.vstack([ball(0.6, (0.4, 0, 0)), ball(0.6, (-0.4, 0, 0))]), "--resolution 40")
    check_signs(tool, lambda p: length(np.abs(p) - [0.4, 0, 0]) - 0.6, 1.1, 0.04)
    bake_mesh(tool, np.vstack([ball(0.5)[:, ::-1], whole]), "--resolution 24")
    check_signs(tool, lambda p: np.abs(length(p) - 0.75) - 0.25, 1.3, 0.02)
    assert "sheet" in bake_mesh(tool, np.array([[[0, 0, 0], [1, 0, 0], [0, 1, 0]]]), "--resolution 8")


def stack():
    return write_boxes("a.obj", [box((-1, -1, z), (1, 1, z + 0.4)) for z in np.arange(-1, 0.9, 0.4)])


def overlap():
    return write_boxes("a.obj", [box((-1, -0.4, -0.4), (0.6, 0.4, 0.4)), box((0.2, -0.4, -0.4), (2, 0.4, 0.4))])


def ell():
    """Its caps are polygons that are not convex."""
    sides = [(i + 1, (i + 1) % 6 + 1, (i + 1) % 6 + 7, i + 7) for i in range(6)]
    corners = lines("v %d %d %d", [(*corner, z) for z in (0, 1) for corner in ELL])
    return write("a.obj", corners + "f 6 5 4 3 2 1\nf 7 8 9 10 11 12\n" + lines("f %d %d %d %d", sides))


def mirror():
    nodes = [{"mesh": 0, "translation": [-0.5, 0, 0]}, {"mesh": 0, "translation": [0.5, 0, 0], "scale": [-1, 0.9, 0.9]}]
    return write_gltf("a.gltf", nodes)


def instances():
    node = {"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 2}}}}
    return write_gltf("a.gltf", [node], more_arrays=[np.float32([[-2, 0, 0], [2, 0, 0]])])


def quantized():
    return write_gltf("a.gltf", [{"mesh": 0, "scale": 3 * [0.001]}], np.int16(1000 * CORNERS))


@pytest.mark.parametrize(
    "mesh, point, value, within",
    [
        (stack, (0, 0, 0.4), -0.6, 0.03),
        (overlap, (0.5, 0, 0), -0.4, 0.03),
        (ell, (1.4, 1.4, 1), 0.4, 0.03),
        (mirror, (0, 0, 0), -0.96, 0.06),
        (instances, (0, 0, 0), 1, 0.08),
        (quantized, (0, 0, 0), -1, 0.05),
    ],
)
def test_assemblies_and_scenes_have_their_true_distances(tool, mesh, point, value, within):
    assert baked_value(tool, mesh(), SDF, point) == pytest.approx(value, abs=within)


@pytest.mark.parametrize("name", ["boxes.obj", "boxes.stl"])
@pytest.mark.parametrize("seed", range(8))
def test_assemblies_of_boxes_match_brute_force(tool, seed, name):
    """Boxes on a lattice touch and cross. Their union's distance is that to the nearest cell of the other kind."""
    random = np.random.default_rng(seed)
    filled, corners = np.zeros((8, 8, 8), bool), []
    # On a coarser lattice more boxes share edges.
    starts, sizes = ([1, 3], [2, 4]) if seed % 2 else ([1, 2, 3], [2, 3, 4])
    for _ in range(5):
        low = random.choice(starts, 3)
        high = low + random.choice(sizes, 3)
        filled[tuple(map(slice, low, high))] = True
        corners.append(np.array(list(itertools.product(*zip(low, high)))))
    write_boxes(name, corners, random.choice([1, -1], 5))
    tool("bake", name, "--layout", "sdf", "--resolution", 48, "-o", "out.ktx2")
    cells = np.argwhere(filled)
    points = random.uniform(cells.min(axis=0), cells.max(axis=0) + 1, (300, 3))
    inside = filled[tuple(points.astype(int).T)]
    truth = [
        (-1 if kind else 1)
        * np.linalg.norm(np.maximum(abs(np.argwhere(filled != kind) + 0.5 - point) - 0.5, 0), axis=1).min()
        for point, kind in zip(points, inside)
    ]
    assert_allclose(tool.sample("out.ktx2", points, by="--points")[:, 0], truth, atol=0.06)


def test_the_wrong_input_or_flags_for_a_grid_are_refused_with_the_cause(tool):
    bake_mesh(tool, ball(1), "--resolution 4")
    write("sh.txt", "1 0 0 0")
    write("pairs.txt", "0 0 0\n1 2\n")
    write("cut.ktx2", Path("g.ktx2").read_bytes()[:900])
    tool("bake sh.txt -o m.ktx2")
    tool.refuse("bake sh.txt --layout sdf -o x.ktx2", 1, "sh.txt", "not a mesh")
    tool.refuse("bake mesh.stl --layout heightfield -o x.ktx2", 1, "mesh.stl", "not an image")
    tool.refuse("bake gone.obj --layout sdf -o x.ktx2", 1, "gone.obj")
    tool.refuse("bake mesh.stl --layout sdf --resolution 5000 -o x.ktx2", 1, "mesh.stl", "too large")
    tool.refuse(
        "bake mesh.stl --layout sdf --tolerance 1e-9 --max-resolution 6 -o x.ktx2", 1, "mesh.stl", "out of reach"
    )
    tool.refuse("bake mesh.stl --layout sdf --order 3 -o x.ktx2", 2, "--order")
    tool.refuse("bake mesh.stl --layout sdf --order 2 --format packed -o x.ktx2", 2, "--order 1")
    tool.refuse("bake mesh.stl --layout sdf --mips -o x.ktx2", 2, "--mips")
    tool.refuse("bake mesh.stl --order 1 -o x.ktx2", 2, "--layout sdf")
    tool.refuse("sample g.ktx2 --points pairs.txt", 1, "pairs.txt", "line 2")
    tool.refuse("sample g.ktx2 --directions pairs.txt", 2, "--points")
    tool.refuse("sample m.ktx2 --points pairs.txt", 2, "--directions")
    tool.refuse("sample g.ktx2", 2, "--points")
    tool.refuse("render cut.ktx2 -o x.png", 1, "cut.ktx2", "cut short")
    tool.refuse("render g.ktx2 --method bicubic -o x.png", 2, "hermite-normals")
    tool.refuse("render m.ktx2 --method hermite-normals -o x.png", 2, "hermite-normals")
