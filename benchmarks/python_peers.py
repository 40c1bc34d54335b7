"""Values and slopes at a million points, against SciPy, pyinterp and healpy. Each runs on one thread."""

import importlib.util
import os
import sys
import timeit
from functools import partial
from pathlib import Path
from typing import Any, Callable

os.environ["OMP_NUM_THREADS"] = "1"

import healpy  # noqa: E402
import numpy as np  # noqa: E402
from PIL import Image  # noqa: E402
from scipy.interpolate import RectSphereBivariateSpline  # noqa: E402
from scipy.ndimage import map_coordinates  # noqa: E402

import sphermite  # noqa: E402

DEGREE, COUNT = 32, 1_000_000
RANDOM = np.random.default_rng(1)
FUNCTION = sphermite.SH(RANDOM.normal(size=(DEGREE + 1) ** 2))
DIRECTIONS = RANDOM.normal(size=(COUNT, 3))
POLAR, AZIMUTH = healpy.vec2ang(DIRECTIONS)
LAT, LON = 90 - np.degrees(POLAR), np.degrees(AZIMUTH)
TRUTH = FUNCTION.sample(DIRECTIONS)[0]

#: A name, the work whose first result is the values, and the bytes that it reads from.
Way = tuple[str, Callable[[], Any], int]


def compare(heading: str, ways: list[Way], truth: Any = TRUTH) -> None:
    print(f"\n| {heading} | ms | Times the first | RMS error, of the range | kB |\n|---|--:|--:|--:|--:|")
    times = [min(timeit.repeat(work, number=1, repeat=1 if "SciPy" in name else 3)) for name, work, _ in ways]
    for (name, work, size), time in zip(ways, times):
        error = np.sqrt(np.mean((work()[0] - truth) ** 2)) / np.ptp(truth)
        print(f"| {name} | {1000 * time:.0f} | {time / times[0]:.1f} | {error:.2e} | {size / 1000:.0f} |")


def grid_on(lat: Any, columns: int) -> tuple[Any, Any, Any]:
    lon = np.arange(columns) * 360 / columns
    return FUNCTION.sample(lat=lat[:, None], lon=lon)[0], lat, lon


def scipy_spline(values: Any, lat: Any, lon: Any) -> Any:
    """It takes the poles' values apart from the rows."""
    if lat[0] < 90:
        return RectSphereBivariateSpline(np.radians(90 - lat), np.radians(lon), values)
    poles = {"pole_values": (values[0, 0], values[-1, 0]), "pole_exact": True}
    return RectSphereBivariateSpline(np.radians(90 - lat[1:-1]), np.radians(lon), values[1:-1], **poles)


def scipy_samples(spline: Any) -> Any:
    return [spline.ev(POLAR, AZIMUTH, dtheta=down, dphi=along) for down, along in ((0, 0), (1, 0), (0, 1))]


def compare_tables() -> None:
    spline = sphermite.bake(FUNCTION, 128, layout="lat-lon", format="f64")
    cube = sphermite.bake(FUNCTION, 2 * DEGREE)
    peer = scipy_spline(*grid_on(90 - (np.arange(220) + 0.5) * 180 / 220, 440))
    compare(
        "A kept table",
        [
            ("Lat-lon spline in f64", partial(spline.sample, lat=LAT, lon=LON, threads=1), spline.texels.nbytes),
            ("Hermite cube, float32", partial(cube.sample, DIRECTIONS.astype("f4"), threads=1), cube.texels.nbytes),
            ("Hermite cube, float64", partial(cube.sample, DIRECTIONS, threads=1), cube.texels.nbytes),
            ("SciPy's `RectSphereBivariateSpline`", partial(scipy_samples, peer), peer.get_coeffs().nbytes),
        ],
    )


def whole_job(name: str, grid: tuple[Any, Any, Any]) -> Way:
    return name, lambda: sphermite.LatLon(*grid).sample(lat=LAT, lon=LON, threads=1), grid[0].nbytes


