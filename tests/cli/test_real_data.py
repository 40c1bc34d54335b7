"""Data as they really are: rough, bounded, components of vectors, and short of the poles."""

import healpy
import netCDF4
import numpy as np
import pytest
import sphermite
import xarray
from numpy.testing import assert_allclose
from osgeo import gdal
from PIL import Image
from scipy.interpolate import RectBivariateSpline
from writers import write, write_png

LAT, LON = np.linspace(90, -90, 37), np.arange(0, 360, 5.0)
GAUSSIAN = np.degrees(np.arcsin(np.polynomial.legendre.leggauss(32)[0]))
NOISE = np.random.default_rng(1).normal(size=(len(LAT) - 1, len(LON)))


def save(values, lat=LAT, lon=LON, **attributes):
    xarray.DataArray(values, {"lat": lat, "lon": lon}, name="v", attrs=attributes).to_netcdf("a.nc")


def sample(tool, path, places, *flags):
    return tool.sample(path, places, "--east-north", *flags, by="--lat-lon")


def messages(tool, *flags, place="0 13"):
    return tool("sample", "a.nc", "--lat-lon", "-", *flags, text=place).stderr


def nodes(lat, lon=LON):
    return np.stack(np.meshgrid(lat, lon, indexing="ij"), axis=-1).reshape(-1, 2)


def wind(lat, lon):
    """The eastward component of a rotation about the x axis."""
    return 10 * np.sin(np.radians(lat)) * np.cos(np.radians(lon))


def test_the_degree_follows_the_data_unless_it_is_given(tool):
    save(np.cos(np.radians(LAT[:, None])) ** 5 * np.sin(5 * np.radians(LON)))
    assert "degree 7" in messages(tool)
    save(NOISE, LAT[1:] + 2.5)
    assert "degree 3" in messages(tool) and "degree" not in messages(tool, "--spline-degree", 9)
    places = np.random.default_rng(2).uniform([-30, 0], [30, 360], (50, 2))
    values = np.r_[NOISE, NOISE[:1]]
    save(values, LAT[::-1])
    for degree in 3, 5:
        wrapped = np.r_[LON - 360, LON, LON + 360], np.tile(values, 3)
        peer = RectBivariateSpline(LAT[::-1], *wrapped, kx=degree, ky=degree).ev(*places.T)
        assert_allclose(sample(tool, "a.nc", places, "--spline-degree", degree)[:, 0], peer, rtol=0, atol=1e-3)
    tool.refuse("sample a.nc --lat-lon a.nc --filter bilinear --spline-degree 3", 2, "--spline-degree")


def test_the_moon_is_read_as_well_as_by_a_cubic_spline(tool, data):
    heights = np.asarray(Image.open(data / "moon_height.png"), float)[::-1]
    lat, lon = (np.arange(720) - 359.5) / 4, (np.arange(1440) - 719.5) / 4
    save(heights[1::3, 1::3], lat[1::3], lon[1::3])
    rows, columns = np.random.default_rng(1).integers([60, 60], [660, 1380], (20000, 2)).T
    places = np.column_stack([lat[rows], lon[columns]])
    peer = RectBivariateSpline(lat[1::3], lon[1::3], heights[1::3, 1::3]).ev(*places.T)
    ours, cubic = (np.linalg.norm(v - heights[rows, columns]) for v in (sample(tool, "a.nc", places)[:, 0], peer))
    assert ours < 1.005 * cubic


@pytest.mark.parametrize("flags", [(), ("--spline-degree", "5")])
def test_bake_reads_an_image_as_sample_does(tool, flags):
    write_png("a.png", np.uint16(30000 + 1000 * NOISE))
    places = np.random.default_rng(2).uniform([-60, 0], [60, 360], (100, 2))
    tool("bake", "a.png", "--resolution", 160, *flags, "-o", "map.ktx2")
    assert_allclose(sample(tool, "map.ktx2", places)[:, 0], sample(tool, "a.png", places, *flags)[:, 0], atol=1)


@pytest.mark.parametrize("declared, words", [({}, "below zero"), ({"valid_max": 50}, "below zero|above 50")])
def test_rain_stays_in_its_range_or_says_how(tool, declared, words):
    save(50.0 * (NOISE > 1), LAT[1:] + 2.5, **declared)
    places = np.random.default_rng(2).uniform([-90, 0], [90, 360], (3000, 2))
    write("track.txt", "".join("%r %r\n" % tuple(place) for place in places.tolist()))
    for command in "sample a.nc --lat-lon track.txt", "bake a.nc -o map.ktx2":
        said = tool(command).stderr
        assert "--filter bilinear" in said and any(word in said for word in words.split("|"))
        assert "warning" not in tool(command + " --filter bilinear").stderr
    for found in sample(tool, "a.nc", places, "--filter", "bilinear"), sample(tool, "map.ktx2", places):
        assert found[:, 0].min() == 0 and 45 < found[:, 0].max() <= 50.0001


