"""The shaders and their tables, for people who build no C++."""

import os
from pathlib import Path
from typing import Any

from . import _native
from ._calls import PathLike, path_input
from ._harmonics import SH
from ._options import settings_of
from ._tables import Grid, Map


def write(folder: PathLike, source: Map | Grid | SH | PathLike | None, keywords: dict[str, Any]) -> list[Path]:
    settings = settings_of("shaders", keywords)
    if keywords["only"] is not None and "only" not in settings:
        raise ValueError("only needs the name of a function")
    if isinstance(source, (str, os.PathLike)):
        data = path_input(source)
    elif settings.keys() & {"basis", "epoch"}:
        raise TypeError("basis and epoch are for a file")
    elif isinstance(source, (Map, Grid, SH)):
        data = source._input
    elif source is None:
        data = _native.Input()
    else:
        raise TypeError(f"source must be a Map, a Grid, an SH or a path, and not {type(source).__name__}")
    return [Path(os.fsdecode(path)) for path in _native.write_shaders(os.fsencode(folder), data, settings)]
