#include "support/catch.hpp"
#include "support/random.hpp"

#include "read/formats.hpp"
#include "support/nifti_writer.hpp"
#include "support/tool.hpp"

using namespace sphermite;
using namespace sphermite::testing;

namespace {

const std::string clean = "$DATA/brain_crop_fod.nii.gz";

class Volumes : public Tool {
protected:
    /// At the voxel that lies where voxel (2, 5, 7) of the clean file does.
    std::vector<double> amplitudes(const std::string& name, const std::string& flags = "") const {
        const glm::dvec3 world =
            toolkit::readVolumeHeader({dataFile("brain_crop_fod.nii.gz")}).toWorld({2, 5, 7});
        const glm::ivec3 voxel = glm::round(
            glm::inverse(toolkit::readVolumeHeader({scratch_ / name}).affine) * glm::dvec4(world, 1));
        return run("sample " + name + flags + " --directions $DATA/directions.txt --voxel " +
                   std::to_string(voxel.x) + "," + std::to_string(voxel.y) + "," + std::to_string(voxel.z))
            .numbers();
    }

    void requireSameAsClean(const std::string& name, double tolerance = 1e-5) const {
        if (!std::filesystem::exists(scratch_ / "clean.png")) {
            must("cp " + clean + " clean.nii.gz");
            run("glyphs clean.nii.gz -o clean.png --size 160x160");
        }
        CAPTURE(name);
        CHECK(largestDifference(amplitudes(name), amplitudes("clean.nii.gz")) < tolerance);
        run("glyphs " + name + " -o other.png --size 160x160");
        CHECK(pictureDifference("clean.png", "other.png") < 0.05);
    }

    /// The clean file, to be changed.
    NiftiFile editable() const {
        must("gzip -dc " + clean + " > plain.nii");
        const std::string bytes = readFile(scratch_ / "plain.nii");
        NiftiFile file({10, 10, 10, 45});
        std::memcpy(&file.header, bytes.data(), sizeof file.header);
        std::memcpy(file.values.data(), &bytes[std::size_t(file.header.vox_offset)], 4 * file.values.size());
        file.header.vox_offset = 352;
        return file;
    }
};

} // namespace

TEST_CASE_METHOD(Volumes, "sample matches MRtrix's amplitudes") {
    NEEDS_DATA();
    const toolkit::VolumeHeader header =
        toolkit::readVolumeHeader({dataFile("brain_crop_amplitudes.nii.gz")});
    const std::vector<float> truth = toolkit::readVoxels(header, header.box());
    for (std::size_t index = 0; index < 1000; index += 37) {
        const glm::ivec3 v = header.box().voxelAt(index);
        const auto numbers = run("sample " + clean + " --directions $DATA/directions.txt --voxel " +
                                 std::to_string(v.x) + "," + std::to_string(v.y) + "," + std::to_string(v.z))
                                 .numbers();
        REQUIRE(numbers.size() == 48);
        for (std::size_t direction = 0; direction < 12; ++direction) {
            CHECK(std::abs(numbers[4 * direction] - double(truth[12 * index + direction])) < 1e-5);
        }
    }
}

TEST_CASE_METHOD(Volumes, "every form that mrconvert writes reads as the clean file") {
    NEEDS_DATA();
    must("cp $DATA/brain_crop_fod.mif given.mif");
    requireSameAsClean("given.mif");
    for (const auto& [name, flags] : std::vector<std::pair<std::string, std::string>>{
             {"a.mif.gz", "-strides 3,-1,2,4 -datatype float64be"},
             {"b.mih", "-strides -4,3,-2,-1"},
             {"c.nii", "-strides -1,-2,-3,4 -datatype float32be"},
             {"d.nii.gz", "-config NIfTIAlwaysUseVer2 true -strides 3,1,2,4 -datatype float64"},
             {"e.nii", "-config NIfTIAlwaysUseVer2 true -datatype float32be"},
             {"f.nii", "-axes 0,1,2,-1,3"},
             {"g.mif", "-axes 0,1,2,-1,3"},
             {"h.nii", "-datatype int32be -scaling 0.25,1e-8"}}) {
        must("mrconvert -quiet " + clean + " " += name + " " += flags);
        requireSameAsClean(name);
    }
    must("mrconvert -quiet " + clean + " short.mif -datatype uint16 -scaling -1,4e-5");
    requireSameAsClean("short.mif", 3e-3);
    std::string nanSize = readFile(scratch_ / "given.mif");
    nanSize.replace(nanSize.find("vox: 2,2,2,1"), 12, "vox: 2,2,2,nan").erase(nanSize.find("untitled"), 2);
    scratch_.write("nan.mif", nanSize);
    requireSameAsClean("nan.mif");
}

