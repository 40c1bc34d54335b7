// Voids are filled coarsely first, and each finer level relaxes toward Laplace's equation from that start.
#include "read/raster/image_file.hpp"

namespace sphermite::toolkit {
namespace {

/// A coarse pixel is a void if any of its four is, since the mean of the rest would lie off its centre. If
/// that leaves nothing, it is that mean after all.
ImageFile halveWithVoids(const ImageFile& image, bool isStrict) {
    ImageFile half{(image.width + 1) / 2, (image.height + 1) / 2, image.channels, 0, {}};
    half.pixels.resize(half.pixelCount() * half.channels);
    for (std::size_t i = 0; i < half.pixels.size(); ++i) {
        const auto x = int(i / half.channels % std::size_t(half.width)),
                   y = int(i / half.channels / std::size_t(half.width));
        float sum = 0, count = 0;
        for (int corner = 0; corner < 4; ++corner) {
            const float value = image.at(std::min(2 * x + corner % 2, image.width - 1),
                                         std::min(2 * y + corner / 2, image.height - 1))[i % half.channels];
            sum += isStrict || !std::isnan(value) ? value / 4 : 0;
            count += std::isnan(value) ? 0 : 0.25F;
        }
        half.pixels[i] = sum / count;
    }
    return half;
}

} // namespace

void fillVoids(ImageFile& image, bool wraps) {
    std::vector<std::uint32_t> voids;
    for (std::size_t i = 0; i < image.pixels.size(); ++i) {
        if (std::isnan(image.pixels[i])) {
            voids.push_back(std::uint32_t(i));
        }
    }
    if (voids.empty() || image.pixelCount() == 1) {
        // A channel that is void everywhere.
        std::ranges::for_each(voids, [&](std::uint32_t i) { image.pixels[i] = 0; });
        return;
    }
    const auto channels = std::uint32_t(image.channels), width = std::uint32_t(image.width),
               row = width * channels;
    {
        ImageFile half = halveWithVoids(image, true);
        if (std::size_t(std::ranges::count_if(half.pixels, [](float value) { return !std::isnan(value); })) *
                16 <
            image.pixels.size() - voids.size()) {
            half = halveWithVoids(image, false);
        }
        fillVoids(half, wraps);
        for (const std::uint32_t i : voids) {
            image.pixels[i] = half.at(int(i % row / channels / 2), int(i / row / 2))[i % channels];
        }
    }

    const std::size_t rounds = std::clamp<std::size_t>(50000000 / voids.size(), 8, 400);
    const float overshoot = rounds > 50 ? 1.7F : 1.2F;
    for (std::size_t round = 0; round < rounds; ++round) {
        detail::checkpoint();
        for (const std::uint32_t i : voids) {
            const std::uint32_t place = i % row;
            const auto rise = [&](std::size_t other) {
                return image.pixels[other] / 4 - image.pixels[i] / 4;
            };
            image.pixels[i] += overshoot * (rise(place >= channels ? i - channels
                                                 : wraps           ? i + row - channels
                                                                   : i) +
                                            rise(place + channels < row ? i + channels
                                                 : wraps                ? i + channels - row
                                                                        : i) +
                                            rise(i >= row ? i - row : i) +
                                            rise(i + row < image.pixels.size() ? i + row : i));
        }
    }
}

} // namespace sphermite::toolkit
