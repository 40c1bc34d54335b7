#include "read/sh_volume.hpp"

#include "read/sh_text.hpp"

#include <numeric>

namespace sphermite::toolkit {
namespace {

const std::string fitAdvice = "Fit SH to it first, for instance with dwi2fod or amp2sh";

sh::Band bandOf(const VolumeHeader& header) {
    if (!header.hasValueAxis) {
        throw FileError(
            header.path,
            "is a 3D image, with no fourth axis of SH coefficients. It can serve as --mask or --underlay");
    }
    try {
        return sh::Band::fromCount(header.valuesPerVoxel());
    } catch (const std::invalid_argument& error) {
        throw FileError(header.path, "has " + std::to_string(header.valuesPerVoxel()) + " volumes, and " +
                                         error.what() + ". Is it a raw diffusion series (DWI)? " + fitAdvice);
    }
}

/// A series may have as many volumes as a band has coefficients. But SH above degree 0 are negative about
/// half of the time, and scanner intensities are positive and large.
bool looksLikeRawSignal(std::span<const float> values, std::size_t perVoxel) {
    std::size_t positive = 0;
    std::size_t negative = 0;
    std::size_t large = 0;
    for (std::size_t first = 0; first < values.size(); first += perVoxel) {
        const auto higher = values.subspan(first + 1, perVoxel - 1);
        const auto positives =
            std::size_t(std::count_if(higher.begin(), higher.end(), [](float value) { return value > 0; }));
        positive += 10 * positives >= 9 * higher.size() ? positives : 0;
        negative +=
            std::size_t(std::count_if(higher.begin(), higher.end(), [](float value) { return value < 0; }));
        large +=
            std::size_t(std::count_if(higher.begin(), higher.end(), [](float value) { return value > 2; }));
    }
    return positive >= 100 && 20 * negative < positive && 2 * large > positive;
}

} // namespace

std::string ShReading::describe() const {
    return "basis " + nameOf(basisNames, basisOrDefault()) + (basis ? "" : " (assumed; see --basis)") + ", " +
           nameOf(frameNames, frameOrDefault()) + " axes" + (frame ? "" : " (assumed; see --frame)");
}

ShVolume::ShVolume(const Input& input, bool trusted)
    : header_(input.empty() ? phantomHeader() : readVolumeHeader(input)), band_(bandOf(header_)),
      trusted_(trusted) {}

std::vector<float> ShVolume::read(const VoxelBox& box) const {
    std::vector<float> values = isPhantom() ? phantomVoxels(box) : readVoxels(header_, box);
    if (!trusted_ && looksLikeRawSignal(values, band_.count())) {
        throw FileError(
            header_.path,
            "looks like a raw diffusion series (DWI), not SH: nearly all values are large and positive. " +
                fitAdvice + ", or pass --assume-sh");
    }
    return values;
}

glm::dmat3 ShVolume::frame(const ShReading& reading) const {
    if (reading.frameOrDefault() == ShFrame::Scanner) {
        return glm::dmat3(1);
    }
    // Voxel sizes must not stretch a glyph, nor a shear bend it. This iteration finds the nearest orthogonal
    // matrix.
    glm::dmat3 axes(header_.affine);
    axes = {glm::normalize(axes[0]), glm::normalize(axes[1]), glm::normalize(axes[2])};
    for (int round = 0; round < 20; ++round) {
        axes = (axes + glm::transpose(glm::inverse(axes))) / 2.0;
    }
    return axes;
}

void ShVolume::announce(const std::string& reading) const {
    note(header_.path.string() + ": " + header_.describeSize() + " voxels, " + describe(band_) +
         (isPhantom() ? "" : ", " + reading));
    if (!header_.oriented) {
        warn(header_.path, "it gives no orientation, so its voxel axes are taken as the scanner's");
    }
}

} // namespace sphermite::toolkit
