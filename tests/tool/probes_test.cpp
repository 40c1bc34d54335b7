#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/tool.hpp"
#include <nlohmann/json.hpp>
#include <stb_image_write.h>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

class Probes : public Tool {
protected:
    Probes() {
        scratch_.write("axes.txt", "1 0 0 1 0 0 .3\n0 1 0 0 1 0 .3\n0 0 1 0 0 1 .3\n-1 0 0 -1 0 0 .3\n0 -1 0 "
                                   "0 -1 0 .3\n0 0 -1 0 0 -1 .3\n");
    }

    /// Red, green and blue lights of 2 x 2 pixels on a dim ground.
    void writeLights(const std::string& name, const glm::ivec2& size,
                     const std::array<glm::ivec2, 3>& corners) const {
        std::vector<float> rgb(3 * std::size_t(size.x) * std::size_t(size.y), 0.001F);
        for (std::size_t channel = 0; channel < 3; ++channel) {
            for (int i = 0; i < 4; ++i) {
                const int pixel = (corners[channel].y + i / 2) * size.x + corners[channel].x + i % 2;
                rgb[3 * std::size_t(pixel) + channel] = 64;
            }
        }
        stbi_write_hdr((scratch_ / name).c_str(), size.x, size.y, 3, rgb.data());
    }

    /// For each channel, the line of axes.txt that reflects the most.
    std::array<std::size_t, 3> brightestAxes(const std::string& fitArguments) const {
        run("probe fit " + fitArguments + " -o p.json");
        const std::vector<double> rgb = run("probe eval p.json --queries axes.txt").numbers();
        std::array<std::size_t, 3> axes{};
        for (std::size_t i = 0; i < rgb.size(); ++i) {
            axes[i % 3] = rgb[i] > rgb[3 * axes[i % 3] + i % 3] ? i / 3 : axes[i % 3];
        }
        return axes;
    }
};

} // namespace

TEST_CASE_METHOD(Probes, "a light on an axis reflects on that axis, from every kind of image") {
    using Axes = std::array<std::size_t, 3>;
    writeLights("sphere.hdr", {64, 32}, {{{31, 15}, {15, 15}, {5, 0}}});
    CHECK(brightestAxes("sphere.hdr") == Axes{0, 1, 2});
    CHECK(brightestAxes("sphere.hdr --preset paper") == Axes{0, 1, 2});
    CHECK(brightestAxes("sphere.hdr --up y --orders 5,1 --lobes 3") == Axes{0, 5, 1});
    writeLights("wide.hdr", {64, 48}, {{{55, 23}, {7, 23}, {23, 7}}});
    CHECK(brightestAxes("wide.hdr") == Axes{3, 1, 2});
    writeLights("tall.hdr", {48, 64}, {{{23, 55}, {39, 23}, {23, 39}}});
    CHECK(brightestAxes("tall.hdr") == Axes{3, 4, 5});
}

TEST_CASE_METHOD(Probes, "grey sRGB with alpha is linearised, and many files fit at once") {
    const std::vector<std::uint8_t> grey(std::size_t(16) * 8 * 2, 188), white(std::size_t(16) * 8 * 3, 255);
    stbi_write_png((scratch_ / "a \"b\".png").c_str(), 16, 8, 2, grey.data(), 0);
    stbi_write_jpg((scratch_ / "white.jpg").c_str(), 16, 8, 3, white.data(), 95);
    run("probe fit 'a \"b\".png' white.jpg -o probes");
    CHECK(nlohmann::json::parse(readFile(scratch_ / "probes/a \"b\".json")).at("source") == "../a \"b\".png");
    CHECK(std::abs(run("probe eval 'probes/a \"b\".json' --queries axes.txt").numbers()[0] /
                       run("probe eval probes/white.json --queries axes.txt").numbers()[0] -
                   0.503) < 0.003);
    run("probe render probes/white.json -o s.png --size 236x250");
    // The probe, the split sum and the reference agree on uniform light.
    const Pixels sheet = picture("s.png");
    CHECK((sheet.at(136, 30).g > 100 && std::abs(sheet.at(136, 30).g - sheet.at(136, 70).g) <= 1 &&
           std::abs(sheet.at(136, 30).g - sheet.at(136, 110).g) <= 1));
    std::filesystem::remove(scratch_ / "white.jpg");
    CHECK_THAT(run("probe render probes/white.json -o s.png --size 60x30").err, mentions("--environment"));
}

TEST_CASE_METHOD(Probes, "probes of format version 1 open, and bad ones are named") {
    const std::string stored = readFile(sourceFile("tests/fixtures/v1-probe.json"));
    scratch_.write("v1.json", stored);
    scratch_.write("q.txt", "0 0 1 0 0 1 1\n1 0 0 1 0 0 5\n");
    // Uniform light of (1, 2, 4), and a red point light of power pi on +x. At alpha = 1 the albedo is 1 -
    // ln 2.
    const Outcome outcome = run("probe eval v1.json --queries q.txt");
    const double albedo = 1 - std::log(2);
    CHECK(largestDifference(outcome.numbers(),
                            {albedo, 2 * albedo, 4 * albedo, albedo + 0.25, 2 * albedo, 4 * albedo}) < 2e-3);
    CHECK_THAT(outcome.err, mentions("clamped"));
    scratch_.write("cut.json", stored.substr(0, 150));
    refuse("probe eval cut.json --queries q.txt", 1, {"cut.json"});
    scratch_.write("newer.json",
                   std::string(stored).replace(stored.find("\"version\": 1"), 12, "\"version\": 2"));
    refuse("probe eval newer.json --queries q.txt", 1, {"newer.json", "newer Sphermite"});
    scratch_.write("short.txt", "0 0 1 0 0 1 1\n0 0 1\n");
    refuse("probe eval v1.json --queries short.txt", 1, {"short.txt", "line 2"});
    writeLights("square.hdr", {32, 32}, {});
    refuse("probe fit square.hdr -o p.json", 1, {"square.hdr", "aspect ratio"});
    refuse("probe", 2, {});
}

TEST_CASE_METHOD(Probes, "a DWAB environment with a sun and negative pixels fits") {
    const std::string path = "/usr/share/blender/datafiles/studiolights/world/sunrise.exr";
    if (!std::filesystem::exists(path)) {
        WARN("SKIPPED: blender-data is not installed");
        return;
    }
    CHECK_THAT(run("probe fit " + path + " -o p.json").err, mentions("negative"));
    CHECK(nlohmann::json::parse(readFile(scratch_ / "p.json")).at("lobes").at(1).at(0) > 1);
}
