// An environment as point lights on a longitude-latitude grid. Each pixel's power is shared among the four
// lights around it, which keeps both the total and its direction: a sun of one pixel is neither missed nor
// noisy.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/probe/ggx.hpp>

#include <glm/common.hpp>
#include <glm/vec4.hpp>

#include <limits>
#include <utility>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

class Environment {
public:
    /// The grid that `ProbeFitter` takes.
    static constexpr int fitRows = 32;

    /// `rgb` is an equirectangular image of linear radiance, row by row from the top, with +x in the middle
    /// and +y a quarter from the left. Negative and NaN values count as 0, and infinity as the brightest
    /// finite value; nothing else is clamped. The lights are `rows` intervals apart from pole to pole.
    SPHERMITE_HEAVY Environment(int width, int height, std::span<const float> rgb, int rows = fitRows);

    int rows() const noexcept { return rows_; }
    std::span<const glm::vec3> directions() const noexcept { return directions_; }
    /// Radiance times solid angle, and in w the solid angle.
    std::span<const glm::vec4> powers() const noexcept { return powers_; }
    /// How many of the image's numbers were negative, NaN or infinite.
    std::size_t repairedCount() const noexcept { return repaired_; }

private:
    int rows_;
    std::size_t repaired_ = 0;
    std::vector<glm::vec3> directions_;
    std::vector<glm::vec4> powers_;
};

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)

namespace sphermite::detail {

/// How much of a row or column of pixels goes to a row or column of lights.
struct LightShare {
    std::size_t pixel;
    std::size_t light;
    double weight;
};

/// `polar` weighs by the circumference, and has a light at both ends. Otherwise the axis wraps around.
SPHERMITE_LAZY std::vector<LightShare> lightShares(std::size_t pixels, std::size_t intervals, bool polar) {
    const std::size_t pieces = (64 * intervals + pixels - 1) / pixels;
    const double angle = (polar ? 1 : 2) * std::numbers::pi;
    std::vector<LightShare> shares;
    for (std::size_t piece = 0; piece < pixels * pieces; ++piece) {
        const double place = (double(piece) + 0.5) / double(pixels * pieces);
        const double weight = angle / double(pixels * pieces) * (polar ? std::sin(angle * place) : 1);
        const auto light = std::size_t(place * double(intervals));
        const double beyond = place * double(intervals) - double(light);
        if (piece % pieces == 0 || shares[shares.size() - 2].light != light) {
            shares.insert(shares.end(), {{piece / pieces, light, 0},
                                         {piece / pieces, polar ? light + 1 : (light + 1) % intervals, 0}});
        }
        shares[shares.size() - 2].weight += weight * (1 - beyond);
        shares.back().weight += weight * beyond;
    }
    return shares;
}

} // namespace sphermite::detail

namespace sphermite {

SPHERMITE_HEAVY Environment::Environment(int width, int height, std::span<const float> rgb, int rows)
    : rows_(rows) {
    if (width < 1 || height < 1 || rgb.size() != 3 * std::size_t(width) * std::size_t(height) || rows < 2 ||
        rows > 1024) {
        detail::fail("an environment needs at least one pixel, three numbers for each, "
                     "and 2 to 1024 rows of lights");
    }
    float brightest = 0;
    for (const float& value : rgb) {
        const bool usable = detail::isFinite(value) && value >= 0;
        brightest = usable ? std::max(brightest, value) : brightest;
        repaired_ += usable ? 0 : 1;
    }
    const auto columns = 2 * std::size_t(rows);
    const auto across = detail::lightShares(std::size_t(width), columns, false);
    std::vector<glm::dvec4> sums(columns * (std::size_t(rows) + 1), glm::dvec4(0));
    std::vector<glm::dvec4> line(columns);
    std::size_t lineRow = SIZE_MAX;
    for (const detail::LightShare& down : detail::lightShares(std::size_t(height), std::size_t(rows), true)) {
        if (std::exchange(lineRow, down.pixel) != down.pixel) {
            std::fill(line.begin(), line.end(), glm::dvec4(0));
            for (const detail::LightShare& share : across) {
                const float* pixel = &rgb[3 * (down.pixel * std::size_t(width) + share.pixel)];
                const auto usable = [&](const float& value) {
                    return detail::isNan(value) || value < 0 ? 0
                           : detail::isFinite(value)         ? value
                                                             : brightest;
                };
                line[share.light] +=
                    share.weight * glm::dvec4(usable(pixel[0]), usable(pixel[1]), usable(pixel[2]), 1);
            }
        }
        for (std::size_t column = 0; column < columns; ++column) {
            sums[down.light * columns + column] += down.weight * line[column];
        }
    }
    for (std::size_t i = 0; i < sums.size(); ++i) {
        const std::size_t row = i / columns;
        const double polar = std::numbers::pi * double(row) / rows,
                     azimuth = std::numbers::pi * (1 - double(i % columns) / rows);
        directions_.emplace_back(std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth),
                                 std::cos(polar));
        powers_.emplace_back(sums[i]);
    }
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
