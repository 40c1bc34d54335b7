// What the twins of the shaders' bakes share. Twins: shaders/sphermite/bake/differences.glsl and nodes.glsl,
// which explain the method.
#pragma once

#include <sphermite/layout/cube_grid.hpp>
#include <sphermite/layout/native_cube.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Per texel of a face.
struct TexelDerivatives {
    /// f, df/dx, df/dy and d2f/dxdy.
    glm::dvec4 hermite;
    /// The sum of the second derivatives in x and in y, and its slopes.
    glm::dvec3 bend;
};

/// From square rings of values, `spacing` texels apart. `valueAt(x, y)` counts in those steps from the
/// middle.
template <int Rings, class ValueAt>
TexelDerivatives ringDerivatives(double spacing, const ValueAt& valueAt) {
    const double middle = valueAt(0, 0);
    TexelDerivatives sum{glm::dvec4(middle, 0, 0, 0), glm::dvec3(0)};
    double weight = -2;
    for (int ring = 1; ring <= Rings; ++ring) {
        weight *= double(ring - Rings - 1) / (Rings + ring);
        const double reach = ring * spacing, excess = ((ring == 1 ? 1 : 0) - weight) / (spacing * spacing);
        for (const int neighbour : {0, 1, 2, 3, 5, 6, 7, 8}) {
            const int x = neighbour % 3 - 1, y = neighbour / 3 - 1;
            const double slope = (valueAt(ring * x, ring * y) - middle) / reach, onAxis = x * y == 0 ? 1 : 0;
            const double third = excess * (0.5 + 1.5 * onAxis);
            sum.hermite +=
                weight * slope * glm::dvec4(0, onAxis * x / 2, onAxis * y / 2, x * y / (4 * reach));
            sum.bend += slope * glm::dvec3(weight * onAxis / reach, third * x, third * y);
        }
    }
    return sum;
}

/// The position is in texels, and may lie beyond the face's edge.
inline glm::dvec3 cubePointAt(const CubeGrid& grid, int face, double x, double y) noexcept {
    return cubeDirection(face, grid.coordinate(x), grid.coordinate(y));
}

/// The slopes per texel at a point on the cube, from the tangent gradient there.
inline glm::dvec2 texelSlopes(const CubeGrid& grid, int face, const glm::dvec3& point,
                              const glm::dvec3& gradient) noexcept {
    const double scale = (face < 3 ? 2 : -2) / (grid.resolution * glm::length(point));
    return {scale * gradient[(face + 1) % 3], scale * gradient[(face + 2) % 3]};
}

/// The mean of `onFace(face, u, v)` over the faces that hold a node of a cube with this half edge.
template <class OnFace>
glm::dvec4 meanOverFaces(const glm::ivec3& node, int halfEdge, const OnFace& onFace) {
    glm::dvec4 sum(0);
    double count = 0;
    for (int face = 0; face < 6; ++face) {
        if (const int sign = face < 3 ? 1 : -1; sign * node[face % 3] == halfEdge) {
            sum += onFace(face, sign * node[(face + 1) % 3], sign * node[(face + 2) % 3]);
            ++count;
        }
    }
    return sum / count;
}

/// `derivativesAt(face, x, y)` is for the texels of a Hermite `Cube` of the same side.
template <class DerivativesAt>
glm::dvec4 nativeTexelOf(int side, const glm::ivec3& texel, const DerivativesAt& derivativesAt) {
    const int cells = side - 1;
    const glm::ivec3 node = NativeLevel{side, side}.place(texel.z % 6, texel.x, texel.y);
    return meanOverFaces(node, cells, [&](int face, int u, int v) {
        const auto [hermite, bend] = derivativesAt(face, (u + cells) / 2, (v + cells) / 2);
        const double perU = (hermite.y - bend.y / 12) * cells / 2,
                     perV = (hermite.z - bend.z / 12) * cells / 2;
        const double sign = face < 3 ? 1 : -1;
        glm::dvec4 result(0, 0, 0, hermite.x - bend.x / 12);
        result[face % 3] = sign * (bend.x / 6 - (u * perU + v * perV) / cells);
        result[(face + 1) % 3] = sign * perU;
        result[(face + 2) % 3] = sign * perV;
        return result;
    });
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
