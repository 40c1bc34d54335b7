"""`LatLon`, `Healpix`, DataArrays, and SH at many points."""

import pickle

import healpy
import numpy as np
import pytest
import astropy.units
import pint
import scipy.interpolate
import xarray
from numpy.testing import assert_allclose

import sphermite

RANDOM = np.random.default_rng(1)
LAT, LON = np.degrees(np.arcsin(RANDOM.uniform(-1, 1, 3000))), RANDOM.uniform(0, 360, 3000)


def smooth(lat, lon):
    lat, lon = np.radians(lat), np.radians(lon)
    x, y, z = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
    return np.sin(4 * x + 2 * z) * np.cos(3 * y) + z


def rms_error(values):
    return np.sqrt(np.mean((values - smooth(LAT, LON)) ** 2))


def data_array(lat=np.linspace(-90, 90, 61), lon=np.arange(0, 360, 3.0)):
    return xarray.DataArray(smooth(lat[:, None], lon), {"latitude": lat, "longitude": lon})


@pytest.mark.parametrize("seed", range(12))
def test_evenly_spaced_noise_comes_back_at_its_nodes(seed):
    random = np.random.default_rng(seed)
    rows, columns, north, south = *random.integers(4, 40, 2), *random.choice([0, 0.5, 1], 2)
    lat = (90 - (np.arange(rows) + north) * 180 / (rows - 1 + north + south))[:: random.choice([-1, 1])].round(12)
    lon = (random.uniform(-360, 360) + np.arange(columns) * 360 / columns)[:: random.choice([-1, 1])]
    values = random.normal(size=(2, 3, rows, columns))
    field = sphermite.LatLon(values, lat, lon)
    for filter in "spline", "nearest":
        found = field.sample(lat=lat[:, None], lon=lon, filter=filter)[0]
        assert_allclose(np.moveaxis(found, (0, 1), (2, 3)), values, rtol=0, atol=1e-10)
    assert field.error == 0


def test_a_data_array_is_read_by_its_coordinates_wherever_an_array_is_taken():
    for array in data_array(), data_array().T, data_array()[::-1].roll(longitude=60, roll_coords=True):
        assert rms_error(sphermite.LatLon(array).sample(lat=LAT, lon=LON)[0]) < 1e-8
        assert rms_error(sphermite.bake(array).sample(lat=LAT, lon=LON)[0]) < 1e-4
    assert np.array_equal(*(sphermite.render(each, size=(40, 40)) for each in (data_array(), data_array().T)))
    with pytest.raises(ValueError, match='not global.*layout="heightfield"'):
        sphermite.bake(data_array()[10:30, 5:45])
    assert isinstance(
        pytest.warns(UserWarning, sphermite.bake, data_array()[10:30, 5:45], layout="heightfield"), sphermite.Grid
    )


def test_a_bare_array_with_rows_on_the_poles_gets_a_warning():
    with pytest.warns(UserWarning, match="poles.*registration"):
        sphermite.bake(data_array().values)


def test_gaussian_rows_beat_scipys_spline():
    lat, lon = np.degrees(np.arcsin(np.polynomial.legendre.leggauss(64)[0]))[::-1], np.arange(128) * 360 / 128
    values = smooth(lat[:, None], lon)
    peer = scipy.interpolate.RectSphereBivariateSpline(np.radians(90 - lat), np.radians(lon), values)
    field = sphermite.LatLon(values, lat, lon)
    assert rms_error(field.sample(lat=LAT, lon=LON)[0]) < rms_error(peer.ev(np.radians(90 - LAT), np.radians(LON)))
    assert field.error == pytest.approx(np.abs(field.sample(lat=lat[:, None], lon=lon)[0] - values).max(), abs=1e-13)


