"""netCDF and FITS files against netCDF4, xarray and healpy: coordinates, decoding, damage and size."""

import gzip
import resource
import warnings
from pathlib import Path

import healpy
import netCDF4
import numpy as np
import pytest
import sphermite
import xarray
from astropy.io import fits
from numpy.testing import assert_allclose

LAT, LON = np.arange(-75, 90, 30.0), np.arange(0, 360, 45.0)
NODES = np.stack(np.meshgrid(LAT, LON, indexing="ij"), axis=-1).reshape(-1, 2)
PLACE = LAT[:, None] + 1000 * LON


def add(group, name, dimensions, values, dtype="f8", **attributes):
    variable = group.createVariable(name, dtype, dimensions, fill_value=attributes.pop("_FillValue", None))
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes)
    if values is not None:
        variable[:] = values
    return variable


def create(format="NETCDF4", lat=LAT, lon=LON, **longitude):
    file = netCDF4.Dataset("a.nc", "w", format=format)
    file.createDimension("lat", len(lat))
    file.createDimension("lon", len(lon))
    add(file, "lat", ("lat",), lat, units="degrees_north")
    add(file, "lon", ("lon",), lon, **(longitude or {"units": "degrees_east"}))
    return file


def at_nodes(tool, *flags):
    return tool.sample("a.nc", NODES, "--filter", "nearest", *flags, by="--lat-lon")[:, 0].reshape(PLACE.shape)


def through_xarray(**options):
    with warnings.catch_warnings(), xarray.open_dataset("a.nc", **options) as file:
        warnings.simplefilter("ignore")
        return sphermite.LatLon(file["v"], filter="nearest").value(lat=LAT[:, None], lon=LON)


@pytest.mark.parametrize("seed", range(60))
def test_numbers_are_decoded_as_netcdf4_decodes_them(tool, seed):
    random = np.random.default_rng(seed)
    dtype = np.dtype(["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"][seed % 10])
    is_unsigned = dtype.str[1:] in ("i1", "i2") and random.random() < 0.5
    meant = np.dtype(f"u{dtype.itemsize}") if is_unsigned else dtype
    low = -100 if meant.kind != "u" else np.iinfo(meant).max - 220 if meant.itemsize < 8 else 0
    numbers = (low + random.permutation(200)[: PLACE.size] + 0.1 * (dtype.kind == "f")).astype(meant)
    ordered, stored = np.sort(numbers).view(dtype), numbers.view(dtype).copy()
    attributes = {"_Unsigned": "true"} if is_unsigned else {}
    choices = [
        [{"_FillValue": stored[0]}],
        [{"missing_value": stored[1]}, {"missing_value": stored[1:3].copy()}],
        [{"valid_range": ordered[[5, -5]]}, {"valid_min": ordered[5]}, {"valid_max": ordered[-5]}],
        [{"scale_factor": 0.25}, {"scale_factor": -0.5, "add_offset": 3.0}, {"add_offset": -7.0}],
    ]
    for options in choices:
        attributes.update([*options, {}][random.integers(len(options) + 1)])
    if dtype.itemsize > 1 and not is_unsigned and "_FillValue" not in attributes:
        stored[7] = netCDF4.default_fillvals[dtype.str[1:]]
    with create() as file:
        add(file, "v", ("lat", "lon"), stored.reshape(PLACE.shape), dtype, **attributes)
    with netCDF4.Dataset("a.nc") as file:
        try:
            expected = file["v"][:].astype(float).filled(np.nan)
        except TypeError:
            # It cannot give its mask the negative default fill of a type that it has made unsigned.
            file["v"].set_auto_maskandscale(False)
            limits = [np.array(attributes.get(key, []), dtype).view(meant) for key in ("valid_min", "valid_max")]
            limits = np.array(attributes["valid_range"]).view(meant)[:, None] if "valid_range" in attributes else limits
            markers = np.r_[attributes.get("_FillValue", []), attributes.get("missing_value", [])]
            voids = np.isin(stored, markers) | (numbers < limits[0].max(initial=0))
            voids |= numbers > limits[1].min(initial=np.iinfo(meant).max)
            expected = attributes.get("add_offset", 0) + attributes.get("scale_factor", 1) * numbers.astype(float)
            expected = np.where(voids, np.nan, expected).reshape(PLACE.shape)
    assert np.isfinite(expected).sum() > 30
    assert_allclose(at_nodes(tool), expected, rtol=1e-7, atol=1e-5)
    for options in {}, {"mask_and_scale": False}:
        assert_allclose(through_xarray(**options), expected, rtol=1e-7, atol=1e-5)


