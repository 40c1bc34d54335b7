#pragma once

#include "scene/shot.hpp"

namespace sphermite::toolkit {

struct ProbeSheetOptions {
    Path probe;
    Path environment;
    double exposure = 0;
    ShotOptions shot;
};

Shot drawProbeSheet(const ProbeSheetOptions& options);

} // namespace sphermite::toolkit
