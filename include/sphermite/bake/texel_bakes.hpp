// One texel at a time, as a shader bakes. These say what a device will compute; on a CPU, `bake` and
// `buildMips` are faster and more accurate. Twins: shaders/sphermite/bake, which explains each method.
//
// A texel is (x, y, layer), and must lie in its table. A `function` takes a unit glm::dvec3.
#pragma once

#include <sphermite/bake/texel_nodes.hpp>
#include <sphermite/filter/hermite.hpp>
#include <sphermite/sh/direct.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

template <class Function>
TexelDerivatives functionDerivatives(const Function& function, const CubeGrid& grid, int face, int x, int y) {
    return ringDerivatives<2>(0.5, [&](int right, int down) {
        return double(function(glm::normalize(cubePointAt(grid, face, x + 0.5 * right, y + 0.5 * down))));
    });
}

template <class Stored>
TexelDerivatives storedDerivatives(const Stored* values, int side, int layer, int x, int y) {
    const std::ptrdiff_t width = side + 8;
    const Stored* middle = values + (layer * width + y + 4) * width + x + 4;
    return ringDerivatives<4>(1, [&](int right, int down) { return double(middle[down * width + right]); });
}

/// The Hermite texel of the coarser level at a position, with the weights of mip_texels.glsl.
template <class Stored>
glm::dvec4 fitCoarserNode(const Stored* texels, const CubeGrid& finer, int face, double x, double y) {
    const auto tapOf = [](int tap) {
        constexpr std::array values{0.36039225, 0.22910895, -0.01327523, -0.12761911, 0.05139314},
            slopes{2.08591503, 1.91732538, 0.00691552, -1.15603496, 0.46886399};
        const auto rank = std::size_t(tap / 2);
        const double way = tap % 2 == 0 ? 1 : -1;
        return glm::dvec3(way * (0.125 + 0.25 * double(rank)), values[rank], way * slopes[rank]);
    };
    glm::dvec4 sum(0);
    for (int tap = 0; tap < 100; ++tap) {
        const glm::dvec3 across = tapOf(tap % 10), down = tapOf(tap / 10);
        const glm::dvec3 point = cubePointAt(mipGrid(finer, 1), face, x + across.x, y + down.x);
        sum += sampleCube<Hermite>(texels, finer, point).value *
               glm::dvec4(across.y * down.y, across.z * down.y, across.y * down.z, across.z * down.z);
    }
    return sum;
}

} // namespace detail

template <class Function>
glm::dvec4 bakeHermiteTexel(const Function& function, const CubeGrid& grid, const glm::ivec3& texel) {
    return detail::functionDerivatives(function, grid, texel.z % grid.faces, texel.x, texel.y).hermite;
}

template <class Function>
glm::dvec4 bakeNativeCubeTexel(const Function& function, int side, const glm::ivec3& texel) {
    return detail::nativeTexelOf(side, texel, [&](int face, int x, int y) {
        return detail::functionDerivatives(function, {side - 1, side, 6}, face, x, y);
    });
}

/// The first of two passes. Its table is grid.side + 8 wide and high.
template <class Function>
double bakePaddedValue(const Function& function, const CubeGrid& grid, const glm::ivec3& texel) {
    return function(
        glm::normalize(detail::cubePointAt(grid, texel.z % grid.faces, texel.x - 4, texel.y - 4)));
}

/// `values` is the table of `bakePaddedValue`.
template <class Stored>
glm::dvec4 hermiteTexelFromValues(const Stored* values, const CubeGrid& grid, const glm::ivec3& texel) {
    return detail::storedDerivatives(values, grid.side, texel.z, texel.x, texel.y).hermite;
}

/// `values` is the table of `bakePaddedValue` for the grid {side - 1, side, 6}.
template <class Stored>
glm::dvec4 nativeCubeTexelFromValues(const Stored* values, int side, const glm::ivec3& texel) {
    return detail::nativeTexelOf(side, texel, [&](int face, int x, int y) {
        return detail::storedDerivatives(values, side, texel.z / 6 * 6 + face, x, y);
    });
}

/// A Hermite texel, from coefficients as `sampleSh` takes them.
template <class Scalar>
glm::dvec4 bakeShTexel(const Scalar* coefficients, int degree, bool even, const CubeGrid& grid,
                       const glm::ivec3& texel) {
    const auto rowAt = [&, face = texel.z % grid.faces](double y) {
        const glm::dvec3 point = detail::cubePointAt(grid, face, texel.x, y);
        const Sample<double> found = sampleSh(coefficients, degree, even, point);
        return glm::dvec3(found.value, detail::texelSlopes(grid, face, point, found.gradient));
    };
    return {rowAt(texel.y), 4 * (rowAt(texel.y + 0.125).y - rowAt(texel.y - 0.125).y)};
}

/// A texel of the level with the grid mipGrid(finer, 1), from the `texels` of the level above.
template <class Stored>
glm::dvec4 coarserHermiteTexel(const Stored* texels, const CubeGrid& finer, const glm::ivec3& texel) {
    const CubeGrid grid = mipGrid(finer, 1);
    const int own = texel.z % grid.faces;
    const double cells = grid.resolution, middle = (grid.side - 1) / 2.0;
    const glm::dvec3 point = detail::cubePointAt(grid, own, texel.x, texel.y);
    const Stored* channel = texels + 4 * finer.texelCount() * std::size_t(texel.z / grid.faces);
    double twist = 0;
    const glm::dvec4 mean = detail::meanOverFaces(
        glm::ivec3(glm::round(point * cells)), grid.resolution, [&](int face, int u, int v) {
            const glm::dvec4 fitted =
                detail::fitCoarserNode(channel, finer, face, middle + u / 2.0, middle + v / 2.0);
            const CubePoint<double> onFace{double(face % 3), face < 3 ? 1.0 : -1.0, u / cells, v / cells};
            twist = face == own ? fitted.w : twist;
            return glm::dvec4(cubeSample(grid, onFace, {fitted.x, fitted.y, fitted.z}).gradient, fitted.x);
        });
    return {mean.w, detail::texelSlopes(grid, own, point, glm::dvec3(mean)), twist};
}

/// A texel of `level`, from one channel's `texels` of level - 1. `side` is the width of level 0.
template <class Stored>
glm::dvec4 coarserNativeCubeTexel(const Stored* texels, int side, int level, const glm::ivec3& texel) {
    const detail::NativeLevel finer{side >> (level - 1), side}, coarser{side >> level, side};
    const glm::ivec3 node = coarser.place(texel.z % 6, texel.x, texel.y);
    return detail::meanOverFaces(node, coarser.side - 1, [&](int face, int /*u*/, int /*v*/) {
        const int layer = face % 3 * 2 + face / 3;
        const auto positionOf = [&](double s, double t, int tap) {
            const double along = glm::dot(glm::dvec3(node), detail::nativeFacePoint(layer, s, t, 0.0));
            return finer.middle() + (along + tap - 2.5) * finer.side / (2 * coarser.side);
        };
        constexpr std::array weights{-0.09, 0.08, 0.51, 0.51, 0.08, -0.09};
        glm::dvec4 sum(0);
        for (int tap = 0; tap < 36; ++tap) {
            const auto [r, g, b, a] =
                finer.blend(texels, double(layer), positionOf(1, 0, tap % 6), positionOf(0, 1, tap / 6));
            sum += weights[std::size_t(tap % 6)] * weights[std::size_t(tap / 6)] * glm::dvec4(r, g, b, a);
        }
        return sum;
    });
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
