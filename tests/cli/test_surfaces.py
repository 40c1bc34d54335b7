"""Meshes, rasters, environments and published models, against closed forms, GDAL and OpenImageIO."""

import itertools
import os
import platform
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from sample_files import QUADS, TRIANGLES, binary_stl, dds, lines

SDF = "--layout", "sdf", "--resolution", 32
GROUND = "--layout", "heightfield"


def baked_value(tool, path, flags, point):
    tool("bake", path, *flags, "-o", "out.ktx2")
    return tool.sample("out.ktx2", [point], by="--points" if "--layout" in flags else "--directions")[0, 0]


@pytest.mark.parametrize(
    "name, flags, point, value, within",
    [
        ("meshes/stack.obj", SDF, (0, 0, 0.4), -0.6, 0.03),
        ("meshes/overlap.obj", SDF, (0.5, 0, 0), -0.4, 0.03),
        ("meshes/ell.obj", SDF, (1.4, 1.4, 1), 0.4, 0.03),
        ("meshes/mirror.gltf", SDF, (0, 0, 0), -0.96, 0.06),
        ("meshes/instances.gltf", SDF, (0, 0, 0), 1, 0.08),
        ("meshes/quantized.gltf", SDF, (0, 0, 0), -1, 0.05),
        ("meshes/utm.obj", (), (0, 1, 0), 0.7, 1e-3),
        ("meshes/plates.tab", (), (1, 0, 0), 1, 0.02),
        ("rasters/dem.tif", GROUND, (8, 8), 1080, 0.1),
        ("rasters/dem.asc", GROUND, (240, 240), 1080, 0.1),
        ("rasters/nodata.png", GROUND, (8, 8), 1080, 0.1),
        ("rasters/nodata.exr", (*GROUND, "--nodata=-32768"), (8, 8), 1080, 0.1),
        ("rasters/terrain_rgb.png", (*GROUND, "--encoding", "terrain-rgb"), (8, 8), 1080, 0.1),
        ("rasters/gridline.png", (), (-1, 0.2, 0), 33922, 20),
    ],
)
def test_cases_bake_to_their_true_values(tool, cases, name, flags, point, value, within):
    assert baked_value(tool, cases / name, flags, point) == pytest.approx(value, abs=within)


@pytest.mark.parametrize(
    "name, point, value",
    [("model.gfc", (1, 0, 0), 11.02277), ("model_sha.tab", (1, 0, 0), 4.02277), ("dipole.cof", (0, 0, 1), -30000)],
)
def test_models_are_their_plain_sums(tool, cases, name, point, value):
    assert tool.sample(cases / "models" / name, [point])[0, 0] == pytest.approx(value, abs=1e-4)


def write_boxes(name, corners, windings):
    """OBJ keeps each box's own corners. STL has only positions, so boxes that touch share theirs."""
    if name.endswith(".obj"):
        faces = np.vstack([1 + 8 * box + QUADS[:, ::winding] for box, winding in enumerate(windings)])
        Path(name).write_text(lines("v %d %d %d", np.vstack(corners)) + lines("f %d %d %d %d", faces))
    else:
        triangles = np.vstack([box[TRIANGLES[:, ::winding]] for box, winding in zip(corners, windings)])
        Path(name).write_bytes(binary_stl(triangles))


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


@pytest.mark.parametrize(
    "name, options",
    [
        ("a.tif", "-co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -ot Float32"),
        ("b.tif", "-ot Int16 -co BIGTIFF=YES"),
        ("c.tif", "-ot UInt16 -a_scale 0.5 -a_offset -100"),
        ("d.cub", "-of ISIS3 -ot Float32"),
    ],
)
def test_rasters_match_gdal(tool, name, options):
    y, x = np.mgrid[:24, :32]
    heights = np.round(2000 + 900 * np.sin(x / 5) * np.cos(y / 7))
    np.savetxt("in.asc", heights, header="ncols 32\nnrows 24\nxllcorner 0\nyllcorner 0\ncellsize 1", comments="")
    subprocess.run(["gdal_translate", "-q", *options.split(), "in.asc", name], check=True)
    report = subprocess.run(["gdallocationinfo", name, "9", "5"], capture_output=True, text=True, check=True).stdout
    assert baked_value(tool, name, GROUND, (9, 23 - 5)) == pytest.approx(float(report.split()[-1]), abs=1)
    assert "GDAL" in tool("bake", name, *GROUND, "-o", "x.ktx2", status=1, SPHERMITE_GDAL="missing.so").stderr


