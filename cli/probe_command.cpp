#include "commands.hpp"
#include "make/bake_input.hpp"
#include "scene/probe_sheet.hpp"

#include "read/messages.hpp"
#include "read/text/number_table.hpp"
#include "read/text/probe_files.hpp"
#include "scene/outputs.hpp"

#include <sphermite/probe/fit.hpp>
#include <sphermite/probe/tools.hpp>

#include <cstdio>
#include <future>
#include <set>

namespace sphermite::cli {
namespace {

struct ProbeFitCommand {
    std::vector<Path> inputs;
    /// A file for one input; else, or if it is one already, a folder.
    Path output;
    ProbeFitOptions preset;
    std::optional<glm::ivec2> orders;
    std::optional<int> lobes;
    bool yUp = false;
    ReadHints hints;
};

std::vector<Path> outputPaths(const ProbeFitCommand& command) {
    if (command.inputs.size() == 1 && !std::filesystem::is_directory(command.output) &&
        command.output.has_filename()) {
        checkOutputs({command.output}, command.inputs);
        return {command.output};
    }
    if (command.output.extension() == ".json" || std::filesystem::is_regular_file(command.output)) {
        throw UsageError("with several environments, -o names a folder");
    }
    std::vector<Path> paths;
    std::set<Path> taken;
    for (const Path& input : command.inputs) {
        paths.push_back(command.output / input.filename().replace_extension(".json"));
        if (!taken.insert(paths.back()).second) {
            throw UsageError("two environments would both be written to " + paths.back().string());
        }
    }
    return paths;
}

std::vector<Environment> readAll(const std::vector<Path>& inputs, const ReadHints& hints) {
    std::vector<std::optional<Environment>> read(inputs.size());
    Progress progress("reading");
    Listener& listener = currentListener();
    detail::parallelFor(
        inputs.size(), 0,
        [&](std::size_t i) {
            const Listening listening(listener);
            read[i] = readEnvironment({inputs[i]}, Environment::fitRows, hints);
        },
        [&](double share) { progress.report(share); });
    std::vector<Environment> environments;
    environments.reserve(read.size());
    for (std::optional<Environment>& environment : read) {
        environments.push_back(std::move(environment).value());
    }
    return environments;
}

void runProbeFit(ProbeFitCommand command) {
    const auto isAnInput = [&](const Path& face) {
        return std::ranges::count(command.inputs, face.filename(), &Path::filename) > 0;
    };
    if (const std::vector<Path> faces = cubeFacePaths(command.inputs[0]);
        command.inputs.size() == faces.size() && std::ranges::all_of(faces, isAnInput)) {
        command.inputs.resize(1);
    }
    const std::vector<Path> paths = outputPaths(command);
    ProbeFitOptions options = command.preset;
    const glm::ivec2 orders =
        command.orders.value_or(glm::ivec2(options.layout.orderP, options.layout.orderQ));
    options.layout = {orders.x, orders.y, command.lobes.value_or(options.layout.lobes), options.layout.model};
    auto preparing = std::async(std::launch::async, [&] { return ProbeFitter(options); });
    const std::vector<Environment> environments = readAll(command.inputs, command.hints);
    std::vector<Probe> probes;
    {
        Progress progress("fitting");
        probes = preparing.get().fit(environments, [&](double share) { progress.report(share); });
    }
    if (paths.front() != command.output) {
        std::filesystem::create_directories(command.output);
    }
    for (std::size_t i = 0; i < probes.size(); ++i) {
        const Path source =
            std::filesystem::proximate(command.inputs[i], std::filesystem::absolute(paths[i]).parent_path());
        Outputs outputs;
        outputs.addText(paths[i], probeJson({command.yUp ? rotateProbe(probes[i], zUpToYUp) : probes[i],
                                             command.yUp, source}));
        outputs.commit();
    }
    note("wrote " +
         (paths.size() == 1 ? paths.front().string()
                            : std::to_string(paths.size()) + " probes to " + command.output.string()) +
         ": " + std::to_string(options.layout.firstIrradiance()) + " coefficients per channel and " +
         std::to_string(options.layout.lobes) + " lobes, " +
         std::to_string(std::span(probes.front().numbers).size_bytes()) + " bytes");
}

void runProbeEval(const Path& probe, const Path& queries) {
    const ProbeFile file = readProbe(probe);
    NumberTable table = readNumberTable(queries);
    table.selectColumns({"nx", "ny", "nz", "vx", "vy", "vz", "alpha"});
    std::vector<glm::dvec3> results;
    std::size_t clamped = 0;
    for (const auto& [line, n] : table.rows) {
        if (n.size() != 7) {
            throw FileError(queries, line,
                            "expected the 7 numbers \"nx ny nz vx vy vz alpha\", found " +
                                std::to_string(n.size()));
        }
        const glm::dvec3 normal(n[0], n[1], n[2]), view(n[3], n[4], n[5]);
        if (normal == glm::dvec3(0) || view == glm::dvec3(0)) {
            throw FileError(queries, line, "the zero vector has no direction");
        }
        clamped += n[6] < minProbeRoughness || n[6] > 1 ? 1U : 0U;
        results.push_back(probeReflection(file.probe, normal, view, n[6]).base);
    }
    if (clamped > 0) {
        warn(queries, std::to_string(clamped) +
                          " roughnesses lie outside the fitted range of 0.2 to 1, and were clamped");
    }
    for (const glm::dvec3& result : results) {
        std::printf("%.9g %.9g %.9g\n", result.x, result.y, result.z);
    }
}

void addFit(Command& parent) {
    const auto options = std::make_shared<ProbeFitCommand>();
    Command command = parent.subcommand("fit", "Fit probes to environment images",
                                        "sphermite probe fit sunset.exr -o sunset.json",
                                        [options] { runProbeFit(*options); });
    command.paths("ENV",
                  "Equirectangular images, crosses or strips (EXR, HDR, or sRGB PNG and JPEG); KTX2 or DDS "
                  "cube maps; or six faces",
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
    addLayerFlag(command, options->hints);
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
    const auto options = std::make_shared<ProbeSheetOptions>();
    Command command = parent.subcommand("render", "Draw balls by the probe, the split sum and the reference",
                                        "sphermite probe render sunset.json -o sunset.png",
                                        [options] { drawProbeSheet(*options).save(); });
    command.path("PROBE", "", "From probe fit", options->probe, true);
    addPictureOutput(command, options->shot.output);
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
