"""The files that `bake` writes, judged by Khronos's tool and by ktx-parse."""

import platform
from pathlib import Path

import pytest
from results import KTX_COMMAND, PEERS, SOURCE
from sample_files import CORNERS
from writers import run, write, write_boxes


@pytest.mark.parametrize(
    "flags",
    [
        "--format f32",
        "--format f16 --mips",
        "--format f16 --mips --filter bilinear",
        "--layout padded-cube --filter bicubic",
    ],
)
def test_ktx_parse_finds_our_maps_to_the_spec(tool, flags):
    write("one.txt", "3.5449077018110318")
    tool("bake one.txt --six-faces --resolution 10 -o m.ktx2 " + flags)
    run("node", SOURCE / "tests/peers/check_ktx2.mjs", PEERS, "m.ktx2")


@pytest.mark.parametrize("flags", ["--order 0", "--order 2 --format f16", "--format packed"])
def test_ktx_parse_finds_our_grids_to_the_spec(tool, flags):
    write_boxes("box.stl", [CORNERS])
    tool("bake box.stl --layout sdf --resolution 4 -o g.ktx2 " + flags)
    run("node", SOURCE / "tests/peers/check_grid_ktx2.mjs", PEERS, "g.ktx2")


@pytest.mark.skipif(platform.machine() != "x86_64", reason="npm has Khronos's tool only for x86-64")
@pytest.mark.parametrize("codec", ["zstd", "zlib"])
@pytest.mark.parametrize(
    "source, queries",
    [
        ("--terrain asteroid --resolution 10 --mips", "--level 1.5 --directions"),
        ("box.obj --layout sdf --resolution 6", "--points"),
    ],
)
def test_we_read_what_ktx_deflates_and_it_validates_and_reads_ours(tool, codec, source, queries):
    write("box.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n")
    write("at.txt", "0.1 0.2 0.3\n-1 0.5 0\n")
    tool(f"bake {source} -o plain.ktx2")
    tool(f"bake {source} --compress {codec} -o ours.ktx2")
    run(*KTX_COMMAND, "deflate", f"--{codec}", 5, "plain.ktx2", "theirs.ktx2")
    assert len({tool(f"sample {name}.ktx2 {queries} at.txt").stdout for name in ("plain", "ours", "theirs")}) == 1
    assert Path("ours.ktx2").stat().st_size < Path("plain.ktx2").stat().st_size
    run(*KTX_COMMAND, "validate", "ours.ktx2")
    for name in "ours", "plain":
        run(*KTX_COMMAND, "extract", "--raw", f"{name}.ktx2", f"{name}.raw")
    assert Path("ours.raw").read_bytes() == Path("plain.raw").read_bytes()
