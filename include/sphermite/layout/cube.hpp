#pragma once

#include <sphermite/filter/hermite.hpp>
#include <sphermite/layout/cube_grid.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// (N + 1)^2 texels per face, on the cells' corners. Neighbouring faces share the texels of their edge, so a
/// Hermite map needs no gutter and has no jump in value.
class Cube : public detail::CubeLayout<Cube> {
public:
    using CubeLayout::CubeLayout;
    using DefaultFilter = Hermite;
    static constexpr std::string_view name = "cube";

    static constexpr int side(int resolution, int gutter) noexcept { return resolution + 1 + 2 * gutter; }
};

namespace detail {
template <class Filter>
inline constexpr Abilities abilitiesOf<Cube, Filter>{.fitsInPlace = std::is_same_v<Filter, Hermite>,
                                                     .bakeBytes = 12};
} // namespace detail

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
