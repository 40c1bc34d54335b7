import os
import pickle
import platform
import subprocess
import sys

import healpy
import numpy as np
import pytest
from dipy.core.sphere import Sphere
from dipy.reconst.shm import sh_to_sf
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import factorial, lpmv

import sphermite


def saddle(d):
    return d[..., 0] * d[..., 1] + d[..., 2]


@pytest.fixture(scope="module")
def table():
    return sphermite.bake(saddle, 32, mips=True)


def test_value_and_gradient_match_the_closed_form(table, directions):
    value, gradient = table.sample(3 * directions)
    spatial = np.stack([directions[:, 1], directions[:, 0], np.ones(len(directions))], axis=1)
    assert_allclose(value, saddle(directions), atol=1e-5)
    assert_allclose(gradient, spatial - directions * np.sum(spatial * directions, axis=1, keepdims=True), atol=1e-3)


@pytest.mark.parametrize("options", [{}, {"format": "f16"}, {"layout": "octahedral"}, {"layout": "fibonacci"}])
@pytest.mark.parametrize("level", [0, 1.25])
def test_values_equal_the_tools(tool, directions, options, level):
    table = sphermite.bake(saddle, 400 if options.get("layout") == "fibonacci" else 16, mips=True, **options)
    table.save("map.ktx2", compress="zstd")
    for same in table, sphermite.load("map.ktx2"), pickle.loads(pickle.dumps(table)):
        found = np.column_stack(same.sample(directions, level=level))
        assert_allclose(found, tool.sample("map.ktx2", directions, "--level", level), atol=1e-7)


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8", ">f4", "g", "i4"])
def test_any_shape_stride_and_type(table, dtype):
    block = (np.random.default_rng(2).normal(size=(3, 9, 11, 701)) * 100 + 0.5).astype(dtype)
    for points in block.T, block.T[::-2, 1:, ::3], block.T.copy(), block.T[0, 0, 0], block.T[:0]:
        value, gradient = table.sample(points)
        exact = points.astype(float)
        assert gradient.shape == points.shape
        assert_allclose(value, saddle(exact / np.linalg.norm(exact, axis=-1, keepdims=True)), atol=2e-5)


def test_latitudes_channels_and_bad_directions(table):
    lat, lon = np.linspace(-80, 80, 7)[:, None], np.array([10.0, 200.0])
    value, slopes = sphermite.bake(lambda d: d * [1, 1, 2]).sample(lat=lat, lon=lon)
    assert value.shape == (7, 2, 3)
    assert_allclose(slopes[..., 2, 1], 2 * np.cos(np.radians(lat)) + 0 * lon, atol=1e-3)
    assert_allclose(slopes[..., 0, 0], -np.sin(np.radians(lon)) + 0 * lat, atol=1e-3)
    assert np.isnan(table.sample([[0, 0, 0], [np.nan, 1, 0], [np.inf, 0, 0]])[0]).all()
    assert table.texels.shape == (6, 33, 33, 4) and table.texels[2, 16, 16, 0] == pytest.approx(1, abs=1e-5)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "basis, name, legacy",
    [
        ("mrtrix", "tournier07", False),
        ("tournier07-legacy", "tournier07", True),
        ("descoteaux07", "descoteaux07", False),
        ("descoteaux07-legacy", "descoteaux07", True),
    ],
)
@pytest.mark.parametrize("count", [45, 81])
def test_bases_match_dipy(directions, basis, name, legacy, count):
    coefficients = np.random.default_rng(3).normal(size=count)
    truth = sh_to_sf(coefficients, Sphere(xyz=directions), 8, name, count == 81, legacy)
    function = sphermite.SH(coefficients, basis)
    assert_allclose(function.sample(directions)[0], truth, atol=1e-10)
    assert_allclose(sphermite.bake(function, tolerance=1e-3).sample(directions)[0], truth, atol=1e-3)


@pytest.mark.parametrize("mmax", [12, 5])
def test_alm_match_healpy(mmax):
    alm = np.random.default_rng(4).normal(size=(healpy.Alm.getsize(12, mmax), 2)) @ [1, 1j]
    alm[:13] = alm[:13].real
    centers = np.stack(healpy.pix2vec(8, np.arange(768)), axis=1)
    function = pickle.loads(pickle.dumps(sphermite.SH(alm, degree=12)))
    assert_allclose(function.sample(centers)[0], healpy.alm2map(alm, 8, lmax=12, mmax=mmax), atol=1e-10)


def test_cilm_match_the_textbook_sum():
    cilm = np.tril(np.random.default_rng(5).normal(size=(2, 6, 6)))
    n, m = np.tril_indices(6)
    legendre = (
        (-1.0) ** m * np.sqrt((2 - (m == 0)) * (2 * n + 1) * factorial(n - m) / factorial(n + m)) * lpmv(m, n, 0.5)
    )
    truth = np.sum(legendre * (cilm[0, n, m] * np.cos(m) + cilm[1, n, m] * np.sin(m)))
    assert sphermite.SH(cilm).sample(lat=30, lon=np.degrees(1))[0] == pytest.approx(truth)


