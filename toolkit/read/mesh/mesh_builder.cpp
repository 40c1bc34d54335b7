#include "read/mesh/mesh_builder.hpp"

#include <sphermite/detail/directions.hpp>

#include <glm/gtc/color_space.hpp>

#include <numeric>

namespace sphermite::toolkit {
namespace {

/// Cuts off ears: convex corners whose triangle holds no other corner. `flat` runs counterclockwise.
std::vector<glm::uvec3> clipEars(const std::vector<glm::dvec2>& flat) {
    const auto turn = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
        return glm::determinant(glm::dmat2(flat[b] - flat[a], flat[c] - flat[a]));
    };
    std::vector<std::uint32_t> left(flat.size());
    std::iota(left.begin(), left.end(), 0U);
    std::vector<std::uint32_t> reflex;
    std::ranges::copy_if(left, std::back_inserter(reflex), [&](std::uint32_t i) {
        return turn(left[(i + left.size() - 1) % left.size()], i, left[(i + 1) % left.size()]) <= 0;
    });
    std::vector<glm::uvec3> triangles;
    for (std::size_t at = 1, misses = 0; left.size() > 2; at %= left.size()) {
        const std::uint32_t a = left[(at + left.size() - 1) % left.size()], b = left[at],
                            c = left[(at + 1) % left.size()];
        const auto blocks = [&](std::uint32_t p) {
            return flat[p] != flat[a] && flat[p] != flat[b] && flat[p] != flat[c] && turn(a, b, p) >= 0 &&
                   turn(b, c, p) >= 0 && turn(c, a, p) >= 0;
        };
        // A polygon that crosses itself, or has no area left, has no ear, and is cut anyhow.
        if (misses >= left.size() || (turn(a, b, c) > 0 && std::ranges::none_of(reflex, blocks))) {
            triangles.emplace_back(a, b, c);
            left.erase(left.begin() + std::ptrdiff_t(at));
            std::erase(reflex, b);
            misses = misses > left.size() ? misses : 0;
        } else {
            ++misses;
            ++at;
        }
    }
    return triangles;
}

} // namespace

glm::vec3 linearColor(const glm::dvec3& shown) {
    return glm::convertSRGBToLinear(glm::vec3(glm::clamp(shown, 0.0, 1.0)));
}

std::uint32_t MeshBuilder::addVertex(const glm::dvec3& position, const std::optional<glm::vec3>& color,
                                     const std::optional<glm::vec2>& textureCoordinate) {
    if (!(glm::length(position) < 1e100)) {
        throw FileError(path_, "has a vertex that is NaN or infinite");
    }
    if (vertexCount() >= 1 << 28) {
        throw FileError(path_, "is too large: the limit is 2^28 vertices");
    }
    if (color) {
        mesh_.colors.resize(vertexCount(), glm::vec3(1));
        mesh_.colors.push_back(*color);
    }
    if (textureCoordinate) {
        mesh_.textureCoordinates.resize(vertexCount(), glm::vec2(0));
        mesh_.textureCoordinates.push_back(*textureCoordinate);
    }
    mesh_.positions.push_back(position);
    return std::uint32_t(vertexCount() - 1);
}

std::uint32_t MeshBuilder::copyVertex(std::uint32_t vertex, const glm::vec2& textureCoordinate) {
    return addVertex(glm::dvec3(position(vertex)),
                     vertex < mesh_.colors.size() ? std::optional(mesh_.colors[vertex]) : std::nullopt,
                     textureCoordinate);
}

std::uint32_t MeshBuilder::addMaterial(Material material) {
    mesh_.materials.push_back(std::move(material));
    return std::uint32_t(mesh_.materials.size() - 1);
}

std::uint32_t MeshBuilder::materialOfFace(const glm::vec3& color) {
    if (!mesh_.colors.empty() || !std::isfinite(color.x + color.y + color.z)) {
        return 0;
    }
    std::uint32_t& material = faceMaterials_[{color.x, color.y, color.z}];
    return material = material != 0 ? material : addMaterial({color});
}

std::shared_ptr<const ImageFile> MeshBuilder::loadTexture(const InputFile& file) const {
    try {
        ImageFile image = readImage(file, {.isLight = true});
        image.makeLinearColor();
        return std::make_shared<const ImageFile>(std::move(image));
    } catch (const FileError& error) {
        warn(path_, std::string("a texture is left out: ") + error.what());
        return nullptr;
    }
}

std::shared_ptr<const ImageFile> MeshBuilder::loadTextureBeside(std::string name) const {
    std::ranges::replace(name, '\\', '/');
    return loadTexture(path_.parent_path() / "." / name);
}

void MeshBuilder::addPolygon(std::span<const std::uint32_t> corners, std::uint32_t material) {
    if (std::ranges::any_of(corners, [&](std::uint32_t corner) { return corner >= vertexCount(); })) {
        throw FileError(path_, "is corrupt: a face names a vertex that is not there");
    }
    if (corners.size() > 65536 || mesh_.triangles.size() >= 1 << 28) {
        throw FileError(path_, "is too large: the limits are 65536 corners of a face, and 2^28 triangles");
    }
    if (corners.size() == 3) {
        mesh_.triangles.emplace_back(corners[0], corners[1], corners[2]);
    } else if (corners.size() > 3) {
        const glm::dvec3 origin = position(corners[0]);
        glm::dvec3 normal(0, 0, 1e-150);
        for (std::size_t i = 2; i < corners.size(); ++i) {
            normal += glm::cross(position(corners[i - 1]) - origin, position(corners[i]) - origin);
        }
        const glm::dvec3 across = detail::perpendicular(detail::unitVector(normal)),
                         up = glm::cross(detail::unitVector(normal), across);
        std::vector<glm::dvec2> flat;
        flat.reserve(corners.size());
        for (const std::uint32_t corner : corners) {
            flat.emplace_back(glm::dot(position(corner) - origin, across),
                              glm::dot(position(corner) - origin, up));
        }
        for (const glm::uvec3& ear : clipEars(flat)) {
            mesh_.triangles.emplace_back(corners[ear.x], corners[ear.y], corners[ear.z]);
        }
    }
    mesh_.materialIndices.resize(mesh_.triangles.size(), material);
}

Mesh MeshBuilder::finish() {
    if (mesh_.triangles.empty()) {
        throw FileError(
            path_,
            vertexCount() > 0
                ? "holds points and no faces, and points or lines are no surface: make a mesh of them first"
                : "is empty: it holds no vertices");
    }
    if (std::isnan(mesh_.centroid().x)) {
        throw FileError(path_, "has no triangle with an area");
    }
    // One grey for everything is no colour.
    const glm::vec3 grey(mesh_.materials[mesh_.materialIndices[0]].color.x);
    mesh_.hasColor =
        !mesh_.colors.empty() || std::ranges::any_of(mesh_.materialIndices, [&](std::uint32_t index) {
            return mesh_.materials[index].texture || mesh_.materials[index].color != grey;
        });
    mesh_.colors.resize(mesh_.hasColor ? vertexCount() : 0, glm::vec3(1));
    mesh_.textureCoordinates.resize(mesh_.hasColor ? vertexCount() : 0, glm::vec2(0));
    mesh_.materialIndices.resize(mesh_.hasColor ? mesh_.triangles.size() : 0);
    return std::move(mesh_);
}

} // namespace sphermite::toolkit
