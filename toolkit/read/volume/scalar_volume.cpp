#include "read/volume/scalar_volume.hpp"

#include <algorithm>

namespace sphermite::toolkit {

ScalarVolume::ScalarVolume(const Input& input, std::optional<int> chosen)
    : header_(readVolumeHeader(input)), toVoxel_(glm::inverse(header_.affine)) {
    if (header_.anatomy && !chosen) {
        header_.generate = header_.anatomy;
        header_.size[3] = 1;
    }
    if (chosen.value_or(0) >= header_.size[3]) {
        throw FileError(header_.path,
                        "has the volumes 0 to " + std::to_string(header_.size[3] - 1) + " only");
    }
    warnAboutGeometry(header_);
    const bool isColor = !chosen && (header_.isColor || header_.size[3] == 3) && header_.size[3] >= 3;
    channels_ = isColor ? header_.valuesPerVoxel() : 1;
    values_ = std::move(readVoxels(header_, std::array{VoxelRequest{
                                                header_.box(), 1,
                                                isColor ? std::nullopt : std::optional(chosen.value_or(0))}})
                            .front());
    // A principal direction serves as a colour too, and its sign means nothing.
    std::ranges::transform(values_, values_.begin(),
                           [&](float value) { return isColor ? std::abs(value) : value; });
}

glm::vec3 ScalarVolume::at(const glm::ivec3& voxel) const {
    const VoxelBox box = header_.box();
    const float* own = &values_[channels_ * box.indexOf(glm::clamp(voxel, box.low, box.high - 1))];
    const auto finite = [&](std::size_t i) { return std::isfinite(own[i]) ? own[i] : 0; };
    return channels_ == 1 ? glm::vec3(finite(0)) : glm::vec3(finite(0), finite(1), finite(2));
}

std::optional<glm::ivec3> ScalarVolume::voxelAt(const glm::dvec3& world) const {
    const glm::dvec3 position(toVoxel_ * glm::dvec4(world, 1));
    const glm::ivec3 voxel(glm::clamp(glm::floor(position + 0.5), -1.0, 1e6));
    return header_.box().contains(voxel) ? std::optional(voxel) : std::nullopt;
}

std::optional<float> ScalarVolume::nearest(const glm::dvec3& world) const {
    const auto voxel = voxelAt(world);
    const float* own = voxel ? &values_[channels_ * header_.box().indexOf(*voxel)] : nullptr;
    return own != nullptr && std::isfinite(*own) ? std::optional(*own) : std::nullopt;
}

std::optional<glm::vec3> ScalarVolume::trilinear(const glm::dvec3& world) const {
    if (!voxelAt(world)) {
        return std::nullopt;
    }
    const glm::dvec3 position(toVoxel_ * glm::dvec4(world, 1));
    const glm::dvec3 share = glm::fract(position);
    glm::dvec3 sum(0);
    for (int corner = 0; corner < 8; ++corner) {
        const glm::ivec3 offset(corner & 1, corner >> 1 & 1, corner >> 2);
        const glm::dvec3 weights = glm::mix(1.0 - share, share, glm::bvec3(offset));
        sum += weights.x * weights.y * weights.z * glm::dvec3(at(glm::ivec3(glm::floor(position)) + offset));
    }
    return glm::vec3(sum);
}

glm::vec2 ScalarVolume::displayRange() const {
    if (header_.isColor && header_.number.bits == 8) {
        return {0, 255};
    }
    std::vector<float> filled;
    std::copy_if(values_.begin(), values_.end(), std::back_inserter(filled),
                 [](float value) { return value != 0 && std::isfinite(value); });
    if (filled.empty()) {
        return {0, 1};
    }
    const auto percentile = [&](std::size_t perMille) {
        const auto place = filled.begin() + std::ptrdiff_t((filled.size() - 1) * perMille / 1000);
        std::nth_element(filled.begin(), place, filled.end());
        return *place;
    };
    const float low = std::min(percentile(5), 0.0F);
    const float high = percentile(995);
    return {low, high > low ? high : low + 1};
}

} // namespace sphermite::toolkit
