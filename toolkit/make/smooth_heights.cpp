#include "make/smooth_heights.hpp"

#include "make/rounding.hpp"

#include <sphermite/bake/native_cube_fit.hpp>

namespace sphermite::toolkit {
namespace {

/// Each round lets every value hear its four neighbours. The noise in the slopes falls with the count.
constexpr int smoothingRounds = 48;

void smoothLevel(const detail::NativeLevel& level, std::span<float> texels) {
    const std::vector<double> coordinates = detail::nodeCoordinates(level);
    const auto pointOf = [&](int face, int x, int y) {
        return detail::nativeFacePoint(face, coordinates[std::size_t(x)], coordinates[std::size_t(y)], 1.0);
    };
    const auto forEachTexel = [&](const auto& visit) {
        detail::parallelFor(6 * std::size_t(level.side), 0, [&](std::size_t row) {
            for (int x = 0; x < level.side; ++x) {
                visit(int(row) / level.side, x, int(row) % level.side);
            }
        });
    };
    // At a face's border, the neighbour beyond it is the mirror image of the one inside.
    const auto neighboursOf = [last = level.side - 1](int x, int y) {
        return std::array<glm::ivec2, 4>{{{std::abs(x - 1), y},
                                          {last - std::abs(last - x - 1), y},
                                          {x, std::abs(y - 1)},
                                          {x, last - std::abs(last - y - 1)}}};
    };
    // How far each value should lie above the mean of its neighbours, and how far rounding may have moved it.
    std::vector<float> rises(level.texelCount()), slacks(rises.size());
    std::vector<double> values(rises.size()), next(rises.size());
    forEachTexel([&](int face, int x, int y) {
        const std::size_t own = level.index(face, x, y);
        for (const glm::ivec2& at : neighboursOf(x, y)) {
            const float *here = &texels[4 * own], *there = &texels[4 * level.index(face, at.x, at.y)];
            const glm::dvec3 sum(here[0] + there[0], here[1] + there[1], here[2] + there[2]);
            rises[own] += float(glm::dot(sum, pointOf(face, x, y) - pointOf(face, at.x, at.y)) / 8);
        }
        values[own] = texels[4 * own + 3];
        slacks[own] = float(stepOf(Half(values[own])) / 2);
    });
    for (int round = 0; round < smoothingRounds; ++round) {
        forEachTexel([&](int face, int x, int y) {
            const std::size_t own = level.index(face, x, y);
            double heard = rises[own];
            for (const glm::ivec2& at : neighboursOf(x, y)) {
                heard += values[level.index(face, at.x, at.y)] / 4;
            }
            const double stored = texels[4 * own + 3], slack = slacks[own];
            // With no share of its own, a chequered pattern would never fade.
            next[own] = std::clamp(0.2 * values[own] + 0.8 * heard, stored - slack, stored + slack);
        });
        detail::joinFaces(level, {}, next.data(), 1);
        std::swap(values, next);
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
        texels[4 * i + 3] = float(values[i]);
    }
}

} // namespace

std::optional<MapFile> withSmoothHeights(const MapFile& given, double drawnLevel) {
    if (given.layout != NativeCube::name || given.bytesPerNumber != 2) {
        return std::nullopt;
    }
    MapFile file = given;
    for (std::size_t level = 0; level < file.levels.size(); ++level) {
        std::vector<float> texels = detail::unpackNumbers<float, Half>(file.levels[level]);
        const int side = file.levelShape(level).width;
        if (side > 1 && std::abs(double(level) - std::max(drawnLevel, 0.0)) < 1) {
            smoothLevel({side, file.shape.width}, texels);
        }
        const auto bytes = std::as_bytes(std::span(texels));
        file.levels[level].assign(bytes.begin(), bytes.end());
    }
    file.bytesPerNumber = 4;
    return file;
}

} // namespace sphermite::toolkit
