"""Keywords to the tool's flags, and its messages to Python's."""

import contextlib
import errno
import logging
import os
import re
import sys
import warnings
from typing import Any, Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Array = NDArray[Any]
PathLike = str | os.PathLike[str]


def _reworded(message: bytes) -> str:
    """With keywords where the tool names flags."""
    return re.sub(
        r"(?<![^\s(])--([a-z][a-z-]*)(?![\w./])", lambda flag: flag[1].replace("-", "_"), os.fsdecode(message)
    )


def deliver(is_warning: bool, message: bytes) -> None:
    if not is_warning:
        logging.getLogger("sphermite").info("%s", _reworded(message))
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(_reworded(message), stacklevel=level)


def error_of(kind: str, message: bytes) -> Exception:
    if unknown := re.match(rb"The following arguments? \w+ not expected: --([^=\s]+)", message):
        return TypeError(f"unexpected keyword argument {os.fsdecode(unknown[1]).replace('-', '_')!r}")
    return (OSError if kind == "file" else ValueError)(_reworded(message))


@contextlib.contextmanager
def blaming_values() -> Iterator[None]:
    """What is wrong with data in memory is no fault of a file."""
    try:
        yield
    except OSError as error:
        if re.match("the (array|coefficients|function|mesh|table): ", str(error)):
            raise ValueError(str(error)) from None
        raise


def write(path: PathLike, content: bytes) -> None:
    _native.write(os.fsencode(path), content)


def _word(name: str, value: object) -> bytes:
    if isinstance(value, (str, os.PathLike)):
        return os.fsencode(value)
    if isinstance(value, slice) and value.step is None and (value.stop is None or value.stop > 0):
        return f"{value.start or 0}:{'' if value.stop is None else value.stop - 1}".encode()
    if isinstance(value, (int, float, np.number)):
        return str(value).encode()
    if isinstance(value, (tuple, list, np.ndarray)):
        return (b"x" if name == "size" else b",").join(_word(name, part) for part in value)
    raise TypeError(f"{name} cannot be {value!r}")


def flags_of(options: Mapping[str, object]) -> list[bytes]:
    flags = []
    for name, value in options.items():
        flag = b"--" + name.replace("_", "-").encode()
        if isinstance(value, (bool, np.bool_)):
            flags += [flag] if value else [b"--no-letters"] if name == "letters" else []
        elif name in ("slice", "flip") and isinstance(value, (tuple, list)):
            flags += [flag + b"=" + _word(name, each) for each in value]
        elif value is not None:
            flags.append(flag + b"=" + _word(name, value))
    return flags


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


def vectors(given: ArrayLike, name: str, length: int = 3) -> Array:
    array = real_array(given, name)
    if array.shape[-1:] != (length,):
        raise ValueError(f"{name} must have the shape (..., {length}), not {array.shape}")
    return array


def unit_vectors(given: ArrayLike, name: str) -> Array:
    array = vectors(given, name).astype(np.float64)
    lengths = np.linalg.norm(array, axis=-1, keepdims=True)
    if not np.all(np.isfinite(lengths) & (lengths > 0)):
        raise ValueError(f"{name} must be finite and not zero")
    return np.ascontiguousarray(array / lengths, np.float32)


def thread_count(threads: int | None) -> int:
    if threads is not None and threads < 1:
        raise ValueError("threads must be 1 or more, or None for all cores")
    return threads or 0