def test_images_meshes_and_grids(directions):
    rows = np.sin(np.radians(90 - (np.arange(64) + 0.5) * 180 / 64))
    assert_allclose(sphermite.bake(np.tile(rows[:, None], 128)).sample(directions)[0], directions[:, 2], atol=2e-3)
    faces = [[x, y, z] for x in (0, 3) for y in (1, 4) for z in (2, 5)]
    octahedron = sphermite.Mesh(np.concatenate([np.eye(3), -np.eye(3)]), faces)
    assert_allclose(sphermite.bake(octahedron, 64).sample(directions)[0], 1 / np.abs(directions).sum(axis=1), atol=0.02)
    field = pickle.loads(pickle.dumps(sphermite.bake(octahedron, 24, layout="sdf")))
    value, gradient = field.sample([0.4, 0.4, 0.4])
    assert_allclose([value, *gradient], np.array([0.2, 1, 1, 1]) / np.sqrt(3), atol=1e-3)


def test_codes_find_the_nearest_point(directions):
    code = sphermite.FibonacciCode(300)
    assert_array_equal(code.encode(directions), np.argmax(directions @ code.decode(np.arange(300)).T, axis=1))
    fine = sphermite.OctahedralCode(24)
    assert_allclose(fine.decode(fine.encode(directions)), directions, atol=1e-3)


def test_probes_equal_the_tools(tool):
    probe = sphermite.Probe.fit(np.random.default_rng(6).random((16, 32, 3)))
    probe.save("probe.json")
    printed = tool("probe", "eval", "probe.json", "--queries", "-", text="0 0 1 0 0.6 0.8 0.4\n").stdout.split()
    for same in sphermite.Probe.load("probe.json"), pickle.loads(pickle.dumps(probe)):
        assert_allclose(same.reflection([0, 0, 1], [0, 0.6, 0.8], 0.4)[0], np.array(printed[:3], float), atol=1e-5)


@pytest.mark.parametrize(
    "error, words, call",
    [
        (ValueError, "shape", lambda table: table.sample([1, 2])),
        (ValueError, "swapped", lambda table: table.sample(lat=120, lon=0)),
        (TypeError, "real numbers", lambda table: table.sample([1j, 0, 0])),
        (TypeError, "'colour'", lambda table: sphermite.render(table, colour="red")),
        (ValueError, "^resolution", lambda table: sphermite.bake(saddle, -1)),
        (ValueError, "must return", lambda table: sphermite.bake(lambda d: d.T)),
        (ValueError, "NaN|finite", lambda table: sphermite.bake(lambda d: np.nan * d[:, 0])),
        (ValueError, "even=", lambda table: sphermite.SH(np.ones(1225))),
        (FileNotFoundError, "gone.ktx2", lambda table: sphermite.load("gone.ktx2")),
        (OSError, "test_sampling.py", lambda table: sphermite.load(__file__)),
        (OSError, "no/folder", lambda table: table.save("no/folder/map.ktx2")),
        (KeyError, "mine", lambda table: sphermite.bake(lambda d: d[:, 0] if len(d) == 7 else {}["mine"])),
    ],
)
def test_errors_are_pythons(table, error, words, call):
    with pytest.raises(error, match=words):
        call(table)


def test_voids_warn_at_the_callers_line():
    heights = np.ma.masked_equal(np.arange(81.0).reshape(9, 9), 40)
    with pytest.warns(UserWarning, match="filled") as caught:
        assert sphermite.bake(heights, layout="heightfield").sample([4, 4])[0] == pytest.approx(40, abs=1e-2)
    assert caught[0].filename == __file__


def functions_on_the_sphere():
    random = np.random.default_rng(4)
    lat, lon = np.linspace(-90, 90, 19), np.arange(0, 360, 10)
    holed = np.where(random.random((2, 19, 36)) < 0.1, np.nan, random.normal(size=(2, 19, 36)))
    return {
        "cube": lambda: sphermite.bake(saddle, 8),
        "octahedral": lambda: sphermite.bake(saddle, 8, layout="octahedral"),
        "lat-lon": lambda: sphermite.bake(sphermite.SH(random.normal(size=9)), 8, layout="lat-lon", up="y"),
        "direct SH": lambda: sphermite.SH(random.normal(size=25)),
        "SH by a table": lambda: sphermite.SH(random.normal(size=121**2)),
        "LatLon": lambda: sphermite.LatLon(holed, lat, lon),
        "Healpix": lambda: sphermite.Healpix(random.normal(size=192), filter="nearest"),
    }


@pytest.mark.parametrize("name", functions_on_the_sphere())
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_value_is_that_of_sample(name, dtype):
    function = functions_on_the_sphere()[name]()
    directions = np.random.default_rng(5).normal(size=(50, 200, 3)).astype(dtype)
    directions[0, :2] = [[0, 0, 0], [np.nan, 1, 0]]
    places = {"lat": np.clip(40 * directions[..., 0], -90, 90), "lon": 200 * directions[..., 1]}
    for points in {"directions": directions}, places:
        value, expected = function.value(**points), function.sample(**points)[0]
        assert value.dtype == expected.dtype == dtype and value.shape == expected.shape
        assert np.isnan(value[0, 1]).all() and np.isfinite(value).mean() > 0.8
        assert_allclose(value, expected, atol=100 * np.finfo(dtype).eps * np.nanmax(abs(expected)), rtol=0)


