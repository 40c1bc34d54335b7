#include "support/catch.hpp"
#include "support/random.hpp"

#include "make/any_map.hpp"
#include "support/meshes.hpp"
#include "support/tool.hpp"
#include <ImfRgbaFile.h>
#include <sphermite/detail/directions.hpp>
#include <sphermite/io/ktx2.hpp>
#include <stb_image_write.h>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

const glm::dvec3 axes(1, 0.7, 0.5);

double ellipsoid(const glm::dvec3& direction) {
    return 1 / glm::length(direction / axes);
}

class BakedBodies : public Tool {
protected:
    std::unique_ptr<toolkit::AnyMap> open(const std::string& name) const {
        return toolkit::openAnyMap(readKtx2(scratch_ / name), name);
    }

    template <class Truth>
    double worstError(const std::string& name, const Truth& truth, std::size_t channel = 0) const {
        const auto map = open(name);
        Extremes worst;
        for (const glm::dvec3& direction : detail::spiralDirections(5000)) {
            worst.add(std::abs(map->sample(direction, 0, channel).value - truth(direction)));
        }
        return worst.largest();
    }
};

/// 64 x 32 pixels of 100 + 50 y.
template <class Number>
std::vector<Number> ramp(int channels) {
    std::vector<Number> pixels;
    for (int y = 0; y < 32; ++y) {
        for (int x = 0; x < 64; ++x) {
            const double value = 100 + 50 * std::sin((y + 0.5) * std::numbers::pi / 32) *
                                           std::sin((x - 31.5) * std::numbers::pi / 32);
            pixels.insert(pixels.end(), std::size_t(channels),
                          Number(std::is_integral_v<Number> ? std::round(value) : value));
        }
    }
    return pixels;
}

} // namespace

TEST_CASE_METHOD(BakedBodies,
                 "an ellipsoid mesh matches its closed form, wherever it is and however it faces") {
    std::vector<glm::vec3> corners = tessellate(ellipsoid, 40);
    for (std::size_t i = 0; i < corners.size(); i += 9) {
        std::swap(corners[i], corners[i + 1]);
    }
    std::ranges::transform(corners, corners.begin(),
                           [](const glm::vec3& corner) { return corner + glm::vec3(5, -3, 2); });
    scratch_.write("e.stl", binaryStl(corners));
    const Outcome outcome = run("bake e.stl --resolution 32 -o e.ktx2");
    CHECK_THAT(outcome.out,
               mentions("not star-shaped: 0%") && mentions("largest error") && mentions("channels: 1"));
    CHECK_THAT(outcome.err, mentions("flipped"));
    CHECK(worstError("e.ktx2", ellipsoid) < 2e-3);
    run("render e.ktx2 -o e.png --gbuffer e.npy --size 80x80 --azimuth 40 --fov 30");
    REQUIRE(hitsIn("e.npy").size() > 500);
    for (const auto& [position, normal] : hitsIn("e.npy")) {
        REQUIRE(std::abs(glm::length((glm::dvec3(position) - glm::dvec3(5, -3, 2)) / axes) - 1) < 4e-3);
    }
}

TEST_CASE_METHOD(BakedBodies,
                 "hidden surface is measured, holes are filled, and a centre outside is refused") {
    std::vector<glm::vec3> shells = tessellate([](const glm::dvec3&) { return 2; }, 20);
    const std::vector<glm::vec3> inner = tessellate([](const glm::dvec3&) { return 1; }, 20);
    scratch_.write("open.stl", binaryStl({inner.begin(), inner.end() - 1200}));
    shells.insert(shells.end(), inner.begin(), inner.end());
    scratch_.write("shells.stl", binaryStl(shells));
    CHECK_THAT(run("bake shells.stl --resolution 8 -o s.ktx2").out, mentions("not star-shaped: 20%"));
    CHECK(worstError("s.ktx2", [](const glm::dvec3&) { return 2; }) < 0.01);
    CHECK_THAT(run("bake open.stl --center 0,0,0 --resolution 8 -o o.ktx2").err, mentions("it is open"));
    CHECK(worstError("o.ktx2", [](const glm::dvec3&) { return 1; }) < 0.01);
    refuse("bake shells.stl --center 9,0,0 -o x.ktx2", 1, {"shells.stl", "outside", "--center"});
    scratch_.write("points.obj", "v 0 0 0\nv 1 0 0\nl 1 2\n");
    refuse("bake points.obj -o x.ktx2", 1, {"points.obj"});
    scratch_.write("cut.stl", binaryStl(inner).substr(0, 5000));
    refuse("bake cut.stl -o x.ktx2", 1, {"cut.stl"});
}

