#include "scene/underlay.hpp"

namespace sphermite::toolkit {

std::optional<ScalarVolume> openCompanion(const Input& input, const VolumeHeader& glyphs,
                                          std::optional<int> volume) {
    if (input.empty()) {
        return std::nullopt;
    }
    ScalarVolume companion(input, volume);
    const auto liesIn = [](const VolumeHeader& a, const VolumeHeader& b) {
        // Whether a's extent reaches b's along each of b's axes.
        glm::dvec3 low(std::numeric_limits<double>::max());
        glm::dvec3 high = -low;
        for (const glm::dvec3& corner : boxCorners(a, a.box())) {
            const glm::dvec3 voxel = glm::inverse(b.affine) * glm::dvec4(corner, 1);
            low = glm::min(low, voxel + 0.5);
            high = glm::max(high, voxel + 0.5);
        }
        return glm::all(glm::lessThan(low, glm::dvec3(b.box().high))) &&
               glm::all(glm::greaterThan(high, glm::dvec3(0)));
    };
    if (!liesIn(glyphs, companion.header())) {
        throw FileError(input.path(), "does not overlap " + glyphs.path.string() +
                                          " in scanner space. Are they registered?");
    }
    return companion;
}

UnderlaySlice sliceUnderlay(const ScalarVolume& anatomy, const glm::vec2& window, const VolumeHeader& header,
                            const Selection& selection, double glyphRadius, double texelsPerVoxel) {
    const int first = (selection.axis + 1) % 3;
    const int second = (selection.axis + 2) % 3;
    glm::dvec3 start = glm::dvec3(selection.box.low) - 0.5;
    start[selection.axis] += selection.box.size()[selection.axis] / 2.0;
    const glm::dvec3 corner = header.toWorld(start);
    const glm::dvec3 across = header.affine[first] * double(selection.box.size()[first]);
    const glm::dvec3 down = header.affine[second] * double(selection.box.size()[second]);
    const glm::dvec3 spacing = anatomy.header().voxelSize();
    const glm::ivec2 size =
        glm::clamp(glm::round(texelsPerVoxel * glm::dvec2(glm::length(across), glm::length(down)) /
                              std::min({spacing.x, spacing.y, spacing.z})),
                   16.0, 2048.0);

    // Below white, so that the glyphs stand out.
    constexpr float brightest = 190;
    std::vector<std::uint8_t> rgba;
    for (int y = 0; y < size.y; ++y) {
        for (int x = 0; x < size.x; ++x) {
            const auto value =
                anatomy.trilinear(corner + (x + 0.5) / size.x * across + (y + 0.5) / size.y * down);
            const glm::vec3 color =
                glm::round(brightest * glm::clamp((value.value_or(glm::vec3(window.x)) - window.x) /
                                                      (window.y - window.x),
                                                  0.0F, 1.0F));
            rgba.insert(rgba.end(), {std::uint8_t(color.r), std::uint8_t(color.g), std::uint8_t(color.b),
                                     std::uint8_t(value ? 255 : 0)});
        }
    }
    const double setback =
        1.5 * glyphRadius + (selection.isSlice() ? 0
                                                 : glm::distance(header.toWorld(selection.box.low),
                                                                 header.toWorld(selection.box.high)));
    return {size, std::move(rgba), corner, across, down, setback};
}

} // namespace sphermite::toolkit
