#include "make/bake_input.hpp"

#include "make/any_map.hpp"

#include <sphermite/bake/sh_source.hpp>

namespace sphermite::toolkit {
namespace {

/// Radii of a body that is far from round. Heights would reach zero, and a round body's radii need no other
/// treatment.
bool isShape(const ShText& text) {
    const sh::Expansion& all = text.channels.front();
    const sh::Evaluator<double> outline(all.inBand(sh::Band(std::min(all.band().degree(), 32))));
    std::vector<double> radii;
    for (const glm::dvec3& direction : detail::spiralDirections(1000)) {
        radii.push_back(outline.value(direction));
    }
    const auto [least, most] = std::ranges::minmax(radii);
    return text.channels.size() == 1 && least > 0.02 * most && least < 0.6 * most;
}

BakeInput openSh(const InputOptions& options) {
    const ShText text = openShText(options);
    const bool isPlanetary = text.basis == sh::Convention::Geodesy || text.basis == sh::Convention::Schmidt;
    BakeInput input{.source = makeSource(text.channels),
                    .defaultResolution = defaultShResolution(text.channels.front().band().degree()),
                    .attributes = text.attributes};
    input.attributes["source"] = !isPlanetary ? "sh" : isShape(text) ? "shape" : "heights";
    return input;
}

BakeInput openByKind(const InputOptions& options) {
    if (options.terrain) {
        return {.source = ownedSource(Terrain(std::uint32_t(options.seed), *options.terrain), 0.008),
                .defaultResolution = 128,
                .sampled = true,
                .attributes = {{"source", options.terrain->boulders > 0 ? "asteroid" : "planet"},
                               {"seed", std::to_string(options.seed)}}};
    }
    const Content content = options.from.content();
    if (content == Content::Volume || content == Content::Table) {
        throw FileError(options.from.path(), "is a folder, a volume or a map already; bake takes SH as text, "
                                             "gridded data, an equirectangular image or a mesh");
    }
    return content == Content::Mesh ? openMesh(options) : openSh(options);
}

} // namespace

ShText openShText(const InputOptions& options) {
    ShText text = *options.from.read<ShText>(options.hints);
    // Scaling the coefficients, and not the source, keeps its fast way to a table.
    const Encoding encoding = options.encodingOver({});
    for (sh::Expansion& channel : text.channels) {
        if (options.degrees) {
            const auto [low, high] = *options.degrees;
            const sh::Band band = channel.band();
            const int last = std::min(high, band.degree()) / (band.even() ? 2 : 1) * (band.even() ? 2 : 1);
            if (low > last) {
                throw FileError(options.from.path(), "holds " + describe(band) + ", of which " +
                                                         spell("degrees") + " would keep nothing");
            }
            channel = channel.inBand(sh::Band(last, band.symmetry()));
            const int first = band.contains(low) ? low : low + 1;
            std::fill_n(channel.coefficients().begin(), band.index(first, -first), 0);
        }
        std::ranges::for_each(channel.coefficients(),
                              [&](double& coefficient) { coefficient *= encoding.scale; });
        channel(0, 0) += encoding.offset * std::sqrt(4 * std::numbers::pi);
    }
    return text;
}

void rescale(Source& source, const Encoding& encoding) {
    const double scale = encoding.scale, offset = encoding.offset;
    if (scale == 1 && offset == 0) {
        return;
    }
    source.values = [=, values = source.values](auto directions, std::span<double> out) {
        values(directions, out);
        std::ranges::transform(out, out.begin(), [&](double value) { return offset + scale * value; });
    };
    source.jets = [=, jets = source.jets](auto directions, std::span<Jet<double>> out) {
        jets(directions, out);
        std::ranges::transform(out, out.begin(), [&](const Jet<double>& jet) {
            return Jet<double>{offset + scale * jet.value, scale * jet.gradient, scale * jet.hessian};
        });
    };
}

Source turned(Source source, const glm::dmat3& rotation) {
    if (rotation == glm::dmat3(1)) {
        return source;
    }
    source.derivativeOrder = 0;
    source.values = [rotation, values = source.values](std::span<const glm::dvec3> directions,
                                                       std::span<double> out) {
        std::vector<glm::dvec3> own(directions.size());
        std::ranges::transform(directions, own.begin(),
                               [&](const glm::dvec3& direction) { return direction * rotation; });
        values(own, out);
    };
    return source;
}

void requireOptionsFit(const InputOptions& options) {
    const auto is = [&](Content content) { return !options.terrain && options.from.content() == content; };
    const ReadHints& hints = options.hints;
    if (options.center && !is(Content::Mesh)) {
        throw UsageError("center",
                         spell("center") + " is for meshes: OBJ, PLY, STL, glTF, GLB, OFF, FBX or DAE");
    }
    if ((hints.encoding || options.isGridline || options.west || (hints.nodata && !is(Content::Gridded))) &&
        !is(Content::Image)) {
        throw UsageError("nodata", spellAll({"nodata", "encoding", "registration", "west"}) +
                                       " are for images, and only the first is for gridded data too");
    }
    if (options.isComponent && !is(Content::Gridded) &&
        !(is(Content::Image) && options.mapping == ImageMapping::Planet)) {
        throw UsageError("vector", spell("vector") + " is for gridded data and planets' images");
    }
    if (options.degrees && !is(Content::Sh)) {
        throw UsageError("degrees", spell("degrees") + " is for SH models");
    }
    if (!hints.variable.empty() && (!is(Content::Gridded) || options.from.data)) {
        throw UsageError("variable",
                         spell("variable") + " is for netCDF files, HEALPix files and tables of rows");
    }
    if (!hints.indices.empty() &&
        (!is(Content::Gridded) || options.from.data || !declaresNetcdf(options.from.file.start(8)))) {
        throw UsageError("index", spell("index") + " is for netCDF files");
    }
}

BakeInput openBakeInput(const InputOptions& options) {
    if (options.from.empty() == !options.terrain) {
        throw UsageError("terrain", "give either an INPUT file or " + spell("terrain"));
    }
    requireOptionsFit(options);
    if (!options.terrain && options.from.content() == Content::Image &&
        options.mapping != ImageMapping::Planet) {
        BakeInput sky = openImage(options);
        sky.unfilteredFrom = options.reading.between == Between::Nearest ? std::optional(0) : std::nullopt;
        return sky;
    }
    if (!options.terrain &&
        (options.from.content() == Content::Image || options.from.content() == Content::Gridded)) {
        return openData(options);
    }
    BakeInput input = openByKind(options);
    if (options.terrain || options.from.content() != Content::Sh) {
        rescale(input.source, options.encodingOver({}));
    }
    if (options.yUp == false) {
        input.attributes.erase("up");
    }
    if (options.yUp == true) {
        input.attributes["up"] = "y";
        // Meshes and SH have axes of their own. The others only have a north.
        if (input.attributes["source"] != "mesh" && input.attributes["source"] != "sh") {
            input.source = turned(input.source, zUpToYUp);
        }
    }
    return input;
}

} // namespace sphermite::toolkit
