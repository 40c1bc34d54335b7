"""One small, valid input for each parser that is ours. Run it with a folder to write them as the fuzzer's seeds."""

import io
import itertools
import json
import struct
import sys
from pathlib import Path

import nibabel
import numpy as np
import scipy.io

CORNERS = np.float32(list(itertools.product([-1, 1], repeat=3)))
QUADS = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])
TRIANGLES = np.int32(np.vstack([QUADS[:, :3], QUADS[:, [0, 2, 3]]]))
TERMS = [(degree, order) for degree in range(1, 5) for order in range(degree + 1)]


def lines(pattern, rows):
    return "".join(pattern % tuple(row) + "\n" for row in rows)


def hemisphere(count):
    height, around = (np.arange(count) + 0.5) / count, np.arange(count) * np.pi * (3 - np.sqrt(5))
    return np.column_stack(
        [np.sqrt(1 - height**2) * np.cos(around), np.sqrt(1 - height**2) * np.sin(around), height]
    )


def mif(values, keys=""):
    axes = range(values.ndim)
    header = (
        f"mrtrix image\ndim: {','.join(map(str, values.shape))}\nvox: {','.join('1' for _ in axes)}\n"
        f"layout: {','.join(f'+{axis}' for axis in axes)}\ndatatype: Float32LE\n"
        f"transform: 1,0,0,0\ntransform: 0,1,0,0\ntransform: 0,0,1,0\n{keys}"
    )
    start = 256 * (len(header) // 256 + 1) + (256 if len(header) % 256 > 236 else 0)
    return (header + f"file: . {start}\nEND\n").encode().ljust(start, b"\0") + np.float32(values).tobytes("F")


def fib(anisotropy, **matrices):
    content = io.BytesIO()
    head = {"dimension": np.int16([anisotropy.shape]), "voxel_size": np.float32([[2, 2, 2]])}
    scipy.io.savemat(content, {**head, "fa0": np.float32([anisotropy.ravel("F")]), **matrices}, format="4")
    return content.getvalue()


def dds(faces, mips=1):
    """RGBA bytes under the old header, or halves under the DX10 one. Each face is followed by its mips."""
    side, is_half = faces.shape[1], faces.dtype == np.float16
    pixels = (4, b"DX10", 0, 0, 0, 0, 0) if is_half else (0x41, bytes(4), 32, 0xFF, 0xFF00, 0xFF0000, 0xFF000000)
    header = struct.pack(
        "<4s7I44x2I4s5I2I12x", b"DDS ", 124, 0x21007, side, side, 0, 0, mips, 32, *pixels, 0x1008, 0xFE00
    )
    header += struct.pack("<5I", 10, 3, 4, 1, 0) if is_half else b""
    return header + b"".join(face[:: 2**mip, :: 2**mip].tobytes() for face in faces for mip in range(mips))


def cube_ktx2(faces):
    side, size = faces.shape[1], faces.nbytes
    fields = struct.pack("<13I5Q", 43, 1, side, side, 0, 0, 6, 1, 0, 0, 0, 0, 0, 0, 0, 104, size, size)
    return b"\xabKTX 20\xbb\r\n\x1a\n" + fields + faces.tobytes()


def binary_stl(triangles):
    return struct.pack("<80xI", len(triangles)) + b"".join(struct.pack("<12x9f2x", *row.ravel()) for row in triangles)


def glb():
    body = CORNERS.tobytes() + TRIANGLES.tobytes()
    scene = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "scale": [1, 2, 1]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 8, "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 96, "componentType": 5125, "count": 36, "type": "SCALAR"},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": len(body)}],
        "buffers": [{"byteLength": len(body)}],
    }
    text = json.dumps(scene).encode().ljust(600)
    head = struct.pack("<4s3I4s", b"glTF", 2, 28 + len(text) + len(body), len(text), b"JSON")
    return head + text + struct.pack("<I4s", len(body), b"BIN") + body


def volumes():
    values = np.float32(np.random.default_rng(1).uniform(0.1, 1, (2, 2, 2, 15)))
    directions, ones = hemisphere(15), np.ones((2, 2, 2))
    vertices = np.float32(np.vstack([directions, -directions]).T)
    index = np.stack([ones, np.arange(8).reshape(2, 2, 2)], axis=3)
    sidecar = {"OrientationRepresentation": "amp", "ReferenceAxes": "xyz", "Directions": directions.tolist()}
    return [
        {"sh.mif": mif(values, "command_history: dwi2fod csd a b c\n")},
        {"sh.mgh": nibabel.MGHImage(values, np.eye(4)).to_bytes()[: 284 + values.nbytes]},
        {"bids.nii": nibabel.Nifti1Image(values, np.eye(4)).to_bytes(), "bids.json": json.dumps(sidecar)},
        {"fibres.fib": fib(ones, odf_vertices=vertices, index0=np.int16([range(8)]))},
        {"odfs.fib": fib(ones, odf_vertices=vertices, odf0=values.reshape(8, 15).T)},
        {"afd.mif": mif(np.ones((8, 1, 1))), "index.mif": mif(index), "directions.mif": mif(directions[:8, :, None])},
    ]


