#include "scene/glyph_sheet.hpp"

#include "scene/legends.hpp"

#include <sphermite/detail/number_text.hpp>

#include <future>

namespace sphermite::toolkit {
namespace {

struct Panel {
    const ChosenVoxels* chosen;
    VolumeReading reading;
    std::string label;
    Viewpoint viewpoint = {};
};

/// Each basis in each frame and with each flip that the user has left open, but for those that turn the
/// glyphs alike.
std::vector<Panel> candidatePanels(const DiffusionVolume& volume, const ChosenVoxels& chosen,
                                   const VolumeReading& given) {
    std::vector<VolumeReading> turns;
    const auto consider = [&](ShFrame frame, const glm::bvec3& flips) {
        VolumeReading reading = volume.reading();
        reading.frame = frame;
        reading.flips = flips;
        const auto isAlike = [&](const VolumeReading& other) { return volume.turnsAlike(other, reading); };
        if (std::ranges::none_of(turns, isAlike)) {
            turns.push_back(reading);
        }
    };
    for (const auto& entry : frameNames) {
        consider(given.frame.value_or(entry.second), given.flips);
    }
    for (int axis = 0; axis < 3 && !glm::any(given.flips); ++axis) {
        consider(given.frame.value_or(ShFrame::Voxel), glm::equal(glm::ivec3(0, 1, 2), glm::ivec3(axis)));
    }
    std::vector<Panel> panels;
    for (VolumeReading reading : turns) {
        const std::string turn = nameOf(frameNames, reading.frameOrDefault()) + reading.describeFlips();
        if (volume.kind() != VolumeKind::Sh) {
            panels.push_back({&chosen, reading, turn});
            continue;
        }
        for (const auto& [name, basis] : diffusionBasisNames) {
            reading.basis = basis;
            panels.push_back({&chosen, reading, std::string(name).append(", ").append(turn)});
        }
    }
    return panels;
}

/// Columns and rows. More than four panels make a sheet that is a little wider than high.
glm::ivec2 arrangePanels(const std::vector<Panel>& panels, const GlyphsOptions& options) {
    const auto count = int(panels.size());
    const glm::dvec2 extent = panels.front().viewpoint.extent;
    const double aspect = options.shot.size ? double(options.shot.size->x) / options.shot.size->y : 1.4;
    const int rows =
        options.allBases && count % 4 == 0 ? std::max(count / 4, 2)
        : options.scene.mosaic == 0 && count <= 4
            ? 1
            : std::clamp(int(std::lround(std::sqrt(count * extent.x / extent.y / aspect))), 1, count);
    const int columns = (count + rows - 1) / rows;
    return {columns, (count + columns - 1) / columns};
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

float letterHeight(const glm::ivec2& panelSize) {
    return std::max(8.0F, 0.018F * std::sqrt(float(panelSize.x) * float(panelSize.y)));
}

bool showsKey(const GlyphsOptions& options) {
    return options.colorKey || options.scene.mosaic > 0 || !options.scene.colorBy.empty();
}

/// In a strip of their own, below the panels.
void drawLegends(Shot& shot, const GlyphsOptions& options, const GlyphScene& scene,
                 const Viewpoint& viewpoint, int strip) {
    const glm::vec2 size(shot.picture().width, shot.picture().height);
    const glm::dvec2 panel = shot.panelSize();
    const float y = size.y - float(strip) / 2, height = std::min(0.36F * float(strip), size.x / 45);
    if (const auto scale = scene.colorScale(); scale && showsKey(options)) {
        drawColorBar(shot.picture(), *scale, {0.27F * size.x, y}, height, options.shot.background);
    } else if (showsKey(options)) {
        drawColorKey(shot.picture(), scene.options().drawing.color, {0.27F * size.x, y}, height,
                     options.shot.background);
    }
    // In perspective a millimetre has no one length.
    if ((options.scaleBar || options.scene.mosaic > 0) && viewpoint.fieldOfView == 0) {
        drawScaleBar(shot.picture(), panel.y / viewpoint.shownHeight(panel.x / panel.y),
                     std::min(0.25F * size.x, 0.7F * float(panel.x)), {0.75F * size.x, y}, height,
                     options.shot.background);
    }
}

void annotate(Shot& shot, int index, const Panel& panel, bool letters, const glm::vec4& background) {
    const glm::vec2 size = shot.panelSize();
    const glm::vec2 middle = glm::vec2(shot.panelCorner(index)) + size / 2.0F;
    const float height = letterHeight(shot.panelSize());
    const float labelRoom = panel.label.empty() ? 0 : 2.5F * height;
    if (letters) {
        for (const Label& letter : orientationLetters(panel.viewpoint.axes, middle,
                                                      size / 2.0F - height - glm::vec2(0, labelRoom))) {
            drawText(shot.picture(), letter.text, letter.middle, height, background);
        }
    }
    drawText(shot.picture(), panel.label, middle - glm::vec2(0, size.y / 2 - 1.4F * height),
             std::min(1.3F * height, 0.95F * size.x / textWidth(panel.label)), background);
}

} // namespace

void announce(const GlyphScene& scene, bool showsEveryReading) {
    const VolumeHeader& header = scene.volume().header();
    scene.volume().announce(showsEveryReading);
    if (scene.options().scaling != Scaling::Glyph) {
        note("the amplitude " + sphermite::detail::numberText(scene.amplitude()) +
             " is drawn at full size (see " + spellAll({"amplitude", "normalize"}) + ")");
        std::size_t capped = 0, drawn = 0;
        float largest = 0;
        for (const ChosenVoxels& chosen : scene.chosen()) {
            capped += chosen.capped;
            drawn += chosen.voxels.size();
            largest = std::max(largest, chosen.largest);
        }
        if (capped > 0) {
            note(std::to_string(capped) + " glyphs (" + percent(double(capped) / double(drawn)) +
                 ") are stronger, and stop at full size; with " +
                 spell("amplitude", sphermite::detail::numberText(largest)) + " none does");
        }
    }
    if (const auto full = scene.fullWeight()) {
        note(scene.options().weight.path().string() + ": the weight " + sphermite::detail::numberText(*full) +
             " leaves a glyph its size");
    }
    for (const ChosenVoxels& chosen : scene.chosen()) {
        note(describe(header, chosen.selection) + ": " + chosen.describe());
        if (chosen.voxels.empty()) {
            warn(header.path, "there is nothing to draw here; try another " + spell("slice"));
        }
    }
}

Viewpoint glyphViewpoint(const GlyphScene& scene, const ChosenVoxels& chosen, const ShotOptions& settings) {
    // A region seen head-on would show only its front.
    const bool tilts = !chosen.selection.isSlice() && !settings.azimuth && !settings.elevation;
    return scene.viewpoint(chosen, tilts ? 25 : settings.azimuth.value_or(0),
                           tilts ? -20 : settings.elevation.value_or(0), settings.fieldOfView.value_or(0));
}

Shot drawGlyphs(const GlyphsOptions& options) {
    if (options.wholeVolume) {
        throw UsageError("whole-volume", spell("whole-volume") + " is for a web page; a picture takes " +
                                             spell("region", ":,:,:"));
    }
    const ShotOptions& settings = options.shot;
    if (options.allBases && (options.scene.slices.size() > 1 || options.scene.mosaic > 0)) {
        throw UsageError("basis", spell("basis", "all") + " shows one slice, so it cannot go with " +
                                      spell("slice", "all") + " or " + spell("mosaic"));
    }
    if (options.scene.mosaic > 0 && (options.scene.slices.size() > 1 || options.scene.region ||
                                     (!options.scene.slices.empty() && options.scene.slices[0].index))) {
        throw UsageError("mosaic", spell("mosaic") + " chooses its own slices: give " + spell("slice") +
                                       " one axis and no index");
    }
    // A driver takes about as long to start as a file takes to read.
    auto opening = std::async(std::launch::async, openDevice, vulkan::DeviceOptions{settings.device},
                              std::ref(currentListener()));
    const GlyphScene scene(options.scene);
    const VolumeHeader& header = scene.volume().header();
    const std::vector<ChosenVoxels>& selections = scene.chosen();
    announce(scene, options.allBases);

    std::vector<Panel> panels;
    panels.reserve(selections.size());
    for (const ChosenVoxels& chosen : selections) {
        panels.push_back(
            {&chosen, scene.volume().reading(),
             selections.size() > 1 || options.scene.mosaic > 0 ? describe(header, chosen.selection) : ""});
    }
    if (options.allBases) {
        panels = candidatePanels(scene.volume(), selections.front(), options.scene.reading);
    }
    for (Panel& panel : panels) {
        panel.viewpoint = glyphViewpoint(scene, *panel.chosen, settings);
    }
    const glm::ivec2 grid = arrangePanels(panels, options);
    const glm::ivec2 whole = settings.size.value_or(defaultSize(panels, grid, header));
    const int strip =
        showsKey(options) || options.scaleBar ? std::min(std::max(24, whole.x / 32), whole.y / 4) : 0;
    const vulkan::Device device = opening.get();
    Shot shot(device, settings, whole + glm::ivec2(0, settings.size ? 0 : strip), grid, strip);

    const glm::dvec2 size = shot.panelSize();
    const bool hasRoom = std::min(size.x, size.y) >= 300 && selections.front().selection.box.count() >= 16;
    const bool letters = options.letters.value_or(header.oriented && !scene.volume().isPhantom() && hasRoom);
    const double height = letterHeight(shot.panelSize());
    const glm::dvec2 border = glm::dvec2(letters ? 2 * height : 0) +
                              (!panels.front().label.empty() ? height * glm::dvec2(1, 2.5) : glm::dvec2(0));
    // One extent for all panels keeps a millimetre the same length in each.
    glm::dvec2 extent(0);
    for (const Panel& panel : panels) {
        extent = glm::max(extent, panel.viewpoint.extent * size / glm::max(size - 2.0 * border, size / 2.0) /
                                      settings.zoom);
    }

    for (std::size_t i = 0; i < panels.size(); ++i) {
        Panel& panel = panels[i];
        panel.viewpoint.extent = extent;

        const GlyphDrawable glyphs = scene.makeGlyphs(device, *panel.chosen, panel.reading);
        auto underlay = scene.makeUnderlay(device, panel.chosen->selection);
        shot.draw(int(i),
                  underlay ? std::vector<vulkan::Drawable*>{&*underlay, glyphs.drawable.get()}
                           : std::vector<vulkan::Drawable*>{glyphs.drawable.get()},
                  panel.viewpoint);
        const vulkan::GlyphStats stats =
            glyphs.field != nullptr ? glyphs.field->stats() : vulkan::GlyphStats{panel.chosen->voxels.size()};
        shot.count(stats.glyphs, stats.tableBytes, stats.bakeMs);
        annotate(shot, int(i), panel, letters, settings.background);
    }
    drawLegends(shot, options, scene, panels.front().viewpoint, strip);
    shot.setAmplitude(scene.amplitude());
    return shot;
}

} // namespace sphermite::toolkit
