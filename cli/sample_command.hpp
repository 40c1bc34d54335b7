#pragma once

#include "volume/sh_volume.hpp"

namespace sphermite::cli {

struct SampleOptions {
    Path input;
    Path directions;
    Path points;
    std::optional<glm::ivec3> voxel;
    ShReading reading;
    bool assumeSh = false;
    /// Empty takes the map's own, and exact evaluation for SH.
    std::string filter;
    int resolution = 0;
    double level = 0;
};

void runSample(const SampleOptions& options);

} // namespace sphermite::cli
