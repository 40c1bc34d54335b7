#include "support/catch.hpp"
#include "support/grid_march.hpp"

using namespace sphermite;
using namespace sphermite::testing;
using enum GridStorage;

namespace {

template <int Dimension, int Order, GridStorage Storage>
void checkRays(int cells) {
    CAPTURE(Dimension, Order, Storage);
    const auto grid = roughGrid<Dimension, Order, Storage>(cells);
    const std::conditional_t<Dimension == 2, HeightBounds, DistanceBounds> bounds(grid);
    int hits = 0;
    for (const Ray<float>& ray : raysIntoBox(160)) {
        const Ray<double> exact{ray.origin, ray.direction, ray.start, ray.end};
        GridHit<float> hit;
        std::optional<double> truth;
        if constexpr (Dimension == 2) {
            hit = castHeightRay(grid, bounds, ray);
            truth = marchDensely(grid, exact, bounds.bottom(), 1);
        } else {
            hit = castDistanceRay(grid, bounds, ray);
            truth = marchDensely(grid, exact);
        }
        REQUIRE(hit.found == truth.has_value());
        REQUIRE((!hit.found || std::abs(double(hit.t) - truth.value()) < 1e-3));
        hits += int(hit.found && !hit.atWall);
    }
    CHECK(hits >= 8);
}

} // namespace

TEST_CASE("rays find the first hit on rough height fields") {
    checkRays<2, 0, Total>(13);
    checkRays<2, 1, Tensor>(21);
    checkRays<2, 2, Total>(8);
}

TEST_CASE("rays do not overshoot in fields that are far steeper than 1") {
    checkRays<3, 0, Total>(19);
    checkRays<3, 1, Total>(14);
    checkRays<3, 2, Total>(9);
}

TEST_CASE("clearance is the chessboard distance to the nearest cell that may be solid") {
    const auto ball = [](const glm::dvec3& point) {
        return glm::distance(point, glm::dvec3(0.3, -0.1, 0.5)) - 0.13;
    };
    const DistanceBounds bounds(bake<3>(ball, testAxes<3>(11)));
    const auto cellOf = [](int i) { return glm::ivec3(i % 11, i / 11 % 11, i / 121); };
    for (int i = 0; i < 1331; ++i) {
        int nearest = 99;
        for (int other = 0; other < 1331; ++other) {
            if (bounds.at(cellOf(other)) <= 0) {
                const glm::ivec3 offset = glm::abs(cellOf(other) - cellOf(i));
                nearest = std::min(nearest, std::max({offset.x, offset.y, offset.z}));
            }
        }
        REQUIRE(std::max(bounds.at(cellOf(i)), 0.0F) == float(nearest));
    }
    CHECK_THROWS_WITH(DistanceBounds(bake<3>(ball, testAxes<3>(3, true))), mentions("evenly spaced"));
}
