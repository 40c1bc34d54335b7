"""Value and gradient at a million points on one thread, against SciPy and healpy, for random SH of degree 32."""

import os
import timeit
from typing import Any, Callable

os.environ["OMP_NUM_THREADS"] = "1"

import healpy  # noqa: E402
import numpy as np  # noqa: E402
from scipy.interpolate import RectSphereBivariateSpline  # noqa: E402

import sphermite  # noqa: E402

DEGREE, COUNT = 32, 1_000_000


def main() -> None:
    random = np.random.default_rng(1)
    function = sphermite.SH(random.normal(size=(DEGREE + 1) ** 2))
    directions = random.normal(size=(COUNT, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    singles = directions.astype(np.float32)
    polar, azimuth = healpy.vec2ang(directions)
    truth = function.sample(directions)[0]

    table = sphermite.bake(function, resolution=2 * DEGREE)
    rows, columns = (np.arange(220) + 0.5) * np.pi / 220, np.arange(440) * np.pi / 220
    nodes = function.sample(lat=90 - np.degrees(rows)[:, None], lon=np.degrees(columns))[0]
    spline = RectSphereBivariateSpline(rows, columns, nodes)
    pixels = function.sample(np.stack(healpy.pix2vec(64, np.arange(12 * 64**2)), axis=-1))[0]

    def with_scipy() -> Any:
        return [spline.ev(polar, azimuth, dtheta=down, dphi=along) for down, along in ((0, 0), (1, 0), (0, 1))]

    ways: list[tuple[str, Callable[[], Any], int]] = [
        ("sphermite, float32", lambda: table.sample(singles, threads=1), table.texels.nbytes),
        ("sphermite, float64", lambda: table.sample(directions, threads=1), table.texels.nbytes),
        ("SciPy RectSphereBivariateSpline", with_scipy, spline.get_coeffs().nbytes),
        ("healpy get_interp_val, value alone", lambda: [healpy.get_interp_val(pixels, polar, azimuth)], pixels.nbytes),
    ]
    print("| Way | ms | Times the first | RMS error, of the range | Table, kB |\n|---|--:|--:|--:|--:|")
    times = [min(timeit.repeat(work, number=1, repeat=5)) for _, work, _ in ways]
    for (name, work, size), time in zip(ways, times):
        error = np.sqrt(np.mean((work()[0] - truth) ** 2)) / np.ptp(truth)
        print(f"| {name} | {1000 * time:.1f} | {time / times[0]:.1f} | {error:.1e} | {size / 1000:.0f} |")


if __name__ == "__main__":
    main()
