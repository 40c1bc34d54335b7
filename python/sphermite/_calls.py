"""What all calls into the extension share: messages, paths and arrays."""

import errno
import logging
import os
import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Array = NDArray[Any]
PathLike = str | os.PathLike[str]


def deliver(is_warning: bool, message: bytes) -> None:
    if not is_warning:
        logging.getLogger("sphermite").info("%s", os.fsdecode(message))
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(os.fsdecode(message), stacklevel=level)


def write(path: PathLike, content: bytes) -> None:
    _native.write(os.fsencode(path), content)


def path_input(path: PathLike) -> _native.Input:
    if not os.path.exists(path):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(path))
    return _native.path_input(os.fsencode(path))


def real_array(given: ArrayLike, name: str) -> Array:
    """The array itself if the extension can read it, and else a copy in float64. Masked entries become NaN."""
    array = np.asanyarray(given)
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    if isinstance(array, np.ma.MaskedArray):
        return np.asarray(np.ma.filled(array.astype(np.float64), np.nan))
    return np.asarray(array, None if array.dtype in (np.float16, np.float32, np.float64) else np.float64)


def without_nodata(values: Array, given: Any, nodata: float | None) -> Array:
    """`values` with NaN where `given`, of the same shape, holds `nodata` as its own type would store it."""
    if nodata is None:
        return values
    own = np.asarray(given)
    with np.errstate(over="ignore"):
        return np.where(own == (own.dtype.type(nodata) if own.dtype.kind == "f" else nodata), np.nan, values)


def vectors(given: ArrayLike, name: str, length: int = 3) -> Array:
    array = real_array(given, name)
    if array.shape[-1:] != (length,):
        raise ValueError(f"{name} must have the shape (..., {length}), not {array.shape}")
    return array


def unit_vectors(given: ArrayLike, name: str) -> Array:
    array = vectors(given, name).astype(np.float64)
    largest = np.abs(array).max(axis=-1, keepdims=True)
    if not np.all(np.isfinite(largest) & (largest > 0)):
        raise ValueError(f"{name} must be finite and not zero")
    array /= largest
    return np.ascontiguousarray(array / np.linalg.norm(array, axis=-1, keepdims=True), np.float32)


def thread_count(threads: int | None) -> int:
    if threads is not None and threads < 1:
        raise ValueError("threads must be 1 or more, or None for all cores")
    return threads or 0
