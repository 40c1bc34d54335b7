#include "read/raster/void_fill.hpp"

#include <sphermite/detail/huge_pages.hpp>
#include <sphermite/detail/parallel.hpp>

#include <algorithm>
#include <cmath>

namespace sphermite::toolkit {
namespace {

/// Left, right, above and below. Beyond an edge, a number is its own neighbour.
std::array<std::size_t, 4> neighboursOf(std::uint32_t i, const PixelShape& shape) {
    const std::size_t row = shape.width * shape.channels, step = shape.channels,
                      place = i % std::uint32_t(row);
    return {place >= step ? i - step
            : shape.wraps ? i + row - step
                          : i,
            place + step < row ? i + step
            : shape.wraps      ? i + step - row
                               : i,
            i >= row ? i - row : i, i + row < row * shape.height ? i + row : i};
}

template <class Number, class Test>
std::vector<std::uint32_t> indicesWhere(std::span<Number> pixels, const Test& holds) {
    std::vector<std::uint32_t> indices;
    for (std::uint32_t i = 0; i < pixels.size(); ++i) {
        detail::checkpointAt(i);
        if (holds(pixels[i])) {
            indices.push_back(i);
        }
    }
    return indices;
}

template <class Number>
void spreadIntoVoids(std::span<Number> pixels, const PixelShape& shape) {
    std::vector<std::uint32_t> reached =
        indicesWhere(pixels, [](Number value) { return !std::isnan(value); });
    for (std::size_t next = 0; next < reached.size(); ++next) {
        detail::checkpointAt(next);
        const auto [left, right, above, below] = neighboursOf(reached[next], shape);
        for (const std::size_t neighbour : {right, left, above, below}) {
            if (std::isnan(pixels[neighbour])) {
                pixels[neighbour] = pixels[reached[next]];
                reached.push_back(std::uint32_t(neighbour));
            }
        }
    }
}

/// With `isStrict`, a coarse pixel is a void if any of its four is, since the mean of the rest would lie off
/// its centre.
template <class Number>
std::vector<Number> halveWithVoids(std::span<Number> pixels, const PixelShape& shape, const PixelShape& half,
                                   bool isStrict) {
    std::vector<Number> means = detail::largeVector<Number>(half.width * half.height * half.channels);
    for (std::size_t i = 0; i < means.size(); ++i) {
        detail::checkpointAt(i);
        const std::size_t x = i / half.channels % half.width, y = i / half.channels / half.width;
        Number sum = 0, count = 0;
        for (std::size_t corner = 0; corner < 4; ++corner) {
            const std::size_t pixel = std::min(2 * y + corner / 2, shape.height - 1) * shape.width +
                                      std::min(2 * x + corner % 2, shape.width - 1);
            const Number value = pixels[pixel * shape.channels + i % shape.channels];
            sum += isStrict || !std::isnan(value) ? value / 4 : 0;
            count += std::isnan(value) ? 0 : Number(0.25);
        }
        means[i] = sum / count;
    }
    return means;
}

/// Voids are filled coarsely first, and each finer level relaxes toward Laplace's equation from that start.
template <class Number>
void relaxIntoVoids(std::span<Number> pixels, const PixelShape& shape, std::span<const std::uint32_t> voids) {
    const PixelShape half{(shape.width + 1) / 2, (shape.height + 1) / 2, shape.channels, shape.wraps};
    std::vector<Number> coarse = halveWithVoids(pixels, shape, half, true);
    const auto known = std::ranges::count_if(coarse, [](Number value) { return !std::isnan(value); });
    if (std::size_t(known) * 16 < pixels.size() - voids.size()) {
        coarse = halveWithVoids(pixels, shape, half, false);
    }
    fillVoids(std::span(coarse), half);
    for (std::size_t next = 0; next < voids.size(); ++next) {
        detail::checkpointAt(next);
        const std::size_t i = voids[next], pixel = i / shape.channels;
        pixels[i] = coarse[(pixel / shape.width / 2 * half.width + pixel % shape.width / 2) * shape.channels +
                           i % shape.channels];
    }

    const std::size_t rounds = std::clamp<std::size_t>(50000000 / voids.size(), 8, 400);
    const auto overshoot = Number(rounds > 50 ? 1.7 : 1.2);
    for (std::size_t round = 0, step = 0; round < rounds; ++round) {
        for (const std::uint32_t i : voids) {
            detail::checkpointAt(step++);
            const auto rise = [&](std::size_t other) { return pixels[other] / 4 - pixels[i] / 4; };
            const auto [left, right, above, below] = neighboursOf(i, shape);
            pixels[i] += overshoot * (rise(left) + rise(right) + rise(above) + rise(below));
        }
    }
}

} // namespace

template <class Number>
void fillVoids(std::span<Number> pixels, const PixelShape& shape, Fill fill) {
    const std::vector<std::uint32_t> voids =
        indicesWhere(pixels, [](Number value) { return std::isnan(value); });
    if (!voids.empty() && voids.size() < pixels.size() && shape.width * shape.height > 1) {
        fill == Fill::Smooth ? relaxIntoVoids(pixels, shape, voids) : spreadIntoVoids(pixels, shape);
    }
    for (const std::uint32_t i : voids) {
        pixels[i] = std::isnan(pixels[i]) ? 0 : pixels[i];
    }
}

template void fillVoids(std::span<float>, const PixelShape&, Fill);
template void fillVoids(std::span<double>, const PixelShape&, Fill);

} // namespace sphermite::toolkit
