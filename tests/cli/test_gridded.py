"""Data on the sphere, in files that netCDF4, xarray, GDAL and healpy wrote."""

import gzip
from pathlib import Path

import healpy
import netCDF4
import numpy as np
import pytest
from osgeo import gdal
import xarray
from numpy.testing import assert_allclose
from results import GROUND, baked_value, spiral
from writers import write, write_png

PLACES = np.array([[30, 40], [90, 0], [-90, 77], [89.9, -100], [-12.3, 180], [5, -179.99], [-45, 359.5]])


def truth(lat, lon):
    lat, lon = np.radians(lat), np.radians(lon)
    x, y, z = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
    return 1000 * x + 2000 * y + 3000 * z + 1500 * x * y


def grid(lat=np.linspace(90, -90, 37), lon=np.arange(0, 360, 5.0)):
    return xarray.DataArray(truth(lat[:, None], lon), {"lat": lat, "lon": lon}, name="height")


def values_at(tool, path, places, *flags):
    return tool.sample(path, places, *flags, by="--lat-lon")[:, 0]


def check(tool, path, within, *flags, more=0):
    """Directly, and through a table."""
    assert_allclose(values_at(tool, path, PLACES, *flags), truth(*PLACES.T) + more, rtol=0, atol=within)
    tool("bake", path, *flags, "-o", "map.ktx2")
    assert_allclose(values_at(tool, "map.ktx2", PLACES), truth(*PLACES.T) + more, rtol=0, atol=within + 0.2)


GRIDS = {
    "gridline": (np.linspace(-90, 90, 37), np.linspace(-180, 180, 73)),
    "poles, no repeat": (np.linspace(90, -90, 37), np.arange(0, 360, 5.0)),
    "Driscoll-Healy": (np.arange(90, -90, -5.0), np.arange(0, 360, 5.0)),
    "Gaussian": (np.degrees(np.arcsin(np.polynomial.legendre.leggauss(32)[0])), np.arange(64) * 5.625),
    "odd and westward": (np.arange(-87.5, 90, 5), 17 - np.arange(75) * 4.8),
}


