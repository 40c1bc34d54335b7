"""Filters, vectors and xarray's arrays, against SciPy, healpy and closed forms."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import healpy
import numpy as np
import pytest
import sphermite
import xarray
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import RegularGridInterpolator

LAT, LON = np.arange(-87.5, 90, 5), np.arange(0, 360, 5.0)
NOISE = np.random.default_rng(1).normal(size=(len(LAT), len(LON)))
NORTH, EAST = np.random.default_rng(2).uniform([-90, -400], [90, 400], (5000, 2)).T


def labelled(values, **attributes):
    return xarray.DataArray(values, {"lat": LAT, "lon": LON}, attrs=attributes)


@pytest.mark.parametrize("lat", [LAT, LAT + np.sin(LAT)], ids=["even", "uneven"])
def test_bilinear_is_scipys_with_its_own_slopes(lat):
    field, north = sphermite.LatLon(NOISE, lat, LON, filter="bilinear"), 0.95 * NORTH
    peer = RegularGridInterpolator((lat, np.r_[LON, 360]), np.c_[NOISE, NOISE[:, 0]])
    value, slopes = field.sample(lat=north, lon=EAST)
    assert_allclose(value, peer((north, EAST % 360)), rtol=0, atol=1e-12)
    step = 1e-7
    east = (peer((north, (EAST + step) % 360)) - value) / np.cos(np.radians(north))
    assert_allclose(slopes, np.c_[east, peer((north + step, EAST % 360)) - value] / np.radians(step), atol=2e-2)
    by_direction, gradient = field.sample(healpy.ang2vec(EAST, north, lonlat=True))
    assert_allclose(by_direction, value, rtol=0, atol=1e-11)
    assert_allclose(np.linalg.norm(gradient, axis=1), np.linalg.norm(slopes, axis=1), rtol=1e-9)


def test_bilinear_leaves_voids_out():
    field = sphermite.LatLon(np.where(NOISE > 0, 3.0, np.nan), LAT, LON, filter="bilinear")
    value, slopes = field.sample(lat=NORTH, lon=EAST)
    assert_array_equal(value, field.value(lat=NORTH, lon=EAST, filter="nearest"))
    assert_array_equal(slopes, 0 * np.c_[value, value])
    assert 0.4 < np.isnan(value).mean() < 0.6


@pytest.mark.parametrize("side, nest", [(1, False), (2, True), (5, False), (64, True)])
def test_healpix_agrees_with_healpy(side, nest):
    pixels = np.random.default_rng(side).normal(size=12 * side**2)
    sky = sphermite.Healpix(pixels, nest)
    nearest = pixels[healpy.ang2pix(side, EAST, NORTH, nest, lonlat=True)]
    assert_array_equal(sky.value(lat=NORTH, lon=EAST, filter="nearest"), nearest)
    linear = healpy.get_interp_val(pixels, EAST, NORTH, nest, lonlat=True)
    assert_allclose(sky.value(lat=NORTH, lon=EAST, filter="bilinear"), linear, rtol=0, atol=1e-11)


def test_each_channel_has_its_own_degree():
    smooth = np.outer(np.cos(np.radians(LAT)) ** 3, np.sin(3 * np.radians(LON)))
    both = sphermite.LatLon([NOISE, smooth], LAT, LON)
    assert both.spline_degree.tolist() == [3, 7]
    alone = sphermite.LatLon(NOISE, LAT, LON, spline_degree=3)
    assert_array_equal(both.value(lat=NORTH, lon=EAST)[:, 0], alone.value(lat=NORTH, lon=EAST))
    with pytest.raises(ValueError, match="spline_degree"):
        sphermite.LatLon(NOISE, LAT, LON, spline_degree=4)


def test_choices_go_with_a_pickle_and_into_a_bake():
    wind = labelled(np.outer(np.sin(np.radians(LAT)), np.cos(np.radians(LON))), standard_name="eastward_wind")
    field = pickle.loads(pickle.dumps(sphermite.LatLon(wind, spline_degree=5)))
    table = sphermite.bake(field, layout="lat-lon")
    assert field.spline_degree == 5 and table.filter == "spline-5"
    assert_allclose([field.value(lat=90, lon=0), table.value(lat=90, lon=0)], 1, atol=1e-5)
    assert sphermite.bake(sphermite.LatLon(NOISE, LAT, LON, filter="bilinear")).filter == "bilinear"


def test_a_declared_range_gives_voids_and_warnings():
    with pytest.warns(UserWarning, match="outside its valid range"):
        field = sphermite.LatLon(labelled(NOISE, valid_max=1.0))
    assert_array_equal(np.isnan(field.value(lat=LAT[:, None], lon=LON)), NOISE > 1)
    with pytest.warns(UserWarning, match='above 1.*filter="bilinear"'):
        field.value(lat=NORTH, lon=EAST)


@pytest.mark.parametrize("dtype", ["f2", "<f4", ">f4", "<f8", ">f8"])
@pytest.mark.parametrize("wrap", [np.asarray, np.ma.masked_invalid, labelled])
def test_nodata_is_compared_in_the_arrays_own_type(dtype, wrap):
    given = wrap(np.where(NOISE > 2, -999.9, 1).astype(dtype))
    field = sphermite.LatLon(given, LAT, LON, nodata=-999.9)
    assert_allclose(field.value(lat=LAT[:, None], lon=LON), np.where(NOISE > 2, np.nan, 1))
    with pytest.warns(UserWarning, match="filled"):
        assert_allclose(sphermite.bake(given, nodata=-999.9).value(lat=NORTH, lon=EAST), 1, rtol=1e-5)


def test_targets_broadcast_by_the_names_of_their_dimensions():
    given = labelled(NOISE)
    field, few = sphermite.LatLon(given), given[:3, :3]
    assert_allclose(field.value(lat=few.lat, lon=few.lon), few, atol=1e-12)
    north, east = xarray.broadcast(few.lat, few.lon)
    assert_allclose(field.value(lat=north, lon=east.T), few, atol=1e-12)
    track = [xarray.DataArray(angles.values, dims="time") for angles in (few.lat, few.lon)]
    assert_allclose(field.value(lat=track[0], lon=track[1]), np.diag(few), atol=1e-12)
    with pytest.raises(ValueError, match="time"):
        field.value(lat=track[0], lon=track[1][:1])


@pytest.mark.parametrize("kind", ["data", "nearest", "sh", "cube", "lat-lon"])
def test_directions_have_any_length_and_longitudes_a_limit(kind, directions):
    harmonics = sphermite.SH(np.arange(9.0))
    function = {
        "data": lambda: sphermite.LatLon(NOISE, LAT, LON),
        "nearest": lambda: sphermite.LatLon(NOISE, LAT, LON, filter="nearest"),
        "sh": lambda: harmonics,
    }.get(kind, lambda: sphermite.bake(harmonics, layout=kind))()
    for dtype, lengths in (np.float64, [1e-300, 1e-40, 1e40, 1.7e308]), (np.float32, [1e-33, 1e-20, 1e20, 3e38]):
        for length in lengths:
            found, expected = (function.sample((directions * size).astype(dtype)) for size in (length, 1.0))
            assert_allclose(np.c_[found], np.c_[expected], rtol=0, atol=0.02 if dtype == np.float32 else 1e-9)
            assert np.isfinite(found[1]).all()
    assert_array_equal(np.isnan(function.value(lat=10, lon=[1e20, -1e20, 7200.0])), [True, True, False])


def test_a_file_is_read_beside_xarray():
    labelled(NOISE).rename("v").to_netcdf("a.nc", format="NETCDF3_CLASSIC")
    labelled(NOISE).rename("v").to_netcdf("b.nc")
    program = """
import threading, sphermite, xarray
def read(name):
    for _ in range(100):
        with xarray.open_dataarray(name) as array:
            assert array.load().size == 36 * 72
for name in "a.nc", "b.nc":
    thread = threading.Thread(target=read, args=[name])
    thread.start()
    expected = sphermite.bake(name, 4, filter="nearest").texels
    while thread.is_alive():
        assert (sphermite.bake(name, 4, filter="nearest").texels == expected).all()
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0 and done.stderr.count("Traceback") == 0, done.stderr[-2000:]


def test_reading_on_another_thread_prints_nothing(capfd):
    labelled(NOISE).rename("v").to_netcdf("b.nc")
    first = sphermite.bake("b.nc", 4, filter="nearest").texels
    with ThreadPoolExecutor() as pool:
        assert_array_equal(pool.submit(sphermite.bake, "b.nc", 4, filter="nearest").result().texels, first)
    assert not capfd.readouterr().err
