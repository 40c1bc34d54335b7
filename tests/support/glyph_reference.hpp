// A field of glyphs, and how the renderer's hits on it compare with a dense march.
#pragma once

#include "support/dense_march.hpp"

#include <sphermite/ray/bounds.hpp>
#include <sphermite/vulkan.hpp>

namespace sphermite::testing {

struct GlyphSet {
    sh::Band band{0};
    std::vector<float> coefficients = {};
    std::vector<glm::vec3> centers = {};
    glm::mat3 frame{1};

    vulkan::Glyphs glyphs() const { return {band, coefficients, centers, frame}; }

    /// Centres a unit apart in the plane z = 0, around the origin.
    void placeOnGrid(std::size_t columns) {
        const std::size_t count = coefficients.size() / band.count();
        const glm::vec2 middle = glm::vec2(columns - 1, (count - 1) / columns) / 2.0F;
        centers.clear();
        for (std::size_t i = 0; i < count; ++i) {
            centers.emplace_back(glm::vec2(i % columns, i / columns) - middle, 0);
        }
    }
};

inline std::optional<ReferenceHit> asHit(const vulkan::SurfacePoint& point) {
    return std::isnan(point.position.x) ? std::nullopt
                                        : std::optional(ReferenceHit{point.position, point.normal});
}

/// The first hit at each pixel's centre, with each glyph scaled to `options.radius`.
inline std::vector<std::optional<ReferenceHit>> referenceHits(const GlyphSet& set,
                                                              const vulkan::GlyphOptions& options,
                                                              const vulkan::Camera& camera,
                                                              const glm::ivec2& size) {
    const auto bounds = shBounds(set.band, set.coefficients, options.negative);
    std::vector<sh::Evaluator<double>> surfaces;
    for (std::size_t i = 0; i < set.centers.size(); ++i) {
        sh::Expansion expansion(set.band);
        for (std::size_t k = 0; k < set.band.count(); ++k) {
            expansion.coefficients()[k] =
                double(set.coefficients[i * set.band.count() + k] * options.radius / bounds[i].radius);
        }
        surfaces.emplace_back(expansion);
    }
    const glm::dmat3 frame = set.frame;
    std::vector<std::optional<ReferenceHit>> hits(std::size_t(size.x) * std::size_t(size.y));
    detail::parallelFor(hits.size(), 0, [&](std::size_t pixel) {
        const glm::ivec2 at(int(pixel) % size.x, int(pixel) / size.x);
        Ray<double> ray = camera.ray((glm::dvec2(at) + 0.5) / glm::dvec2(size));
        for (std::size_t i = 0; i < surfaces.size(); ++i) {
            const glm::dvec3 center = set.centers[i];
            const Ray<double> local{(ray.origin - center) * frame, ray.direction * frame, ray.start, ray.end};
            if (const auto hit =
                    denseMarch(surfaces[i], local, 1.01 * double(options.radius), options.negative, 400)) {
                hits[pixel] = {center + frame * hit->position, frame * hit->normal};
                ray.end = glm::dot(hit->position - local.origin, local.direction);
            }
        }
    });
    return hits;
}

/// A hit counts as on the right lobe within `sameLobe` of the reference.
inline void tallyHits(const std::vector<std::optional<ReferenceHit>>& expected,
                      const std::vector<vulkan::SurfacePoint>& actual, double sameLobe, HitTally& tally) {
    for (std::size_t pixel = 0; pixel < expected.size(); ++pixel) {
        tally.add(expected[pixel], asHit(actual.at(pixel)), sameLobe);
    }
}

} // namespace sphermite::testing