TEST_CASE_METHOD(BakedBodies, "vertex colours bake, and each common format reads") {
    scratch_.write("o.ply",
                   "ply\nformat ascii 1.0\nelement vertex 6\nproperty float x\nproperty float y\nproperty "
                   "float z\nproperty uchar red\n"
                   "property uchar green\nproperty uchar blue\nelement face 8\nproperty list uchar int "
                   "vertex_indices\nend_header\n"
                   "1 0 0 255 0 0\n0 1 0 0 0 0\n-1 0 0 0 0 0\n0 -1 0 0 0 0\n0 0 1 0 0 255\n0 0 -1 0 0 0\n"
                   "3 0 1 4\n3 1 2 4\n3 2 3 4\n3 3 0 4\n3 1 0 5\n3 2 1 5\n3 3 2 5\n3 0 3 5\n");
    run("bake o.ply --resolution 32 --scale 10 -o o.ktx2");
    const auto sum = [](const glm::dvec3& d) { return std::abs(d.x) + std::abs(d.y) + std::abs(d.z); };
    CHECK(worstError("o.ktx2", [&](const glm::dvec3& d) { return 10 / sum(d); }) < 0.15);
    CHECK(worstError(
              "o.ktx2", [&](const glm::dvec3& d) { return std::max(d.x, 0.0) / sum(d); }, 1) < 0.02);
    run("render o.ktx2 -o o.png --size 64x64");
    CHECK((picture("o.png").at(30, 33).r > 120 && picture("o.png").at(30, 33).b < 40));

    const std::filesystem::path models = "/usr/share/assimp/models/";
    if (std::filesystem::exists(models)) {
        for (const std::string name : {"OBJ/box.obj", "PLY/cube_binary.ply", "STL/sphereWithHole.stl"}) {
            CHECK_THAT(run("bake " + (models / name).string() + " --resolution 6 -o m.ktx2").out,
                       mentions("source: mesh"));
        }
        CHECK_THAT(run("bake " + (models / "glTF2/BoxTextured-glTF-Binary/BoxTextured.glb").string() +
                       " --resolution 6 -o m.ktx2")
                       .out,
                   mentions("channels: 4"));
    }
}

TEST_CASE_METHOD(BakedBodies, "each image format gives the same heights, with east to the right") {
    stbi_write_png((scratch_ / "grey.png").c_str(), 64, 32, 1, ramp<std::uint8_t>(1).data(), 0);
    stbi_write_png((scratch_ / "rgba.png").c_str(), 64, 32, 4, ramp<std::uint8_t>(4).data(), 0);
    stbi_write_hdr((scratch_ / "f.hdr").c_str(), 64, 32, 3, ramp<float>(3).data());
    {
        std::vector<Imf::Rgba> pixels;
        for (const float value : ramp<float>(1)) {
            pixels.emplace_back(pixels.size() == 1024 ? NAN : value, value, value);
        }
        pixels[1024].g = pixels[1024].b = pixels[1023].r;
        Imf::RgbaOutputFile file((scratch_ / "f.exr").c_str(), 64, 32);
        file.setFrameBuffer(pixels.data(), 1, 64);
        file.writePixels(32);
    }
    for (const std::string name : {"grey.png", "rgba.png", "f.hdr", "f.exr"}) {
        const Outcome outcome = run("bake " + name + " --resolution 4 --scale 0.1 --offset -10 -o m.ktx2");
        CHECK_THAT(outcome.out, mentions("channels: 1"));
        CHECK((outcome.err.find("NaN") != std::string::npos) == (name == "f.exr"));
        CHECK(worstError("m.ktx2", [](const glm::dvec3& d) { return 5 * d.y; }) < 0.12);
        scratch_.write(
            "cut-" + name,
            readFile(scratch_ / name).substr(0, std::filesystem::file_size(scratch_ / name) * 3 / 4));
        refuse("bake cut-" + name + " -o x.ktx2", 1, {"cut-" + name});
    }
    run("bake grey.png --up y -o m.ktx2");
    CHECK(worstError("m.ktx2", [](const glm::dvec3& d) { return 100 - 50 * d.z; }) < 1);
    stbi_write_png((scratch_ / "square.png").c_str(), 32, 32, 1, ramp<std::uint8_t>(1).data(), 0);
    refuse("bake square.png -o x.ktx2", 1, {"square.png", "twice as wide"});
}

