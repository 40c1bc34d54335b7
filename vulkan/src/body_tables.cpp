#include "body_tables.hpp"

#include "sunlit_instances.hpp"

#include <sphermite/layout/cube.hpp>
#include <sphermite/ray/radius_pyramid.hpp>

namespace sphermite::vulkan::detail {
namespace {

/// In the map's own values. Both cover the blend with the next level too.
struct LevelBounds {
    RadiusPyramid pyramid;
    /// The greatest first and second derivative along a great circle.
    glm::vec2 derivatives;
};

/// A cubic bends most at its ends, so the nodes tell.
template <class Stored>
glm::vec2 greatestDerivatives(const MapView<Cube, Hermite, Stored>& map) {
    const int cells = map.layout().resolution(), side = cells + 1;
    const auto texelAt = [&](int row, int x) {
        const Stored* texel = map.numbers().data() + 4 * (std::ptrdiff_t(row) * side + x);
        return glm::vec4(float(texel[0]), float(texel[1]), float(texel[2]), float(texel[3]));
    };
    // The slope in the middle of a cell's edge or at its start, and the greater bend at its ends.
    const auto along = [](float rise, float first, float last) {
        return glm::vec2(std::max(std::abs(1.5F * rise - (first + last) / 4), std::abs(first)),
                         std::abs(6 * rise - 3 * (first + last)) + std::abs(first - last));
    };
    glm::vec2 most(0);
    for (int face = 0; face < map.shape().layers; ++face) {
        for (int y = 0; y < cells; ++y) {
            for (int x = 0; x < cells; ++x) {
                const glm::vec4 node = texelAt(face * side + y, x), right = texelAt(face * side + y, x + 1),
                                below = texelAt(face * side + y + 1, x);
                const glm::vec2 across = along(right.x - node.x, node.y, right.y),
                                down = along(below.x - node.x, node.z, below.z);
                const glm::vec2 uv = (glm::vec2(x, y) + 0.5F) * (2 / float(cells)) - 1.0F;
                const float cellsPerRadian = float(cells) / 2 * (1 + glm::dot(uv, uv));
                most = glm::max(most,
                                glm::vec2(std::sqrt(across.x * across.x + down.x * down.x),
                                          (std::max(across.y, down.y) + std::abs(node.w)) * cellsPerRadian) *
                                    cellsPerRadian);
            }
        }
    }
    return most * float(std::abs(map.encoding().scale));
}

template <class Stored>
std::vector<LevelBounds> boundLevels(const MapFile& map) {
    const auto chain = toMipChain<Cube, Hermite, Stored>(map);
    std::vector<LevelBounds> levels;
    for (std::size_t level = 0; level < chain.levels().size(); ++level) {
        const bool isLast = level + 1 == chain.levels().size();
        const auto own = chain.levels()[level].view(),
                   next = chain.levels()[isLast ? level : level + 1].view();
        levels.push_back({RadiusPyramid(own, isLast ? nullptr : &next), greatestDerivatives(own)});
        if (level > 0) {
            levels[level - 1].derivatives =
                glm::max(levels[level - 1].derivatives, levels[level].derivatives);
        }
    }
    return levels;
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

const MapFile* albedoOf(const MapFile& map, const BodyOptions& options) {
    if (options.albedo == nullptr) {
        return map.encodings.size() == 4 && options.ramp.empty() ? &map : nullptr;
    }
    if (options.albedo->encodings.size() < 3) {
        throw std::invalid_argument("an albedo map needs three channels");
    }
    // Loading checks the kind and the sizes.
    toMipChain<Cube>(*options.albedo);
    return options.albedo;
}

ChainShape shapeOf(const MapFile* map) {
    return map != nullptr ? ChainShape{int(map->levels.size()), map->resolution, map->shape.layers}
                          : ChainShape{0, 1, 6};
}

BodyTables::BodyTables(const MapFile& map, const MapFile* albedo, const BodyOptions& options) {
    requireValid(options);
    const std::vector<LevelBounds> levels =
        map.bytesPerNumber == 2 ? boundLevels<Half>(map) : boundLevels<float>(map);
    const Encoding& relief = options.relief;
    const glm::dvec2 values = levels.front().pyramid.range();
    // Coarse levels overshoot a little. Beyond this margin they are cut, where a body is a few pixels wide.
    const double margin = 0.02 * relief.scale * (values.y - values.x);
    radius = 1.001 * (relief.offset + relief.scale * std::max(values.y, options.seaLevel.value_or(values.y)) +
                      margin);
    if (!(radius > 0)) {
        throw std::invalid_argument("no radius of the map is positive, so there is no surface to draw");
    }
    const auto toUnit = [&](double value) { return float((relief.offset + relief.scale * value) / radius); };
    for (std::size_t level = 0; level < levels.size(); ++level) {
        const RadiusPyramid& pyramid = levels[level].pyramid;
        const glm::vec2 derivatives = levels[level].derivatives * float(relief.scale / radius);

        parameters.pyramids.at(level) = {int(blocks.size()), pyramid.shape().blockCells,
                                         toUnit(pyramid.range().y), derivatives.x, derivatives.y};
        for (const glm::vec2& block : pyramid.blocks()) {
            blocks.emplace_back(toUnit(block.x), toUnit(block.y));
        }
    }
    isSteep = parameters.pyramids[0].slope > 6;
    const float sea = options.seaLevel ? std::max(toUnit(*options.seaLevel), 0.0F) : 0;
    halfExtents = glm::clamp(glm::max(boxOf(levels.front().pyramid.shape(), blocks), sea) +
                                 float(margin / radius + 1e-3),
                             1e-3F, 1.0F);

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
