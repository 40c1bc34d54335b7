// Levels of detail. Hardware cannot blend Hermite levels, so that is done here. Twin:
// shaders/sphermite/map/mip_chain.glsl.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/map/map.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// The level, 0 or more, for a pixel that covers `footprint` radians of a cube map with this resolution. It
/// keeps two pixels to a cell, because a Hermite cell holds two numbers' worth of detail along each axis.
template <class Real>
Real mipLevel(int resolution, Real footprint) noexcept {
    assert(resolution >= 1);
    const Real cellsPerTwoPixels = footprint * Real(resolution);
    return cellsPerTwoPixels > 1 ? std::log2(cellsPerTwoPixels) : 0;
}

template <class Real>
Sample<Real> blendSamples(const Sample<Real>& fine, const Sample<Real>& coarse, Real share) noexcept {
    return {fine.value + share * (coarse.value - fine.value),
            fine.gradient + share * (coarse.gradient - fine.gradient)};
}

/// A map and its coarser copies, as `buildMips` makes them. All levels share one encoding per channel.
template <class Layout, class Filter = typename Layout::DefaultFilter, class Stored = float>
class MipChain {
public:
    using Level = Map<Layout, Filter, Stored>;

    /// Each level's layout must be the `coarser` one of the level before.
    explicit MipChain(std::vector<Level> levels) : levels_(std::move(levels)) {
        const auto breaks = [](const Level& fine, const Level& coarse) {
            return fine.layout().template coarser<Filter>() != coarse.layout() ||
                   !std::ranges::equal(fine.encodings(), coarse.encodings());
        };
        if (levels_.empty() || std::adjacent_find(levels_.begin(), levels_.end(), breaks) != levels_.end()) {
            detail::fail("a mip chain needs at least one level, each with half the stored "
                         "size and the same encodings as the one before");
        }
    }

    std::span<const Level> levels() const noexcept { return levels_; }

    /// Blends the two levels around `level`, which is held to those that exist.
    template <class Real>
    Sample<Real> sample(const Vec3<Real>& direction, std::type_identity_t<Real> level,
                        std::size_t channel = 0) const noexcept {
        const Real held = level > 0 ? std::min(level, Real(levels_.size() - 1)) : 0;
        const std::size_t fine = std::min(std::size_t(held), levels_.size() - 1);
        const Sample<Real> result = levels_[fine].sample(direction, channel);
        return held > Real(fine)
                   ? blendSamples(result, levels_[fine + 1].sample(direction, channel), held - Real(fine))
                   : result;
    }

private:
    std::vector<Level> levels_;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