def meshes():
    ply = "ply\nformat %s 1.0\nelement vertex 8\n" + lines("property float %s", "xyz")
    ply += "element face 12\nproperty list int int vertex_indices\nend_header\n"
    counted, flat = np.int32(np.insert(TRIANGLES, 0, 3, axis=1)), CORNERS[TRIANGLES].reshape(12, 9)
    listed = lines("%g %g %g", CORNERS) + lines("%d %d %d %d", counted)
    facet = "facet normal 0 0 0\nouter loop\n" + 3 * "vertex %g %g %g\n" + "endloop\nendfacet"
    numbered = [np.column_stack([1 + np.arange(len(rows)), rows]) for rows in (CORNERS, TRIANGLES + 1)]
    return [
        {"box.obj": lines("v %g %g %g", CORNERS) + lines("f %d %d %d %d", QUADS + 1)},
        {"text.ply": ply % "ascii" + listed},
        {"binary.ply": (ply % "binary_little_endian").encode() + CORNERS.tobytes() + counted.tobytes()},
        {"box.off": "OFF\n8 12 0\n" + listed},
        {"text.stl": "solid box\n" + lines(facet, flat) + "endsolid\n"},
        {"binary.stl": binary_stl(flat)},
        {"plates.tab": "8 12\n" + lines("%d %g %g %g", numbered[0]) + lines("%d %d %d %d", numbered[1])},
        {"box.glb": glb()},
    ]


def images():
    faces = np.random.default_rng(1).integers(1, 256, (6, 4, 4, 4), np.uint8)
    return [
        {"bytes.dds": dds(faces)},
        {"halves.dds": dds(np.float16(faces))},
        {"cube.ktx2": cube_ktx2(faces)},
        {
            "sky.hdr": b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\nEXPOSURE=2\n\n-Y 4 +X 8\n"
            + 4 * (b"\2\2\0\x08" + 4 * b"\x88\x80")
        },
        {"ground.r16": np.arange(81, dtype="<u2").tobytes()},
    ]


def models():
    signed = [(degree, sign * order) for degree, order in TERMS for sign in ((1, -1) if order else (1,))]
    return [
        {
            "a.gfc": "max_degree 4\nnorm fully_normalized\nend_of_head\n"
            + lines("gfc %d %d 1.5D-1 0.0", [(0, 0), *TERMS])
        },
        {"a.cof": "2000.0 MADE-UP 01/01/2000\n" + lines("%d %d 1.5 0.0 0.1 0.0", TERMS) + 48 * "9" + "\n"},
        {"a.shc": "1 4 2 2 1\n2000.0 2005.0\n" + lines("%d %d 1.5 2.5", signed)},
        {"rows.tab": "lat lon radius\n" + lines("%d %d 1.5", [(90 * (i // 4 - 1), 90 * (i % 4)) for i in range(12)])},
        {"a_sha.tab": "1.0E+03, 1.0E+04, 0.0, 4, 4, 1, 0.0, 0.0\n" + lines("%d, %d, 0.5, 0.0, 0.0, 0.0", TERMS)},
    ]


def classic_netcdf(version):
    stream = io.BytesIO()
    with scipy.io.netcdf_file(stream, "w", version=version) as file:
        file.createDimension("time", None)
        for name, unit, angles in ("lat", "degrees_north", [-60, 0, 60]), ("lon", "degrees_east", [0, 90, 180, 270]):
            file.createDimension(name, len(angles))
            axis = file.createVariable(name, "f", [name])
            axis[:], axis.units = angles, unit
        file.createVariable("crs", "i", []).grid_mapping_name = "latitude_longitude"
        values = file.createVariable("v", "h", ["time", "lat", "lon"])
        values[0] = np.arange(12).reshape(3, 4)
        values.scale_factor, values.valid_range, values._Unsigned = 0.5, np.int16([0, 10]), "true"
        values.coordinates, values.grid_mapping, values.standard_name = "lat lon", "crs", "eastward_wind"
        file.flush()
        return stream.getvalue()


def healpix_fits(forms, rows, scheme):
    def header(**cards):
        return ("".join(f"{key:8}= {value:>20}".ljust(80) for key, value in cards.items()) + "END").ljust(2880).encode()

    sizes = {"BITPIX": 8, "NAXIS": 2, "NAXIS1": rows[0].nbytes, "NAXIS2": len(rows), "PCOUNT": 0, "GCOUNT": 1}
    words = {"ORDERING": "NESTED", "INDXSCHM": scheme, **{f"TFORM{i + 1}": form for i, form in enumerate(forms)}}
    quoted = {key: f"'{word:8}'".ljust(20) for key, word in words.items()}
    table = header(XTENSION="'BINTABLE'".ljust(20), **sizes, TFIELDS=len(forms), NSIDE=1, **quoted)
    return header(SIMPLE="T", BITPIX=8, NAXIS=0, EXTEND="T") + table + rows.tobytes().ljust(2880, b"\0")


def grids():
    """Other libraries parse these, and our own code judges what they declare."""
    files = {
        "a.nc": classic_netcdf(1),
        "wide.nc": classic_netcdf(2),
        "whole.fits": healpix_fits(["4E"], np.ones((3, 4), ">f4"), "IMPLICIT"),
        "mask.fits": healpix_fits(["L"], np.full((12, 1), b"T"), "IMPLICIT"),
        "partial.fits": healpix_fits(["J", "J"], np.arange(6, dtype=">i4").reshape(3, 2), "EXPLICIT"),
    }
    return {name: {name: data} for name, data in files.items()}


def all_samples():
    """By the name to open, the bytes of that file and of its companions."""
    return {
        next(iter(files)): {name: data.encode() if isinstance(data, str) else data for name, data in files.items()}
        for files in volumes() + meshes() + images() + models()
    }


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    for first, files in {**all_samples(), **grids()}.items():
        parts = (name.encode() + b"\n" + data for name, data in files.items())
        Path(sys.argv[1], first).write_bytes(b"\nNEXT FILE ".join(parts))
