#include "render_command.hpp"

#include "files/outputs.hpp"
#include "grids/any_grid.hpp"
#include "grids/grid_scene.hpp"

#include <chrono>

namespace sphermite::cli {
namespace {

template <class Scene>
void draw(const Scene& scene, const RenderOptions& options, const glm::ivec2& defaultSize) {
    const ShotOptions& settings = options.shot;
    const vulkan::Device device = openDevice({settings.device});
    const auto start = std::chrono::steady_clock::now();
    auto field = scene.makeField(device, options.scene);
    const std::chrono::duration<double, std::milli> preparing = std::chrono::steady_clock::now() - start;
    const Viewpoint viewpoint = scene.viewpoint(field, settings);
    field.setSunlight(scene.sunlight(viewpoint));
    Shot shot(device, settings, settings.size.value_or(defaultSize));
    shot.draw(0, {&field}, viewpoint);
    shot.count(std::size_t(options.scene.count), field.tableBytes(), preparing.count());
    shot.save();
}

} // namespace

void runRender(const RenderOptions& options) {
    checkOutputs({options.shot.output, options.shot.gbuffer, options.shot.stats},
                 {options.scene.map, options.scene.albedo, options.scene.ramp});
    const glm::ivec2 square(1024), wide(1600, 900);
    if (isGridFile(options.scene.map)) {
        const GridScene scene(options.scene);
        draw(scene, options, scene.grid().axes.size() == 3 ? square : wide);
    } else {
        draw(BodyScene(options.scene), options, options.scene.count > 1 ? wide : square);
    }
}

} // namespace sphermite::cli
