#include <sphermite/vulkan/offscreen.hpp>

#include "tiled_output.hpp"

#include <sphermite/detail/checkpoint.hpp>

#include <glm/gtc/color_space.hpp>

#include <cstring>
#include <optional>

namespace sphermite::vulkan {
namespace {

using namespace detail;

void unpremultiply(std::vector<std::uint8_t>& rgba) {
    for (std::size_t i = 0; i < rgba.size(); i += 4) {
        sphermite::detail::checkpointAt(i);
        if (rgba[i + 3] != 0 && rgba[i + 3] != 255) {
            const glm::vec3 linear =
                glm::convertSRGBToLinear(glm::vec3(rgba[i], rgba[i + 1], rgba[i + 2]) / 255.0F);
            const glm::vec3 straight = glm::convertLinearToSRGB(linear * (255.0F / float(rgba[i + 3])));
            for (int channel = 0; channel < 3; ++channel) {
                rgba[i + std::size_t(channel)] = std::uint8_t(std::lround(straight[channel] * 255));
            }
        }
    }
}

} // namespace

struct OffscreenRenderer::State {
    std::shared_ptr<Context> context;
    TiledOutput color{*context, Output::Linear};
    TiledOutput geometry{*context, Output::Geometry};

    explicit State(const Device& device) : context(Context::of(device)) {}
};

OffscreenRenderer::OffscreenRenderer(const Device& device) : state_(std::make_unique<State>(device)) {}
OffscreenRenderer::OffscreenRenderer(OffscreenRenderer&&) noexcept = default;
OffscreenRenderer& OffscreenRenderer::operator=(OffscreenRenderer&&) noexcept = default;
OffscreenRenderer::~OffscreenRenderer() = default;

Picture OffscreenRenderer::render(const std::vector<Drawable*>& scene, const Camera& camera,
                                  const PictureOptions& options) {
    requireValid(options);
    const auto rowBytes = 4 * std::size_t(options.width);
    Picture picture{options.width, options.height, {}};
    sphermite::detail::growInSteps(picture.rgba, rowBytes * std::size_t(options.height));
    picture.frameMs = state_->color.draw(scene, camera, options, [&](const Tile& tile) {
        const auto pixels = tile.target.download().mapped<std::uint32_t>();
        for (int row = 0; row < tile.height; ++row) {
            std::memcpy(&picture.rgba[std::size_t(tile.y + row) * rowBytes + 4 * std::size_t(tile.x)],
                        &pixels[std::size_t(row) * tile.rowLength], 4 * std::size_t(tile.width));
        }
    });
    if (options.background.w < 1) {
        unpremultiply(picture.rgba);
    }
    return picture;
}

std::vector<SurfacePoint> OffscreenRenderer::renderGeometry(const std::vector<Drawable*>& scene,
                                                            const Camera& camera,
                                                            const PictureOptions& options) {
    requireValid(options);
    const glm::vec3 missing(std::numeric_limits<float>::quiet_NaN());
    std::vector<SurfacePoint> points;
    sphermite::detail::growInSteps(points, std::size_t(options.width) * std::size_t(options.height),
                                   SurfacePoint{missing, missing});
    const glm::dvec3 forward = -glm::dvec3(camera.view[0][2], camera.view[1][2], camera.view[2][2]);
    PictureOptions centers = options;
    centers.antialias = 1;
    centers.background = glm::vec4(0);
    state_->geometry.draw(scene, camera, centers, [&](const Tile& tile) {
        const auto pixels = tile.target.download().mapped<glm::vec4>();
        for (int row = 0; row < tile.height; ++row) {
            for (int column = 0; column < tile.width; ++column) {
                const glm::vec4 pixel = pixels[std::size_t(row) * tile.rowLength + std::size_t(column)];
                if (glm::vec3(pixel) != glm::vec3(0)) {
                    const glm::ivec2 at(tile.x + column, tile.y + row);
                    const Ray<double> ray =
                        camera.ray((glm::dvec2(at) + 0.5) / glm::dvec2(options.width, options.height));
                    points[std::size_t(at.y) * std::size_t(options.width) + std::size_t(at.x)] = {
                        ray.origin + double(pixel.w) / glm::dot(ray.direction, forward) * ray.direction,
                        glm::vec3(pixel)};
                }
            }
        }
    });
    return points;
}

} // namespace sphermite::vulkan
