// Balls lit by a probe, and by what it is compared with.
#pragma once

#include <sphermite/probe/environment.hpp>
#include <sphermite/probe/probe.hpp>
#include <sphermite/vulkan/drawable.hpp>

namespace sphermite::vulkan::detail {

/// The attributes of shaders/probe_ball.vert.
struct ProbeBall {
    /// On the screen, which runs from -1 to 1.
    glm::vec2 center;
    glm::vec2 halfSize;
    /// 0 is the probe, 1 the split sum and 2 the reference.
    float method;
    float alpha;
    float specularColor;
    float splitSumLevel;
};

/// Only the probe's own method works without an `environment`. `background` is sRGB with alpha.
std::unique_ptr<Drawable> makeProbeBalls(const Device& device, const Probe& probe,
                                         const Environment* environment, std::span<const ProbeBall> balls,
                                         float exposure, const glm::vec4& background);

} // namespace sphermite::vulkan::detail
