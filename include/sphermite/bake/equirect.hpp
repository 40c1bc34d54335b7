// Equirectangular images as sources.
#pragma once

#include <sphermite/bake/source.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/filter/bicubic.hpp>

#include <numbers>
#include <numeric>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// Both have +z on top and +x in the middle.
enum class ImageMapping {
    Planet,     ///< Seen from outside: -180 degrees at the left edge, and east to the right.
    Environment ///< Seen from inside, as in Blender: +y a quarter from the left.
};

/// A smooth function through the pixels' centres, with no seam at the date line and no pinch at the poles.
class EquirectImage {
public:
    /// `pixels` runs row by row from the top, with `channels` numbers for each pixel.
    SPHERMITE_HEAVY EquirectImage(int width, int height, std::size_t channels, std::span<const float> pixels,
                                  ImageMapping mapping = ImageMapping::Planet);

    int width() const noexcept { return width_; }
    int height() const noexcept { return height_; }
    std::size_t channels() const noexcept { return channels_; }

    /// The azimuth of each row's first pixel. It rises along the row.
    double firstAzimuth() const noexcept { return std::numbers::pi * (1.0 / width_ - 1); }

    std::span<const float> row(int y, std::size_t channel = 0) const noexcept {
        assert(y >= 0 && y < height_ && channel < channels_);
        return std::span(planes_).subspan(channel * planeSize() + std::size_t(y) * std::size_t(width_),
                                          std::size_t(width_));
    }

    /// Catmull-Rom, which needs no table of its own and rings little.
    double value(const glm::dvec3& direction, std::size_t channel = 0) const noexcept {
        constexpr double pi = std::numbers::pi;
        const glm::dvec3& d = direction;
        const double x = (std::atan2(d.y, d.x) - firstAzimuth()) * width_ / (2 * pi);
        const Taps rows(std::atan2(std::sqrt(d.x * d.x + d.y * d.y), d.z) * height_ / pi - 0.5), columns(x);
        const float* plane = row(0, channel).data();
        if (rows.first >= 0 && rows.first + 4 <= height_ && wrap(columns.first, width_) + 4 <= width_) {
            // A sum for each column keeps the additions from waiting on each other.
            const float* block = plane + std::ptrdiff_t(rows.first) * width_ + wrap(columns.first, width_);
            std::array<double, 4> sums{};
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < 16; ++i) {
                sums[i % 4] += rows.weights[i / 4] * double(block[i / 4 * std::size_t(width_) + i % 4]);
            }
            return std::inner_product(sums.begin(), sums.end(), columns.weights.begin(), 0.0);
        }
        double sum = 0;
        for (int tap = 0; tap < 4; ++tap) {
            // A meridian goes on past the pole as the one half a turn away.
            const int y = wrap(rows.first + tap, 2 * height_);
            sum += rows.weights[std::size_t(tap)] *
                   (y < height_ ? alongRow(row(y, channel), columns)
                                : alongRow(row(2 * height_ - 1 - y, channel), Taps(x + width_ / 2.0)));
        }
        return sum;
    }

private:
    struct Taps {
        int first;
        std::array<double, 4> weights;

        explicit Taps(double position) noexcept
            : first(int(std::floor(position)) - 1), weights(catmullRomWeights(position - first - 1).value) {}
    };

    static int wrap(int index, int period) noexcept {
        return index >= 0 && index < period ? index : (index % period + period) % period;
    }

    double alongRow(std::span<const float> pixels, const Taps& columns) const noexcept {
        double sum = 0;
        for (int tap = 0; tap < 4; ++tap) {
            sum += columns.weights[std::size_t(tap)] *
                   double(pixels[std::size_t(wrap(columns.first + tap, width_))]);
        }
        return sum;
    }

    std::size_t planeSize() const noexcept { return std::size_t(width_) * std::size_t(height_); }

    /// Near a pole a row's pixels are slivers, and any difference among them is a spoke. This drops what is
    /// finer along a row than the rows are apart.
    SPHERMITE_HEAVY void smoothPolarRows(std::size_t channel, bool north);

    int width_;
    int height_;
    std::size_t channels_;
    std::vector<float> planes_;
};

/// The source refers to `image`, which must outlive it.
SPHERMITE_HEAVY Source makeSource(const EquirectImage& image);

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/ring_transform.hpp>

namespace sphermite {

SPHERMITE_HEAVY EquirectImage::EquirectImage(int width, int height, std::size_t channels,
                                             std::span<const float> pixels, ImageMapping mapping)
    : width_(width), height_(height), channels_(channels) {
    if (width < 1 || height < 1 || channels < 1 || pixels.size() != planeSize() * channels) {
        detail::fail(
            "an image needs at least one pixel and one channel, and width x height x channels numbers");
    }
    planes_.resize(pixels.size());
    const auto rowLength = std::size_t(width);
    for (std::size_t pixel = 0; pixel < planeSize(); ++pixel) {
        const std::size_t column = pixel % rowLength;
        const std::size_t target =
            mapping == ImageMapping::Planet ? pixel : pixel - column + (rowLength - 1 - column);
        for (std::size_t channel = 0; channel < channels; ++channel) {
            planes_[channel * planeSize() + target] = pixels[pixel * channels + channel];
        }
    }
    for (std::size_t channel = 0; channel < channels; ++channel) {
        smoothPolarRows(channel, true);
        smoothPolarRows(channel, false);
    }
}

SPHERMITE_HEAVY void EquirectImage::smoothPolarRows(std::size_t channel, bool north) {
    constexpr double polarCap = 0.125;
    detail::Spectrum outer;
    for (int step = int(polarCap * height_ / std::numbers::pi); step >= 0; --step) {
        const auto y = std::size_t(north ? step : height_ - 1 - step);
        const auto pixels =
            std::span(planes_).subspan(channel * planeSize() + y * std::size_t(width_), std::size_t(width_));
        std::vector<double> ring(pixels.begin(), pixels.end());
        detail::Spectrum spectrum = detail::ringSpectrum(ring);
        spectrum.resize(std::min(spectrum.size(), std::size_t(std::numbers::pi * (step + 0.5)) + 1));
        // Even orders grow with the square of the distance from the pole, and the next row is three times
        // as far. With that ratio they interpolate to zero at the pole, which then has one value from
        // every side.
        for (std::size_t m = spectrum.size(); step == 0 && m < outer.size(); ++m) {
            spectrum.push_back(m % 2 == 0 ? outer[m] / 9.0 : 0);
        }
        detail::ringFromSpectrum(spectrum, ring);
        std::transform(ring.begin(), ring.end(), pixels.begin(), [](double number) { return float(number); });
        outer = std::move(spectrum);
    }
}

SPHERMITE_HEAVY Source makeSource(const EquirectImage& image) {
    Source source{.channels = image.channels(),
                  .threadSafe = true,
                  .prefersFit = true,
                  .sampleSpacing = std::numbers::pi / std::max(image.width() / 2, image.height())};
    source.values = [&image](std::span<const glm::dvec3> directions, std::span<double> out) {
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] = image.value(directions[i / image.channels()], i % image.channels());
        }
    };
    return source;
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