@pytest.mark.parametrize("lat", [LAT, LAT[1:] + 2.5, GAUSSIAN], ids=["poles", "pixels", "Gaussian"])
@pytest.mark.parametrize("declared", [True, False])
def test_a_wind_changes_sign_over_the_pole(tool, lat, declared):
    save(wind(lat[:, None], LON), lat, **({"standard_name": "eastward_wind"} if declared else {}))
    flags = () if declared else ("--vector",)
    assert ("--vector" in messages(tool)) != declared and "warning" not in messages(tool, *flags)
    places = nodes([90, 89.9, 88.75, 84, -87, -90], [0, 33, 180, 291])
    north, east = np.radians(places.T)
    found = sample(tool, "a.nc", places, *flags)
    assert_allclose(found[:, 0], wind(*places.T), rtol=0, atol=1e-6)
    assert_allclose(found[:, 2], 10 * np.cos(north) * np.cos(east), rtol=0, atol=1e-4)
    beside = np.abs(places[:, 0]) < 90
    assert_allclose(found[beside, 1], (-10 * np.tan(north) * np.sin(east))[beside], rtol=1e-5, atol=1e-4)
    assert np.isnan(found[~beside, 1]).all()
    assert_allclose(sample(tool, "a.nc", places, "--filter", "bilinear", *flags)[:, 0], wind(*places.T), atol=0.04)
    assert "warning" not in tool("bake", "a.nc", "--layout", "lat-lon", *flags, "-o", "map.ktx2").stderr
    assert_allclose(sample(tool, "map.ktx2", places)[:, 0], wind(*places.T), rtol=0, atol=1e-4)
    assert "lat-lon" in tool("bake", "a.nc", *flags, "-o", "map.ktx2").stderr


def test_a_scalars_pole_keeps_its_values(tool):
    save(np.random.default_rng(3).normal(size=(len(LAT), len(LON))))
    assert "north pole varies" in messages(tool)
    expected = xarray.open_dataarray("a.nc").values.ravel()
    assert_allclose(sample(tool, "a.nc", nodes(LAT))[:, 0], expected, rtol=0, atol=1e-11)


@pytest.mark.parametrize("lat", [np.arange(-88.7, 88, 5), np.linspace(-86, 89.3, 36), np.arange(-80, 96, 5.0)[:-1]])
@pytest.mark.parametrize("flags", [(), ("--spline-degree", "7"), ("--filter", "bilinear")])
def test_even_rows_come_back_wherever_they_start(tool, lat, flags):
    values = NOISE[: len(lat)]
    save(values, lat)
    assert_allclose(sample(tool, "a.nc", nodes(lat), *flags)[:, 0], values.ravel(), rtol=0, atol=1e-9)


def test_a_lat_lon_table_holds_every_node_by_default(tool):
    save(NOISE, LAT[1:] + 2.5)
    tool("bake a.nc --layout lat-lon -o map.ktx2")
    assert_allclose(sample(tool, "map.ktx2", nodes(LAT[1:] + 2.5))[:, 0], NOISE.ravel(), rtol=0, atol=1e-4)


@pytest.mark.parametrize("path", ["a.nc", "a.tif"])
@pytest.mark.parametrize("flags", [(), ("--filter", "bilinear"), ("--filter", "nearest")])
def test_a_band_is_void_beyond_its_last_cells(tool, path, flags):
    lat = np.arange(57.5, -50, -5)
    values = np.repeat(lat[:, None], len(LON), axis=1)
    save(values, lat)
    raster = gdal.GetDriverByName("GTiff").Create("a.tif", len(LON), len(lat), 1, gdal.GDT_Float64)
    raster.SetGeoTransform([-2.5, 5, 0, 60, 0, -5])
    raster.SetProjection("EPSG:4326")
    raster.GetRasterBand(1).WriteRaster(0, 0, len(LON), len(lat), values.tobytes())
    del raster
    found = sample(tool, path, nodes([90, 60.1, -50.1, -90, 59.9, -49.9, 12.5], [7]), *flags)[:, 0]
    assert np.isnan(found[:4]).all()
    assert_allclose(found[4:], [57.5, -47.5, 12.5] if flags else [59.9, -49.9, 12.5], rtol=0, atol=1e-4)
    assert "filled" in tool("bake", path, *flags, "-o", "map.ktx2").stderr


