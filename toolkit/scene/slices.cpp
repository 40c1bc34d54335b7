#include "scene/slices.hpp"

#include <algorithm>

namespace sphermite::toolkit {
namespace {

int scannerAxisOf(const VolumeHeader& header, int fileAxis) {
    const std::array<int, 3> axes = fileAxes(header);
    return int(std::find(axes.begin(), axes.end(), fileAxis) - axes.begin());
}

[[noreturn]] void throwOutOfRange(const VolumeHeader& header, const std::string& what, int axis) {
    throw FileError(header.path, what + " is out of range: the volume has " + header.describeSize() +
                                     " voxels, so " + "xyz"[axis] + " runs from 0 to " +
                                     std::to_string(header.box().high[axis] - 1));
}

} // namespace

std::array<int, 3> fileAxes(const VolumeHeader& header) {
    std::array<int, 3> trial{0, 1, 2};
    std::array<int, 3> best = trial;
    double bestAlignment = 0;
    do {
        double alignment = 0;
        for (int scanner = 0; scanner < 3; ++scanner) {
            alignment += std::abs(glm::normalize(header.affine[trial[std::size_t(scanner)]])[scanner]);
        }
        if (alignment > bestAlignment) {
            bestAlignment = alignment;
            best = trial;
        }
    } while (std::next_permutation(trial.begin(), trial.end()));
    return best;
}

Selection selectSlice(const VolumeHeader& header, const SliceChoice& choice) {
    const int axis = choice.anatomical ? fileAxes(header)[std::size_t(choice.axis)] : choice.axis;
    Selection selection{header.box(), axis};
    const int count = selection.box.high[axis];
    const bool runsForward = header.affine[axis][scannerAxisOf(header, axis)] > 0;
    const int index = choice.index.value_or(runsForward ? count / 2 : (count - 1) / 2);
    if (index < 0 || index >= count) {
        throwOutOfRange(header, std::string("slice ") + "xyz"[axis] + "=" + std::to_string(index), axis);
    }
    selection.box.low[axis] = index;
    selection.box.high[axis] = index + 1;
    return selection;
}

Selection selectRegion(const VolumeHeader& header, VoxelBox region) {
    const glm::ivec3 size = header.box().high;
    for (int axis = 0; axis < 3; ++axis) {
        region.high[axis] =
            region.high[axis] == std::numeric_limits<int>::max() ? size[axis] : region.high[axis];
        if (region.low[axis] >= region.high[axis] || region.high[axis] > size[axis]) {
            throwOutOfRange(header, "the region", axis);
        }
    }
    Selection selection{region, fileAxes(header)[2]};
    for (const int axis : fileAxes(header)) {
        selection.axis = region.size()[axis] == 1 ? axis : selection.axis;
    }
    return selection;
}

glm::dmat3 viewAxes(const VolumeHeader& header, int axis, bool radiological) {
    const int facing = scannerAxisOf(header, axis);
    const int upward = facing == 2 ? 1 : 2;
    const glm::dvec3 up = header.affine[fileAxes(header)[std::size_t(upward)]];
    const glm::dvec3 normal =
        glm::cross(glm::dvec3(header.affine[(axis + 1) % 3]), glm::dvec3(header.affine[(axis + 2) % 3]));
    const bool fromPositiveSide = (facing != 1) != radiological;
    return axesFacing((normal[facing] > 0) == fromPositiveSide ? normal : -normal, up[upward] > 0 ? up : -up);
}

std::vector<glm::dvec3> boxCorners(const VolumeHeader& header, const VoxelBox& box, double inset) {
    std::vector<glm::dvec3> corners;
    corners.reserve(8);
    for (int corner = 0; corner < 8; ++corner) {
        const glm::bvec3 isHigh(corner & 1, corner & 2, corner & 4);
        corners.push_back(header.toWorld(
            glm::mix(glm::dvec3(box.low) + inset, glm::dvec3(box.high) - inset, isHigh) - 0.5));
    }
    return corners;
}

char anatomicalLetter(const glm::dvec3& direction) {
    const glm::dvec3 size = glm::abs(direction);
    const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    return (direction[axis] > 0 ? "RAS" : "LPI")[axis];
}

std::vector<Label> orientationLetters(const glm::dmat3& axes, const glm::vec2& middle,
                                      const glm::vec2& reach) {
    std::vector<Label> letters;
    for (const glm::dvec3& outward :
         {glm::dvec3(1, 0, 0), glm::dvec3(-1, 0, 0), glm::dvec3(0, 1, 0), glm::dvec3(0, -1, 0)}) {
        letters.push_back(
            {{anatomicalLetter(axes * outward)}, middle + glm::vec2(outward.x, -outward.y) * reach});
    }
    return letters;
}

std::string describe(const VolumeHeader& header, const Selection& selection) {
    if (!selection.isSlice()) {
        return "region";
    }
    const std::array<std::string, 3> names{"sagittal", "coronal", "axial"};
    return names[std::size_t(scannerAxisOf(header, selection.axis))] + " " + "xyz"[selection.axis] + "=" +
           std::to_string(selection.box.low[selection.axis]);
}

} // namespace sphermite::toolkit
