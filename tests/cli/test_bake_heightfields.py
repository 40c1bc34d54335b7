"""`bake --layout heightfield`, against closed forms and GDAL."""

import subprocess

import numpy as np
import pytest
from results import GROUND, baked_value, hits, length
from writers import run, write_asc, write_floats, write_png

#: 1080 at (8, 8), which is where each file has its void.
SLOPE = np.tile(1000 + 10.0 * np.arange(17), (17, 1))
VOID = (np.arange(289) == 144).reshape(17, 17)


def asc():
    return write_asc("a.asc", np.where(VOID, -9999, SLOPE), 30, more="\nNODATA_value -9999")


def tif():
    run("gdal_translate", "-ot", "Int16", "-co", "PROFILE=BASELINE", "-a_ullr", 0, 17, 17, 0, asc(), "a.tif")
    return "a.tif"


def clear_png():
    run("gdal_translate", "-ot", "UInt16", "-a_nodata", 0, write_asc("a.asc", np.where(VOID, 0, SLOPE)), "a.png")
    return "a.png"


def marked_exr():
    return write_floats("a.exr", np.where(VOID, -32768, SLOPE))


def terrain_rgb():
    code = np.uint32(10 * (SLOPE + 10000))
    return write_png("a.png", np.uint8(np.stack([code >> 16, code >> 8 & 255, code & 255], axis=2)))


@pytest.mark.parametrize(
    "raster, flags, place",
    [
        (tif, (), 8),
        (asc, (), 240),
        (clear_png, (), 8),
        (marked_exr, ("--nodata=-32768",), 8),
        (terrain_rgb, ("--encoding", "terrain-rgb"), 8),
    ],
)
def test_voids_steps_and_encodings_are_honoured(tool, raster, flags, place):
    assert baked_value(tool, raster(), (*GROUND, *flags), (place, place)) == pytest.approx(1080, abs=0.1)


def test_a_marker_that_is_not_declared_gets_a_warning(tool):
    assert "warning" in tool("bake", marked_exr(), *GROUND, "-o", "y.ktx2").stderr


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
    write_asc("in.asc", heights)
    subprocess.run(["gdal_translate", "-q", *options.split(), "in.asc", name], check=True)
    report = subprocess.run(["gdallocationinfo", name, "9", "5"], capture_output=True, text=True, check=True).stdout
    assert baked_value(tool, name, GROUND, (9, 23 - 5)) == pytest.approx(float(report.split()[-1]), abs=1)
    assert "GDAL" in tool("bake", name, *GROUND, "-o", "x.ktx2", status=1, SPHERMITE_GDAL="missing.so").stderr


def test_a_raster_is_never_taken_for_sh(tool):
    message = tool("bake", write_asc("dem.asc", SLOPE, 30), "-o", "x.ktx2", status=1).stderr
    assert "dem.asc" in message and "heightfield" in message


def test_a_height_image_keeps_its_pixels_and_axes_and_is_drawn_in_three_modes(tool):
    def truth(x, y):
        return 100 + 60 * np.sin(0.2 * x) * np.cos(0.15 * y) + y

    def height_at(x, y, *flags):
        return tool.sample("g.ktx2", [[x, y, 0]], *flags, by="--points")[0, 0]

    def drawing_errors(method):
        tool(
            "render g.ktx2 -o h.png --gbuffer g.npy --size 96x64 --exaggeration 2 --elevation 90 --zoom 2 --method "
            + method
        )
        positions, normals = hits("g.npy")
        assert len(positions) == 96 * 64

        def drawn(dx, dy):
            return 2000 + 4 * truth((positions[:, 0] + dx) / 30, (positions[:, 1] + dy) / 30)

        up = np.column_stack([drawn(-0.5, 0) - drawn(0.5, 0), drawn(0, -0.5) - drawn(0, 0.5), np.ones(len(positions))])
        return np.abs(positions[:, 2] - drawn(0, 0)).mean(), length(normals - up / length(up)[:, None]).mean()

    image = np.uint8(np.round(truth(np.arange(61), np.arange(40, -1, -1)[:, None])))
    command = (
        f"bake {write_png('h.png', image)} --layout heightfield --pixel-size 30 --scale 2 --offset 1000 -o g.ktx2 "
    )
    tool(command)
    assert height_at(30 * 7, 30 * 38) == pytest.approx(1000 + 2 * int(image[2, 7]), abs=1e-3)
    for flags in "--format packed", "--order 2", "--tolerance 3", "--resolution 15":
        tool(command + flags)
        assert height_at(500, 333) == pytest.approx(1000 + 2 * truth(500 / 30, 333 / 30), abs=3), flags
    hermite, bilinear, mixed = map(drawing_errors, ["hermite", "bilinear", "hermite-normals"])
    assert hermite[0] < min(1, bilinear[0] / 5) and mixed[0] == pytest.approx(bilinear[0], abs=1e-3)
    assert hermite[1] < bilinear[1] / 2 and mixed[1] < bilinear[1] / 2
    assert height_at(60, 0, "--filter", "bilinear") == pytest.approx(
        (height_at(0, 0) + height_at(120, 0)) / 2, abs=1e-3
    )
