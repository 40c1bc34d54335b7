// Basis functions and expansions with analytic first and second derivatives. This is the plain recurrence,
// which the faster sums are tested against: they fold the coefficients in, and so have no single basis
// function.
#pragma once

#include <sphermite/detail/directions.hpp>
#include <sphermite/sh/legendre.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::sh {

/// Holds the recurrence factors of one band. Directions need not be unit length.
template <class Real = double>
class Basis {
public:
    explicit Basis(Band band) : band_(band) {
        detail::requireRepresentable<Real>(band);
        for (int m = 0; m <= band.degree(); ++m) {
            sectoral_.push_back(Real(detail::sectoralFactor(m)));
            for (int l = m; l <= band.degree(); ++l) {
                const double rise = 1 / detail::legendreCoupling(l + 1, m);
                steps_.push_back({Real(rise), Real(rise * detail::legendreCoupling(l, m))});
            }
        }
    }

    const Band& band() const noexcept { return band_; }

    /// Writes every basis function's value. `out` has band().count() elements.
    void values(const Vec3<Real>& direction, std::span<Real> out) const {
        band_.requireCount(out.size());
        const Vec3<Real> unit = detail::unitVector(direction);
        Powers powers{movedRing(unit)};
        for (int m = 0; m <= band_.degree(); ++m, powers.raise(unit, m)) {
            forEachDegree(m, unit.z, powers.ring, [&](int l, const Vec3<Real>& polar) {
                out[band_.index(l, -m)] = polar[0] * powers.sine[0];
                out[band_.index(l, m)] = polar[0] * powers.cosine[0];
            });
        }
    }

    /// Writes every basis function's value, gradient and Hessian. `out` has band().count() elements.
    void jets(const Vec3<Real>& direction, std::span<Jet<Real>> out) const {
        band_.requireCount(out.size());
        const Vec3<Real> unit = detail::unitVector(direction);
        Powers powers{movedRing(unit)};
        for (int m = 0; m <= band_.degree(); ++m, powers.raise(unit, m)) {
            forEachDegree(m, unit.z, powers.ring, [&](int l, const Vec3<Real>& polar) {
                out[band_.index(l, -m)] = Sum().add(powers, Vec3<Real>(0), polar).onSphere(unit);
                out[band_.index(l, m)] = Sum().add(powers, polar, Vec3<Real>(0)).onSphere(unit);
            });
        }
    }

    /// The expansion with these coefficients. For value and gradient alone, `Evaluator` is faster.
    Jet<Real> evaluate(std::span<const Real> coefficients, const Vec3<Real>& direction) const {
        band_.requireCount(coefficients.size());
        const Vec3<Real> unit = detail::unitVector(direction);
        Powers powers{movedRing(unit)};
        Sum sum;
        for (int m = 0; m <= band_.degree(); ++m, powers.raise(unit, m)) {
            Vec3<Real> cosineWeight(0);
            Vec3<Real> sineWeight(0);
            forEachDegree(m, unit.z, powers.ring, [&](int l, const Vec3<Real>& polar) {
                cosineWeight += coefficients[band_.index(l, m)] * polar;
                sineWeight += coefficients[band_.index(l, -m)] * polar;
            });
            sum.add(powers, cosineWeight, m == 0 ? Vec3<Real>(0) : sineWeight);
        }
        return sum.onSphere(unit);
    }

private:
    struct Step {
        Real rise;
        Real fall;
    };

    /// Real and imaginary parts of (x + iy)^m, and of its first and second derivatives in x.
    struct Powers {
        /// From order 3 on, each is divided by ring^(m - 2), and Q is multiplied by that.
        Real ring;
        Vec3<Real> cosine{1, 0, 0};
        Vec3<Real> sine{0, 0, 0};

        void raise(const Vec3<Real>& unit, int m) noexcept {
            const Vec3<Real> lowerCosine = cosine;
            cosine = {unit.x * cosine[0] - unit.y * sine[0], Real(m) * cosine[0], Real(m) * cosine[1]};
            sine = {unit.x * sine[0] + unit.y * lowerCosine[0], Real(m) * sine[0], Real(m) * sine[1]};
            if (m > 2 && ring != 1) {
                cosine /= ring;
                sine /= ring;
            }
        }
    };

    /// Spatial derivatives of a sum over orders. A derivative in y is i times the one in x.
    struct Sum {
        Real value = 0;
        Vec3<Real> gradient{0};
        Real xx = 0, xy = 0, xz = 0, yz = 0, zz = 0;

        /// `c` and `s` weigh the cosine and sine parts, each with two derivatives in z.
        Sum& add(const Powers& p, const Vec3<Real>& c, const Vec3<Real>& s) noexcept {
            const auto alongX = [&](int inPlane, int inZ) {
                return c[inZ] * p.cosine[inPlane] + s[inZ] * p.sine[inPlane];
            };
            const auto alongY = [&](int inPlane, int inZ) {
                return s[inZ] * p.cosine[inPlane] - c[inZ] * p.sine[inPlane];
            };
            value += alongX(0, 0);
            gradient += Vec3<Real>(alongX(1, 0), alongY(1, 0), alongX(0, 1));
            xx += alongX(2, 0);
            xy += alongY(2, 0);
            xz += alongX(1, 1);
            yz += alongY(1, 1);
            zz += alongX(0, 2);
            return *this;
        }

        Jet<Real> onSphere(const Vec3<Real>& unit) const noexcept {
            return restrictToSphere(unit, value, gradient,
                                    glm::mat<3, 3, Real>(xx, xy, xz, xy, -xx, yz, xz, yz, zz));
        }
    };

    /// The sine of the polar angle at degrees where its powers would underflow, and else 1.
    Real movedRing(const Vec3<Real>& unit) const noexcept {
        return band_.degree() > detail::maxPlainDegree ? std::max(std::hypot(unit.x, unit.y), Real(1e-30))
                                                       : 1;
    }

    /// Calls `visit(l, {Q, Q', Q''})` for each degree of the band that has order m.
    template <class Visit>
    void forEachDegree(int m, Real z, Real ring, const Visit& visit) const {
        const Step* step = steps_.data() + m * (2 * band_.degree() + 3 - m) / 2;
        Vec3<Real> lower(0);
        auto start = detail::TinyNumber::power(double(sectoral_[std::size_t(m)]), double(ring),
                                               ring == 1 ? 0 : std::max(m - 2, 0));
        Vec3<Real> polar(Real(start.value), 0, 0);
        for (int l = m; l <= band_.degree(); ++l, ++step) {
            if (band_.contains(l)) {
                visit(l, start.depth == 0 ? polar : Real(start.scale()) * polar);
            }
            const Vec3<Real> timesZ = z * polar + Vec3<Real>(0, polar[0], 2 * polar[1]);
            lower = std::exchange(polar, step->rise * timesZ - step->fall * lower);
            if (start.depth > 0 && std::abs(double(polar[0])) > detail::TinyNumber::limit) {
                polar *= Real(detail::TinyNumber::step);
                lower *= Real(detail::TinyNumber::step);
                --start.depth;
            }
        }
    }

    Band band_;
    std::vector<Real> sectoral_;
    std::vector<Step> steps_;
};

} // namespace sphermite::sh

#include <sphermite/detail/restore_macros.inc>