TEST_CASE_METHOD(Volumes, "pairs, lone qforms and missing orientations read") {
    NEEDS_DATA();
    NiftiFile file = editable();
    file.header.sform_code = 0;
    std::fill_n(file.header.srow_x, 4, 0.0F);
    scratch_.write("qform.nii", file.bytes());
    requireSameAsClean("qform.nii");

    std::memcpy(file.header.magic, "ni1", 4);
    file.header.vox_offset = 0;
    scratch_.write("pair.hdr", file.bytes().substr(0, 348));
    scratch_.write("pair.img", file.bytes().substr(352));
    requireSameAsClean("pair.hdr");
    requireSameAsClean("pair.img");

    file = editable();
    file.header.sform_code = file.header.qform_code = 0;
    scratch_.write("neither.nii", file.bytes());
    const Outcome neither = run("sample neither.nii --voxel 2,5,7 --directions $DATA/directions.txt");
    CHECK(largestDifference(neither.numbers(), amplitudes("clean.nii.gz")) == 0);
    CHECK_THAT(neither.err, mentions("no orientation"));
}

TEST_CASE_METHOD(Volumes, "a bit mask reads as MRtrix wrote it") {
    NEEDS_DATA();
    must("mrthreshold -quiet $DATA/brain_crop_fa.nii.gz -abs 0.3 raw.mif && mrconvert -quiet raw.mif "
         "-datatype bit -strides -2,1,3 bits.mif && "
         "mrconvert -quiet raw.mif -datatype uint8 -strides 1,2,3 bytes.mif");
    const toolkit::VolumeHeader bits = toolkit::readVolumeHeader({scratch_ / "bits.mif"}),
                                bytes = toolkit::readVolumeHeader({scratch_ / "bytes.mif"});
    REQUIRE(bits.number.bits == 1);
    for (const toolkit::VoxelBox& box : {bits.box(), toolkit::VoxelBox{{1, 2, 3}, {6, 9, 5}}}) {
        const std::vector<float> expected = toolkit::readVoxels(bytes, box);
        CHECK(toolkit::readVoxels(bits, box) == expected);
        CHECK(std::count(expected.begin(), expected.end(), 1.0F) > 5);
    }
}

TEST_CASE_METHOD(Volumes, "voxel axes turn value and gradient into the world's, whatever the voxel sizes") {
    NiftiFile voxelAxes({1, 1, 1, 45}, glm::mat4(0, -2, 0, 0, 0, 0, 5, 0, 1, 0, 0, 0, 0, 0, 0, 1)),
        scannerAxes = voxelAxes;
    voxelAxes.setFibre(0, {1, 2, 3});
    scannerAxes.setFibre(0, {3, -1, 2});
    scratch_.write("v.nii", voxelAxes.bytes());
    scratch_.write("s.nii", scannerAxes.bytes());
    scratch_.write("d.txt", "3 -1 1.5\n0 1 0\n");
    CHECK(largestDifference(run("sample v.nii --frame voxel --voxel 0,0,0 --directions d.txt").numbers(),
                            run("sample s.nii --voxel 0,0,0 --directions d.txt").numbers()) < 1e-5);
    CHECK_THAT(run("sample v.nii --basis descoteaux07 --voxel 0,0,0 --directions d.txt").err,
               mentions("voxel axes (assumed"));
}

TEST_CASE_METHOD(Volumes, "bad volumes exit with 1, name the file and the cause, and leave nothing") {
    NiftiFile good({6, 6, 6, 45});
    std::ranges::generate(good.values, [random = Random()]() mutable { return float(random.normal()); });
    NiftiFile series = good, flat({6, 6, 6, 1}), huge = good, singular = good, complex = good;
    std::ranges::transform(good.values, series.values.begin(), [](float value) { return 300 + 20 * value; });
    flat.header.dim[0] = 3;
    std::fill_n(huge.header.dim + 1, 3, short(30000));
    std::fill_n(singular.header.srow_z, 4, 0.0F);
    complex.header.datatype = DT_COMPLEX64;
    scratch_.write("good.nii", good.bytes());
    must("gzip -k good.nii");
    const std::string zipped = readFile(scratch_ / "good.nii.gz");
    std::string damaged = zipped;
    damaged[damaged.size() - 50] ^= 1;
    for (const auto& [bytes, cause] : std::vector<std::pair<std::string, std::string>>{
             {series.bytes(), "raw diffusion"},
             {NiftiFile({2, 2, 2, 65}).bytes(), "raw diffusion"},
             {flat.bytes(), "3D image"},
             {"", "empty"},
             {good.bytes().substr(0, 200), "cut short"},
             {good.bytes().substr(0, good.bytes().size() - 1), "cut short"},
             {zipped.substr(0, zipped.size() - 20), "cut short"},
             {zipped.substr(0, zipped.size() - 3), "cut short"},
             {damaged, "gzip"},
             {huge.bytes(), "limit"},
             {singular.bytes(), "singular"},
             {complex.bytes(), "COMPLEX64"},
             {"hello, world", "not a NIfTI"},
             {"mrtrix image\ndim: 2,2", "cut short"},
             {"mrtrix image\ndim: 2,2,2\nEND\n", "datatype"}}) {
        scratch_.write("bad.nii", bytes);
        refuse("glyphs bad.nii -o g.png", 1, {"bad.nii", cause});
    }
    refuse("glyphs absent.nii -o g.png", 1, {"absent.nii", "No such file"});
    scratch_.write("d.txt", "0 0 1\n");
    refuse("sample good.nii --voxel 6,0,0 --directions d.txt", 1, {"good.nii", "out of range"});
    refuse("sample good.nii --directions d.txt", 2, {"--voxel"});
}
