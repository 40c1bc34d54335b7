#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/tool.hpp"

using namespace sphermite;
using namespace sphermite::testing;

namespace {

class Maps : public Tool {
protected:
    Maps() {
        std::ostringstream coefficients, directions;
        const sh::Expansion f = Random().expansion(6);
        for (const double coefficient : f.coefficients()) {
            coefficients << coefficient << '\n';
        }
        for (const glm::dvec3& d : Random(2).directions(500)) {
            directions << d.x << ' ' << d.y << ' ' << d.z << '\n';
        }
        scratch_.write("f.txt", coefficients.str());
        scratch_.write("d.txt", directions.str());
    }

    /// Without the gradients.
    std::vector<double> values(const std::string& arguments) const {
        const std::vector<double> numbers = run("sample " + arguments + " --directions d.txt").numbers();
        std::vector<double> result;
        for (std::size_t i = 0; i < numbers.size(); i += 4) {
            result.push_back(numbers[i]);
        }
        return result;
    }
};

} // namespace

TEST_CASE_METHOD(Maps, "sample prints a closed form to nine digits") {
    scratch_.write("z.txt", "0 0 1 0");
    CHECK(must("echo 3 0 4 | '" SPHERMITE_TOOL "' sample z.txt --directions -").out ==
          "0.39088201 -0.234529206 0 0.175896904\n");
    scratch_.write("zero.txt", "1 0 0\n0 0 0\n");
    refuse("sample z.txt --directions zero.txt", 1, {"zero.txt", "line 2"});
}

TEST_CASE_METHOD(Maps, "a baked map samples as its SH do, to the tolerance asked") {
    const std::string flags =
        GENERATE("", "--layout padded-cube", "--filter bicubic", "--format f16 --mips",
                 "--layout octahedral --mips", "--layout fibonacci --format f16 --mips");
    CHECK_THAT(run("bake f.txt -o m.ktx2 --tolerance 0.01 " + flags).out, mentions("largest error: 0.00"));
    CHECK(largestDifference(values("m.ktx2"), values("f.txt")) < 0.01);
}

TEST_CASE_METHOD(Maps, "scale, offset, filters and levels reach the samples") {
    run("bake f.txt -o m.ktx2 --resolution 31 --format f16 --mips --scale 2 --offset 1737");
    std::vector<double> expected = values("f.txt");
    std::ranges::transform(expected, expected.begin(), [](double value) { return 1737 + 2 * value; });
    CHECK(largestDifference(values("m.ktx2"), expected) < 0.01);
    CHECK(largestDifference(values("m.ktx2 --level 1.5"), expected) < 0.02);
    const double bilinear = largestDifference(values("m.ktx2 --filter bilinear"), expected);
    CHECK((bilinear > 0.05 && bilinear < 0.4));
    CHECK_THAT(run("info m.ktx2").out,
               mentions("resolution: 31") && mentions("format: f16") && mentions("levels: 5"));
    CHECK_THAT(run("info f.txt").out, mentions("full SH of degree 6"));
}

TEST_CASE_METHOD(Maps, "ktx-parse reads our files, and finds them to the spec") {
    scratch_.write("one.txt", "3.5449077018110318");
    for (const std::string flags :
         {"--format f32", "--format f16 --mips", "--format f16 --mips --filter bilinear",
          "--layout padded-cube --filter bicubic"}) {
        run("bake one.txt --six-faces --resolution 10 -o m.ktx2 " + flags);
        must("node '" + sourceFile("tests/peers/check_ktx2.mjs").string() +
             "' '" SPHERMITE_PEERS_DIR "' m.ktx2");
    }
}

TEST_CASE_METHOD(Maps, "a refused bake keeps the old map, and a damaged map is named") {
    run("bake f.txt -o m.ktx2 --resolution 4");
    const std::string old = readFile(scratch_ / "m.ktx2");
    refuse("bake f.txt -o m.ktx2 --tolerance 1e-7 --format f16", 1, {"f.txt", "out of reach"});
    refuse("bake f.txt -o m.ktx2 --tolerance 1 --resolution 4", 2, {"--tolerance"});
    refuse("bake f.txt -o m.ktx2 --resolution 9000", 2, {"1 to 8192"});
    refuse("bake f.txt -o m.ktx2 --layout octahedral --resolution 9", 2, {"even", "folds"});
    refuse("bake f.txt -o m.ktx2 --layout fibonacci --filter bicubic", 2, {"gradients smooth nearest"});
    CHECK(readFile(scratch_ / "m.ktx2") == old);
    scratch_.write("cut.ktx2", old.substr(0, old.size() - 1));
    refuse("info cut.ktx2", 1, {"cut.ktx2", "cut short"});
    refuse("sample m.ktx2 --directions d.txt --level 1", 1, {"m.ktx2", "--mips"});
}

TEST_CASE_METHOD(Maps, "the Earth bakes to 60 dB, with Tibet high and the Pacific deep") {
    NEEDS_DATA();
    run("bake '" + dataFile("earth_degree300.txt").string() + "' --basis geodesy --resolution 192 -o e.ktx2");
    const std::vector<double> exact = values("$DATA/earth_degree300.txt"), table = values("e.ktx2");
    double squares = 0;
    for (std::size_t i = 0; i < exact.size(); ++i) {
        squares += std::pow(exact[i] - table[i], 2) / double(exact.size());
    }
    CHECK(std::sqrt(squares) < 1e-3 * extremesOf(exact).range());
    scratch_.write("d.txt", "0.03 0.84 0.54\n-0.8 -0.3 0.5\n");
    const std::vector<double> heights = values("e.ktx2");
    CHECK((heights[0] > 4000 && heights[1] < -4000));
}
