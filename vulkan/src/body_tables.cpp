#include "body_tables.hpp"

#include "sunlit_instances.hpp"

#include <sphermite/ray/radius_pyramid.hpp>

namespace sphermite::vulkan::detail {
namespace {

/// One for each level, in the map's own values. Each covers the blend with the next level too.
template <class Stored>
std::vector<RadiusPyramid> makePyramids(const MapFile& map) {
    const auto chain = toMipChain<Cube, Hermite, Stored>(map);
    std::vector<RadiusPyramid> pyramids;
    for (std::size_t level = 0; level < chain.levels().size(); ++level) {
        const bool isLast = level + 1 == chain.levels().size();
        const auto next = chain.levels()[isLast ? level : level + 1].view();
        pyramids.emplace_back(chain.levels()[level].view(), isLast ? nullptr : &next);
    }
    return pyramids;
}

/// The box of the blocks of level 0, each as far out as its greatest radius.
glm::vec3 boxOf(const PyramidShape& shape, std::span<const glm::vec2> blocks) {
    const int side = shape.baseSide();
    const float width = float(2 * shape.blockCells) / float(shape.resolution);
    glm::vec3 extents(0);
    for (int i = 0; i < shape.faces * side * side; ++i) {
        const glm::vec2 middle = (glm::vec2(i % side, i / side % side) + 0.5F) * width - 1.0F;
        const glm::vec3 direction =
            glm::abs(glm::normalize(cubeDirection(i / side / side, middle.x, middle.y)));
        extents = glm::max(extents, blocks[std::size_t(i)].y * glm::min(direction + 0.71F * width, 1.0F));
    }
    return extents;
}

void requireValid(const BodyOptions& options) {
    if (!(options.relief.scale > 0 &&
          std::isfinite(options.relief.scale + options.relief.offset + options.seaLevel.value_or(0)))) {
        throw std::invalid_argument(
            "the relief's scale must be positive, and it, its offset and the sea level finite");
    }
    if (!(options.level.value_or(0) >= 0)) {
        throw std::invalid_argument("a mip level may not be negative");
    }
}

} // namespace

BodyTables::BodyTables(const MapFile& map, const MapFile* albedo, const BodyOptions& options) {
    requireValid(options);
    const std::vector<RadiusPyramid> pyramids =
        map.bytesPerNumber == 2 ? makePyramids<Half>(map) : makePyramids<float>(map);
    const Encoding& relief = options.relief;
    const glm::dvec2 values = pyramids.front().range();
    // Coarse levels overshoot a little. Beyond this margin they are cut, where a body is a few pixels wide.
    const double margin = 0.02 * relief.scale * (values.y - values.x);
    radius = 1.001 * (relief.offset + relief.scale * std::max(values.y, options.seaLevel.value_or(values.y)) +
                      margin);
    if (!(radius > 0)) {
        throw std::invalid_argument("no radius of the map is positive, so there is no surface to draw");
    }
    const auto toUnit = [&](double value) { return float((relief.offset + relief.scale * value) / radius); };
    for (std::size_t level = 0; level < pyramids.size(); ++level) {
        const RadiusPyramid& pyramid = pyramids[level];
        parameters.pyramids.at(level) = {int(blocks.size()), pyramid.shape().blockCells,
                                         toUnit(pyramid.range().y)};
        for (const glm::vec2& block : pyramid.blocks()) {
            blocks.emplace_back(toUnit(block.x), toUnit(block.y));
        }
    }
    const float sea = options.seaLevel ? std::max(toUnit(*options.seaLevel), 0.0F) : 0;
    halfExtents = glm::clamp(
        glm::max(boxOf(pyramids.front().shape(), blocks), sea) + float(margin / radius + 1e-3), 1e-3F, 1.0F);

    const RampTable ramp(options.ramp);
    parameters.ramp = ramp.colors;
    const Encoding& stored = map.encodings.front();
    parameters.radiusEncoding = {stored.scale * relief.scale / radius, toUnit(stored.offset)};
    parameters.rampEncoding = {ramp.place.scale * radius / relief.scale,
                               ramp.place.offset - ramp.place.scale * relief.offset / relief.scale};
    parameters.fixedLevel = options.level.value_or(-1);
    parameters.seaRadius = sea;
    for (int channel = 0; channel < 3 && albedo != nullptr; ++channel) {
        const Encoding& encoding = *(albedo->encodings.end() - 3 + channel);
        parameters.albedoScale[channel] = float(encoding.scale);
        parameters.albedoOffset[channel] = float(encoding.offset);
    }
}

} // namespace sphermite::vulkan::detail
