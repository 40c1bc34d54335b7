// Small changes to compiled shaders, made as a pipeline is built.
#pragma once

#include "program.hpp"

namespace sphermite::vulkan::detail {

/// Turns specialisation constants into plain ones. SwiftShader optimises before it specialises, so it would
/// otherwise compile every branch of every variant, which for a distance field never ends.
std::vector<std::uint32_t> withPlainConstants(Spirv code, const Constants& constants);

/// Shaders promise a depth that is greater than their quad's. With reversed depth this promises less.
std::vector<std::uint32_t> withDepthPromise(Spirv code, bool reversed);

/// Removes gl_FragDepth, which the shader must only store to. Fragments then have their quad's depth.
std::vector<std::uint32_t> withoutDepthOutput(Spirv code);

} // namespace sphermite::vulkan::detail
