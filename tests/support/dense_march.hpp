// The truth for ray casts: brute force, with no slopes and no bounds but a sphere.
#pragma once

#include "support/random.hpp"

#include <sphermite/detail/parallel.hpp>
#include <sphermite/map/batch.hpp>
#include <sphermite/ray/cast.hpp>

#include <mutex>
#include <numeric>
#include <optional>

namespace sphermite::testing {

struct ReferenceHit {
    glm::dvec3 position;
    glm::dvec3 normal;
};

/// Steps evenly in the angle seen from the centre, and bisects the first step that ends inside.
template <class Surface>
std::optional<ReferenceHit> denseMarch(const Surface& surface, const Ray<double>& given, double bound,
                                       Negative negative, std::size_t steps = 700) {
    const Ray<double> ray = clipToSphere(given, bound);
    if (!(ray.start < ray.end)) {
        return std::nullopt;
    }
    const double closest = -glm::dot(ray.origin, ray.direction);
    const double distance = std::max(glm::length(ray.origin + closest * ray.direction), 1e-9 * bound);
    const double first = std::atan2(ray.start - closest, distance);
    const double last = std::atan2(ray.end - closest, distance);
    const auto holds = [&](double radius, const glm::dvec3& point) {
        return (negative == Negative::Abs ? std::abs(radius) : radius) >= glm::length(point);
    };
    // Turning a unit vector is much quicker than a tangent for each step.
    const double angle = (last - first) / double(steps), cosine = std::cos(angle), sine = std::sin(angle);
    glm::dvec2 toward(std::cos(first), std::sin(first));
    glm::dvec3 outside = ray.origin + ray.start * ray.direction;
    std::array<glm::dvec3, 64> points{};
    std::array<double, points.size()> radii{};
    for (std::size_t done = 0; done <= steps; done += points.size()) {
        const std::size_t count = std::min(points.size(), steps + 1 - done);
        for (std::size_t i = 0; i < count; ++i) {
            points[i] = ray.origin + (closest + distance * toward.y / toward.x) * ray.direction;
            toward = {cosine * toward.x - sine * toward.y, sine * toward.x + cosine * toward.y};
        }
        sampleBatch(surface, std::span(points).first(count), radii);
        for (std::size_t i = 0; i < count; outside = points[i++]) {
            if (holds(radii[i], points[i])) {
                glm::dvec3 inside = points[i];
                for (int halving = 0; halving < 30; ++halving) {
                    const glm::dvec3 middle = (outside + inside) / 2.0;
                    (holds(surface.value(middle), middle) ? inside : outside) = middle;
                }
                return ReferenceHit{inside, radialNormal(glm::normalize(inside), surface.sample(inside))};
            }
        }
    }
    return std::nullopt;
}

/// Counts how casts differ from the reference.
class HitTally {
public:
    /// A hit further than `sameLobe` from the reference's is on the wrong lobe.
    void add(const std::optional<ReferenceHit>& expected, const std::optional<ReferenceHit>& actual,
             double sameLobe) {
        const std::lock_guard lock(mutex_);
        hits_ += expected ? 1U : 0U;
        if (expected && actual && glm::distance(expected->position, actual->position) <= sameLobe) {
            normalErrors_.push_back(largestOf({degreesBetween(expected->normal, actual->normal)}));
        } else if (expected || actual) {
            ++wrong_;
        }
    }

    std::size_t hits() const { return hits_; }

    /// Lost, gained or on the wrong lobe, in percent of the reference's hits.
    double wrongPercent() const { return 100 * double(wrong_) / double(hits_); }

    double medianNormalError() {
        std::sort(normalErrors_.begin(), normalErrors_.end());
        return normalErrors_.at(normalErrors_.size() / 2);
    }

    double meanNormalError() const {
        return std::accumulate(normalErrors_.begin(), normalErrors_.end(), 0.0) /
               double(normalErrors_.size());
    }

private:
    std::mutex mutex_;
    std::size_t hits_ = 0;
    std::size_t wrong_ = 0;
    std::vector<double> normalErrors_;
};

} // namespace sphermite::testing