@pytest.mark.parametrize("nest", [False, True])
def test_healpix_beats_healpys_interpolation(nest):
    sky = smooth(*healpy.pix2ang(32, np.arange(12288), nest, lonlat=True)[::-1])
    field = pickle.loads(pickle.dumps(sphermite.Healpix(sky, nest)))
    peer = healpy.get_interp_val(sky, LON, LAT, nest, lonlat=True)
    assert 25 * rms_error(field.sample(lat=LAT, lon=LON)[0]) < rms_error(peer)


def test_a_marker_never_leaks_into_the_data_beside_it():
    array = data_array()
    holed = np.where((np.abs(array.latitude) < 5) & (array.longitude > 350), -9999, array)
    for field in (
        sphermite.LatLon(holed, array.latitude, array.longitude, nodata=-9999),
        sphermite.LatLon(np.ma.masked_equal(holed, -9999), array.latitude, array.longitude),
        sphermite.LatLon(array.copy(data=holed).assign_attrs(_FillValue=-9999)),
    ):
        values, slopes = field.sample(lat=0, lon=[358.4, 358.6, 0])
        assert np.isnan(values[0]) and np.isnan(slopes[0]).all()
        assert values[1] == pytest.approx(smooth(0, 358.6), abs=0.1) and values[2] == pytest.approx(smooth(0, 0))
    filled = sphermite.LatLon(holed, array.latitude, array.longitude, nodata=-9999, voids="fill")
    assert filled.sample(lat=0, lon=354)[0] == pytest.approx(smooth(0, 354), abs=0.1)


def test_angles_keep_their_units():
    field, units = sphermite.LatLon(data_array()), pint.UnitRegistry()
    for radian in astropy.units.rad, units.radian:
        assert field.sample(lat=0.5 * radian, lon=2 * radian)[0] == pytest.approx(smooth(*np.degrees([0.5, 2])))
    for metre in astropy.units.m, units.metre:
        with pytest.raises(ValueError, match="no angle"):
            field.sample(lat=0.5 * metre, lon=0)
    assert field.sample(lat=np.degrees(float(np.float32(np.pi / 2))), lon=0)[0] == pytest.approx(smooth(90, 0))


def test_complex_coefficients_that_may_be_scipys_need_a_word():
    with pytest.raises(ValueError, match='basis="healpy"'):
        sphermite.SH(np.ones(36, complex))
    assert sphermite.SH(np.ones(36, complex), "healpy").degree == 7


@pytest.mark.parametrize("is_spike", [False, True])
def test_many_points_of_sh_are_as_true_as_a_few(is_spike):
    degrees = np.repeat(np.arange(201), 2 * np.arange(201) + 1)
    is_zonal = np.arange(201**2) == degrees * (degrees + 1)
    coefficients = np.sqrt(2 * degrees + 1) * is_zonal if is_spike else RANDOM.normal(size=201**2) / (1 + degrees)
    model, rms = sphermite.SH(coefficients, even=False), np.linalg.norm(coefficients) / np.sqrt(4 * np.pi)
    lat, lon = np.concatenate([np.linspace(89, 90, 100), np.tile(LAT, 100)]), RANDOM.uniform(0, 360, 300100)
    (many, many_slopes), (few, few_slopes) = (model.sample(lat=lat[:n], lon=lon[:n]) for n in (None, 200))
    assert 0 < np.abs(many[:200] - few).max() < 1e-9 * rms
    assert np.abs(many_slopes[:200] - few_slopes).max() < 1e-9 * 200 * rms * 5


def test_a_large_table_answers_in_the_order_of_its_points():
    table = sphermite.bake(lambda d: d[:, 0] + 2 * d[:, 1] * d[:, 2], 1100, layout="lat-lon", format="f64")
    directions = RANDOM.normal(size=(50000, 3))
    directions[7] = np.nan
    x, y, z = directions.T / np.linalg.norm(directions, axis=1)
    assert table.texels.dtype == np.float64
    assert_allclose(table.sample(directions)[0], x + 2 * y * z, rtol=0, atol=1e-12)
