#include "commands.hpp"
#include "make/shader_files.hpp"

namespace sphermite::cli {
namespace {

void runShaders(const Invocation& invocation) {
    for (const Path& path :
         writeShaders(invocation.settings.text("output"), invocation.input(), invocation.settings)) {
        std::cout << path.string() << '\n';
    }
}

} // namespace

Command shadersCommand() {
    return {"shaders",
            "Write the shader functions in GLSL, HLSL and WGSL, and the tables that they read",
            "sphermite shaders --only sampleHermite,radialNormal -o shaders",
            Positional{"INPUT",
                       "A Hermite cube or a grid, for the bounds that its rays need; or SH, for their "
                       "coefficients and polynomial",
                       Positional::Count::OneOrNone},
            shadersOptions,
            runShaders};
}

} // namespace sphermite::cli
