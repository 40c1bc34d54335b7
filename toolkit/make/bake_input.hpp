// Whatever `bake` is given, as a function on the sphere.
#pragma once

#include "read/formats.hpp"

#include <sphermite/bake/equirect.hpp>
#include <sphermite/bake/terrain.hpp>
#include <sphermite/sh/convention.hpp>

#include <map>
#include <memory>
#include <optional>

namespace sphermite::toolkit {

struct InputOptions {
    /// Empty with a terrain.
    Input from;
    std::optional<TerrainOptions> terrain;
    int seed = 1;
    ReadHints hints;
    ImageMapping mapping = ImageMapping::Planet;
    std::optional<glm::dvec3> center;
    bool keepsColor = true;
    bool yUp = false;
    /// value = offset + scale * input
    double scale = 1;
    double offset = 0;
};

struct BakeInput {
    /// It owns what it reads from.
    Source source;
    int defaultResolution = 0;
    /// Whether it may have more detail than the map, which must then average it.
    bool sampled = false;
    /// Three more channels. Scale, offset and tolerance do not apply to them.
    std::optional<Source> color = std::nullopt;
    std::map<std::string, std::string> attributes = {};
};

BakeInput openBakeInput(const InputOptions& options);

/// Throws if a bake would not fit, as the system would end the process without a word.
void requireMemory(double bytes, int resolution, const Path& path);

/// In mesh_input.cpp.
BakeInput openMesh(const InputOptions& options);

/// A source for a fit, which keeps a copy of a thread-safe function or image.
template <class Function>
Source ownedSource(Function function, double sampleSpacing = 0) {
    const auto owned = std::make_shared<const Function>(std::move(function));
    Source source = makeSource(*owned);
    source.values = [owned, values = source.values](auto directions, auto out) { values(directions, out); };
    source.threadSafe = source.prefersFit = true;
    source.sampleSpacing = std::max(source.sampleSpacing, sampleSpacing);
    return source;
}

/// The same function with its +z turned to +y, and its +y to -z.
Source turnedYUp(Source source);

} // namespace sphermite::toolkit
