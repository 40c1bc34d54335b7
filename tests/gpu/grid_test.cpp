#include "support/catch.hpp"
#include "support/grid_march.hpp"

#include "grid_twins_comp.hpp"
#include "support/uploaded_table.hpp"
#include "support/validated_device.hpp"
#include <sphermite/vulkan.hpp>

using namespace sphermite;
using namespace sphermite::testing;
using enum GridStorage;

namespace {

using namespace vulkan;

/// The header of grid_twins.comp, and then each texel as a texture would return it.
MapFile asBuffer(const GridFile& file) {
    const auto asFloat = [](auto whole) { return std::bit_cast<float>(int(whole)); };
    std::vector<float> numbers{asFloat(file.order), asFloat(file.storage), asFloat(file.settings.outside),
                               asFloat(file.axes.size())};
    numbers.resize(20, asFloat(file.extent().x));
    for (std::size_t axis = 0; axis < file.axes.size(); ++axis) {
        numbers[4 + axis] = asFloat(file.axes[axis].cells());
        numbers[8 + axis] = float(file.axes[axis].low());
        numbers[12 + axis] = float(file.axes[axis].high());
    }
    numbers[16] = float(file.settings.encoding.scale);
    numbers[17] = float(file.settings.encoding.offset);
    numbers[18] = float(file.settings.steepness);
    const auto size = std::size_t(file.bytesPerNumber);
    for (std::size_t i = 0; i < file.texels.size() / size; ++i) {
        std::int16_t packed = 0;
        std::memcpy(size == 2 ? static_cast<void*>(&packed) : &numbers.emplace_back(), &file.texels[i * size],
                    size);
        if (size == 2) {
            numbers.push_back(float(packed) / 32767);
        }
        numbers.resize(numbers.size() + ((i + 1) % file.components() == 0 ? 4 - file.components() : 0));
    }
    return asRow(numbers);
}

class Grids : public ValidatedDevice {
protected:
    template <class AnyGrid>
    void checkTwins(const AnyGrid& grid) {
        constexpr int dimension = AnyGrid::format.dimension;
        CAPTURE(dimension, AnyGrid::format.order, AnyGrid::format.storage);
        Random random;
        std::vector<glm::vec4> inputs;
        for (const glm::vec3& point : pointsIn<3, float>(testAxes<3>(1), 200, 0.2)) {
            inputs.emplace_back(point, packSlopes(glm::dvec2(random.direction())));
        }
        inputs.back() = {std::numeric_limits<float>::quiet_NaN(), std::numeric_limits<float>::infinity(),
                         -1e30F, 0};
        const auto results = runOnDevice<glm::mat4, glm::vec4>(device(), spirv::grid_twins_comp,
                                                               asBuffer(toFile(grid)), inputs, {});
        for (std::size_t i = 0; i + 1 < inputs.size(); ++i) {
            const glm::vec4& given = inputs[i];
            const auto sample =
                sphermite::detail::widened(sampleGrid(grid, glm::vec<dimension, float>(given)));
            const auto weights = hermiteBasis<2>(given.x);
            const auto ray =
                clipToBox<float>({given, {0.48F, -0.6F, 0.64F}, -9, 9}, {-2, -3, -4}, glm::vec3(3));
            const glm::mat4 expected(
                {sample.gradient, sample.value}, {unpackGradient(given.w), safeStep(0.3F, given.y, 2.0F)},
                {unpackSlopes(given.w), ray.start, ray.end},
                {weights[0][1].value, weights[0][2].value, weights[1][0].slope, weights[1][2].slope});
            for (int column = 0; column < 4; ++column) {
                REQUIRE(glm::distance(results[i][column], expected[column]) <
                        1e-5F * (2 + glm::length(expected[column])));
            }
        }
    }

    /// The picture's hits are those of a dense march on `hits` and of the C++ twin, and its normals are
    /// `normals`'.
    template <class Hits, class Normals>
    void checkPicture(const Hits& hits, const Normals& normals, GridMethod method, const glm::vec3& eye) {
        constexpr bool is3d = Hits::format.dimension == 3;
        CAPTURE(is3d, Normals::format.order, Normals::format.storage, method);
        constexpr int size = 40;
        const BodyInstance place{{5, -2, 1}, 3, Random().rotation()};
        const auto toWorld = [&](const glm::vec3& p) {
            return place.position + place.scale * (place.rotation * p);
        };
        const Camera camera = Camera::perspective(toWorld(eye), toWorld({0.1F, 0.2F, 0}), place.rotation[2],
                                                  0.7F, 1, 0.01F, 50);
        GridField field(device(), toFile(normals), std::span(&place, 1), {.method = method});
        const std::vector<SurfacePoint> points = renderer_.renderGeometry({&field}, camera, {size, size});
        const std::conditional_t<is3d, DistanceBounds, HeightBounds> bounds(hits);
        const glm::dmat3 rotation = place.rotation;
        int found = 0, wrong = 0;
        for (std::size_t pixel = 0; pixel < points.size(); ++pixel) {
            const Ray<double> world =
                camera.ray((glm::dvec2(pixel % size, pixel / size) + 0.5) / double(size));
            const Ray<double> ray{(world.origin - glm::dvec3(place.position)) * rotation / 3.0,
                                  world.direction * rotation, world.start / 3, world.end / 3};
            std::optional<double> truth;
            GridHit<double> twin;
            if constexpr (is3d) {
                truth = marchDensely(hits, ray);
                twin = castDistanceRay(hits, bounds, ray);
            } else {
                truth = marchDensely(hits, ray, bounds.bottom(), bounds.top());
                twin = castHeightRay(hits, bounds, ray);
            }
            const glm::dvec3 point = glm::dvec3(points[pixel].position - place.position) * rotation / 3.0;
            const auto agrees = [&](bool hit, double t) {
                return hit ? glm::distance(point, ray.origin + t * ray.direction) < 2e-3
                           : std::isnan(point.x);
            };
            wrong += int(!agrees(truth.has_value(), truth.value_or(0)) || !agrees(twin.found, twin.t));
            if (twin.found && !twin.atWall && agrees(true, twin.t) && method != GridMethod::Linear) {
                const glm::dvec3 gradient =
                    sphermite::detail::widened(normals.sample(Point<Hits::format.dimension>(point))).gradient;
                const glm::dvec3 normal = glm::normalize(is3d ? gradient : glm::dvec3(0, 0, 1) - gradient);
                REQUIRE(glm::distance(glm::dvec3(points[pixel].normal) * rotation, normal) < 0.01);
            }
            found += int(twin.found && !twin.atWall);
        }
        CHECK(found > 100);
        CHECK(wrong <= 1);
    }

