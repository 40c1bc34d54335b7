// An expansion of high degree with all segments of sh/order_climb.hpp made beforehand.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/huge_pages.hpp>
#include <sphermite/detail/parallel.hpp>
#include <sphermite/sh/order_climb.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// It takes 20 bytes for each coefficient.
class OrderBlocks {
public:
    OrderBlocks() = default;
    SPHERMITE_HEAVY explicit OrderBlocks(const sh::Expansion& expansion);

    bool empty() const noexcept { return segments_.empty(); }

    /// Several directions share each pass over the terms, which saves the wait for memory.
    SPHERMITE_HEAVY void sample(const glm::dvec3* directions, Sample<double>* out, std::size_t count,
                                SimdLevel level = simdLevel()) const noexcept;

    /// The gradient's two sums wait for the same recurrence as the value's, so leaving them out gains little.
    SPHERMITE_LAZY void sample(const glm::dvec3* directions, double* out, std::size_t count) const noexcept {
        std::array<Sample<double>, together> found;
        for (std::size_t i = 0; i < count; ++i) {
            if (i % together == 0) {
                sample(directions + i, found.data(), std::min(together, count - i));
            }
            out[i] = found[i % together].value;
        }
    }

private:
    static constexpr std::size_t together = 32;

    int degree_ = 0;
    /// Block by block.
    std::vector<OrderSegment> segments_;
};

#if defined(SPHERMITE_DEFINE_HEAVY)
SPHERMITE_HEAVY OrderBlocks::OrderBlocks(const sh::Expansion& expansion)
    : degree_(expansion.band().degree()) {
    std::size_t count = 0;
    for (int first = 0; first <= degree_; first += int(OrderSegment::orders)) {
        count += std::size_t(OrderSegment::countInBlock(degree_, first));
    }
    segments_.reserve(count);
    preferHugePages(segments_.data(), count * sizeof(OrderSegment));
    for (int first = 0; first <= degree_; first += int(OrderSegment::orders)) {
        checkpoint();
        for (int index = 0; index < OrderSegment::countInBlock(degree_, first); ++index) {
            segments_.emplace_back(expansion.coefficients().data(), degree_, expansion.band().even(), first,
                                   index);
        }
    }
}

/// A segment stays in the first cache while every direction climbs it.
template <std::size_t Bytes, class Climb>
SPHERMITE_INLINE void climbTogether(int degree, const OrderSegment* segment,
                                    std::span<Climb> climbs) noexcept {
    for (int first = 0; first <= degree; first += int(OrderSegment::orders)) {
        const auto forEachNeeded = [&](const auto& action) SPHERMITE_INLINE_LAMBDA {
            for (Climb& climb : climbs) {
                if (climb.needs(first, degree)) {
                    action(climb);
                }
            }
        };
        forEachNeeded([&](Climb& climb) { climb.startBlock(first); });
        for (int left = OrderSegment::countInBlock(degree, first); left > 0; --left, ++segment) {
            forEachNeeded([&](Climb& climb)
                              SPHERMITE_INLINE_LAMBDA { climb.template climb<Bytes>(*segment); });
        }
        forEachNeeded([&](Climb& climb) { climb.finishBlock(first); });
    }
}

SPHERMITE_HEAVY void OrderBlocks::sample(const glm::dvec3* directions, Sample<double>* out, std::size_t count,
                                         SimdLevel level) const noexcept {
    std::array<OrderClimb<>, together> room;
    for (std::size_t first = 0; first < count; first += together) {
        const std::span<OrderClimb<>> climbs(room.data(), std::min(together, count - first));
        for (std::size_t i = 0; i < climbs.size(); ++i) {
            climbs[i] = OrderClimb<>(directions[first + i]);
        }
        runWidest([&](auto bytes)
                      SPHERMITE_INLINE_LAMBDA { climbTogether<bytes>(degree_, segments_.data(), climbs); },
                  level);
        for (std::size_t i = 0; i < climbs.size(); ++i) {
            out[first + i] = climbs[i].result();
        }
    }
}
#endif

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
