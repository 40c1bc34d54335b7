#include "scene/glyph_scene.hpp"

#include <cstring>

namespace sphermite::toolkit {
namespace {

sh::Band cappedBand(const DiffusionVolume& volume, std::optional<int> cap) {
    constexpr int maxDrawnDegree = 32;
    const sh::Band& band = volume.band();
    const int degree = std::min(band.degree(), cap.value_or(band.degree()));
    if (degree > maxDrawnDegree) {
        throw FileError(volume.header().path, "has degree " + std::to_string(degree) +
                                                  ", and glyphs go up to " + std::to_string(maxDrawnDegree) +
                                                  ": pass --max-degree");
    }
    return sh::Band(band.even() ? degree / 2 * 2 : degree, band.symmetry());
}

std::optional<ScalarVolume> openCompanion(const Input& input, const VolumeHeader& glyphs) {
    if (input.empty()) {
        return std::nullopt;
    }
    ScalarVolume companion(input);
    const auto liesIn = [](const VolumeHeader& a, const VolumeHeader& b) {
        // Whether a's extent reaches b's along each of b's axes.
        glm::dvec3 low(std::numeric_limits<double>::max());
        glm::dvec3 high = -low;
        for (const glm::dvec3& corner : boxCorners(a, a.box())) {
            const glm::dvec3 voxel = glm::inverse(b.affine) * glm::dvec4(corner, 1);
            low = glm::min(low, voxel + 0.5);
            high = glm::max(high, voxel + 0.5);
        }
        return glm::all(glm::lessThan(low, glm::dvec3(b.box().high))) &&
               glm::all(glm::greaterThan(high, glm::dvec3(0)));
    };
    if (!liesIn(glyphs, companion.header())) {
        throw FileError(input.path(), "does not overlap " + glyphs.path.string() +
                                          " in scanner space. Are they registered?");
    }
    return companion;
}

} // namespace

std::string ChosenVoxels::describe() const {
    std::string skipped;
    for (const auto& [count, why] :
         {std::pair(allZero, "all-zero"), std::pair(notFinite, "NaN or infinite"),
          std::pair(masked, "masked"), std::pair(belowThreshold, "below-threshold")}) {
        skipped += count == 0 ? ""
                              : (skipped.empty() ? "; skipped " : ", ") + std::to_string(count) + " " + why +
                                    (count == 1 ? " voxel" : " voxels");
    }
    return std::to_string(voxels.size()) + (voxels.size() == 1 ? " glyph" : " glyphs") + skipped;
}

GlyphScene::GlyphScene(const GlyphSceneOptions& options)
    : options_(options), volume_(options.volume, options.assumeSh),
      band_(cappedBand(volume_, options.maxDegree)), mask_(openCompanion(options.mask, volume_.header())),
      underlay_(openCompanion(options.underlay, volume_.header())) {
    if (underlay_) {
        underlayRange_ = underlay_->displayRange();
    }
}

Selection GlyphScene::selection() const {
    return options_.region ? selectRegion(volume_.header(), *options_.region)
                           : selectSlice(volume_.header(), options_.slice);
}

ChosenVoxels GlyphScene::choose(const Selection& selection, std::vector<float> values) const {
    ChosenVoxels chosen{selection};
    const std::size_t count = volume_.band().count();
    for (std::size_t i = 0; i < selection.box.count(); ++i) {
        const auto own = std::span(values).subspan(i * count, count);
        const glm::ivec3 voxel = selection.box.voxelAt(i);
        // Integers with an intercept store zero as one small number, the same for every coefficient.
        const bool storedZero = volume_.header().number.kind != NumberKind::Float &&
                                std::abs(double(own[0])) <= 0.5001 * std::abs(volume_.header().slope);
        if (!std::all_of(own.begin(), own.end(), [](float value) { return std::isfinite(value); })) {
            ++chosen.notFinite;
        } else if (std::all_of(own.begin(), own.end(),
                               [&](float value) { return value == (storedZero ? own[0] : 0); })) {
            ++chosen.allZero;
        } else if (mask_ && mask_->nearest(volume_.header().toWorld(voxel)).value_or(0) == 0) {
            ++chosen.masked;
        } else if (options_.threshold && double(own[0]) < *options_.threshold) {
            ++chosen.belowThreshold;
        } else {
            // Packed in place, since a region may be most of the memory. A lower band is a prefix of a higher
            // one.
            std::memmove(&values[chosen.voxels.size() * band_.count()], own.data(),
                         band_.count() * sizeof(float));
            chosen.voxels.push_back(voxel);
        }
    }
    values.resize(chosen.voxels.size() * band_.count());
    values.shrink_to_fit();
    chosen.values = std::move(values);
    return chosen;
}

double GlyphScene::glyphRadius() const {
    const glm::dvec3 size = volume_.header().voxelSize();
    return options_.scale * std::min({size.x, size.y, size.z}) / 2;
}

vulkan::GlyphField GlyphScene::makeField(const vulkan::Device& device, const ChosenVoxels& chosen,
                                         const VolumeReading& reading, vulkan::GlyphOptions drawing) const {
    std::vector<float> converted;
    if (reading.basisOrDefault() != sh::Convention::Mrtrix) {
        converted = chosen.values;
        for (std::size_t first = 0; first < converted.size(); first += band_.count()) {
            sh::convert(band_, std::span(converted).subspan(first, band_.count()), reading.basisOrDefault());
        }
    }
    std::vector<glm::vec3> centers;
    centers.reserve(chosen.voxels.size());
    for (const glm::ivec3& voxel : chosen.voxels) {
        centers.emplace_back(volume_.header().toWorld(voxel));
    }
    drawing.radius = float(glyphRadius());
    return {
        device,
        {band_, converted.empty() ? chosen.values : converted, centers, glm::mat3(volume_.frame(reading))},
        drawing};
}

std::optional<vulkan::ImagePlane> GlyphScene::makeUnderlay(const vulkan::Device& device,
                                                           const Selection& selection) const {
    if (!underlay_) {
        return std::nullopt;
    }
    const VolumeHeader& header = volume_.header();
    const int first = (selection.axis + 1) % 3;
    const int second = (selection.axis + 2) % 3;
    glm::dvec3 start = glm::dvec3(selection.box.low) - 0.5;
    start[selection.axis] += selection.box.size()[selection.axis] / 2.0;
    const glm::dvec3 corner = header.toWorld(start);
    const glm::dvec3 across = header.affine[first] * double(selection.box.size()[first]);
    const glm::dvec3 down = header.affine[second] * double(selection.box.size()[second]);
    const glm::dvec3 spacing = underlay_->header().voxelSize();
    const glm::ivec2 size = glm::clamp(glm::round(4.0 * glm::dvec2(glm::length(across), glm::length(down)) /
                                                  std::min({spacing.x, spacing.y, spacing.z})),
                                       16.0, 2048.0);

    // Below white, so that the glyphs stand out.
    constexpr float brightest = 190;
    std::vector<std::uint8_t> rgba;
    for (int y = 0; y < size.y; ++y) {
        for (int x = 0; x < size.x; ++x) {
            const auto value =
                underlay_->trilinear(corner + (x + 0.5) / size.x * across + (y + 0.5) / size.y * down);
            const float share =
                value ? std::clamp((*value - underlayRange_.x) / (underlayRange_.y - underlayRange_.x), 0.0F,
                                   1.0F)
                      : 0;
            rgba.insert(rgba.end(), 3, std::uint8_t(std::lround(brightest * share)));
            rgba.push_back(value ? 255 : 0);
        }
    }
    const double setback =
        1.5 * glyphRadius() + (selection.isSlice() ? 0
                                                   : glm::distance(header.toWorld(selection.box.low),
                                                                   header.toWorld(selection.box.high)));
    return vulkan::ImagePlane(device, {size.x, size.y, rgba, corner, across, down, float(setback)});
}

Viewpoint GlyphScene::viewpoint(const ChosenVoxels& chosen, double azimuth, double elevation,
                                double fieldOfView) const {
    VoxelBox box = chosen.selection.box;
    if (options_.crop && !chosen.voxels.empty()) {
        std::swap(box.low, box.high);
        for (const glm::ivec3& voxel : chosen.voxels) {
            box = {glm::min(box.low, voxel), glm::max(box.high, voxel + 1)};
        }
    }
    Viewpoint viewpoint{.axes = viewAxes(volume_.header(), chosen.selection.axis, options_.radiological),
                        .fieldOfView = fieldOfView};
    viewpoint.orbit(azimuth, elevation);
    const glm::dvec3 size = volume_.header().voxelSize();
    const double halfVoxel =
        std::max(size[(chosen.selection.axis + 1) % 3], size[(chosen.selection.axis + 2) % 3]) / 2;
    viewpoint.fit(boxCorners(volume_.header(), box, 0.5), std::max(glyphRadius(), halfVoxel));
    return viewpoint;
}

} // namespace sphermite::toolkit
