#pragma once

#include "picture/shot.hpp"

#include <sphermite/probe/fit.hpp>

namespace sphermite::cli {

struct ProbeFitCommand {
    std::vector<Path> inputs;
    /// A file for one input; else, or if it is one already, a folder.
    Path output;
    ProbeFitOptions preset;
    std::optional<glm::ivec2> orders;
    std::optional<int> lobes;
    bool yUp = false;
};

struct ProbeRenderCommand {
    Path probe;
    Path environment;
    double exposure = 0;
    ShotOptions shot;
};

void runProbeFit(const ProbeFitCommand& command);
void runProbeEval(const Path& probe, const Path& queries);
void runProbeRender(const ProbeRenderCommand& command);

} // namespace sphermite::cli
