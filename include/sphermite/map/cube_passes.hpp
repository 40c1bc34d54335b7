// A batch lookup on a cube, cut in two where it has found its texels. In one piece, the chain from direction
// to address to result is longer than a processor looks ahead. A few first halves and then their second
// halves overlap, and leave time to fetch a large table's texels from memory.
#pragma once

#include <sphermite/layout/cube_grid.hpp>
#include <sphermite/map/view.hpp>

#include <utility>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class Layout, class Filter, class Stored>
class CubePasses {
public:
    template <class Real>
    struct Plan {
        CubePoint<Real> point;
        typename Lanes<Real>::Offsets offsets;
    };

    explicit CubePasses(const MapView<Layout, Filter, Stored>& view) noexcept
        : grid_(view.layout().template grid<Filter>()),
          texels_{view.numbers().data(), grid_.side, grid_.faces}, encoding_(view.encoding()),
          prefetches_(view.numbers().size_bytes() > cachedBytes) {}

    /// The filter runs on zeros, and the compiler keeps only what finds its first block.
    template <class Real>
    SPHERMITE_INLINE void start(const Vec3<Real>& direction, Plan<Real>& plan) const noexcept {
        plan.point = cubeChart(direction);
        Filter::filter(Finder<Real>{{texels_}, plan, prefetches_}, cubePosition(grid_, plan.point));
    }

    template <class Real>
    SPHERMITE_INLINE Sample<Real> finish(const Plan<Real>& plan) const noexcept {
        return decodeSample(encoding_, cubeSample(grid_, plan.point,
                                                  Filter::filter(Loader<Real>{{texels_}, plan},
                                                                 cubePosition(grid_, plan.point))));
    }

private:
    using Reader = TexelReader<Stored, Filter::components>;

    /// Below this, prefetching costs more than it saves.
    static constexpr std::size_t cachedBytes = 4 << 20;

    template <class Real>
    struct Finder : Reader {
        Plan<Real>& plan;
        bool prefetches;
        mutable bool isFirst = true;

        template <int Width, int Height>
        SPHERMITE_INLINE auto block(const Real& layer, const Real& x, const Real& y) const noexcept {
            if (std::exchange(isFirst, false)) {
                plan.offsets = this->template find<Width, Height>(layer, x, y);
                if (prefetches) {
                    this->template prefetch<Width, Height>(plan.offsets);
                }
            }
            return decltype(this->template load<Width, Height, Real>(plan.offsets)){};
        }
    };

    template <class Real>
    struct Loader : Reader {
        const Plan<Real>& plan;
        mutable bool isFirst = true;

        template <int Width, int Height>
        SPHERMITE_INLINE auto block(const Real& layer, const Real& x, const Real& y) const noexcept {
            return std::exchange(isFirst, false) ? this->template load<Width, Height, Real>(plan.offsets)
                                                 : Reader::template block<Width, Height>(layer, x, y);
        }
    };

    CubeGrid grid_;
    Reader texels_;
    Encoding encoding_;
    bool prefetches_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
