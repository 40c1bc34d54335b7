#!/usr/bin/env bash
# Every shader is valid SPIR-V, and translates to the other shading languages. Usage: shaders_test.sh SOURCE_FOLDER
set -euo pipefail
source=$1
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT

for shader in "$source"/{shaders,examples,tests/gpu}/*.{vert,frag,comp}; do
    [[ -f $shader ]] || continue
    echo "$shader"
    glslc -Werror -I "$source/shaders" "$shader" -o shader.spv
    spirv-val --target-env vulkan1.1 shader.spv
    spirv-cross shader.spv --hlsl --shader-model 50 >/dev/null
    spirv-cross shader.spv --msl >/dev/null
    spirv-cross shader.spv --es --version 310 >/dev/null
done

# The macros for a filter of one's own.
printf '%s\n' '#version 450' '#include "sphermite/map/cube_samplers.glsl"' 'SPHERMITE_DIFFERENCES(ownFilter, hermiteFilter)' \
    'SPHERMITE_CUBE_SAMPLER(sampleOwn, ownFilter)' 'void main() {}' >own.frag
glslc -Werror -I "$source/shaders" own.frag -o shader.spv

# Early returns can crash glslc's optimiser, where a grid is not known until the shader runs.
for order in 0 1 2 cells.x; do
    printf '%s\n' '#version 450' '#include "sphermite/grid/view.glsl"' 'layout(binding = 0) buffer B { ivec3 cells; vec4 v; };' \
        'vec4 sphermiteFetchNode(int id, ivec3 texel) { return v; }' \
        "void main() { v.xyz = sampleGrid(0, SphermiteGrid($order, 0, 0, cells, -v.xyz, v.xyz, v.xy, 1.0), v.yzw).gradient; }" >grid.comp
    glslc -O -Werror -I "$source/shaders" grid.comp -o shader.spv
done

# The includes compile as GLSL ES as they are, and each on its own.
while read -r include; do
    echo "$include"
    printf '#version 310 es\nprecision highp float;\nprecision highp int;\n#include "%s"\nvoid main() {}\n' "$include" >alone.frag
    glslc -Werror alone.frag -o shader.spv
done < <(find "$source/shaders/sphermite" -name '*.glsl')
