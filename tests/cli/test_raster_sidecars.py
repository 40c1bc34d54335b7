"""What stands beside a raster or in its label, against GDAL's own reading."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal, osr
from results import GROUND, hits, length, pixels
from writers import write, write_png

import sphermite

LAT, LON = 87.5 - 5 * np.arange(36), 2.5 + 5 * np.arange(72)
HEIGHTS = np.uint8(120 + 100 * np.cos(np.radians(LAT))[:, None] * np.sin(np.radians(LON)))


def copy_by_gdal(name, values, system, transform, *options, **band):
    """As PNG or JPEG, with the sidecars that GDAL writes for those."""
    raster = gdal.GetDriverByName("MEM").Create("", *values.shape[::-1], 1, gdal.GDT_Byte)
    reference = osr.SpatialReference()
    reference.SetFromUserInput(system)
    raster.SetSpatialRef(reference)
    raster.SetGeoTransform(transform)
    raster.GetRasterBand(1).WriteRaster(0, 0, *values.shape[::-1], np.uint8(values).tobytes())
    for key, value in band.items():
        getattr(raster.GetRasterBand(1), f"Set{key}")(value)
    gdal.GetDriverByName("PNG" if name.endswith("png") else "JPEG").CreateCopy(name, raster, options=list(options))
    return name


@pytest.mark.parametrize(
    "name, world", [("a.png", None), ("a.png", "a.wld"), ("a.png", "a.pgw"), ("a.png", "a.PGW"), ("a.jpg", "a.jgw")]
)
def test_a_planet_lies_where_gdal_puts_it(tool, name, world):
    options = ["WORLDFILE=YES"] if world else []
    copy_by_gdal(name, HEIGHTS, "EPSG:4326", (0, 5, 0, 90, 0, -5), *options, Scale=2, Offset=7)
    if world:
        Path("a.wld").rename(world)
    stored = gdal.Open(name).ReadAsArray()
    found = tool.sample(name, [[LAT[9], LON[8]], [LAT[20], LON[50]]], by="--lat-lon")[:, 0]
    assert_allclose(found, 7 + 2.0 * stored[[9, 20], [8, 50]], atol=2.01 if name.endswith("jpg") else 1e-9)


@pytest.mark.parametrize("step, warns", [(0.3333, False), (19744.0, True)], ids=["rounded degrees", "metres"])
def test_a_world_file_alone_may_place_a_planet(tool, step, warns):
    write_png("a.png", HEIGHTS.repeat(15, axis=0).repeat(15, axis=1))
    write("a.pgw", f"{step}\n0\n0\n{-step}\n{step / 2}\n{269.5 * step if warns else 89.8333}\n")
    done = tool("sample a.png --filter nearest --lat-lon -", text=f"{LAT[9]} {LON[8]}\n")
    assert float(done.stdout.split()[0]) == HEIGHTS[9, 8] and ("warning" in done.stderr) == warns


def test_a_sidecar_gives_voids_and_places_an_albedo(tool):
    copy_by_gdal("a.png", HEIGHTS, "EPSG:4326", (0, 5, 0, 90, 0, -5))
    write_png("plain.png", np.roll(HEIGHTS, 36, axis=1))
    sphermite.bake(np.ones((4, 8)), mips=True).save("ball.ktx2")
    for name in "a", "plain":
        tool(f"render ball.ktx2 --albedo {name}.png --size 64x64 --ambient 1 -o {name}-out.png")
    assert np.abs(pixels("a-out.png") - pixels("plain-out.png")).max() <= 1 < np.ptp(pixels("a-out.png")[32, 16:48, 0])
    band = f'<PAMRasterBand band="1"><NoDataValue>{HEIGHTS[9, 8]}</NoDataValue></PAMRasterBand>'
    write("plain.png.aux.xml", f"<PAMDataset>{band}</PAMDataset>")
    assert np.isnan(tool.sample("plain.png", [[LAT[9], LON[8]]], by="--lat-lon")[0, 0])


def test_only_a_sidecar_that_says_something_needs_gdal(tool):
    write_png("a.png", HEIGHTS)
    write("a.png.aux.xml", '<PAMDataset><PAMRasterBand band="1"><Metadata/></PAMRasterBand></PAMDataset>')
    tool("bake a.png -o a.ktx2", SPHERMITE_GDAL="none.so")
    write("a.pgw", "5\n0\n")
    assert "GDAL" in tool("bake a.png -o a.ktx2", status=1, SPHERMITE_GDAL="none.so").stderr
    assert "a.pgw" in tool("bake a.png -o a.ktx2").stderr


def test_a_height_field_takes_its_step_and_says_where_it_lies(tool):
    copy_by_gdal("a.png", np.tile(3 * np.arange(20), (10, 1)), "EPSG:32632", (5e5, 30, 0, 4e6, 0, -30), "WORLDFILE=YES")
    tool("bake", "a.png", *GROUND, "-o", "a.ktx2")
    assert_allclose(tool.sample("a.ktx2", [[200, 100]], by="--points")[0, 1], 0.1 * 0.9996, rtol=1e-4)
    assert "warning" not in tool("sample a.ktx2 --points -", text="0 0\n570.228 270.108\n").stderr
    log = tool("sample a.ktx2 --points -", text="500105 3999895\n5 5\n").stderr
    assert all(words in log for words in ("warning", "1 point", "0 to 570.2", "500015 3999715"))
    with pytest.warns(UserWarning, match="2 points lie outside"):
        sphermite.load("a.ktx2").value([[-1, 0], [5, 5], [0, 300], [np.nan, 0]])


@pytest.mark.parametrize("flags, radius", [("", 3396e3), ("--scale 0.001", 3396), ("--offset 3390000", 3390e3)])
def test_a_labels_radius_is_the_planets(tool, flags, radius):
    write("mars.img", np.full((36, 72), 1000, ">i2").tobytes())
    write(
        "mars.lbl",
        'PDS_VERSION_ID = PDS3\nRECORD_TYPE = FIXED_LENGTH\nRECORD_BYTES = 144\n^IMAGE = "mars.img"\nOBJECT = IMAGE\n'
        "LINES = 36\nLINE_SAMPLES = 72\nSAMPLE_TYPE = MSB_INTEGER\nSAMPLE_BITS = 16\nUNIT = METER\nEND_OBJECT = IMAGE\n"
        'OBJECT = IMAGE_MAP_PROJECTION\nMAP_PROJECTION_TYPE = "SIMPLE CYLINDRICAL"\nA_AXIS_RADIUS = 3396.0 <KM>\n'
        "C_AXIS_RADIUS = 3396.0 <KM>\nCENTER_LATITUDE = 0.0\nCENTER_LONGITUDE = 180.0\nMAP_SCALE = 296.357 <KM/PIXEL>\n"
        "MAXIMUM_LATITUDE = 90\nMINIMUM_LATITUDE = -90\nWESTERNMOST_LONGITUDE = 0\nEASTERNMOST_LONGITUDE = 360\n"
        "LINE_PROJECTION_OFFSET = 18.5\nSAMPLE_PROJECTION_OFFSET = 36.5\nEND_OBJECT = IMAGE_MAP_PROJECTION\nEND\n",
    )
    assert ("unit: meter" in tool(f"bake mars.lbl {flags} -o mars.ktx2").stdout) == ("scale" not in flags)
    tool("render mars.ktx2 --size 32x32 --gbuffer g.npy -o mars.png")
    assert_allclose(length(hits("g.npy")[0]), radius + (1 if radius < 1e4 else 1000), rtol=1e-4)


def test_a_grid_with_more_columns_is_told_to_name_them(tool):
    rows = "".join(f"{lon} {lat} 17.5 3\n" for lat in range(-90, 91, 30) for lon in range(0, 360, 30))
    write("a.tab", rows)
    tool.refuse("bake a.tab -o a.ktx2", 1, "a.tab", '"lon lat value other1"', "--variable value")
    write("a.tab", "lon lat value other1\n" + rows)
    assert tool.sample("a.tab", [[10, 20]], "--variable", "value", by="--lat-lon")[0, 0] == pytest.approx(17.5)
