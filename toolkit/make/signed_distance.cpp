#include "make/signed_distance.hpp"

#include "make/exposed_surface.hpp"
#include "make/mesh_orientation.hpp"

#include <complex>
#include <numbers>

namespace sphermite::toolkit {
namespace {

std::array<glm::dvec3, 2> boxOf(const Mesh& mesh) {
    std::array<glm::dvec3, 2> box{glm::dvec3(1e300), glm::dvec3(-1e300)};
    for (const glm::uvec3& triangle : mesh.triangles) {
        for (int corner = 0; corner < 3; ++corner) {
            const glm::dvec3& position = mesh.positions[triangle[corner]];
            box = {glm::min(box[0], position), glm::max(box[1], position)};
        }
    }
    return box;
}

/// A low-discrepancy sequence, so that any first few are well apart, and none runs along an axis.
glm::vec3 lineDirection(int index) {
    const glm::dvec2 square = glm::fract(0.37 + double(index) * glm::dvec2(0.7548776662, 0.5698402910));
    const auto around = std::polar(std::sqrt(1 - square.y * square.y), 2 * std::numbers::pi * square.x);
    return glm::dvec3(around.real(), around.imag(), square.y);
}

glm::dvec3 offsetFromEdge(const glm::dvec3& fromStart, const glm::dvec3& edge) {
    return fromStart -
           std::clamp(glm::dot(fromStart, edge) / std::max(glm::dot(edge, edge), 1e-300), 0.0, 1.0) * edge;
}

/// From the nearest point of the triangle with these two edges to the point `p`, which is given from their
/// corner. It may return any offset that is no shorter, once that is known to be at least `enough` squared.
glm::dvec3 offsetFromTriangle(const glm::dvec3& p, const glm::dvec3& first, const glm::dvec3& second,
                              double enough) {
    const glm::dvec3 normal = glm::cross(first, second);
    const double area = glm::dot(normal, normal);
    const double height = glm::dot(p, normal);
    if (area > 0 && height * height >= enough * area) {
        return p;
    }
    const glm::dvec3 across = glm::cross(p, normal);
    const double u = -glm::dot(across, second), v = glm::dot(across, first);
    if (area > 0 && u >= 0 && v >= 0 && u + v <= area) {
        return normal * (height / area);
    }
    glm::dvec3 nearest = p;
    const auto consider = [&](const glm::dvec3& offset) {
        nearest = glm::dot(offset, offset) < glm::dot(nearest, nearest) ? offset : nearest;
    };
    if (v <= 0) {
        consider(offsetFromEdge(p, first));
    }
    if (u <= 0) {
        consider(offsetFromEdge(p, second));
    }
    if (u + v >= area) {
        consider(offsetFromEdge(p - first, second - first));
    }
    return nearest;
}

} // namespace

SignedDistance::SignedDistance(const Mesh& mesh)
    : box_(boxOf(mesh)), reach_(0.51 * glm::distance(low(), high())) {
    OrientedMesh oriented = orientOutward(mesh);
    flipped_ = oriented.flippedShare;
    surface_ = std::move(oriented.mesh);
    for (glm::dvec3& position : surface_.positions) {
        // No face uses a vertex outside the box.
        position = (glm::clamp(position, low(), high()) - (low() + high()) / 2.0) / reach_;
    }
    exposed_ = solids_.emplace(surface_, glm::dvec3(0), 1);
    survey();
    if (auto exposed =
            exposedSurface(surface_, *solids_, [&](const glm::dvec3& point) { return vote(point) > 0; })) {
        surface_ = std::move(*exposed);
        exposed_.emplace(surface_, glm::dvec3(0), 1);
    }
    for (const glm::uvec3& corners : surface_.triangles) {
        const glm::dvec3& corner = surface_.positions[corners.x];
        facets_.push_back(
            {corner, surface_.positions[corners.y] - corner, surface_.positions[corners.z] - corner});
    }
}

/// A line through closed solids crosses them an even number of times, and as often inward as outward.
void SignedDistance::survey() {
    constexpr int lines = 4000;
    double unbalanced = 0;
    for (int line = 0; line < lines; ++line) {
        const glm::vec3 direction = lineDirection(line),
                        through = surface_.pointOn(
                            std::size_t(line) * 2654435761U % surface_.triangles.size(), {0.31, 0.37});
        const Crossings all = solids_->cross(through - 2.0F * direction, direction);
        leaking_ += all.count % 2 != 0 ? 1.0 / lines : 0;
        unbalanced += all.count % 2 == 0 && all.winding != 0 ? 1.0 / lines : 0;
    }
    // Two holes on one line may unbalance it too.
    countsParity_ = unbalanced > 0.002 + 0.5 * leaking_ * leaking_;
    flipped_ = std::max(flipped_, countsParity_ ? unbalanced : 0);
}

/// Casts two opposite rays from the point, along several lines. In a closed solid both find that they started
/// inside. If they disagree, one of them left through a hole, and that line is not counted. Entries and exits
/// make overlapping parts one solid; the plain count of crossings serves where the faces' sides cannot be
/// trusted.
int SignedDistance::vote(const glm::vec3& point) const {
    constexpr int maxLines = 32;
    static const auto directions = [] {
        std::array<glm::vec3, maxLines> all{};
        std::ranges::generate(all, [line = 0]() mutable { return lineDirection(line++); });
        return all;
    }();
    const auto isInside = [&](const glm::vec3& direction) {
        const Crossings crossings = solids_->cross(point, direction);
        return countsParity_ ? crossings.count % 2 != 0 : crossings.winding != 0;
    };
    const int lead = leaking_ > 0.002 || countsParity_ ? 3 : 2;
    int votes = 0;
    for (std::size_t line = 0; line < maxLines && std::abs(votes) < lead; ++line) {
        votes += int(isInside(directions[line])) + int(isInside(-directions[line])) - 1;
    }
    return votes;
}

GridSample<3, double> SignedDistance::sample(const glm::dvec3& point, Hint& hint) const {
    struct Nearest {
        const Facet* facets;
        glm::dvec3 point;
        std::uint32_t triangle = 0;
        glm::dvec3 offset{0};
        double square = 1e300;
        float radius = 1e18F;
    } nearest{facets_.data(), (point - (low() + high()) / 2.0) / reach_};
    const MeshScene::Visit visit = [](void* state, std::uint32_t triangle) {
        Nearest& best = *static_cast<Nearest*>(state);
        const Facet& facet = best.facets[triangle];
        const glm::dvec3 offset =
            offsetFromTriangle(best.point - glm::dvec3(facet.corner), facet.first, facet.second, best.square);
        if (const double square = glm::dot(offset, offset); square < best.square) {
            best = {best.facets, best.point, triangle, offset, square, float(std::sqrt(square) + 5e-7)};
        }
        return best.radius;
    };
    exposed_->search(nearest.point, visit(&nearest, hint.triangle), visit, &nearest);

    const double distance = std::sqrt(nearest.square);
    const glm::dvec3 face =
        glm::cross(glm::dvec3(facets_[nearest.triangle].first), glm::dvec3(facets_[nearest.triangle].second));
    const glm::dvec3 away = distance > 1e-6         ? nearest.offset / distance
                            : face == glm::dvec3(0) ? glm::dvec3(0, 0, 1)
                                                    : glm::normalize(face);
    // Rays cannot tell the side from on the surface, so such a point steps off it first.
    const glm::dvec3 voter = nearest.point + std::max(1e-4 - distance, 0.0) * away;
    const bool inBox = glm::all(glm::lessThan(glm::abs(voter) * reach_, (high() - low()) / 2.0));
    // If the empty balls around this point and the last overlap, no surface lies between them, though a hole
    // might.
    const bool isOnLastSide =
        leaking_ == 0 && hint.distance != 0 &&
        0.9 * (distance + std::abs(hint.distance)) > glm::distance(nearest.point, hint.point);
    const int votes = !inBox ? -1 : !isOnLastSide ? vote(voter) : hint.distance < 0 ? 1 : -1;
    const double sign = votes > 0 || (votes == 0 && glm::dot(face, away) < 0) ? -1 : 1;
    hint = {nearest.triangle, nearest.point, distance > 1e-4 ? sign * distance : 0};
    return {sign * glm::dot(nearest.offset, away) * reach_, sign * away};
}

} // namespace sphermite::toolkit
