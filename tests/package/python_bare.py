"""What works with no optional package, and what the rest says. python_bare_test.sh runs it."""

from pathlib import Path

import numpy as np

import sphermite

height = np.tile(np.cos((np.arange(32) + 0.5) * np.pi / 32)[:, None], 64)
for source in height, lambda d: d[:, 2], sphermite.SH([0, 0, 1, 0], "schmidt"):
    sphermite.bake(source).save("map.ktx2")
    assert abs(sphermite.load("map.ktx2").sample([0, 3, 4])[0] - 0.8) < 1e-3

table = sphermite.load("map.ktx2")
calls = {
    "libvulkan-dev": lambda: sphermite.render(table),
    "libzstd-dev": lambda: table.save("small.ktx2", "zstd"),
    "libembree-dev": lambda: sphermite.bake(sphermite.Mesh(np.eye(3), [[0, 1, 2]])),
}
# zlib is not among these, because Python's own headers bring it.
for name, content, package in [
    ("a.png", b"\x89PNG", "libstb-dev"),
    ("a.exr", b"v/1\1", "libopenexr-dev"),
    ("a.obj", b"v 0 0 0", "libtinyobjloader-dev"),
    ("a.glb", b"glTF", "libtinygltf-dev"),
    ("a.dae", b"<", "libassimp-dev"),
    ("a.tif", b"II*\0", "gdal-bin"),
]:
    Path(name).write_bytes(content)
    calls[package] = lambda name=name: sphermite.bake(name)
for package, call in calls.items():
    try:
        call()
    except (OSError, RuntimeError) as error:
        assert package in str(error), error
    else:
        raise AssertionError(f"it worked without {package}")
