#include "make/signed_distance.hpp"

#include <sphermite/detail/parallel.hpp>

#include <complex>
#include <numbers>

namespace sphermite::toolkit {
namespace {

std::array<glm::dvec3, 2> boxOf(const Mesh& mesh) {
    std::array<glm::dvec3, 2> box{glm::dvec3(1e300), glm::dvec3(-1e300)};
    for (const glm::uvec3& triangle : mesh.triangles) {
        for (int corner = 0; corner < 3; ++corner) {
            const glm::dvec3 position = mesh.positions[triangle[corner]];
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

SignedDistance::SignedDistance(const Mesh& mesh) : box_(boxOf(mesh)), scene_(mesh, (low() + high()) / 2.0) {
    facets_.reserve(mesh.triangles.size());
    for (const glm::uvec3& triangle : mesh.triangles) {
        const auto corner = [&](int k) {
            return (glm::dvec3(mesh.positions[triangle[k]]) - (low() + high()) / 2.0) / scene_.reach();
        };
        facets_.push_back({corner(0), corner(1) - corner(0), corner(2) - corner(0)});
    }
    survey();
    constexpr std::size_t perTask = 256;
    // Votes read no facet's flag.
    detail::parallelFor((facets_.size() + perTask - 1) / perTask, 0, [&](std::size_t task) {
        for (Facet& facet :
             std::span(facets_).subspan(task * perTask, std::min(perTask, facets_.size() - task * perTask))) {
            facet.isBuried = isBuried(facet);
        }
    });
}

/// The solid lies on both sides of its middle and of each corner.
bool SignedDistance::isBuried(const Facet& facet) const {
    const glm::dvec3 face = glm::cross(glm::dvec3(facet.first), glm::dvec3(facet.second));
    if (face == glm::dvec3(0)) {
        return false;
    }
    const glm::vec3 lift = 1e-4 * glm::normalize(face);
    return std::ranges::all_of(
        std::array<glm::vec2, 4>{{{0.33F, 0.34F}, {0.02F, 0.02F}, {0.96F, 0.02F}, {0.02F, 0.96F}}},
        [&](const glm::vec2& weights) {
            const glm::vec3 point = facet.corner + weights.x * facet.first + weights.y * facet.second;
            return vote(point + lift) > 0 && vote(point - lift) > 0;
        });
}

/// A line through a closed mesh crosses it an even number of times, and as often inward as outward.
void SignedDistance::survey() {
    constexpr int lines = 4000;
    for (int line = 0; line < lines; ++line) {
        const Facet& facet = facets_[std::size_t(line) * 2654435761U % facets_.size()];
        const glm::vec3 direction = lineDirection(line);
        const Crossings all =
            cross(facet.corner + 0.31F * facet.first + 0.37F * facet.second - 2.0F * direction, direction);
        leaking_ += all.count % 2 != 0 ? 1.0 / lines : 0;
        flipped_ += all.count % 2 == 0 && all.winding != 0 ? 1.0 / lines : 0;
    }
}

SignedDistance::Crossings SignedDistance::cross(const glm::vec3& origin, const glm::vec3& direction) const {
    Crossings crossings;
    // The small gap counts a shared edge or a doubled face once.
    for (auto hit = scene_.intersect(origin, direction, 0, 1e30F); hit && crossings.count < 1000;
         hit = scene_.intersect(origin, direction, hit->distance * 1.000001F + 2e-6F, 1e30F)) {
        ++crossings.count;
        crossings.winding += hit->enters ? -1 : 1;
    }
    return crossings;
}

/// Each line through the point is two rays. If they disagree, one of them left through a hole, and the line
/// has no vote. Winding makes overlapping parts solid, and parity serves where the faces' sides cannot be
/// trusted.
int SignedDistance::vote(const glm::vec3& point) const {
    constexpr int maxLines = 32;
    static const auto directions = [] {
        std::array<glm::vec3, maxLines> all{};
        std::ranges::generate(all, [line = 0]() mutable { return lineDirection(line++); });
        return all;
    }();
    const auto isInside = [&](const glm::vec3& direction) {
        const Crossings crossings = cross(point, direction);
        return flipped_ > 0.002 + 0.5 * leaking_ * leaking_ ? crossings.count % 2 != 0
                                                            : crossings.winding != 0;
    };
    const int lead = leaking_ + flipped_ > 0.002 ? 3 : 2;
    int votes = 0;
    for (std::size_t line = 0; line < maxLines && std::abs(votes) < lead; ++line) {
        votes += int(isInside(directions[line])) + int(isInside(-directions[line])) - 1;
    }
    return votes;
}

GridSample<3, double> SignedDistance::sample(const glm::dvec3& point, std::uint32_t& hint) const {
    struct Nearest {
        const Facet* facets;
        glm::dvec3 point;
        std::uint32_t triangle = 0;
        glm::dvec3 offset{0};
        double square = 1e300;
        float radius = 1e18F;
    } nearest{facets_.data(), (point - (low() + high()) / 2.0) / scene_.reach()};
    const MeshScene::Visit visit = [](void* state, std::uint32_t triangle) {
        Nearest& best = *static_cast<Nearest*>(state);
        const Facet& facet = best.facets[triangle];
        const glm::dvec3 offset =
            offsetFromTriangle(best.point - glm::dvec3(facet.corner), facet.first, facet.second, best.square);
        if (const double square = glm::dot(offset, offset); square < best.square && !facet.isBuried) {
            best = {best.facets, best.point, triangle, offset, square, float(std::sqrt(square) + 5e-7)};
        }
        return best.radius;
    };
    scene_.search(nearest.point, visit(&nearest, hint), visit, &nearest);
    hint = nearest.triangle;

    const double distance = std::sqrt(nearest.square);
    const glm::dvec3 face = glm::cross(glm::dvec3(facets_[hint].first), glm::dvec3(facets_[hint].second));
    const glm::dvec3 away = distance > 1e-6         ? nearest.offset / distance
                            : face == glm::dvec3(0) ? glm::dvec3(0, 0, 1)
                                                    : glm::normalize(face);
    // Rays cannot tell the side from on the surface, so such a point steps off it first.
    const glm::dvec3 voter = nearest.point + std::max(1e-4 - distance, 0.0) * away;
    const bool inBox = glm::all(glm::lessThan(glm::abs(voter) * scene_.reach(), (high() - low()) / 2.0));
    const int votes = inBox ? vote(voter) : -1;
    const double sign = votes > 0 || (votes == 0 && glm::dot(face, away) < 0) ? -1 : 1;
    return {sign * glm::dot(nearest.offset, away) * scene_.reach(), sign * away};
}

} // namespace sphermite::toolkit
