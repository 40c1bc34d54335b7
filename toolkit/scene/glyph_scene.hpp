// From a volume's voxels to things that the renderer draws. `glyphs` and `view` share it.
#pragma once

#include "read/diffusion_volume.hpp"
#include "read/scalar_volume.hpp"
#include "scene/drawing_names.hpp"
#include "scene/slices.hpp"

#include <sphermite/vulkan/image_plane.hpp>

namespace sphermite::toolkit {

struct GlyphSceneOptions {
    Input volume;
    VolumeReading reading;
    bool assumeSh = false;
    SliceChoice slice;
    std::optional<VoxelBox> region;
    Input mask;
    Input underlay;
    /// On the first coefficient.
    std::optional<double> threshold;
    std::optional<int> maxDegree;
    double scale = 1;
    bool radiological = false;
    bool crop = false;
    vulkan::GlyphOptions drawing;
};

/// The voxels that get a glyph, with the file's own numbers.
struct ChosenVoxels {
    Selection selection;
    std::vector<glm::ivec3> voxels = {};
    std::vector<float> values = {};
    std::size_t notFinite = 0;
    std::size_t allZero = 0;
    std::size_t masked = 0;
    std::size_t belowThreshold = 0;

    /// For instance "923 glyphs; skipped 3173 all-zero voxels".
    std::string describe() const;
};

class GlyphScene {
public:
    explicit GlyphScene(const GlyphSceneOptions& options);

    const DiffusionVolume& volume() const { return volume_; }
    /// What is drawn, after the degree cap.
    const sh::Band& band() const { return band_; }

    /// The region if there is one, and else the slice.
    Selection selection() const;

    const GlyphSceneOptions& options() const { return options_; }

    /// `values` are the volume's numbers for the selection's box.
    ChosenVoxels choose(const Selection& selection, std::vector<float> values) const;

    vulkan::GlyphField makeField(const vulkan::Device& device, const ChosenVoxels& chosen,
                                 const VolumeReading& reading, vulkan::GlyphOptions drawing) const;

    /// The anatomy in the middle plane of the selection, if there is an underlay.
    std::optional<vulkan::ImagePlane> makeUnderlay(const vulkan::Device& device,
                                                   const Selection& selection) const;

    /// Along the selection's normal, turned by these degrees, and fitted.
    Viewpoint viewpoint(const ChosenVoxels& chosen, double azimuth, double elevation,
                        double fieldOfView) const;

private:
    double glyphRadius() const;

    GlyphSceneOptions options_;
    DiffusionVolume volume_;
    sh::Band band_;
    std::optional<ScalarVolume> mask_;
    std::optional<ScalarVolume> underlay_;
    glm::vec2 underlayRange_{0, 1};
};

} // namespace sphermite::toolkit
