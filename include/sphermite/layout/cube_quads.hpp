// One lookup on a cube in floats, with four numbers in each SIMD register and no branch. A scattered
// direction would make the processor guess the face wrongly more often than not. The generic filters, which
// this is tested against, are the ones to read first.
#pragma once

#include <sphermite/detail/wide.hpp>
#include <sphermite/types.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

struct Hermite;
struct Bicubic;
struct FastBicubic;

namespace detail {

/// It has a specialisation for each filter with a fast path.
template <class Filter>
struct QuadFilter {};

template <std::size_t Lane>
SPHERMITE_INLINE Quad spread(const Quad& a) noexcept {
    return lanesOf<Lane, Lane, Lane, Lane>(a, a);
}

/// Four numbers, and their slopes.
struct QuadCurve {
    Quad value, slope;
};

/// A cubic in each lane. Estrin's form has the shortest chain, and a lone lookup waits on its longest one.
SPHERMITE_INLINE QuadCurve cubicsAt(const Quad& t, const Quad& constant, const Quad& linear,
                                    const Quad& square, const Quad& cube) noexcept {
    const Quad tt = t * t;
    return {(constant + linear * t) + (square + cube * t) * tt, (linear + 2 * square * t) + 3 * cube * tt};
}

// A filter's `columns` blends a block of texels along y into four numbers, and its `weights` blend those
// along x.

template <>
struct QuadFilter<Hermite> {
    /// The block's texels before the cell, along each axis.
    static constexpr int lead = 0;

    /// For the value and the slope at one end, and then at the other.
    SPHERMITE_INLINE static QuadCurve weights(const Quad& t) noexcept {
        return cubicsAt(t, quadOf(1, 0, 0, 0), quadOf(0, 1, 0, 0), quadOf(-3, -2, 3, -1),
                        quadOf(2, 1, -2, 1));
    }

    /// `hermiteCurve` in each lane.
    template <class Stored>
    SPHERMITE_INLINE static QuadCurve columns(const Stored* first, std::size_t rowLength,
                                              const Quad& t) noexcept {
        const Quad lowLeft = loadQuad(first), lowRight = loadQuad(first + 4);
        const Quad highLeft = loadQuad(first + rowLength), highRight = loadQuad(first + rowLength + 4);
        const Quad low = lanesOf<0, 1, 4, 5>(lowLeft, lowRight),
                   lowSlope = lanesOf<2, 3, 6, 7>(lowLeft, lowRight);
        const Quad rise = lanesOf<0, 1, 4, 5>(highLeft, highRight) - low, second = rise - lowSlope;
        const Quad third = (lanesOf<2, 3, 6, 7>(highLeft, highRight) - rise) - second;
        const Quad inner = third * (t - 1) + second, middle = inner * t + lowSlope;
        return {middle * t + low, (third * t + inner) * t + middle};
    }
};

template <class Filter>
struct QuadsOfValues {
    static constexpr int lead = 1;

