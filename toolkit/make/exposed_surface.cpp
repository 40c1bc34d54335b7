#include "make/exposed_surface.hpp"

#include <sphermite/detail/parallel.hpp>

namespace sphermite::toolkit {
namespace {

/// Convex, and in a triangle's plane.
using Piece = std::vector<glm::dvec3>;
using Segment = std::array<glm::dvec3, 2>;

/// What lies closer than this touches. Files hold positions as floats, or with a few digits.
constexpr double touchDistance = 2e-6;

Piece cornersOf(const Mesh& mesh, std::size_t triangle) {
    const glm::uvec3& corners = mesh.triangles[triangle];
    return {mesh.positions[corners.x], mesh.positions[corners.y], mesh.positions[corners.z]};
}

/// Where another triangle crosses a plane, or stands on it.
std::optional<Segment> traceOn(const glm::dvec4& plane, const Mesh& mesh, const glm::uvec3& other) {
    std::array<glm::dvec3, 3> found{};
    std::size_t count = 0;
    for (int k = 0; k < 3; ++k) {
        const glm::dvec3 &from = mesh.positions[other[k]], &to = mesh.positions[other[(k + 1) % 3]];
        const double start = glm::dot(plane, {from, 1}), end = glm::dot(plane, {to, 1});
        if (std::abs(start) <= touchDistance) {
            found[count++] = from;
        } else if (start * end < 0 && std::abs(end) > touchDistance) {
            found[count++] = glm::mix(from, to, start / (start - end));
        }
    }
    return count == 2 && glm::distance(found[0], found[1]) > touchDistance
               ? std::optional(Segment{found[0], found[1]})
               : std::nullopt;
}

/// If the segment runs through the piece, that keeps one side of its line, and the other side is returned.
std::optional<Piece> splitPiece(Piece& piece, const Segment& segment, const glm::dvec3& normal) {
    const glm::dvec3 along = glm::normalize(segment[1] - segment[0]), across = glm::cross(normal, along);
    const auto sideOf = [&](const glm::dvec3& point) {
        const double side = glm::dot(point - segment[0], across);
        return std::abs(side) <= touchDistance ? 0 : side;
    };
    if (std::ranges::none_of(piece, [&](const glm::dvec3& point) { return sideOf(point) > 0; }) ||
        std::ranges::none_of(piece, [&](const glm::dvec3& point) { return sideOf(point) < 0; })) {
        return std::nullopt;
    }
    Piece left, right;
    glm::dvec2 chord(1e300, -1e300);
    const auto put = [&](const glm::dvec3& point, double side) {
        if (side >= 0) {
            left.push_back(point);
        }
        if (side <= 0) {
            right.push_back(point);
        }
        const double place = glm::dot(point - segment[0], along);
        chord = side == 0 ? glm::dvec2(std::min(chord.x, place), std::max(chord.y, place)) : chord;
    };
    for (std::size_t i = 0; i < piece.size(); ++i) {
        const glm::dvec3& next = piece[(i + 1) % piece.size()];
        const double start = sideOf(piece[i]), end = sideOf(next);
        put(piece[i], start);
        if (start * end < 0) {
            put(glm::mix(piece[i], next, start / (start - end)), 0);
        }
    }
    if (chord.y <= touchDistance || chord.x >= glm::distance(segment[0], segment[1]) - touchDistance) {
        return std::nullopt;
    }
    piece = std::move(left);
    return right;
}

std::vector<Piece> cutByOthers(const Mesh& mesh, const MeshScene& scene, std::size_t triangle,
                               const glm::dvec3& normal) {
    struct Search {
        std::vector<std::uint32_t> near;
        float radius;
    };
    std::vector<Piece> pieces{cornersOf(mesh, triangle)};
    const Piece whole = pieces[0];
    const glm::dvec3 low = glm::min(whole[0], glm::min(whole[1], whole[2])),
                     high = glm::max(whole[0], glm::max(whole[1], whole[2]));
    Search search{{}, float(glm::distance(low, high) / 2 + 2 * touchDistance)};
    scene.search((low + high) / 2.0, search.radius,
                 [](void* state, std::uint32_t other) {
                     static_cast<Search*>(state)->near.push_back(other);
                     return static_cast<Search*>(state)->radius;
                 },
                 &search);
    for (const std::uint32_t other : search.near) {
        const auto segment = traceOn({normal, -glm::dot(normal, whole[0])}, mesh, mesh.triangles[other]);
        for (std::size_t i = pieces.size(); segment && i-- > 0;) {
            if (auto rest = splitPiece(pieces[i], *segment, normal)) {
                pieces.push_back(std::move(*rest));
            }
        }
    }
    return pieces;
}

} // namespace

std::optional<Mesh> exposedSurface(const Mesh& mesh, const MeshScene& scene,
                                   const std::function<bool(const glm::dvec3&)>& isInside) {
    // Only for the triangles that lose something.
    std::vector<std::unique_ptr<std::vector<Piece>>> remains(mesh.triangles.size());
    detail::parallelFor(remains.size(), 0, [&](std::size_t triangle) {
        const glm::dvec3 normal = glm::normalize(mesh.areaVector(triangle));
        if (std::isnan(normal.x)) {
            return;
        }
        std::vector<Piece> pieces = cutByOthers(mesh, scene, triangle, normal);
        const auto isBuried = [&](const Piece& piece) {
            glm::dvec3 middle(0);
            for (const glm::dvec3& corner : piece) {
                middle += corner / double(piece.size());
            }
            return isInside(middle + 10 * touchDistance * normal) &&
                   isInside(middle - 10 * touchDistance * normal);
        };
        if (std::erase_if(pieces, isBuried) > 0) {
            remains[triangle] = std::make_unique<std::vector<Piece>>(std::move(pieces));
        }
    });
    Mesh exposed;
    exposed.positions = mesh.positions;
    for (std::size_t triangle = 0; triangle < remains.size(); ++triangle) {
        if (!remains[triangle]) {
            exposed.triangles.push_back(mesh.triangles[triangle]);
            continue;
        }
        for (const Piece& piece : *remains[triangle]) {
            const std::size_t first = exposed.positions.size();
            exposed.positions.insert(exposed.positions.end(), piece.begin(), piece.end());
            for (std::size_t k = 2; k < piece.size(); ++k) {
                exposed.triangles.emplace_back(first, first + k - 1, first + k);
            }
        }
    }
    return exposed.triangles.empty() || exposed.triangles == mesh.triangles
               ? std::nullopt
               : std::optional(std::move(exposed));
}

} // namespace sphermite::toolkit
