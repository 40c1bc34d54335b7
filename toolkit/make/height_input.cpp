// An image as a height field. The bottom left pixel's centre is the origin, x runs right and y up.
#include "make/grid_bake.hpp"
#include "read/messages.hpp"
#include "read/raster/image_file.hpp"

#include <sphermite/detail/number_text.hpp>
#include <sphermite/grid/fit.hpp>
#include <sphermite/grid/row_fit.hpp>

namespace sphermite::toolkit {
namespace {

class HeightInput final : public GridInput {
public:
    HeightInput(std::shared_ptr<const ImageFile> image, const glm::dvec2& step)
        : image_(std::move(image)), size_(image_->width, image_->height), step_(step) {
        attributes = image_->attributes;
        attributes["source"] = "heights";
        encoding = image_->encoding;
    }

    int defaultResolution() const override { return std::min(finestResolution(), 4096); }
    int finestResolution() const override { return std::max(size_.x, size_.y) - 1; }

    std::vector<GridAxis> axes(int resolution) const override {
        const auto along = [&](int pixels, double step) {
            return GridAxis(
                0, (pixels - 1) * step,
                std::max(1, int(std::lround(double(resolution) * (pixels - 1) / finestResolution()))));
        };
        return {along(size_.x, step_.x), along(size_.y, step_.y)};
    }

    detail::GridNumbers bake(std::span<const GridAxis> axes) const override {
        Progress progress("baking");
        std::vector<float> heights;
        for (int y = 0; y < size_.y; ++y) {
            heights.insert(heights.end(), row(y), row(y) + size_.x);
        }
        return detail::fitNumbers(heights, {size_, 1}, axes, [&](double share) { progress.report(share); });
    }

    std::vector<float> bakeLarge(std::span<const GridAxis> axes) const override {
        if (image_->pixelCount() < 1 << 22) {
            return {};
        }
        Progress progress("baking");
        const auto nodes = std::size_t(axes[0].cells()) + 1, rows = std::size_t(size_.y);
        const detail::RowFit<> alongX(size_.x, axes[0].cells()), alongY(size_.y, axes[1].cells());
        // Each node's value and slope along x, as columns. Neighbouring rows or columns go to one task, since
        // they share cache lines.
        std::vector<float> columns(2 * nodes * rows), texels(4 * nodes * std::size_t(axes[1].cells() + 1));
        constexpr std::size_t perTask = 16;
        detail::parallelFor((rows + perTask - 1) / perTask, 0,
                            [&](std::size_t task) {
                                for (std::size_t y = task * perTask; y < std::min(rows, (task + 1) * perTask);
                                     ++y) {
                                    for (std::size_t i = 0; const double number : alongX(row(int(y)))) {
                                        columns[i++ * rows + y] = float(number);
                                    }
                                }
                            },
                            [&](double share) { progress.report(share / 2); });
        detail::parallelFor(
            (2 * nodes + perTask - 1) / perTask, 0,
            [&](std::size_t task) {
                for (std::size_t x = task * perTask; x < std::min(2 * nodes, (task + 1) * perTask); ++x) {
                    for (std::size_t i = 0; const double number : alongY(&columns[x * rows])) {
                        texels[detail::hermiteOffset(nodes, x, i++)] = float(number);
                    }
                }
            },
            [&](double share) { progress.report((1 + share) / 2); });
        return texels;
    }

    /// Every pixel, or a million spread over a larger image.
    std::vector<glm::dvec4> checkpoints(std::span<const GridAxis> /*axes*/) const override {
        std::vector<glm::dvec4> points(std::min<std::size_t>(image_->pixelCount(), 1 << 20));
        for (std::size_t i = 0; i < points.size(); ++i) {
            const std::size_t pixel = i * 2654435761U % image_->pixelCount();
            const glm::ivec2 place(pixel % std::size_t(size_.x), pixel / std::size_t(size_.x));
            points[i] = {glm::dvec2(place) * step_, 0, row(place.y)[place.x]};
        }
        return points;
    }

private:
    /// From the bottom.
    const float* row(int y) const { return image_->at(0, size_.y - 1 - y); }

