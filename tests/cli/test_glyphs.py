"""What the flags of `glyphs` choose and draw."""

import nibabel
import numpy as np
import pytest
from results import hits, length, pixels, read_json
from writers import field, lobe, write_volume

pytestmark = pytest.mark.filterwarnings("ignore")
#: A turn about z, a mirror and three voxel sizes.
OBLIQUE = np.array([[1.6, 1.8, 0, 10], [1.2, -2.4, 0, -20], [0, 0, 4, 30], [0, 0, 0, 1]])


def glyph_count(tool, arguments):
    tool(f"glyphs {arguments} -o g.png --size 64x64 --stats s.json")
    return read_json("s.json")["glyphs"]


def write_field():
    """4 x 3 x 2 fibres that grow with their index, with one NaN and one empty voxel."""
    sizes = np.arange(1.0, 25)
    sizes[14:16] = np.nan, 0
    fibres = [lobe([1, 0, 0] if index % 4 == 0 else [0, 1, 0]) for index in range(24)]
    values = sizes[:, None] * fibres / fibres[0][0] / np.sqrt(4 * np.pi)
    return write_volume("f.nii", values.reshape(2, 3, 4, 45).transpose(2, 1, 0, 3), np.eye(4))


def test_the_phantom_draws_with_no_file_and_the_stats_have_the_documented_keys(tool):
    tool("glyphs -o p.png --size 320x180 --resolution 8 --repeat 3 --stats s.json --gbuffer g.npy")
    stats = read_json("s.json")
    assert stats["glyphs"] > 100 and stats["bake_ms"] > 0 and stats["frame_ms"] > 0 and isinstance(stats["device"], str)
    assert stats["table_bytes"] <= 2048 * stats["glyphs"]
    assert pixels("p.png").shape[:2] == (180, 320) and np.load("g.npy").shape == (180, 320, 6)
    assert len(hits("g.npy")[0]) > 3000


def test_the_affine_places_a_glyph_the_frame_turns_it_and_the_scale_sizes_it(tool):
    def tip(flags):
        tool(f"glyphs f.nii {flags} -o g.png --gbuffer g.npy --size 400x400")
        return max(hits("g.npy")[0] - [11.6, -18.8, 30], key=length)

    write_volume("f.nii", field(37 * lobe([0.6, 0.8, 0]), (2, 1, 1)) * [[[[0]]], [[[1]]]], OBLIQUE)
    assert abs(tip("") @ [0.6, 0.8, 0]) == pytest.approx(1, abs=0.01)
    in_voxels = tip("--frame voxel --scale 0.5 --method exact")
    assert abs(in_voxels @ [0.96, -0.28, 0]) == pytest.approx(0.5, abs=0.01) and length(in_voxels) < 0.501


def test_negative_lobes_are_hidden_or_drawn_on_request(tool):
    write_volume("odd.nii", [[[[0, 0, 0, -1]]]], np.eye(4))
    tool("glyphs odd.nii -o a.png --gbuffer a.npy --size 100x100")
    tool("glyphs odd.nii -o b.png --gbuffer b.npy --size 100x100 --negative abs --color sign")
    # The function is x, up to a factor: a ball to the right, and its negative twin to the left.
    positions, normals = hits("a.npy")
    assert np.all(length(positions - [0.25, 0, 0] - 0.25 * normals) < 2e-3)
    assert len(hits("b.npy")[0]) == 2 * len(positions) > 0
    assert pixels("b.png")[50, 75, 0] > 150 and pixels("b.png")[50, 25, 2] > 150


