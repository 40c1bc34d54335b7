"""Pictures and web pages. Neither needs a display, and a page needs no Vulkan."""

import html
import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._baking import bake
from ._calls import Array, PathLike, path_input, vectors, write
from ._data import Data
from ._options import settings_of
from ._tables import Grid, Map
from ._volumes import affine_of, companion_input, volume_input, with_four_axes

_drawing_process: int | None = None


def claim_driver() -> None:
    global _drawing_process
    if _drawing_process not in (None, os.getpid()):
        raise RuntimeError(
            "a Vulkan driver does not survive a fork, and the parent of this process has drawn: use "
            'multiprocessing.get_context("spawn"), or draw in the workers alone'
        )
    _drawing_process = os.getpid()


class Picture:
    """`numpy.asarray` gives its sRGB pixels as uint8 (height, width, 4), and Jupyter shows it."""

    def __init__(self, rgba: bytes, height: int, width: int) -> None:
        self._pixels = np.frombuffer(rgba, np.uint8).reshape(height, width, 4)

    def __array__(self, dtype: DTypeLike = None, copy: bool | None = None) -> Array:
        return self._pixels if copy is False and dtype is None else np.array(self._pixels, dtype)

    def _repr_png_(self) -> bytes:
        return _native.png(self._pixels, self._pixels.shape[0], self._pixels.shape[1])

    def save(self, path: PathLike) -> None:
        """Writes a PNG."""
        _native.require_png_name(os.fsencode(path))
        write(path, self._repr_png_())

    def __repr__(self) -> str:
        return f"<sphermite.Picture: {self._pixels.shape[1]} x {self._pixels.shape[0]}>"


class Page:
    """A self-contained web page that draws with WebGL2. Jupyter shows it inline."""

    def __init__(self, text: str) -> None:
        self.html = text

    def _repr_html_(self) -> str:
        return (
            f'<iframe srcdoc="{html.escape(self.html)}" sandbox="allow-scripts allow-downloads" '
            'style="width: 100%; height: 600px; border: 0"></iframe>'
        )

    def save(self, path: PathLike) -> None:
        write(path, self.html.encode())

    def __repr__(self) -> str:
        return f"<sphermite.Page: {len(self.html) / 1e6:.2f} MB>"


def draw_glyphs(
    volume: Any, affine: ArrayLike | None, options: dict[str, Any], as_page: bool
) -> tuple[bytes, int, int]:
    if affine is not None and (hasattr(volume, "dataobj") or isinstance(volume, (str, os.PathLike))):
        raise TypeError("affine is for an array; an image or a file has its own")
    companions, sphere = {name: options.pop(name, None) for name in ("mask", "weight", "color_by", "underlay")}, None
    affine = affine_of(volume) if hasattr(volume, "dataobj") else affine
    if isinstance(volume, (str, os.PathLike)) and any(isinstance(part, np.ndarray) for part in companions.values()):
        raise TypeError(
            "beside a path, give mask, weight, color_by and underlay as paths or nibabel images, which have an affine"
        )
    implied: dict[str, str] = {}
    if volume is not None and not hasattr(volume, "dataobj") and not isinstance(volume, (str, os.PathLike)):
        volume, implied = with_four_axes(volume, options.get("kind"))
    if options.get("sphere") is not None and not isinstance(options["sphere"], (str, os.PathLike)):
        given = options.pop("sphere")
        sphere = np.ascontiguousarray(vectors(getattr(given, "vertices", given), "sphere"), np.float64)
        if hasattr(given, "vertices"):
            # DIPY's spheres are in the axes of its SH.
            implied["frame"] = "voxel"
    settings = settings_of("glyphs", {**options, **{name: options.get(name) or word for name, word in implied.items()}})
    inputs = {name: companion_input(part, name, volume, affine) for name, part in companions.items()}
    return _native.glyphs(volume_input(volume, affine), inputs, sphere, settings, as_page)


def draw_table(
    table: Map | Grid | Data | ArrayLike | PathLike, options: dict[str, Any], as_page: bool
) -> tuple[bytes, int, int]:
    if isinstance(table, (str, os.PathLike)):
        source = path_input(table)
    else:
        source = (table if isinstance(table, (Map, Grid)) else bake(table, None, {"mips": True}))._stored()
    return _native.render(source, settings_of("render", options), as_page)
