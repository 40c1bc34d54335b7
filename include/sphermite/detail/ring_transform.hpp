// Fourier transforms of single circles of latitude.
#pragma once

#include <sphermite/detail/circle_batch.hpp>

#include <span>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Element m is the sum of ring[k] e^(-2 pi i m k / n), for m from 0 to n / 2.
SPHERMITE_HEAVY Spectrum ringSpectrum(std::span<const double> ring);

/// The inverse of `ringSpectrum`. Frequencies that `spectrum` lacks count as zero.
SPHERMITE_HEAVY void ringFromSpectrum(const Spectrum& spectrum, std::span<double> ring);

#if defined(SPHERMITE_DEFINE_HEAVY)
SPHERMITE_HEAVY Spectrum ringSpectrum(std::span<const double> ring) {
    FourCircles circles(ring.size()), spare;
    for (std::size_t k = 0; k < ring.size(); ++k) {
        circles[k].set(0, ring[k]);
    }
    CircleBatch<>(ring.size(), false).transform(circles, spare);
    Spectrum spectrum(ring.size() / 2 + 1);
    for (std::size_t m = 0; m < spectrum.size(); ++m) {
        spectrum[m] = circles[m].at(0);
    }
    return spectrum;
}

SPHERMITE_HEAVY void ringFromSpectrum(const Spectrum& spectrum, std::span<double> ring) {
    FourCircles circles(ring.size()), spare;
    for (std::size_t m = 0; m < spectrum.size() && 2 * m <= ring.size(); ++m) {
        // The negative frequencies add as much to the real part.
        circles[m].set(0, spectrum[m] * (m == 0 || 2 * m == ring.size() ? 1.0 : 2.0));
    }
    CircleBatch<>(ring.size(), true).transform(circles, spare);
    for (std::size_t k = 0; k < ring.size(); ++k) {
        ring[k] = circles[k].real[0] / double(ring.size());
    }
}
#endif

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
