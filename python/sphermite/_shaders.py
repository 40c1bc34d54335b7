"""The shaders for people who build no C++."""

import os
from pathlib import Path

from . import _native
from ._calls import PathLike


def shaders(folder: PathLike) -> list[Path]:
    """Writes sphermite-flat.glsl, sphermite.hlsl and sphermite.wgsl into a folder, and returns their paths."""
    return [Path(os.fsdecode(path)) for path in _native.write_shaders(os.fsencode(folder))]
