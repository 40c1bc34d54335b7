// One pass of a bake between storage buffers, for device_bake.hpp. The function is an SH of degree 8.
#version 450
#include "sphermite/sphermite.glsl"
layout(local_size_x = 64) in;

const int hermite = 0, nativeCube = 1, paddedValues = 2, hermiteFromValues = 3, nativeCubeFromValues = 4, sh = 5;
layout(constant_id = 0) const int pass = hermite;
layout(push_constant) uniform Job { int resolution; int width; };

layout(binding = 0, std430) readonly buffer Numbers { float numbers[]; };
layout(binding = 1, std430) buffer Values { float values[]; };
layout(binding = 2, std430) readonly buffer Finer { vec4 finer[]; };
layout(binding = 3, std430) writeonly buffer Texels { vec4 texels[]; };

float sphermiteFetchShCoefficient(int map, int index) { return numbers[index]; }
vec2 sphermiteFetchShPair(int map, int index) { return vec2(numbers[81 + 2 * index], numbers[82 + 2 * index]); }
float sphermiteFunction(int map, vec3 direction) { return sampleShPolynomial(map, 8, false, direction).value; }

int indexOf(int side, ivec3 texel) { return (texel.z * side + texel.y) * side + texel.x; }
float sphermiteFetchValue(int map, ivec3 texel) { return values[indexOf(resolution + 9, texel)]; }
vec4 sphermiteFetchTexel(int map, ivec3 texel) { return finer[indexOf(resolution + 1, texel)]; }

void main() {
    SphermiteCubeGrid grid = SphermiteCubeGrid(resolution, resolution + 1, 6);
    int inLayer = int(gl_GlobalInvocationID.x);
    ivec3 texel = ivec3(inLayer % width, inLayer / width, gl_GlobalInvocationID.y);
    if (texel.y >= width) {
        return;
    }
    if (pass == paddedValues) {
        values[indexOf(width, texel)] = bakePaddedValue(0, grid, texel);
        return;
    }
    texels[indexOf(width, texel)] = pass == hermite              ? bakeHermiteTexel(0, grid, texel)
                                  : pass == nativeCube           ? bakeNativeCubeTexel(0, grid.side, texel)
                                  : pass == hermiteFromValues    ? hermiteTexelFromValues(0, grid, texel)
                                  : pass == nativeCubeFromValues ? nativeCubeTexelFromValues(0, grid.side, texel)
                                  : pass == sh                   ? bakeShTexel(0, 8, false, grid, texel)
                                                                 : coarserHermiteTexel(0, grid, texel);
}