@pytest.mark.parametrize(
    "dtype, meant, declared",
    [
        ("i1", 200, {"valid_range": np.int16([0, 250])}),
        ("i1", 200, {"valid_max": np.int16(254)}),
        ("i2", 40000, {"valid_range": np.int32([0, 65534])}),
        ("i2", -400, {"valid_max": np.float32(40000)}),
        ("i2", -400, {"valid_range": np.int32([-500, 40000])}),
    ],
)
def test_integers_are_unsigned_by_their_range(tool, dtype, meant, declared):
    with create() as file:
        add(file, "v", ("lat", "lon"), np.full(PLACE.shape, meant).astype(dtype), dtype, **declared)
    assert np.all(at_nodes(tool) == meant) and np.all(through_xarray() == meant)


@pytest.mark.parametrize("kind", ["i4", "f8"])
def test_a_range_too_large_for_packed_shorts_is_of_what_they_unpack_to(tool, kind):
    packing = {"scale_factor": np.float32(1), "add_offset": np.float32(25000), "valid_range": np.array([0, 5e4], kind)}
    with create() as file:
        add(file, "v", ("lat", "lon"), np.where(PLACE > 0, -20000, 30000), "i2", **packing)
    for found in at_nodes(tool), through_xarray():
        assert_allclose(found, np.where(PLACE > 0, 5000, np.nan))


def test_shorts_that_are_unsigned_by_their_range_keep_their_default_fill(tool):
    with create() as file:
        add(file, "v", ("lat", "lon"), np.where(PLACE > 0, -2, -32767), "i2", valid_range=np.int32([0, 65534]))
    assert_allclose(at_nodes(tool), np.where(PLACE > 0, 65534, np.nan))


def test_unsigned_may_have_a_capital(tool):
    with create() as file:
        add(file, "v", ("lat", "lon"), np.full(PLACE.shape, -100), "i2", scale_factor=0.1, _Unsigned="True")
    for found in at_nodes(tool), through_xarray():
        assert_allclose(found, 6543.6)


def test_a_bytes_default_fill_is_a_void(tool):
    with create() as file:
        add(file, "v", ("lat", "lon"), np.where(PLACE > 0, 3, 255), "u1")
    for found in at_nodes(tool), through_xarray():
        assert_allclose(found, np.where(PLACE > 0, 3, np.nan))


def test_a_range_may_be_unpacked(tool):
    stored = np.arange(PLACE.size).reshape(PLACE.shape)
    packing = {"scale_factor": np.float32(0.5), "add_offset": np.float32(200), "valid_range": np.float32([150, 220])}
    with create() as file:
        add(file, "v", ("lat", "lon"), stored, "i2", **packing)
    for found in at_nodes(tool), through_xarray():
        assert_allclose(found, np.where(stored <= 40, 200 + stored / 2, np.nan))


@pytest.mark.parametrize(
    "declared",
    [
        {"units": "degrees_west"},
        {"units": "degrees W"},
        {"units": "degrees", "positive": "west"},
        {"long_name": "West longitude"},
        {"units": "decimal degrees", "long_name": "Longitude, positive westward from Airy-0"},
        {"units": "degrees", "long_name": "Longitude (negative east)"},
        {"units": "degrees", "long_name": "Longitude, west is positive"},
        {"units": "degrees", "long_name": "longitude (W)"},
        {"units": "degrees", "long_name": "longitude (west of Greenwich)"},
        {"units": "degrees", "long_name": "Longitude (- East)"},
    ],
)
def test_a_longitude_may_run_west(tool, declared):
    with create(lon=-LON, **declared) as file:
        add(file, "v", ("lat", "lon"), PLACE)
    assert np.array_equal(at_nodes(tool), PLACE) and np.array_equal(through_xarray(), PLACE)


