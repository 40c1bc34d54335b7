#include "commands.hpp"
#include "make/shader_files.hpp"

namespace sphermite::cli {
namespace {

void runShaders(const Invocation& invocation) {
    for (const Path& path : writeShaders(invocation.settings.text("output"))) {
        std::cout << path.string() << '\n';
    }
}

} // namespace

Command shadersCommand() {
    return {"shaders",
            "Write the lookups as GLSL in one file, as HLSL and as WGSL",
            "sphermite shaders -o shaders",
            std::nullopt,
            shadersOptions,
            runShaders};
}

} // namespace sphermite::cli