def test_slices_regions_masks_and_thresholds_choose_the_voxels(tool):
    log = tool(f"glyphs {write_field()} -o g.png --size 8x8").stderr
    assert "10 glyphs; skipped 1 all-zero voxel, 1 NaN or infinite voxel" in log and "mrtrix (assumed" in log
    assert glyph_count(tool, "f.nii --slice z=0") == 12
    assert glyph_count(tool, "f.nii --slice x=1") == 6
    assert glyph_count(tool, "f.nii --slice z=0 --slice x=1") == 12 + 6
    assert glyph_count(tool, "f.nii --slice coronal=2") == 8
    assert glyph_count(tool, "f.nii --slice all") == 5 + 8 + 10
    assert glyph_count(tool, "f.nii --region 0:1,:,: --fov 40") == 12
    assert glyph_count(tool, "f.nii --slice z=0 --threshold 2.9 --max-degree 4") == 2
    # One coarse voxel, which covers the first two columns.
    write_volume("mask.nii", [[[[1]]], [[[0]]]], nibabel.affines.from_matvec(np.diag([2.0, 9, 9]), [0.5, 0, 0]))
    assert glyph_count(tool, "f.nii --slice z=0 --mask mask.nii") == 6
    tool("glyphs f.nii -o u.png --size 400x300 --underlay mask.nii --scale 0.1 --no-letters")
    assert pixels("u.png")[10, 10, 1] > 150 and pixels("u.png")[10, 390, 1] == 0


def test_the_subjects_left_is_on_the_left_unless_the_view_is_radiological(tool):
    command = f"glyphs {write_field()} --slice z=0 --size 400x300 --normalize glyph "
    tool(command + "-o n.png --no-letters --background transparent")
    tool(command + "-o r.png --no-letters --radiological")
    tool(command + "-o l.png --letters --radiological")
    assert pixels("n.png")[150, 75, 0] > 150 and pixels("n.png")[150, 75, 3] == 255 and pixels("n.png")[0, 0, 3] == 0
    assert pixels("r.png")[150, 325, 0] > 150
    assert np.abs(pixels("r.png") - pixels("l.png")).mean() > 1


def test_the_sheet_has_four_bases_in_each_frame_and_flip_that_differs(tool):
    assert glyph_count(tool, f"{write_field()} --slice z=0 --basis all") == 4 * 4 * 12
    write_volume("oblique.nii", field(lobe([1, 2, 3]), (1, 1, 1)), OBLIQUE)
    assert glyph_count(tool, "oblique.nii --basis all") == 4 * 5
    assert glyph_count(tool, "oblique.nii --basis all --frame fsl --flip y") == 4


def test_bad_usage_exits_with_2_and_a_failed_run_with_1(tool):
    write_field()
    tool.refuse("glyphs", 2, "--output")
    tool.refuse("glyphs -o g.png --method cubic", 2, "fast-bicubic")
    tool.refuse("glyphs -o g.png --size 0x5", 2, "--size")
    tool.refuse("glyphs -o g.png --resolution 0", 2, "1 to 128")
    tool.refuse("glyphs -o g.png --scale nan", 2, "--scale")
    tool.refuse("glyphs -o g.png --slice w=1", 2, "--slice")
    tool.refuse("glyphs f.nii -o f.nii", 2, "f.nii")
    tool.refuse("glyphs -o g.svg", 2, "g.svg", "PNG")
    tool.refuse("glyphs -o g.TIF", 2, "g.TIF", "PNG")
    tool.refuse("glyphs -o g.png --mosaic 4 --slice z=1", 2, "--mosaic")
    tool.refuse("paint", 2, "paint")
    tool.refuse("glyphs f.nii -o g.png --slice z=2", 1, "f.nii", "0 to 1")
    tool.refuse("glyphs f.nii -o g.png --stats absent/s.json", 1, "absent/s.json")
    tool.refuse("glyphs f.nii -o g.png --mask f.nii", 1, "3D image")
    assert (
        "mesa-vulkan-drivers"
        in tool("glyphs -o g.png", status=1, VK_ICD_FILENAMES="none", VK_DRIVER_FILES="none").stderr
    )


@pytest.mark.parametrize(
    "command", ["", *"glyphs bake render view sample info probe".split(), "probe fit", "probe eval", "probe render"]
)
def test_every_help_has_an_example(tool, command):
    assert "Example:\n  sphermite " + command in tool(command + " --help").stdout
