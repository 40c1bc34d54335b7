// From a voxel's numbers, of any kind, to the shape that shows them: SH, or solids.
#pragma once

#include "read/volume/diffusion_volume.hpp"

#include <sphermite/ray/cast.hpp>

namespace sphermite::toolkit {

/// An ellipsoid, or a stick along its first axis, in the numbers' own axes and units.
struct Solid {
    std::size_t voxel;
    glm::mat3 axes;
    /// The largest first.
    glm::vec3 halfSizes;
    /// Only a fixel may be.
    bool isNegative = false;
    /// Which of its voxel's it is.
    std::size_t peak = 0;
};

struct ShapeOptions {
    std::optional<int> maxDegree = std::nullopt;
    /// Takes each voxel's least value off, which leaves the lobes of a nearly round ODF.
    bool minMax = false;
    Negative negative = Negative::Hide;
};

/// Each function takes the finite numbers of any count of voxels, as the file has them.
class ShapeMaker {
public:
    /// `typical` tells whether amplitudes are alike in opposite directions, and whether tensors suit their
    /// order.
    ShapeMaker(const DiffusionVolume& volume, const ShapeOptions& options, std::span<const float> typical);

    bool makesSolids() const { return kind_ == VolumeKind::Tensor || kind_ == VolumeKind::Peaks; }
    const sh::Band& band() const { return band_; }

    /// In the library's basis.
    std::vector<float> coefficients(std::span<const float> values, sh::Convention basis) const;
    std::vector<Solid> solids(std::span<const float> values) const;
    /// Each voxel's largest drawn radius. For many voxels of SH it is a few percent low.
    std::vector<float> sizes(std::span<const float> values, sh::Convention basis) const;

private:
    /// The least and the greatest value of each function.
    std::vector<glm::vec2> rangesOf(std::span<const float> coefficients) const;

    VolumeKind kind_;
    bool areFixels_;
    TensorOrder order_;
    ShapeOptions options_;
    std::size_t perVoxel_;
    sh::Band band_;
    /// Of amplitudes: which have a direction, and one row of SH for each.
    std::vector<bool> hasDirection_;
    std::vector<float> interpolation_;
};

/// Typical white matter's size: among the voxels that are at least a fifth as strong as the strongest, the
/// 80th percentile.
float typicalAmplitude(std::vector<float> sizes);
/// The largest size that is within five times that, or five times the 98th percentile.
float largestAmplitude(std::vector<float> sizes);

} // namespace sphermite::toolkit
