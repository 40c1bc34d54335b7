// A volume whose voxels are SH coefficients: a file, or the built-in phantom.
#pragma once

#include "read/formats.hpp"
#include "read/names.hpp"

#include <optional>

namespace sphermite::toolkit {

/// How to take a file's numbers. No volume format records this.
struct ShReading {
    std::optional<sh::Convention> basis = std::nullopt;
    std::optional<ShFrame> frame = std::nullopt;

    sh::Convention basisOrDefault() const { return basis.value_or(sh::Convention::Mrtrix); }
    ShFrame frameOrDefault() const {
        return frame.value_or(basisOrDefault() == sh::Convention::Mrtrix ? ShFrame::Scanner : ShFrame::Voxel);
    }
    /// Says which of the two were assumed.
    std::string describe() const;
};

class ShVolume {
public:
    /// An empty input gives the phantom. `trusted` skips the test for a raw diffusion series.
    explicit ShVolume(const Input& input, bool trusted = false);

    const VolumeHeader& header() const { return header_; }
    const sh::Band& band() const { return band_; }
    bool isPhantom() const { return header_.data.empty(); }

    /// The file's own numbers, band().count() for each voxel.
    std::vector<float> read(const VoxelBox& box) const;

    /// From the coefficients' axes to the scanner's.
    glm::dmat3 frame(const ShReading& reading) const;

    /// Tells the user what the file is taken to be.
    void announce(const std::string& reading) const;

private:
    VolumeHeader header_;
    sh::Band band_;
    bool trusted_;
};

/// Three fibre bundles that bend and cross, as even SH of degree 8 in the MRtrix basis.
VolumeHeader phantomHeader();
std::vector<float> phantomVoxels(const VoxelBox& box);

} // namespace sphermite::toolkit
