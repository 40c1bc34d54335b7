// Direct evaluation of one expansion, with no table. It has three sums, each the fastest that is exact at its
// degrees: Horner's, a recurrence with one direction in each lane, and one with an order in each lane. The
// benchmarks legendre/* time each against the next.
#pragma once

#include <sphermite/sh/order_blocks.hpp>
#include <sphermite/sh/polynomial.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// One degree of a row, scaled so that the recurrence is J(k + 1) = (slope w + intercept) J(k) - J(k - 1).
template <class Scalar>
struct RecurrenceTerm {
    Scalar re, im, slope, intercept;
};

template <class Scalar>
struct RecurrenceRow {
    const RecurrenceTerm<Scalar>* next;

    template <class Real>
    SPHERMITE_INLINE void operator()(int length, const Real& w, Complex<Real>& sum,
                                     Complex<Real>& slope) noexcept {
        const Real zero = splat<Real>(0);
        Real polar = splat<Real>(1), lower = zero, polarPerW = zero, lowerPerW = zero;
        sum = slope = {zero, zero};
        for (int k = 0; k < length; ++k, ++next) {
            const Real re(next->re), im(next->im), rise(next->slope);
            sum = {re * polar + sum.re, im * polar + sum.im};
            slope = {re * polarPerW + slope.re, im * polarPerW + slope.im};
            const Real factor = rise * w + Real(next->intercept);
            lowerPerW = std::exchange(polarPerW, factor * polarPerW + (rise * polar - lowerPerW));
            lower = std::exchange(polar, factor * polar - lower);
        }
    }
};

template <class Scalar>
std::vector<RecurrenceTerm<Scalar>> recurrenceTerms(const sh::Expansion& expansion) {
    const sh::Band band = expansion.band();
    std::vector<RecurrenceTerm<Scalar>> terms;
    for (int m = band.degree(); m >= 0; --m) {
        for (int parity = 0; parity < 2; ++parity) {
            double scale = shRowStart(m, parity);
            double lowerScale = 0;
            for (int k = 0; k < shRowLength(band.degree(), band.even(), m, parity); ++k) {
                const int l = m + parity + 2 * k;
                const DoubleStep step(l, m);
                const double higherScale = k == 0 ? scale : lowerScale * step.fall;
                terms.push_back(
                    {Scalar(scale * expansion(l, m)), Scalar(m == 0 ? 0 : -scale * expansion(l, -m)),
                     Scalar(step.slope * scale / higherScale), Scalar(step.intercept * scale / higherScale)});
                lowerScale = std::exchange(scale, higherScale);
            }
        }
    }
    return terms;
}

} // namespace detail

namespace sh {

/// Value and gradient of an expansion, at the speed that beats any table at low degree. It takes the Horner
/// form while that keeps the precision of `Scalar`, and a stable recurrence above.
template <class Scalar = float>
class Evaluator {
public:
    explicit Evaluator(const Expansion& expansion) : band_(expansion.band()) {
        detail::requireRepresentable<Scalar>(band_);
        if (band_.degree() <= maxHornerDegree) {
            polynomial_ = shPolynomial<Scalar>(expansion);
        } else if (band_.degree() > detail::maxPlainDegree) {
            highTerms_ = detail::OrderBlocks(expansion);
        } else {
            terms_ = detail::recurrenceTerms<Scalar>(expansion);
        }
    }

    const Band& band() const noexcept { return band_; }

    /// `Real` is `Scalar`, or a batch of it.
    template <class Real>
    SPHERMITE_INLINE Sample<Real> sample(const Vec3<Real>& direction) const noexcept {
        return sampleUnit(detail::unitVector(direction));
    }

    /// The same for a direction that has unit length already.
    template <class Real>
    SPHERMITE_INLINE Sample<Real> sampleUnit(const Vec3<Real>& unit) const noexcept {
        if constexpr (detail::isWide<Real>) {
            return isCommon() ? sumCommon(unit) : sumAnyDegree(unit);
        } else {
            return isCommon() ? sumCommon(unit) : sampleAnyDegree(unit);
        }
    }

    /// The value alone, at about half the cost.
    template <class Real>
    Real value(const Vec3<Real>& direction) const noexcept {
        const Vec3<Real> unit = detail::unitVector(direction);
        return isCommon() ? sumCommon(unit).value : sumAnyDegree(unit).value;
    }

    /// For `sampleBatch`. They are empty up to `maxPlainDegree`.
    friend const detail::OrderBlocks& highDegreeTermsOf(const Evaluator& evaluator) noexcept {
        return evaluator.highTerms_;
    }

private:
    static constexpr int maxHornerDegree = 12;
    /// Nearly all diffusion data has this degree, so it gets straight-line code.
    static constexpr int commonDegree = 8;

    bool isCommon() const noexcept { return band_.even() && band_.degree() == commonDegree; }

    template <class Real>
    SPHERMITE_INLINE Sample<Real> sumCommon(const Vec3<Real>& unit) const noexcept {
        return detail::sumEvenShRows<commonDegree>(unit, detail::HornerRow<Scalar>{polynomial_.data()});
    }

    /// Apart, so that the common degree inlines little.
    template <class Real>
    Sample<Real> sampleAnyDegree(const Vec3<Real>& unit) const noexcept {
        return sumAnyDegree(unit);
    }

    template <class Real>
    SPHERMITE_INLINE Sample<Real> sumAnyDegree(const Vec3<Real>& unit) const noexcept {
        if constexpr (std::is_same_v<Scalar, double> && !detail::isWide<Real>) {
            if (!highTerms_.empty()) {
                return sumEachLane(unit);
            }
        }
        if (terms_.empty()) {
            return detail::sumShRows(band_.degree(), band_.even(), unit,
                                     detail::HornerRow<Scalar>{polynomial_.data()});
        }
        return detail::sumShRows(band_.degree(), band_.even(), unit,
                                 detail::RecurrenceRow<Scalar>{terms_.data()});
    }

    /// High degrees fill their own lanes, with orders.
    template <class Real>
    Sample<Real> sumEachLane(const Vec3<Real>& unit) const noexcept {
        const auto sum = [&](const glm::dvec3& one) {
            Sample<double> sample{};
            highTerms_.sample(&one, &sample, 1);
            return sample;
        };
        if constexpr (std::is_floating_point_v<Real>) {
            const Sample<double> sample = sum(glm::dvec3(unit));
            return {Real(sample.value), Vec3<Real>(sample.gradient)};
        } else {
            std::array<std::array<double, Real::size>, 4> lanes{};
            for (int axis = 0; axis < 3; ++axis) {
                unit[axis].store_unaligned(lanes[std::size_t(axis)].data());
            }
            for (std::size_t i = 0; i < Real::size; ++i) {
                const auto [value, gradient] = sum({lanes[0][i], lanes[1][i], lanes[2][i]});
                for (int k = 0; k < 4; ++k) {
                    lanes[std::size_t(k)][i] = k < 3 ? gradient[k] : value;
                }
            }
            const auto load = [&](std::size_t k) { return Real::load_unaligned(lanes[k].data()); };
            return {load(3), {load(0), load(1), load(2)}};
        }
    }

    Band band_;
    detail::OrderBlocks highTerms_;
    std::vector<Scalar> polynomial_;
    std::vector<detail::RecurrenceTerm<Scalar>> terms_;
};

} // namespace sh
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
