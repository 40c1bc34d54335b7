// Environments from images, and probes as JSON.
#pragma once

#include "read/image_file.hpp"

#include <sphermite/probe/environment.hpp>
#include <sphermite/probe/probe.hpp>

namespace sphermite::toolkit {

/// Equirectangular linear RGB, from that or from a cube cross.
ImageFile readEnvironmentImage(const Path& path);

/// Warns if pixels had to be repaired.
Environment readEnvironment(const Path& path, int rows = Environment::fitRows);

struct ProbeFile {
    Probe probe;
    bool yUp = false;
    /// The image that it was fitted to, from the probe's folder.
    Path source = {};
};

std::string probeJson(const ProbeFile& file);
ProbeFile readProbe(const Path& path);

} // namespace sphermite::toolkit
