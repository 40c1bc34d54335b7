#include "scene/glyph_sheet.hpp"

#include "scene/canvas.hpp"

#include <future>

namespace sphermite::toolkit {
namespace {

struct Panel {
    const ChosenVoxels* chosen;
    VolumeReading reading;
    std::string label;
    Viewpoint viewpoint = {};
};

std::vector<ChosenVoxels> readSelections(const GlyphScene& scene, const GlyphsOptions& options) {
    const VolumeHeader& header = scene.volume().header();
    std::vector<Selection> selections{scene.selection()};
    if (options.allSlices) {
        selections = {selectSlice(header, {0}), selectSlice(header, {1}), selectSlice(header, {2})};
    }
    std::vector<ChosenVoxels> all;
    all.reserve(selections.size());
    for (const Selection& selection : selections) {
        all.push_back(scene.choose(selection, scene.volume().read(selection.box)));
    }
    scene.volume().announce(options.allBases ? "in every candidate basis" : options.scene.reading.describe());
    for (const ChosenVoxels& chosen : all) {
        note(describe(header, chosen.selection) + ": " + chosen.describe());
        if (chosen.voxels.empty()) {
            warn(header.path, "there is nothing to draw here; try another --slice");
        }
    }
    return all;
}

/// The frames differ, and so both are candidates, unless the voxel axes are the scanner's.
std::vector<Panel> candidatePanels(const DiffusionVolume& volume, const ChosenVoxels& chosen,
                                   const VolumeReading& given) {
    const glm::dmat3 turn = volume.frame({.frame = ShFrame::Voxel});
    const bool showsBoth = !given.frame && turn[0][0] + turn[1][1] + turn[2][2] < 2.9999;
    std::vector<Panel> panels;
    for (const auto& [frameName, frame] : frameNames) {
        for (const auto& [basisName, basis] : diffusionBasisNames) {
            if (showsBoth || frame == given.frame.value_or(ShFrame::Scanner)) {
                panels.push_back({&chosen,
                                  {basis, frame},
                                  showsBoth || given.frame
                                      ? std::string(basisName).append(", ").append(frameName)
                                      : basisName});
            }
        }
    }
    return panels;
}

/// 32 pixels for a voxel, within what screens and pages show well.
glm::ivec2 defaultSize(const std::vector<Panel>& panels, const glm::ivec2& grid, const VolumeHeader& header) {
    glm::dvec2 extent(0);
    for (const Panel& panel : panels) {
        extent = glm::max(extent, panel.viewpoint.extent);
    }
    extent = glm::max(extent, std::max(extent.x, extent.y) / 5) * glm::dvec2(grid);
    const glm::dvec3 voxel = header.voxelSize();
    const double longest = std::max(extent.x, extent.y);
    const double pixels =
        std::clamp(32 * longest / std::min({voxel.x, voxel.y, voxel.z}), panels.size() == 1 ? 1024.0 : 2048.0,
                   panels.size() == 1 ? 3072.0 : 4096.0);
    return glm::ivec2(glm::round(extent * (pixels / longest) / glm::dvec2(grid))) * grid;
}

/// One scale of size and colour for several slices. Fields bake only when drawn, so these cost only their
/// bounds.
float sharedAmplitude(const vulkan::Device& device, const GlyphScene& scene, const std::vector<Panel>& panels,
                      const vulkan::GlyphOptions& drawing) {
    float amplitude = 0;
    for (const Panel& panel : panels) {
        if (!panel.chosen->voxels.empty() && (drawing.normalize == vulkan::Normalize::Global ||
                                              drawing.color == vulkan::GlyphColor::Amplitude)) {
            amplitude = std::max(
                amplitude, scene.makeField(device, *panel.chosen, panel.reading, drawing).stats().amplitude);
        }
    }
    return amplitude;
}

float letterHeight(const glm::ivec2& panelSize) {
    return std::max(8.0F, 0.018F * std::sqrt(float(panelSize.x) * float(panelSize.y)));
}

void annotate(Shot& shot, int index, const Panel& panel, bool letters, const glm::vec4& background) {
    const glm::vec2 size = shot.panelSize();
    const glm::vec2 middle = glm::vec2(shot.panelCorner(index)) + size / 2.0F;
    const float height = letterHeight(shot.panelSize());
    const float labelRoom = panel.label.empty() ? 0 : 2.5F * height;
    if (letters) {
        drawOrientation(shot.picture(), panel.viewpoint.axes, middle,
                        size / 2.0F - height - glm::vec2(0, labelRoom), height, background);
    }
    drawText(shot.picture(), panel.label, middle - glm::vec2(0, size.y / 2 - 1.4F * height),
             std::min(1.3F * height, 0.95F * size.x / textWidth(panel.label)), background);
}

} // namespace

Shot drawGlyphs(const GlyphsOptions& options) {
    const ShotOptions& settings = options.shot;
    if (options.allBases && options.allSlices) {
        throw UsageError("--basis all shows one slice, so it cannot go with --slice all");
    }
    // A driver takes about as long to start as a file takes to read.
    auto opening = std::async(std::launch::async, openDevice, vulkan::DeviceOptions{settings.device},
                              std::ref(currentListener()));
    const GlyphScene scene(options.scene);
    const VolumeHeader& header = scene.volume().header();
    const std::vector<ChosenVoxels> selections = readSelections(scene, options);

    std::vector<Panel> panels;
    panels.reserve(selections.size());
    for (const ChosenVoxels& chosen : selections) {
        panels.push_back(
            {&chosen, options.scene.reading, options.allSlices ? describe(header, chosen.selection) : ""});
    }
    if (options.allBases) {
        panels = candidatePanels(scene.volume(), selections.front(), options.scene.reading);
    }
    for (Panel& panel : panels) {
        // A region seen head-on would show only its front.
        const bool tilts =
            !panel.chosen->selection.isSlice() && settings.azimuth == 0 && settings.elevation == 0;
        panel.viewpoint = scene.viewpoint(*panel.chosen, tilts ? 25 : settings.azimuth,
                                          tilts ? -20 : settings.elevation, settings.fieldOfView.value_or(0));
    }
    const glm::ivec2 grid =
        options.allBases ? glm::ivec2(panels.size() / 2, 2) : glm::ivec2(panels.size(), 1);

    const vulkan::Device device = opening.get();
    Shot shot(device, settings, settings.size.value_or(defaultSize(panels, grid, header)), grid);
    const glm::dvec2 size = shot.panelSize();
    const bool hasRoom = std::min(size.x, size.y) >= 300 && selections.front().selection.box.count() >= 16;
    const bool letters = options.letters.value_or(header.oriented && !scene.volume().isPhantom() && hasRoom);
    const double height = letterHeight(shot.panelSize());
    const glm::dvec2 border = glm::dvec2(letters ? 2 * height : 0) +
                              (panels.size() > 1 ? height * glm::dvec2(1, 2.5) : glm::dvec2(0));
    // One extent for all panels keeps a millimetre the same length in each.
    glm::dvec2 extent(0);
    for (const Panel& panel : panels) {
        extent = glm::max(extent, panel.viewpoint.extent * size / glm::max(size - 2.0 * border, size / 2.0) /
                                      settings.zoom);
    }

    vulkan::GlyphOptions drawing = options.scene.drawing;
    if (options.allSlices && drawing.amplitude == 0) {
        drawing.amplitude = sharedAmplitude(device, scene, panels, drawing);
    }
    for (std::size_t i = 0; i < panels.size(); ++i) {
        Panel& panel = panels[i];
        panel.viewpoint.extent = extent;

        vulkan::GlyphField field = scene.makeField(device, *panel.chosen, panel.reading, drawing);
        auto underlay = scene.makeUnderlay(device, panel.chosen->selection);
        shot.draw(int(i),
                  underlay ? std::vector<vulkan::Drawable*>{&*underlay, &field}
                           : std::vector<vulkan::Drawable*>{&field},
                  panel.viewpoint);
        shot.count(field.stats().glyphs, field.stats().tableBytes, field.stats().bakeMs);
        annotate(shot, int(i), panel, letters, settings.background);
    }
    return shot;
}

} // namespace sphermite::toolkit
