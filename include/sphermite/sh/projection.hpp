// From a function or an image to its SH coefficients, by quadrature along circles of latitude.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/parallel.hpp>
#include <sphermite/detail/quadrature.hpp>
#include <sphermite/sh/basis.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// `rings` is a rule in z that is symmetric about the equator. `ringValues(i)` gives ring i's evenly spaced
/// values, from `firstAzimuth` on. It is called on this thread, in order.
SPHERMITE_HEAVY sh::Expansion projectRings(const sh::Band& band, std::span<const QuadraturePoint> rings,
                                           double firstAzimuth,
                                           const std::function<std::vector<double>(std::size_t)>& ringValues);

/// Fejer's first rule: the weights for evenly spaced polar angles, as an image's rows have.
SPHERMITE_LAZY std::vector<QuadraturePoint> imageRings(int height) {
    std::vector<QuadraturePoint> rings;
    for (int row = 0; row < height; ++row) {
        const double angle = (row + 0.5) * std::numbers::pi / height;
        double sum = 1;
        for (int k = 1; k <= height / 2; ++k) {
            sum -= 2 * std::cos(2 * k * angle) / (4.0 * k * k - 1);
        }
        rings.push_back({std::cos(angle), 2 * sum / height});
    }
    return rings;
}

} // namespace sphermite::detail

namespace sphermite::sh {

/// Exact for a function with no SH above `functionDegree`; a negative one takes the band's degree plus 64.
/// `function` gets unit directions, on the calling thread.
SPHERMITE_HEAVY Expansion project(const std::function<double(const glm::dvec3&)>& function, const Band& band,
                                  int functionDegree = -1);

/// Only says what is expected of a callable that the overload above cannot take.
template <class Function>
    requires(!std::is_invocable_r_v<double, Function&, const glm::dvec3&> &&
             !requires(const Function& image) { image.firstAzimuth(); })
Expansion project(const Function& /*function*/, const Band& band, int /*functionDegree*/ = -1) {
    static_assert(
        std::is_invocable_r_v<double, Function&, const glm::dvec3&>,
        "Sphermite: expected a callable that takes a glm::dvec3 and returns a number, or an EquirectImage");
    return Expansion(band);
}

/// One channel of an `EquirectImage`, from all of its pixels. The band's degree may be up to half its height.
template <class Image>
    requires requires(const Image& image) { image.row(0, 0), image.firstAzimuth(); }
Expansion project(const Image& image, const Band& band, std::size_t channel = 0) {
    if (channel >= image.channels() || 2 * band.degree() > std::min(image.height(), image.width())) {
        detail::fail("this image has ", image.channels(), " channels, and supports SH up to degree ",
                     std::min(image.height(), image.width()) / 2);
    }
    return detail::projectRings(band, detail::imageRings(image.height()), image.firstAzimuth(),
                                [&](std::size_t ring) {
                                    const auto pixels = image.row(int(ring), channel);
                                    return std::vector<double>(pixels.begin(), pixels.end());
                                });
}

} // namespace sphermite::sh

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/ring_transform.hpp>
#include <sphermite/sh/legendre_sweep.hpp>

namespace sphermite::detail {

SPHERMITE_HEAVY sh::Expansion
projectRings(const sh::Band& band, std::span<const QuadraturePoint> rings, double firstAzimuth,
             const std::function<std::vector<double>(std::size_t)>& ringValues) {
    // For each order, the sums and the differences of the rings and their twins.
    const std::size_t pairCount = (rings.size() + 1) / 2;
    std::vector<std::array<Spectrum, 2>> orders(std::size_t(band.degree()) + 1,
                                                {Spectrum(pairCount), Spectrum(pairCount)});
    std::vector<RingPair> pairs(pairCount);
    for (std::size_t i = 0; i < rings.size(); ++i) {
        const std::vector<double> values = ringValues(i);
        const std::size_t pair = std::min(i, rings.size() - 1 - i);
        const double z = rings[i].position;
        pairs[pair] = {std::abs(z), std::sqrt((1 - z) * (1 + z))};
        Spectrum spectrum = ringSpectrum(values);
        spectrum.resize(std::min(std::size_t(band.degree()), (values.size() - 1) / 2) + 1);
        for (std::size_t m = 0; m < spectrum.size(); ++m) {
            const auto weighted =
                spectrum[m] * rings[i].weight *
                std::polar(2 * std::numbers::pi / double(values.size()), -double(m) * firstAzimuth);
            orders[m][0][pair] += weighted;
            orders[m][1][pair] += z < 0 ? -weighted : weighted;
        }
    }
    sh::Expansion expansion(band);
    LegendreSweep<> sweep(pairs, band.degree(), 0);
    for (int m = 0; m <= band.degree(); ++m) {
        const auto [even, odd] = std::move(orders[std::size_t(m)]);
        sweep.project(even, odd, [&](int l, const std::complex<double>& term) {
            if (band.contains(l)) {
                expansion(l, -m) = -term.imag();
                expansion(l, m) = term.real();
            }
        });
    }
    return expansion;
}

} // namespace sphermite::detail

namespace sphermite::sh {

SPHERMITE_HEAVY Expansion project(const std::function<double(const glm::dvec3&)>& function, const Band& band,
                                  int functionDegree) {
    const int highest =
        band.degree() + std::max(band.degree(), functionDegree < 0 ? band.degree() + 64 : functionDegree);
    const std::vector<detail::QuadraturePoint> rings = detail::gaussLegendre(highest / 2 + 1);
    const detail::Spectrum around = detail::unitRoots(std::size_t(detail::fastRingLength(highest + 1)));
    return detail::projectRings(band, rings, 0, [&](std::size_t ring) {
        std::vector<double> values(around.size());
        const double z = rings[ring].position, radius = std::sqrt(1 - z * z);
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = function({radius * around[i].real(), radius * around[i].imag(), z});
        }
        return values;
    });
}

} // namespace sphermite::sh
#endif

#include <sphermite/detail/restore_macros.inc>
