// Pictures with no display, of any size.
#pragma once

#include <sphermite/vulkan/drawable.hpp>

#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::vulkan {

struct PictureOptions {
    int width = 1024;
    int height = 1024;
    /// Rays along a pixel's edge: 1, 2 or 4. With 2, a lone body or grid gets the extra rays only at edges.
    int antialias = 2;
    /// sRGB, with alpha.
    glm::vec4 background{0, 0, 0, 1};
    /// Larger pictures are drawn in tiles of this many rays along an edge, and of 1024 at most.
    int tileSize = 4096;
};

struct Picture {
    int width = 0;
    int height = 0;
    /// sRGB with straight alpha, from the top left.
    std::vector<std::uint8_t> rgba;
    /// Device time for clearing, drawing and resolving; baking and reading back are left out.
    double frameMs = 0;
};

/// World position and unit normal at a pixel's centre; all NaN for a miss.
struct SurfacePoint {
    glm::vec3 position;
    glm::vec3 normal;
};

class OffscreenRenderer {
public:
    explicit OffscreenRenderer(const Device& device);
    OffscreenRenderer(OffscreenRenderer&&) noexcept;
    OffscreenRenderer& operator=(OffscreenRenderer&&) noexcept;
    ~OffscreenRenderer();

    Picture render(const std::vector<Drawable*>& scene, const Camera& camera,
                   const PictureOptions& options = {});

    /// Row by row from the top left. It ignores `antialias` and `background`.
    std::vector<SurfacePoint> renderGeometry(const std::vector<Drawable*>& scene, const Camera& camera,
                                             const PictureOptions& options = {});

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace sphermite::vulkan

#include <sphermite/detail/restore_macros.inc>
