"""Arrays that say what they hold: xarray's, by the CF conventions, and angles with units."""

from typing import Any, Mapping, NamedTuple

import numpy as np

from . import _native
from ._calls import Array, deliver, real_array, without_nodata

#: netCDF's numbers for its types.
_TYPES = {"i1": 1, "i2": 3, "i4": 4, "f4": 5, "f8": 6, "u1": 7, "u2": 8, "u4": 9, "i8": 10, "u8": 11}
_TEXT, _DOUBLE = 2, 6
_PACKING = ("scale_factor", "add_offset")
ANY_VALUE = (-np.inf, np.inf)


class Field(NamedTuple):
    """Values with NaN for voids, and what is declared of them."""

    values: Array
    unit: str = ""
    valid_range: tuple[float, float] = ANY_VALUE
    is_component: bool = False
    seems_component: bool = False


def is_data_array(given: object) -> bool:
    """xarray's DataArray, known without importing xarray."""
    return all(hasattr(given, name) for name in ("dims", "coords", "attrs", "transpose"))


def _type_of(dtype: Any) -> int:
    return _TYPES.get(np.dtype(dtype).str[1:], _DOUBLE)


def _attribute(value: Any) -> tuple[int, list[float], str]:
    if isinstance(value, (int, float, np.number, np.ndarray, list, tuple)):
        numbers = np.ravel(value)
        if numbers.dtype.kind in "fiu":
            return _type_of(numbers.dtype), numbers.astype(np.float64).tolist(), ""
    text = value if isinstance(value, bytes) else str(value).encode(errors="replace")
    return _TEXT, [], text.decode(errors="replace")


#: The attributes that the conventions read. Any other may hold anything.
_READ = (
    *_PACKING,
    *("_FillValue", "missing_value", "_Unsigned", "valid_range", "valid_min", "valid_max"),
    *("units", "standard_name", "long_name", "positive", "cell_methods"),
    *("coordinates", "grid_mapping", "grid_mapping_name", "longitude_of_prime_meridian"),
)


def _variable(
    name: object,
    dtype: Any,
    attributes: Mapping[Any, Any],
    dimensions: list[tuple[int, str, int]] | None = None,
    numbers: Array | None = None,
    has_default_fill: bool = False,
) -> _native.Variable:
    known = {key: _attribute(attributes[key]) for key in _READ if attributes.get(key) is not None}
    held = np.empty(0) if numbers is None else np.ascontiguousarray(numbers, np.float64)
    return _native.Variable(str(name), _type_of(dtype), dimensions or [], known, has_default_fill, held)


def _quantity_in_degrees(angle: Any, name: str) -> Array | None:
    """Of astropy or pint."""
    try:
        if hasattr(angle, "to_value"):
            return real_array(angle.to_value("deg"), name)
        if hasattr(angle, "m_as"):
            if str(angle.to_base_units().units) != "radian":
                raise TypeError(angle.units)
            return real_array(angle.m_as("degree"), name)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} has a unit that is no angle: {error}") from None
    return None


def degrees(given: Any, name: str) -> Array:
    """North or east, whatever units and direction the angles declare."""
    held = getattr(given, "variable", None)
    if (converted := _quantity_in_degrees(given if held is None else held.data, name)) is not None:
        return converted
    if held is None:
        return real_array(given, name)
    factor = _variable(name, held.dtype, held.attrs).degrees_per_unit()
    is_stored = any(key in held.attrs for key in (*_PACKING, "_FillValue", "missing_value"))
    unbounded = {key: value for key, value in held.attrs.items() if not str(key).startswith("valid_")}
    angles = _decoded(held.values, unbounded, {}, name).values if is_stored else real_array(held.data, name)
    return angles if factor == 1 else angles * factor


def places(lat: Any, lon: Any) -> tuple[Array, Array]:
    """In degrees. Two DataArrays get the dimensions of both, those of `lat` first, as xarray broadcasts them."""
    north, east = degrees(lat, "lat"), degrees(lon, "lon")
    if not (is_data_array(lat) and is_data_array(lon)):
        return north, east
    for dimension in set(lat.dims) & set(lon.dims):
        if lat.sizes[dimension] != lon.sizes[dimension]:
            raise ValueError(f"lat and lon differ in the length of their dimension {dimension!r}")
    dimensions = list(dict.fromkeys((*lat.dims, *lon.dims)))

    def aligned(angles: Array, own: Any) -> Array:
        ordered = angles.transpose([own.dims.index(dimension) for dimension in dimensions if dimension in own.dims])
        return ordered.reshape([own.sizes.get(dimension, 1) for dimension in dimensions])

    return aligned(north, lat), aligned(east, lon)


