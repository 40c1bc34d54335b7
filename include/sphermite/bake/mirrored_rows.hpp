// How fits and comparisons read a source on a cube: one row of points, with all of its 24 mirror images.
#pragma once

#include <sphermite/bake/sampling.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Images count four to a face. Bit 0 negates u, and bit 1 v.
inline glm::dvec3 mirroredPoint(double u, double v, int image) noexcept {
    return cubeDirection(image / 4, image % 2 == 0 ? u : -u, image % 4 < 2 ? v : -v);
}

SPHERMITE_LAZY bool hasMirroredRows(const Source& source) noexcept {
    return fastPathsOf(source) != nullptr && fastPathsOf(source)->readMirrored;
}

/// For coordinates from 0 to 1, it writes out[24 (channel * us.size() + i) + image]. With 3 `faces`, the
/// source is taken to be even.
SPHERMITE_LAZY void readMirrored(const Source& source, int faces, std::span<const double> us, double v,
                                 std::vector<double>& out) {
    out.resize(24 * us.size() * source.channels);
    if (hasMirroredRows(source)) {
        for (std::size_t channel = 0; channel < source.channels; ++channel) {
            fastPathsOf(source)->readMirrored(channel, us, v, &out[24 * channel * us.size()]);
        }
        return;
    }
    // Image by image, so that neighbours follow each other, and share what the source has in its caches.
    const std::size_t count = us.size(), images = 4 * std::size_t(faces);
    std::vector<glm::dvec3> directions(images * count);
    for (std::size_t i = 0; i < count; ++i) {
        const double shrink = 1 / std::sqrt(1 + us[i] * us[i] + v * v);
        SPHERMITE_UNROLL
        for (std::size_t image = 0; image < 12; ++image) {
            const glm::dvec3 direction = shrink * mirroredPoint(us[i], v, int(image));
            directions[(image + images - 12) * count + i] = -direction;
            directions[image * count + i] = direction;
        }
    }
    const std::vector<double> values = valuesAt(source, directions);
    for (std::size_t channel = 0; channel < source.channels; ++channel) {
        for (std::size_t image = 0; image < 24; ++image) {
            const double* own = &values[image % images * count * source.channels + channel];
            for (std::size_t i = 0; i < count; ++i) {
                out[24 * (channel * count + i) + image] = own[i * source.channels];
            }
        }
    }
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
