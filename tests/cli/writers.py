"""Writes the small files that tests read. Each function returns the file's name."""

import base64
import json
import subprocess
from pathlib import Path

import nibabel
import numpy as np
from dipy.data import default_sphere
from dipy.reconst.shm import sf_to_sh
from PIL import Image
from sample_files import CORNERS, QUADS, TRIANGLES, binary_stl, lines


def run(*command):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout


def mrtrix(*command):
    run(*command, "-quiet", "-force")


def write(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def write_png(name, pixels):
    Image.fromarray(pixels).save(name)
    return name


def write_floats(name, pixels, *options):
    """OpenEXR or Radiance, by OpenImageIO, from (rows, columns) or (rows, columns, 3)."""
    rgb = np.broadcast_to(np.atleast_3d(pixels), (*np.shape(pixels)[:2], 3))
    write("floats.pfm", b"PF\n%d %d\n-1\n" % rgb.shape[1::-1] + np.float32(rgb[::-1]).tobytes())
    run("oiiotool", "floats.pfm", "-d", "float", *options, "-o", name)
    return name


def write_rgbe(name, rgbe, rows, columns, header=""):
    """A Radiance file of one colour."""
    start = f"#?RADIANCE\n{header}FORMAT=32-bit_rle_rgbe\n\n-Y {rows} +X {columns}\n"
    return write(name, start.encode() + bytes(rgbe) * rows * columns)


def write_asc(name, heights, step=1, corner=(0, 0), more=""):
    rows, columns = np.shape(heights)
    header = f"ncols {columns}\nnrows {rows}\nxllcorner {corner[0]}\nyllcorner {corner[1]}\ncellsize {step}{more}"
    np.savetxt(name, heights, header=header, comments="")
    return name


def write_volume(name, values, affine=np.diag([2.0, 2, 2, 1]), intent=0):
    image = nibabel.Nifti1Image(np.float32(values), affine)
    image.header["intent_code"] = intent
    nibabel.save(image, name)
    return name


def lobe(axis, basis="tournier07"):
    """One fibre, as even SH of degree 8."""
    amplitudes = (default_sphere.vertices @ axis / np.linalg.norm(axis)) ** 8
    return sf_to_sh(amplitudes, default_sphere, 8, basis, False, basis == "descoteaux07")


def field(voxel, shape=(4, 4, 3)):
    """The same numbers in every voxel."""
    return np.tile(np.float32(voxel), (*shape, 1))


def tessellate(radius, cells):
    """12 cells^2 triangles (n, 3, 3) that face outward, on the surface of `radius(unit directions)`."""
    u, v = np.meshgrid(*2 * [np.linspace(-1, 1, cells + 1)])
    triangles = []
    for face in range(6):
        nodes = np.roll(np.stack([np.ones_like(u), u, v], axis=2), face % 3, axis=2)
        nodes = nodes if face < 3 else -nodes.swapaxes(0, 1)
        nodes /= np.linalg.norm(nodes, axis=2, keepdims=True)
        nodes *= np.asarray(radius(nodes))[..., None]
        a, b, c, d = nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]
        triangles.append(np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3))
    return np.concatenate(triangles)


def ball(radius, center=(0, 0, 0), cells=40):
    return tessellate(lambda directions: radius, cells) + center


def write_stl(name, triangles):
    return write(name, binary_stl(triangles))


def box(low, high):
    return np.where(CORNERS > 0, np.asarray(high, float), low)


def write_boxes(name, corners, windings=None):
    """OBJ keeps each box's own corners. STL has only positions, so boxes that touch share theirs."""
    windings = [1] * len(corners) if windings is None else windings
    if name.endswith(".stl"):
        return write_stl(name, np.vstack([own[TRIANGLES[:, ::winding]] for own, winding in zip(corners, windings)]))
    faces = np.vstack([1 + 8 * index + QUADS[:, ::winding] for index, winding in enumerate(windings)])
    return write(name, lines("v %f %f %f", np.vstack(corners)) + lines("f %d %d %d %d", faces))


def write_gltf(name, nodes=({"mesh": 0},), corners=CORNERS, more_arrays=(), primitive=(), **rest):
    """A box as mesh 0. Its corners and triangles are the accessors 0 and 1, and `more_arrays` the next."""
    arrays = [corners, np.uint32(TRIANGLES).reshape(-1, 1), *more_arrays]
    types, shapes = {"float32": 5126, "uint32": 5125, "int16": 5122}, [None, "SCALAR", "VEC2", "VEC3"]
    scene = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": list(range(len(nodes)))}],
        "nodes": nodes,
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, **dict(primitive)}]}],
        "accessors": [
            {"bufferView": i, "componentType": types[a.dtype.name], "count": len(a), "type": shapes[a.shape[1]]}
            for i, a in enumerate(arrays)
        ],
        "bufferViews": [{"buffer": i, "byteLength": a.nbytes} for i, a in enumerate(arrays)],
        "buffers": [{"byteLength": a.nbytes, "uri": data_uri("application/octet-stream", a.tobytes())} for a in arrays],
    }
    return write(name, json.dumps({**scene, **rest}))


def data_uri(kind, content):
    return f"data:{kind};base64," + base64.b64encode(content).decode()
