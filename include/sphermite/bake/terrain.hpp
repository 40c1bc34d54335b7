// Seeded procedural terrain: continents, ridges, craters and boulders on a sphere of radius about 1.
#pragma once

#include <sphermite/bake/source.hpp>
#include <sphermite/detail/compiled.hpp>

#include <glm/common.hpp>

#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// Heights are shares of the radius.
struct TerrainOptions {
    double continentHeight = 0.03;
    double continentFrequency = 1.3;
    /// Each octave of the continents has twice the frequency of the last, and this share of its height.
    double roughness = 0.45;
    int octaves = 7;
    double ridgeHeight = 0.012;
    int craters = 40;
    /// In radians. Most craters are much smaller.
    double largestCrater = 0.16;
    /// As a share of a crater's radius.
    double craterDepth = 0.09;
    int boulders = 0;

    static TerrainOptions planet() { return {}; }
    static TerrainOptions asteroid() { return {0.38, 0.75, 0.36, 6, 0.025, 90, 0.5, 0.24, 30}; }
};

/// A seed gives the same terrain on every platform.
class Terrain {
public:
    SPHERMITE_LAZY explicit Terrain(std::uint32_t seed, const TerrainOptions& options = {})
        : seed_(mix(seed + 1)), options_(options) {
        std::uint32_t state = seed_;
        const auto uniform = [&] { return mix(state += 0x9e3779b9U) * 0x1p-32; };
        for (int i = 0; i < options.craters + options.boulders; ++i) {
            const double z = 2 * uniform() - 1;
            const double azimuth = 2 * std::numbers::pi * uniform();
            const glm::dvec3 center(std::sqrt(1 - z * z) * std::cos(azimuth),
                                    std::sqrt(1 - z * z) * std::sin(azimuth), z);
            // As on the Moon, the count above a size falls with about its square.
            const bool isCrater = i < options.craters;
            features_.push_back(
                {center, isCrater ? options.largestCrater / std::sqrt(i + 1) : 0.04 + 0.04 * uniform(),
                 isCrater});
        }
    }

    /// The radius in a unit direction.
    double operator()(const glm::dvec3& direction) const noexcept {
        double land = 0;
        double weight = 1;
        glm::dvec3 point = direction * options_.continentFrequency;
        for (int octave = 0; octave < options_.octaves;
             ++octave, weight *= options_.roughness, point = nextOctave(point)) {
            land += weight * noise(point);
        }
        // Ridges are the zero lines of noise, rounded so that they have a slope everywhere. They rise on high
        // land.
        double ridges = 0;
        weight = options_.ridgeHeight * glm::smoothstep(-0.05, 0.3, land);
        point = direction * (3 * options_.continentFrequency) + 17.0;
        for (int octave = 0; octave < 3 && weight != 0; ++octave, weight *= 0.4, point = nextOctave(point)) {
            const double line = noise(point);
            const double crest = 1 - std::sqrt(line * line + 0.003);
            ridges += weight * crest * crest * crest;
        }
        return 1 + options_.continentHeight * land + ridges + featureHeight(direction);
    }

private:
    struct Feature {
        glm::dvec3 center;
        double radius;
        bool isCrater;
    };

    static constexpr std::uint32_t mix(std::uint32_t bits) noexcept {
        bits = (bits ^ bits >> 16) * 0x7feb352dU;
        bits = (bits ^ bits >> 15) * 0x846ca68bU;
        return bits ^ bits >> 16;
    }

    /// Turned as well as doubled, so that the octaves' lattices do not line up.
    static glm::dvec3 nextOctave(const glm::dvec3& point) noexcept {
        return glm::dmat3(0.72, 0.96, -1.6, -1.6, 1.2, 0, 0.96, 1.28, 1.2) * point + 5.3;
    }

    /// Gradient noise, within about -1 to 1.
    double noise(const glm::dvec3& point) const noexcept {
        const glm::dvec3 cell = glm::floor(point);
        const glm::dvec3 t = point - cell;
        const glm::dvec3 blend = t * t * t * (t * (6.0 * t - 15.0) + 10.0);
        double sum = 0;
        for (int corner = 0; corner < 8; ++corner) {
            const glm::ivec3 offset(corner & 1, corner >> 1 & 1, corner >> 2);
            const glm::uvec3 node(glm::ivec3(cell) + offset);
            const std::uint32_t bits =
                mix(seed_ + node.x * 0x8da6b343U + node.y * 0xd8163841U + node.z * 0xcb1ab31fU);
            const glm::dvec3 slope =
                glm::dvec3(bits & 1023, bits >> 10 & 1023, bits >> 20 & 1023) * (2.0 / 1023) - 1.0;
            const glm::dvec3 weights = glm::mix(1.0 - blend, blend, glm::bvec3(offset));
            sum += weights.x * weights.y * weights.z * glm::dot(slope, t - glm::dvec3(offset));
        }
        return 1.4 * sum;
    }

    double featureHeight(const glm::dvec3& direction) const noexcept {
        double height = 0;
        for (const Feature& feature : features_) {
            const glm::dvec3 offset = direction - feature.center;
            const double square = glm::dot(offset, offset);
            if (square < 2.89 * feature.radius * feature.radius) {
                // A bowl that rises to a rim at x = 1, and an apron that falls away by x = 1.7.
                const double x = std::sqrt(square) / feature.radius;
                height +=
                    feature.radius *
                    (feature.isCrater ? options_.craterDepth * (glm::smoothstep(0.25, 1.05, x) * 1.3 - 1) *
                                            (1 - glm::smoothstep(0.9, 1.7, x))
                                      : 0.4 * (1 - glm::smoothstep(0.0, 1.0, x)));
            }
        }
        return height;
    }

    std::uint32_t seed_;
    TerrainOptions options_;
    std::vector<Feature> features_;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
