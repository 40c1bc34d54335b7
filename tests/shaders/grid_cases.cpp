#include "cases.hpp"
#include "support/grid_march.hpp"

namespace sphermite::testing {
namespace {

/// As a texture would return its texels. Returns the `id` and the `grid` of a call.
std::string storeGrid(CaseGroup& group, const GridFile& file) {
    const bool isPacked = file.storage == GridStorage::Packed;
    std::vector<float> numbers;
    if (isPacked) {
        for (const std::int16_t number : detail::storedNumbers<std::int16_t>(file)) {
            numbers.push_back(float(number) / 32767);
        }
    } else {
        numbers.resize(file.texels.size() / sizeof(float));
        std::memcpy(numbers.data(), file.texels.data(), file.texels.size());
    }
    const glm::ivec3 size = file.extent();
    const GridAxis &x = file.axes[0], &y = file.axes[1], &z = file.axes.back();
    return glsl("{}, SphermiteGrid({}, {}, {}, ivec3({}, {}, {}), vec3({}, {}, {}), vec3({}, {}, {}), "
                "vec2({}, {}), {})",
                group.store({size.x, size.y, size.z, isPacked ? 2 : int(file.components())}, numbers.data()),
                file.order, int(file.storage), int(file.settings.outside), x.cells(), y.cells(), z.cells(),
                x.low(), y.low(), z.low(), x.high(), y.high(), z.high(), file.settings.encoding.scale,
                file.settings.encoding.offset, file.settings.steepness);
}

/// Within the box, and up to 0.3 outside it.
template <class AnyGrid>
void addGrid(CaseGroup& group, const AnyGrid& grid) {
    constexpr int dimension = AnyGrid::format.dimension;
    group.add("ofSample(sampleGrid(" + storeGrid(group, toFile(grid)) +
                  (dimension == 3 ? ", 0.2 + t * d))" : ", 0.2 + t * d.xy))"),
              [&](const Query& q) {
                  const auto found =
                      detail::widened(sampleGrid(grid, glm::vec<dimension, float>(0.2F + q.t * q.d)));
                  return glm::vec4(found.value, found.gradient);
              });
}

glm::vec4 ofGridHit(const GridHit<float>& hit) {
    return hit.found ? glm::vec4(hit.t, hit.atWall, 1, 0) : glm::vec4(0);
}

} // namespace

void addGrids(CaseGroup& group) {
    using enum GridStorage;
    addGrid(group, bake<2, 0>(Waves<2>(), testAxes<2>(5)));
    addGrid(group, bake<2, 1, Total>(Waves<2>(), testAxes<2>(5), {.outside = Outside::Extend}));
    addGrid(group, bake<2, 1, Tensor>(Waves<2>(), testAxes<2>(5), {.range = Range::Normalized}));
    addGrid(group, bake<2, 1, Packed>(Waves<2>(), testAxes<2>(5)));
    addGrid(group, bake<2, 2, Total>(Waves<2>(), testAxes<2>(3)));
    addGrid(group, bake<2, 2, Tensor>(Waves<2>(), testAxes<2>(3)));
    addGrid(group, bake<3, 0>(Waves<3>(), testAxes<3>(4)));
    addGrid(group, bake<3, 1, Total>(Waves<3>(), testAxes<3>(4), {.outside = Outside::Distance}));
    addGrid(group, bake<3, 1, Tensor>(Waves<3>(), testAxes<3>(4), {.outside = Outside::Extend}));
    addGrid(group, bake<3, 1, Packed>(ballDistance, testAxes<3>(5)));
    addGrid(group, bake<3, 2, Total>(Waves<3>(), testAxes<3>(3)));
    addGrid(group, bake<3, 2, Tensor>(Waves<3>(), testAxes<3>(2)));
    for (const char* format : {"3, sphermiteTotal, sphermiteClamp", "0, sphermitePacked, sphermiteClamp",
                               "0, sphermiteTotal, 3"}) {
        group.refuse(std::string("ofSample(sampleGrid(0, SphermiteGrid(") + format +
                     ", ivec3(1), vec3(0.0), vec3(1.0), vec2(1.0), 1.0), d.xy))");
    }
    group.refuse("ofSample(sampleGrid(0, SphermiteGrid(0, 0, 0, ivec3(1), vec3(0.0), vec3(1.0, -1.0, 1.0), "
                 "vec2(1.0), 1.0), d.xy))");
    group.refuse(
        "ofSample(sampleGrid(0, SphermiteGrid(0, 0, 0, ivec3(1), vec3(0.0), vec3(1.0), vec2(1.0), 1.0), "
        "vec2(t, sphermiteOrNan(t > 2.0, t))))");
    const auto codeOf = [](const Query& q) {
        return std::floor(180 * q.t - 90) * 256 + std::floor(180 * q.u - 90);
    };
    const std::string code = "floor(180.0 * t - 90.0) * 256.0 + floor(180.0 * u - 90.0)";
    group.add("vec4(unpackGradient(" + code + "), safeStep(0.3, d.y, 2.0))", [&](const Query& q) {
        return glm::vec4(unpackGradient(codeOf(q)), safeStep(0.3F, q.d.y, 2.0F));
    });
    group.add("vec4(unpackSlopes(" + code + "), 0.0, 0.0)",
              [&](const Query& q) { return glm::vec4(unpackSlopes(codeOf(q)), 0, 0); });
}

void addGridRays(CaseGroup& group) {
    const std::string ray = ", SphermiteRay(0.4 * e - 2.0 * d, d, 0.0, 10.0)))";
    const auto rayOf = [](const Query& q) { return Ray<float>{0.4F * q.e - 2.0F * q.d, q.d, 0, 10}; };

    const auto ground = roughGrid<2, 1, GridStorage::Tensor>(21);
    const HeightBounds ceilings(ground);
    const std::string heights = storeGrid(group, toFile(ground));
    for (int level = 0; const auto& texels : ceilings.levels()) {
        const glm::ivec2 size = ceilings.size(level++);
        group.store({size.x, size.y, 1, 2}, &texels[0].x);
    }
    group.add(
        "ofGridHit(castHeightRay(" + heights +
            glsl(", SphermiteHeightBounds({}, {}, {})", ceilings.levels().size(), ceilings.bottom(),
                 ceilings.top()) +
            ray,
        [&](const Query& q) { return ofGridHit(castHeightRay(ground, ceilings, rayOf(q))); }, 1e-4);

    group.refuse("vec4(castHeightRay(0, SphermiteGrid(3, 0, 0, ivec3(1), vec3(0.0), vec3(1.0), vec2(1.0), "
                 "1.0), SphermiteHeightBounds(1, 0.0, 1.0), SphermiteRay(e, d, 1.0, 0.0)).t)");
    group.refuse("vec4(castHeightRay(" + heights +
                 ", SphermiteHeightBounds(0, 0.0, 1.0), SphermiteRay(e, d, 0.0, 9.0)).t)");
    group.refuseBadDirections("vec4(castHeightRay(" + heights +
                              ", SphermiteHeightBounds(1, 0.0, 1.0), SphermiteRay(e, BAD, 0.0, 9.0)).t)");

    const auto islands = roughGrid<3, 1, GridStorage::Total>(14);
    const DistanceBounds clearances(islands);
    const std::string distances = storeGrid(group, toFile(islands));
    group.store({14, 14, 14, 1}, clearances.cells().data());
    group.add(
        "ofGridHit(castDistanceRay(" + distances + ray,
        [&](const Query& q) { return ofGridHit(castDistanceRay(islands, clearances, rayOf(q))); }, 1e-4);
    group.refuseBadDirections("vec4(castDistanceRay(" + distances + ", SphermiteRay(e, BAD, 0.0, 9.0)).t)");
}

} // namespace sphermite::testing
