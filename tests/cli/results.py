"""Reads what the tool wrote."""

import json
import os
from pathlib import Path

import numpy as np
from PIL import Image

SOURCE = Path(__file__).resolve().parents[2]
PEERS = Path(os.environ.get("SPHERMITE_BUILD", ""), "peers")
#: Khronos's own tool, of which npm has a build for x86-64.
KTX = PEERS / "node_modules/ktx2tools/bin/linux/ktx"
KTX_COMMAND = "env", f"LD_LIBRARY_PATH={KTX.parent}", KTX
SDF = "--layout", "sdf", "--resolution", 32
GROUND = "--layout", "heightfield"


def pixels(name):
    """RGBA, by row and column."""
    return np.asarray(Image.open(name).convert("RGBA"), int)


def read_json(name):
    return json.loads(Path(name).read_text())


def hits(name):
    """The positions and the normals of the pixels that hit something."""
    rows = np.load(name).reshape(-1, 6).astype(float)
    rows = rows[np.isfinite(rows[:, 0])]
    return rows[:, :3], rows[:, 3:]


def length(vectors):
    return np.linalg.norm(vectors, axis=-1)


def spiral(count):
    index = np.arange(count) + 0.5
    height, around = 1 - 2 * index / count, index * np.pi * (3 - np.sqrt(5))
    ring = np.sqrt(1 - height**2)
    return np.column_stack([ring * np.cos(around), ring * np.sin(around), height])


def worst_error(tool, name, truth, channel=0):
    """Of a map against `truth(unit directions)`. It is NaN if any value is."""
    directions = spiral(5000)
    return np.max(np.abs(tool.sample(name, directions)[:, 4 * channel] - truth(directions)))


def baked_value(tool, path, flags, point):
    tool("bake", path, *flags, "-o", "out.ktx2")
    is_grid = "sdf" in flags or "heightfield" in flags
    return tool.sample("out.ktx2", [point], by="--points" if is_grid else "--directions")[0, 0]


def surface(tool, *arguments):
    """The points that are drawn, and the log."""
    flags = "--size", "256x256", "--antialias", 1, "--no-letters", "--gbuffer", "g.npy", "-o", "out.png"
    log = tool("glyphs", *arguments, *flags).stderr
    points = np.load("g.npy")[..., :3].reshape(-1, 3)
    return points[np.isfinite(points[:, 0])], log


def degrees_off(tool, axis, *arguments):
    """Of one glyph, whose centre is the origin: the angle to the mean of its farthest points."""
    points = surface(tool, *arguments)[0]
    radii = np.linalg.norm(points, axis=1)
    tip = points[radii > 0.998 * radii.max()]
    found = np.sum(tip * np.sign(tip @ tip[0])[:, None], axis=0)
    return np.degrees(np.arccos(min(abs(found @ axis) / np.linalg.norm(found) / np.linalg.norm(axis), 1)))
