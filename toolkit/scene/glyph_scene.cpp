#include "scene/glyph_scene.hpp"

namespace sphermite::toolkit {
namespace {

/// `centers` has one for each voxel. `looks` has one for each solid. Of `options`, it takes the radius, the
/// normalisation and the amplitude.
std::vector<renderer::PlacedSolid> placeSolids(std::span<const Solid> solids,
                                               std::span<const glm::vec3> centers, const glm::mat3& frame,
                                               bool areSticks, const vulkan::GlyphOptions& options,
                                               const renderer::GlyphLooks& looks) {
    std::vector<float> largest(centers.size(),
                               options.normalize == vulkan::Normalize::Glyph ? 0 : options.amplitude);
    for (const Solid& solid : solids) {
        largest[solid.voxel] = std::max(largest[solid.voxel], solid.halfSizes.x);
    }
    std::vector<renderer::PlacedSolid> placed;
    for (const Solid& solid : solids) {
        const std::size_t index = placed.size();
        glm::vec3 halfSizes = solid.halfSizes / largest[solid.voxel] * options.radius * looks.scales[index];
        if (areSticks) {
            halfSizes.y = halfSizes.z = std::min(0.12F * options.radius, 0.4F * halfSizes.x);
        }
        const glm::vec3 first = frame * solid.axes[0], second = frame * solid.axes[1];
        placed.push_back({centers[solid.voxel],
                          {first, second, glm::cross(first, second)},
                          halfSizes,
                          looks.colorPlaces.empty()
                              ? (solid.isNegative ? -1.0F : 1.0F) * solid.halfSizes.x / options.amplitude
                              : looks.colorPlaces[index]});
    }
    return placed;
}

} // namespace

std::string ChosenVoxels::describe() const {
    std::string skipped;
    for (const auto& [count, why] :
         {std::pair(allZero, "all-zero"), std::pair(notFinite, "NaN or infinite"),
          std::pair(masked, "masked"), std::pair(belowThreshold, "below-threshold"),
          std::pair(invisible, "invisible")}) {
        skipped += count == 0 ? ""
                              : (skipped.empty() ? "; skipped " : ", ") + std::to_string(count) + " " + why +
                                    (count == 1 ? " voxel" : " voxels");
    }
    return std::to_string(voxels.size()) + (voxels.size() == 1 ? " glyph" : " glyphs") + skipped;
}

vulkan::GlyphOptions GlyphScene::drawing(const Selection& selection) const {
    vulkan::GlyphOptions drawing = options_.drawing;
    // In a slice, glyphs have no neighbours along its normal.
    glm::dvec3 size = volume_.header().voxelSize();
    size[selection.axis] = selection.isSlice() ? std::max({size.x, size.y, size.z}) : size[selection.axis];
    drawing.radius = float(options_.scale * std::min({size.x, size.y, size.z}) / 2);
    drawing.normalize =
        options_.scaling == Scaling::Glyph ? vulkan::Normalize::Glyph : vulkan::Normalize::Global;
    drawing.amplitude = amplitude_;
    // docs/performance.md has the crossover.
    constexpr std::size_t mostCoefficientsForExact = 66;
    const bool prefersExact = drawing.resolution == 0 && shapes().band().count() <= mostCoefficientsForExact;
    drawing.method = options_.method.value_or(prefersExact ? vulkan::Method::Exact : vulkan::Method::Hermite);
    if (volume_.kind() == VolumeKind::Amplitudes && drawing.resolution == 0) {
        // A spline's high degrees are weak.
        drawing.resolution = std::max(12, 3 * shapes().band().degree() / 4);
    }
    return drawing;
}

std::vector<glm::vec3> GlyphScene::centers(const ChosenVoxels& chosen) const {
    std::vector<glm::vec3> centers(chosen.voxels.size());
    std::ranges::transform(chosen.voxels, centers.begin(),
                           [&](const glm::ivec3& voxel) { return volume_.header().toWorld(voxel); });
    return centers;
}

std::optional<vulkan::GlyphColor> GlyphScene::colorOfImage() const {
    return colorBy_
               ? std::optional(imageScale_.diverges ? renderer::colorBySignedValue : renderer::colorByValue)
               : std::nullopt;
}

std::optional<ColorScale> GlyphScene::colorScale() const {
    return options_.drawing.color == colorOfImage() ? std::optional(imageScale_)
           : options_.drawing.color == vulkan::GlyphColor::Amplitude
               ? std::optional(ColorScale{0, amplitude_})
               : std::nullopt;
}

void GlyphScene::addLook(const glm::ivec3& voxel, std::size_t peak, renderer::GlyphLooks& looks) const {
    looks.scales.push_back(scaleOf(voxel, peak));
    if (colorBy_ && options_.drawing.color == colorOfImage()) {
        looks.colorPlaces.push_back(imageScale_.placeOf(colorBy_->at(voxel, peak)));
    }
}

renderer::GlyphLooks GlyphScene::looks(const ChosenVoxels& chosen) const {
    renderer::GlyphLooks looks;
    for (const glm::ivec3& voxel : chosen.voxels) {
        addLook(voxel, 0, looks);
    }
    return looks;
}

renderer::SolidShape GlyphScene::solidShape() const {
    // A fixel's sense holds the sign of its value.
    const bool isOneWay = volume_.reading().isAntipodal == false && !volume_.header().fixels;
    return volume_.kind() != VolumeKind::Peaks ? renderer::SolidShape::Ellipsoid
           : isOneWay                          ? renderer::SolidShape::HalfStick
                                               : renderer::SolidShape::Stick;
}

std::vector<renderer::PlacedSolid> GlyphScene::solids(const ChosenVoxels& chosen,
                                                      const VolumeReading& reading) const {
    const std::vector<Solid> solids = shapes().solids(chosen.values);
    renderer::GlyphLooks looks;
    for (const Solid& solid : solids) {
        addLook(chosen.voxels[solid.voxel], solid.peak, looks);
    }
    return placeSolids(solids, centers(chosen), volume_.frame(reading), volume_.kind() == VolumeKind::Peaks,
                       drawing(chosen.selection), looks);
}

GlyphDrawable GlyphScene::makeGlyphs(const vulkan::Device& device, const ChosenVoxels& chosen,
                                     const VolumeReading& reading) const {
    if (shapes().makesSolids()) {
        return {renderer::makeSolidField(device, solids(chosen, reading), solidShape(),
                                         drawing(chosen.selection))};
    }
    // A region may be most of the memory, so numbers that need no change are not copied.
    const bool isReady = volume_.kind() == VolumeKind::Sh && shapes().band() == volume_.band() &&
                         !options_.minMax && reading.basisOrDefault() == sh::Convention::Mrtrix;
    const std::vector<float> made =
        isReady ? std::vector<float>() : shapes().coefficients(chosen.values, reading.basisOrDefault());
    auto field =
        std::make_unique<vulkan::GlyphField>(device,
                                             vulkan::Glyphs{shapes().band(), isReady ? chosen.values : made,
                                                            centers(chosen), volume_.frame(reading)},
                                             drawing(chosen.selection), looks(chosen));
    vulkan::GlyphField* typed = field.get();
    return {std::move(field), typed};
}

std::optional<UnderlaySlice> GlyphScene::underlay(const Selection& selection, double texelsPerVoxel) const {
    return underlay_
               ? std::optional(sliceUnderlay(*underlay_, options_.underlayWindow.value(), volume_.header(),
                                             selection, drawing(selection).radius, texelsPerVoxel))
               : std::nullopt;
}

std::optional<vulkan::ImagePlane> GlyphScene::makeUnderlay(const vulkan::Device& device,
                                                           const Selection& selection) const {
    const auto slice = underlay(selection);
    return slice ? std::optional(
                       vulkan::ImagePlane(device, {slice->size.x, slice->size.y, slice->rgba, slice->corner,
                                                   slice->across, slice->down, float(slice->setback)}))
                 : std::nullopt;
}

Viewpoint GlyphScene::viewpoint(const ChosenVoxels& chosen, double azimuth, double elevation,
                                double fieldOfView) const {
    VoxelBox box = chosen.selection.box;
    if (options_.crop || options_.mosaic > 0) {
        // A mosaic's slices share one crop, so that they line up.
        const int axis = chosen.selection.axis;
        VoxelBox filled{box.high, box.low};
        for (const ChosenVoxels& part : options_.mosaic > 0 ? std::span(chosen_) : std::span(&chosen, 1)) {
            for (glm::ivec3 voxel : part.voxels) {
                voxel[axis] = std::clamp(voxel[axis], box.low[axis], box.high[axis] - 1);
                filled = {glm::min(filled.low, voxel), glm::max(filled.high, voxel + 1)};
            }
        }
        box = filled.size().x > 0 ? filled : box;
    }
    Viewpoint viewpoint{.axes = viewAxes(volume_.header(), chosen.selection.axis, options_.radiological),
                        .fieldOfView = fieldOfView};
    viewpoint.orbit(azimuth, elevation);
    const glm::dvec3 size = volume_.header().voxelSize();
    const double halfVoxel =
        std::max(size[(chosen.selection.axis + 1) % 3], size[(chosen.selection.axis + 2) % 3]) / 2;
    viewpoint.fit(boxCorners(volume_.header(), box, 0.5),
                  std::max(double(drawing(chosen.selection).radius), halfVoxel));
    return viewpoint;
}

} // namespace sphermite::toolkit
