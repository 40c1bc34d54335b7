"""Data on the sphere as scientists hold them: on latitudes and longitudes, or as HEALPix."""

import functools
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._calls import Array, thread_count
from ._labelled import Field, degrees, field_of, grid_of, is_data_array
from ._options import settings_of
from ._sampling import OnSphere

Voids = Literal["nan", "fill"]
Filter = Literal["spline", "bilinear", "nearest"]


def _input_of(field: Field, shape: tuple[int, ...], lat: list[float], lon: list[float], nest: bool) -> _native.Input:
    channels = np.ascontiguousarray(field.values, np.float64).reshape(-1, *shape)
    attributes = {"unit": field.unit} if field.unit else {}
    return _native.gridded_input(
        channels, lat, lon, nest, attributes, field.valid_range, field.is_component, field.seems_component
    )


def _grid_input(field: Field, lat: Any, lon: Any) -> _native.Input:
    north, east, shape = degrees(lat, "lat"), degrees(lon, "lon"), field.values.shape
    if north.ndim == 2 and north.shape == east.shape and np.all(north == north[:, :1]) and np.all(east == east[:1]):
        north, east = north[:, 0], east[0]
    if north.ndim != 1 or east.ndim != 1:
        raise ValueError("lat and lon must each have one axis: regrid a curvilinear grid first")
    if shape == north.shape == east.shape:
        raise ValueError("these are scattered points, which must be gridded first")
    if shape[-2:] != (len(north), len(east)) or field.values.size == 0:
        raise ValueError(
            f"for these lat and lon, values must have the shape (..., {len(north)}, {len(east)}), not {shape}"
        )
    return _input_of(field, shape[-2:], north.tolist(), east.tolist(), False)


def data_array_input(array: Any, nodata: float | None) -> _native.Input:
    """It may be regional."""
    return _grid_input(*grid_of(array, nodata))


class Data(OnSphere):
    """What `LatLon` and `Healpix` share."""

    def __init__(
        self,
        data: _native.Input,
        leading: tuple[int, ...],
        voids: Voids,
        filter: Filter,
        spline_degree: int | None = None,
        vector: bool = False,
    ) -> None:
        if voids not in ("nan", "fill"):
            raise ValueError(f'voids must be "nan" or "fill", not {voids!r}')
        if spline_degree is not None and spline_degree not in range(3, 16, 2):
            raise ValueError(f"spline_degree must be 3, 5, ... 15, or None, not {spline_degree!r}")
        _native.require_global(data)
        self._input, self._voids, self.filter = data, voids, self._checked(filter)
        self._given_degree, self._vector = None if spline_degree is None else int(spline_degree), vector
        self._channel_shape, self.channels = leading, int(np.prod(leading))
        self._samplers: dict[str, _native.Sampler] = {}

    @staticmethod
    def _checked(filter: Filter) -> Filter:
        if filter not in ("spline", "bilinear", "nearest"):
            raise ValueError(f'filter must be "spline", "bilinear" or "nearest", not {filter!r}')
        return filter

    def _keywords(self) -> dict[str, Any]:
        """For a pickle. Those that are not needed are left out, so that older releases can read it."""
        newer = {"spline_degree": self._given_degree, "vector": self._vector}
        return {"voids": self._voids, "filter": self.filter, **{key: value for key, value in newer.items() if value}}

    def _sampler_with(self, filter: Filter, threads: int | None) -> _native.Sampler:
        """A spline is fitted when it is first needed."""
        if filter not in self._samplers:
            keywords = {"voids": self._voids, "filter": filter != "spline" and filter}
            settings = settings_of("sample", {**keywords, "spline_degree": self._given_degree})
            self._samplers[filter] = _native.Sampler(self._input, settings, thread_count(threads))
        return self._samplers[filter]

    @property
    def error(self) -> float:
        """The largest miss at the data's own nodes. It is 0 for evenly spaced data, which come back to rounding."""
        return self._sampler_with(self.filter, None).error()

    @property
    def spline_degree(self) -> int | Array:
        """That of the spline: as given, or as the data chose it. Channels each have their own."""
        chosen = self._sampler_with("spline", None).spline_degrees()
        return np.reshape(chosen, self._channel_shape) if self._channel_shape else chosen[0]

    def sample(
        self,
        directions: ArrayLike | None = None,
        *,
        lat: ArrayLike | None = None,
        lon: ArrayLike | None = None,
        level: float = 0,
        threads: int | None = None,
        filter: Filter | None = None,
    ) -> tuple[Array, Array]:
        """As `Map.sample`, from the data themselves. `filter` replaces the data's own for this call."""
        sampler = self._sampler_with(self._checked(filter or self.filter), threads)
        return self._sample_with(sampler, directions, lat, lon, level, threads)

    def value(
        self,
        directions: ArrayLike | None = None,
        *,
        lat: ArrayLike | None = None,
        lon: ArrayLike | None = None,
        level: float = 0,
        threads: int | None = None,
        filter: Filter | None = None,
    ) -> Array:
        """The value of `sample` alone, with no work and no memory for the slopes."""
        sampler = self._sampler_with(self._checked(filter or self.filter), threads)
        return self._sample_with(sampler, directions, lat, lon, level, threads, has_slopes=False)[0]


