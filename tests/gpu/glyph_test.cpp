#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/real_odfs.hpp"
#include "support/validated_device.hpp"

using namespace sphermite;
using namespace sphermite::testing;

namespace {

using namespace vulkan;

GlyphSet randomGlyphs(const sh::Band& band, std::size_t columns) {
    GlyphSet set{band, Random().field(band, columns * columns)};
    set.placeOnGrid(columns);
    return set;
}

Camera fromAbove(float height) {
    return Camera::orthographic({0, 0, 5}, {0, 0, 0}, {0, 1, 0}, height, 1, 10);
}

double meanDifference(const Picture& a, const Picture& b) {
    return std::transform_reduce(a.rgba.begin(), a.rgba.end(), b.rgba.begin(), 0.0, std::plus(),
                                 [](int x, int y) { return std::abs(x - y); }) /
           double(a.rgba.size());
}

class Renderer : public ValidatedDevice {
protected:
    /// Compares with a dense march, counting a hit within 2% of the radius as the same.
    void tally(const GlyphSet& set, const GlyphOptions& options, const Camera& camera, int size,
               HitTally& into) {
        GlyphField field(device(), set.glyphs(), options);
        tallyHits(referenceHits(set, options, camera, {size, size}),
                  renderer_.renderGeometry({&field}, camera, {size, size}), 0.02 * double(options.radius),
                  into);
    }

    Picture draw(const GlyphSet& set, const GlyphOptions& options, const Camera& camera,
                 const PictureOptions& picture) {
        GlyphField field(device(), set.glyphs(), options);
        return renderer_.render({&field}, camera, picture);
    }

    OffscreenRenderer renderer_{device()};
};

} // namespace

TEST_CASE_METHOD(Renderer, "real ODFs match a dense march") {
    NEEDS_DATA();
    const bool brain = GENERATE(true, false);
    GlyphSet set = brain
                       ? readOdfs(dataFile("brain_crop_fod.nii.gz"), sh::Convention::Mrtrix, 100)
                       : readOdfs(dataFile("fibercup_fodf.nii.gz"), sh::Convention::Descoteaux07Legacy, 100);
    set.placeOnGrid(10);
    const auto expected = referenceHits(set, {}, fromAbove(10), {487, 487});
    for (const Method method : {Method::Exact, Method::Hermite}) {
        GlyphField field(device(), set.glyphs(), {.method = method});
        HitTally tally;
        tallyHits(expected, renderer_.renderGeometry({&field}, fromAbove(10), {487, 487}), 0.01, tally);
        CAPTURE(brain, method);
        CHECK(tally.hits() > 20000);
        CHECK(tally.wrongPercent() <= (method == Method::Exact ? 0.1 : 0.3));
        CHECK(tally.medianNormalError() <= 0.5);
    }
}

TEST_CASE_METHOD(Renderer, "overlapping, mirrored and odd glyphs have the right depth from any camera") {
    GlyphSet set = randomGlyphs(sh::Band(5), 3);
    set.frame = glm::mat3(Random().rotation() * -1.0);
    const Camera camera =
        GENERATE(Camera::orthographic({4, -3, 2}, {0, 0, 0}, {0, 0, 1}, 3.5F, 1, 20),
                 Camera::perspective({2.5F, -2, 1.5F}, {0, 0, 0}, {0, 0, 1}, 1.1F, 1, 0.1F, 20),
                 Camera::perspective({0.3F, 0.2F, 1.05F}, {0, 0, 0}, {0, 1, 0}, 2.2F, 1, 0.05F, 20));
    HitTally hits;
    tally(set, {.resolution = 16, .negative = Negative::Abs, .radius = 0.9F}, camera, 120, hits);
    CHECK(hits.hits() > 1000);
    CHECK(hits.wrongPercent() < 0.3);
    CHECK(hits.medianNormalError() < 0.2);
}

TEST_CASE_METHOD(Renderer, "every method draws the same surface, each to its own accuracy") {
    const auto [method, mostWrong, normalError] =
        GENERATE(std::tuple(Method::Bicubic, 0.5, 1.0), std::tuple(Method::FastBicubic, 0.5, 1.0),
                 std::tuple(Method::BicubicGather, 0.5, 1.0), std::tuple(Method::BSpline, 0.5, 1.0),
                 std::tuple(Method::Bilinear, 3.0, 3.0), std::tuple(Method::Nearest, 60.0, 12.0));
    HitTally hits;
    tally(randomGlyphs(sh::Band(4, Symmetry::Even), 2), {.method = method, .resolution = 33}, fromAbove(2),
          100, hits);
    CHECK(hits.wrongPercent() < mostWrong);
    CHECK(hits.medianNormalError() < normalError);
}