    std::shared_ptr<const ImageFile> image_;
    glm::ivec2 size_;
    glm::dvec2 step_;
};

} // namespace

std::unique_ptr<GridInput> openHeightInput(const InputOptions& input, std::optional<double> pixelSize) {
    const Path& path = input.from.path();
    requireOptionsFit(input);
    const bool isGridded = input.from.content() == Content::Gridded;
    if (!isGridded && input.from.content() != Content::Image) {
        throw FileError(path, "is not an image, and " + spell("layout", "heightfield") +
                                  " takes PNG, JPEG, HDR, EXR, GeoTIFF, netCDF, HGT, ASC, PDS, ISIS or R16");
    }
    ReadHints hints = input.hints;
    hints.gridUse = GridUse::HeightField;
    auto image = isGridded ? std::make_shared<const ImageFile>(
                                 tidied(imageOf(*input.from.read<GriddedData>(hints), path), hints, path))
                           : openImageFile(input, input.hints);
    if (std::min(image->width, image->height) < 2) {
        throw FileError(path, "is too small: a height field needs at least 2 x 2 pixels");
    }
    const glm::dvec2 step =
        pixelSize ? glm::dvec2(*pixelSize) : image->placement.value_or(Placement{}).groundStep;
    if (!pixelSize && image->placement && !image->placement->knowsUnit) {
        throw FileError(path, "gives its heights in \"" + image->attributes.at("unit") +
                                  "\", which is no length that is known here. Give the distance between its "
                                  "pixels in that unit with " +
                                  spell("pixel-size"));
    }
    if (!pixelSize && image->placement && !image->placement->doubt.empty()) {
        warn(path, image->placement->doubt + " (see " + spell("pixel-size") + ")");
    }
    if (!pixelSize && image->placement && image->placement->firstCenter) {
        note(path.string() + ": at its middle latitude its pixels are " + detail::numberText(float(step.x)) +
             " by " + detail::numberText(float(step.y)) + " apart, in metres or its heights' own unit (see " +
             spell("pixel-size") + ")");
    }
    const std::optional<glm::dvec2> origin = image->placement.value_or(Placement{}).origin;
    if (image->channels > 1) {
        warn(path, "is in colour, so its brightness is taken as the height. Terrain tiles need " +
                       spell("encoding"));
        ImageFile grey{image->width,   image->height, 1, 0, std::vector<float>(image->pixelCount()),
                       image->encoding};
        for (std::size_t i = 0; i < grey.pixels.size(); ++i) {
            grey.pixels[i] = 0.2126F * image->pixels[3 * i] + 0.7152F * image->pixels[3 * i + 1] +
                             0.0722F * image->pixels[3 * i + 2];
        }
        image = std::make_shared<const ImageFile>(std::move(grey));
    }
    // An offset that cancels the first digits of doubles must do so before they become floats.
    const Encoding encoding = input.encodingOver(image->encoding);
    const double base =
        image->remainders.empty() || encoding.scale == 0
            ? 0
            : std::clamp(-encoding.offset / encoding.scale, std::min(0.0, double(image->pixels[0])),
                         std::max(0.0, double(image->pixels[0])));
    if (base != 0) {
        ImageFile centred = *image;
        centred.subtract(base);
        image = std::make_shared<const ImageFile>(std::move(centred));
    }
    auto heights = std::make_unique<HeightInput>(image, step);
    heights->terraces = terracesOf(*image, encoding.scale);
    heights->base = base;
    if (origin) {
        heights->attributes["origin"] = detail::numberText(origin->x) + " " + detail::numberText(origin->y);
    }
    return heights;
}

} // namespace sphermite::toolkit