class LatLon(Data):
    """Values on a global grid, to `sample` directly or to bake.

    Parameters
    ----------
    values : array (..., latitudes, longitudes), or xarray's DataArray
        Leading axes are channels. NaN and masked entries are voids. A DataArray brings its own coordinates,
        and its attributes count as they do in a netCDF file.
    lat, lon : arrays, in degrees or with units of angle
        Either may run either way. The longitudes are evenly spaced and start anywhere. The latitudes may be uneven.
    voids : {"nan", "fill"}, default "nan"
        What a point gives whose nearest node is a void: NaN, or a smooth fill from the data around it.
    filter : {"spline", "bilinear", "nearest"}, default "spline"
        "bilinear" stays within the values around a point, so that rain is never negative. "nearest" gives only the
        data's own values, so that classes stay classes.
    nodata : float, optional
        A value that marks a void, such as -9999. It is compared in the array's own type.
    spline_degree : {3, 5, ... 15}, optional
        By default 3, 5 or 7, by how smooth the data are.
    vector : bool, default False
        Whether the values are the east or the north component of a vector, which changes sign over a pole. A
        DataArray's standard name may say so too.

    Examples
    --------
    >>> lat, lon = np.linspace(-90, 90, 19), np.arange(0, 360, 10)
    >>> field = LatLon(np.outer(np.sin(np.radians(lat)), np.ones(36)), lat, lon)
    >>> round(float(field.sample(lat=30, lon=-45)[0]), 6)
    0.5
    """

    def __init__(
        self,
        values: ArrayLike,
        lat: ArrayLike | None = None,
        lon: ArrayLike | None = None,
        *,
        voids: Voids = "nan",
        filter: Filter = "spline",
        nodata: float | None = None,
        spline_degree: int | None = None,
        vector: bool = False,
    ) -> None:
        if lat is None and lon is None and is_data_array(values):
            field, lat, lon = grid_of(values, nodata)
        elif lat is None or lon is None:
            raise TypeError("give both lat and lon, or a DataArray that has them")
        else:
            field = field_of(values, nodata)
        field = field._replace(is_component=bool(vector) or field.is_component)
        data = _grid_input(field, lat, lon)
        super().__init__(data, field.values.shape[:-2], voids, filter, spline_degree, field.is_component)

    def __reduce__(self) -> tuple[Any, ...]:
        values, lat, lon = _native.gridded_arrays(self._input)
        shaped = np.frombuffer(values).reshape(*self._channel_shape, len(lat), len(lon))
        return functools.partial(LatLon, **self._keywords()), (shaped, lat, lon)


class Healpix(Data):
    """A HEALPix map, to `sample` directly or to bake.

    Parameters
    ----------
    values : array (..., 12 * nside**2)
        Leading axes are channels. UNSEEN, NaN and masked entries are voids.
    nest : bool, default False
        Whether the pixels are in nested order, and not in ring order.
    voids, filter, nodata, spline_degree, vector
        As for `LatLon`.
    """

    def __init__(
        self,
        values: ArrayLike,
        nest: bool = False,
        *,
        voids: Voids = "nan",
        filter: Filter = "spline",
        nodata: float | None = None,
        spline_degree: int | None = None,
        vector: bool = False,
    ) -> None:
        field = field_of(values, nodata)
        field = field._replace(values=np.atleast_1d(field.values), is_component=bool(vector) or field.is_component)
        if field.values.size == 0:
            raise ValueError("values is empty")
        self.nest = bool(nest)
        data = _input_of(field, field.values.shape[-1:], [], [], self.nest)
        super().__init__(data, field.values.shape[:-1], voids, filter, spline_degree, field.is_component)

    def __reduce__(self) -> tuple[Any, ...]:
        values = np.frombuffer(_native.gridded_arrays(self._input)[0]).reshape(*self._channel_shape, -1)
        return functools.partial(Healpix, **self._keywords()), (values, self.nest)
