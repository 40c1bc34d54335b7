"""What maps, SH and data share: lookups by direction, or by latitude and longitude."""

from typing import Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._calls import Array, thread_count, vectors
from ._labelled import places

#: A latitude may pass a pole by the rounding of a float32.
_POLE = 90.0001


def columns_of(points: Array) -> list[Array]:
    """One view for each coordinate, with as few axes as needs no copy."""
    rows = points.reshape(-1, points.shape[-1]) if points.flags.c_contiguous or points.ndim == 1 else points
    return [rows[..., axis] for axis in range(rows.shape[-1])]


class OnSphere:
    _sampler: _native.Sampler
    _channel_shape: tuple[int, ...] = ()
    channels = 1

    def sample(
        self,
        directions: ArrayLike | None = None,
        *,
        lat: ArrayLike | None = None,
        lon: ArrayLike | None = None,
        level: float = 0,
        threads: int | None = None,
    ) -> tuple[Array, Array]:
        """Returns the value and its gradient on the unit sphere, per radian.

        Directions (..., 3) of any length give (...) and (..., 3). `lat` and `lon`, in degrees, give (...) and (..., 2):
        the slopes east and north. Several channels add an axis after "...". float32 and float16 give float32, and all
        else float64. A direction that is zero or not finite gives NaN, and so does a longitude beyond 1e9. DataArrays
        broadcast by the names of their dimensions. `level` is a mip level; fractions blend.

        >>> import sphermite
        >>> value, slopes = sphermite.bake(lambda d: d[:, 2]).sample(lat=[0, 60], lon=10)
        >>> slopes[:, 1].round(3).tolist()
        [1.0, 0.5]
        """
        return self._sample_with(self._sampler, directions, lat, lon, level, threads)

    def value(
        self,
        directions: ArrayLike | None = None,
        *,
        lat: ArrayLike | None = None,
        lon: ArrayLike | None = None,
        level: float = 0,
        threads: int | None = None,
    ) -> Array:
        """Returns the value of `sample` alone, with no work and no memory for the gradient.

        >>> import sphermite
        >>> sphermite.bake(lambda d: d[:, 2]).value(lat=[30, 90], lon=10).round(3).tolist()
        [0.5, 1.0]
        """
        return self._sample_with(self._sampler, directions, lat, lon, level, threads, has_slopes=False)[0]

    def _sample_with(
        self,
        sampler: _native.Sampler,
        directions: ArrayLike | None,
        lat: ArrayLike | None,
        lon: ArrayLike | None,
        level: float,
        threads: int | None,
        has_slopes: bool = True,
    ) -> tuple[Array, Array]:
        columns: Sequence[Array]
        if directions is not None and lat is None and lon is None:
            points = vectors(directions, "directions")
            shape, columns = points.shape[:-1], columns_of(points)
        elif directions is None and lat is not None and lon is not None:
            north, east = places(lat, lon)
            if north.size and max(np.fmax.reduce(north, axis=None), -np.fmin.reduce(north, axis=None)) > _POLE:
                raise ValueError("lat must lie between -90 and 90 degrees: are lat and lon swapped?")
            shape = np.broadcast_shapes(north.shape, east.shape)
            columns = [np.broadcast_to(angle, shape or (1,)) for angle in (north, east)]
        else:
            raise TypeError("give either directions, or both lat and lon")
        if not 0 <= level <= 32:
            raise ValueError("level must lie between 0 and 32")
        dtype = np.result_type(np.float32, *(column.dtype for column in columns))
        shape += self._channel_shape
        values, slopes = np.empty(shape, dtype), np.empty(shape + (len(columns) if has_slopes else 0,), dtype)
        sampler.sample(columns, level, values, slopes, thread_count(threads))
        return values, slopes
