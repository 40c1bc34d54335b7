// Value and gradient of an expansion of high degree, in double. One direction fills SIMD registers: each lane
// climbs the degrees of another order.
//
// Near a pole the usual recurrence loses the square of the degree times the rounding of z. This one, after
// Reinsch, works with y = 1 - |z| and with d, the amount by which Q differs from what its growth at the pole
// predicts. Both are divided by that growth. With a = (l - m) / (l + m + 1), a step is then
//   d <- a d - (1 + a) y Q,   Q <- Q + d.
// The growth would overflow, so it is kept in the coefficients only for a segment of 32 degrees, and then put
// back. The derivative in z needs no recurrence of its own, since it is a multiple of the next order:
//   dQ(l, m - 1) / dz = -sqrt((l + m) (l - m + 1)) Q(l, m).
#pragma once

#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/wide.hpp>
#include <sphermite/sh/legendre.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// A run of degrees for a block of orders.
struct alignas(64) OrderSegment {
    static constexpr std::size_t orders = 8, degrees = 32;
    using Numbers = std::array<double, orders>;

    struct Step {
        Numbers ratio;
        /// The cosine's and the sine's coefficient, and those that give the slope of the order below.
        std::array<Numbers, 4> weights;
    };

    std::array<Step, degrees> steps{};
    Numbers growth{};

    static int countInBlock(int degree, int firstOrder) noexcept {
        return (degree - firstOrder) / int(degrees) + 1;
    }

    /// The block's segment of this index. `coefficients` holds a whole band of this degree and symmetry.
    template <class Scalar>
    OrderSegment(const Scalar* coefficients, int degree, bool even, int firstOrder, int index) noexcept {
        for (std::size_t lane = 0; lane < orders; ++lane) {
            const int m = firstOrder + int(lane);
            double grown = index == 0 ? sectoralFactor(m) : 1;
            for (int l = m + index * int(degrees); Step & step : steps) {
                step.ratio[lane] = double(l - m) / (l + m + 1);
                if (l <= degree && !(even && l % 2 != 0)) {
                    const Scalar* middle = coefficients + (even ? l * (l + 1) / 2 : l * (l + 1));
                    // Order 0 lacks the factor of sqrt(2) that the others have.
                    const double perZ = -grown * std::sqrt((m == 1 ? 0.5 : 1) * (l + m) * (l - m + 1));
                    step.weights[0][lane] = grown * double(middle[m]);
                    step.weights[1][lane] = m > 0 ? grown * double(middle[-m]) : 0;
                    step.weights[2][lane] = m > 0 ? perZ * double(middle[m - 1]) : 0;
                    step.weights[3][lane] = m > 1 ? perZ * double(middle[1 - m]) : 0;
                }
                grown *= std::sqrt((2.0 * l + 3) * (l + m + 1) / ((2.0 * l + 1) * (l - m + 1)));
                ++l;
            }
            growth[lane] = grown;
        }
    }
};

/// One direction's way through the blocks.
SPHERMITE_LAZY_CLASS class OrderClimb {
public:
    OrderClimb() = default;
    explicit OrderClimb(const glm::dvec3& direction) noexcept
        : unit_(unitVector(direction)), ring_(std::hypot(unit_.x, unit_.y)),
          y_(ring_ * ring_ / (1 + std::abs(unit_.z))),
          turn_(ring_ > 0 ? glm::dvec2(unit_) / ring_ : glm::dvec2(1, 0)) {}

    bool needs(int firstOrder, int degree) const noexcept { return !isNegligible(firstOrder, degree, ring_); }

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
    SPHERMITE_INLINE void climb(const OrderSegment& segment) noexcept {
        unit_.z < 0 ? takeSteps<Bytes, true>(segment) : takeSteps<Bytes, false>(segment);
        for (std::size_t lane = 0; lane < lanes && power_.depth > 0; ++lane) {
            if (depth_[lane] > 0 && std::abs(polar_[lane]) > TinyNumber::limit) {
                polar_[lane] *= TinyNumber::step;
                change_[lane] *= TinyNumber::step;
                --depth_[lane];
                // What it has summed so far is too small to count.
                for (Numbers& sum : sums_) {
                    sum[lane] = 0;
                }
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
    using Numbers = OrderSegment::Numbers;
    static constexpr std::size_t lanes = OrderSegment::orders;

    /// In the south, Q changes its sign with each degree.
    template <std::size_t Bytes, bool IsSouth>
    SPHERMITE_INLINE void takeSteps(const OrderSegment& segment) noexcept {
        using Vector = Wide<double, Bytes>;
        // Two vectors at a time hide the latency of a step, and still fit the registers.
        constexpr std::size_t count = std::min<std::size_t>(2, lanes / Vector::size);
        for (std::size_t first = 0; first < lanes; first += count * Vector::size) {
            const auto own = [&](auto& numbers, std::size_t i)
                                 SPHERMITE_INLINE_LAMBDA { return &numbers[first + i * Vector::size]; };
            std::array<Vector, count> polar, change;
            std::array<Vector, 4 * count> sums;
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < 4 * count; ++i) {
                polar[i / 4] = Vector::load(own(polar_, i / 4));
                change[i / 4] = Vector::load(own(change_, i / 4));
                sums[i] = Vector::load(own(sums_[i % 4], i / 4));
            }
            Vector y = y_;
            for (const OrderSegment::Step& step : segment.steps) {
                SPHERMITE_UNROLL
                for (std::size_t i = 0; i < count; ++i) {
                    SPHERMITE_UNROLL
                    for (std::size_t part = 0; part < 4; ++part) {
                        sums[4 * i + part] += Vector::load(own(step.weights[part], i)) * polar[i];
                    }
                    Vector ratio = Vector::load(own(step.ratio, i)), pull = y + y * ratio;
                    change[i] =
                        IsSouth ? pull * polar[i] - ratio * change[i] : ratio * change[i] - pull * polar[i];
                    polar[i] = IsSouth ? change[i] - polar[i] : change[i] + polar[i];
                }
            }
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < count; ++i) {
                (Vector::load(own(segment.growth, i)) * polar[i]).store(own(polar_, i));
                (Vector::load(own(segment.growth, i)) * change[i]).store(own(change_, i));
                SPHERMITE_UNROLL
                for (std::size_t part = 0; part < 4; ++part) {
                    sums[4 * i + part].store(own(sums_[part], i));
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

/// With no set-up: it makes each segment as it goes.
template <class Scalar>
Sample<double> sumHighDegree(const Scalar* coefficients, int degree, bool even,
                             const glm::dvec3& direction) noexcept {
    OrderClimb<Scalar> climb(direction);
    for (int first = 0; first <= degree && climb.needs(first, degree); first += int(OrderSegment::orders)) {
        climb.startBlock(first);
        for (int index = 0; index < OrderSegment::countInBlock(degree, first); ++index) {
            climb.template climb<16>(OrderSegment(coefficients, degree, even, first, index));
        }
        climb.finishBlock(first);
    }
    return climb.result();
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
