#include "flags/flags.hpp"
#include "probes/probe_commands.hpp"

namespace sphermite::cli {
namespace {

void addFit(Command& parent) {
    const auto options = std::make_shared<ProbeFitCommand>();
    Command command = parent.subcommand("fit", "Fit probes to environment images",
                                        "sphermite probe fit sunset.exr -o sunset.json",
                                        [options] { runProbeFit(*options); });
    command.paths("ENV", "Equirectangular images or cube crosses: EXR, HDR, or sRGB PNG and JPEG",
                  options->inputs);
    command.path("-o,--output", "PROBE.json", "The probe; for several environments, a folder",
                 options->output, true);
    command.choice("--preset", "33 coefficients and 2 lobes (default); 64 and 6; or the paper's method",
                   Names<ProbeFitOptions>{{"default", {}},
                                          {"large", ProbeFitOptions::large()},
                                          {"paper", ProbeFitOptions::paper()}},
                   options->preset);
    command.option("--orders", "P,Q", "Of the two SH sums, in place of the preset's",
                   [&orders = options->orders](const std::string& text) {
                       const auto parts = splitList(text, ',', 2, "P,Q");
                       orders = {parseInteger(parts[0], 0, ProbeLayout::maxOrder),
                                 parseInteger(parts[1], 0, ProbeLayout::maxOrder)};
                   });
    command.integer("--lobes", "N", "Lights to take out, in place of the preset's", options->lobes, 0,
                    ProbeLayout::maxLobes);
    command.choice("--up", "The axis at the image's top; default z", Names<bool>{{"z", false}, {"y", true}},
                   options->yUp);
}

void addEval(Command& parent) {
    const auto paths = std::make_shared<std::pair<Path, Path>>();
    Command command = parent.subcommand("eval", "Print the reflected \"r g b\" for F0 = 1",
                                        "sphermite probe eval sunset.json --queries queries.txt",
                                        [paths] { runProbeEval(paths->first, paths->second); });
    command.path("PROBE", "", "From probe fit", paths->first, true);
    command.path(
        "--queries", "FILE",
        "One \"nx ny nz vx vy vz alpha\" per line, with v toward the eye; alpha is clamped to 0.2..1",
        paths->second, true);
}

void addRender(Command& parent) {
    const auto options = std::make_shared<ProbeRenderCommand>();
    Command command = parent.subcommand("render", "Draw balls by the probe, the split sum and the reference",
                                        "sphermite probe render sunset.json -o sunset.png",
                                        [options] { runProbeRender(*options); });
    command.path("PROBE", "", "From probe fit", options->probe, true);
    command.path("-o,--output", "OUT.png", "The picture", options->shot.output, true);
    command.path("--environment", "ENV", "For the comparison; default: the image that it was fitted to",
                 options->environment);
    command.number("--exposure", "STOPS", "Above the automatic one", options->exposure, -30, 30);
    addCanvasFlags(command, options->shot, 4096);
}

} // namespace

void addProbeCommand(Command& root) {
    Command command = root.subcommand("probe", "Glossy reflection probes",
                                      "sphermite probe fit sunset.exr -o sunset.json", nullptr);
    addFit(command);
    addEval(command);
    addRender(command);
}

} // namespace sphermite::cli