def test_value_takes_levels_and_grids(table):
    assert table.value([1, 2, 3], level=3.5) == table.sample([1, 2, 3], level=3.5)[0] != table.value([1, 2, 3])
    ramp = sphermite.bake(np.tile(np.arange(9.0), (9, 1)), layout="heightfield")
    assert_allclose(ramp.value([[2.5, 4], [np.nan, 1], [7, 1]]), [2.5, np.nan, 7], atol=1e-4)


@pytest.mark.parametrize("mmax", [0, 17, 40])
def test_alm_of_any_mmax_equal_healpys_map(mmax):
    random = np.random.default_rng(mmax)
    alm = random.normal(size=(healpy.Alm.getsize(40, mmax), 2)) @ [1, 1j]
    alm[:41] = alm[:41].real
    function = pickle.loads(pickle.dumps(sphermite.SH(alm, degree=40)))
    directions = np.stack(healpy.pix2vec(32, np.arange(12 * 32**2)), axis=-1)
    assert_allclose(function.value(directions), healpy.alm2map(alm, 32, lmax=40, mmax=mmax), atol=1e-9)
    with pytest.raises(ValueError, match="fit no degree"):
        sphermite.SH(alm[:-1], degree=40) if mmax < 40 else sphermite.SH(alm, degree=39)


def test_doubtful_coefficients_are_named():
    with pytest.raises(ValueError, match="masked"):
        sphermite.SH(np.ma.array(np.ones(6, complex), mask=[0, 0, 0, 0, 1, 0]))
    with pytest.raises(ValueError, match="geodesy"):
        sphermite.SH(np.ones(6, complex), "geodesy")
    with pytest.warns(UserWarning, match="swapped"):
        sphermite.SH(np.triu(np.ones((2, 3, 3))))


def run_python(code, **environment):
    command = [sys.executable, "-c", "import numpy as np, sphermite\n" + code]
    return subprocess.run(command, capture_output=True, text=True, env={**os.environ, **environment}, check=True).stdout


def test_sampling_takes_no_memory_but_its_results():
    grown = run_python(
        """
peak = lambda: 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
table, points = sphermite.bake(lambda d: d[:, 0]), np.ones((3, 10**7), np.float16).T
before = peak()
table.sample(points)
print(peak() - before)"""
    )
    assert int(grown) < 1.1 * 16e7


def test_sampling_needs_no_vulkan_and_drawing_says_what_to_install():
    printed = run_python(
        """
print(round(float(sphermite.bake(lambda d: d[:, 0]).sample([1, 0, 0])[0]), 3))
try: sphermite.glyphs()
except RuntimeError as error: print(error)""",
        VK_ICD_FILENAMES="/missing.json",
    )
    assert printed.startswith("1.0") and "mesa-vulkan-drivers" in printed


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the levels are x86's")
@pytest.mark.parametrize("processor", ["Nehalem", "Haswell"])
def test_older_processors(processor):
    """It calls the extension alone. NumPy's OpenBLAS may be pinned to kernels that the emulated processor lacks."""
    code = f"""
import array, importlib.util
spec = importlib.util.spec_from_file_location("_native", {sphermite._native.__file__!r})
native = importlib.util.module_from_spec(spec)
spec.loader.exec_module(native)
function = native.sh_input(array.array("d", [0, 0, 1] + [0] * (41**2 - 3)), 40, False, "schmidt")
for source in function, native.bake(function, None, 1, {{"resolution": [[8.0]]}}, 1)[0]:
    values, slopes = array.array("f", [0]), array.array("f", [0, 0, 0])
    native.Sampler(source, {{}}, 1).sample([array.array("f", [x]) for x in (0, 3, 4)], 0, values, slopes, 1)
    print(values[0], slopes[2])"""
    command = ["qemu-x86_64", "-cpu", processor, sys.executable, "-S", "-c", code]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert_allclose([float(word) for word in printed.split()], [0.8, 0.36, 0.8, 0.36], atol=1e-3)


def test_a_native_cube_has_six_faces_and_all_levels(directions):
    sphermite.bake(lambda d: d[:, :2] * d[:, 2:], 15, layout="native-cube").save("m.ktx2")
    table = sphermite.load("m.ktx2")
    assert [(level.shape, level.dtype) for level in table.levels] == [((12, n, n, 4), "f2") for n in (16, 8, 4, 2, 1)]
    x, y, z = directions.T
    values, gradients = table.sample(directions)
    assert np.max(np.abs(values - np.column_stack([x * z, y * z]))) < 1e-3
    assert np.max(np.abs(gradients[:, 0] - np.column_stack([z, 0 * z, x]) + 2 * (x * z)[:, None] * directions)) < 0.02
