// Seeded inputs and error measures, for tests and benchmarks. The numbers are the same with any standard
// library.
#pragma once

#include "support/extremes.hpp"

#include <sphermite/sh/evaluator.hpp>

#include <random>

namespace sphermite::testing {

class Random {
public:
    explicit Random(unsigned seed = 1) : engine_(seed) {}

    double uniform(double low = 0, double high = 1) {
        return low + (high - low) * (double(engine_()) + 0.5) * 0x1p-32;
    }
    std::size_t index(std::size_t count) { return std::size_t(uniform(0, double(count))); }

    double normal() {
        const double radius = std::sqrt(-2 * std::log(uniform()));
        return radius * std::cos(2 * std::numbers::pi * uniform());
    }

    glm::dvec3 direction() { return glm::normalize(glm::dvec3{normal(), normal(), normal()}); }

    template <class Real = double>
    std::vector<Vec3<Real>> directions(std::size_t count) {
        std::vector<Vec3<Real>> result(count);
        std::generate(result.begin(), result.end(), [&] { return Vec3<Real>(direction()); });
        return result;
    }

    glm::dmat3 rotation() {
        const glm::dvec3 first = direction();
        const glm::dvec3 second = glm::normalize(glm::cross(first, direction()));
        return {first, second, glm::cross(first, second)};
    }

    /// Standard normal coefficients.
    sh::Expansion expansion(int degree, Symmetry symmetry = Symmetry::None) {
        sh::Expansion result{sh::Band(degree, symmetry)};
        std::ranges::generate(result.coefficients(), [&] { return normal(); });
        return result;
    }

    /// `count` expansions, one after the other.
    std::vector<float> field(const sh::Band& band, std::size_t count) {
        std::vector<float> coefficients(count * band.count());
        std::generate(coefficients.begin(), coefficients.end(), [&] { return float(normal()); });
        return coefficients;
    }

private:
    std::mt19937 engine_;
};

/// In dB, with the truth's range as the peak. Both have `value(direction)`.
template <class Approximation, class Truth>
double psnr(const Approximation& approximation, const Truth& truth, std::size_t count = 20000) {
    double squares = 0;
    Extremes values;
    for (const glm::dvec3& direction : Random(99).directions(count)) {
        const double expected = truth.value(direction);
        squares += std::pow(approximation.value(direction) - expected, 2);
        values.add(expected);
    }
    return 10 * std::log10(values.range() * values.range() * double(count) / largestOf({squares}));
}

/// The larger of the differences in value and in gradient. NaN throws.
template <class A, class B>
double difference(const Sample<A>& a, const Sample<B>& b) {
    return largestOf({std::abs(double(a.value) - double(b.value)),
                      glm::distance(glm::dvec3(a.gradient), glm::dvec3(b.gradient))});
}

/// The largest `difference` between two functions of a direction.
template <class A, class B>
double worstDifference(const A& a, const B& b, std::size_t count = 300) {
    Extremes worst;
    for (const glm::dvec3& direction : Random(98).directions(count)) {
        worst.add(difference(a(direction), b(direction)));
    }
    return worst.largest();
}

template <class Sampler>
auto samplesOf(const Sampler& sampler) {
    return [&sampler](const glm::dvec3& direction) { return sampler.sample(direction); };
}

inline double degreesBetween(const glm::dvec3& a, const glm::dvec3& b) {
    return std::atan2(glm::length(glm::cross(a, b)), glm::dot(a, b)) * 180 / std::numbers::pi;
}

/// Directions in pairs, one on each side of the cube's 12 edges, corners included. `inside` is a little
/// below 1.
template <class Real>
std::vector<Vec3<Real>> seamPairs(Real inside) {
    std::vector<Vec3<Real>> pairs;
    for (int edge = 0; edge < 12; ++edge) {
        for (int step = -37; step <= 37; ++step) {
            const int a = edge % 3, b = (a + 1) % 3;
            Vec3<Real> first(Real(step) / 37 * inside);
            first[a] = edge / 3 % 2 == 0 ? 1 : -1;
            first[b] = edge < 6 ? 1 : -1;
            Vec3<Real> second = first;
            first[b] *= inside;
            second[a] *= inside;
            pairs.insert(pairs.end(), {first, second});
        }
    }
    return pairs;
}

/// The largest jumps across the seams: in value, and in gradient as a share of the largest gradient there.
template <class Real, class Sampler>
glm::dvec2 seamJumps(const Sampler& sampler) {
    const std::vector<Vec3<Real>> pairs = seamPairs(1 - std::numeric_limits<Real>::epsilon());
    Extremes inValue, inGradient, gradients;
    for (std::size_t i = 0; i < pairs.size(); i += 2) {
        const Sample<Real> f = sampler.sample(pairs[i]), g = sampler.sample(pairs[i + 1]);
        inValue.add(double(std::abs(f.value - g.value)));
        inGradient.add(double(glm::distance(f.gradient, g.gradient)));
        gradients.add(double(glm::length(f.gradient)));
    }
    return {inValue.largest(), inGradient.largest() / gradients.largest()};
}

} // namespace sphermite::testing
