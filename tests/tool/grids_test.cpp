#include "support/meshes.hpp"
#include "support/random.hpp"
#include "support/tool.hpp"

#include <stb_image_write.h>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

using Distance = std::function<double(const glm::dvec3&)>;

std::vector<glm::vec3> ball(float radius, const glm::vec3& center = glm::vec3(0)) {
    std::vector<glm::vec3> corners = tessellate([&](const glm::dvec3&) { return radius; }, 40);
    std::ranges::transform(corners, corners.begin(),
                           [&](const glm::vec3& corner) { return corner + center; });
    return corners;
}

class Grids : public Tool {
protected:
    /// Value and gradient at each point.
    std::vector<glm::dvec4> sample(const std::vector<glm::dvec3>& points,
                                   const std::string& flags = "") const {
        std::ostringstream text;
        text.precision(17);
        for (const glm::dvec3& point : points) {
            text << point.x << ' ' << point.y << ' ' << point.z << '\n';
        }
        scratch_.write("points.txt", text.str());
        const std::vector<double> numbers = run("sample g.ktx2 --points points.txt " + flags).numbers();
        REQUIRE(numbers.size() == 4 * points.size());
        std::vector<glm::dvec4> samples(points.size());
        std::memcpy(static_cast<void*>(samples.data()), numbers.data(), numbers.size() * sizeof(double));
        return samples;
    }

    /// At random points within `reach` of the origin, which lie at least `gap` from the true surface.
    void checkSigns(const Distance& truth, double reach, double gap) const {
        Random random;
        std::vector<glm::dvec3> points(4000);
        std::ranges::generate(points, [&] { return random.direction() * random.uniform(0, reach); });
        std::erase_if(points, [&](const glm::dvec3& point) { return std::abs(truth(point)) < gap; });
        for (std::size_t i = 0; const glm::dvec4& found : sample(points)) {
            REQUIRE(found.x * truth(points[i++]) > 0);
        }
    }

    Outcome bake(const std::vector<glm::vec3>& corners, const std::string& flags) const {
        scratch_.write("mesh.stl", binaryStl(corners));
        return run("bake mesh.stl --layout sdf -o g.ktx2 " + flags);
    }
};

} // namespace

TEST_CASE_METHOD(Grids, "a ball's distance field is in the mesh's units, and higher orders beat trilinear") {
    const glm::dvec3 center(100, -40, 7);
    Random random;
    std::vector<glm::dvec3> points(500);
    std::ranges::generate(points, [&] { return center + random.direction() * random.uniform(18, 22); });
    const auto error = [&](const std::string& flags) {
        CHECK_THAT(bake(ball(20, center), "--resolution 12 " + flags).err, !mentions("warning"));
        double sum = 0;
        for (std::size_t i = 0; const glm::dvec4& found : sample(points)) {
            const glm::dvec3 offset = points[i++] - center;
            sum += std::abs(found.x - (glm::length(offset) - 20));
            REQUIRE(glm::distance(glm::dvec3(found.y, found.z, found.w), glm::normalize(offset)) < 0.2);
        }
        return sum;
    };
    const double trilinear = error("--order 0");
    for (const std::string flags : {"", "--order 2", "--mixed adini", "--format packed", "--format f16"}) {
        CAPTURE(flags);
        CHECK(error(flags) < trilinear / 4);
    }
    CHECK(std::abs(sample({center + glm::dvec3(0, 90, 0)})[0].x - 70) < 0.1);
    CHECK_THAT(run("info g.ktx2").out, mentions("layout: sdf") && mentions("x: 12 cells from 76 to 124"));

    run("render g.ktx2 -o ball.png --gbuffer g.npy --size 64x64 --shadows --fov 30");
    const auto hits = hitsIn("g.npy");
    CHECK(hits.size() > 500);
    for (const auto& [position, normal] : hits) {
        REQUIRE(glm::distance(glm::dvec3(position), center + 20.0 * glm::dvec3(normal)) < 1);
        REQUIRE(std::abs(glm::distance(glm::dvec3(position), center) - 20) < 0.1);
    }
}

