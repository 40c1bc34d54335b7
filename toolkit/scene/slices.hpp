// Which voxels a picture shows, and from where. All choices follow the scanner's axes, so that the order in
// which a file stores its voxels never changes the picture.
#pragma once

#include "read/volume/volume.hpp"
#include "scene/canvas.hpp"
#include "scene/viewpoint.hpp"

#include <optional>

namespace sphermite::toolkit {

/// A box of voxels, and the file's axis to look along.
struct Selection {
    VoxelBox box;
    int axis;

    bool isSlice() const { return box.size()[axis] == 1; }
};

/// The file's axis for each scanner axis.
std::array<int, 3> fileAxes(const VolumeHeader& header);

/// Throws if the index is out of range.
Selection selectSlice(const VolumeHeader& header, const SliceChoice& choice);

/// Cuts open ends to the volume, and throws if the rest is out of range.
Selection selectRegion(const VolumeHeader& header, VoxelBox region);

/// Axial from above, coronal from behind and sagittal from the right; all from the other side if
/// `radiological`.
glm::dmat3 viewAxes(const VolumeHeader& header, int axis, bool radiological);

/// The scanner positions of the box's eight outer corners, each moved `inset` voxels inward.
std::vector<glm::dvec3> boxCorners(const VolumeHeader& header, const VoxelBox& box, double inset = 0);

/// One of R, L, A, P, S and I.
char anatomicalLetter(const glm::dvec3& direction);

/// Text, and the pixel at its middle.
struct Label {
    std::string text;
    glm::vec2 middle;
};

/// The four letters for a view with these axes, at `reach` pixels to each side of `middle`.
std::vector<Label> orientationLetters(const glm::dmat3& axes, const glm::vec2& middle,
                                      const glm::vec2& reach);

/// For instance "axial z=12".
std::string describe(const VolumeHeader& header, const Selection& selection);

} // namespace sphermite::toolkit
