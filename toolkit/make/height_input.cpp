// An image as a height field. The bottom left pixel's centre is the origin, x runs right and y up.
#include "make/grid_bake.hpp"
#include "read/image_file.hpp"
#include "read/messages.hpp"

#include <sphermite/grid/fit.hpp>

namespace sphermite::toolkit {
namespace {

class HeightInput final : public GridInput {
public:
    HeightInput(const ImageFile& image, double pixelSize)
        : size_(image.width, image.height), pixelSize_(pixelSize),
          heights_(image.pixels.size() / image.channels) {
        const auto width = std::size_t(size_.x);
        for (std::size_t i = 0; i < heights_.size(); ++i) {
            const float* pixel =
                &image.pixels[((std::size_t(size_.y) - 1 - i / width) * width + i % width) * image.channels];
            heights_[i] =
                image.channels == 1 ? pixel[0] : 0.2126F * pixel[0] + 0.7152F * pixel[1] + 0.0722F * pixel[2];
        }
        attributes = {{"source", "heights"}};
    }

    int defaultResolution() const override { return std::min(finestResolution(), 4096); }
    int finestResolution() const override { return std::max(size_.x, size_.y) - 1; }

    std::vector<GridAxis> axes(int resolution) const override {
        const auto along = [&](int pixels) {
            return GridAxis(
                0, (pixels - 1) * pixelSize_,
                std::max(1, int(std::lround(double(resolution) * (pixels - 1) / finestResolution()))));
        };
        return {along(size_.x), along(size_.y)};
    }

    detail::GridNumbers bake(std::span<const GridAxis> axes) const override {
        Progress progress("baking");
        return detail::fitNumbers(heights_, {size_, 1}, axes, [&](double share) { progress.report(share); });
    }

    /// Every pixel, or a million spread over a larger image.
    std::vector<glm::dvec4> checkpoints(std::span<const GridAxis> /*axes*/) const override {
        std::vector<glm::dvec4> points(std::min<std::size_t>(heights_.size(), 1 << 20));
        for (std::size_t i = 0; i < points.size(); ++i) {
            const std::size_t pixel = i * 2654435761U % heights_.size();
            const std::size_t row = pixel / std::size_t(size_.x);
            points[i] = {double(pixel % std::size_t(size_.x)) * pixelSize_, double(row) * pixelSize_, 0,
                         heights_[pixel]};
        }
        return points;
    }

private:
    glm::ivec2 size_;
    double pixelSize_;
    std::vector<float> heights_;
};

} // namespace

std::unique_ptr<GridInput> openHeightInput(const Input& input, double pixelSize) {
    const Path& path = input.path();
    if (input.content() != Content::Image) {
        throw FileError(path, "is not an image, and --layout heightfield takes PNG, JPEG, HDR or EXR");
    }
    const auto held = input.read<ImageFile>();
    const ImageFile& image = *held;
    if (std::min(image.width, image.height) < 2) {
        throw FileError(path, "is too small: a height field needs at least 2 x 2 pixels");
    }
    if (image.channels > 1) {
        warn(path, "is in colour, so its brightness is taken as the height");
    }
    return std::make_unique<HeightInput>(image, pixelSize);
}

} // namespace sphermite::toolkit
