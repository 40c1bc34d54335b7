"""Usage, in the folder shaders: python3 -m translate FILE...

Writes each file, whose name says what it holds.
"""

import sys
from pathlib import Path
from typing import Callable

from .hlsl import Hlsl
from .reader import read_library
from .reference import reference
from .texture_lookups import texture_hlsl, texture_wgsl
from .tree import File, TranslationError
from .wgsl import Wgsl

WRITERS: dict[str, Callable[[list[File]], str]] = {
    "sphermite-flat.hlsl": Hlsl().library,
    "sphermite-flat.wgsl": Wgsl().library,
    "sphermite.hlsl": texture_hlsl,
    "sphermite.wgsl": texture_wgsl,
    "shader-reference.md": reference,
}


def main(paths: list[Path]) -> None:
    if not paths or any(path.name not in WRITERS for path in paths):
        sys.exit(f"{__doc__}The names are {', '.join(WRITERS)}.")
    try:
        files = read_library()
    except TranslationError as error:
        sys.exit(str(error))
    for path in paths:
        unfinished = path.with_name(path.name + ".new")
        unfinished.write_bytes(WRITERS[path.name](files).encode())
        unfinished.replace(path)


main([Path(name) for name in sys.argv[1:]])