def test_a_variable_takes_its_own_coordinates_and_no_others(tool):
    with create() as file:
        add(file, "aux", ("lon",), LON + 90, units="degrees_east")
        add(file, "v", ("lat", "lon"), PLACE)
        for name, sign in ("other", -1), ("own", 1):
            group = file.createGroup(name)
            group.createDimension("lat", len(LAT))
            add(group, "lat", ("lat",), sign * LAT, units="degrees_north")
        add(group, "w", ("lat", "lon"), PLACE)
    for name in "v", "own/w", "/own/w", "w":
        assert np.array_equal(at_nodes(tool, "--variable", name), PLACE)


@pytest.mark.parametrize("kind", ["curvilinear", "rotated"])
def test_nominal_axes_are_refused_by_name(tool, kind):
    with create() as file:
        add(file, "true_lat", ("lat", "lon"), LAT[:, None] + LON / 100, units="degrees_north")
        add(file, "true_lon", ("lat", "lon"), LON + LAT[:, None] / 100, units="degrees_east")
        add(file, "pole", (), None, grid_mapping_name="rotated_latitude_longitude")
        declared = {"grid_mapping": "pole"} if kind == "rotated" else {"coordinates": "true_lat true_lon"}
        add(file, "v", ("lat", "lon"), PLACE, **declared)
    tool.refuse("bake a.nc --variable v -o x.ktx2", 1, "a.nc", kind)
    with pytest.raises(ValueError, match=kind):
        through_xarray(decode_coords="all")
    if kind == "rotated":
        with pytest.warns(UserWarning, match="decode_coords"), xarray.open_dataset("a.nc") as file:
            sphermite.LatLon(file["v"])


def refuses_every_cut(tool, name, last_needed):
    whole = Path(name).read_bytes()
    for pack, suffix in (bytes, ""), (gzip.compress, ".gz"):
        for length in len(whole) // 2, last_needed - 1:
            Path("cut" + name + suffix).write_bytes(pack(whole[:length]))
            tool.refuse(f"bake cut{name}{suffix} -o x.ktx2", 1, "cut" + name, "cut short")
        Path("whole" + name + suffix).write_bytes(pack(whole))
        assert tool.sample("whole" + name + suffix, [[0, 0]], by="--lat-lon")[0, 0] == pytest.approx(7)


