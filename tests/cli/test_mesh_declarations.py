"""What a mesh file says about its axes, its indices and its textures."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from results import baked_value, pixels
from sample_files import CORNERS, TRIANGLES, lines
from writers import ball, data_uri, write, write_gltf, write_png

RED, BLUE = (1, 0, 0), (0, 0, 1)


def test_plates_may_count_from_zero(tool):
    write("plates.tab", lines("v %e %e %e", CORNERS) + lines("f %d %d %d", TRIANGLES))
    assert baked_value(tool, "plates.tab", (), (1, 0, 0)) == pytest.approx(CORNERS[:, 0].max(), rel=0.01)


@pytest.mark.parametrize("name", ["faces.ply", "faces.off"])
def test_faces_may_have_colours(tool, name):
    is_ahead = CORNERS[np.array(TRIANGLES)][..., 0].min(axis=1, keepdims=True) > 0
    faces = lines("3 %d %d %d %d %d %d", np.hstack([TRIANGLES, 255 * np.where(is_ahead, RED, BLUE)]))
    header = (
        "ply\nformat ascii 1.0\nelement vertex 8\nproperty float x\nproperty float y\nproperty float z\n"
        "element face 12\nproperty list uchar int vertex_indices\n"
        "property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n"
    )
    write(name, (header if name.endswith("ply") else "OFF\n8 12 0\n") + lines("%f %f %f", CORNERS) + faces)
    tool("bake", name, "--resolution", 16, "-o", "a.ktx2")
    assert_allclose(tool.sample("a.ktx2", [[1, 0, 0], [-1, 0, 0]])[:, 4::4], [RED, BLUE], atol=0.01)
    write("floats.ply", header.replace("property uchar", "property float") + lines("%f %f %f", CORNERS) + faces)
    assert "past the white" in tool("bake floats.ply --resolution 4 -o a.ktx2").stderr


@pytest.mark.parametrize("axis", ["X", "Y", "Z"])
def test_collada_stands_along_its_up_axis(tool, axis):
    corners = (ball(1, cells=8) * np.where(np.array(list("XYZ")) == axis, 3, 1)).reshape(-1, 3)
    write(
        "tall.dae",
        f'<?xml version="1.0"?><COLLADA version="1.4.1"><asset><up_axis>{axis}_UP</up_axis></asset>'
        f'<library_geometries><geometry id="g"><mesh><source id="p"><float_array id="a" count="{corners.size}">'
        f'{" ".join(map(str, corners.ravel()))}</float_array><technique_common>'
        f'<accessor source="#a" count="{len(corners)}" stride="3">'
        + "".join(f'<param name="{name}" type="float"/>' for name in "XYZ")
        + '</accessor></technique_common></source><vertices id="v"><input semantic="POSITION" source="#p"/></vertices>'
        f'<triangles count="{len(corners) // 3}"><input semantic="VERTEX" source="#v" offset="0"/>'
        f'<p>{" ".join(map(str, range(len(corners))))}</p></triangles></mesh></geometry></library_geometries>'
        '<library_visual_scenes><visual_scene id="s"><node id="n"><instance_geometry url="#g"/></node></visual_scene>'
        '</library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>',
    )
    tool("bake tall.dae --resolution 8 -o m.ktx2")
    tool("render m.ktx2 --size 64x64 --background transparent -o m.png")
    height, width = np.ptp(np.argwhere(pixels("m.png")[..., 3] > 128), axis=0)
    assert height > 2 * width


def textured(material, places=(0.25, 0.75), wrap=10497, **rest):
    """A box with two sets of coordinates, and a texture that is red on the left and blue on the right."""
    image = Path(write_png("t.png", 255 * np.uint8([[RED, BLUE]]))).read_bytes()
    return write_gltf(
        "a.gltf",
        more_arrays=[np.float32(8 * [[place, 0.5]]) for place in places],
        primitive={"attributes": {"POSITION": 0, "TEXCOORD_0": 2, "TEXCOORD_1": 3}, "material": 0},
        materials=[material],
        textures=[{"source": 0, "sampler": 0}],
        samplers=[{"wrapS": wrap}],
        images=[{"uri": data_uri("image/png", image)}],
        **rest,
    )


def base_color(**info):
    return {"pbrMetallicRoughness": {"baseColorTexture": {"index": 0, **info}}}


def specular(**info):
    return {"extensions": {"KHR_materials_pbrSpecularGlossiness": {"diffuseTexture": {"index": 0, **info}}}}


@pytest.mark.parametrize(
    "material, more, color",
    [
        (base_color(), {"places": (1.25, 0)}, RED),
        (base_color(), {"places": (1.25, 0), "wrap": 33071}, BLUE),
        (base_color(), {"places": (1.75, 0), "wrap": 33648}, RED),
        (base_color(texCoord=1), {}, BLUE),
        (base_color(extensions={"KHR_texture_transform": {"texCoord": 1}}), {}, BLUE),
        (specular(), {}, RED),
        (specular(texCoord=1), {}, BLUE),
    ],
)
def test_gltf_textures_lie_as_declared(tool, material, more, color):
    tool("bake", textured(material, **more), "--resolution", 4, "-o", "m.ktx2")
    assert_allclose(tool.sample("m.ktx2", [[1, 0, 0]])[0, 4::4], color, atol=1e-3)


def test_a_required_extension_that_is_not_applied_is_named(tool):
    name = textured(base_color(), extensionsRequired=["KHR_materials_transmission"])
    assert "KHR_materials_transmission" in tool("bake", name, "--resolution", 4, "-o", "m.ktx2").stderr