@pytest.mark.parametrize("degree", [3, 7])
def test_a_band_keeps_its_slopes_to_its_last_row(tool, degree):
    lat = np.arange(-59.5, 60)
    save(np.sin(np.radians(lat[:, None])) + 0 * LON, lat)
    places = nodes([-59.9, -59, 57.2, 58, 59.5, 59.9], [7])
    found, north = sample(tool, "a.nc", places, "--spline-degree", degree), np.radians(places[:, 0])
    assert_allclose(found[:, 0], np.sin(north), rtol=0, atol=1e-7)
    assert_allclose(found[:, 2], np.cos(north), rtol=0, atol=2e-5)


UNEVEN_BANDS = {
    "short last step": np.r_[np.arange(-60, 61, 2.5), 61],
    "jittered": np.arange(-60, 61, 2.5) + np.random.default_rng(5).uniform(-0.5, 0.5, 49),
    "Mercator": np.degrees(np.arctan(np.sinh(np.linspace(-1.3, 1.3, 60)))),
    "equal areas": np.degrees(np.arcsin(np.linspace(-0.85, 0.85, 60))),
    "two rows": np.array([-2.5, 2.5]),
}


@pytest.mark.parametrize("name", UNEVEN_BANDS)
def test_a_band_of_uneven_rows_keeps_its_slopes(tool, name):
    lat = UNEVEN_BANDS[name]
    save(np.sin(np.radians(lat[:, None])) + 0 * LON, lat)
    places = nodes([lat[0], lat[:2].mean(), lat[-2:].mean(), lat[-1]], [7])
    assert_allclose(sample(tool, "a.nc", places)[:, 2], np.cos(np.radians(places[:, 0])), rtol=1e-3)


@pytest.mark.filterwarnings("ignore:.*below zero")
@pytest.mark.parametrize("rows", [2, 3, 5, 15])
def test_a_band_of_rough_rows_stays_tame(rows):
    lat = 5.0 * np.arange(rows)
    for seed in range(20):
        values = np.random.default_rng(seed).uniform(-1, 1, (rows, 1)) + 0 * LON
        field = sphermite.LatLon(values, lat, LON, spline_degree=7)
        assert_allclose(field.value(lat=lat, lon=0), values[:, 0], rtol=0, atol=1e-12)
        assert np.abs(field.value(lat=np.linspace(0, lat[-1], 200), lon=0)).max() < 2


def test_a_pole_that_varies_by_rounding_has_a_slope(tool):
    values = 20000 * np.cos(np.radians(LAT[:, None])) * np.cos(np.radians(LON))
    values[0, ::5] = 1
    save(values)
    assert "rounding" in messages(tool) and "--vector" not in messages(tool)
    assert_allclose(sample(tool, "a.nc", [[90, 90]], "--spline-degree", 7)[0], [0, -20000, 0], rtol=0, atol=0.01)


def test_a_long_name_may_suggest_a_vector(tool):
    for name, warns in ("Zonal Wind", True), ("V component", True), ("Zonal mean wind speed", False):
        save(NOISE, LAT[1:] + 2.5, long_name=name, standard_name="unknown" if "V" in name else "")
        assert ("--vector" in messages(tool)) == warns and "warning" not in messages(tool, "--vector")


@pytest.mark.parametrize("name", ["uwnd", "U10M", "water_u", "vas", "u"])
def test_a_variables_own_name_may_suggest_a_vector(tool, name):
    save(NOISE, LAT[1:] + 2.5, units="m s-1" if name == "u" else "")
    with netCDF4.Dataset("a.nc", "a") as file:
        file.renameVariable(*set(file.variables) - {"lat", "lon"}, name)
    assert "--vector" in messages(tool)


@pytest.mark.parametrize("name", ["radioactivity_concentration_of_90Y_in_air", "angle_of_rotation_from_east_to_x"])
def test_a_scalar_may_have_an_axis_in_its_standard_name(tool, name):
    save(np.full((len(LAT) - 1, len(LON)), 5.0), LAT[1:] + 2.5, standard_name=name)
    assert_allclose(sample(tool, "a.nc", [[89.5, 7]])[0], [5, 0, 0], rtol=0, atol=1e-9)