@pytest.mark.parametrize("format", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"])
@pytest.mark.parametrize("records", [False, True])
def test_a_netcdf_file_that_ends_early_is_refused(tool, format, records):
    with create(format) as file:
        file.createDimension("time", None if records else 1)
        add(file, "v", ("time", "lat", "lon"), np.full((1, *PLACE.shape), 7))
    refuses_every_cut(tool, "a.nc", Path("a.nc").stat().st_size)


def test_a_fits_file_that_ends_early_is_refused(tool):
    healpy.write_map("a.fits", np.full(12 * 16**2, 7.0), dtype=np.float64)
    refuses_every_cut(tool, "a.fits", 2 * 2880 + 8 * 12 * 16**2)


@pytest.mark.parametrize("dtype", [bool, "u1", "i2", "i4", "i8", "f4", "f8"])
@pytest.mark.parametrize("nest, partial", [(False, False), (True, True)])
def test_a_map_is_what_healpy_reads(tool, dtype, nest, partial):
    random = np.random.default_rng(1)
    pixels = random.integers(0, 2 if dtype is bool else 100, 12 * 4**2).astype(dtype)
    if partial and pixels.dtype.kind == "f":
        pixels[::3] = healpy.UNSEEN
    healpy.write_map("a.fits", pixels, nest=nest, partial=partial and pixels.dtype.kind == "f", dtype=pixels.dtype)
    places = random.uniform([-90, 0], [90, 360], (1000, 2))
    expected = healpy.ma(healpy.read_map("a.fits", dtype=float))[healpy.ang2pix(4, *places.T[::-1], lonlat=True)]
    found = tool.sample("a.fits", places, "--filter", "nearest", by="--lat-lon")[:, 0]
    assert_allclose(found, np.where(np.ma.getmaskarray(expected), np.nan, expected.data))


@pytest.mark.parametrize("form, ordering, word", [("C", "RING", "complex"), ("E", "NUNIQ", "multi-order")])
def test_other_tables_are_refused_by_name(tool, form, ordering, word):
    table = fits.BinTableHDU.from_columns([fits.Column("P", form, array=np.ones(48))])
    table.header.update(NSIDE=2, ORDERING=ordering, PIXTYPE="HEALPIX")
    table.writeto("a.fits")
    tool.refuse("bake a.fits -o x.ktx2", 1, "a.fits", word)


@pytest.mark.parametrize("damage", ["?" * 30, "{:8}= -1", "{:8}= 1.5", "{:8}= " + "9" * 20])
def test_a_damaged_table_header_is_refused_by_its_card(tool, damage):
    healpy.write_map("a.fits", np.ones(12), dtype=np.float32)
    whole = Path("a.fits").read_bytes()
    for name in "NAXIS1", "NAXIS2", "PCOUNT", "TFIELDS":
        at = whole.index(name.encode(), 2880)
        Path("b.fits").write_bytes(whole[:at] + damage.format(name).ljust(30).encode() + whole[at + 30:])
        tool.refuse("bake b.fits -o x.ktx2", 1, "b.fits", name)


@pytest.mark.parametrize("form, stored, declared", [("I", -99, -99), ("I", -99, -39.5), ("E", healpy.UNSEEN, None)])
def test_bad_data_may_be_stored_or_scaled(tool, form, stored, declared):
    table = fits.BinTableHDU.from_columns([fits.Column("T", form, array=[stored, *range(11)])])
    table.header.update(NSIDE=1, ORDERING="RING", **({"BAD_DATA": declared} if declared else {}))
    table.writeto("a.fits")
    cards = b"".join(card.ljust(80) for card in (b"TSCAL1  = 0.5", b"TZERO1  = 10", b"END"))
    front, _, rest = Path("a.fits").read_bytes().rpartition(b"END".ljust(240))
    Path("a.fits").write_bytes(front + cards + rest)
    places = np.column_stack(healpy.pix2ang(1, np.arange(12), lonlat=True)[::-1])
    found = tool.sample("a.fits", places, "--filter", "nearest", by="--lat-lon")[:, 0]
    assert_allclose(found, [np.nan, *(10 + 0.5 * np.arange(11))])


def test_the_dimensions_of_cells_must_fill_them(tool):
    table = fits.BinTableHDU.from_columns([fits.Column("P", "6E", dim="(3,2)", array=np.arange(48).reshape(8, 2, 3))])
    table.header.update(NSIDE=2, ORDERING="RING")
    table.writeto("a.fits")
    places = np.column_stack(healpy.pix2ang(2, np.arange(48), lonlat=True)[::-1])
    found = tool.sample("a.fits", places, "--filter", "nearest", by="--lat-lon")[:, 0]
    assert np.array_equal(found, healpy.read_map("a.fits"))
    Path("b.fits").write_bytes(Path("a.fits").read_bytes().replace(b"(3,2)", b"(2,2)"))
    tool.refuse("bake b.fits -o x.ktx2", 1, "b.fits", "(2,2)")


@pytest.fixture
def little_memory():
    limits = resource.getrlimit(resource.RLIMIT_DATA)
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, limits[1]))
    yield
    resource.setrlimit(resource.RLIMIT_DATA, limits)


def test_what_is_too_large_is_judged_before_it_is_read(tool, little_memory):
    for span, words in (8, ["regional"]), (360, ["memory", "GB"]):
        with create(lat=np.linspace(-span / 4, span / 4, 12000), lon=np.arange(24000) * span / 24000) as file:
            file.createVariable("v", "f4", ("lat", "lon"), zlib=True)
        tool.refuse("bake a.nc -o x.ktx2", 1, "a.nc", *words)
    columns = [fits.Column("PIXEL", "J", array=[1, 2]), fits.Column("T", "E", array=[1, 2])]
    table = fits.BinTableHDU.from_columns(columns)
    table.header.update(NSIDE=4096, ORDERING="RING", INDXSCHM="EXPLICIT")
    table.writeto("a.fits")
    tool.refuse("bake a.fits -o x.ktx2", 1, "a.fits", "memory")