TEST_CASE_METHOD(Renderer, "any degree draws, by table and exactly") {
    const sh::Band band =
        GENERATE(sh::Band(0), sh::Band(1), sh::Band(16, Symmetry::Even), sh::Band(18, Symmetry::Even));
    for (const Method method : {Method::Exact, Method::Hermite}) {
        HitTally hits;
        tally(randomGlyphs(band, 1), {.method = method, .negative = Negative::Abs}, fromAbove(1), 70, hits);
        CAPTURE(band.degree(), method);
        CHECK(hits.wrongPercent() < 0.5);
    }
}

TEST_CASE_METHOD(Renderer, "the compute shader bakes what the host bakes") {
    const GlyphSet set = randomGlyphs(sh::Band(6, Symmetry::Even), 5);
    GlyphOptions options =
        GENERATE(GlyphOptions{}, GlyphOptions{.method = Method::Bilinear, .format = TableFormat::F32});
    options.bakeOn = BakeOn::Host;
    const Picture onHost = draw(set, options, fromAbove(5), {200, 200, 1});
    options.bakeOn = BakeOn::Device;
    CHECK(meanDifference(draw(set, options, fromAbove(5), {200, 200, 1}), onHost) < 0.05);
    CHECK(meanDifference(renderer_.render({}, fromAbove(5), {200, 200, 1}), onHost) > 5);
}

TEST_CASE_METHOD(Renderer, "tiles and a small budget change nothing, and unseen glyphs stay unbaked") {
    const GlyphSet set = randomGlyphs(sh::Band(8, Symmetry::Even), 30);
    GlyphField whole(device(), set.glyphs(), {.resolution = 8});
    const Picture expected = renderer_.render({&whole}, fromAbove(30), {301, 301});
    CHECK(whole.stats().tableBytes <= std::size_t(900) * 2048);

    GlyphField streamed(device(), set.glyphs(), {.resolution = 8, .memoryBudget = 400000});
    renderer_.render({&streamed}, fromAbove(1), {16, 16});
    CHECK(streamed.stats().tableBytes < 300000);
    CHECK(meanDifference(
              renderer_.render({&streamed}, fromAbove(30), {.width = 301, .height = 301, .tileSize = 256}),
              expected) < 0.02);
    CHECK(streamed.stats().tableBytes <= 400000);
}

TEST_CASE_METHOD(Renderer, "edges are antialiased to the area that they cover") {
    const GlyphSet ball{sh::Band(0), {1}, {{0, 0, 0}}};
    const Picture picture = draw(ball, {}, fromAbove(1.6F),
                                 {.width = 32, .height = 32, .antialias = 4, .background = glm::vec4(0)});
    double area = 0;
    int partial = 0;
    for (std::size_t i = 3; i < picture.rgba.size(); i += 4) {
        area += picture.rgba[i] / 255.0;
        partial += int(picture.rgba[i] % 255 != 0);
    }
    CHECK(std::abs(area - 100 * std::numbers::pi) < 2);
    CHECK(partial > 40);
}

TEST_CASE_METHOD(Renderer, "global normalisation keeps sizes in proportion, despite an outlier") {
    GlyphSet set{sh::Band(0), std::vector<float>(100, 2)};
    set.coefficients[1] = 1;
    set.coefficients[2] = 1e6F;
    set.coefficients[3] = std::nanf("");
    set.placeOnGrid(10);
    const GlyphField field(device(), set.glyphs(), {.normalize = Normalize::Global});
    CHECK(field.stats().glyphs == 99);
    for (const auto& [glyph, radius] : {std::pair(0U, 0.5), std::pair(1U, 0.25), std::pair(2U, 0.5)}) {
        const GlyphPick pick = field.pick({glm::dvec3(set.centers[glyph]) + glm::dvec3(0, 0, 3), {0, 0, -1}})
                                   .value_or(GlyphPick{99, {}, {}, 0});
        CHECK(pick.glyph == glyph);
        CHECK(std::abs(pick.position.z - radius) < 1e-4);
        CHECK(std::abs(pick.value * std::sqrt(4 * std::numbers::pi) / double(set.coefficients[glyph]) - 1) <
              1e-5);
    }
}

TEST_CASE_METHOD(Renderer, "bad fields and pictures say what is allowed") {
    const GlyphSet set = randomGlyphs(sh::Band(2), 2);
    CHECK_THROWS_WITH(GlyphField(device(), {sh::Band(3), set.coefficients, set.centers}),
                      mentions("16 coefficients each"));
    CHECK_THROWS_WITH(GlyphField(device(), set.glyphs(), {.resolution = 500}), mentions("1 to 128"));
    CHECK_THROWS_WITH(renderer_.render({}, {}, {0, 5}), mentions("1 to 32768"));
    CHECK_THROWS_WITH(Device({.name = "no such device"}), mentions("there are: "));
}
