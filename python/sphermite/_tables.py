"""Maps on the sphere and grids in space, as KTX2 files hold them."""

import os
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._calls import Array, PathLike, path_input, thread_count, vectors
from ._sampling import OnSphere, columns_of


class BakeError(NamedTuple):
    """How far a table is from its source. The gradient's are per radian, and 0 where the source has no gradient."""

    largest: float
    rms: float
    largest_gradient: float
    rms_gradient: float


class _Table:
    def __init__(self, table: _native.Input, error: BakeError | None = None) -> None:
        self._input = table
        self._facts = _native.describe(table)
        self.error = error
        self.layout: str = self._facts["layout"]
        #: Text that the file keeps beside the texels. You may change it.
        self.attributes = {os.fsdecode(name): os.fsdecode(text) for name, text in self._facts["attributes"].items()}
        #: (scale, offset) for each channel: value = offset + scale * texel.
        self.encodings: list[tuple[float, float]] = self._facts["encodings"]

    def _stored(self) -> _native.Input:
        """The table with today's attributes."""
        if not all(isinstance(text, str) for pair in self.attributes.items() for text in pair):
            raise TypeError("the names and the values of attributes must be str")
        attributes = {os.fsencode(name): os.fsencode(text) for name, text in self.attributes.items()}
        if attributes == self._facts["attributes"]:
            return self._input
        return _native.with_attributes(self._input, attributes)

    def _level(self, level: int) -> Array:
        dtype = "i2" if self._facts.get("packed") else f"f{self._facts['bytes']}"
        return np.frombuffer(self._facts["levels"][level], dtype).reshape(self._facts["shapes"][level]).copy()

    @property
    def texels(self) -> Array:
        """A copy of the finest level, ready to upload: (layers or depth, height, width, components)."""
        return self._level(0)

    def save(self, path: PathLike, compress: str = "none") -> None:
        """Writes KTX2. `compress` is "none", "zstd" or "zlib"."""
        _native.save(self._stored(), os.fsencode(path), {"compress": [[os.fsencode(compress)]]})

    def __reduce__(self) -> tuple[Any, ...]:
        return _decode, (_native.encode(self._stored()), self.error)

    def __repr__(self) -> str:
        return f"<sphermite.{type(self).__name__}: {self.layout}, with the texels {self._facts['shapes'][0]}>"


class Map(_Table, OnSphere):
    """A function on the sphere, from `bake` or `load`."""

    def __init__(self, table: _native.Input, error: BakeError | None = None) -> None:
        super().__init__(table, error)
        self._sampler = _native.Sampler(table, {}, 0)
        self.channels = len(self.encodings)
        self._channel_shape = (self.channels,) if self.channels > 1 else ()
        self.filter: str = self._facts["filter"]
        self.resolution: int = self._facts["resolution"]

    @property
    def levels(self) -> list[Array]:
        """`texels` for each mip level."""
        return [self._level(level) for level in range(len(self._facts["levels"]))]


class Grid(_Table):
    """A height field or a distance field, from `bake` or `load`."""

    def __init__(self, table: _native.Input, error: BakeError | None = None) -> None:
        super().__init__(table, error)
        self._sampler = _native.GridSampler(table)
        #: (low, high, cells) for each axis.
        self.axes: list[tuple[float, float, int]] = self._facts["axes"]

    def sample(self, points: ArrayLike, *, threads: int | None = None) -> tuple[Array, Array]:
        """Returns the value (...) and the gradient (..., axes) at points (..., axes), in float64.

        >>> import sphermite
        >>> ramp = sphermite.bake(np.tile(np.arange(9.0), (9, 1)), layout="heightfield")
        >>> round(float(ramp.sample([2.5, 4])[0]), 3)
        2.5
        """
        return self._sample(points, len(self.axes), threads)

    def value(self, points: ArrayLike, *, threads: int | None = None) -> Array:
        """Returns the value of `sample` alone."""
        return self._sample(points, 0, threads)[0]

    def _sample(self, points: ArrayLike, slope_count: int, threads: int | None) -> tuple[Array, Array]:
        array = vectors(points, "points", len(self.axes))
        values, slopes = np.empty(array.shape[:-1]), np.empty(array.shape[:-1] + (slope_count,))
        self._sampler.sample(columns_of(array), values, slopes, thread_count(threads))
        return values, slopes


def table_of(table: _native.Input, error: BakeError | None = None) -> Map | Grid:
    return Grid(table, error) if _native.describe(table)["axes"] else Map(table, error)


def _decode(content: bytes, error: BakeError | None) -> Map | Grid:
    return table_of(_native.load(_native.bytes_input(b"the table", content)), error)


def load(path: PathLike) -> Map | Grid:
    """Reads a KTX2 file that `save`, the tool or the C++ library wrote."""
    return table_of(_native.load(path_input(path)))
