// The filters that the tables compare, and their errors. Those come from the device, since its texture units
// may weigh with few bits.
#pragma once

#include "support/query_shader.hpp"

#include <sphermite/bake/resample.hpp>
#include <sphermite/io/map_file.hpp>

namespace sphermite::bench {

/// A body whose radius is `base` plus a function.
struct Subject {
    Source source;
    std::function<Sample<double>(const glm::dvec3&)> truth;
    double base = 0;
    /// Whether it has more detail than the tables, which then filter it.
    bool isRough = false;
};

struct Contender {
    std::string name;
    QueryShader shader;
    TableShape (*shape)(int resolution);
    MapFile (*bake)(const Subject&, int resolution);
    int bytesPerNumber;

    std::size_t bytes(int resolution) const {
        return shape(resolution).numberCount() * std::size_t(bytesPerNumber);
    }
};

template <class Layout, class Filter, class Stored = float>
Contender contender(const std::string& name, const QueryShader& shader) {
    return {name, shader, [](int resolution) { return Layout(resolution).template shape<Filter>(); },
            [](const Subject& subject, int resolution) {
                return toFile(subject.isRough
                                  ? bakeFiltered<Layout, Filter, Stored>(subject.source, resolution)
                                  : bake<Layout, Filter, Stored>(subject.source, resolution));
            },
            sizeof(Stored)};
}

/// An RGBA16F cube map of N x N faces, with the normal and the height at each texel's centre.
Contender heightAndNormal();

struct Accuracy {
    double psnr;
    /// The mean, in degrees.
    double normalError;
    /// The largest, as a share of the largest gradient along the seams.
    double seamJump;
};

Accuracy measureOnDevice(const Subject& subject, const Contender& contender, int resolution);

} // namespace sphermite::bench
