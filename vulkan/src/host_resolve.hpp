// Averages a picture's samples on the host. A software device takes ten times as long, since it filters every
// pixel and not only those whose samples differ.
#pragma once

#include "resources.hpp"

namespace sphermite::vulkan::detail {

bool resolvesFasterOnHost(const Context& context, VkFormat format);

/// Each of `pixels` is the mean, in linear light, of `factor` x `factor` sRGB samples.
void resolveOnHost(const Image& samples, std::size_t factor, std::span<std::uint32_t> pixels);

} // namespace sphermite::vulkan::detail
