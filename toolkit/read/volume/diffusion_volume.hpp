// A volume whose voxels can be drawn as glyphs: a file, an array, or the built-in phantom.
#pragma once

#include "read/formats.hpp"

namespace sphermite::toolkit {

/// How to take a volume's numbers. What the user leaves open comes from the file, and else from a default.
struct VolumeReading : VolumeMeaning {
    /// Which of the numbers' own axes to reverse.
    glm::bvec3 flips{false};
    /// A text file of directions, in place of `directions`.
    Path sphere = {};
    /// Skips the tests for a raw diffusion series.
    bool assumeSh = false;
    /// For a caller that shows no notes, where what was assumed is told.
    bool warnsOfAssumedBasis = false;

    VolumeKind kindOrDefault() const { return kind.value_or(VolumeKind::Sh); }
    sh::Convention basisOrDefault() const { return basis.value_or(sh::Convention::Mrtrix); }
    TensorOrder orderOrDefault() const { return tensorOrder.value_or(TensorOrder::Mrtrix); }
    ShFrame frameOrDefault() const;

    /// For instance ", flip x", or nothing.
    std::string describeFlips() const;
    /// Says what was assumed.
    std::string describe() const;
};

class DiffusionVolume {
public:
    /// An empty input gives the phantom. Throws if the file is not what `given` says, or nothing to draw.
    explicit DiffusionVolume(const Input& input, VolumeReading given = {});

    const VolumeHeader& header() const { return header_; }
    const VolumeReading& reading() const { return reading_; }
    VolumeKind kind() const { return reading_.kindOrDefault(); }
    /// Of SH.
    const sh::Band& band() const { return band_; }
    bool isPhantom() const { return isPhantom_; }

    /// The file's own numbers. Throws or warns if they do not look like its kind.
    std::vector<std::vector<float>> read(std::span<const VoxelRequest> requests) const;
    std::vector<float> read(const VoxelBox& box) const {
        return std::move(read(std::array{VoxelRequest{box}}).front());
    }

    /// From the numbers' axes to the scanner's.
    glm::dmat3 frame(const VolumeReading& reading) const;

    /// Whether two readings turn the glyphs alike.
    bool turnsAlike(const VolumeReading& first, const VolumeReading& second) const;

    /// For instance "even SH of degree 8".
    std::string describeContent() const;
    /// Tells the user what the file is taken to be, and every reason to doubt it.
    void announce(bool showsEveryReading = false) const;

private:
    void requireFittingCount() const;
    void warnOfAssumedFrame() const;
    void checkUndeclared(std::span<const float> values) const;

    bool isPhantom_;
    VolumeHeader header_;
    VolumeReading reading_;
    sh::Band band_{0};
    mutable bool hasWarned_ = false;
};

/// Three fibre bundles that bend and cross, as even SH of degree 8 in the MRtrix basis.
VolumeHeader phantomHeader();

} // namespace sphermite::toolkit
