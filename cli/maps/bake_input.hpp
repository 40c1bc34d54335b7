// Whatever `bake` is given, as a function on the sphere.
#pragma once

#include "errors.hpp"

#include <sphermite/bake/source.hpp>
#include <sphermite/sh/convention.hpp>

#include <map>
#include <optional>

namespace sphermite::cli {

struct InputOptions {
    Path path;
    std::optional<sh::Convention> basis;
    /// value = offset + scale * input
    double scale = 1;
    double offset = 0;
};

struct BakeInput {
    /// It owns what it reads from.
    Source source;
    int defaultResolution = 0;
    /// Whether it is made of samples, which a coarser map must average.
    bool sampled = false;
    std::map<std::string, std::string> attributes = {};
};

BakeInput openBakeInput(const InputOptions& options);

} // namespace sphermite::cli