@pytest.mark.parametrize("axes", GRIDS.values(), ids=GRIDS)
@pytest.mark.parametrize("format", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_any_global_grid_gives_its_function(tool, axes, format):
    grid(*axes).to_netcdf("a.nc", format=format)
    check(tool, "a.nc", 1e-4)


def test_slopes_are_those_of_the_function(tool):
    grid().T.to_netcdf("a.nc")
    found = tool.sample("a.nc", [[30, 40]], "--east-north", by="--lat-lon")[0]
    per_radian = np.degrees(1 / 2e-4)
    east, north = truth(30, 40.0001) - truth(30, 39.9999), truth(30.0001, 40) - truth(29.9999, 40)
    assert_allclose(found[1:], [east * per_radian / np.cos(np.radians(30)), north * per_radian], rtol=1e-6)


def test_plain_x_and_y_count_only_if_they_span_the_globe(tool):
    grid().rename(lat="y", lon="x").to_netcdf("a.nc")
    check(tool, "a.nc", 1e-4)
    grid()[:20].rename(lat="y", lon="x").to_netcdf("tile.nc")
    tool.refuse("bake tile.nc -o x.ktx2", 1, "tile.nc", "latitude")


def test_a_geotiff_with_one_pole_is_global(tool):
    raster = gdal.GetDriverByName("GTiff").Create("a.tif", 72, 36, 1, gdal.GDT_Float64)
    raster.SetGeoTransform([-2.5, 5, 0, 92.5, 0, -5])
    raster.SetProjection("EPSG:4326")
    raster.GetRasterBand(1).WriteRaster(0, 0, 72, 36, grid(*GRIDS["Driscoll-Healy"]).values.tobytes())
    del raster
    check(tool, "a.tif", 1e-4)


def test_a_choice_is_asked_for_and_honoured(tool):
    times = xarray.concat([grid() + 100 * step for step in range(3)], "time")
    xarray.Dataset({"first": times, "second": -times}).to_netcdf("a.nc")
    tool.refuse("bake a.nc -o x.ktx2", 1, "a.nc", "--variable", "first, second")
    tool.refuse("bake a.nc --variable first -o x.ktx2", 1, "--index time=I", "0 to 2")
    tool.refuse("bake a.nc --variable first --index time=3 -o x.ktx2", 1, "0 to 2")
    tool.refuse("bake a.nc --variable first --index time=1 --index level=0 -o x.ktx2", 1, "level")
    check(tool, "a.nc", 1e-4, "--variable", "first", "--index", "time=2", more=200)


def test_packing_and_fill_values_are_honoured(tool):
    data = grid()
    data.loc[0, 100] = np.nan
    packing = {"dtype": "int16", "scale_factor": 0.25, "add_offset": 50, "_FillValue": -9999}
    data.to_netcdf("a.nc", encoding={"height": packing})
    decoded = xarray.open_dataarray("a.nc")
    found = values_at(tool, "a.nc", [[0, 100], [2, 102], [0, 105], [0, 103]])
    assert np.isnan(found[:2]).all() and found[2] == pytest.approx(float(decoded.loc[0, 105]), abs=1e-9)
    assert found[3] == pytest.approx(truth(0, 103), abs=10)
    assert values_at(tool, "a.nc", [[0, 100]], "--voids", "fill")[0] == pytest.approx(truth(0, 100), abs=15)
    assert "filled" in tool("bake a.nc -o map.ktx2").stderr


def test_valid_ranges_unsigned_bytes_and_groups(tool):
    with netCDF4.Dataset("a.nc", "w") as file:
        for name, unit, angles in ("y", "degrees_north", np.arange(-85, 90, 10)), (
            "x",
            "degrees_east",
            range(0, 360, 10),
        ):
            file.createDimension(name, len(angles))
            file.createVariable(name, "f4", name)[:] = angles
            file[name].units = unit
        classes = file.createGroup("land").createVariable("classes", "i1", ("y", "x"))
        classes[:] = np.where(np.arange(36) < 18, -56, -6) * np.ones((18, 1))
        classes.setncatts({"_Unsigned": "true", "valid_max": np.int8(-16)})
    assert_allclose(values_at(tool, "a.nc", [[5, 171], [5, 250]], "--filter", "nearest"), [200, np.nan])


def test_one_slice_is_read_and_an_absurd_size_refused(tool):
    with netCDF4.Dataset("a.nc", "w") as file:
        for name, size in ("time", 10**9), ("lat", 37), ("lon", 72):
            file.createDimension(name, size)
        for name in "lat", "lon":
            file.createVariable(name, "f8", name)[:] = grid()[name]
        file.createVariable("height", "f8", ("time", "lat", "lon"), chunksizes=(1, 37, 72))[10**8] = grid()
    check(tool, "a.nc", 1e-4, "--index", f"time={10**8}")
    with netCDF4.Dataset("huge.nc", "w") as file:
        for name in "lat", "lon":
            file.createDimension(name, 10**7)
            file.createVariable(name, "f8", name, chunksizes=[100])
        file.createVariable("height", "f8", ("lat", "lon"), chunksizes=(100, 100))
    tool.refuse("bake huge.nc -o x.ktx2", 1, "huge.nc", "limit")


@pytest.mark.parametrize("format", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_a_file_that_is_cut_short_is_refused_and_a_zipped_one_read(tool, format):
    grid().to_netcdf("a.nc", format=format)
    whole = Path("a.nc").read_bytes()
    tool.refuse(f"bake {write('cut.nc', whole[:-200])} -o x.ktx2", 1, "cut.nc", "cut short")
    check(tool, write("a.nc.gz", gzip.compress(whole)), 1e-4)


def test_a_region_is_a_height_field_and_no_globe(tool):
    grid(np.arange(40, 42.01, 0.1), np.arange(10, 13.01, 0.1)).to_netcdf("tile.nc")
    tool.refuse("bake tile.nc -o x.ktx2", 1, "tile.nc", "not global", "--layout heightfield")
    assert baked_value(tool, "tile.nc", GROUND, (0, 0)) == pytest.approx(truth(40, 10), abs=0.01)


@pytest.mark.parametrize("nest", [False, True])
@pytest.mark.parametrize("name", ["a.fits", "a.fits.gz"])
def test_healpix_in_either_order(tool, nest, name):
    lon, lat = healpy.pix2ang(16, np.arange(3072), nest, lonlat=True)
    healpy.write_map(name, [truth(lat, lon), -truth(lat, lon)], nest, np.float64, column_names=["T", "MINUS"])
    check(tool, name, 0.5)
    assert values_at(tool, name, [[30, 40]], "--variable", "MINUS")[0] == pytest.approx(-3830.709, abs=0.01)


@pytest.mark.parametrize("partial", [False, True])
def test_unseen_pixels_are_voids(tool, partial):
    lon, lat = healpy.pix2ang(8, np.arange(768), lonlat=True)
    sky = np.where(np.abs(lat) < 10, healpy.UNSEEN, truth(lat, lon))
    healpy.write_map("a.fits", sky, dtype=np.float32, partial=partial)
    found = values_at(tool, "a.fits", np.column_stack([lat, lon]), "--filter", "nearest")
    assert_allclose(found, np.where(np.abs(lat) < 10, np.nan, np.float32(sky)), rtol=1e-12)


@pytest.mark.parametrize("title, order", [("", [0, 1, 2]), ("", [1, 0, 2]), ("radius,Longitude,Latitude", [2, 1, 0])])
def test_rows_that_fill_a_grid(tool, title, order):
    lat, lon = (angles.ravel() for angles in np.meshgrid(*GRIDS["gridline"], indexing="ij"))
    rows = np.column_stack([lat, lon, truth(lat, lon)])[:, order]
    np.savetxt("shape.tab", rows, delimiter="," if title else " ", header=title, comments="")
    check(tool, "shape.tab", 1e-4)


@pytest.mark.parametrize("title", ["", "lat lon value"])
def test_scattered_points_are_refused_by_name(tool, title):
    np.savetxt("points.txt", np.random.default_rng(1).uniform([-90, 0, 0], [90, 360, 1], (100, 3)), header=title)
    tool.refuse("bake points.txt -o x.ktx2", 1, "points.txt", "scattered")


def test_a_word_among_the_values_is_no_void(tool):
    rows = "".join(f"{lat};{lon};1\n" for lat in (-90, 0, 90) for lon in (0, 120, 240))
    write("rows.csv", "lat;lon;radius\n" + rows.replace("0;120;1", "0;120;1 000", 1))
    tool.refuse("bake rows.csv -o x.ktx2", 1, "rows.csv", "line 3")


def test_places_may_have_labels_and_never_lose_a_row(tool):
    grid().to_netcdf("a.nc")
    write("stations.csv", "station,latitude,longitude,time\nA,10.5,20.25,2020-01-01\nB,-45,170,2020-01-02\n")
    found = np.loadtxt(tool("sample a.nc --lat-lon stations.csv").stdout.splitlines())[:, 0]
    assert_allclose(found, truth([10.5, -45], [20.25, 170]), atol=1e-4)
    write("missing.csv", "lat,lon\nn/a,20.25\n-45,170\n0.5,1.5\n")
    done = tool("sample a.nc --lat-lon missing.csv")
    assert_allclose(np.loadtxt(done.stdout.splitlines())[:, 0], truth([np.nan, -45, 0.5], [0, 170, 1.5]), atol=1e-4)
    assert "missing.csv: line 2" in done.stderr
    assert values_at(tool, "a.nc", [[90.000004, 0]])[0] == pytest.approx(3000)


def pixel_places(rows):
    lat, lon = np.meshgrid(
        90 - (np.arange(rows) + 0.5) * 180 / rows, (np.arange(2 * rows) + 0.5) * 180 / rows - 180, indexing="ij"
    )
    return np.column_stack([lat.ravel(), lon.ravel()])


@pytest.mark.parametrize("flags", ["", "--tolerance 30", "--layout lat-lon", "--layout lat-lon --tolerance 1e-6"])
def test_a_bakes_error_is_that_at_the_users_pixels(tool, flags):
    noise = np.random.default_rng(1).integers(0, 256, (8, 16), np.uint8)
    write_png("noise.png", noise)
    assert_allclose(values_at(tool, "noise.png", pixel_places(8)), noise.ravel(), atol=1e-9)
    printed = float(tool("bake noise.png -o map.ktx2 " + flags).stdout.split("largest error:")[1].split()[0])
    found = np.abs(values_at(tool, "map.ktx2", pixel_places(8)) - noise.ravel()).max()
    assert printed == pytest.approx(found, rel=1e-4, abs=1e-6)
    assert found <= (float(flags.split()[-1]) if "tolerance" in flags else 1e-3 if flags else 255)


def test_detail_that_no_cube_holds_is_named_at_once(tool):
    write_png("noise.png", np.random.default_rng(1).integers(0, 256, (128, 256), np.uint8))
    tool.refuse("bake noise.png --tolerance 5 -o x.ktx2", 1, "noise.png", "poles", "--layout lat-lon")
    tool("bake noise.png --tolerance 5 --layout lat-lon -o x.ktx2")


def test_classes_stay_classes(tool):
    classes = np.random.default_rng(1).choice([1.0, 7, 30, np.nan], (37, 72))
    grid().copy(data=classes).to_netcdf("a.nc")
    tool("bake a.nc --filter nearest -o map.ktx2")
    assert set(tool.sample("map.ktx2", spiral(5000))[:, 0]) == {1, 7, 30}