def reflection(tool, path):
    tool("probe", "fit", path, "-o", "probe.json")
    return np.array(
        tool("probe", "eval", "probe.json", "--queries", "-", text="0 0 1 0 0 1 0.2\n").stdout.split()[:3], float
    )


def test_environments_as_others_write_them(tool, cases):
    folder, control = cases / "environments", [0.284, 0.474, 0.948]
    for index, options in enumerate(
        ["--tile 16 16 -d half --compression piz", "--origin +5+7 --fullpixels", "--ch R,G,B,A=1"]
    ):
        subprocess.run(["oiiotool", folder / "plain.exr", *options.split(), "-o", f"{index}.exr"], check=True)
        assert_allclose(reflection(tool, f"{index}.exr"), control, atol=2e-3)
    assert_allclose(reflection(tool, folder / "layers.exr"), control, atol=2e-3)
    assert reflection(tool, folder / "exposure.hdr")[2] == pytest.approx(0.948, abs=0.01)
    assert np.all(reflection(tool, folder / "infinite_sun.exr") >= 0.999 * reflection(tool, folder / "sun.exr"))
    assert np.all(reflection(tool, folder / "strip.exr") > 0)


def test_six_faces_equal_their_strip(tool):
    faces = np.random.default_rng(1).integers(0, 256, (6, 8, 8, 3), np.uint8)
    Image.fromarray(np.hstack(faces)).save("strip.png")
    Path("sky").mkdir()
    for name, face in zip(["px", "nx", "py", "ny", "pz", "nz"], faces):
        Image.fromarray(face).save(f"sky/{name}.png")
    assert_allclose(reflection(tool, "sky"), reflection(tool, "strip.png"), atol=1e-6)


def environment_of(tool, path):
    tool("bake", path, "--mapping", "environment", "--resolution", 8, "-o", "sky.map")
    return tool.sample("sky.map", np.random.default_rng(2).normal(size=(100, 3)))[:, ::4]


@pytest.fixture
def faces():
    """As halves. They are also in 0.exr to 5.exr, and side by side in strip.exr."""
    colors = np.float16(np.random.default_rng(1).uniform(1, 4, (6, 8, 8, 3)))
    for name, image in [*enumerate(colors), ("strip", np.hstack(colors))]:
        Path("a.pfm").write_bytes(b"PF\n%d %d\n-1\n" % image.shape[1::-1] + np.float32(image[::-1]).tobytes())
        subprocess.run(["oiiotool", "a.pfm", "-d", "float", "-o", f"{name}.exr"], check=True)
    return colors


@pytest.mark.skipif(platform.machine() != "x86_64", reason="npm has Khronos's tool only for x86-64")
@pytest.mark.parametrize(
    "options, within",
    [
        ("R32G32B32_SFLOAT", 1e-5),
        ("R16G16B16A16_SFLOAT --zstd 3 --generate-mipmap", 1e-5),
        ("R16G16B16_SFLOAT --zlib 3", 1e-5),
        ("E5B9G9R9_UFLOAT_PACK32", 0.02),
        ("B10G11R11_UFLOAT_PACK32", 0.1),
    ],
)
def test_cube_maps_from_khronos_tool_equal_their_strip(tool, faces, options, within):
    ktx = Path(os.environ["SPHERMITE_BUILD"], "peers/node_modules/ktx2tools/bin/linux/ktx")
    inputs = [f"{face}.exr" for face in range(6)]
    command = [ktx, "create", "--cubemap", "--format", *options.split(), *inputs, "cube.ktx2"]
    subprocess.run(command, check=True, env={"LD_LIBRARY_PATH": str(ktx.parent)})
    assert_allclose(environment_of(tool, "cube.ktx2"), environment_of(tool, "strip.exr"), atol=within)


@pytest.mark.parametrize("mips", [1, 4])
def test_dds_cube_maps_equal_their_strip(tool, faces, mips):
    halves = np.insert(faces, 3, 1, axis=3)
    Path("halves.dds").write_bytes(dds(halves, mips))
    assert_allclose(environment_of(tool, "halves.dds"), environment_of(tool, "strip.exr"), atol=1e-5)
    whole = np.insert(np.uint8(60 * faces), 3, 255, axis=3)
    Path("bytes.dds").write_bytes(dds(whole, mips))
    Image.fromarray(np.hstack(whole[..., :3])).save("strip.png")
    assert_allclose(environment_of(tool, "bytes.dds"), environment_of(tool, "strip.png"), atol=1e-5)
    # Pillow agrees about the test's header, though it reads only the first face.
    assert Image.open("bytes.dds").getpixel((1, 0)) == tuple(whole[0, 0, 1])


