// An expansion of high degree at millions of directions, in O(degree^3) once and constant time after.
#pragma once

#include <sphermite/detail/latlong_grid.hpp>
#include <sphermite/detail/parallel.hpp>
#include <sphermite/detail/ring_transform.hpp>
#include <sphermite/sh/basis.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Exact values on a grid of 8 samples per shortest wave. 12-point interpolation is then off by at most 3e-6
/// of the top degree's amplitude, and by far less of each lower one.
SPHERMITE_LAZY_CLASS class SynthesisGrid {
public:
    SynthesisGrid(const sh::Expansion& expansion, unsigned threads)
        : width_(fastRingLength(8 * (expansion.band().degree() + 1))),
          values_(std::size_t(width_) * std::size_t(width_ / 2)) {
        const sh::Band band = expansion.band();
        const sh::Basis<double> basis(band);
        const auto width = std::size_t(width_);
        parallelFor(width / 4, threads, [&](std::size_t row) {
            const double polarAngle = (double(row) + 0.5) * 2 * std::numbers::pi / width_;
            std::vector<double> polar(band.count());
            basis.values({std::sin(polarAngle), 0, std::cos(polarAngle)}, polar);
            Spectrum north(std::size_t(band.degree()) + 1);
            Spectrum south = north;
            for (int l = 0; l <= band.degree(); l += band.even() ? 2 : 1) {
                for (int m = 0; m <= l; ++m) {
                    const std::complex<double> weight(expansion(l, m), m == 0 ? 0 : -expansion(l, -m));
                    const auto term = weight * (polar[band.index(l, m)] * (m == 0 ? width_ : width_ / 2));
                    north[std::size_t(m)] += term;
                    south[std::size_t(m)] += (l + m) % 2 == 0 ? term : -term;
                }
            }
            ringFromSpectrum(north, std::span(values_).subspan(row * width, width));
            ringFromSpectrum(south, std::span(values_).subspan((width / 2 - 1 - row) * width, width));
        });
    }

    double value(const glm::dvec3& direction) const noexcept {
        return LatLongGrid<double>{values_.data(), width_, width_ / 2, 0}.interpolate<12>(direction);
    }

private:
    int width_;
    std::vector<double> values_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
