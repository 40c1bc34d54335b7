#include "make/bake_input.hpp"

#include "make/any_map.hpp"

#include <sphermite/bake/sh_source.hpp>

#include <unistd.h>

namespace sphermite::toolkit {
namespace {

/// Radii of a body that is far from round. Heights would reach zero, and a round body's radii need no other
/// treatment.
bool isShape(const ShText& text, const Encoding& encoding) {
    const sh::Expansion& all = text.channels.front();
    const sh::Evaluator<double> outline(all.inBand(sh::Band(std::min(all.band().degree(), 32))));
    std::vector<double> radii;
    for (const glm::dvec3& direction : detail::spiralDirections(1000)) {
        radii.push_back(encoding.offset + encoding.scale * outline.value(direction));
    }
    const auto [least, most] = std::ranges::minmax(radii);
    return text.channels.size() == 1 && least > 0.02 * most && least < 0.6 * most;
}

BakeInput openSh(const InputOptions& options) {
    const auto held = options.from.read<ShText>(options.hints);
    const ShText& text = *held;
    const bool isPlanetary = text.basis == sh::Convention::Geodesy || text.basis == sh::Convention::Schmidt;
    // Scaling the coefficients, and not the source, keeps its fast way to a cube.
    const Encoding encoding = options.encodingOver({});
    std::vector<sh::Expansion> scaled = text.channels;
    for (sh::Expansion& channel : scaled) {
        std::ranges::for_each(channel.coefficients(),
                              [&](double& coefficient) { coefficient *= encoding.scale; });
        channel(0, 0) += encoding.offset * std::sqrt(4 * std::numbers::pi);
    }
    BakeInput input{.source = makeSource(scaled),
                    .defaultResolution = defaultShResolution(text.channels.front().band().degree()),
                    .attributes = text.attributes};
    input.attributes["source"] = !isPlanetary ? "sh" : isShape(text, encoding) ? "shape" : "heights";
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
                                             "an equirectangular image or a mesh");
    }
    return content == Content::Mesh ? openMesh(options) : openSh(options);
}

} // namespace

void rescale(Source& source, const Encoding& encoding) {
    const double scale = encoding.scale, offset = encoding.offset;
    if (scale == 1 && offset == 0) {
        return;
    }
    source.mirrored = nullptr;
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

void requireMemory(double bytes, int resolution, const Path& path) {
    const double present = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
    if (bytes > 0.8 * present) {
        throw FileError(path, "resolution " + std::to_string(resolution) + " would take " +
                                  std::to_string(int(bytes / 1e9)) + " GB to bake, and this machine has " +
                                  std::to_string(int(present / 1e9)));
    }
}

Source turned(Source source, const glm::dmat3& rotation) {
    if (rotation == glm::dmat3(1)) {
        return source;
    }
    source.derivativeOrder = 0;
    source.mirrored = nullptr;
    source.values = [rotation, values = source.values](std::span<const glm::dvec3> directions,
                                                       std::span<double> out) {
        std::vector<glm::dvec3> own(directions.size());
        std::ranges::transform(directions, own.begin(),
                               [&](const glm::dvec3& direction) { return direction * rotation; });
        values(own, out);
    };
    return source;
}

BakeInput openBakeInput(const InputOptions& options) {
    if (options.from.empty() == !options.terrain) {
        throw UsageError("terrain", "give either an INPUT file or " + spell("terrain"));
    }
    if (options.center && (options.terrain || options.from.content() != Content::Mesh)) {
        throw UsageError("center",
                         spell("center") + " is for meshes: OBJ, PLY, STL, glTF, GLB, OFF, FBX or DAE");
    }
    if (!options.terrain && options.from.content() == Content::Image) {
        return openImage(options);
    }
    if (options.hints.nodata || options.hints.encoding || options.isGridline || options.west) {
        throw UsageError("nodata",
                         spellAll({"nodata", "encoding", "registration", "west"}) + " are for images");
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