TEST_CASE_METHOD(BakedBodies, "an image finer than the map is averaged, in every layout") {
    std::vector<std::uint8_t> checks(std::size_t(512) * 256);
    for (std::size_t i = 0; i < checks.size(); ++i) {
        checks[i] = (i / 2 + i / 1024) % 2 == 0 ? 0 : 200;
    }
    stbi_write_png((scratch_ / "checks.png").c_str(), 512, 256, 1, checks.data(), 0);
    for (const std::string flags :
         {"", "--layout padded-cube --filter bilinear", "--layout octahedral", "--layout fibonacci"}) {
        run("bake checks.png --resolution 6 -o m.ktx2 " + flags);
        CHECK(worstError("m.ktx2", [](const glm::dvec3&) { return 100; }) < 8);
    }
}

TEST_CASE_METHOD(BakedBodies, "the Moon's highest point lies where LOLA has it") {
    NEEDS_DATA();
    run("bake '" + dataFile("moon_height.png").string() +
        "' --scale 0.0005 --offset 1727.4 --resolution 256 --format f16 -o moon.ktx2");
    const std::vector<glm::dvec3> directions = detail::spiralDirections(4000000);
    std::vector<double> radii(directions.size());
    open("moon.ktx2")->source().values(directions, radii);
    const auto top = std::size_t(std::ranges::max_element(radii) - radii.begin());
    const double latitude = glm::radians(5.375), longitude = glm::radians(-158.625);
    CHECK(degreesBetween(directions[top], {std::cos(latitude) * std::cos(longitude),
                                           std::cos(latitude) * std::sin(longitude), std::sin(latitude)}) <
          0.25);
    CHECK(std::abs(radii[top] - 1747.904) < 0.3);
}

TEST_CASE_METHOD(BakedBodies, "render takes terrain, ramps, albedo, other layouts and belts") {
    run("bake --terrain planet --seed 4 --resolution 30 --layout octahedral -o p.ktx2");
    scratch_.write("ramp.csv", "value,r,g,b\n0.9,0,255,0\n1.1,0,255,0\n");
    run("render p.ktx2 --ramp ramp.csv --sun 1,0,0 --ambient 0 -o r.png --size 41x41");
    CHECK((picture("r.png").at(20, 20).g > 240 && picture("r.png").at(20, 20).r == 0));
    stbi_write_png((scratch_ / "a.png").c_str(), 64, 32, 1, ramp<std::uint8_t>(1).data(), 0);
    run("render p.ktx2 --albedo a.png --azimuth 90 --sun 0,1,0 --exaggeration 0.01 -o a2.png --size 41x41");
    CHECK(std::abs(picture("a2.png").at(20, 20).r - 150) < 4);
    run("render p.ktx2 --count 30 --shadows -o b.png --gbuffer b.npy --size 120x80");
    CHECK(hitsIn("b.npy").size() > 100);
    refuse("render p.ktx2 --radius -5 -o x.png", 1, {"p.ktx2", "--radius"});
    refuse("bake -o x.ktx2", 2, {"--terrain"});
}
