#include "make/bake_input.hpp"

#include "make/any_map.hpp"

#include <sphermite/bake/sh_source.hpp>

#include <unistd.h>

namespace sphermite::toolkit {
namespace {

BakeInput openSh(const InputOptions& options) {
    const auto held = options.from.read<ShText>(options.hints);
    const ShText& text = *held;
    return {.source = makeSource(text.channels),
            .defaultResolution = defaultShResolution(text.channels.front().band().degree()),
            .attributes = {{"source", text.basis == sh::Convention::Geodesy ? "heights" : "sh"}}};
}

BakeInput openImage(const InputOptions& options) {
    const auto held = options.from.read<ImageFile>(options.hints);
    const ImageFile& image = *held;
    requireEquirectangular(image, options.from.path());
    // A Hermite cell holds two pixels' worth, and the widest spans 2 / N radians.
    const int resolution = std::clamp((image.width + 5) / 6, 4, 2048);
    BakeInput input{
        ownedSource(EquirectImage(image.width, image.height, image.channels, image.pixels, options.mapping)),
        resolution, true};
    input.attributes = {{"source", image.channels == 1 ? "heights" : "colors"}};
    return input;
}

/// The source keeps its derivatives.
void rescale(Source& source, double scale, double offset) {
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
        throw FileError(
            options.from.path(),
            "is a volume or a map already; bake takes SH as text, an equirectangular image or a mesh");
    }
    return content == Content::Mesh    ? openMesh(options)
           : content == Content::Image ? openImage(options)
                                       : openSh(options);
}

} // namespace

void requireMemory(double bytes, int resolution, const Path& path) {
    const double present = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
    if (bytes > 0.8 * present) {
        throw FileError(path, "resolution " + std::to_string(resolution) + " would take " +
                                  std::to_string(int(bytes / 1e9)) + " GB to bake, and this machine has " +
                                  std::to_string(int(present / 1e9)));
    }
}

Source turnedYUp(Source source) {
    source.derivativeOrder = 0;
    source.values = [values = source.values](std::span<const glm::dvec3> directions, std::span<double> out) {
        std::vector<glm::dvec3> turned(directions.size());
        std::ranges::transform(directions, turned.begin(),
                               [](const glm::dvec3& d) { return glm::dvec3(d.x, -d.z, d.y); });
        values(turned, out);
    };
    return source;
}

BakeInput openBakeInput(const InputOptions& options) {
    if (options.from.empty() == !options.terrain) {
        throw UsageError("give either an INPUT file or --terrain");
    }
    if (options.center && (options.terrain || options.from.content() != Content::Mesh)) {
        throw UsageError("--center is for meshes: OBJ, PLY, STL, glTF, GLB, OFF, FBX or DAE");
    }
    BakeInput input = openByKind(options);
    rescale(input.source, options.scale, options.offset);
    if (options.yUp) {
        input.attributes["up"] = "y";
        // Meshes and SH have axes of their own. The others only have a north.
        if (input.attributes["source"] != "mesh" && input.attributes["source"] != "sh") {
            input.source = turnedYUp(input.source);
        }
    }
    return input;
}

} // namespace sphermite::toolkit
