#include "context.hpp"
#include "support/catch.hpp"
#include "support/random.hpp"

#include "read/raster/image_file.hpp"
#include "support/cameras.hpp"
#include "support/glyph_reference.hpp"
#include "support/validated_device.hpp"
#include <sphermite/bake/equirect.hpp>
#include <sphermite/bake/mips.hpp>
#include <sphermite/bake/terrain.hpp>
#include <sphermite/ray/cast_bounded.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

using namespace vulkan;

/// A blend of two levels, for a dense march.
struct Blend {
    MapView<Cube> fine, coarse;
    double share;

    template <class Real>
    Real value(const Vec3<Real>& direction) const {
        return fine.value(direction) * Real(1 - share) + coarse.value(direction) * Real(share);
    }

    Sample<double> sample(const glm::dvec3& direction) const {
        return blendSamples(fine.sample(direction), coarse.sample(direction), share);
    }
};

class Bodies : public ValidatedDevice {
protected:
    /// Compares the shader's castBoundedRay with a dense march, and with its C++ twin.
    void check(const MipChain<Cube>& chain, float level, const BodyInstance& body, const Camera& camera,
               std::size_t steps) {
        constexpr int size = 96;
        BodyField field(device(), toFile(chain), std::span(&body, 1), {.level = level});
        const std::vector<SurfacePoint> points = renderer_.renderGeometry({&field}, camera, {size, size});
        const Blend surface{chain.levels()[std::size_t(level)].view(),
                            chain.levels()[std::size_t(level) + 1].view(), double(level - std::floor(level))};
        const RadiusPyramid pyramid(surface.fine, &surface.coarse);
        const glm::dmat3 rotation = body.rotation;
        const double scale = body.scale;
        HitTally dense, twin;
        sphermite::detail::parallelFor(points.size(), 0, [&](std::size_t pixel) {
            const Ray<double> ray = camera.ray((glm::dvec2(pixel % size, pixel / size) + 0.5) / double(size));
            Ray<double> local{(ray.origin - glm::dvec3(body.position)) * rotation / scale,
                              ray.direction * rotation, ray.start / scale, ray.end / scale};
            auto actual = asHit(points[pixel]);
            if (actual) {
                actual = {(actual->position - glm::dvec3(body.position)) * rotation / scale,
                          actual->normal * rotation};
            }
            const double near = 2e-4 * field.radius();
            dense.add(denseMarch(surface, local, field.radius(), Negative::Hide, steps), actual, near);
            const auto hit = castBoundedRay(surface, pyramid, local);
            twin.add(hit.found ? std::optional(ReferenceHit{local.origin + hit.t * local.direction,
                                                            radialNormal(hit.direction, hit.radius)})
                               : std::nullopt,
                     actual, near);
        });
        CHECK(dense.hits() > 2000);
        CHECK(dense.wrongPercent() <= 0.1);
        CHECK(twin.wrongPercent() <= 0.1);
        CHECK(dense.medianNormalError() < 0.2);
    }

    OffscreenRenderer renderer_{device()};
};

double rmsDifference(const std::vector<std::uint8_t>& a, const std::vector<std::uint8_t>& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        sum += std::pow(a[i] - b.at(i), 2);
    }
    return std::sqrt(sum / double(a.size()));
}

MapFile ball(double radius) {
    return toFile(bake<Cube>([=](const glm::dvec3&) { return radius; }, 2));
}

} // namespace

TEST_CASE_METHOD(Bodies, "a turned asteroid matches a dense march, between mip levels too") {
    const auto chain = buildMips(bake<Cube>(Terrain(1, TerrainOptions::asteroid()), 47));
    const BodyInstance body{{3, -2, 1}, 2, Random().rotation()};
    check(chain, 0, body, Camera::orthographic({9, 0, 0}, body.position, {0, 0, 1}, 5, 1, 20), 2000);
    check(chain, 1.4F, body, Camera::perspective({6, -1, 2}, body.position, {0, 0, 1}, 1.4F, 1, 0.1F, 20),
          2000);
}

TEST_CASE_METHOD(Bodies, "the Moon matches a dense march, grazing views included") {
    NEEDS_DATA();
    toolkit::ImageFile image = toolkit::readImage(dataFile("moon_height.png"));
    std::ranges::transform(image.pixels, image.pixels.begin(),
                           [](float pixel) { return 1737.4F + 5 * (0.0005F * pixel - 10); });
    const auto chain = buildMips(bake<Cube>(EquirectImage(image.width, image.height, 1, image.pixels), 255,
                                            {.range = Range::Normalized}));
    check(chain, 0, {}, Camera::orthographic({0, 4000, 0}, {0, 0, 0}, {0, 0, 1}, 3700, 1, 8000), 3000);
    check(chain, 0, {}, Camera::orthographic({-1735, 1000, 0}, {-1735, 0, 0}, {-1, 0, 0}, 120, 1, 2000),
          3000);
    check(chain, 0, {}, Camera::perspective({0, 0, 1790}, {400, 330, 1690}, {0, 0, 1}, 0.5F, 1, 1, 3000),
          3000);
}

TEST_CASE_METHOD(Bodies, "depth composes with other drawables, in either order") {
    const std::vector<BodyInstance> bodies{{{0.3F, 0, 0}, 0.25F}};
    BodyField body(device(), ball(2), bodies);
    const GlyphSet set{sh::Band(0), {1}, {{-0.3F, 0, 0}}};
    GlyphField glyph(device(), set.glyphs());
    const Camera camera = Camera::perspective({1, 0, 3}, {0, 0, 0}, {0, 1, 0}, 0.7F, 1, 0.1F, 9);
    for (const std::vector<Drawable*>& scene :
         {std::vector<Drawable*>{&body, &glyph}, std::vector<Drawable*>{&glyph, &body}}) {
        int hits = 0;
        for (const SurfacePoint& point : renderer_.renderGeometry(scene, camera, {64, 64})) {
            if (asHit(point)) {
                ++hits;
                REQUIRE(std::abs(glm::distance(glm::abs(point.position), {0.3F, 0, 0}) - 0.5F) < 2e-3F);
            }
        }
        CHECK(hits > 900);
    }
}

