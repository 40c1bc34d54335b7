#include "scene/page_builder.hpp"
#include "scene/web_page.hpp"

#include <sphermite/layout/cube.hpp>

namespace sphermite::embedded {
extern const std::string_view body_vert, body_frag;
}

namespace sphermite::toolkit {
namespace {

/// Halves hold a relief well only around its own middle, so floats are first moved to the range from -1 to 1.
MapFile inHalves(MapFile map) {
    if (map.bytesPerNumber == 2) {
        return map;
    }
    const MipChain<Cube> chain = toMipChain<Cube>(map);
    std::vector<std::vector<Half>> levels(map.levels.size());
    for (std::size_t channel = 0; channel < map.encodings.size(); ++channel) {
        const std::span<const float> finest = chain.levels().front().view(channel).numbers();
        float low = finest[0], high = low;
        for (std::size_t i = 0; i < finest.size(); i += 4) {
            low = std::min(low, finest[i]);
            high = std::max(high, finest[i]);
        }
        const float middle = (low + high) / 2, reach = high > low ? (high - low) / 2 : 1;
        for (std::size_t level = 0; level < levels.size(); ++level) {
            const std::span<const float> numbers = chain.levels()[level].view(channel).numbers();
            for (std::size_t i = 0; i < numbers.size(); ++i) {
                levels[level].emplace_back((numbers[i] - (i % 4 == 0 ? middle : 0)) / reach);
            }
        }
        Encoding& encoding = map.encodings[channel];
        encoding = {encoding.scale * double(reach), encoding.offset + encoding.scale * double(middle)};
    }
    for (std::size_t level = 0; level < levels.size(); ++level) {
        const auto bytes = std::as_bytes(std::span(levels[level]));
        map.levels[level].assign(bytes.begin(), bytes.end());
    }
    map.bytesPerNumber = 2;
    return map;
}

Json addChannels(PageBuilder& page, const MapFile& map, std::size_t first, std::size_t count) {
    Json levels = Json::array();
    for (const std::vector<std::byte>& level : map.levels) {
        const std::size_t perChannel = level.size() / map.encodings.size();
        levels.push_back(page.add(std::span(level).subspan(first * perChannel, count * perChannel)));
    }
    return {{"side", map.shape.width}, {"layers", count * std::size_t(map.shape.layers)}, {"levels", levels}};
}

/// Where the script finds the members that the exaggeration changes, counted in floats.
Json parameterPlaces() {
    using Parameters = renderer::BodyParameters;
    using Pyramid = Parameters::LevelPyramid;
    constexpr std::size_t size = sizeof(float);
    return {{"radiusEncoding", offsetof(Parameters, radiusEncoding) / size},
            {"rampEncoding", offsetof(Parameters, rampEncoding) / size},
            {"seaRadius", offsetof(Parameters, seaRadius) / size},
            {"pyramids", offsetof(Parameters, pyramids) / size},
            {"perPyramid", sizeof(Pyramid) / size},
            {"topRadius", offsetof(Pyramid, topRadius) / size},
            {"slope", offsetof(Pyramid, slope) / size},
            {"bend", offsetof(Pyramid, bend) / size}};
}

} // namespace

std::string bodyPage(RenderOptions options) {
    PageBuilder page(options.scene.map.path(), options.shot, "give a lower " + spell("resolution"));
    options.scene.map = withTableRead(options.scene.map);
    if (isGrid(options.scene.map)) {
        throw FileError(options.scene.map.path(),
                        "is a grid, and a web page shows only maps on the sphere: write a PNG");
    }
    const BodyScene scene(options.scene);
    const MapFile map = inHalves(scene.map());
    const vulkan::BodyOptions drawing = scene.drawing(options.scene);
    const MapFile* albedo = renderer::albedoOf(map, drawing);
    const renderer::BodyTables tables(map, albedo, drawing);
    std::vector<renderer::Billboard> billboards;
    for (const vulkan::BodyInstance& instance : scene.instances()) {
        billboards.push_back(
            renderer::billboardOf(instance, {glm::dvec3(0), tables.radius, tables.halfExtents}));
    }
    const Viewpoint viewpoint = scene.viewpoint(tables.radius, options.shot);
    const vulkan::Sunlight sunlight = scene.sunlight(viewpoint);
    Json body{{"shader", shaderJson(embedded::body_vert, embedded::body_frag,
                                    renderer::bodyShaders({renderer::shapeOf(&map), renderer::shapeOf(albedo),
                                                           drawing.shadows, drawing.seaLevel.has_value()})
                                        .constants)},
              {"viewpoint", toJson(viewpoint)},
              {"parameters", page.add(std::as_bytes(std::span(&tables.parameters, 1)))},
              {"parameterPlaces", parameterPlaces()},
              {"billboards", page.add(billboards)},
              {"radii", addChannels(page, map, 0, 1)},
              {"isYUp", scene.isYUp()},
              {"exaggeration", drawing.relief.scale},
              {"pivot", scene.pivotRadius() / tables.radius},
              {"sun", toJson(sunlight.direction)},
              {"ambient", sunlight.ambient}};
    if (scene.hasValues()) {
        body["encoding"] = {map.encodings[0].scale, map.encodings[0].offset};
    }
    if (albedo != nullptr) {
        body["albedo"] = addChannels(page, *albedo, albedo->encodings.size() - 3, 3);
    }
    const int cells = std::max(map.resolution, albedo != nullptr ? albedo->resolution : 0);
    return page.finish({{"summary", "A Hermite cube map with N = " + std::to_string(cells)},
                        {"attributes", map.attributes},
                        {"body", body}});
}

} // namespace sphermite::toolkit
