#include "scene/table_picture.hpp"

#include "make/any_grid.hpp"
#include "scene/grid_scene.hpp"

#include <chrono>
#include <future>

namespace sphermite::toolkit {
namespace {

template <class Scene>
Shot drawScene(const Scene& scene, const RenderOptions& options, std::future<vulkan::Device>& opening,
               const glm::ivec2& defaultSize) {
    const ShotOptions& settings = options.shot;
    const vulkan::Device device = opening.get();
    const auto start = std::chrono::steady_clock::now();
    auto field = scene.makeField(device, options.scene);
    const std::chrono::duration<double, std::milli> preparing = std::chrono::steady_clock::now() - start;
    const Viewpoint viewpoint = scene.viewpoint(field, settings);
    field.setSunlight(scene.sunlight(viewpoint));
    Shot shot(device, settings, settings.size.value_or(defaultSize));
    shot.draw(0, {&field}, viewpoint);
    shot.count(std::size_t(options.scene.count), field.tableBytes(), preparing.count());
    return shot;
}

} // namespace

Shot drawTable(RenderOptions options) {
    auto opening = std::async(std::launch::async, openDevice, vulkan::DeviceOptions{options.shot.device},
                              std::ref(currentListener()));
    options.scene.map = withTableRead(options.scene.map);
    const glm::ivec2 square(1024), wide(1600, 900);
    if (isGrid(options.scene.map)) {
        const GridScene scene(options.scene);
        return drawScene(scene, options, opening, scene.grid().axes.size() == 3 ? square : wide);
    }
    return drawScene(BodyScene(options.scene), options, opening, options.scene.count > 1 ? wide : square);
}

} // namespace sphermite::toolkit
