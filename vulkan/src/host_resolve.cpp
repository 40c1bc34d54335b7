#include "host_resolve.hpp"

#include <sphermite/detail/lanes.hpp>
#include <sphermite/detail/parallel.hpp>

#include <glm/glm.hpp>
#include <glm/gtc/color_space.hpp>

#include <array>
#include <bit>

namespace sphermite::vulkan::detail {
namespace {

/// Linear light in 14 bits, whose steps are a fifth of sRGB's finest.
struct SrgbTables {
    static constexpr std::size_t white = (1 << 14) - 1;
    std::array<std::uint16_t, 256> toLinear{};
    std::array<std::uint8_t, white + 1> toSrgb{};

    SrgbTables() {
        const auto light = [](double code) {
            return double(white) * glm::convertSRGBToLinear(glm::dvec3(code / 255)).x;
        };
        for (std::size_t code = 0, level = 0; code < toLinear.size(); ++code) {
            toLinear[code] = std::uint16_t(std::lround(light(double(code))));
            for (const double end = light(double(code) + 0.5); level <= white && double(level) < end;
                 ++level) {
                toSrgb[level] = std::uint8_t(code);
            }
        }
    }
};

template <std::size_t Factor>
void resolveRow(const Image& samples, std::size_t y, std::span<std::uint32_t> pixels) {
    using Channels = std::array<std::uint8_t, 4>;
    static const SrgbTables tables;
    constexpr std::size_t count = Factor * Factor;
    std::array<const std::uint32_t*, Factor> rows{};
    for (std::size_t i = 0; i < Factor; ++i) {
        rows[i] = samples.row(Factor * y + i);
    }
    for (std::size_t x = 0; x < pixels.size(); ++x) {
        const auto sampleAt = [&](std::size_t i) { return rows[i / Factor][Factor * x + i % Factor]; };
        std::uint32_t differences = 0;
        SPHERMITE_UNROLL
        for (std::size_t i = 1; i < count; ++i) {
            differences |= sampleAt(i) ^ sampleAt(0);
        }
        if (differences == 0) {
            pixels[x] = sampleAt(0);
            continue;
        }
        glm::uvec4 sum(count / 2);
        SPHERMITE_UNROLL
        for (std::size_t i = 0; i < count; ++i) {
            const auto sample = std::bit_cast<Channels>(sampleAt(i));
            sum += glm::uvec4(tables.toLinear[sample[0]], tables.toLinear[sample[1]],
                              tables.toLinear[sample[2]], sample[3]);
        }
        sum /= unsigned(count);
        pixels[x] = std::bit_cast<std::uint32_t>(
            Channels{tables.toSrgb[sum.x], tables.toSrgb[sum.y], tables.toSrgb[sum.z], std::uint8_t(sum.w)});
    }
}

} // namespace

bool resolvesFasterOnHost(const Context& context, VkFormat format) {
    VkFormatProperties offered;
    vkGetPhysicalDeviceFormatProperties(context.handles().physicalDevice, format, &offered);
    return context.isTunedForSoftware() && format == VK_FORMAT_R8G8B8A8_SRGB &&
           (offered.linearTilingFeatures & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT) != 0;
}

void resolveOnHost(const Image& samples, std::size_t factor, std::span<std::uint32_t> pixels) {
    const std::size_t width = samples.shape().width / factor;
    sphermite::detail::parallelFor(samples.shape().height / factor, 0, [&](std::size_t y) {
        (factor == 2 ? resolveRow<2> : resolveRow<4>)(samples, y, pixels.subspan(y * width, width));
    });
}

} // namespace sphermite::vulkan::detail