def _decoded(
    own: Any, attributes: Mapping[Any, Any], encoding: Mapping[Any, Any], name: str, has_nodata: bool = False
) -> Field:
    """xarray moves what it has applied to `encoding`. It leaves valid ranges, which speak of the stored numbers."""
    values, dtype = real_array(own, name), np.dtype(encoding.get("dtype", own.dtype))
    # It does not make a missing_value unsigned with the data, and so may have found none.
    keys = (*_PACKING, "_Unsigned", "missing_value") if "_Unsigned" in encoding else _PACKING
    applied = {key: encoding[key] for key in keys if key in encoding and key not in attributes}
    is_unpacked = any(key in applied for key in _PACKING)
    stored = np.array(values, np.float64, order="C")
    if is_unpacked:
        stored = (stored - float(applied.get("add_offset", 0))) / float(applied.get("scale_factor", 1))
        stored = np.rint(stored) if dtype.kind in "iu" else stored
    # Only a file has cells that were never written. Bytes may use all of their numbers, so `nodata` overrules it.
    has_default_fill = "source" in encoding and "_FillValue" not in encoding and (dtype.itemsize > 1 or not has_nodata)
    variable = _variable(name, dtype, {**applied, **attributes}, has_default_fill=has_default_fill)
    undecoded = stored.copy() if is_unpacked and "_Unsigned" in applied else stored
    scale, offset, low, high, outside = variable.decode(stored)
    if outside:
        deliver(True, f"{outside} values of {name} lie outside its valid range, and are voids".encode())
    if is_unpacked:
        # It knows _Unsigned only in lower case. Where it unpacked the right number, its rounding is kept.
        stored = np.where(stored == undecoded, values, offset + scale * stored)
    elif (scale, offset) != (1, 0):
        stored = offset + scale * stored
    least, most = sorted((offset + scale * low, offset + scale * high)) if scale else ANY_VALUE
    unit = str(attributes.get("units", ""))
    return Field(stored, unit, (least, most), variable.is_component(), variable.seems_component())


def field_of(given: Any, nodata: float | None) -> Field:
    """Of any array."""
    if not is_data_array(given):
        return Field(without_nodata(real_array(given, "values"), given, nodata))
    own = np.asarray(given.values)
    field = _decoded(own, given.attrs, given.encoding, "the DataArray", nodata is not None)
    values = without_nodata(field.values, own, nodata)
    if any(key in given.attrs for key in _PACKING):
        values = without_nodata(values, values, nodata)
    return field._replace(values=values)


def grid_of(array: Any, nodata: float | None) -> tuple[Field, Array, Array]:
    """A DataArray with its latitudes and longitudes as its last two axes, and those in degrees."""

    def dimensions_of(variable: Any) -> list[tuple[int, str, int]]:
        return [(array.dims.index(dimension), str(dimension), length) for dimension, length in variable.sizes.items()]

    listed = {"grid_mapping": array.encoding.get("grid_mapping"), **array.attrs}
    listed["coordinates"] = " ".join(str(name) for name in array.coords if name not in array.dims)
    variables = [_variable("the DataArray", np.float64, listed, dimensions_of(array))]
    for name, coordinate in array.coords.items():
        numbers, attributes = coordinate.variable.data, coordinate.attrs
        if hasattr(numbers, "to_value") or hasattr(numbers, "m_as"):
            try:
                numbers, attributes = _quantity_in_degrees(numbers, str(name)), {**attributes, "units": "degrees"}
            except ValueError:
                continue
        if coordinate.ndim == 0:
            variables.append(_variable(name, np.float64, attributes, [], np.zeros(1)))
        elif coordinate.dtype.kind in "fiu":
            variables.append(_variable(name, coordinate.dtype, attributes, dimensions_of(coordinate), numbers))
    grid = _native.grid_among(variables)
    if grid is None:
        raise ValueError(
            f"the DataArray has no coordinates of latitude and of longitude along its dimensions {array.dims}. Regrid "
            "a projected, rotated or curvilinear grid first, or give its values with lat and lon to sphermite.LatLon"
        )
    rows, lat, columns, lon = grid
    field = field_of(array.transpose(..., array.dims[rows], array.dims[columns]), nodata)
    return field, np.array(lat), np.array(lon)
