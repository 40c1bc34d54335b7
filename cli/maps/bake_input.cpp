#include "maps/bake_input.hpp"

#include "files/sh_text.hpp"
#include "maps/any_map.hpp"
#include "volume/volume.hpp"

#include <sphermite/bake/sh_source.hpp>

namespace sphermite::cli {
namespace {

BakeInput openSh(const InputOptions& options) {
    std::vector<sh::Expansion> channels = readShText(options.path, options.basis);
    for (sh::Expansion& channel : channels) {
        for (double& coefficient : channel.coefficients()) {
            coefficient *= options.scale;
        }
        channel(0, 0) += options.offset * std::sqrt(4 * std::numbers::pi);
    }
    return {makeSource(channels), defaultShResolution(channels.front().band().degree())};
}

} // namespace

BakeInput openBakeInput(const InputOptions& options) {
    if (isVolume(options.path) || isMapFile(options.path)) {
        throw FileError(options.path, "is a volume or a map already; bake takes SH as text");
    }
    return openSh(options);
}

} // namespace sphermite::cli
