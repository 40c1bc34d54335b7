"""Values and slopes at a million points, against SciPy and healpy. Each runs on one thread, since theirs do."""

import os
import timeit
from functools import partial
from typing import Any, Callable

os.environ["OMP_NUM_THREADS"] = "1"

import healpy  # noqa: E402
import numpy as np  # noqa: E402
from scipy.interpolate import RectSphereBivariateSpline  # noqa: E402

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


def compare(heading: str, ways: list[Way]) -> None:
    print(f"\n| {heading} | ms | Times the first | RMS error, of the range | kB |\n|---|--:|--:|--:|--:|")
    times = [min(timeit.repeat(work, number=1, repeat=1 if "SciPy" in name else 3)) for name, work, _ in ways]
    for (name, work, size), time in zip(ways, times):
        error = np.sqrt(np.mean((work()[0] - TRUTH) ** 2)) / np.ptp(TRUTH)
        print(f"| {name} | {1000 * time:.0f} | {time / times[0]:.1f} | {error:.1e} | {size / 1000:.0f} |")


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


if __name__ == "__main__":
    compare_tables()
    compare_data()
