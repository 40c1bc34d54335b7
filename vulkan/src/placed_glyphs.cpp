#include "placed_glyphs.hpp"

#include <sphermite/ray/bounds.hpp>
#include <sphermite/sh/evaluator.hpp>

#include <glm/gtc/quaternion.hpp>

namespace sphermite::vulkan::detail {
namespace {

float largestOrdinary(std::vector<float> peaks) {
    if (peaks.empty()) {
        return 1;
    }
    std::sort(peaks.begin(), peaks.end());
    // Too few glyphs have no typical size to stand out from.
    const float typical = peaks.size() < 20 ? peaks.back() : peaks[(peaks.size() - 1) * 98 / 100];
    return *(std::upper_bound(peaks.begin(), peaks.end(), 5 * typical) - 1);
}

void requireValid(const Glyphs& glyphs, const GlyphOptions& options) {
    if (glyphs.coefficients.size() != glyphs.centers.size() * glyphs.band.count()) {
        throw std::invalid_argument(std::to_string(glyphs.centers.size()) + " glyphs of degree " +
                                    std::to_string(glyphs.band.degree()) + " need " +
                                    std::to_string(glyphs.band.count()) + " coefficients each, not " +
                                    std::to_string(glyphs.coefficients.size()) + " in all");
    }
    if (!(options.radius > 0 && std::isfinite(options.radius) && options.amplitude >= 0 &&
          std::isfinite(options.amplitude))) {
        throw std::invalid_argument(
            "the glyph radius must be positive and the amplitude not negative, and both finite");
    }
    if (!isOrthogonal(glyphs.frame)) {
        throw std::invalid_argument("the glyphs' frame must be a rotation, with or without a mirror");
    }
}

} // namespace

UnmirroredFrame withoutMirror(const glm::mat3& frame, const sh::Band& band) {
    // A mirror is a rotation of f(-d), which flips the sign of the odd degrees.
    const bool mirrored = glm::determinant(frame) < 0;
    std::vector<float> signs(band.count(), 1);
    for (int l = 1; mirrored && !band.even() && l <= band.degree(); l += 2) {
        std::fill_n(&signs[band.index(l, -l)], 2 * l + 1, -1.0F);
    }
    return {mirrored ? -frame : frame, std::move(signs)};
}

PlacedGlyphs::PlacedGlyphs(const Glyphs& glyphs, const GlyphOptions& options, float margin,
                           const GlyphLooks& looks)
    : band(glyphs.band), negative(options.negative), amplitude(options.amplitude) {
    requireValid(glyphs, options);
    const std::vector<RadialBounds> bounds = shBounds(band, glyphs.coefficients, negative, options.threads);
    std::vector<float> peaks;
    for (std::size_t i = 0; i < bounds.size(); ++i) {
        if (std::isnormal(bounds[i].radius) && std::isfinite(glm::dot(glyphs.centers[i], glm::vec3(1)))) {
            sourceIndices.push_back(i);
            peaks.push_back(bounds[i].radius);
        }
    }
    if (options.amplitude == 0) {
        amplitude = largestOrdinary(std::move(peaks));
    }

    // A box is symmetric, so a mirror does not change it.
    const auto [rotation, signs] = withoutMirror(glyphs.frame, band);

    coefficients.reserve(sourceIndices.size() * band.count());
    billboards.reserve(sourceIndices.size());
    for (const std::size_t i : sourceIndices) {
        const float peak = bounds[i].radius;
        const float reach = peak * (1 + margin);
        const bool ownScale = options.normalize == Normalize::Glyph || peak > amplitude;
        const float worldPerValue =
            options.radius / (ownScale ? peak : amplitude) * (looks.scales.empty() ? 1 : looks.scales[i]);
        const float strength = looks.colorPlaces.empty() ? reach / amplitude : looks.colorPlaces[i];
        reaches.push_back(reach);
        billboards.push_back(
            {glm::vec4(glyphs.centers[i], reach * worldPerValue), packRotation(rotation * bounds[i].axes),
             glm::vec4((bounds[i].halfExtents + margin * peak) / reach, strength), packRotation(rotation)});
        for (std::size_t k = 0; k < signs.size(); ++k) {
            coefficients.push_back(signs[k] * glyphs.coefficients[i * signs.size() + k] / reach);
        }
    }
}

std::optional<GlyphPick> PlacedGlyphs::pick(Ray<double> ray) const {
    std::optional<GlyphPick> nearest;
    for (std::size_t i = 0; i < billboards.size(); ++i) {
        const Billboard& billboard = billboards[i];
        const double radius = billboard.sphere.w;
        Ray<double> local = clipToSphere<double>({(ray.origin - glm::dvec3(billboard.sphere)) / radius,
                                                  ray.direction, ray.start / radius, ray.end / radius},
                                                 1);
        if (!(local.start < local.end)) {
            continue;
        }
        const glm::dvec4 q = billboard.tableRotation;
        const glm::dmat3 toWorld = glm::mat3_cast(glm::normalize(glm::dquat(q.w, q.x, q.y, q.z)));
        local.origin = local.origin * toWorld;
        local.direction = local.direction * toWorld;
        const auto own = std::span(coefficients).subspan(i * band.count(), band.count());
        const sh::Evaluator<double> surface(sh::Expansion(band, {own.begin(), own.end()}));
        if (const auto hit = castRadialRay(surface, local, marchSettings(band.degree(), 1.0, negative));
            hit.found) {
            ray.end = hit.t * radius;
            nearest = {sourceIndices[i], ray.origin + ray.end * ray.direction,
                       toWorld * radialNormal(hit.direction, hit.radius),
                       hit.radius.value * double(reaches[i])};
        }
    }
    return nearest;
}

} // namespace sphermite::vulkan::detail
