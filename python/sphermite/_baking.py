"""Anything to a table."""

import os
from typing import Any, Callable, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._calls import Array, PathLike, path_input, real_array, thread_count, vectors
from ._data import Data, data_array_input
from ._harmonics import SH
from ._labelled import field_of, is_data_array
from ._options import given_in, settings_of
from ._tables import BakeError, Grid, Map, table_of

Function = Callable[[Array], ArrayLike]


class Mesh(NamedTuple):
    """Vertices (n, 3), and triangles (m, 3) of indices from 0."""

    vertices: ArrayLike
    triangles: ArrayLike


def image_input(image: ArrayLike, nodata: float | None = None) -> _native.Input:
    given = np.asanyarray(image)
    if given.ndim != 2 and given.shape[2:] not in ((1,), (3,)):
        raise ValueError(
            f"an image has the shape (rows, columns) or (rows, columns, 3), not {given.shape}. "
            "Wrap coefficients in sphermite.SH"
        )
    white = np.iinfo(given.dtype).max if given.dtype in (np.uint8, np.uint16) else 0
    # The extension compares `nodata` in every other type.
    own_nodata = nodata if given.dtype.str[1:] == "f2" else None
    pixels = np.atleast_3d(field_of(image if is_data_array(image) else given, own_nodata).values)
    keeps_doubles = given.dtype.itemsize >= 4 and pixels.dtype == np.float64 and pixels.shape[2] == 1
    return _native.image_input(np.ascontiguousarray(pixels, np.float64 if keeps_doubles else np.float32), white)


def _mesh_input(mesh: Mesh) -> _native.Input:
    vertices = np.ascontiguousarray(vectors(mesh.vertices, "vertices").reshape(-1, 3), np.float64)
    triangles = np.asarray(mesh.triangles)
    if triangles.dtype.kind not in "iu" or triangles.shape[1:] != (3,):
        raise ValueError("triangles must be integers of the shape (m, 3)")
    if not np.all(np.isfinite(vertices)) or np.any((triangles < 0) | (triangles >= len(vertices))):
        raise ValueError("vertices must be finite, and triangles must index them from 0")
    edges = vertices[triangles[:, 1:]] - vertices[triangles[:, :1]]
    has_area = np.any(np.cross(edges[:, 0], edges[:, 1]) != 0, axis=1)
    if not np.any(has_area):
        raise ValueError("the mesh has no triangle with an area")
    return _native.mesh_input(vertices, np.ascontiguousarray(triangles[has_area], np.uint32))


def _checked(function: Function) -> tuple[Callable[[bytearray], Array], int]:
    """The function as the extension calls it, and its number of channels."""
    trial = np.concatenate([np.eye(3), -np.eye(3), [[0.6, 0, 0.8]]])
    channel_shape = np.shape(function(trial))[1:2]

    def call(buffer: bytearray) -> Array:
        directions = np.frombuffer(buffer).reshape(-1, 3)
        values = real_array(function(directions), "the function's values")
        if values.shape != (len(directions), *channel_shape):
            raise ValueError(
                f"for directions {directions.shape}, the function must return ({len(directions)},) or "
                f"({len(directions)}, channels), not {values.shape}"
            )
        return np.ascontiguousarray(values, np.float64)

    return call, channel_shape[0] if channel_shape else 1


def _has_coordinates(array: Any) -> bool:
    """A DataArray without any says no more than a bare array."""
    return any(coordinate.ndim > 0 for coordinate in array.coords.values())


Source = Function | SH | Data | Mesh | ArrayLike | PathLike | None


def _choices_of(data: Data, keywords: dict[str, Any]) -> dict[str, Any]:
    """How the data were asked to be read, where the bake's keywords are silent."""
    if keywords.get("filter") in ("bilinear", "nearest") or keywords.get("layout") == "heightfield":
        return {}
    if data.filter == "spline":
        return {"spline_degree": keywords.get("spline_degree") or data._given_degree}
    return {"filter": keywords.get("filter") or data.filter}


def bake(source: Source, threads: int | None, keywords: dict[str, Any]) -> Map | Grid:
    if isinstance(source, Data):
        keywords = {**keywords, **_choices_of(source, keywords)}
    settings = settings_of("bake", keywords)
    function, channels, data = None, 1, _native.Input()
    if isinstance(source, (SH, Data)):
        data = source._input
    elif is_data_array(source) and _has_coordinates(source):
        data = data_array_input(source, keywords.get("nodata"))
    elif isinstance(source, Mesh):
        data = _mesh_input(source)
    elif isinstance(source, (str, os.PathLike)):
        data = path_input(source)
    elif callable(source):
        if others := given_in("bake", ("Input", "Grids"), settings):
            raise TypeError(f"unexpected keyword argument {others[0]!r} for a function")
        if keywords.get("layout") in ("sdf", "heightfield") or keywords.get("format") == "packed":
            raise ValueError("a function is baked on the sphere, and not on a grid")
        function, channels = _checked(source)
    elif source is not None:
        data = image_input(source, keywords.get("nodata"))
    if "basis" in settings and not isinstance(source, (str, os.PathLike)):
        raise TypeError("basis is for a file; give it to sphermite.SH")
    table, error = _native.bake(data, function, channels, settings, thread_count(threads))
    return table_of(table, BakeError(*error))