    OffscreenRenderer renderer_{device()};
};

} // namespace

TEST_CASE_METHOD(Grids, "grids agree with C++ in every format") {
    checkTwins(bake<2, 0>(Waves<2>(), testAxes<2>(5)));
    checkTwins(bake<2, 1, Total>(Waves<2>(), testAxes<2>(5), {.outside = Outside::Extend}));
    checkTwins(bake<2, 1, Tensor>(Waves<2>(), testAxes<2>(5), {.range = Range::Normalized}));
    checkTwins(bake<2, 1, Packed>(Waves<2>(), testAxes<2>(5)));
    checkTwins(bake<2, 2, Total>(Waves<2>(), testAxes<2>(3)));
    checkTwins(bake<2, 2, Tensor>(Waves<2>(), testAxes<2>(3)));
    checkTwins(bake<3, 0>(Waves<3>(), testAxes<3>(4)));
    checkTwins(bake<3, 1, Total>(Waves<3>(), testAxes<3>(4), {.outside = Outside::Distance}));
    checkTwins(bake<3, 1, Tensor>(Waves<3>(), testAxes<3>(4), {.outside = Outside::Extend}));
    checkTwins(bake<3, 1, Packed>(ballDistance, testAxes<3>(5)));
    checkTwins(bake<3, 2, Total>(Waves<3>(), testAxes<3>(3)));
    checkTwins(bake<3, 2, Tensor>(Waves<3>(), testAxes<3>(2)));
}

TEST_CASE_METHOD(Grids,
                 "height fields are drawn right in all three modes, from above and at a grazing angle") {
    const auto ground = roughGrid<2, 1, Tensor>(21);
    const auto values = convert<0>(ground);
    checkPicture(ground, ground, GridMethod::Hermite, {-1.2F, -0.9F, 0.25F});
    checkPicture(values, ground, GridMethod::HermiteNormals, {1.5F, 0.3F, 1});
    checkPicture(values, ground, GridMethod::Linear, {0.2F, -0.3F, 0.3F});
    const auto packed = convert<1, Packed>(ground);
    checkPicture(packed, packed, GridMethod::Hermite, {0.3F, -1, 1.5F});
}

TEST_CASE_METHOD(Grids, "linear grids are drawn right through a filtering sampler too") {
    // A GPU weighs with about 8 bits, which this precision is beyond.
    if (!device().isSoftware()) {
        WARN("SKIPPED: this test needs lavapipe");
        return;
    }
    vulkan::detail::Context::of(device())->pretendsToBeHardware = true;
    const auto ground = roughGrid<2, 1, Tensor>(21);
    checkPicture(convert<0>(ground), ground, GridMethod::HermiteNormals, {1.5F, 0.3F, 1});
    checkPicture(convert<0>(ground), ground, GridMethod::Linear, {0.2F, -0.3F, 0.3F});
    const auto steep = roughGrid<3, 1, Total>(14);
    checkPicture(convert<0>(steep), steep, GridMethod::Linear, {2, 1, 1});
}

TEST_CASE_METHOD(Grids, "distance fields are drawn without overshoot, however steep") {
    const auto steep = roughGrid<3, 1, Total>(14);
    checkPicture(steep, steep, GridMethod::Hermite, {2, 1, 1});
    const auto second = convert<2, Total, Half>(steep);
    checkPicture(second, second, GridMethod::Hermite, {-0.4F, -0.45F, 0.2F});
    const auto ball = bake<3, 1, Packed>(ballDistance, ballAxes(9));
    checkPicture(ball, ball, GridMethod::Hermite, {3, -2, 1});
    CHECK_THROWS_WITH(GridField(device(), toFile(bake<3>(ballDistance, testAxes<3>(3, true))), {}),
                      mentions("evenly spaced"));
}