def drawn(tool, path, *flags):
    """The world point in each pixel."""
    tool("bake", path, *flags, "-o", "shape.ktx2")
    tool("render", "shape.ktx2", "--size", "200x200", "--antialias", 1, "--gbuffer", "g.npy", "-o", "shape.png")
    return np.load("g.npy")[..., :3]


def width_and_height(points):
    return np.ptp(np.argwhere(np.isfinite(points[..., 0])), axis=0)[::-1]


@pytest.mark.parametrize("flags", [(), SDF], ids=["map", "sdf"])
def test_gltf_stands_up(tool, cases, flags):
    width, height = width_and_height(drawn(tool, cases / "meshes/tall.gltf", *flags))
    assert height > 1.5 * width


def test_a_shape_model_is_its_own_shape_seen_from_its_long_side(tool, cases):
    points = drawn(tool, cases / "models/elongated.txt")
    assert_allclose(np.nanmax(np.abs(points[..., 0])), 11.02, atol=0.1)
    assert_allclose(tool.sample("shape.ktx2", np.eye(3))[:, 0], [11.02, 5.21, 4.76], atol=0.01)
    width, height = width_and_height(points)
    assert width > 1.5 * height


def test_a_raster_is_never_taken_for_sh(tool, cases):
    message = tool("bake", cases / "rasters/dem.asc", "-o", "x.ktx2", status=1).stderr
    assert "dem.asc" in message and "heightfield" in message


def test_a_sun_never_rings_and_keeps_its_power(tool, cases):
    index = np.arange(60000) + 0.5
    height, around = 1 - index / 30000, index * np.pi * (3 - np.sqrt(5))
    spiral = np.column_stack(
        [np.sqrt(1 - height**2) * np.cos(around), np.sqrt(1 - height**2) * np.sin(around), height]
    )
    tool("bake", cases / "environments/sun.exr", "--mapping", "environment", "--mips", "-o", "sky.ktx2")
    levels = [tool.sample("sky.ktx2", spiral, "--level", level)[:, 0] for level in (0, 1, 2, 3)]
    assert np.min(levels) >= 0
    assert_allclose(np.mean(levels, axis=1), np.mean(levels[-1]), rtol=0.03)


def test_colours_survive_a_bake(tool, cases):
    tool("bake", cases / "rasters/orange.png", "-o", "ball.ktx2")
    tool("render", "ball.ktx2", "--ambient", 1, "--size", "65x65", "-o", "ball.png")
    assert_allclose(Image.open("ball.png").getpixel((32, 32)), (200, 100, 50), atol=1)


def test_refusals_name_the_cause(tool, cases):
    assert "no faces" in tool("bake", cases / "meshes/points.ply", "-o", "x.ktx2", status=1).stderr
    Path("huge.ply").write_text("ply\nformat ascii 1.0\nelement vertex 4000000000\nproperty float x\nend_header\n0\n")
    assert "huge.ply" in tool("bake", "huge.ply", "-o", "x.ktx2", status=1).stderr
    assert "warning" in tool("bake", cases / "rasters/nodata.exr", *GROUND, "-o", "y.ktx2").stderr
    assert not Path("x.ktx2").exists()


@pytest.mark.parametrize(
    "name, flags, value",
    [
        ("GrazLGM300c.gfc", (), 0.99997457277),
        ("sha.grgm1200b_sigma_truncated_5x5", (), -1.88185838e-5),
        ("WMM2015.COF", ("--epoch", 2015), -19370.196),
        ("IGRF14.shc", ("--epoch", 2020), -19540.122),
    ],
)
def test_published_models_give_their_known_sums(tool, data, name, flags, value):
    assert tool.sample(data / name, [(0.48, 0.6, 0.64)], *flags)[0, 0] == pytest.approx(value, rel=1e-7)


@pytest.mark.parametrize("encoding, newline", [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("ascii", "\r")])
def test_tables_are_known_however_they_were_saved(tool, cases, encoding, newline):
    for name, value in ("models/model_sha.tab", 4.02277), ("meshes/plates.tab", 1):
        Path("saved.tab").write_text((cases / name).read_text(), encoding, newline=newline)
        assert baked_value(tool, "saved.tab", (), (1, 0, 0)) == pytest.approx(value, abs=0.02)
