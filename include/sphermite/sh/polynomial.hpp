// The fastest form of a low-degree expansion: nested Horner sums, in w = 2z^2 - 1 inside and x + iy outside.
// Powers of w cancel far less than powers of z, but still lose about 0.3 decimal digits per degree.
// Twin: shaders/sphermite/sh/polynomial.glsl.
#pragma once

#include <sphermite/detail/directions.hpp>
#include <sphermite/sh/legendre.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// A complex number whose parts may be batches.
template <class Real>
struct Complex {
    Real re;
    Real im;
};

template <class Real>
SPHERMITE_INLINE Complex<Real> multiplyAdd(const Complex<Real>& a, const Real& x, const Real& y,
                                           const Complex<Real>& b) noexcept {
    return {a.re * x + (b.re - a.im * y), a.re * y + (b.im + a.im * x)};
}

/// A row is the degrees m + parity, m + parity + 2, ... of one order: z^parity times a polynomial in w.
constexpr int shRowLength(int degree, bool even, int m, int parity) noexcept {
    return m + parity > degree || (even && (m + parity) % 2 != 0) ? 0 : (degree - m - parity) / 2 + 1;
}

/// Q(l + 2) = (slope w + intercept) Q(l) - fall Q(l - 2), from the three-term recurrence applied twice.
struct DoubleStep {
    double slope;
    double intercept;
    double fall;

    DoubleStep(int l, int m) noexcept {
        const double above = legendreCoupling(l + 1, m);
        const double here = legendreCoupling(l, m);
        const double rise = 1 / (above * legendreCoupling(l + 2, m));
        slope = rise / 2;
        intercept = rise * (0.5 - above * above - here * here);
        fall = rise * here * legendreCoupling(l - 1, m);
    }
};

/// Q(m + parity, m) / z^parity.
inline double shRowStart(int m, int parity) noexcept {
    return sectoralFactor(m) / (parity == 0 ? 1 : legendreCoupling(m + 1, m));
}

/// The outer Horner sum over orders, from the highest down, with its derivatives in x and z.
template <class Real>
class OrderSum {
public:
    SPHERMITE_INLINE explicit OrderSum(const Vec3<Real>& unit) noexcept
        : d_(unit), w_(splat<Real>(2) * d_.z * d_.z - splat<Real>(1)), wPerZ_(splat<Real>(4) * d_.z) {}

    /// `row(length, w, sum, slope)` evaluates the next row and its derivative in w.
    template <class Row>
    SPHERMITE_INLINE void add(int degree, bool even, int m, Row& row) noexcept {
        Complex<Real> order = zero(), orderPerZ = zero(), sum = zero(), slope = zero();
        const int evenLength = shRowLength(degree, even, m, 0);
        if (evenLength > 0) {
            row(evenLength, w_, order, slope);
            orderPerZ = {slope.re * wPerZ_, slope.im * wPerZ_};
        }
        if (const int oddLength = shRowLength(degree, even, m, 1); oddLength > 0) {
            row(oddLength, w_, sum, slope);
            const Real stretch = wPerZ_ * d_.z;
            const Complex<Real> odd{sum.re * d_.z, sum.im * d_.z};
            const Complex<Real> oddPerZ{sum.re + slope.re * stretch, sum.im + slope.im * stretch};
            order = evenLength > 0 ? Complex<Real>{order.re + odd.re, order.im + odd.im} : odd;
            orderPerZ = evenLength > 0 ? Complex<Real>{orderPerZ.re + oddPerZ.re, orderPerZ.im + oddPerZ.im}
                                       : oddPerZ;
        }
        // The first two orders skip products with zero, which the compiler may not drop by itself.
        perX_ = m >= degree - 1 ? total_ : multiplyAdd(perX_, d_.x, d_.y, total_);
        perZ_ = m >= degree - 1 ? orderPerZ : multiplyAdd(perZ_, d_.x, d_.y, orderPerZ);
        total_ = m == degree ? order : multiplyAdd(total_, d_.x, d_.y, order);
    }

