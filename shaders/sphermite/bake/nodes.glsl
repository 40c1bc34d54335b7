// Where a cube's texels lie. A node is a texel's place on a cube whose half edge is N, so that it has whole numbers.
// Texels that two or three faces share then have the very same node.
#ifndef SPHERMITE_BAKE_NODES_GLSL
#define SPHERMITE_BAKE_NODES_GLSL

#include "../layout/cube_grid.glsl"
#include "differences.glsl"

// Even for a grid or a layer that is not valid, it divides by no zero and names no face below 0.
int sphermiteFaceOf(SphermiteCubeGrid grid, int layer) {
    return max(layer, 0) % max(grid.faces, 1);
}

// The point of the cube at a position in texels, which may lie beyond the face's edge.
vec3 sphermiteCubePointAt(SphermiteCubeGrid grid, int face, vec2 position) {
    vec2 uv = (2.0 * position - float(grid.side - 1)) / float(grid.resolution);
    return cubeDirection(face, uv.x, uv.y);
}

// How far a node lies toward a face, and its two coordinates on that face.
ivec3 sphermiteSeenFromFace(ivec3 node, int face) {
    return (face < 3 ? 1 : -1) * (face % 3 == 0 ? node : face % 3 == 1 ? node.yzx : node.zxy);
}

// The slopes per texel at `point`, which lies on the cube, from the tangent gradient there.
vec2 sphermiteTexelSlopes(SphermiteCubeGrid grid, int face, vec3 point, vec3 gradient) {
    vec2 along = face % 3 == 0 ? gradient.yz : face % 3 == 1 ? gradient.zx : gradient.xy;
    return along * ((face < 3 ? 2.0 : -2.0) / (float(grid.resolution) * length(point)));
}

// The node of a texel of a cube texture, whose faces are +x, -x, +y, -y, +z and -z, each turned in its own way.
ivec3 sphermiteNativeNode(int side, ivec3 texel) {
    int face = texel.z % 6, way = face % 2 == 0 ? 1 : -1, depth = way * (side - 1);
    int s = 2 * texel.x + 1 - side, t = 2 * texel.y + 1 - side;
    return face < 2 ? ivec3(depth, -t, -way * s) : face < 4 ? ivec3(s, depth, way * t) : ivec3(way * s, -t, depth);
}

// A native cube's texel as one face has it. A linear blend of exact gradients cuts every curve's corners, by a twelfth of
// its second derivative on average. Taking that off beforehand does most of what a fit would.
vec4 sphermiteNativeTexel(int resolution, int face, ivec2 onFace, SphermiteDerivatives found) {
    vec2 slopes = (found.hermite.yz - found.bend.yz / 12.0) * (0.5 * float(resolution));
    float outward = found.bend.x / 6.0 - dot(vec2(onFace) / float(resolution), slopes);
    vec3 turned = (face < 3 ? 1.0 : -1.0) * vec3(outward, slopes);
    return vec4(face % 3 == 0 ? turned : face % 3 == 1 ? turned.zxy : turned.yzx, found.hermite.x - found.bend.x / 12.0);
}

bool sphermiteIsInside(int side, ivec3 texel) {
    return min(texel.x, min(texel.y, texel.z)) >= 0 && max(texel.x, texel.y) < side;
}

vec4 sphermiteCheckedTexel(SphermiteCubeGrid grid, ivec3 texel, vec4 result) {
    return sphermiteOrNan4(sphermiteIsGrid(grid) && sphermiteIsInside(grid.side, texel), result);
}

#endif
