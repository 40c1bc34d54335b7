// What the window shows: a volume or a map.
#pragma once

#include "command.hpp"
#include "scene/body_scene.hpp"
#include "scene/glyph_sheet.hpp"

namespace sphermite::cli {

struct ViewOptions {
    /// Its volume is the input, of either kind.
    GlyphsOptions glyphs;
    BodySceneOptions body;
};

/// The settings that both kinds have. Side 1 is the right half of a split screen.
struct TableChoice {
    std::array<std::string, 2> methods{"hermite", "bilinear"};
    /// 0 is the subject's default.
    int resolution = 0;
};

class Subject {
public:
    virtual ~Subject() = default;

    virtual Viewpoint home() const = 0;
    /// Built on first use, and kept until `invalidate`.
    virtual std::vector<vulkan::Drawable*> drawables(std::size_t side, const TableChoice& choice,
                                                     const Viewpoint& viewpoint) = 0;
    virtual void invalidate() = 0;
    virtual std::vector<std::string> methods() const = 0;
    virtual int defaultResolution() const = 0;
    /// The least and the greatest that the user may choose.
    virtual glm::ivec2 resolutions() const = 0;
    virtual bool isVolume() const = 0;
    virtual std::string status() const = 0;

    /// What the colours show, if that is a number.
    virtual std::optional<ColorScale> colorScale() const { return std::nullopt; }

    /// Lays out the subject's own widgets.
    virtual void controls() = 0;
    virtual void press(char /*key*/) {}
    virtual void step(int /*slices*/) {}
    /// Describes what a world ray hits on one side, or returns nothing.
    virtual std::string pick(std::size_t /*side*/, const Ray<double>& /*ray*/) { return {}; }

    /// Set by the calls above, and cleared by the window.
    bool changed = true;
    bool wantsHome = true;
    /// How far the content has moved, for the camera to follow.
    glm::dvec3 shift{0};
};

std::unique_ptr<Subject> makeVolumeSubject(const vulkan::Device& device, std::unique_ptr<GlyphScene> scene,
                                           const ShotOptions& settings);
std::unique_ptr<Subject> makeMapSubject(const vulkan::Device& device, const BodySceneOptions& options,
                                        const ShotOptions& settings);

void runView(const ViewOptions& options);

} // namespace sphermite::cli
