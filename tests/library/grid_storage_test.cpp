#include "support/catch.hpp"
#include "support/grid_functions.hpp"
#include "support/scratch.hpp"

#include <sphermite/grid/fit.hpp>
#include <sphermite/io/grid_ktx2.hpp>
#include <sphermite/io/ktx2.hpp>

using namespace sphermite;
using namespace sphermite::testing;
using enum GridStorage;

namespace {

template <int Dimension, int Order, GridStorage Storage, class Stored>
void checkRoundTrip(const Grid<Dimension, Order, Storage, Stored>& grid) {
    GridFile file = toFile(grid);
    file.attributes["note"] = "=1+1 \"caf\xc3\xa9\"\n";
    const GridFile read = decodeKtx2<GridFile>(encodeKtx2(file));
    CHECK(read.attributes == file.attributes);
    const auto loaded = toGrid<Dimension, Order, Storage, Stored>(read);
    // Under -ffast-math two inlined copies may round differently, so both go through one that is not inlined.
    double (*const volatile valueOf)(decltype(grid), const Point<Dimension>&) =
        [](decltype(grid) any, const Point<Dimension>& point) { return any.value(point); };
    for (const auto& point : pointsIn<Dimension>(grid.axes(), 50, 0.3)) {
        REQUIRE(valueOf(loaded, point) == valueOf(grid, point));
    }
}

std::vector<float> pixelsOf(const glm::ivec2& counts, const GridAxes<2>& box, double noise) {
    const GridAxis across(box[0].low(), box[0].high(), counts.x - 1),
        down(box[1].low(), box[1].high(), counts.y - 1);
    std::vector<float> pixels(std::size_t(counts.x * counts.y));
    for (int i = 0; float& pixel : pixels) {
        const int x = i % counts.x, y = i++ / counts.x;
        pixel =
            float(Waves<2>().sample({across.node(x), down.node(y)}).value + (x % 2 == 0 ? noise : -noise));
    }
    return pixels;
}

} // namespace

TEST_CASE("packed slopes and gradients come back within 8 bits") {
    Random random;
    for (int i = 0; i < 2000; ++i) {
        const glm::dvec3 direction = random.direction();
        REQUIRE(glm::distance(unpackGradient<double>(packGradient(3.0 * direction)), direction) < 0.012);
        const glm::dvec2 slopes = 1.5 * glm::dvec2(direction);
        REQUIRE(glm::distance(unpackSlopes<double>(packSlopes(slopes)), slopes) <
                0.006 * std::pow(1 + glm::dot(slopes, slopes), 1.5));
    }
    CHECK(unpackSlopes<double>(packSlopes({0, 0})) == glm::dvec2(0));
    CHECK(std::isfinite(unpackSlopes<double>(packSlopes({1e9, -1e9})).x));
}

TEST_CASE("compact grids keep the detail of high ground, in any units") {
    const auto ground = [](const glm::dvec2& p) { return 1737e3 + 500 * Waves<2>().sample(p / 1e4).value; };
    const GridAxes<2> axes{GridAxis(0, 1e4, 20), GridAxis(0, 2e4, 25)};
    const auto wide = bake<2, 1, Total, double>(ground, axes);
    const auto packed = convert<1, Packed>(wide);
    const auto halves = convert<1, Total, Half>(wide);
    CHECK((packed.byteCount() == 4 * 21 * 26 && halves.byteCount() == 6 * 21 * 26));
    for (const glm::dvec2& point : pointsIn<2>(axes, 500)) {
        REQUIRE(std::abs(packed.value(point) - wide.value(point)) < 0.6);
        REQUIRE(std::abs(halves.value(point) - wide.value(point)) < 0.6);
        REQUIRE(glm::distance(packed.sample(point).gradient, wide.sample(point).gradient) < 0.005);
    }
}

