// Whatever `bake` is given, as a function on the sphere.
#pragma once

#include "make/data_sampler.hpp"
#include "make/terraces.hpp"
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
    /// By default only glTF is.
    std::optional<bool> yUp;
    /// Whether an image's outer rows and columns lie on the poles and the date line. By default the file
    /// tells.
    std::optional<bool> isGridline;
    /// The longitude of an image's left edge, or with `isGridline` of its first column.
    std::optional<double> west;
    /// value = offset + scale * input. Each replaces the file's own.
    std::optional<double> scale;
    std::optional<double> offset;
    /// The first and the last degree of SH to keep.
    std::optional<std::pair<int, int>> degrees;
    DataReading reading;
    /// Whether data are the east or the north component of a vector, though their file does not say so.
    bool isComponent = false;
    /// Whether a sky must keep all of its detail near the poles. A cube shows that as spokes.
    bool keepsPolarDetail = false;
    unsigned threads = 0;

    Encoding encodingOver(const Encoding& declared) const {
        return {scale.value_or(declared.scale), offset.value_or(declared.offset)};
    }
};

struct Radiance;

struct BakeInput {
    /// It owns what it reads from.
    Source source;
    int defaultResolution = 0;
    /// Whether it may have more detail than the map, which must then average it.
    bool sampled = false;
    /// Three more channels. Scale, offset and tolerance do not apply to them.
    std::optional<Source> color = std::nullopt;
    std::map<std::string, std::string> attributes = {};
    /// The same as `source`, if that is light, which must not ring below zero.
    std::shared_ptr<const Radiance> radiance = nullptr;
    /// What `source` was made from, if that is data or an image.
    std::optional<DataNodes> nodes = std::nullopt;
    /// From this resolution of a cube up, the map takes `source` as it is, and no means of it. So classes
    /// stay classes, and bilinear data stay within their range.
    std::optional<int> unfilteredFrom = std::nullopt;
    /// Of gridded data, for each channel.
    std::vector<Bounds> bounds = {};
    std::optional<Terraces> terraces = std::nullopt;
};

BakeInput openBakeInput(const InputOptions& options);

/// Throws `UsageError` for an option that is for another kind of input.
void requireOptionsFit(const InputOptions& options);

/// With the options' degrees, scale and offset.
ShText openShText(const InputOptions& options);

/// Gridded data or a global image, with the options' scale and offset.
std::shared_ptr<const GlobalData> openGlobalData(const InputOptions& options);
/// Its voids are filled.
Source sourceThrough(const DataNodes& nodes, const InputOptions& options);

/// In mesh_input.cpp, image_input.cpp and data_input.cpp. The first leaves scale, offset and up to its
/// caller.
BakeInput openMesh(const InputOptions& options);
BakeInput openImage(const InputOptions& options);
BakeInput openData(const InputOptions& options);

/// An image from a file or from memory, with these hints applied.
std::shared_ptr<const ImageFile> openImageFile(const InputOptions& options, const ReadHints& hints);
/// A global image's pixels, with the options' scale and offset. Throws for a tile.
DataNodes nodesOf(std::shared_ptr<const ImageFile> image, const InputOptions& options);
/// A Hermite cell holds two pixels' worth, and the widest spans 2 / N radians.
inline int defaultResolutionOf(const ImageFile& image) {
    return std::clamp((image.width + 5) / 6, 4, 2048);
}
std::map<std::string, std::string> attributesOf(const ImageFile& image, const InputOptions& options);

/// A whole planet or sky, as the image and the options place it. Throws for a tile.
Source equirectangularSource(const ImageFile& image, const InputOptions& options);

/// The source keeps its derivatives.
void rescale(Source& source, const Encoding& encoding);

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

/// The same function, moved by a rotation. It loses its derivatives.
Source turned(Source source, const glm::dmat3& rotation);

} // namespace sphermite::toolkit
