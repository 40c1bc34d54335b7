// Light as a Hermite cube that is nowhere negative, at any mip level, and keeps its power.
#pragma once

#include "make/any_map.hpp"
#include "make/bake_input.hpp"

namespace sphermite::toolkit {

/// A sky, split so that its suns do not ring.
struct Radiance {
    /// One very bright pixel.
    struct Spot {
        glm::dvec3 direction;
        /// Its two edges.
        glm::dvec3 across, down;
        glm::dvec3 power;
    };

    std::vector<Spot> spots;
    /// All else, in one or three channels.
    Source rest;
    /// The integral of both over the sphere.
    glm::dvec3 power{0};
};

/// Of `request`, it takes the resolution, the format, the mips and the options.
MapFile bakeRadiance(const Radiance& light, const BakeRequest& request);

} // namespace sphermite::toolkit