def test_a_statistic_of_a_component_is_a_scalar_or_gets_a_warning(tool):
    flat, rows = np.full((len(LAT) - 1, len(LON)), 25.0), LAT[1:] + 2.5
    save(flat, rows, standard_name="eastward_wind", cell_methods="time: variance")
    assert_allclose(sample(tool, "a.nc", [[89.5, 7]])[0], [25, 0, 0], rtol=0, atol=1e-9)
    with xarray.open_dataarray("a.nc") as array:
        assert_allclose(sphermite.LatLon(array).value(lat=89.5, lon=7), 25)
    save(np.abs(wind(rows[:, None], LON)), rows, standard_name="eastward_wind")
    assert "nowhere negative" in messages(tool)


@pytest.mark.parametrize("last", [89.99999, 89.999, 89.9, 89.7, 89.5])
def test_a_row_may_all_but_touch_its_pole(last):
    def truth(lat, lon):
        return np.sin(np.radians(lat)) + np.cos(np.radians(lat)) * np.sin(np.radians(lon))

    rows, lat = np.linspace(-last, last, 91), np.r_[-90:-86:0.1, 86:90:0.1]
    field = sphermite.LatLon(truth(rows[:, None], LON), rows, LON)
    assert_allclose(field.value(lat=lat, lon=20), truth(lat, 20), rtol=0, atol=1e-7)


def test_longitudes_may_be_rounded_by_a_tenth_of_a_cell(tool):
    errors = 0.49 * np.random.default_rng(4).choice([-1, 1], len(LON))
    save(NOISE, LAT[1:] + 2.5, LON + errors)
    assert_allclose(sample(tool, "a.nc", nodes(LAT[1:] + 2.5))[:, 0], NOISE.ravel(), rtol=0, atol=1e-9)
    save(NOISE, LAT[1:] + 2.5, LON + 1.5 * errors)
    tool.refuse("bake a.nc -o x.ktx2", 1, "a.nc", "not evenly spaced")


def test_a_polarization_gets_a_warning_and_a_temperature_none(tool):
    polar, azimuth = healpy.pix2ang(16, np.arange(12 * 16**2))
    maps = [np.sin(polar) * np.cos(azimuth), np.cos(2 * azimuth), np.cos(polar)]
    healpy.write_map("a.fits", maps, column_names=["T", "P", "U_STOKES"])
    for name in "T", "P", "U_STOKES":
        assert ("pole" in tool("sample a.fits --lat-lon - --variable " + name, text="0.5 0").stderr) == (name != "T")


GAP = [[1, 2], [np.nan] * 2, [3, 4]]
TRACKS = {
    "time,lat,lon\n2020-01-01,1,2\n2020-01-02,,\n2020-01-03,3,4\n": GAP,
    ",lat,lon\n0,,\n1,1.0,2.0\n2,,5.0\n": [GAP[1], GAP[0], GAP[1]],
    "lat,lon\n1,2\n,\n3,4\n,\n,\n": GAP,
    "lon\tlat\tname\n2\t1\tA\n\t7\tB\n4\t3\tC\n": GAP,
    "lat;lon;day\n1,0;2,0;01.02.2020\nNA;NA;02.02.2020\n3,0;4,0;03.02.2020\n": GAP,
    "# lat lon\n1 2\nnan nan\n3 4\n": GAP,
    "1.0,2.0\n5.0,\n3.0,4.0\n": GAP,
    "1 2\n" * 150 + "5 1e20\n3 4\n": GAP[:1] * 149 + GAP,
    "lat,lon\n1,2\n-999,-999\n3,4\n": GAP,
    "1 2\n" * 150 + "5 -9999.0\n3 4\n": GAP[:1] * 149 + GAP,
    "lat,lon_west\n5,10\n": [[5, 350]],
    "Longitude (W),Latitude (S)\n10,5\n": [[-5, 350]],
    "West longitude,North latitude\n10,5\n": [[5, 350]],
    "# lat lon_west\n5 10\n": [[5, 350]],
    "lat,lon\ndeg N,deg W\n5,10\n": [[5, 350]],
    "Lat (N/S),Lon (E/W)\n5,10\n": [[5, 10]],
    "lon (deg; WGS84),lat (deg; WGS84)\n40.0,30.0\n": [[30, 40]],
    '"Longitude, east; WGS84",lat\n40.0,30.0\n': [[30, 40]],
    "lat lon (W)\n5 10\n": [[5, 350]],
    "lon [deg] lat [deg]\n40 30\n": [[30, 40]],
    "# lon (W) lat\n10 5\n": [[5, 350]],
    "GLON,GLAT\n40,30\n": [[30, 40]],
    "ra (deg),dec (deg)\n40,30\n": [[30, 40]],
    "lat,lon,dec\n30,40,7\n": [[30, 40]],
    "lon,colatitude\n40,60\n": [[30, 40]],
    "lat (rad),lon (rad)\n0.5,1.0\n": np.degrees([[0.5, 1]]),
    "lat,lon\nradians,radians\n0.5,1.0\n": np.degrees([[0.5, 1]]),
    "lat,lon\nnan,nan\n": GAP[1:2],
    "lon,lat\n40,30\n": [[30, 40]],
    "# lon,lat\n40,30\n": [[30, 40]],
    "lon lat\n40,5 30,25\n": [[30.25, 40.5]],
    "lon;lat\n40,125;30,250\n": [[30.25, 40.125]],
}


