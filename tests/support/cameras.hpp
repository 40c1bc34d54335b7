#pragma once

#include <sphermite/vulkan/camera.hpp>

namespace sphermite::testing {

/// The same view, with depth 1 at the near plane and 0 at the far one.
inline vulkan::Camera withReversedDepth(vulkan::Camera camera) {
    glm::mat4 reverse(1);
    reverse[2][2] = -1;
    reverse[3][2] = 1;
    camera.projection = reverse * camera.projection;
    return camera;
}

} // namespace sphermite::testing
