"""Data on the sphere as scientists hold them: on latitudes and longitudes, or as HEALPix."""

import functools
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._calls import Array, degrees, real_array, thread_count
from ._options import settings_of
from ._sampling import OnSphere

Voids = Literal["nan", "fill"]
Filter = Literal["spline", "nearest"]

_NAMES = {"lat": ("lat", "latitude", "lats"), "lon": ("lon", "longitude", "lons", "long")}
_UNITS = {"lat": ("degree_north", "degree_n", "degreen"), "lon": ("degree_east", "degree_e", "degreee")}


def is_data_array(given: object) -> bool:
    """xarray's DataArray, known without importing xarray."""
    return all(hasattr(given, name) for name in ("dims", "coords", "attrs", "transpose"))


def _coordinate(array: Any, kind: str) -> Any:
    """By the CF conventions, or by its name. The x and y of rioxarray count if they say what they are."""
    for name, coordinate in array.coords.items():
        standard, long, units = (str(coordinate.attrs.get(key, "")) for key in ("standard_name", "long_name", "units"))
        is_named = not {str(name).lower(), standard, long.lower()}.isdisjoint(_NAMES[kind])
        has_units = units.lower().replace("degrees", "degree") in _UNITS[kind]
        if coordinate.ndim == 1 and (is_named or has_units) and not standard.startswith("grid_"):
            return coordinate
    raise ValueError(
        f"the DataArray has no coordinate of {_NAMES[kind][1]} along one of its dimensions {array.dims}. Regrid a "
        "projected, rotated or curvilinear grid first, or give its values with lat and lon to sphermite.LatLon"
    )


def _unpacked(array: Any) -> Array:
    """xarray leaves these attributes only on an array that it has not decoded."""
    values = np.asarray(real_array(array.values, "the DataArray"), np.float64)
    for name in "_FillValue", "missing_value":
        if name in array.attrs:
            markers = np.asarray(array.attrs[name], array.dtype if array.dtype.kind == "f" else None)
            values = np.where(np.isin(values, markers), np.nan, values)
    if "scale_factor" in array.attrs or "add_offset" in array.attrs:
        values = values * float(array.attrs.get("scale_factor", 1)) + float(array.attrs.get("add_offset", 0))
    return values


def _grid_of(array: Any) -> tuple[Array, Any, Any]:
    lat, lon = _coordinate(array, "lat"), _coordinate(array, "lon")
    if lat.dims == lon.dims:
        raise ValueError("the DataArray holds scattered points, which must be gridded first")
    return _unpacked(array.transpose(..., *lat.dims, *lon.dims)), lat, lon


def _grid_input(values: Array, lat: Any, lon: Any, unit: object = None) -> _native.Input:
    north, east = degrees(lat, "lat"), degrees(lon, "lon")
    if north.ndim == 2 and north.shape == east.shape and np.all(north == north[:, :1]) and np.all(east == east[:1]):
        north, east = north[:, 0], east[0]
    if north.ndim != 1 or east.ndim != 1:
        raise ValueError("lat and lon must each have one axis: regrid a curvilinear grid first")
    if values.shape == north.shape == east.shape:
        raise ValueError("these are scattered points, which must be gridded first")
    if values.shape[-2:] != (len(north), len(east)) or values.size == 0:
        raise ValueError(
            f"for these lat and lon, values must have the shape (..., {len(north)}, {len(east)}), not {values.shape}"
        )
    channels = np.ascontiguousarray(values, np.float64).reshape(-1, len(north), len(east))
    return _native.gridded_input(channels, north.tolist(), east.tolist(), False, {"unit": str(unit)} if unit else {})


def data_array_input(array: Any) -> _native.Input:
    """It may be regional."""
    return _grid_input(*_grid_of(array), array.attrs.get("units"))


def _without(values: Array, nodata: float | None) -> Array:
    return values if nodata is None else np.where(values == values.dtype.type(nodata), np.nan, values)


class Data(OnSphere):
    """What `LatLon` and `Healpix` share."""

    def __init__(self, data: _native.Input, leading: tuple[int, ...], voids: Voids, filter: Filter) -> None:
        if voids not in ("nan", "fill"):
            raise ValueError(f'voids must be "nan" or "fill", not {voids!r}')
        _native.require_global(data)
        self._input, self._voids, self.filter = data, voids, self._checked(filter)
        self._channel_shape, self.channels = leading, int(np.prod(leading))
        self._samplers: dict[str, _native.Sampler] = {}

    @staticmethod
    def _checked(filter: Filter) -> Filter:
        if filter not in ("spline", "nearest"):
            raise ValueError(f'filter must be "spline" or "nearest", not {filter!r}')
        return filter

    def _sampler_with(self, filter: Filter, threads: int | None) -> _native.Sampler:
        """A spline is fitted when it is first needed."""
        if filter not in self._samplers:
            settings = settings_of("sample", {"voids": self._voids, "filter": filter == "nearest" and filter})
            self._samplers[filter] = _native.Sampler(self._input, settings, thread_count(threads))
        return self._samplers[filter]

    @property
    def error(self) -> float:
        """The largest miss at the data's own nodes. It is 0 for evenly spaced data, which come back to rounding."""
        return self._sampler_with(self.filter, None).error()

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
        Leading axes are channels. NaN and masked entries are voids. A DataArray brings its own coordinates.
    lat, lon : arrays, in degrees or with units of angle
        Either may run either way. The longitudes are evenly spaced and start anywhere. The latitudes may be uneven.
    voids : {"nan", "fill"}, default "nan"
        What a point gives whose nearest node is a void: NaN, or a smooth fill from the data around it.
    filter : {"spline", "nearest"}, default "spline"
        "nearest" gives only the data's own values, so that classes stay classes.
    nodata : float, optional
        A value that marks a void, such as -9999.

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
    ) -> None:
        unit = getattr(values, "attrs", {}).get("units")
        if lat is None and lon is None and is_data_array(values):
            values, lat, lon = _grid_of(values)
        if lat is None or lon is None:
            raise TypeError("give both lat and lon, or a DataArray that has them")
        array = _without(real_array(values, "values"), nodata)
        super().__init__(_grid_input(array, lat, lon, unit), array.shape[:-2], voids, filter)

    def __reduce__(self) -> tuple[Any, ...]:
        values, lat, lon = _native.gridded_arrays(self._input)
        shaped = np.frombuffer(values).reshape(*self._channel_shape, len(lat), len(lon))
        return functools.partial(LatLon, voids=self._voids, filter=self.filter), (shaped, lat, lon)


class Healpix(Data):
    """A HEALPix map, to `sample` directly or to bake.

    Parameters
    ----------
    values : array (..., 12 * nside**2)
        Leading axes are channels. UNSEEN, NaN and masked entries are voids.
    nest : bool, default False
        Whether the pixels are in nested order, and not in ring order.
    voids, filter, nodata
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
    ) -> None:
        array = _without(np.atleast_1d(real_array(values, "values")), nodata)
        if array.size == 0:
            raise ValueError("values is empty")
        self.nest = bool(nest)
        channels = np.ascontiguousarray(array, np.float64).reshape(-1, array.shape[-1])
        super().__init__(_native.gridded_input(channels, [], [], self.nest, {}), array.shape[:-1], voids, filter)

    def __reduce__(self) -> tuple[Any, ...]:
        values = np.frombuffer(_native.gridded_arrays(self._input)[0]).reshape(*self._channel_shape, -1)
        return functools.partial(Healpix, voids=self._voids, filter=self.filter), (values, self.nest)
