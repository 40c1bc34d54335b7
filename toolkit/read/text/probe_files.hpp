// Probes as JSON.
#pragma once

#include "read/raster/environment_image.hpp"

#include <sphermite/probe/probe.hpp>

namespace sphermite::toolkit {

struct ProbeFile {
    Probe probe;
    bool yUp = false;
    /// The image that it was fitted to, from the probe's folder.
    Path source = {};
};

std::string probeJson(const ProbeFile& file);
ProbeFile readProbe(const InputFile& file);

} // namespace sphermite::toolkit
