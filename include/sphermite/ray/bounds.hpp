// Tight bounds of SH glyphs. Most rays through a glyph's bounding sphere miss it, so these are the largest
// saving.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/detail/matrix_product.hpp>
#include <sphermite/detail/parallel.hpp>
#include <sphermite/ray/cast.hpp>
#include <sphermite/sh/basis.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// A sphere and a box around the origin, each of which holds the whole surface.
struct RadialBounds {
    float radius = 0;         ///< The largest drawn radius; 0 if nothing is drawn.
    glm::mat3 axes{1};        ///< Orthonormal columns. The first points at the largest radius.
    glm::vec3 halfExtents{0}; ///< Along each axis.
};

template <class Real>
Ray<Real> clipToBounds(Ray<Real> ray, const RadialBounds& bounds) noexcept {
    if (!(bounds.radius > 0)) {
        return {ray.origin, ray.direction, 1, 0};
    }
    ray = clipToSphere(ray, Real(bounds.radius));
    for (int axis = 0; axis < 3; ++axis) {
        ray = clipToSlab(ray, Vec3<Real>(bounds.axes[axis] / bounds.halfExtents[axis]));
    }
    return ray;
}

/// The bounds of each run of band.count() coefficients. 0 threads means all cores. A run with NaN or infinity
/// draws nothing.
SPHERMITE_HEAVY std::vector<RadialBounds> shBounds(const sh::Band& band, std::span<const float> coefficients,
                                                   Negative negative = Negative::Hide, unsigned threads = 0);

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/eigen.hpp>

namespace sphermite {
namespace detail {

/// Bounds from samples on a spiral. A function of degree n falls from its peak by at most (1 - cos(n x))
/// times its largest magnitude over the angle x (M. Riesz), which turns the largest sample into a guarantee.
template <class Real>
class BoundsFinder {
public:
    BoundsFinder(const sh::Band& band, Negative negative) : basis_(band), negative_(negative) {
        const auto frequency = std::size_t(band.degree()) + 1;
        std::vector<glm::dvec3> directions =
            spiralDirections(std::max<std::size_t>(32 * frequency * frequency, 256));
        // No direction is further than this from a spiral point.
        gap_ = float(2.8 / std::sqrt(double(directions.size())));
        fall_ = 1 / std::cos(float(frequency) * gap_) - 1;
        directions.resize(directions.size() / (band.even() ? 2 : 1));
        points_.resize(Eigen::Index(directions.size()), 3);
        matrix_.resize(directions.size() * band.count());
        std::vector<double> values(band.count());
        for (std::size_t i = 0; i < directions.size(); ++i) {
            points_.row(Eigen::Index(i)) << float(directions[i].x), float(directions[i].y),
                float(directions[i].z);
            basis_.values(directions[i], values);
            for (std::size_t k = 0; k < values.size(); ++k) {
                matrix_[k * directions.size() + i] = float(values[k]);
            }
        }
    }

    void find(std::span<const float> coefficients, std::span<RadialBounds> out) const {
        const std::size_t count = basis_.band().count();
        Eigen::ArrayXX<Real> values(points_.rows(), Eigen::Index(out.size()));
        multiply(coefficients, matrix_, count, std::span(values.data(), std::size_t(values.size())));
        for (std::size_t i = 0; i < out.size(); ++i) {
            const auto own = coefficients.subspan(i * count, count);
            if (allWithin(own, 1e30F)) {
                out[i] = findOne(std::vector<double>(own.begin(), own.end()), values.col(Eigen::Index(i)));
            }
        }
    }

private:
    auto along(const glm::vec3& axis) const {
        return points_.col(0) * axis.x + points_.col(1) * axis.y + points_.col(2) * axis.z;
    }

    /// Faster than Eigen's search with an index, which is not vectorised.
    glm::vec3 pointWith(const Eigen::ArrayX<Real>& scores, float score) const {
        const auto row = std::min<Eigen::Index>(
            std::find(scores.data(), scores.data() + scores.size(), score) - scores.data(),
            scores.size() - 1);
        return {points_(row, 0), points_(row, 1), points_(row, 2)};
    }

