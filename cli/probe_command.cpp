#include "commands.hpp"
#include "make/bake_input.hpp"
#include "scene/probe_sheet.hpp"

#include "read/messages.hpp"
#include "read/text/number_table.hpp"
#include "read/text/probe_files.hpp"
#include "scene/outputs.hpp"
#include "scene/scene_requests.hpp"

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
    ProbeFitOptions options;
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

ProbeFitCommand fitCommandOf(const Invocation& invocation) {
    const Settings& settings = invocation.settings;
    const Names<ProbeFitOptions> presets{
        {"default", {}}, {"large", ProbeFitOptions::large()}, {"paper", ProbeFitOptions::paper()}};
    ProbeFitOptions options = settings.choice("preset", presets).value();
    const ProbeLayout preset = options.layout;
    const glm::ivec2 orders = settings.pair("orders").value_or(glm::dvec2(preset.orderP, preset.orderQ));
    options.layout = {orders.x, orders.y, settings.integer("lobes").value_or(preset.lobes), preset.model};
    return {invocation.files,
            settings.text("output"),
            options,
            settings.choice("up", upNames).value(),
            {.layer = settings.text("layer")}};
}

void runProbeFit(const Invocation& invocation) {
    ProbeFitCommand command = fitCommandOf(invocation);
    const auto isAnInput = [&](const Path& face) {
        return std::ranges::count(command.inputs, face.filename(), &Path::filename) > 0;
    };
    if (const std::vector<Path> faces = cubeFacePaths(command.inputs[0]);
        command.inputs.size() == faces.size() && std::ranges::all_of(faces, isAnInput)) {
        command.inputs.resize(1);
    }
    const std::vector<Path> paths = outputPaths(command);
    const ProbeFitOptions& options = command.options;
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

void runProbeEval(const Invocation& invocation) {
    const Path queries = invocation.settings.text("queries");
    const ProbeFile file = readProbe(invocation.files.front());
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

void runProbeRender(const Invocation& invocation) {
    const Settings& settings = invocation.settings;
    drawProbeSheet({invocation.files.front(), settings.text("environment"),
                    settings.number("exposure").value(), shotOptionsOf(settings)})
        .save();
}

} // namespace

Command probeCommand() {
    const std::string fitExample = "sphermite probe fit sunset.exr -o sunset.json";
    const Positional probe{"PROBE", "From probe fit"};
    const Positional environments{"ENV",
                                  "Equirectangular images, crosses or strips (EXR, HDR, or sRGB PNG and "
                                  "JPEG); KTX2 or DDS cube maps; or six faces",
                                  Positional::Count::OneOrMore};
    Command command{"probe", "Glossy reflection probes", fitExample};
    command.subcommands = {
        {"fit", "Fit probes to environment images", fitExample, environments, probeFitOptions, runProbeFit},
        {"eval", "Print the reflected \"r g b\" for F0 = 1",
         "sphermite probe eval sunset.json --queries queries.txt", probe, probeEvalOptions, runProbeEval},
        {"render", "Draw balls by the probe, the split sum and the reference",
         "sphermite probe render sunset.json -o sunset.png", probe, probeRenderOptions, runProbeRender}};
    return command;
}

} // namespace sphermite::cli
