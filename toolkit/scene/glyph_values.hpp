// A number for each glyph, from a second volume: a mask, a weight, or what to colour by.
#pragma once

#include "read/volume/scalar_volume.hpp"

namespace sphermite::toolkit {

class GlyphValues {
public:
    /// Of a 3D image on any grid, or of a data file for the glyphs' fixels. `option` is for messages.
    GlyphValues(const Input& input, const VolumeHeader& glyphs, const std::string& option);

    /// Empty for an image.
    std::span<const float> ofFixels() const { return ofFixels_; }

    /// An image gives that of the voxel that holds the glyph's centre. It is NaN where there is none.
    float at(const glm::ivec3& voxel, std::size_t peak = 0) const;

    struct Survey {
        float least = 0, greatest = 0;
        /// The largest magnitude that is no outlier.
        float usualReach = 0;
        /// Of the values that are not zero, the share with the less common sign.
        float rarerSignShare = 0;
    };
    Survey survey() const;

private:
    glm::dmat4 toWorld_;
    VoxelBox box_;
    std::shared_ptr<const Fixels> fixels_;
    std::vector<float> ofFixels_;
    std::optional<ScalarVolume> image_;
};

/// From values to colours.
struct ColorScale {
    float low, high;
    /// Whether it has zero in its middle.
    bool diverges = false;

    /// It spans every value, since an outlier may be the lesion that is sought. It diverges if they have both
    /// signs.
    static ColorScale over(const GlyphValues::Survey& values);

    float placeOf(float value) const;
    /// In sRGB, for a place from 0 to 1.
    glm::vec3 colorAt(float place) const;
};

} // namespace sphermite::toolkit
