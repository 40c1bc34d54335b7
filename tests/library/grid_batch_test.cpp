#include "support/catch.hpp"
#include "support/grid_functions.hpp"

#include <sphermite/map/batch.hpp>

using namespace sphermite;
using namespace sphermite::testing;
using enum GridStorage;

namespace {

template <class Real, class AnyGrid>
void checkBatches(const AnyGrid& grid) {
    constexpr int dimension = AnyGrid::format.dimension;
    CAPTURE(dimension, AnyGrid::format.order, AnyGrid::format.storage);
    auto points = pointsIn<dimension, Real>(grid.axes(), 203, 0.1);
    std::vector<GridSample<dimension, Real>> samples(points.size());
    REQUIRE(sampleBatch(grid, points, samples) == points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        const auto single = grid.sample(points[i]);
        REQUIRE(std::abs(samples[i].value - single.value) < 1e-5F);
        REQUIRE(glm::distance(samples[i].gradient, single.gradient) < 1e-4F);
    }

    // Points that are no points stay in bounds, and leave their neighbours' lanes alone.
    const Real huge = std::numeric_limits<Real>::infinity();
    for (std::size_t i = 0; i < 3; ++i) {
        points[2 * i][int(i) % dimension] =
            std::array{huge, -huge, std::numeric_limits<Real>::quiet_NaN()}[i];
        [[maybe_unused]] const volatile Real ignored = grid.value(points[2 * i]);
    }
    const Real neighbour = samples[1].value;
    sampleBatch(grid, points, samples);
    CHECK(samples[1].value == neighbour);
}

} // namespace

TEST_CASE("grids give the same in batches as one by one") {
    checkBatches<float>(bake<1, 2>(Waves<1>(), testAxes<1>(37, true)));
    checkBatches<double>(bake<2, 1, Tensor>(Waves<2>(), testAxes<2>(6, true), {.outside = Outside::Extend}));
    checkBatches<float>(bake<2, 1, Packed>(Waves<2>(), testAxes<2>(7)));
    checkBatches<float>(bake<3, 1, Total, Half>(ballDistance, ballAxes(5), {.outside = Outside::Distance}));

    const auto grid = bake<3, 0>(Waves<3>(), testAxes<3>(4));
    const auto points = pointsIn<3, float>(grid.axes(), 40);
    std::vector<float> values(33);
    REQUIRE(sampleBatch(grid.view(), points, values) == 33);
    for (std::size_t i = 0; i < values.size(); ++i) {
        REQUIRE(std::abs(values[i] - grid.value(points[i])) < 1e-5F);
    }
}
