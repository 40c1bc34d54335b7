#include "commands.hpp"
#include "scene/outputs.hpp"
#include "scene/scene_requests.hpp"
#include "scene/web_page.hpp"
#include "window/subject.hpp"

namespace sphermite::cli {
namespace {

void runGlyphs(const Invocation& invocation) {
    const GlyphsOptions options = glyphsOptionsOf(invocation.settings, invocation.input());
    const GlyphSceneOptions& scene = options.scene;
    const ShotOptions& shot = options.shot;
    checkOutputs({shot.output, shot.gbuffer, shot.stats},
                 {scene.volume.path(), scene.mask.path(), scene.weight.path(), scene.colorBy.path(),
                  scene.underlay.path()});
    if (namesWebPage(shot.output)) {
        savePage(shot.output, glyphPage(options));
    } else {
        drawGlyphs(options).save();
    }
}

void runRender(const Invocation& invocation) {
    const RenderOptions options = renderOptionsOf(invocation.settings, invocation.input());
    const BodySceneOptions& scene = options.scene;
    const ShotOptions& shot = options.shot;
    checkOutputs({shot.output, shot.gbuffer, shot.stats}, {scene.map.path(), scene.albedo, scene.ramp});
    if (namesWebPage(shot.output)) {
        savePage(shot.output, bodyPage(options));
    } else {
        drawTable(options).save();
    }
}

void runWindow(const Invocation& invocation) {
    runView({glyphsOptionsOf(invocation.settings, invocation.input()), bodyOptionsOf(invocation.settings)});
}

} // namespace

Command glyphsCommand() {
    return {"glyphs",
            "Draw a diffusion-MRI volume: SH, tensors, peaks or amplitudes",
            "sphermite glyphs fod.mif --underlay fa.nii.gz --slice coronal -o fod.png",
            Positional{"VOLUME", "NIfTI, MRtrix, a fixel folder or .fib.gz; without one, a built-in phantom",
                       Positional::Count::OneOrNone},
            glyphsOptions,
            runGlyphs};
}

Command renderCommand() {
    return {"render",
            "Draw an impostor, a planet, a height field or a distance field",
            "sphermite render moon.ktx2 --exaggeration 4 --shadows --azimuth 180 -o far-side.png",
            Positional{"MAP", "From bake"},
            renderOptions,
            runRender};
}

Command viewCommand() {
    return {"view",
            "Look at a volume or a map in a window",
            "sphermite view fod.mif --underlay fa.nii.gz",
            Positional{"INPUT", "A volume or a map; without one, the built-in phantom",
                       Positional::Count::OneOrNone},
            viewOptions,
            runWindow};
}

} // namespace sphermite::cli
