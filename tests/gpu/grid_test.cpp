#include "support/catch.hpp"
#include "support/grid_march.hpp"

#include "context.hpp"
#include "support/validated_device.hpp"
#include <sphermite/vulkan.hpp>

using namespace sphermite;
using namespace sphermite::testing;
using enum GridStorage;

namespace {

using namespace vulkan;

class Grids : public ValidatedDevice {
protected:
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
