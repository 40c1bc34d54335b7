#pragma once

#include <sphermite/filter/hermite.hpp>
#include <sphermite/layout/cube_grid.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// The layout of "Spherical Hermite Maps": texels on the cells' centres, and at least one ring more that is
/// evaluated past the edge. Faces are independent, so the value jumps a little at the seams.
class PaddedCube : public detail::CubeLayout<PaddedCube> {
public:
    using CubeLayout::CubeLayout;
    using DefaultFilter = Hermite;
    static constexpr std::string_view name = "padded-cube";

    static constexpr int side(int resolution, int gutter) noexcept {
        return resolution + 2 * std::max(gutter, 1);
    }
};

namespace detail {
template <class Filter>
inline constexpr Abilities abilitiesOf<PaddedCube, Filter>{.bakeBytes = 12};
} // namespace detail

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
