#include <sphermite/vulkan/offscreen.hpp>

#include "render_target.hpp"

#include <glm/gtc/color_space.hpp>
#include <glm/gtc/matrix_transform.hpp>

#include <cstring>
#include <optional>

namespace sphermite::vulkan {
namespace {

using namespace detail;

/// A finished tile: its place and the part of it that lies in the picture.
struct Tile {
    int x, y, width, height;
    std::size_t rowLength;
    const Buffer& pixels;
};

void requireValid(const PictureOptions& options) {
    constexpr int maxEdge = 32768;
    if (std::min(options.width, options.height) < 1 || std::max(options.width, options.height) > maxEdge) {
        throw std::invalid_argument("a picture must be 1 to " + std::to_string(maxEdge) +
                                    " pixels wide and high");
    }
    if (options.antialias != 1 && options.antialias != 2 && options.antialias != 4) {
        throw std::invalid_argument("antialias must be 1, 2 or 4 rays along a pixel's edge");
    }
}

/// The camera that shows only these pixels of the picture.
Camera cropCamera(Camera camera, const glm::dvec2& picture, const glm::dvec2& corner,
                  const glm::dvec2& size) {
    const glm::dvec2 center = (2.0 * corner + size) / picture - 1.0;
    const glm::dmat4 crop =
        glm::translate(glm::scale(glm::dmat4(1), glm::dvec3(picture / size, 1)), glm::dvec3(-center, 0));
    camera.projection = crop * glm::dmat4(camera.projection);
    return camera;
}

void unpremultiply(std::vector<std::uint8_t>& rgba) {
    for (std::size_t i = 0; i < rgba.size(); i += 4) {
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

/// One kind of output, with the last target that it was drawn to.
class TiledOutput {
public:
    TiledOutput(const Context& context, Output output) : context_(&context), passes_(context, output) {}

    /// Returns the device's milliseconds.
    double draw(const std::vector<Drawable*>& scene, const Camera& camera, const PictureOptions& options,
                const glm::vec4& background, const std::function<void(const Tile&)>& collect) {
        requireValid(options);
        const VkPhysicalDeviceLimits& limits = context_->limits();
        const auto limit = int(
            std::min({limits.maxFramebufferWidth, limits.maxFramebufferHeight, limits.maxImageDimension2D}));
        const int most = std::clamp(options.tileSize, 16, limit) / options.antialias;
        const auto evenShare = [&](int edge) {
            const int tiles = (edge + most - 1) / most;
            return (edge + tiles - 1) / tiles;
        };
        const int width = evenShare(options.width);
        const int height = evenShare(options.height);
        const VkExtent2D size{std::uint32_t(width), std::uint32_t(height)};
        if (!target_ || !target_->matches(size, std::uint32_t(options.antialias))) {
            target_.reset();
            target_ =
                std::make_unique<RenderTarget>(*context_, passes_, size, std::uint32_t(options.antialias));
        }
        double milliseconds = 0;
        for (int y = 0; y < options.height; y += height) {
            for (int x = 0; x < options.width; x += width) {
                const Frame frame{
                    passes_.pass,
                    cropCamera(camera, {options.width, options.height}, {x, y}, {width, height}),
                    target_->area(), float(options.antialias)};
                milliseconds += drawTile(scene, frame, background);
                collect({x, y, std::min(width, options.width - x), std::min(height, options.height - y),
                         size.width, target_->download()});
            }
        }
        return milliseconds;
    }

private:
    double drawTile(const std::vector<Drawable*>& scene, const Frame& frame,
                    const glm::vec4& background) const {
        std::vector<std::size_t> parts;
        std::size_t rounds = 1;
        for (Drawable* drawable : scene) {
            parts.push_back(drawable->prepare(frame));
            rounds = std::max(rounds, parts.back());
        }
        double milliseconds = 0;
        for (std::size_t part = 0; part < rounds; ++part) {
            std::vector<Drawable*> due;
            for (std::size_t i = 0; i < scene.size(); ++i) {
                if (part < parts[i]) {
                    due.push_back(scene[i]);
                    if (part > 0) {
                        scene[i]->prepare(frame, part);
                    }
                }
            }
            milliseconds += context_->submit([&](VkCommandBuffer commands) {
                target_->begin(commands, part == 0 ? &background : nullptr);
                for (Drawable* drawable : due) {
                    drawable->record(commands, frame);
                }
                vkCmdEndRenderPass(commands);
                if (part + 1 == rounds) {
                    target_->resolve(commands);
                }
            });
        }
        return milliseconds;
    }

    const Context* context_;
    TargetPasses passes_;
    std::unique_ptr<RenderTarget> target_;
};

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
    Picture picture{options.width, options.height,
                    std::vector<std::uint8_t>(rowBytes * std::size_t(options.height))};
    const float alpha = options.background.w;
    const glm::vec4 background(glm::convertSRGBToLinear(glm::vec3(options.background)) * alpha, alpha);
    picture.frameMs = state_->color.draw(scene, camera, options, background, [&](const Tile& tile) {
        for (int row = 0; row < tile.height; ++row) {
            std::memcpy(&picture.rgba[std::size_t(tile.y + row) * rowBytes + 4 * std::size_t(tile.x)],
                        &tile.pixels.mapped<std::uint32_t>()[std::size_t(row) * tile.rowLength],
                        4 * std::size_t(tile.width));
        }
    });
    if (alpha < 1) {
        unpremultiply(picture.rgba);
    }
    return picture;
}

std::vector<SurfacePoint> OffscreenRenderer::renderGeometry(const std::vector<Drawable*>& scene,
                                                            const Camera& camera,
                                                            const PictureOptions& options) {
    requireValid(options);
    const glm::vec3 missing(std::numeric_limits<float>::quiet_NaN());
    std::vector<SurfacePoint> points(std::size_t(options.width) * std::size_t(options.height),
                                     {missing, missing});
    const glm::dvec3 forward = -glm::dvec3(camera.view[0][2], camera.view[1][2], camera.view[2][2]);
    PictureOptions centers = options;
    centers.antialias = 1;
    state_->geometry.draw(scene, camera, centers, glm::vec4(0), [&](const Tile& tile) {
        for (int row = 0; row < tile.height; ++row) {
            for (int column = 0; column < tile.width; ++column) {
                const glm::vec4 pixel =
                    tile.pixels.mapped<glm::vec4>()[std::size_t(row) * tile.rowLength + std::size_t(column)];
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
