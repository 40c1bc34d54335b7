"""Reflection probes."""

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._baking import image_input
from ._calls import Array, PathLike, path_input, real_array, unit_vectors, write


class Probe:
    """An environment's glossy and diffuse light in a few hundred bytes, from `fit` or `load`.

    >>> grey = Probe.fit(np.ones((16, 32, 3)))
    >>> round(float(grey.irradiance([0, 0, 1])[0]), 2)
    3.14
    """

    def __init__(self, probe: _native.Probe) -> None:
        self._probe = probe

    @staticmethod
    def fit(environment: ArrayLike | PathLike, *, y_up: bool = False) -> "Probe":
        """From a file, or an equirectangular array of linear light."""
        source = path_input(environment) if isinstance(environment, (str, os.PathLike)) else image_input(environment)
        return Probe(_native.fit_probe(source, y_up))

    @staticmethod
    def load(path: PathLike) -> "Probe":
        return Probe(_native.read_probe(path_input(path)))

    def save(self, path: PathLike) -> None:
        write(path, self._probe.json().encode())

    def reflection(self, normals: ArrayLike, views: ArrayLike, alpha: ArrayLike) -> tuple[Array, Array]:
        """Returns `base` and `tail`, both (..., 3): a specular colour f0 reflects f0 * base + (1 - f0) * tail.

        `views` point from the surface to the eye, and GGX's `alpha` is held to 0.2..1.
        """
        normal, view, rough = np.broadcast_arrays(
            unit_vectors(normals, "normals"), unit_vectors(views, "views"), real_array(alpha, "alpha")[..., None]
        )
        out = np.empty(normal.shape[:-1] + (2, 3), np.float32)
        normal, view, rough = (np.ascontiguousarray(part, np.float32) for part in (normal, view, rough[..., 0]))
        self._probe.reflect(normal, view, rough, out)
        return out[..., 0, :], out[..., 1, :]

    def irradiance(self, normals: ArrayLike) -> Array:
        """RGB (..., 3). Under uniform light of 1 it is pi."""
        units = unit_vectors(normals, "normals")
        out = np.empty_like(units)
        self._probe.irradiate(units, out)
        return out

    def __reduce__(self) -> tuple[Any, ...]:
        return _parse, (self._probe.json(),)


def _parse(text: str) -> Probe:
    return Probe(_native.read_probe(_native.bytes_input(b"the probe", text.encode())))
