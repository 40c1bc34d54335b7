#include "read/scalar_volume.hpp"

#include <algorithm>

namespace sphermite::toolkit {

ScalarVolume::ScalarVolume(const Input& input)
    : header_(readVolumeHeader(input)), toVoxel_(glm::inverse(header_.affine)) {
    if (header_.valuesPerVoxel() != 1) {
        throw FileError(header_.path, "has " + std::to_string(header_.valuesPerVoxel()) +
                                          " volumes, and a mask or an underlay must be a 3D image");
    }
    values_ = readVoxels(header_, header_.box());
    std::replace_if(
        values_.begin(), values_.end(), [](float value) { return !std::isfinite(value); }, 0.0F);
}

float ScalarVolume::at(const glm::ivec3& voxel) const {
    const VoxelBox box = header_.box();
    return values_[box.indexOf(glm::clamp(voxel, box.low, box.high - 1))];
}

std::optional<float> ScalarVolume::nearest(const glm::dvec3& world) const {
    const glm::dvec3 position(toVoxel_ * glm::dvec4(world, 1));
    const glm::ivec3 voxel(glm::clamp(glm::floor(position + 0.5), -1.0, 1e6));
    return header_.box().contains(voxel) ? std::optional(at(voxel)) : std::nullopt;
}

std::optional<float> ScalarVolume::trilinear(const glm::dvec3& world) const {
    if (!nearest(world)) {
        return std::nullopt;
    }
    const glm::dvec3 position(toVoxel_ * glm::dvec4(world, 1));
    const glm::dvec3 share = glm::fract(position);
    double sum = 0;
    for (int corner = 0; corner < 8; ++corner) {
        const glm::ivec3 offset(corner & 1, corner >> 1 & 1, corner >> 2);
        const glm::dvec3 weights = glm::mix(1.0 - share, share, glm::bvec3(offset));
        sum += weights.x * weights.y * weights.z * double(at(glm::ivec3(glm::floor(position)) + offset));
    }
    return float(sum);
}

glm::vec2 ScalarVolume::displayRange() const {
    std::vector<float> filled;
    std::copy_if(values_.begin(), values_.end(), std::back_inserter(filled),
                 [](float value) { return value != 0; });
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
