"""Files that are cut short, or that claim more than they hold, are refused by name and at once."""

import gzip
import resource
import struct
from pathlib import Path

import pytest
from sample_files import all_samples, volumes

SAMPLES = all_samples()
VOLUMES = [next(iter(files)) for files in volumes()]
BILLIONS = struct.pack("<I", 2 * 10**9)


def write(files):
    for name, data in files.items():
        Path(name).write_bytes(data)


def open_with(tool, name, status):
    if name.removesuffix(".gz") in VOLUMES:
        return tool("glyphs", name, "--size", "32x32", "-o", "out.png", status=status).stderr
    flags = {".dds": "--mapping environment", ".ktx2": "--mapping environment", ".r16": "--layout heightfield"}
    flags[".shc"] = "--epoch 2001"
    return tool(
        "bake", name, *flags.get(Path(name).suffix, "--resolution 4").split(), "-o", "out.map", status=status
    ).stderr


# An OBJ file or a sidecar does not say how long it should be, and an ICGEM file may leave terms out.
@pytest.mark.parametrize("name", [name for name in SAMPLES if name not in ("box.obj", "a.gfc")])
def test_a_cut_file_is_refused(tool, name):
    files = {part: data for part, data in SAMPLES[name].items() if part != "bids.json"}
    for part, data in files.items():
        for length in len(data) // 4, len(data) * 3 // 5, data.rfind(b"\n", 0, -60) + 1 or len(data) - 1:
            write({**SAMPLES[name], part: data[:length]})
            assert part in open_with(tool, name, status=1)
            assert not list(Path().glob("out.*"))
    write(SAMPLES[name])
    open_with(tool, name, status=0)


def test_a_gravity_model_that_lacks_its_last_terms_says_so(tool):
    rows = SAMPLES["a.gfc"]["a.gfc"].splitlines(keepends=True)
    for terms in rows[3:], sorted(rows[3:], key=lambda row: row.split()[2]):
        for kept, status in (2, 1), (len(terms) - 3, 0), (len(terms), 0):
            write({"a.gfc": b"".join(rows[:3] + terms[:kept])})
            assert ("cut short" in open_with(tool, "a.gfc", status)) == (kept < len(terms))


@pytest.mark.parametrize("name", ["sh.mif", "sh.mgh", "fibres.fib", "odfs.fib"])
def test_a_cut_gzip_stream_is_refused(tool, name):
    packed = gzip.compress(SAMPLES[name][name])
    for length in len(packed) // 2, len(packed) - 6:
        write({name + ".gz": packed[:length]})
        assert name in open_with(tool, name + ".gz", status=1)


@pytest.mark.parametrize(
    "name, true_size, false_size",
    [
        ("sh.mif", b"dim: 2,2,2,15", b"dim: 999,999,999,15"),
        ("sh.mgh", struct.pack(">3i", 2, 2, 2), struct.pack(">3i", 999, 999, 999)),
        ("fibres.fib", struct.pack("<3h", 2, 2, 2), struct.pack("<3h", 999, 999, 999)),
        ("odfs.fib", struct.pack("<2i", 15, 8), struct.pack("<2i", 15, 7 * 10**7)),
        ("afd.mif", b"dim: 8,1,1", b"dim: 16000000,1,1"),
        ("text.ply", b"vertex 8", b"vertex 2000000000"),
        ("binary.ply", b"face 12", b"face 2000000000"),
        ("box.off", b"8 12", b"2000000000 12"),
        ("binary.stl", struct.pack("<I", 12), BILLIONS),
        ("plates.tab", b"8 12", b"8 2000000000"),
        ("box.glb", b'"count": 8, "type": "VEC3"}, {"', b'"count":2000000,"type":"VEC3"},{"'),
        ("bytes.dds", struct.pack("<2I", 4, 4), struct.pack("<2I", 8000, 8000)),
        ("halves.dds", struct.pack("<2I", 4, 4), 2 * BILLIONS),
        ("cube.ktx2", struct.pack("<2I", 4, 4), struct.pack("<2I", 8000, 8000)),
        ("sky.hdr", b"-Y 4 +X 8", b"-Y 16000 +X 32000"),
        ("a.gfc", b"max_degree 4", b"max_degree 2000000000"),
        ("a.cof", b"\n4 4 ", b"\n2000000000 4 "),
        ("a.shc", b"1 4 2", b"1 2000000000 2"),
        ("a_sha.tab", b"4, 4, 1", b"2000000000, 2000000000, 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_false_size_is_refused_before_it_is_allocated(tool, name, true_size, false_size):
    assert true_size in SAMPLES[name][name]
    write({**SAMPLES[name], name: SAMPLES[name][name].replace(true_size, false_size, 1)})
    limits = resource.getrlimit(resource.RLIMIT_DATA)
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, limits[1]))
    try:
        message = open_with(tool, name, status=1)
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, limits)
    assert name in message and "memory" not in message
