"""sphermite.hlsl and sphermite.wgsl: the core lookups, in a form that takes the texture in place of a fetch."""

import copy
from dataclasses import replace

from .hlsl import SELECT, Hlsl
from .tree import Definition, Expression, File, Function, Variable, definitions_in, needed_by
from .wgsl import Wgsl

#: Programs may have taken any other name, so all else gets the prefix.
PUBLIC = """
    blendSamples cubeChart cubeGradient cubicTriangle decodeSample hermiteCurve mipGrid mipLevel radialNormal
    sampleCubicTriangle sampleHermite
""".split()
PLACE = [Variable("level", "int"), Variable("firstLayer", "int")]
HEADING = """\
// Sphermite's core lookups in {language}, on a {texture} that holds a map's levels and layers as its
// KTX2 file does. A lookup's `grid` is that of its `level`, and channel c has the `firstLayer` c * grid.faces.
// The flat file of `sphermite shaders` has all functions. shaders/translate writes both from the GLSL.
"""
HLSL_FETCH = """\
float4 sphermiteFetchTexel(Texture2DArray<float4> table, int3 texel, int level, int firstLayer) {
    return table.Load(int4(texel.xy, texel.z + firstLayer, level));
}
"""
HLSL_OTHER_FORMS = """\
SphermiteSample sphermiteSample(float value, float3 gradient) {
    return sphermiteMakeSample(value, gradient);
}

float3 cubicTriangle(float3 corners[3], float s, float t) {
    return cubicTriangle(float3x3(corners[0], corners[1], corners[2]), s, t);
}
"""
WGSL_FETCH = """\
// The texture is never filtered, so bind one of 32 bits as "unfilterable-float".
fn sphermiteFetchTexel(table: texture_2d_array<f32>, texel: vec3i, level: i32, firstLayer: i32) -> vec4f {
    return textureLoad(table, texel.xy, texel.z + firstLayer, level);
}
"""


def on_texture(files: list[File], texture: str) -> list[Definition]:
    """All but the fetch. What led to a fetch takes the texture for its `map`, and the level and the layer last."""
    files = copy.deepcopy(files)
    roots = [each for each in definitions_in(files) if isinstance(each, Function) and each.name in PUBLIC]
    definitions = needed_by(roots, files)
    functions = [each for each in definitions if isinstance(each, Function)]
    fetching = [each for each in functions if each.fetches()]
    for function in functions:
        if function.name not in PUBLIC and not function.name.startswith("sphermite"):
            function.name = f"sphermite{function.name[0].upper()}{function.name[1:]}"
        if function in fetching:
            function.parameters = [Variable("table", texture), *function.parameters[1:], *PLACE]
    for call in [each for function in functions for each in function.walk()]:
        call.text = call.function.name if call.function else call.text
        if call.function in fetching:
            place = [Expression("name", each.name, each.type) for each in PLACE]
            call.parts = [replace(call.parts[0], text="table"), *call.parts[1:], *place]
    return [each for each in definitions if not isinstance(each, Function) or each.body]


class HlslWithDefaults(Hlsl):
    def typed(self, variable: Variable) -> str:
        return super().typed(variable) + (" = 0" if variable in PLACE else "")


def texture_hlsl(files: list[File]) -> str:
    texture = "Texture2DArray<float4>"
    parts = [SELECT, HLSL_FETCH, *map(HlslWithDefaults().definition, on_texture(files, texture)), HLSL_OTHER_FORMS]
    opening = HEADING.format(language="HLSL", texture=texture) + "#ifndef SPHERMITE_HLSL\n#define SPHERMITE_HLSL\n"
    return "\n".join([opening, *parts, "#endif\n"])


def texture_wgsl(files: list[File]) -> str:
    texture = "texture_2d_array<f32>"
    heading = HEADING.format(language="WGSL", texture=texture)
    return "\n".join([heading, WGSL_FETCH, *map(Wgsl().definition, on_texture(files, texture))])