@pytest.mark.parametrize("text", TRACKS, ids=range(len(TRACKS)))
def test_a_track_keeps_its_rows_and_its_title_settles_its_commas(tool, text):
    save(LAT[:, None] + 100 * LON * (np.abs(LAT[:, None]) < 90))
    done = tool("sample a.nc --filter bilinear --lat-lon -", text=text)
    expected = np.array(TRACKS[text]) @ [1, 100]
    assert_allclose(np.loadtxt(done.stdout.splitlines(), ndmin=2)[:, 0], expected, rtol=1e-12)
    assert ("no position" in done.stderr) == np.isnan(expected).any()


WESTWARD = (
    "lonW|Wlon|lon-W|lon (+W)|lon (W>0)|lon (east negative)|lon (west positive; east negative)|lon (-E/+W)"
    "|WestLongitude|LonWest|lon (+ for west)|Longitude - West|lon (0 - 360 W)|lon (increasing westward)"
    "|W Longitude|W_Lon|W. Long.|west"
)
EASTWARD = (
    "lon (negative west)|lon (west is negative)|lon (-W)|lon (W-)|lon (W < 0)|lon w/ offset|lon (W/E)|lon (+E/-W)"
    "|lon (E/W; negative west)|lon (east positive; west negative)|lon (-180 to 180 E)|lon - deg E"
    "|lon (- for west)|lon (- West)|lon (West: -)|lon (W = -)|lon (west less than zero)|lon (w/ offset)"
    "|lon (-W/+E)|E Longitude"
)


def test_a_sign_in_a_title_goes_with_its_direction(tool):
    save(LAT[:, None] + 100 * LON * (np.abs(LAT[:, None]) < 90))
    titles = {f'lat,"{title}"': 35005 for title in WESTWARD.split("|")}
    titles |= {f'lat,"{title}"': 1005 for title in EASTWARD.split("|")}
    titles |= {"latS,lon": 995, "lats,lons": 1005, "lat(s),lon": 1005, "lat (south is negative),lon": 1005}
    for title, expected in titles.items():
        done = tool("sample a.nc --filter nearest --lat-lon -", text=title.replace(";", ",") + "\n5,10\n")
        assert float(done.stdout.split()[0]) == expected, title
        assert ("by its title" in done.stderr) == (expected != 1005)


def test_a_title_that_is_not_understood_is_named(tool):
    save(NOISE, LAT[1:] + 2.5)
    assert "does not name the latitude" in messages(tool, place="x,y\n40,30\n")
    write("track.csv", "lat,N/S,lon,E/W\n30,S,40,W\n")
    tool.refuse("sample a.nc --lat-lon track.csv", 1, "track.csv", "hemispheres")


@pytest.mark.parametrize("text", ["name,lat,lon\nb,5,20\n#1,5,10\n", "lat,lon\n5,20\n,\n"])
def test_a_row_that_gives_no_result_is_named(tool, text):
    save(NOISE, LAT[1:] + 2.5)
    assert "line 3 gives no result" in messages(tool, place=text)


@pytest.mark.parametrize("title", ["lon (W)", "W Longitude", "west"])
def test_rows_of_a_grid_may_run_west(tool, title):
    write("a.csv", f"lat,{title},v\n" + "".join(f"{lat},{lon},{lon}\n" for lat, lon in nodes(LAT[1:] + 2.5)))
    assert sample(tool, "a.csv", [[2.5, -10]], "--filter", "nearest")[0, 0] == 10
