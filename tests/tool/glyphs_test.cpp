#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/nifti_writer.hpp"
#include "support/tool.hpp"
#include <nlohmann/json.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// A turn about z, a mirror and three voxel sizes.
const glm::mat4 oblique(1.6F, 1.2F, 0, 0, 1.8F, -2.4F, 0, 0, 0, 0, 4, 0, 10, -20, 30, 1);

class Glyphs : public Tool {
protected:
    /// From `center` to the hit furthest from it.
    glm::vec3 tipOf(const std::string& arguments, const glm::vec3& center) const {
        run("glyphs " + arguments + " -o g.png --gbuffer g.npy --size 400x400");
        glm::vec3 tip(0);
        for (const auto& [position, normal] : hitsIn("g.npy")) {
            tip = glm::distance(position, center) > glm::length(tip) ? position - center : tip;
        }
        return tip;
    }

    int glyphCount(const std::string& arguments) const {
        run("glyphs " + arguments + " -o g.png --size 64x64 --stats s.json");
        return nlohmann::json::parse(readFile(scratch_ / "s.json")).at("glyphs");
    }

    void writeField(const std::string& name) const {
        NiftiFile file({4, 3, 2, 45});
        for (std::size_t voxel = 0; voxel < 24; ++voxel) {
            file.setFibre(voxel, voxel % 4 == 0 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 1, 0),
                          voxel == 14   ? std::nan("")
                          : voxel == 15 ? 0
                                        : double(voxel + 1));
        }
        scratch_.write(name, file.bytes());
    }
};

} // namespace

TEST_CASE_METHOD(Glyphs, "the phantom draws with no file, and the stats have the documented keys") {
    run("glyphs -o p.png --size 320x180 --resolution 8 --repeat 3 --stats s.json --gbuffer g.npy");
    const auto stats = nlohmann::json::parse(readFile(scratch_ / "s.json"));
    CHECK((stats.at("glyphs") > 100 && stats.at("bake_ms") > 0 && stats.at("frame_ms") > 0 &&
           stats.at("device").is_string()));
    CHECK(stats.at("table_bytes") <= 2048 * int(stats.at("glyphs")));
    CHECK((picture("p.png").width == 320 && picture("p.png").height == 180));
    CHECK_THAT(readFile(scratch_ / "g.npy").substr(10, 80), mentions("'shape': (180, 320, 6)"));
    CHECK(hitsIn("g.npy").size() > 3000);
}

TEST_CASE_METHOD(Glyphs, "the affine places a glyph, the frame turns it, and the scale sizes it") {
    NiftiFile file({2, 1, 1, 45}, oblique);
    file.setFibre(1, {0.6, 0.8, 0}, 37);
    scratch_.write("f.nii", file.bytes());
    const glm::vec3 center(11.6F, -18.8F, 30);
    const glm::vec3 scanner = tipOf("f.nii", center);
    CHECK(std::abs(std::abs(glm::dot(scanner, {0.6F, 0.8F, 0})) - 1) < 0.01F);
    const glm::vec3 voxel = tipOf("f.nii --frame voxel --scale 0.5 --method exact", center);
    CHECK(std::abs(std::abs(glm::dot(voxel, {0.96F, -0.28F, 0})) - 0.5F) < 0.01F);
    CHECK(glm::length(voxel) < 0.501F);
}

TEST_CASE_METHOD(Glyphs, "negative lobes are hidden, or drawn on request") {
    NiftiFile file({1, 1, 1, 4});
    file.values[3] = -1;
    scratch_.write("odd.nii", file.bytes());
    run("glyphs odd.nii -o a.png --gbuffer a.npy --size 100x100");
    run("glyphs odd.nii -o b.png --gbuffer b.npy --size 100x100 --negative abs --color sign");
    // The function is x, up to a factor: a ball to the right, and its negative twin to the left.
    for (const auto& [position, normal] : hitsIn("a.npy")) {
        REQUIRE(glm::distance(position, glm::vec3(0.25F, 0, 0) + 0.25F * normal) < 2e-3F);
    }
    CHECK(hitsIn("b.npy").size() == 2 * hitsIn("a.npy").size());
    CHECK((picture("b.png").at(75, 50).r > 150 && picture("b.png").at(25, 50).b > 150));
}

