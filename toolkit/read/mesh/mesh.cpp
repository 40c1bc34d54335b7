#include "read/mesh/mesh.hpp"

#include <algorithm>

namespace sphermite::toolkit {
namespace {

template <class Vector, class Weight>
Vector blend(const std::vector<Vector>& values, const glm::uvec3& triangle,
             const glm::vec<2, Weight>& weights) {
    return Vector((1 - weights.x - weights.y) * glm::vec<Vector::length(), Weight>(values[triangle.x]) +
                  weights.x * glm::vec<Vector::length(), Weight>(values[triangle.y]) +
                  weights.y * glm::vec<Vector::length(), Weight>(values[triangle.z]));
}

float wrapped(float place, Wrap wrap) {
    if (wrap == Wrap::Mirror) {
        return 1 - std::abs(2 * glm::fract(place / 2) - 1);
    }
    return wrap == Wrap::Clamp ? glm::clamp(place, 0.0F, 1.0F) : glm::fract(place);
}

} // namespace

glm::dvec3 Mesh::areaVector(std::size_t triangle) const {
    const glm::dvec3 first = positions[triangles[triangle].x];
    return glm::cross(positions[triangles[triangle].y] - first, positions[triangles[triangle].z] - first);
}

glm::dvec3 Mesh::pointOn(std::size_t triangle, const glm::dvec2& weights) const {
    return blend(positions, triangles[triangle], weights);
}

glm::vec3 Mesh::colorAt(std::size_t triangle, const glm::vec2& weights) const {
    const Material& material = materials[materialIndices[triangle]];
    glm::vec3 color = material.color * blend(colors, triangles[triangle], weights);
    const glm::vec2 given =
        material.offset + material.scale * blend(textureCoordinates, triangles[triangle], weights);
    const glm::vec2 place(wrapped(given.x, material.wraps[0]), wrapped(given.y, material.wraps[1]));
    if (const ImageFile* image = material.texture.get();
        image != nullptr && std::isfinite(place.x + place.y)) {
        const glm::ivec2 size(image->width, image->height);
        const glm::ivec2 pixel =
            glm::min(glm::ivec2(glm::vec2(place.x, 1 - place.y) * glm::vec2(size)), size - 1);
        const float* texel =
            &image->pixels[3 * (std::size_t(pixel.y) * std::size_t(size.x) + std::size_t(pixel.x))];
        color *= glm::vec3(texel[0], texel[1], texel[2]);
    }
    return color;
}

void Mesh::forEachSample(int count, const std::function<void(std::size_t, const glm::dvec3&)>& visit) const {
    double total = 0;
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        total += glm::length(areaVector(i));
    }
    int taken = 0;
    double passed = 0;
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        for (passed += glm::length(areaVector(i)); taken + 0.5 < passed / total * count; ++taken) {
            const glm::dvec2 square = glm::fract((taken + 0.5) * glm::dvec2(0.7548776662, 0.5698402910));
            visit(i, pointOn(i, square.x + square.y > 1 ? 1.0 - square : square));
        }
    }
}

glm::dvec3 Mesh::centroid() const {
    glm::dvec4 sum(0);
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        sum += glm::length(areaVector(i)) * glm::dvec4(pointOn(i, glm::dvec2(1.0 / 3)), 1);
    }
    return glm::dvec3(sum) / sum.w;
}

} // namespace sphermite::toolkit