    SPHERMITE_INLINE Sample<Real> result() const noexcept {
        const Real radial = perX_.re * d_.x - perX_.im * d_.y + perZ_.re * d_.z;
        return {total_.re, {perX_.re - radial * d_.x, -perX_.im - radial * d_.y, perZ_.re - radial * d_.z}};
    }

private:
    SPHERMITE_INLINE static Complex<Real> zero() noexcept { return {splat<Real>(0), splat<Real>(0)}; }

    Vec3<Real> d_;
    Real w_, wPerZ_;
    Complex<Real> total_ = zero(), perX_ = zero(), perZ_ = zero();
};

template <class Real, class Row>
SPHERMITE_INLINE Sample<Real> sumShRows(int degree, bool even, const Vec3<Real>& unit, Row row) noexcept {
    OrderSum<Real> sum(unit);
    for (int m = degree; m >= 0; --m) {
        sum.add(degree, even, m, row);
    }
    return sum.result();
}

/// The same as straight-line code, for an even band whose degree is known at compile time.
template <int Degree, class Real, class Row>
SPHERMITE_INLINE Sample<Real> sumEvenShRows(const Vec3<Real>& unit, Row row) noexcept {
    OrderSum<Real> sum(unit);
    SPHERMITE_UNROLL
    for (int m = Degree; m >= 0; --m) {
        sum.add(Degree, true, m, row);
    }
    return sum.result();
}

template <class Scalar>
struct HornerRow {
    const Scalar* next;

    template <class Real>
    SPHERMITE_INLINE void operator()(int length, const Real& w, Complex<Real>& sum,
                                     Complex<Real>& slope) noexcept {
        sum = {Real(next[0]), Real(next[1])};
        slope = {splat<Real>(0), splat<Real>(0)};
        for (int k = 1; k < length; ++k) {
            next += 2;
            slope = k == 1 ? sum : Complex<Real>{slope.re * w + sum.re, slope.im * w + sum.im};
            sum = {sum.re * w + Real(next[0]), sum.im * w + Real(next[1])};
        }
        next += 2;
    }
};

} // namespace detail

/// The numbers that `sampleShPolynomial` reads, as (real, imaginary) pairs. They are linear in the expansion.
template <class Real = float>
std::vector<Real> shPolynomial(const sh::Expansion& expansion) {
    const sh::Band band = expansion.band();
    std::vector<Real> pairs;
    for (int m = band.degree(); m >= 0; --m) {
        for (int parity = 0; parity < 2; ++parity) {
            const auto length = std::size_t(detail::shRowLength(band.degree(), band.even(), m, parity));
            std::vector<glm::dvec2> row(length, glm::dvec2(0));
            std::vector<double> lower(length + 1);
            std::vector<double> polar(length + 1);
            polar[0] = detail::shRowStart(m, parity);
            for (std::size_t k = 0; k < length; ++k) {
                const int l = m + parity + 2 * int(k);
                const glm::dvec2 weight(expansion(l, m), m == 0 ? 0 : -expansion(l, -m));
                const detail::DoubleStep step(l, m);
                for (std::size_t power = 0; power <= k + 1; ++power) {
                    if (power <= k) {
                        row[length - 1 - power] += weight * polar[power];
                    }
                    lower[power] = step.intercept * polar[power] - step.fall * lower[power] +
                                   (power > 0 ? step.slope * polar[power - 1] : 0);
                }
                std::swap(lower, polar);
            }
            for (const glm::dvec2& pair : row) {
                pairs.push_back(Real(pair.x));
                pairs.push_back(Real(pair.y));
            }
        }
    }
    return pairs;
}

/// Value and gradient from the output of `shPolynomial` for a band of this degree and symmetry.
template <class Real, class Scalar>
SPHERMITE_INLINE Sample<Real> sampleShPolynomial(const Scalar* polynomial, int degree, bool even,
                                                 const Vec3<Real>& direction) noexcept {
    assert(polynomial != nullptr && degree >= 0 && !(even && degree % 2 != 0));
    return detail::sumShRows(degree, even, detail::unitVector(direction),
                             detail::HornerRow<Scalar>{polynomial});
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
