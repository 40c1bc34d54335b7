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
    int components; ///< Numbers per texel. The first is the value; any others are derivatives.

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

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
