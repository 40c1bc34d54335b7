"""Where rasters lie and how large their pixels are, against PROJ and closed forms."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, osr
from numpy.testing import assert_allclose
from results import GROUND, baked_value, worst_error
from writers import write, write_asc

import sphermite


def geotiff(name, heights, system, transform, unit=""):
    raster = gdal.GetDriverByName("GTiff").Create(name, *heights.shape[::-1], 1, gdal.GDT_Float64)
    reference = osr.SpatialReference()
    reference.SetFromUserInput(system)
    raster.SetSpatialRef(reference)
    raster.SetGeoTransform(transform)
    raster.GetRasterBand(1).SetUnitType(unit)
    raster.GetRasterBand(1).WriteRaster(0, 0, *heights.shape[::-1], np.float64(heights).tobytes())
    return name


def step_of(tool, name):
    log = tool("bake", name, *GROUND, "-o", "g.ktx2").stderr
    return [high / cells for _, high, cells in sphermite.load("g.ktx2").axes], log


FLAT = np.zeros((10, 10))
BALL = "+R=3396000 +units=m"
#: The northing of 60 degrees on a Mercator map of that ball.
SIXTY = 3396000 * np.arcsinh(np.tan(np.radians(60)))


@pytest.mark.parametrize(
    "system, middle, steps",
    [
        (f"+proj=merc {BALL}", (0, SIXTY), (10, 10)),
        (f"+proj=merc +lat_ts=60 {BALL}", (0, SIXTY / 2), (20, 20)),
        (f"+proj=eqc {BALL}", (0, 3396000 * np.pi / 3), (10, 20)),
        (f"+proj=stere +lat_0=90 +k=0.5 {BALL}", (0, 0), (40, 40)),
        ("EPSG:32632", (500000, 5e6), (20 / 0.9996, 20 / 0.9996)),
    ],
)
def test_steps_are_those_on_the_ground(tool, system, middle, steps):
    found, log = step_of(tool, geotiff("a.tif", FLAT, system, [middle[0] - 100, 20, 0, middle[1] + 100, 0, -20]))
    assert_allclose(found, steps, rtol=1e-5)
    assert "warning" not in log


def test_steps_that_vary_get_a_warning(tool):
    assert "corners" in step_of(tool, geotiff("a.tif", FLAT, "EPSG:3857", [0, 5e4, 0, 8e6, 0, -5e4]))[1]
    assert "--pixel-size" in step_of(tool, write_asc("a.asc", FLAT, 1 / 60, (10, 45)))[1]


@pytest.mark.parametrize("unit, metres", [("millimetre", 1e-3), ("mm", 1e-3), ("Fathoms", 1.8288), ("ft", 0.3048)])
def test_a_unit_is_known_by_its_whole_name(tool, unit, metres):
    found = step_of(tool, geotiff("a.tif", FLAT, "EPSG:32632", [5e5, 9.996, 0, 5e6, 0, -9.996], unit))[0]
    assert_allclose(found, 10 / metres, rtol=1e-5)


def test_an_unknown_unit_is_refused(tool):
    geotiff("a.tif", FLAT, "EPSG:32632", [5e5, 10, 0, 5e6, 0, -10], "furlong")
    tool.refuse("bake a.tif --layout heightfield -o g.ktx2", 1, "a.tif", "furlong", "--pixel-size")
    tool("bake a.tif --layout heightfield --pixel-size 1 -o g.ktx2")


def test_doubles_are_kept_until_the_offset_is_applied(tool):
    sine = np.sin(np.radians(np.arange(88, -90, -4.0)))[:, None] * np.ones(90)
    geotiff("a.tif", 6378137 + 0.3 * sine, "EPSG:4326", [-180, 4, 0, 90, 0, -4])
    assert baked_value(tool, "a.tif", ["--offset=-6378137"], (3**0.5, 0, 1)) == pytest.approx(0.15, abs=1e-4)
    flags = *GROUND, "--offset=-6378137", "--pixel-size", 1
    assert baked_value(tool, "a.tif", flags, (3, 30)) == pytest.approx(0.3 * np.sin(np.radians(32)), abs=1e-5)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_esri_grid_may_begin_with_a_byte_order_mark(tool, encoding):
    text = Path(write_asc("a.asc", np.arange(100.0).reshape(10, 10), 30)).read_text()
    assert baked_value(tool, write("a.asc", text.encode(encoding)), GROUND, (60, 270)) == pytest.approx(2, abs=1e-3)


@pytest.mark.parametrize("name, type", [("a.r16", ">u2"), ("a.raw", "<u2"), ("a.raw", ">u2"), ("a.r32", ">f4")])
def test_raw_heights_in_either_byte_order(tool, name, type):
    y, x = np.mgrid[:33, :33]
    hills = np.round(20000 + 3000 * np.sin(x / 5) * np.cos(y / 7)) + (0.123 if "f" in type else 0)
    write(name, hills.astype(type).tobytes())
    assert baked_value(tool, name, GROUND, (9, 32 - 5)) == pytest.approx(hills[5, 9], abs=0.1)


@pytest.mark.parametrize(
    "direction, center, offsets, bounds, left_edge",
    [
        ("EAST", 180, (45.5, 90.5), (0, 360), 0),
        ("EAST", 0, (44.5, 89.5), (-180, 180), -180),
        ("WEST", 270, (44.5, 89.5), None, -90),
        ("WEST", 180, (45.5, 90.5), (360, 0), 0),
    ],
)
def test_a_pds_labels_bounds_and_direction_count(tool, direction, center, offsets, bounds, left_edge):
    lat, lon = np.radians(np.arange(89, -90, -2.0))[:, None], np.radians(left_edge + np.arange(1, 360, 2.0))
    write("a.img", np.float32(np.cos(lat) * np.sin(lon) + np.sin(lat)).astype("<f4").tobytes())
    stated = f"WESTERNMOST_LONGITUDE = {bounds[0]} <DEG>\nEASTERNMOST_LONGITUDE = {bounds[1]} <DEG>\n" if bounds else ""
    write(
        "a.lbl",
        'PDS_VERSION_ID = PDS3\nRECORD_TYPE = FIXED_LENGTH\nRECORD_BYTES = 720\nTARGET_NAME = MARS\n^IMAGE = "a.img"\n'
        "OBJECT = IMAGE\nLINES = 90\nLINE_SAMPLES = 180\nSAMPLE_TYPE = PC_REAL\nSAMPLE_BITS = 32\nEND_OBJECT = IMAGE\n"
        'OBJECT = IMAGE_MAP_PROJECTION\nMAP_PROJECTION_TYPE = "SIMPLE CYLINDRICAL"\nMAP_SCALE = 118.5428 <KM/PIXEL>\n'
        "A_AXIS_RADIUS = 3396 <KM>\nB_AXIS_RADIUS = 3396 <KM>\nC_AXIS_RADIUS = 3396 <KM>\nCENTER_LATITUDE = 0\n"
        f'POSITIVE_LONGITUDE_DIRECTION = "{direction}"\nCENTER_LONGITUDE = {center}\n{stated}'
        f"LINE_PROJECTION_OFFSET = {offsets[0]}\nSAMPLE_PROJECTION_OFFSET = {offsets[1]}\n"
        "MAXIMUM_LATITUDE = 90\nMINIMUM_LATITUDE = -90\nEND_OBJECT = IMAGE_MAP_PROJECTION\nEND\n",
    )
    tool("bake a.lbl -o m.ktx2")
    assert worst_error(tool, "m.ktx2", lambda d: d[:, 1] + d[:, 2]) < 1e-3