TEST_CASE_METHOD(Bodies, "a tower casts its shadow, and a sea covers low ground") {
    const MapFile tower =
        toFile(bake<Cube>([](const glm::dvec3& d) { return 1 + 0.3 * std::exp(200 * (d.z - 1)); }, 48));
    const BodyInstance body;
    const Camera camera = Camera::orthographic({0, 0, 3}, {0, 0, 0}, {0, 1, 0}, 1, 1, 6);
    const auto behindTower = [&](const BodyOptions& options) {
        BodyField field(device(), tower, std::span(&body, 1), options);
        field.setSunlight({{-1, 0, 0.8F}, 0});
        return std::pair(
            int(renderer_.render({&field}, camera, {50, 50, 1}).rgba[4 * (25 * 50 + 37)]),
            glm::length(renderer_.renderGeometry({&field}, camera, {50, 50})[25 * 50 + 37].position));
    };
    CHECK(behindTower({}).first > 80);
    CHECK(behindTower({.shadows = true}).first == 0);
    CHECK(std::abs(behindTower({.relief = {2, 0.25}, .seaLevel = 1.2}).second - 2.65F) < 1e-4F);
}

TEST_CASE_METHOD(Bodies, "a small body takes a coarse level") {
    const auto chain =
        buildMips(bake<Cube>([](const glm::dvec3& d) { return 1 + 0.01 * std::sin(60 * d.x); }, 63));
    const BodyInstance body;
    BodyField field(device(), toFile(chain), std::span(&body, 1));
    const auto tilt = [&](int size) {
        Extremes worst;
        for (const SurfacePoint& point : renderer_.renderGeometry(
                 {&field}, Camera::orthographic({0, 0, 3}, {0, 0, 0}, {0, 1, 0}, 2, 1, 6), {size, size})) {
            // Toward x = 1 the ripples are long, and every level keeps them.
            if (std::abs(point.position.x) < 0.5F) {
                worst.add(degreesBetween(point.position, point.normal));
            }
        }
        return worst.largest();
    };
    CHECK(tilt(200) > 25);
    CHECK(tilt(12) < 5);
}

TEST_CASE_METHOD(Bodies, "rays at edges only give the picture of rays everywhere, in any tiles") {
    const BodyInstance body;
    BodyField field(device(), toFile(bake<Cube>(Terrain(1, TerrainOptions::asteroid()), 15)),
                    std::span(&body, 1));
    BodyField nothing(device(), ball(1), {});
    Camera camera = Camera::perspective({0, 0, 4}, {0, 0, 0}, {0, 1, 0}, 0.8F, 1.2F, 1, 9);
    if (GENERATE(false, true)) {
        camera = withReversedDepth(camera);
    }
    vulkan::detail::Context::of(device())->pretendsToBeHardware = GENERATE(false, true);
    const auto draw = [&](const std::vector<Drawable*>& scene, int antialias, int tileSize = 4096) {
        return renderer_.render(scene, camera, {180, 150, antialias, {0.1F, 0.2F, 0.6F, 1}, tileSize}).rgba;
    };
    // A second drawable makes the renderer cast every ray.
    const auto everywhere = draw({&field, &nothing}, 2), atEdges = draw({&field}, 2);
    CHECK(rmsDifference(draw({&field}, 1), everywhere) > 2);
    CHECK(rmsDifference(atEdges, everywhere) < 0.4);
    CHECK(atEdges != everywhere);
    CHECK(rmsDifference(draw({&field}, 2, 100), atEdges) < 0.05);
}

TEST_CASE_METHOD(Bodies, "a body that shrinks passes from level to level with no jump") {
    const auto chain = buildMips(bake<Cube>(Terrain(1, TerrainOptions::asteroid()), 31));
    const BodyInstance body;
    BodyField field(device(), toFile(chain), std::span(&body, 1));
    // The middle pixel's ray stays the same while the pixels grow through four levels.
    const auto hitAt = [&](float height) {
        const Camera camera = Camera::orthographic({3, 2, 1}, {0, 0, 0}, {0, 0, 1}, height, 1, 8);
        return renderer_.renderGeometry({&field}, camera, {1, 1}).front().normal;
    };
    constexpr int steps = 400;
    Extremes change;
    double travelled = 0;
    glm::vec3 last = hitAt(0.03F);
    for (int step = 1; step <= steps; ++step) {
        const glm::vec3 normal = hitAt(0.03F * std::exp2(4 * float(step) / steps));
        const double degrees = glm::degrees(glm::distance(normal, last));
        last = normal;
        change.add(degrees);
        travelled += degrees;
    }
    // Each fade takes twenty steps. With none, one step would make a quarter of the way or more.
    CHECK(travelled > 5);
    CHECK(change.largest() < travelled / 18);
}

TEST_CASE_METHOD(Bodies, "bad bodies say why") {
    CHECK_THROWS_WITH(BodyField(device(), ball(-1), {}), mentions("positive"));
    CHECK_THROWS_WITH(BodyField(device(), ball(1), std::vector<BodyInstance>{{.rotation = glm::mat3(2)}}),
                      mentions("instance 0"));
}
