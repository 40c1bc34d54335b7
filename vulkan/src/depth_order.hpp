// Draws instances roughly from front to back, without moving them.
#pragma once

#include "graphics_program.hpp"

#include <algorithm>
#include <array>

namespace sphermite::vulkan::detail {

/// Splits billboards into runs, which pays if neighbours in the list are neighbours in space.
class DepthOrder {
public:
    DepthOrder() = default;

    explicit DepthOrder(std::span<const Billboard> billboards) {
        const std::size_t length =
            std::max<std::size_t>((billboards.size() + runs_.size() - 1) / runs_.size(), 16);
        for (std::size_t first = 0; first < billboards.size(); first += length) {
            Run& run =
                runs_[count_++] = {std::uint32_t(first),
                                   std::uint32_t(std::min(length, billboards.size() - first)), glm::vec3(0)};
            for (const Billboard& billboard : billboards.subspan(first, run.count)) {
                run.middle += glm::vec3(billboard.sphere) / float(run.count);
            }
        }
    }

    /// The billboards must be bound.
    void draw(VkCommandBuffer commands, const Camera& camera) const {
        std::array<std::pair<float, std::size_t>, mostRuns> order;
        for (std::size_t i = 0; i < count_; ++i) {
            order[i] = {distanceOf(runs_[i].middle, camera), i};
        }
        const auto used = std::span(order).first(count_);
        std::ranges::sort(used);
        for (const auto& [distance, index] : used) {
            vkCmdDraw(commands, 4, runs_[index].count, 0, runs_[index].first);
        }
    }

    /// Along the view. It is never NaN, so it sorts.
    static float distanceOf(const glm::vec3& point, const Camera& camera) noexcept {
        const float distance = -(camera.view * glm::vec4(point, 1)).z;
        return std::isnan(distance) ? 0 : distance;
    }

private:
    static constexpr std::size_t mostRuns = 32;

    struct Run {
        std::uint32_t first, count;
        glm::vec3 middle;
    };

    std::array<Run, mostRuns> runs_{};
    std::size_t count_ = 0;
};

} // namespace sphermite::vulkan::detail
