"""Unit vectors as small integers."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._calls import Array, unit_vectors


class _Code:
    def _settings(self) -> tuple[bool, int, bool]:
        raise NotImplementedError

    def encode(self, directions: ArrayLike) -> Array:
        """Directions (..., 3) to the nearest codes (...), as uint32."""
        units = unit_vectors(directions, "directions")
        codes = np.empty(units.shape[:-1], np.uint32)
        _native.quantize(*self._settings(), units, codes)
        return codes

    def decode(self, codes: ArrayLike) -> Array:
        """Codes (...) to unit vectors (..., 3), as float32."""
        is_fibonacci, size, _ = self._settings()
        given, count = np.asarray(codes), size if is_fibonacci else 2**size
        if given.dtype.kind not in "iu" or (given.size and not 0 <= int(given.min()) <= int(given.max()) < count):
            raise ValueError(f"codes must be integers from 0 to {count - 1}")
        directions = np.empty(given.shape + (3,), np.float32)
        _native.dequantize(*self._settings(), np.ascontiguousarray(given, np.uint32), directions)
        return directions


@dataclass(frozen=True)
class OctahedralCode(_Code):
    """An even number of bits, from 4 to 32. On a `hemisphere` the sign of z is dropped.

    >>> code = OctahedralCode(16)
    >>> code.decode(code.encode([0, 0, 2])).tolist()
    [0.0, 0.0, 1.0]
    """

    bits: int
    hemisphere: bool = False

    def __post_init__(self) -> None:
        if self.bits not in range(4, 33, 2):
            raise ValueError("bits must be an even number from 4 to 32")

    def _settings(self) -> tuple[bool, int, bool]:
        return False, self.bits, self.hemisphere


@dataclass(frozen=True)
class FibonacciCode(_Code):
    """The index of the nearest of `count` Fibonacci points, which on a `hemisphere` cover z > 0."""

    count: int
    hemisphere: bool = False

    def __post_init__(self) -> None:
        if not 1 <= self.count <= 2 ** (23 if self.hemisphere else 24):
            raise ValueError("count must be from 1 to 2**24, or to 2**23 on a hemisphere")

    def _settings(self) -> tuple[bool, int, bool]:
        return True, self.count, self.hemisphere
