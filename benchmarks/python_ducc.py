"""From healpy's alm to a million scattered points at 1e-9, against ducc0. Both get two threads."""

import timeit
from functools import partial
from typing import Any, Callable

import ducc0
import numpy as np

import sphermite

COUNT, THREADS, EPSILON, ROUNDS, CHECKED = 1_000_000, 2, 1e-9, 15, 100
RANDOM = np.random.default_rng(1)
# Each library gets the points in its own form.
PLACES = np.stack([np.arccos(RANDOM.uniform(-1, 1, COUNT)), RANDOM.uniform(0, 2 * np.pi, COUNT)], axis=-1)
LAT, LON = 90 - np.degrees(PLACES[:, 0]), np.degrees(PLACES[:, 1])


def theirs(alm: Any, degree: int, with_gradient: bool) -> Any:
    synthesize = partial(
        ducc0.sht.synthesis_general, alm=alm[None], lmax=degree, loc=PLACES, epsilon=EPSILON, nthreads=THREADS
    )
    if with_gradient:
        synthesize(spin=1, mode="DERIV1")
    return synthesize(spin=0)[0]


def ours(alm: Any, degree: int, with_gradient: bool) -> Any:
    function = sphermite.SH(alm, degree=degree)
    if with_gradient:
        return function.sample(lat=LAT, lon=LON, threads=THREADS)[0]
    return function.value(lat=LAT, lon=LON, threads=THREADS)


def compare(degree: int) -> None:
    alm = RANDOM.normal(size=((degree + 1) * (degree + 2) // 2, 2)) @ [1, 1j]
    alm[: degree + 1] = alm[: degree + 1].real
    # A single point is summed directly.
    function = sphermite.SH(alm, degree=degree)
    truth = np.array([function.value(lat=LAT[i], lon=LON[i]) for i in range(CHECKED)])
    for with_gradient in False, True:
        ways: list[Callable[[], Any]] = [partial(way, alm, degree, with_gradient) for way in (ours, theirs)]
        errors = [np.linalg.norm(way()[:CHECKED] - truth) / np.linalg.norm(truth) for way in ways]
        times = np.median([[timeit.timeit(way, number=1) for way in ways] for _ in range(ROUNDS)], axis=0)
        print(
            f"| {degree:,} | {'Value and gradient' if with_gradient else 'Value'} | {times[0]:.3f} | {times[1]:.3f} "
            f"| {times[0] / times[1]:.2f} | {errors[0]:.0e} | {errors[1]:.0e} |"
        )


if __name__ == "__main__":
    print(f"\n| Degree | Result | Ours, s | ducc0 {ducc0.__version__}, s | Ratio | Our error | Its error |")
    print("|--:|---|--:|--:|--:|--:|--:|")
    for each in 300, 1000, 2190:
        compare(each)
