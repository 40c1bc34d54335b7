// An expansion of high degree, arranged so that one direction fills SIMD registers: each lane climbs the
// degrees of another order. It is the sum of sh/high_degree.hpp, which is the plainer one to read, with two
// changes.
//
// First, Q and d are divided by the growth that Q has at the pole. With a = (l - m) / (l + m + 1), a step is
// then
//   d <- a d - (1 + a) y Q,   Q <- Q + d.
// That growth would overflow, so it is kept in the coefficients only for a segment of 32 degrees, and then
// put back.
//
// Second, the derivative in z needs no recurrence of its own, since it is a multiple of the next order:
//   dQ(l, m - 1) / dz = -sqrt((l + m) (l - m + 1)) Q(l, m).
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/simd_level.hpp>
#include <sphermite/sh/legendre.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// It takes 20 bytes for each coefficient.
class OrderBlocks {
public:
    static constexpr std::size_t ordersInBlock = 8, degreesInSegment = 32;
    using Numbers = std::array<double, ordersInBlock>;

    struct Step {
        Numbers ratio;
        /// The cosine's and the sine's coefficient, and those that give the slope of the order below.
        std::array<Numbers, 4> weights;
    };

    struct alignas(64) Segment {
        std::array<Step, degreesInSegment> steps;
        Numbers growth;
    };

    OrderBlocks() = default;
    SPHERMITE_HEAVY explicit OrderBlocks(const sh::Expansion& expansion);

    bool empty() const noexcept { return segments_.empty(); }

    /// Several directions share each pass over the terms, which saves the wait for memory.
    SPHERMITE_HEAVY void sample(const glm::dvec3* directions, Sample<double>* out, std::size_t count,
                                SimdLevel level = simdLevel()) const noexcept;

private:
    int degree_ = 0;
    /// Block by block.
    std::vector<Segment> segments_;
};

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/huge_pages.hpp>
#include <sphermite/detail/parallel.hpp>

#include <cstring>

namespace sphermite::detail {

inline std::size_t segmentCount(int degree, int firstOrder) noexcept {
    return std::size_t(degree - firstOrder) / OrderBlocks::degreesInSegment + 1;
}

SPHERMITE_HEAVY OrderBlocks::OrderBlocks(const sh::Expansion& expansion)
    : degree_(expansion.band().degree()) {
    std::vector<double> roots(2 * (std::size_t(degree_) + ordersInBlock + degreesInSegment) + 4),
        inverseRoots(roots.size());
    for (std::size_t n = 1; n < roots.size(); ++n) {
        roots[n] = std::sqrt(double(n));
        inverseRoots[n] = 1 / roots[n];
    }
    std::size_t count = 0;
    for (int first = 0; first <= degree_; first += int(ordersInBlock)) {
        count += segmentCount(degree_, first);
    }
    segments_.reserve(count);
    preferHugePages(segments_.data(), count * sizeof(Segment));
    for (int first = 0; first <= degree_; first += int(ordersInBlock)) {
        checkpoint();
        for (std::size_t index = 0; index < segmentCount(degree_, first); ++index) {
            Segment& segment = segments_.emplace_back();
            for (std::size_t lane = 0; lane < ordersInBlock; ++lane) {
                const std::size_t m = std::size_t(first) + lane;
                double growth = index == 0 ? sectoralFactor(int(m)) : 1;
                for (std::size_t k = 0; k < degreesInSegment; ++k) {
                    const std::size_t l = m + index * degreesInSegment + k;
                    Step& step = segment.steps[k];
                    step.ratio[lane] = double(l - m) / double(l + m + 1);
                    if (expansion.band().contains(int(l))) {
                        const double* middle = &expansion.coefficients()[expansion.band().index(int(l), 0)];
                        // Order 0 lacks the factor of sqrt(2) that the others have.
                        const double perZ =
                            -growth * roots[l + m] * roots[l - m + 1] * (m == 1 ? inverseRoots[2] : 1);
                        step.weights[0][lane] = growth * middle[m];
                        step.weights[1][lane] = m > 0 ? growth * *(middle - m) : 0;
                        step.weights[2][lane] = m > 0 ? perZ * middle[m - 1] : 0;
                        step.weights[3][lane] = m > 1 ? perZ * *(middle - (m - 1)) : 0;
                    }
                    growth *= roots[2 * l + 3] * inverseRoots[2 * l + 1] * roots[l + m + 1] *
                              inverseRoots[l - m + 1];
                }
                segment.growth[lane] = growth;
            }
        }
    }
}

/// One direction's way through the blocks.
SPHERMITE_LAZY_CLASS class OrderClimb {
public:
    OrderClimb() = default;
    explicit OrderClimb(const glm::dvec3& direction) noexcept
        : unit_(unitVector(direction)), ring_(std::hypot(unit_.x, unit_.y)),
          y_(ring_ * ring_ / (1 + std::abs(unit_.z))),
          turn_(ring_ > 0 ? glm::dvec2(unit_) / ring_ : glm::dvec2(1, 0)) {}

    /// An order dies away beyond the degree times the sine.
    bool needs(int firstOrder, int degree) const noexcept {
        return firstOrder <= degree * (ring_ + 0.01) + 100;
    }

    /// Order m starts from the sine to the power m - 1, so that no slope needs a division by the sine.
    void startBlock(int firstOrder) noexcept {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            if (firstOrder + int(lane) > 1) {
                power_.value *= ring_;
            }
            if (power_.value < 1 / TinyNumber::limit) {
                power_ = {power_.value / TinyNumber::step, power_.depth + 1};
            }
            polar_[lane] = power_.value;
            depth_[lane] = power_.depth;
        }
        change_ = {};
        sums_ = {};
    }

