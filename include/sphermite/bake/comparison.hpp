// The parts of `measureError`: a map against its source, row by row, and then their gradients.
#pragma once

#include <sphermite/bake/mirrored_rows.hpp>
#include <sphermite/detail/directions.hpp>

#include <limits>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// NaN or infinity in either function ends up in `squares`.
struct ErrorTotals {
    double largest = 0, squares = 0, area = 0;
    double low = std::numeric_limits<double>::max(), high = std::numeric_limits<double>::lowest();
    /// Where the error is largest.
    glm::dvec3 worst{0, 0, 1};

    void add(const ErrorTotals& other) noexcept {
        *this = {std::max(largest, other.largest),
                 squares + other.squares,
                 area + other.area,
                 std::min(low, other.low),
                 std::max(high, other.high),
                 other.largest > largest ? other.worst : worst};
    }
};

SPHERMITE_LAZY ErrorTotals compareRow(const Source& truth, const Source& map, const CubeGrid& lattice,
                                      int row) {
    const int face = row / lattice.side;
    const auto directions = rowDirections(lattice, face, 0, row % lattice.side, lattice.side);
    const auto expected = valuesAt(truth, directions), actual = valuesAt(map, directions);
    ErrorTotals totals;
    for (std::size_t i = 0; i < expected.size(); ++i) {
        const glm::dvec3& direction = directions[i / map.channels];
        const double error = std::abs(actual[i] - expected[i]), height = std::abs(direction[face % 3]),
                     area = height * height * height;
        totals.add({error, area * error * error, area, expected[i], expected[i], direction});
    }
    return totals;
}

/// `row` counts from the face's edge to its middle.
SPHERMITE_LAZY ErrorTotals compareMirroredRow(const Source& truth, const Source& map, bool mapHasRows,
                                              int steps, int row) {
    const double v = 1 - 2.0 * row / steps;
    ErrorTotals totals;
    constexpr int batch = 64;
    std::array<double, 24 * batch> expected{}, actual{};
    std::vector<double> us, plain;
    std::vector<glm::dvec3> directions;
    for (int first = (steps + 1) / 2; first <= steps; first += batch) {
        us.clear();
        directions.clear();
        for (int i = first; i <= std::min(first + batch - 1, steps); ++i) {
            us.push_back(2.0 * i / steps - 1);
            for (int image = 0; image < 24 && !mapHasRows; ++image) {
                directions.push_back(mirroredDirection(us.back(), v, image));
            }
        }
        plain = mapHasRows ? plain : valuesAt(map, directions);
        for (std::size_t channel = 0; channel < truth.channels; ++channel) {
            truth.mirrored->read(channel, us, v, expected.data());
            if (mapHasRows) {
                map.mirrored->read(channel, us, v, actual.data());
            }
            for (std::size_t i = 0; i < directions.size(); ++i) {
                actual[i] = plain[i * map.channels + channel];
            }
            // Image by image, so that no sum waits for another.
            std::array<double, 24> largest{}, squares{}, low{}, high{};
            low.fill(totals.low);
            high.fill(totals.high);
            for (std::size_t i = 0; i < us.size(); ++i) {
                const double square = 1 + us[i] * us[i] + v * v, area = 1 / (square * std::sqrt(square));
                totals.area += 24 * area;
                for (std::size_t image = 0; image < 24; ++image) {
                    const double value = expected[24 * i + image],
                                 error = std::abs(actual[24 * i + image] - value);
                    squares[image] += area * error * error;
                    largest[image] = error > largest[image] ? error : largest[image];
                    low[image] = value < low[image] ? value : low[image];
                    high[image] = value > high[image] ? value : high[image];
                }
            }
            for (std::size_t image = 0; image < 24; ++image) {
                std::size_t at = 0;
                while (largest[image] > totals.largest && at + 1 < us.size() &&
                       std::abs(actual[24 * at + image] - expected[24 * at + image]) < largest[image]) {
                    ++at;
                }
                totals.add({largest[image], squares[image], 0, low[image], high[image],
                            largest[image] > totals.largest ? mirroredDirection(us[at], v, int(image))
                                                            : totals.worst});
            }
        }
    }
    return totals;
}

inline constexpr std::size_t patchSide = 9;

/// A square of directions, `width` radians across.
SPHERMITE_LAZY std::vector<glm::dvec3> patchAround(const glm::dvec3& center, double width) {
    const glm::dvec3 side = perpendicular(center);
    std::vector<glm::dvec3> directions;
    for (std::size_t i = 0; i < patchSide * patchSide; ++i) {
        const glm::dvec2 offset =
            (glm::dvec2(i % patchSide, i / patchSide) / (patchSide - 1.0) - 0.5) * width;
        directions.push_back(glm::normalize(center + offset.x * side + offset.y * glm::cross(center, side)));
    }
    return directions;
}

/// The largest and the root mean square error of the gradient, and the truth's root mean square slope. The
/// means come from evenly spread directions. The gradient errs most within a cell of where the value does, so
/// those places are searched too.
SPHERMITE_LAZY glm::dvec3 compareGradients(const Source& truth, const Source& map,
                                           std::vector<ErrorTotals> rows, double cell, unsigned threads,
                                           std::size_t patches = 100) {
    constexpr std::size_t perTask = patchSide * patchSide;
    const std::size_t spreadTasks = patches;
    std::vector<glm::dvec3> directions = spiralDirections(spreadTasks * perTask);
    std::ranges::sort(rows, std::greater(), &ErrorTotals::largest);
    for (const ErrorTotals& row : std::span(rows).first(std::min(rows.size(), patches))) {
        const glm::dvec3 size = glm::abs(row.worst);
        std::ranges::copy(patchAround(row.worst, 1.7 * cell * std::max({size.x, size.y, size.z})),
                          std::back_inserter(directions));
    }
    const double step = std::min(0.02 * cell, truth.sampleSpacing > 0 ? 0.1 * truth.sampleSpacing : 1.0);
    std::vector<glm::dvec3> found(directions.size() / perTask, glm::dvec3(0));
    parallelFor(found.size(), threads, [&](std::size_t task) {
        std::vector<glm::dvec3> around;
        for (const glm::dvec3& d : std::span(directions).subspan(task * perTask, perTask)) {
            const glm::dvec3 first = step * perpendicular(d), second = glm::cross(d, first);
            for (const glm::dvec3& offset : {first, -first, second, -second}) {
                around.push_back(glm::normalize(d + offset));
            }
        }
        const auto expected = valuesAt(truth, around), actual = valuesAt(map, around);
        const std::size_t channels = map.channels;
        for (std::size_t i = 0; i < perTask * channels; ++i) {
            const std::size_t at = i / channels * 4 * channels + i % channels;
            const auto slopes = [&](const std::vector<double>& f) {
                return glm::dvec2(f[at] - f[at + channels], f[at + 2 * channels] - f[at + 3 * channels]) /
                       (2 * step);
            };
            const double error = glm::distance(slopes(actual), slopes(expected));
            found[task] = {std::max(found[task].x, error), found[task].y + error * error,
                           found[task].z + glm::dot(slopes(expected), slopes(expected))};
        }
    });
    glm::dvec3 all(0);
    for (std::size_t task = 0; task < found.size(); ++task) {
        const double share = task < spreadTasks ? 1 / double(spreadTasks * perTask * map.channels) : 0;
        all = {std::max(all.x, found[task].x), all.y + share * found[task].y, all.z + share * found[task].z};
    }
    return {all.x, std::sqrt(all.y), std::sqrt(all.z)};
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
