// Fourier transforms around circles of latitude: the fast half of SH synthesis and projection.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/fast_length.hpp>

#include <complex>
#include <functional>
#include <numbers>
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

/// Eigen's time grows with a length's largest prime factor.
inline bool hasLargePrime(std::size_t length) noexcept {
    for (std::size_t factor = 2; factor <= 61; ++factor) {
        while (length > 0 && length % factor == 0) {
            length /= factor;
        }
    }
    return length > 1;
}

/// Bluestein's way, for any length: since 2 j k = j^2 + k^2 - (k - j)^2, a transform is a convolution with a
/// chirp, and that can be padded to a fast length.
SPHERMITE_LAZY void transformByChirp(Spectrum& numbers, bool inverse) {
    const std::size_t count = numbers.size(), padded = std::size_t(fastRingLength(int(2 * count)));
    Spectrum chirp(count), signal(padded), kernel(padded);
    for (std::size_t k = 0; k < count; ++k) {
        chirp[k] = std::polar(1.0, (inverse ? 1 : -1) * std::numbers::pi * double(k * k % (2 * count)) /
                                       double(count));
        signal[k] = numbers[k] * chirp[k];
        kernel[k] = kernel[(padded - k) % padded] = std::conj(chirp[k]);
    }
    transformComplex(Spectrum(signal), signal.data(), false);
    transformComplex(Spectrum(kernel), kernel.data(), false);
    std::transform(signal.begin(), signal.end(), kernel.begin(), kernel.begin(), std::multiplies());
    transformComplex(kernel, signal.data(), true);
    for (std::size_t k = 0; k < count; ++k) {
        numbers[k] = signal[k] * chirp[k] / double(inverse ? count : 1);
    }
}

SPHERMITE_HEAVY void transformCircle(Spectrum& numbers, bool inverse) {
    if (hasLargePrime(numbers.size())) {
        transformByChirp(numbers, inverse);
    } else {
        transformComplex(Spectrum(numbers), numbers.data(), inverse);
    }
}

SPHERMITE_HEAVY Spectrum ringSpectrum(std::span<const double> ring) {
    Spectrum spectrum(ring.begin(), ring.end());
    if (hasLargePrime(ring.size())) {
        transformByChirp(spectrum, false);
    } else if (ring.size() > 1) {
        transformRing(ring, spectrum.data());
    }
    spectrum.resize(ring.size() / 2 + 1);
    return spectrum;
}

SPHERMITE_HEAVY void ringFromSpectrum(Spectrum spectrum, std::span<double> ring) {
    spectrum.resize(ring.size());
    if (ring.size() > 1 && !hasLargePrime(ring.size())) {
        return restoreRing(spectrum.data(), ring);
    }
    for (std::size_t m = 1; 2 * m < ring.size(); ++m) {
        spectrum[ring.size() - m] = std::conj(spectrum[m]);
    }
    transformByChirp(spectrum, true);
    std::transform(spectrum.begin(), spectrum.end(), ring.begin(),
                   [](const std::complex<double>& number) { return number.real(); });
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