    template <std::size_t Bytes>
    SPHERMITE_INLINE void climb(const OrderBlocks::Segment& segment) noexcept {
        unit_.z < 0 ? takeSteps<Bytes, true>(segment) : takeSteps<Bytes, false>(segment);
        for (std::size_t lane = 0; lane < lanes && power_.depth > 0; ++lane) {
            if (depth_[lane] > 0 && std::abs(polar_[lane]) > TinyNumber::limit) {
                polar_[lane] *= TinyNumber::step;
                change_[lane] *= TinyNumber::step;
                --depth_[lane];
                // What it has summed so far is too small to count.
                std::ranges::for_each(sums_, [&](Numbers& sum) { sum[lane] = 0; });
            }
        }
    }

    void finishBlock(int firstOrder) noexcept {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const int m = firstOrder + int(lane);
            if (m == 0) {
                value_ += sums_[0][lane];
                continue;
            }
            const glm::dvec2 lower = phase_;
            phase_ = {lower.x * turn_.x - lower.y * turn_.y, lower.x * turn_.y + lower.y * turn_.x};
            if (depth_[lane] == 0) {
                const glm::dvec2 own(sums_[0][lane], sums_[1][lane]), perZ(sums_[2][lane], sums_[3][lane]);
                value_ += ring_ * glm::dot(own, phase_);
                spatial_ += glm::dvec3(m * glm::dot(own, lower), m * (own.y * lower.x - own.x * lower.y),
                                       glm::dot(perZ, lower));
            }
        }
    }

    Sample<double> result() const noexcept { return {value_, spatial_ - glm::dot(spatial_, unit_) * unit_}; }