TEST_CASE("a fit passes through its values, or averages what its cells cannot hold") {
    const glm::ivec2 counts(97, 61);
    const GridAxes<2> box = testAxes<2>(7);
    const GridAxes<2> full{GridAxis(box[0].low(), box[0].high(), 96),
                           GridAxis(box[1].low(), box[1].high(), 60)};
    const std::vector<float> noisy = pixelsOf(counts, box, 0.3);
    CHECK(std::abs(fitGrid<2>(noisy, counts, full).value(glm::dvec2(full[0].node(5), full[1].node(9))) -
                   double(noisy[9 * 97 + 5])) < 1e-6);
    const auto fine = fitGrid<2>(pixelsOf(counts, box, 0), counts, testAxes<2>(150));
    const auto coarse = fitGrid<2>(noisy, counts, box);
    for (const glm::dvec2& point : pointsIn<2>(box, 300, -0.2)) {
        const auto truth = Waves<2>().sample(point);
        REQUIRE(glm::distance(fine.sample(point).gradient, truth.gradient) < 1e-4);
        REQUIRE(std::abs(coarse.value(point) - truth.value) < 0.01);
    }
    const std::array ramp{0.0F, 1.0F, 2.0F, 3.0F, 4.0F, 5.0F, 6.0F, 7.0F};
    const GridAxis unit(0, 1, 3);
    CHECK(std::abs(fitGrid<3>(ramp, glm::ivec3(2), {unit, unit, unit}).value(glm::dvec3(0.1, 0.2, 0.9)) -
                   4.1) < 1e-6);
    CHECK_THROWS_WITH(fitGrid<2>(ramp, {3, 3}, box), mentions("as many values"));
}

TEST_CASE("grids come back whole from KTX2") {
    checkRoundTrip(bake<1>(Waves<1>(), testAxes<1>(9, true), {.outside = Outside::Extend}));
    checkRoundTrip(bake<2, 1, Packed>(Waves<2>(), testAxes<2>(4)));
    checkRoundTrip(bake<3, 2, Total, Half>(ballDistance, ballAxes(3), {.outside = Outside::Distance}));
}

TEST_CASE("grid files of format version 1 still open") {
    const auto ball =
        toGrid<3, 1, Packed>(readKtx2<GridFile>(sourceFile("tests/fixtures/v1-grid-3d-packed.ktx2")));
    CHECK(std::abs(ball.value(glm::dvec3(0.7, 0.6, -0.3)) - ballDistance({0.7, 0.6, -0.3}).value) < 0.02);
    const auto waves =
        toGrid<2, 2>(readKtx2<GridFile>(sourceFile("tests/fixtures/v1-grid-2d-f16-uneven.ktx2")));
    for (const glm::dvec2& point : pointsIn<2>(testAxes<2>(1), 30)) {
        REQUIRE(std::abs(waves.value(point) - Waves<2>().sample(point).value) < 0.01);
    }
}

TEST_CASE("a damaged grid file, or one of another kind, is refused with the cause") {
    const GridFile file = toFile(bake<2, 1, Packed>(Waves<2>(), testAxes<2>(4)));
    const std::vector<std::byte> bytes = encodeKtx2(file);
    for (std::size_t size = 0; size < bytes.size(); size += 7) {
        REQUIRE_THROWS_AS(decodeKtx2<GridFile>(std::span(bytes).first(size)), FileError);
    }
    const auto edited = [&](const std::string& from, const std::string& to) {
        std::string text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
        return decodeKtx2<GridFile>(std::as_bytes(std::span(text.replace(text.find(from), to.size(), to))));
    };
    CHECK_THROWS_WITH(edited("4 4", "4 9"), mentions("does not describe"));
    CHECK_THROWS_WITH(edited("4 4", "4 0"), mentions("0 cells"));
    CHECK_THROWS_WITH(edited("-0.5 0.7", "-0.4"), mentions("checksum"));
    CHECK_THROWS_WITH(edited("packed", "zipped"), mentions("does not know"));
    CHECK_THROWS_WITH(decodeKtx2<GridFile>(bytes, {.maxBytes = 50}), mentions("too large"));
    CHECK_THROWS_WITH(toGrid<3>(file), mentions("packed grid of order 1 in 2D"));
    CHECK_THROWS_WITH(decodeKtx2(bytes), mentions("holds a grid"));
    const auto map = sourceFile("tests/fixtures/v1-cube-f16-mips-rgb.ktx2");
    CHECK_THROWS_WITH(readKtx2<GridFile>(map), mentions("rgb.ktx2") && mentions("holds a map"));
    const Scratch scratch;
    writeKtx2(scratch / "grid.ktx2", file);
    CHECK((holdsGrid(scratch / "grid.ktx2") && !holdsGrid(map)));
}
