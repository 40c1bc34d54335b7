// Grids on one core, and a mesh's distance field on all.
#include "make/grid_bake.hpp"
#include "support/grid_functions.hpp"
#include "support/harness.hpp"
#include "support/meshes.hpp"
#include "support/scratch.hpp"

#include <sphermite/bake/terrain.hpp>
#include <sphermite/map/batch.hpp>

namespace sphermite::bench {
namespace {

using namespace testing;

template <class AnyGrid>
void addQueries(const std::string& name, const AnyGrid& grid) {
    constexpr int dimension = AnyGrid::format.dimension;
    for (const bool inBatches : {false, true}) {
        add("grid/" + name + (inBatches ? "/batch" : "/single"), [=](benchmark::State& state) {
            const auto points = pointsIn<dimension, float>(grid.axes(), 1024);
            std::vector<GridSample<dimension, float>> samples(points.size());
            while (state.KeepRunning()) {
                if (inBatches) {
                    sampleBatch(grid, points, samples);
                } else {
                    std::ranges::transform(points, samples.begin(),
                                           [&](const auto& point) { return grid.sample(point); });
                }
                benchmark::DoNotOptimize(samples.data());
                benchmark::ClobberMemory();
            }
            countItems(state, points.size());
        });
    }
    addRatio("grid/" + name + "/single", "grid/" + name + "/batch");
}

template <class Radius>
void addMeshBake(const std::string& name, const Radius& radius) {
    add(
        "bake/sdf/100000-triangles/128/" + name,
        [=](benchmark::State& state) {
            const Scratch scratch;
            scratch.write("mesh.stl", binaryStl(tessellate(radius, 92)));
            toolkit::InputOptions input;
            input.from.file = scratch / "mesh.stl";
            measureOnce(state, [&] {
                benchmark::DoNotOptimize(
                    toolkit::bakeGridFile(input, {.layout = "sdf", .resolution = 128}, {}).rmsError);
            });
        },
        Clock::Once);
}

} // namespace

void addGrids() {
    addQueries("2d-order-1", bake<2, 1, GridStorage::Tensor>(Waves<2>(), testAxes<2>(32)));
    addQueries("3d-order-0", bake<3, 0>(ballDistance, ballAxes(12)));
    addQueries("3d-order-1", bake<3>(ballDistance, ballAxes(12)));
    addQueries("3d-packed", bake<3, 1, GridStorage::Packed>(ballDistance, ballAxes(12)));
    addMeshBake("asteroid", Terrain(1, TerrainOptions::asteroid()));
    // The worst case: from near its middle, all triangles are about as far.
    addMeshBake("ball", [](const glm::dvec3&) { return 1.0; });
}

} // namespace sphermite::bench
