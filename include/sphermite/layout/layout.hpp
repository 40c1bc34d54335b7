// A layout says where samples sit, and drives a filter over them.
#pragma once

#include <sphermite/types.hpp>

#include <concepts>
#include <cstddef>
#include <string_view>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// One channel's table as an array texture. In memory it runs layer by layer and row by row, with no padding.
struct TableShape {
    int width;
    int height;
    int layers;
    int components; ///< Numbers per texel: the value, and any derivatives.

    std::size_t numberCount() const noexcept {
        return std::size_t(width) * std::size_t(height) * std::size_t(layers) * std::size_t(components);
    }

    bool operator==(const TableShape&) const = default;
};

template <class L, class Filter>
concept LayoutFor = requires(const L& layout, const float* texels, const glm::vec3& direction) {
    { L::name } -> std::convertible_to<std::string_view>;
    { L(1, Symmetry::None).resolution() } -> std::same_as<int>;
    { layout.symmetry() } -> std::same_as<Symmetry>;
    { layout.template shape<Filter>() } -> std::same_as<TableShape>;
    { layout.template sample<Filter>(texels, direction) } -> std::same_as<Sample<float>>;
};

namespace detail {

/// What a kind of map can do, for code that serves them all.
struct Abilities {
    /// At best, its error falls with this power of the resolution.
    int order = 4;
    bool hasMips = true;
    /// Which of a texel's numbers is the value.
    int valueAt = 0;
    /// Whether it is for any engine's loader, which drops the encoding. Even `Half` then holds plain values.
    bool isPlainTexture = false;
    /// Whether its files may hold f64.
    bool holdsDoubles = false;
    /// Whether f32 and f64 leave the mean to the encoding.
    bool keepsMeanApart = false;
    /// Whether it can pass through every node of a grid of latitudes and longitudes.
    bool holdsRings = false;
    /// Whether a fit from another table works in the map's own floats, and so takes less than `bakeBytes`.
    bool fitsInPlace = false;
    /// About how much memory a bake takes for each number of the table.
    int bakeBytes = 24;
};

/// A layout's header specialises this where it differs.
template <class Layout, class Filter>
inline constexpr Abilities abilitiesOf{};

} // namespace detail
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
