"""`shaders`, and its like in Python."""

import os
from pathlib import Path

from results import SOURCE
from writers import write

import sphermite


def test_the_tool_and_python_write_the_tested_shaders(tool):
    flat = Path(os.environ["SPHERMITE_BUILD"], "shaders/sphermite-flat.glsl")
    sources = flat, SOURCE / "shaders/hlsl/sphermite.hlsl", SOURCE / "shaders/wgsl/sphermite.wgsl"
    for paths in map(Path, tool("shaders -o new/folder").stdout.split()), sphermite.shaders("other"):
        assert [(path.name, path.read_bytes()) for path in paths] == [(own.name, own.read_bytes()) for own in sources]
    tool.refuse(f"shaders -o {write('file', 'text')}", 1, "file", "folder")