    /// Newton's method uphill from `direction`, which it moves to the peak. Returns the peak's height.
    double climb(std::span<const double> coefficients, glm::dvec3& direction) const {
        double best = 0;
        glm::dvec3 trial = direction;
        for (int round = 0; round < 12; ++round) {
            const Jet<double> jet = basis_.evaluate(coefficients, trial);
            const double sign = negative_ == Negative::Abs && jet.value < 0 ? -1 : 1;
            if (sign * jet.value < best) {
                trial = glm::normalize(trial + direction);
                continue;
            }
            best = sign * jet.value;
            direction = trial;
            const glm::dvec3 a = perpendicular(trial);
            const glm::dvec3 b = glm::cross(trial, a);
            const glm::dvec2 slope(sign * glm::dot(jet.gradient, a), sign * glm::dot(jet.gradient, b));
            glm::dvec3 bend = -sign * glm::dvec3(glm::dot(a, jet.hessian * a), glm::dot(b, jet.hessian * b),
                                                 glm::dot(a, jet.hessian * b));
            // Raising the weakest curvature keeps the step uphill and short on ridges.
            const double weakest = (bend.x + bend.y) / 2 - std::hypot((bend.x - bend.y) / 2, bend.z);
            const double lift =
                std::max(0.0, glm::length(slope) / (2 * double(gap_)) + 1e-9 * best - weakest);
            bend += glm::dvec3(lift, lift, 0);
            const glm::dvec2 move =
                glm::dvec2(bend.y * slope.x - bend.z * slope.y, bend.x * slope.y - bend.z * slope.x) /
                (bend.x * bend.y - bend.z * bend.z);
            const double gain = glm::dot(move, slope) / 2;
            if (!(gain > 1e-5 * best)) {
                return gain > 0 ? best + gain : best;
            }
            trial = glm::normalize(trial + move.x * a + move.y * b);
        }
        return best;
    }

    RadialBounds findOne(std::span<const double> coefficients, const Eigen::ArrayX<Real>& values) const {
        const Eigen::ArrayX<Real> magnitude = values.abs();
        const Eigen::ArrayX<Real> drawn = negative_ == Negative::Abs ? magnitude : values.max(0.0F);
        const float doubt = fall_ * magnitude.maxCoeff();
        RadialBounds bounds;
        // Any lobe within `doubt` of the best may hold the true peak.
        Eigen::ArrayX<Real> unvisited = drawn;
        const float neighbourhood = std::cos(2.5F * gap_);
        for (int lobe = 0; lobe < 8; ++lobe) {
            const float top = unvisited.maxCoeff();
            if (top <= 0 || top + doubt <= bounds.radius) {
                break;
            }
            const glm::vec3 start = pointWith(unvisited, top);
            glm::dvec3 peak(start);
            if (const auto height = float(climb(coefficients, peak)); height > bounds.radius) {
                bounds.radius = height;
                bounds.axes[0] = glm::vec3(peak);
            }
            unvisited = basis_.band().even()
                            ? unvisited.min((neighbourhood - along(start).abs()) * 1e30F).eval()
                            : unvisited.min((neighbourhood - along(start)) * 1e30F).eval();
        }
        if (bounds.radius > 0) {
            fitBox(drawn, magnitude, bounds);
        }
        return bounds;
    }

    void fitBox(const Eigen::ArrayX<Real>& drawn, const Eigen::ArrayX<Real>& magnitude,
                RadialBounds& bounds) const {
        const glm::vec3 first = bounds.axes[0];
        const Eigen::ArrayX<Real> offAxis = (drawn / bounds.radius).square() * (1 - along(first).square());
        const glm::vec3 third = glm::cross(first, pointWith(offAxis, offAxis.maxCoeff()));
        bounds.axes[2] = glm::length(third) > 1e-2F ? glm::normalize(third) : perpendicular(first);
        bounds.axes[1] = glm::cross(bounds.axes[2], first);
        bounds.halfExtents.x = bounds.radius;
        for (const int axis : {1, 2}) {
            const Eigen::ArrayX<Real> reach = along(bounds.axes[axis]).abs();
            bounds.halfExtents[axis] =
                std::min(bounds.radius, (drawn * reach).maxCoeff() + fall_ * (magnitude * reach).maxCoeff());
        }
    }

    sh::Basis<double> basis_;
    Negative negative_;
    float gap_;
    float fall_;
    Eigen::ArrayX3<Real> points_;
    std::vector<float> matrix_;
};

} // namespace detail

SPHERMITE_HEAVY std::vector<RadialBounds> shBounds(const sh::Band& band, std::span<const float> coefficients,
                                                   Negative negative, unsigned threads) {
    constexpr int maxDegree = 32;
    const std::size_t count = band.count();
    if (coefficients.size() % count != 0 || band.degree() > maxDegree) {
        detail::fail("glyph bounds need a degree up to ", maxDegree, ", and ", count,
                     " coefficients for each glyph of degree ", band.degree());
    }
    const detail::BoundsFinder<float> finder(band, negative);
    std::vector<RadialBounds> bounds(coefficients.size() / count);
    constexpr std::size_t block = 64;
    detail::parallelFor((bounds.size() + block - 1) / block, threads, [&](std::size_t i) {
        const std::size_t glyphs = std::min(block, bounds.size() - i * block);
        finder.find(coefficients.subspan(i * block * count, glyphs * count),
                    std::span(bounds).subspan(i * block, glyphs));
    });
    return bounds;
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