TEST_CASE_METHOD(Grids, "a box's nodes get its exact distance, even where they lie on its faces") {
    bake(tessellate(
             [](const glm::dvec3& d) {
                 return 1 / std::max({std::abs(d.x), std::abs(d.y), std::abs(d.z)});
             },
             1),
         "--resolution 12");
    std::vector<glm::dvec3> nodes(13UL * 13 * 13);
    std::ranges::generate(nodes, [i = -1]() mutable {
        ++i;
        return 0.2 * glm::dvec3(i % 13, i / 13 % 13, i / 169) - 1.2;
    });
    for (std::size_t i = 0; const glm::dvec4& found : sample(nodes)) {
        const glm::dvec3 beyond = glm::abs(nodes[i++]) - 1.0;
        REQUIRE(std::abs(found.x - glm::length(glm::max(beyond, 0.0)) -
                         std::min(std::max({beyond.x, beyond.y, beyond.z}), 0.0)) < 1e-5);
    }
    CHECK(glm::distance(sample({{0.1, -1, 0.3}})[0], glm::dvec4(0, 0, -1, 0)) < 1e-4);
}

TEST_CASE_METHOD(Grids, "the sign survives holes, flipped faces, overlaps and cavities") {
    const Distance unitBall = [](const glm::dvec3& p) { return glm::length(p) - 1; };
    std::vector<glm::vec3> holed, flipped = ball(1), overlapping = ball(0.6F, {0.4F, 0, 0}),
                                  hollow = ball(0.5F);
    Random random;
    for (std::size_t i = 0; i < flipped.size(); i += 3) {
        if (flipped[i].z < 0.96F && flipped[i].x > -0.99F && random.uniform() > 0.01) {
            holed.insert(holed.end(), &flipped[i], &flipped[i] + 3);
        }
        std::swap(flipped[i], flipped[i + random.index(2)]);
        std::swap(hollow[i], hollow[i + 1]);
    }
    CHECK_THAT(bake(holed, "--resolution 24").err, mentions("mesh.stl") && mentions("not closed"));
    checkSigns(unitBall, 1.3, 0.12);
    CHECK_THAT(bake(flipped, "--resolution 24").err, mentions("flipped"));
    checkSigns(unitBall, 1.3, 0.02);
    std::ranges::copy(ball(0.6F, {-0.4F, 0, 0}), std::back_inserter(overlapping));
    bake(overlapping, "--resolution 40");
    checkSigns([](const glm::dvec3& p) { return glm::distance(glm::abs(p), {0.4, 0, 0}) - 0.6; }, 1.1, 0.04);
    std::ranges::copy(ball(1), std::back_inserter(hollow));
    bake(hollow, "--resolution 24");
    checkSigns([](const glm::dvec3& p) { return std::abs(glm::length(p) - 0.75) - 0.25; }, 1.3, 0.02);
    CHECK_THAT(bake({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, "--resolution 8").err, mentions("sheet"));
}

TEST_CASE_METHOD(Grids, "a height image keeps its pixels and its axes, and is drawn in three modes") {
    const auto truth = [](double x, double y) {
        return 100 + 60 * std::sin(0.2 * x) * std::cos(0.15 * y) + y;
    };
    std::vector<std::uint8_t> pixels(61UL * 41);
    for (int i = 0; std::uint8_t & pixel : pixels) {
        const int row = i / 61;
        pixel = std::uint8_t(std::lround(truth(i++ % 61, 40 - row)));
    }
    stbi_write_png((scratch_ / "h.png").c_str(), 61, 41, 1, pixels.data(), 0);
    const std::string command =
        "bake h.png --layout heightfield --pixel-size 30 --scale 2 --offset 1000 -o g.ktx2 ";
    run(command);
    CHECK(std::abs(sample({{30 * 7, 30 * 38, 0}})[0].x - (1000 + 2 * pixels[2 * 61 + 7])) < 1e-3);
    for (const std::string flags : {"--format packed", "--order 2", "--tolerance 3", "--resolution 15"}) {
        CAPTURE(flags);
        run(command + flags);
        CHECK(std::abs(sample({{500, 333, 0}})[0].x - (1000 + 2 * truth(500.0 / 30, 333.0 / 30))) < 3);
    }
    const auto drawingErrors = [&](const std::string& method) {
        run("render g.ktx2 -o h-" + method +
            ".png --gbuffer g.npy --size 96x64 --exaggeration 2 --elevation 90 --zoom 2 --method " + method);
        glm::dvec2 sum(0);
        const auto hits = hitsIn("g.npy");
        REQUIRE(hits.size() == 96UL * 64);
        for (const auto& [position, normal] : hits) {
            const auto height = [&, p = glm::dvec3(position)](double dx, double dy) {
                return 2000 + 4 * truth((p.x + dx) / 30, (p.y + dy) / 30);
            };
            const glm::dvec3 up(height(-0.5, 0) - height(0.5, 0), height(0, -0.5) - height(0, 0.5), 1);
            sum += glm::dvec2(std::abs(double(position.z) - height(0, 0)),
                              glm::distance(glm::dvec3(normal), glm::normalize(up)));
        }
        return sum / double(hits.size());
    };
    const glm::dvec2 hermite = drawingErrors("hermite"), bilinear = drawingErrors("bilinear"),
                     mixed = drawingErrors("hermite-normals");
    CHECK((hermite.x < 1 && hermite.x < bilinear.x / 5 && std::abs(mixed.x - bilinear.x) < 1e-3));
    CHECK((hermite.y < bilinear.y / 2 && mixed.y < bilinear.y / 2));
    CHECK(std::abs(sample({{60, 0, 0}}, "--filter bilinear")[0].x -
                   (sample({{0, 0, 0}})[0].x + sample({{120, 0, 0}})[0].x) / 2) < 1e-3);
}

TEST_CASE_METHOD(Grids, "ktx-parse reads our grids, and finds them to the spec") {
    const auto cube = tessellate([](const glm::dvec3&) { return std::sqrt(3.0); }, 1);
    for (const std::string flags : {"--order 0", "--order 2 --format f16", "--format packed"}) {
        bake(cube, "--resolution 4 " + flags);
        must("node '" + sourceFile("tests/peers/check_grid_ktx2.mjs").string() +
             "' '" SPHERMITE_PEERS_DIR "' g.ktx2");
    }
}

TEST_CASE_METHOD(Grids, "the wrong input or flags for a grid are refused with the cause") {
    bake(ball(1), "--resolution 4");
    scratch_.write("sh.txt", "1 0 0 0");
    scratch_.write("pairs.txt", "0 0 0\n1 2\n");
    scratch_.write("cut.ktx2", readFile(scratch_ / "g.ktx2").substr(0, 900));
    run("bake sh.txt -o m.ktx2");
    refuse("bake sh.txt --layout sdf -o x.ktx2", 1, {"sh.txt", "not a mesh"});
    refuse("bake mesh.stl --layout heightfield -o x.ktx2", 1, {"mesh.stl", "not an image"});
    refuse("bake gone.obj --layout sdf -o x.ktx2", 1, {"gone.obj"});
    refuse("bake mesh.stl --layout sdf --resolution 5000 -o x.ktx2", 1, {"mesh.stl", "too large"});
    refuse("bake mesh.stl --layout sdf --tolerance 1e-9 --max-resolution 6 -o x.ktx2", 1,
           {"mesh.stl", "out of reach"});
    refuse("bake mesh.stl --layout sdf --order 3 -o x.ktx2", 2, {"--order"});
    refuse("bake mesh.stl --layout sdf --order 2 --format packed -o x.ktx2", 2, {"--order 1"});
    refuse("bake mesh.stl --layout sdf --mips -o x.ktx2", 2, {"--mips"});
    refuse("bake mesh.stl --order 1 -o x.ktx2", 2, {"--layout sdf"});
    refuse("sample g.ktx2 --points pairs.txt", 1, {"pairs.txt", "line 2"});
    refuse("sample g.ktx2 --directions pairs.txt", 2, {"--points"});
    refuse("sample m.ktx2 --points pairs.txt", 2, {"--directions"});
    refuse("sample g.ktx2", 2, {"--points"});
    refuse("render cut.ktx2 -o x.png", 1, {"cut.ktx2", "cut short"});
    refuse("render g.ktx2 --method bicubic -o x.png", 2, {"hermite-normals"});
    refuse("render m.ktx2 --method hermite-normals -o x.png", 2, {"hermite-normals"});
}
