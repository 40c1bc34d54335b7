"""Spherical harmonics in other programs' arrangements."""

import functools
import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._calls import Array, real_array
from ._sampling import OnSphere


def _triangle_side(count: int) -> int | None:
    """The L for which there are (L + 1)(L + 2) / 2."""
    degree = (math.isqrt(8 * count + 1) - 3) // 2
    return degree if count > 0 and (degree + 1) * (degree + 2) == 2 * count else None


def _band_of(count: int, even: bool | None) -> tuple[int, bool]:
    side = _triangle_side(count)
    bands = [(side, True)] if side is not None and side % 2 == 0 and even is not False else []
    bands += [(math.isqrt(count) - 1, False)] if count > 0 and math.isqrt(count) ** 2 == count and not even else []
    if not bands:
        raise ValueError(f"{count} coefficients fit no degree: even SH have 1, 6, 15, 28, 45... and full SH 1, 4, 9...")
    if len(bands) > 1 and count > 1:
        raise ValueError(f"{count} coefficients may be even or full SH: say which with even=")
    return bands[0]


def _from_cilm(cilm: Array) -> Array:
    flat = np.empty(cilm.shape[1] ** 2)
    for count in range(1, cilm.shape[1] + 1):
        first, end = (count - 1) ** 2, count**2
        flat[first:end] = np.concatenate([cilm[1, count - 1, 1:count][::-1], cilm[0, count - 1, :count]])
    if any(np.nan_to_num(cilm[:, count - 1, count:]).any() for count in range(1, cilm.shape[1])):
        warnings.warn("cilm has orders above their degree, which are ignored: are its last axes swapped?", stacklevel=3)
    return flat


def _degree_of_alm(count: int, degree: int | None) -> int:
    """They hold whole orders, so those that they lack make a smaller triangle."""
    degree = _triangle_side(count) if degree is None else degree
    if degree is not None and degree >= 0 and count > 0:
        lacking = (degree + 1) * (degree + 2) // 2 - count
        if lacking == 0 or (lacking > 0 and _triangle_side(lacking) is not None):
            return int(degree)
    raise ValueError(f"{count} alm fit no degree; if mmax is below lmax, give degree=lmax")


class SH(OnSphere):
    """One function as spherical harmonics, to bake or to `sample` directly.

    A flat real array is in the order of degrees and then of orders from -l to l. Its `basis` is "mrtrix" (the default),
    "tournier07-legacy", "descoteaux07", "descoteaux07-legacy", "geodesy", "schmidt" or "threejs". A complex one is
    healpy's alm, whose `degree` is needed if mmax is below lmax. If their count is a square, give that or
    basis="healpy". An array (2, L + 1, L + 1) is SHTOOLS' cilm with no Condon-Shortley phase: "geodesy" (the default)
    for its "4pi", "schmidt", or "threejs" for its "ortho".

    >>> north_south = SH([0, 0, 1, 0], basis="schmidt")
    >>> round(float(north_south.sample(lat=30, lon=0)[0]), 6)
    0.5
    """

    def __init__(
        self, coefficients: ArrayLike, basis: str | None = None, *, even: bool | None = None, degree: int | None = None
    ) -> None:
        given = np.asanyarray(coefficients)
        if given.ndim == 1 and given.dtype.kind == "c" and basis in (None, "healpy"):
            if basis is None and degree is None and len(given) > 1 and math.isqrt(len(given)) ** 2 == len(given):
                raise ValueError(
                    f"{len(given)} complex coefficients may be those of every order from -l to l, as SciPy has them, "
                    'which cannot be read. If they are healpy\'s alm, say so with basis="healpy" or degree='
                )
            if np.ma.is_masked(given):
                raise ValueError("a coefficient is masked")
            self.degree, self.even, self._basis = _degree_of_alm(len(given), degree), False, "mrtrix"
            self._input = _native.alm_input(np.ascontiguousarray(given, np.complex128), self.degree)
            self._flat: Array | None = None
            return
        if given.ndim == 1 and given.dtype.kind == "c":
            raise ValueError(f"complex coefficients are healpy's alm, and cannot have the basis {basis!r}")
        if basis == "healpy":
            raise ValueError("healpy's alm are a flat array of complex numbers")
        elif given.ndim == 3 and given.shape[0] == 2 and given.shape[1] == given.shape[2]:
            flat, basis, even = _from_cilm(real_array(given, "cilm")), basis or "geodesy", False
        elif given.ndim == 1:
            flat = real_array(given, "coefficients").astype(np.float64)
        else:
            raise ValueError(f"coefficients must be flat, or of the shape (2, L + 1, L + 1), not {given.shape}")
        self.degree, self.even = _band_of(len(flat), even)
        if degree not in (None, self.degree):
            raise ValueError(f"the coefficients have the degree {self.degree}, not {degree}")
        self._flat, self._basis = flat, basis or "mrtrix"
        self._input = _native.sh_input(flat, self.degree, self.even, self._basis)

    @functools.cached_property
    def _sampler(self) -> _native.Sampler:  # type: ignore[override]
        return _native.Sampler(self._input, {}, 0)

    def __reduce__(self) -> tuple[Any, ...]:
        flat = np.frombuffer(_native.sh_bytes(self._input)) if self._flat is None else self._flat
        return functools.partial(SH, even=self.even), (flat, self._basis)

    def __repr__(self) -> str:
        return f"<sphermite.SH: {'even' if self.even else 'full'}, of degree {self.degree}>"
