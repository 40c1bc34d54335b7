// From a volume's voxels to things that the renderer draws. Pictures, the window and web pages share it.
#pragma once

#include "for_toolkit.hpp"
#include "make/voxel_shapes.hpp"
#include "scene/drawing_names.hpp"
#include "scene/glyph_values.hpp"
#include "scene/underlay.hpp"

#include <sphermite/vulkan/image_plane.hpp>

namespace sphermite::toolkit {

struct GlyphSceneOptions {
    Input volume;
    VolumeReading reading;
    /// With none, and no region, the middle axial slice.
    std::vector<SliceChoice> slices;
    std::optional<VoxelBox> region;
    /// This many slices along the first slice's axis, spread over the data.
    int mosaic = 0;
    Input mask;
    Input weight;
    Input colorBy;
    Input underlay;
    std::optional<int> underlayVolume;
    std::optional<glm::vec2> underlayWindow;
    /// On the weight, or else on the first coefficient of SH, on each fixel's value, on each peak's length,
    /// and on the size of any other glyph.
    std::optional<double> threshold;
    std::optional<int> maxDegree;
    bool minMax = false;
    Scaling scaling = Scaling::Auto;
    double scale = 1;
    bool radiological = false;
    bool crop = false;
    /// By default the faster for the degree, or Hermite if `drawing` has a resolution.
    std::optional<vulkan::Method> method;
    /// The scene sets its method, normalisation and radius, and an amplitude that is 0.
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
    std::size_t invisible = 0;
    /// Of those that are drawn: how many are stronger than the amplitude, and the strongest one's size.
    std::size_t capped = 0;
    float largest = 0;

    /// For instance "923 glyphs; skipped 3173 all-zero voxels".
    std::string describe() const;
};

struct GlyphDrawable {
    std::unique_ptr<vulkan::Drawable> drawable;
    /// The same, if it is of SH.
    vulkan::GlyphField* field = nullptr;
};

class GlyphScene {
public:
    explicit GlyphScene(const GlyphSceneOptions& options);

    const DiffusionVolume& volume() const { return volume_; }
    const ShapeMaker& shapes() const { return shapes_.value(); }
    /// What the options select, one for each panel.
    const std::vector<ChosenVoxels>& chosen() const { return chosen_; }
    /// The value that is drawn at full size, and at the top of the colour scale.
    float amplitude() const { return amplitude_; }
    /// The weight that leaves a glyph its full size.
    std::optional<float> fullWeight() const { return weight_ ? std::optional(fullWeight_) : std::nullopt; }
    /// What the colours show, if that is a number: the second volume's, or the amplitude.
    std::optional<ColorScale> colorScale() const;
    /// The `GlyphColor` that shows the second volume, if there is one.
    std::optional<vulkan::GlyphColor> colorOfImage() const;
    /// The window may change how things look: the scaling, scale, method, drawing and the underlay's window.
    GlyphSceneOptions& options() { return options_; }
    const GlyphSceneOptions& options() const { return options_; }

    /// `values` are the volume's numbers for the selection's box.
    ChosenVoxels choose(const Selection& selection, std::vector<float> values) const;

    /// With every default settled.
    vulkan::GlyphOptions drawing(const Selection& selection) const;
    std::vector<glm::vec3> centers(const ChosenVoxels& chosen) const;
    /// Of SH.
    renderer::GlyphLooks looks(const ChosenVoxels& chosen) const;
    renderer::SolidShape solidShape() const;
    std::vector<renderer::PlacedSolid> solids(const ChosenVoxels& chosen, const VolumeReading& reading) const;
    GlyphDrawable makeGlyphs(const vulkan::Device& device, const ChosenVoxels& chosen,
                             const VolumeReading& reading) const;

    /// Nothing without an underlay.
    std::optional<UnderlaySlice> underlay(const Selection& selection, double texelsPerVoxel = 4) const;
    std::optional<vulkan::ImagePlane> makeUnderlay(const vulkan::Device& device,
                                                   const Selection& selection) const;

    /// Along the selection's normal, turned by these degrees, and fitted.
    Viewpoint viewpoint(const ChosenVoxels& chosen, double azimuth, double elevation,
                        double fieldOfView) const;

private:
    /// Some voxels from all over the volume.
    struct Survey {
        std::vector<glm::ivec3> voxels;
        std::vector<float> sizes;
    };

    std::vector<Selection> selections() const;
    ChosenVoxels keepFilled(const VoxelRequest& request, std::vector<float> values) const;
    void keepVisible(ChosenVoxels& chosen) const;
    std::vector<float> sizesOf(const ChosenVoxels& chosen) const;
    bool isMasked(const glm::ivec3& voxel) const;
    /// `strength` is what the threshold tests where there is no weight.
    bool passesThreshold(const glm::ivec3& voxel, std::size_t peak, float strength) const;
    /// From 0 to 1.
    float scaleOf(const glm::ivec3& voxel, std::size_t peak) const;
    void addLook(const glm::ivec3& voxel, std::size_t peak, renderer::GlyphLooks& looks) const;
    /// Returns whether each voxel has lost all of its peaks to the threshold.
    std::vector<bool> cropPeaks(ChosenVoxels& chosen) const;
    Survey surveyEveryVoxel() const;
    void chooseMosaic(const Survey& survey);

    GlyphSceneOptions options_;
    DiffusionVolume volume_;
    std::optional<GlyphValues> mask_, weight_, colorBy_;
    float fullWeight_ = 1;
    ColorScale imageScale_{0, 1};
    std::optional<ScalarVolume> underlay_;
    std::optional<ShapeMaker> shapes_;
    std::vector<ChosenVoxels> chosen_;
    float amplitude_ = 1;
};

} // namespace sphermite::toolkit