    template <class Stored>
    SPHERMITE_INLINE static QuadCurve columns(const Stored* first, std::size_t rowLength,
                                              const Quad& t) noexcept {
        const Quad row0 = loadQuad(first), row1 = loadQuad(first + rowLength);
        const Quad row2 = loadQuad(first + 2 * rowLength), row3 = loadQuad(first + 3 * rowLength);
        const auto blend = [&](const Quad& weights) SPHERMITE_INLINE_LAMBDA {
            return (spread<0>(weights) * row0 + spread<1>(weights) * row1) +
                   (spread<2>(weights) * row2 + spread<3>(weights) * row3);
        };
        const QuadCurve down = QuadFilter<Filter>::weights(t);
        return {blend(down.value), blend(down.slope)};
    }
};

template <>
struct QuadFilter<Bicubic> : QuadsOfValues<Bicubic> {
    SPHERMITE_INLINE static QuadCurve weights(const Quad& t) noexcept {
        return cubicsAt(t, quadOf(0, 1, 0, 0), quadOf(-1, 0, 1, 0) / 2, quadOf(2, -5, 4, -1) / 2,
                        quadOf(-1, 3, -3, 1) / 2);
    }
};

template <>
struct QuadFilter<FastBicubic> : QuadsOfValues<FastBicubic> {
    SPHERMITE_INLINE static QuadCurve weights(const Quad& t) noexcept {
        return cubicsAt(t, quadOf(1, 4, 1, 0) / 6, quadOf(-1, 0, 1, 0) / 2, quadOf(1, -2, 1, 0) / 2,
                        quadOf(-1, 3, -3, 1) / 6);
    }
};

/// (perX, perY, value, value)
SPHERMITE_INLINE Quad blendColumns(const QuadCurve& columns, const QuadCurve& across) noexcept {
    const Quad perX = columns.value * across.slope, perY = columns.slope * across.value,
               value = columns.value * across.value;
    // The sums over the lanes of those three.
    const Quad slopePairs = lanesOf<0, 1, 4, 5>(perX, perY) + lanesOf<2, 3, 6, 7>(perX, perY);
    const Quad valuePairs = value + lanesOf<2, 3, 2, 3>(value, value);
    return lanesOf<0, 2, 4, 4>(slopePairs, valuePairs) + lanesOf<1, 3, 5, 5>(slopePairs, valuePairs);
}

template <class Filter, class Stored>
concept HasQuads = sizeof(Stored) <= sizeof(float) && requires { QuadFilter<Filter>::lead; };

/// The axes x, y, z, x and y, in the lanes where a `Sample` has its gradient.
alignas(16) inline constexpr std::array<std::array<float, 4>, 5> unitAxes{
    {{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

/// `sampleCube`, with the members of its `CubeGrid`.
template <class Filter, class Stored>
SPHERMITE_INLINE Sample<float> sampleCubeInQuads(const Stored* texels, int resolution, int side, int faces,
                                                 const glm::vec3& direction) noexcept {
    constexpr int lead = QuadFilter<Filter>::lead;
    // Indexing memory is the shortest way to turn the axes with no branch.
    const std::array components{direction.x, direction.y, direction.z, direction.x, direction.y};
    const auto isLarger = [](float a, float b) SPHERMITE_INLINE_LAMBDA {
        return ((std::bit_cast<std::uint32_t>(b) & INT32_MAX) -
                (std::bit_cast<std::uint32_t>(a) & INT32_MAX)) >>
               31;
    };
    const std::uint32_t isZ = isLarger(direction.z, direction.x) & isLarger(direction.z, direction.y);
    const std::uint32_t axis = 2 * isZ + (isLarger(direction.y, direction.x) & ~isZ);
    const float major = components[axis];
    const Quad chart = quadOf(components[axis + 1], components[axis + 2], 0, 0) / major;
    const std::uint32_t layer = axis + (std::bit_cast<std::uint32_t>(major) >> 31) * std::uint32_t(faces - 3);

    const float scale = float(resolution) / 2;
    const Quad position = chart * scale + float(side - 1) / 2, highest = float(side - 2 - lead);
    const auto cell = Quad::min(position, highest).to<std::int32_t>();
    // The integer bound holds even where -ffast-math drops the NaN handling.
    const auto edge = std::uint32_t(side), reach = std::uint32_t(2 + 2 * lead);
    const std::uint32_t corner = std::min(std::uint32_t(cell[1]) * edge +
                                              (std::uint32_t(cell[0]) + (layer * edge - lead) * edge - lead),
                                          (std::uint32_t(faces) * edge - reach + 1) * edge - reach);
    const Quad place = position - cell.to<float>();
    const Quad filtered =
        blendColumns(QuadFilter<Filter>::columns(texels + std::size_t(corner) * Filter::components,
                                                 std::size_t(edge) * Filter::components, spread<1>(place)),
                     QuadFilter<Filter>::weights(spread<0>(place)));

    // As `cubeGradient`.
    const Quad squares = chart * chart;
    const float stretch = std::copysign(scale, major) * std::sqrt(squares[0] + (squares[1] + 1));
    const Quad minor = filtered * stretch, along = minor * chart;
    const Quad sample =
        (spread<2>(filtered) * quadOf(1, 0, 0, 0) + spread<0>(minor) * loadQuad(unitAxes[axis + 1].data())) +
        (spread<1>(minor) * loadQuad(unitAxes[axis + 2].data()) -
         (spread<0>(along) + spread<1>(along)) * loadQuad(unitAxes[axis].data()));
    return {sample[0], {sample[1], sample[2], sample[3]}};
}

} // namespace detail
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
