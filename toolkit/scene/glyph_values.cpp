#include "scene/glyph_values.hpp"

#include "for_toolkit.hpp"
#include "make/voxel_shapes.hpp"
#include "scene/underlay.hpp"

#include <glm/gtc/color_space.hpp>

namespace sphermite::toolkit {

GlyphValues::GlyphValues(const Input& input, const VolumeHeader& glyphs, const std::string& option)
    : toWorld_(glyphs.affine), box_(glyphs.box()), fixels_(glyphs.fixels) {
    const VolumeHeader own = readVolumeHeader(input);
    if (listsFixels(own, glyphs)) {
        ofFixels_ = readVoxels(own, own.box());
        return;
    }
    if ((fixels_ || own.formatName == "MRtrix") && own.size[0] > 1 && own.size[1] * own.size[2] == 1 &&
        own.box().high != box_.high) {
        throw FileError(own.path, "lists " + std::to_string(own.size[0]) + " fixels, and " +
                                      glyphs.path.string() + " has " +
                                      (fixels_ ? std::to_string(fixels_->values.size()) : "none"));
    }
    image_ = openCompanion(input, glyphs, 0);
    if (const std::size_t count = image_->header().valuesPerVoxel(); count != 1) {
        throw FileError(own.path, "has " + std::to_string(count) + " volumes, and " + spell(option) +
                                      " must be a 3D image");
    }
}

float GlyphValues::at(const glm::ivec3& voxel, std::size_t peak) const {
    constexpr float none = std::numeric_limits<float>::quiet_NaN();
    if (image_) {
        return image_->nearest(toWorld_ * glm::dvec4(voxel, 1)).value_or(none);
    }
    const float* entry = &fixels_->index[2 * box_.indexOf(voxel)];
    const float value = float(peak) < entry[0] ? ofFixels_[std::size_t(entry[1]) + peak] : none;
    return std::isfinite(value) ? value : none;
}

GlyphValues::Survey GlyphValues::survey() const {
    std::vector<float> sizes;
    float least = HUGE_VALF, greatest = -HUGE_VALF;
    std::size_t negative = 0;
    for (const float value : image_ ? image_->values() : ofFixels()) {
        if (std::isfinite(value)) {
            least = std::min(least, value);
            greatest = std::max(greatest, value);
            negative += value < 0 ? 1U : 0U;
            sizes.insert(sizes.end(), value != 0 ? 1 : 0, std::abs(value));
        }
    }
    if (sizes.empty()) {
        return {};
    }
    const float share = float(std::min(negative, sizes.size() - negative)) / float(sizes.size());
    return {least, greatest, largestAmplitude(std::move(sizes)), share};
}

ColorScale ColorScale::over(const GlyphValues::Survey& values) {
    const float low = values.least, high = values.greatest, reach = std::max(-low, high);
    // Resampling and a few failed fits leave values a little below zero in an image that has none.
    if (std::min(-low, high) > (values.rarerSignShare < 0.01F ? 0.25F : 0.01F) * reach) {
        return {-reach, reach, true};
    }
    return low < high ? ColorScale{low, high}
           : low == 0 ? ColorScale{0, 1}
                      : ColorScale{std::min(low, 0.0F), std::max(low, 0.0F)};
}

float ColorScale::placeOf(float value) const {
    constexpr float farthest = -renderer::offTheScale - 10;
    return std::isnan(value) ? renderer::offTheScale
                             : std::clamp((value - low) / (high - low), -farthest, farthest);
}

// The colours are those of shaders/common/glyph_shading.glsl.
glm::vec3 ColorScale::colorAt(float place) const {
    const glm::mat3 stops = diverges
                                ? glm::mat3({0.03F, 0.22F, 0.9F}, glm::vec3(0.7F), {0.95F, 0.2F, 0.03F})
                                : glm::mat3({0.07F, 0.02F, 0.3F}, {0.02F, 0.4F, 0.36F}, {1, 0.82F, 0.03F});
    return glm::convertLinearToSRGB(place < 0.5F ? glm::mix(stops[0], stops[1], 2 * place)
                                                 : glm::mix(stops[1], stops[2], 2 * place - 1));
}

} // namespace sphermite::toolkit
