// Fourier transforms around circles of latitude: the fast half of SH synthesis and projection.
#pragma once

#include <sphermite/detail/compiled.hpp>

#include <complex>
#include <span>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

using Spectrum = std::vector<std::complex<double>>;

/// Element m is the sum of ring[k] e^(-2 pi i m k / n), for m from 0 to n / 2.
SPHERMITE_HEAVY Spectrum ringSpectrum(std::span<const double> ring);

/// The inverse of `ringSpectrum`. Frequencies that `spectrum` lacks count as zero.
SPHERMITE_HEAVY void ringFromSpectrum(Spectrum spectrum, std::span<double> ring);

/// The transform of complex numbers, in place. Only the inverse divides by their count.
SPHERMITE_HEAVY void transformCircle(Spectrum& numbers, bool inverse);

/// The least multiple of 4 from `minimum` on with no prime factor above 5: the lengths that transform fast.
inline int fastRingLength(int minimum) {
    for (int length = (std::max(minimum, 1) + 3) / 4 * 4;; length += 4) {
        int rest = length;
        for (const int prime : {2, 3, 5}) {
            while (rest % prime == 0) {
                rest /= prime;
            }
        }
        if (rest == 1) {
            return length;
        }
    }
}

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/eigen.hpp>

#include <unsupported/Eigen/FFT>

namespace sphermite::detail {

/// One per thread, because it caches its twiddle factors.
template <class Real>
Eigen::FFT<Real>& ringTransform() {
    thread_local Eigen::FFT<Real> transform({}, Eigen::FFT<Real>::HalfSpectrum);
    return transform;
}

template <class Real>
void transformRing(std::span<const Real> ring, std::complex<Real>* spectrum) {
    ringTransform<Real>().fwd(spectrum, ring.data(), Eigen::Index(ring.size()));
}

template <class Real>
void restoreRing(const std::complex<Real>* spectrum, std::span<Real> ring) {
    ringTransform<Real>().inv(ring.data(), spectrum, Eigen::Index(ring.size()));
}

template <class Real>
void transformComplex(const std::vector<std::complex<Real>>& from, std::complex<Real>* to, bool inverse) {
    const auto count = Eigen::Index(from.size());
    inverse ? ringTransform<Real>().inv(to, from.data(), count)
            : ringTransform<Real>().fwd(to, from.data(), count);
}

SPHERMITE_HEAVY void transformCircle(Spectrum& numbers, bool inverse) {
    transformComplex(Spectrum(numbers), numbers.data(), inverse);
}

SPHERMITE_HEAVY Spectrum ringSpectrum(std::span<const double> ring) {
    if (ring.size() == 1) {
        return {ring[0]};
    }
    Spectrum spectrum(ring.size());
    transformRing(ring, spectrum.data());
    spectrum.resize(ring.size() / 2 + 1);
    return spectrum;
}

SPHERMITE_HEAVY void ringFromSpectrum(Spectrum spectrum, std::span<double> ring) {
    spectrum.resize(ring.size());
    if (ring.size() == 1) {
        ring[0] = spectrum[0].real();
        return;
    }
    restoreRing(spectrum.data(), ring);
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
