#include "tiled_output.hpp"

#include "own_pass.hpp"

#include <sphermite/detail/parallel.hpp>

#include <glm/gtc/color_space.hpp>
#include <glm/gtc/matrix_transform.hpp>

namespace sphermite::vulkan::detail {
namespace {

/// The camera that shows only these pixels of the picture.
Camera cropCamera(Camera camera, const glm::dvec2& picture, const glm::dvec2& corner,
                  const glm::dvec2& size) {
    const glm::dvec2 center = (2.0 * corner + size) / picture - 1.0;
    const glm::dmat4 crop =
        glm::translate(glm::scale(glm::dmat4(1), glm::dvec3(picture / size, 1)), glm::dvec3(-center, 0));
    camera.projection = crop * glm::dmat4(camera.projection);
    return camera;
}

std::size_t prepareForOwnPass(Drawable& drawable, const Frame& frame, std::size_t part, DepthUse depthUse) {
    OwnPassDrawing* own = OwnPassDrawing::of(drawable);
    return own != nullptr ? own->prepare(frame, part, depthUse) : drawable.prepare(frame, part);
}

void recordInOwnPass(Drawable& drawable, VkCommandBuffer commands, const Frame& frame, DepthUse depthUse) {
    if (OwnPassDrawing* own = OwnPassDrawing::of(drawable)) {
        own->record(commands, frame, depthUse);
    } else {
        drawable.record(commands, frame);
    }
}

} // namespace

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

double TiledOutput::draw(const std::vector<Drawable*>& scene, const Camera& camera,
                         const PictureOptions& options, const std::function<void(const Tile&)>& collect) {
    requireValid(options);
    const float alpha = options.background.w;
    const glm::vec4 background(glm::convertSRGBToLinear(glm::vec3(options.background)) * alpha, alpha);
    Pass pass = passes_.pass;
    pass.depthCompare =
        hasReversedDepth(camera) ? VK_COMPARE_OP_GREATER_OR_EQUAL : VK_COMPARE_OP_LESS_OR_EQUAL;
    OwnPassDrawing* only = scene.size() == 1 ? OwnPassDrawing::of(*scene.front()) : nullptr;

    // Windows resets a GPU that takes two seconds over one submission. A million rays keep a weak one well
    // below that. A software device repeats its vertices for each tile, so its tiles are larger, unless the
    // host hears Ctrl-C only between them.
    const bool waitsForTiles = sphermite::detail::threadsCheckpoint != nullptr;
    const std::uint32_t watchdogEdge = !context_->isSoftware() ? 1024 : waitsForTiles ? 1536 : 4096;
    const VkPhysicalDeviceLimits& limits = context_->limits();
    const auto limit = int(std::min(
        {limits.maxFramebufferWidth, limits.maxFramebufferHeight, limits.maxImageDimension2D, watchdogEdge}));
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
        target_ = std::make_unique<RenderTarget>(*context_, passes_, size, std::uint32_t(options.antialias),
                                                 staysOnDevice_);
    }
    double milliseconds = 0;
    for (int y = 0; y < options.height; y += height) {
        for (int x = 0; x < options.width; x += width) {
            const Frame frame{pass,
                              cropCamera(camera, {options.width, options.height}, {x, y}, {width, height}),
                              target_->area(), float(options.antialias)};
            const bool isOneShape = only != nullptr && only->isOneShape(frame);
            // Among many small shapes nearly every SIMD group holds an edge, so finding the edges would only
            // add work.
            if (isOneShape && options.antialias == 2) {
                milliseconds += drawOnlyEdges(*only, frame, background);
            } else {
                milliseconds += drawEverySample(scene, isOneShape ? DepthUse::MaskOnly : DepthUse::Hits,
                                                frame, background);
            }
            milliseconds += target_->finishResolve();
            collect({x, y, std::min(width, options.width - x), std::min(height, options.height - y),
                     size.width, *target_});
        }
    }
    return milliseconds;
}

double TiledOutput::drawOnlyEdges(OwnPassDrawing& shape, const Frame& frame, const glm::vec4& background) {
    EdgeMask& edges = edges_ ? *edges_ : edges_.emplace(*context_, passes_);
    const VkExtent2D size{frame.area.extent.width / 2, frame.area.extent.height / 2};
    const RenderTarget& centers = edges.centers(size);
    const glm::dvec2 tile(size.width, size.height);
    const Frame bordered{frame.pass, cropCamera(frame.camera, tile, {-1, -1}, tile + 2.0), centers.area()};
    shape.prepare(frame, 0, DepthUse::MaskOnly);
    shape.prepare(bordered, 0, DepthUse::MaskOnly);
    edges.prepare(frame);
    return context_->submit([&](VkCommandBuffer commands) {
        centers.begin(commands, &background, farDepth(frame.camera));
        shape.record(commands, bordered, DepthUse::MaskOnly);
        vkCmdEndRenderPass(commands);
        centers.resolve(commands);
        edges.finishCenters(commands);

        target_->begin(commands, &background, farDepth(frame.camera));
        edges.cover(commands, frame);
        shape.record(commands, frame, DepthUse::MaskOnly);
        vkCmdEndRenderPass(commands);
        target_->resolve(commands);
    });
}

double TiledOutput::drawEverySample(const std::vector<Drawable*>& scene, DepthUse depthUse,
                                    const Frame& frame, const glm::vec4& background) const {
    std::vector<std::size_t> parts(scene.size());
    std::ranges::transform(scene, parts.begin(), [&](Drawable* drawable) {
        return prepareForOwnPass(*drawable, frame, 0, depthUse);
    });
    const std::size_t rounds = parts.empty() ? 1 : std::max<std::size_t>(std::ranges::max(parts), 1);
    double milliseconds = 0;
    for (std::size_t part = 0; part < rounds; ++part) {
        std::vector<Drawable*> due;
        for (std::size_t i = 0; i < scene.size(); ++i) {
            if (part < parts[i]) {
                due.push_back(scene[i]);
                if (part > 0) {
                    prepareForOwnPass(*scene[i], frame, part, depthUse);
                }
            }
        }
        milliseconds += context_->submit([&](VkCommandBuffer commands) {
            target_->begin(commands, part == 0 ? &background : nullptr, farDepth(frame.camera));
            for (Drawable* drawable : due) {
                recordInOwnPass(*drawable, commands, frame, depthUse);
            }
            vkCmdEndRenderPass(commands);
            if (part + 1 == rounds) {
                target_->resolve(commands);
            }
        });
    }
    return milliseconds;
}

} // namespace sphermite::vulkan::detail