private:
    using Numbers = OrderBlocks::Numbers;
    static constexpr std::size_t lanes = OrderBlocks::ordersInBlock;

    /// In the south, Q changes its sign with each degree.
    template <std::size_t Bytes, bool IsSouth>
    SPHERMITE_INLINE void takeSteps(const OrderBlocks::Segment& segment) noexcept {
        SPHERMITE_VECTOR(double, Bytes);
        // Two vectors at a time hide the latency of a step, and still fit the registers.
        constexpr std::size_t perVector = sizeof(Vector) / sizeof(double),
                              count = std::min<std::size_t>(2, lanes / perVector);
        for (std::size_t first = 0; first < lanes; first += count * perVector) {
            // NOLINTNEXTLINE(modernize-avoid-c-arrays): a template would drop the attribute.
            Vector polar[count], change[count], sums[4][count], loaded;
            const auto load = [&](Vector& to, const Numbers& from, std::size_t i) SPHERMITE_INLINE_LAMBDA {
                std::memcpy(&to, &from[first + i * perVector], sizeof to);
            };
            const auto store = [&](const Vector& from, Numbers& to, std::size_t i) SPHERMITE_INLINE_LAMBDA {
                std::memcpy(&to[first + i * perVector], &from, sizeof from);
            };
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < count; ++i) {
                load(polar[i], polar_, i);
                load(change[i], change_, i);
                SPHERMITE_UNROLL
                for (std::size_t part = 0; part < 4; ++part) {
                    load(sums[part][i], sums_[part], i);
                }
            }
            const double y = y_;
            for (const OrderBlocks::Step& step : segment.steps) {
                SPHERMITE_UNROLL
                for (std::size_t i = 0; i < count; ++i) {
                    SPHERMITE_UNROLL
                    for (std::size_t part = 0; part < 4; ++part) {
                        load(loaded, step.weights[part], i);
                        sums[part][i] += loaded * polar[i];
                    }
                    load(loaded, step.ratio, i);
                    const Vector pull = y + y * loaded;
                    change[i] =
                        IsSouth ? pull * polar[i] - loaded * change[i] : loaded * change[i] - pull * polar[i];
                    polar[i] = IsSouth ? change[i] - polar[i] : change[i] + polar[i];
                }
            }
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < count; ++i) {
                load(loaded, segment.growth, i);
                store(loaded * polar[i], polar_, i);
                store(loaded * change[i], change_, i);
                SPHERMITE_UNROLL
                for (std::size_t part = 0; part < 4; ++part) {
                    store(sums[part][i], sums_[part], i);
                }
            }
        }
    }

    glm::dvec3 unit_{0};
    /// The sine of the polar angle, and 1 - |z|.
    double ring_ = 0, y_ = 0;
    /// The cosine and sine of the azimuth, and of its last multiple.
    glm::dvec2 turn_{1, 0}, phase_{1, 0};
    TinyNumber power_{1, 0};
    Numbers polar_{}, change_{};
    std::array<Numbers, 4> sums_{};
    std::array<int, lanes> depth_{};
    double value_ = 0;
    glm::dvec3 spatial_{0};
};

/// A segment stays in the first cache while every direction climbs it.
SPHERMITE_LAZY_CLASS struct OrderBlockKernel {
    int degree;
    const OrderBlocks::Segment* segments;
    std::span<OrderClimb<>> climbs;

    template <std::size_t Bytes>
    SPHERMITE_INLINE void run() const noexcept {
        const OrderBlocks::Segment* segment = segments;
        for (int first = 0; first <= degree; first += int(OrderBlocks::ordersInBlock)) {
            const auto forEachNeeded = [&](const auto& action) SPHERMITE_INLINE_LAMBDA {
                for (auto& climb : climbs) {
                    if (climb.needs(first, degree)) {
                        action(climb);
                    }
                }
            };
            forEachNeeded([&](auto& climb) { climb.startBlock(first); });
            for (std::size_t left = segmentCount(degree, first); left > 0; --left, ++segment) {
                forEachNeeded([&](auto& climb)
                                  SPHERMITE_INLINE_LAMBDA { climb.template climb<Bytes>(*segment); });
            }
            forEachNeeded([&](auto& climb) { climb.finishBlock(first); });
        }
    }
};

SPHERMITE_HEAVY void OrderBlocks::sample(const glm::dvec3* directions, Sample<double>* out, std::size_t count,
                                         SimdLevel level) const noexcept {
    std::array<OrderClimb<>, 32> room;
    for (std::size_t first = 0; first < count; first += room.size()) {
        const auto climbs = std::span(room).first(std::min(room.size(), count - first));
        std::ranges::transform(directions + first, directions + first + climbs.size(), climbs.begin(),
                               [](const glm::dvec3& direction) { return OrderClimb<>(direction); });
        runWidest(OrderBlockKernel<>{degree_, segments_.data(), climbs}, level);
        std::ranges::transform(climbs, out + first, &OrderClimb<>::result);
    }
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