def compare_data() -> None:
    even, larger = grid_on(np.linspace(90, -90, 721), 1440), grid_on(np.linspace(90, -90, 2281), 4560)
    gaussian = grid_on(np.degrees(np.arcsin(np.polynomial.legendre.leggauss(64)[0]))[::-1], 128)
    pixels = FUNCTION.sample(np.stack(healpy.pix2vec(64, np.arange(12 * 64**2)), axis=-1))[0]
    compare(
        "From the data, all of the job",
        [
            whole_job("`LatLon`, 721 × 1440", even),
            ("SciPy on that grid", lambda: scipy_samples(scipy_spline(*even)), even[0].nbytes),
            whole_job("`LatLon`, ten times as large", larger),
            whole_job("`LatLon`, Gaussian T42", gaussian),
            ("SciPy on that grid", lambda: scipy_samples(scipy_spline(*gaussian)), gaussian[0].nbytes),
            ("`Healpix`, NSIDE 64", lambda: sphermite.Healpix(pixels).sample(DIRECTIONS, threads=1), pixels.nbytes),
            (
                "healpy's `get_interp_val`, values alone",
                lambda: [healpy.get_interp_val(pixels, POLAR, AZIMUTH)],
                pixels.nbytes,
            ),
        ],
    )


def scipy_values(degree: int, grid: tuple[Any, Any, Any], lat: Any, lon: Any) -> Any:
    """Its fastest ways that wrap in longitude. They know nothing of the poles."""
    values, rows, columns = grid
    wrapped = np.pad(values[::-1], ((0, 0), (12, 12)), "wrap")
    places = [(lat - rows[-1]) / (rows[0] - rows[1]), (lon - columns[0]) % 360 / (columns[1] - columns[0]) + 12]
    return [map_coordinates(wrapped, places, order=degree, mode="mirror")]


def pyinterp_values(is_cubic: bool, grid: tuple[Any, Any, Any], lat: Any, lon: Any) -> Any:
    pyinterp = importlib.import_module("pyinterp")
    values, rows, columns = grid
    held = pyinterp.Grid2D(pyinterp.Axis(columns, is_circle=True), pyinterp.Axis(rows[::-1]), values[::-1].T)
    return [(pyinterp.bicubic if is_cubic else pyinterp.bivariate)(held, lon, lat, num_threads=1)]


def compare_values(heading: str, grid: tuple[Any, Any, Any], lat: Any, lon: Any, truth: Any) -> None:
    def ours(**choices: Any) -> Any:
        return [sphermite.LatLon(*grid, **choices).value(lat=lat, lon=lon, threads=1)]

    works: dict[str, Callable[[], Any]] = {
        f"`LatLon`, which takes degree {sphermite.LatLon(*grid).spline_degree}": ours,
        "`LatLon`, bilinear": partial(ours, filter="bilinear"),
        "`scipy.ndimage`, cubic": partial(scipy_values, 3, grid, lat, lon),
        "`scipy.ndimage`, bilinear": partial(scipy_values, 1, grid, lat, lon),
    }
    if importlib.util.find_spec("pyinterp"):
        works["pyinterp, bicubic"] = partial(pyinterp_values, True, grid, lat, lon)
        works["pyinterp, bilinear"] = partial(pyinterp_values, False, grid, lat, lon)
    compare(heading, [(name, work, grid[0].nbytes) for name, work in works.items()], truth)


def compare_smooth_and_rough(moon: Path) -> None:
    """Values alone, as these peers give them, and away from the poles, which they do not cross."""
    inside = np.abs(LAT) < 85
    smooth = grid_on(np.linspace(90, -90, 721), 1440)
    compare_values("Values of a smooth field", smooth, LAT[inside], LON[inside], TRUTH[inside])
    if not moon.exists():
        print(f"\nThe rough field is left out, since there is no {moon}")
        return
    heights = np.asarray(Image.open(moon), np.float64)
    lat, lon = (359.5 - np.arange(720)) / 4, (np.arange(1440) - 719.5) / 4
    # The pixel of each point, moved off the rows that are kept.
    rows, columns = (4 * (90 - LAT[inside])).astype(int) | 1, (4 * LON[inside]).astype(int) % 1440
    kept = heights[::2, ::2].copy(), lat[::2], lon[::2]
    compare_values("Values of the Moon's heights", kept, lat[rows], lon[columns], heights[rows, columns])


if __name__ == "__main__":
    compare_tables()
    compare_data()
    compare_smooth_and_rough(Path(sys.argv[1], "moon_height.png"))
