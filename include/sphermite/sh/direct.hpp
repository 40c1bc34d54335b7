// An expansion straight from its coefficients, for one that is sampled too seldom to prepare an
// `sh::Evaluator`. It allocates nothing, and so has no table of factors to share with `sh::Basis`. Twin:
// shaders/sphermite/sh/direct.glsl.
#pragma once

#include <sphermite/sh/order_climb.hpp>
#include <sphermite/sh/polynomial.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// `coefficients` holds a whole band of this degree and symmetry. In float the degree may be up to 128.
template <class Real, class Scalar>
Sample<Real> sampleSh(const Scalar* coefficients, int degree, bool even,
                      const Vec3<Real>& direction) noexcept {
    assert(coefficients != nullptr && degree >= 0 && !(even && degree % 2 != 0));
    using detail::Complex;
    const Vec3<Real> d = detail::unitVector(direction);
    if constexpr (std::is_same_v<Real, double>) {
        if (degree > detail::maxPlainDegree) {
            return detail::sumHighDegree(coefficients, degree, even, d);
        }
    }
    Complex<Real> total{0, 0}, perX{0, 0}, perZ{0, 0};
    for (int m = degree; m >= 0; --m) {
        Complex<Real> order{0, 0}, orderPerZ{0, 0};
        glm::vec<2, Real> polar(Real(detail::sectoralFactor(m)), 0), lower(0);
        Real fall = 0;
        for (int l = m; l <= degree; ++l) {
            if (!even || l % 2 == 0) {
                const Scalar* middle = coefficients + (even ? l * (l + 1) / 2 : l * (l + 1));
                const Complex<Real> weight{Real(middle[m]), m == 0 ? 0 : -Real(middle[-m])};
                order = {order.re + weight.re * polar.x, order.im + weight.im * polar.x};
                orderPerZ = {orderPerZ.re + weight.re * polar.y, orderPerZ.im + weight.im * polar.y};
            }
            const auto rise = Real(detail::legendreCoupling(l + 1, m));
            lower = std::exchange(polar, (d.z * polar + glm::vec<2, Real>(0, polar.x) - fall * lower) / rise);
            fall = rise;
        }
        perX = detail::multiplyAdd(perX, d.x, d.y, total);
        perZ = detail::multiplyAdd(perZ, d.x, d.y, orderPerZ);
        total = detail::multiplyAdd(total, d.x, d.y, order);
    }
    const Vec3<Real> spatial(perX.re, -perX.im, perZ.re);
    return {total.re, spatial - glm::dot(spatial, d) * d};
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
