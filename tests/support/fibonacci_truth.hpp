// Spherical Fibonacci points from their definition, in long double, and a search that knows no lattice.
#pragma once

#include "support/extremes.hpp"
#include "support/random.hpp"

#include <sphermite/layout/fibonacci_points.hpp>

namespace sphermite::testing {

inline glm::dvec3 definedPoint(const FibonacciSet& set, std::uint64_t index) {
    const long double drop = (2.0L * index + 1) / static_cast<long double>(set.onSphere());
    // libc++'s std::numbers::phi_v<long double> has only the digits of a double.
    const long double inversePhi = (std::sqrt(5.0L) - 1) / 2;
    const auto azimuth = double(2 * std::numbers::pi_v<long double> * std::fmod(index * inversePhi, 1.0L));
    const auto ring = double(std::sqrt(drop * (2 - drop)));
    return {ring * std::cos(azimuth), ring * std::sin(azimuth), double(1 - drop)};
}

/// Tries every point whose z is within `reach` of the direction's, which holds all that are within that
/// distance.
inline double nearestDistance(const FibonacciSet& set, const glm::dvec3& direction, double reach) {
    const double middle = (1 - direction.z) * set.onSphere() / 2;
    const double spread =
        reach * std::min(1.0, std::hypot(direction.x, direction.y) + reach) * set.onSphere() / 2 + 1;
    const double turns = std::atan2(direction.y, direction.x) / (2 * std::numbers::pi);
    const double ring = std::hypot(direction.x, direction.y);
    double least = 2;
    for (auto index = std::uint64_t(std::max(middle - spread, 0.0));
         double(index) < std::min(middle + spread, double(set.count)); ++index) {
        const double apart = double(index) * (std::numbers::phi - 1) - turns;
        // A point this far around cannot be within reach, and skipping it saves the trigonometry.
        if (4 * std::abs(apart - std::round(apart)) * ring <= 2 * reach + 1e-5) {
            least = std::min(least, glm::distance(definedPoint(set, index), direction));
        }
    }
    return least;
}

/// Random directions, and the hard ones: poles, polar caps, the date line, the equator, the points and ties.
inline std::vector<glm::dvec3> probingDirections(const FibonacciSet& set, std::size_t count) {
    Random random(unsigned(set.count));
    std::vector<glm::dvec3> directions{{0, 0, 1}, {0, 0, -1},      {-1, 0, 0}, {-1, -0.0, 0},
                                       {1, 0, 0}, {-0.0, -0.0, 1}, {0, 1, 0},  {0, -1, -0.0}};
    const double spacing = std::sqrt(4 * std::numbers::pi / set.onSphere());
    while (directions.size() < count) {
        const glm::dvec3 d = random.direction();
        const std::uint64_t index = random.index(set.count);
        const glm::dvec3 point = definedPoint(set, index);
        directions.insert(
            directions.end(),
            {d,
             point,
             glm::dvec3(0, 0, d.z < 0 ? -1 : 1) + random.uniform(0, 6) * spacing * glm::dvec3(d.x, d.y, 0),
             glm::dvec3(0, 0, d.z < 0 ? -1 : 1) + random.uniform(0, 40) * spacing * glm::dvec3(d.x, d.y, 0),
             {-std::abs(d.x), 1e-9 * d.y, d.z},
             {d.x, d.y, spacing * d.z},
             random.direction(),
             point + definedPoint(set, fibonacciNearest(set, point + spacing * d)) + 1e-12 * d});
    }
    for (glm::dvec3& direction : directions) {
        direction = glm::normalize(
            glm::dvec3(direction.x, direction.y, set.hemisphere ? std::abs(direction.z) : direction.z));
    }
    return directions;
}

/// How much further a point is from the direction than the nearest one.
inline double excessDistance(const FibonacciSet& set, const glm::dvec3& direction, std::uint32_t index) {
    const double found = index < set.count ? glm::distance(definedPoint(set, index), direction) : 9;
    return largestOf({found}) -
           nearestDistance(set, direction, std::min(found, 8 / std::sqrt(set.onSphere())) + 1e-12);
}

} // namespace sphermite::testing