TEST_CASE_METHOD(Glyphs, "slices, regions, masks and thresholds choose the voxels") {
    writeField("f.nii");
    CHECK_THAT(run("glyphs f.nii -o g.png --size 8x8").err,
               mentions("10 glyphs; skipped 1 all-zero voxel, 1 NaN or infinite voxel") &&
                   mentions("mrtrix (assumed"));
    CHECK(glyphCount("f.nii --slice z=0") == 12);
    CHECK(glyphCount("f.nii --slice x=1") == 6);
    CHECK(glyphCount("f.nii --slice z=0 --slice x=1") == 12 + 6);
    CHECK(glyphCount("f.nii --slice coronal=2") == 8);
    CHECK(glyphCount("f.nii --slice all") == 5 + 8 + 10);
    CHECK(glyphCount("f.nii --region 0:1,:,: --fov 40") == 12);
    CHECK(glyphCount("f.nii --slice z=0 --threshold 2.9 --max-degree 4") == 2);

    // One coarse voxel, which covers the first two columns.
    NiftiFile mask({2, 1, 1, 1}, glm::mat4(2, 0, 0, 0, 0, 9, 0, 0, 0, 0, 9, 0, 0.5F, 0, 0, 1));
    mask.values[0] = 1;
    scratch_.write("mask.nii", mask.bytes());
    CHECK(glyphCount("f.nii --slice z=0 --mask mask.nii") == 6);
    run("glyphs f.nii -o u.png --size 400x300 --underlay mask.nii --scale 0.1 --no-letters");
    CHECK((picture("u.png").at(10, 10).g > 150 && picture("u.png").at(390, 10).g == 0));
}

TEST_CASE_METHOD(
    Glyphs, "the neurological view has the subject's left on the left, and the radiological on the right") {
    writeField("f.nii");
    run("glyphs f.nii --slice z=0 -o n.png --size 400x300 --normalize glyph --no-letters --background "
        "transparent");
    run("glyphs f.nii --slice z=0 -o r.png --size 400x300 --normalize glyph --no-letters --radiological");
    run("glyphs f.nii --slice z=0 -o l.png --size 400x300 --normalize glyph --letters --radiological");
    CHECK((picture("n.png").at(75, 150).r > 150 && picture("n.png").at(75, 150).a == 255 &&
           picture("n.png").at(0, 0).a == 0));
    CHECK(picture("r.png").at(325, 150).r > 150);
    CHECK(pictureDifference("r.png", "l.png") > 1);
}

TEST_CASE_METHOD(Glyphs, "the sheet has four bases, in each frame and flip that differs") {
    writeField("f.nii");
    CHECK(glyphCount("f.nii --slice z=0 --basis all") == 4 * 4 * 12);
    NiftiFile file({1, 1, 1, 45}, oblique);
    file.setFibre(0, {1, 2, 3});
    scratch_.write("oblique.nii", file.bytes());
    CHECK(glyphCount("oblique.nii --basis all") == 4 * 5);
    CHECK(glyphCount("oblique.nii --basis all --frame fsl --flip y") == 4);
}

TEST_CASE_METHOD(Glyphs, "bad usage exits with 2, and a failed run with 1") {
    writeField("f.nii");
    refuse("glyphs", 2, {"--output"});
    refuse("glyphs -o g.png --method cubic", 2, {"fast-bicubic"});
    refuse("glyphs -o g.png --size 0x5", 2, {"--size"});
    refuse("glyphs -o g.png --resolution 0", 2, {"1 to 128"});
    refuse("glyphs -o g.png --scale nan", 2, {"--scale"});
    refuse("glyphs -o g.png --slice w=1", 2, {"--slice"});
    refuse("glyphs f.nii -o f.nii", 2, {"f.nii"});
    refuse("glyphs -o g.svg", 2, {"g.svg", "PNG"});
    refuse("glyphs -o g.TIF", 2, {"g.TIF", "PNG"});
    refuse("glyphs -o g.png --mosaic 4 --slice z=1", 2, {"--mosaic"});
    refuse("paint", 2, {"paint"});
    refuse("glyphs f.nii -o g.png --slice z=2", 1, {"f.nii", "0 to 1"});
    refuse("glyphs f.nii -o g.png --stats absent/s.json", 1, {"absent/s.json"});
    refuse("glyphs f.nii -o g.png --mask f.nii", 1, {"3D image"});
    const Outcome noDriver =
        shell("VK_ICD_FILENAMES=none VK_DRIVER_FILES=none '" SPHERMITE_TOOL "' glyphs -o g.png");
    CHECK(noDriver.status == 1);
    CHECK_THAT(noDriver.err, mentions("mesa-vulkan-drivers"));
}

TEST_CASE_METHOD(Glyphs, "every help has an example") {
    for (const std::string command : {"", "glyphs", "bake", "render", "view", "sample", "info", "probe",
                                      "probe fit", "probe eval", "probe render"}) {
        CHECK_THAT(run(command + " --help").out, mentions("Example:\n  sphermite " + command));
    }
}
