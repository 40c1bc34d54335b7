#include "make/mesh_orientation.hpp"

#include <numeric>
#include <utility>

namespace sphermite::toolkit {
namespace {

/// A mesh that has each face twice, for viewers that cull, would enclose nothing.
void dropSecondSides(Mesh& mesh) {
    const auto sortedCorners = [](const glm::uvec3& t) {
        std::array corners{t.x, t.y, t.z};
        std::ranges::sort(corners);
        return corners;
    };
    std::vector<glm::uvec3> single = mesh.triangles;
    std::ranges::sort(single, {}, sortedCorners);
    single.erase(std::ranges::unique(single, {}, sortedCorners).begin(), single.end());
    if (double(single.size()) < 0.5001 * double(mesh.triangles.size())) {
        mesh.triangles = std::move(single);
    }
}

/// The same whichever way the edge runs.
std::uint64_t edgeKey(std::uint64_t from, std::uint64_t to) {
    return std::min(from, to) << 32 | std::max(from, to);
}

struct Neighbour {
    /// Across an edge that exactly two triangles share, and else the triangle itself.
    std::uint32_t triangle;
    bool facesAlike;
};

std::vector<std::array<Neighbour, 3>> findNeighbours(const Mesh& mesh) {
    struct Edge {
        std::uint64_t ends;
        std::uint32_t triangle;
        std::uint8_t slot;
        bool rises;
    };
    std::vector<Edge> edges;
    std::vector<std::array<Neighbour, 3>> neighbours(mesh.triangles.size());
    for (std::uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) {
        neighbours[triangle].fill({triangle, true});
        for (int k = 0; k < 3; ++k) {
            const std::uint64_t from = mesh.triangles[triangle][k],
                                to = mesh.triangles[triangle][(k + 1) % 3];
            edges.push_back({edgeKey(from, to), triangle, std::uint8_t(k), from < to});
        }
    }
    std::ranges::sort(edges, {}, &Edge::ends);
    for (std::size_t first = 0, end = 0; first < edges.size(); first = end) {
        while (end < edges.size() && edges[end].ends == edges[first].ends) {
            ++end;
        }
        if (end == first + 2) {
            const Edge &a = edges[first], &b = edges[first + 1];
            neighbours[a.triangle][a.slot] = {b.triangle, a.rises != b.rises};
            neighbours[b.triangle][b.slot] = {a.triangle, a.rises != b.rises};
        }
    }
    return neighbours;
}

/// Joins equal positions along open edges. Closed parts that touch stay apart, so that each is turned by
/// itself. Also drops the triangles that have no area.
Mesh weld(const Mesh& given) {
    std::vector<std::uint32_t> order(given.positions.size()), renamed(order.size());
    std::iota(order.begin(), order.end(), 0U);
    std::ranges::sort(order, {}, [&](std::uint32_t i) {
        return std::tie(given.positions[i].x, given.positions[i].y, given.positions[i].z);
    });
    std::vector<bool> isOpen(order.size());
    const auto neighbours = findNeighbours(given);
    for (std::uint32_t triangle = 0; triangle < neighbours.size(); ++triangle) {
        for (int k = 0; k < 3; ++k) {
            if (neighbours[triangle][std::size_t(k)].triangle == triangle) {
                isOpen[given.triangles[triangle][k]] = isOpen[given.triangles[triangle][(k + 1) % 3]] = true;
            }
        }
    }
    std::ranges::stable_partition(order, [&](std::uint32_t i) { return !isOpen[i]; });
    Mesh mesh;
    bool lastIsOpen = false;
    for (const std::uint32_t i : order) {
        if (!std::exchange(lastIsOpen, isOpen[i]) || mesh.positions.back() != given.positions[i]) {
            mesh.positions.push_back(given.positions[i]);
        }
        renamed[i] = std::uint32_t(mesh.positions.size() - 1);
    }
    for (const glm::uvec3& corners : given.triangles) {
        if (const glm::uvec3 joined(renamed[corners.x], renamed[corners.y], renamed[corners.z]);
            joined.x != joined.y && joined.y != joined.z && joined.z != joined.x) {
            mesh.triangles.push_back(joined);
        }
    }
    return mesh;
}

/// Scatters an edge over 64 bits.
std::uint64_t edgeHash(std::uint64_t from, std::uint64_t to) {
    std::uint64_t bits = edgeKey(from, to);
    for (int round = 0; round < 3; ++round) {
        bits = (bits ^ bits >> 32) * 0x9e3779b97f4a7c15U;
    }
    return bits;
}

/// STL has no indices to tell touching solids apart, but writers list one solid after another. So a solid
/// ends where every edge so far has come an even number of times, and the next gets corners of its own.
void separateSolids(Mesh& mesh) {
    std::vector<glm::dvec3> positions;
    std::vector<std::int64_t> renamed(mesh.positions.size(), -1);
    std::int64_t solidStart = 0;
    std::uint64_t openEdges = 0;
    for (glm::uvec3& corners : mesh.triangles) {
        openEdges ^=
            edgeHash(corners.x, corners.y) ^ edgeHash(corners.y, corners.z) ^ edgeHash(corners.z, corners.x);
        for (int k = 0; k < 3; ++k) {
            std::int64_t& name = renamed[corners[k]];
            if (name < solidStart) {
                name = std::ssize(positions);
                positions.push_back(mesh.positions[corners[k]]);
            }
            corners[k] = std::uint32_t(name);
        }
        solidStart = openEdges == 0 ? std::ssize(positions) : solidStart;
    }
    mesh.positions = std::move(positions);
}

/// Triangles that hang together.
struct MeshPart {
    std::vector<std::uint32_t> triangles;
    glm::dvec3 low{1e300}, high{-1e300};
    double area = 0, flippedArea = 0, volume = 0;
    /// Whether it encloses its volume, or nearly.
    bool isClosed = false;
};

void flip(Mesh& mesh, std::uint32_t triangle) {
    std::swap(mesh.triangles[triangle].x, mesh.triangles[triangle].y);
}

void flip(Mesh& mesh, MeshPart& part) {
    std::ranges::for_each(part.triangles, [&](std::uint32_t triangle) { flip(mesh, triangle); });
    part.volume *= -1;
}

/// Each part ends up facing as most of its area did.
std::vector<MeshPart> alignParts(Mesh& mesh) {
    const auto neighbours = findNeighbours(mesh);
    std::vector<bool> isSeen(neighbours.size()), isFlipped(neighbours.size());
    std::vector<MeshPart> parts;
    for (std::uint32_t seed = 0; seed < neighbours.size(); ++seed) {
        if (isSeen[seed]) {
            continue;
        }
        MeshPart part{{seed}};
        isSeen[seed] = true;
        const glm::dvec3 origin = mesh.positions[mesh.triangles[seed].x];
        glm::dvec3 opening(0);
        std::size_t openEdges = 0;
        for (std::size_t next = 0; next < part.triangles.size(); ++next) {
            const std::uint32_t triangle = part.triangles[next];
            for (const Neighbour& neighbour : neighbours[triangle]) {
                openEdges += neighbour.triangle == triangle ? 1U : 0U;
                if (!isSeen[neighbour.triangle]) {
                    isSeen[neighbour.triangle] = true;
                    isFlipped[neighbour.triangle] = isFlipped[triangle] == neighbour.facesAlike;
                    part.triangles.push_back(neighbour.triangle);
                }
            }
            if (isFlipped[triangle]) {
                flip(mesh, triangle);
            }
            const glm::dvec3 areaVector = mesh.areaVector(triangle);
            opening += areaVector;
            part.area += glm::length(areaVector);
            part.flippedArea += isFlipped[triangle] ? glm::length(areaVector) : 0;
            part.volume += glm::dot(areaVector, mesh.positions[mesh.triangles[triangle].x] - origin) / 6;
            for (int k = 0; k < 3; ++k) {
                part.low = glm::min(part.low, mesh.positions[mesh.triangles[triangle][k]]);
                part.high = glm::max(part.high, mesh.positions[mesh.triangles[triangle][k]]);
            }
        }
        if (2 * part.flippedArea > part.area) {
            flip(mesh, part);
            part.flippedArea = part.area - part.flippedArea;
        }
        part.isClosed = 10 * openEdges < part.triangles.size() && glm::length(opening) < 0.05 * part.area;
        parts.push_back(std::move(part));
    }
    return parts;
}

/// The solid angle of a part from a point, over that of the whole sphere: +-1 inside it, and 0 outside. After
/// A. van Oosterom and J. Strackee, "The Solid Angle of a Plane Triangle", IEEE Trans. Biomedical Engineering
/// 30(2), 1983.
double windingNumber(const Mesh& mesh, const MeshPart& part, const glm::dvec3& point) {
    double sum = 0;
    for (const std::uint32_t triangle : part.triangles) {
        const auto toward = [&](int k) {
            return glm::normalize(mesh.positions[mesh.triangles[triangle][k]] - point);
        };
        const glm::dvec3 a = toward(0), b = toward(1), c = toward(2);
        sum +=
            std::atan2(glm::dot(a, glm::cross(b, c)), 1 + glm::dot(a, b) + glm::dot(b, c) + glm::dot(c, a));
    }
    return sum / (2 * std::numbers::pi);
}

bool liesInside(const Mesh& mesh, const MeshPart& inner, const MeshPart& outer) {
    if (glm::any(glm::lessThanEqual(inner.low, outer.low)) ||
        glm::any(glm::greaterThanEqual(inner.high, outer.high))) {
        return false;
    }
    for (std::size_t i = 0; i < inner.triangles.size(); i += inner.triangles.size() / 24 + 1) {
        if (!(std::abs(windingNumber(mesh, outer, mesh.pointOn(inner.triangles[i], {0.01, 0.01}))) > 0.5)) {
            return false;
        }
    }
    return true;
}

} // namespace

OrientedMesh orientOutward(const Mesh& given) {
    OrientedMesh result{weld(given)};
    Mesh& mesh = result.mesh;
    dropSecondSides(mesh);
    separateSolids(mesh);
    std::vector<MeshPart> parts = alignParts(mesh);
    double area = 0;
    for (const MeshPart& part : parts) {
        area += part.area;
        result.flippedShare += part.flippedArea;
    }
    result.flippedShare /= area;

    // From the largest down, so that a part's surroundings are settled before it is.
    std::ranges::sort(parts, std::greater(), [](const MeshPart& part) { return std::abs(part.volume); });
    std::vector<bool> wasInward(parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
        MeshPart& part = parts[i];
        if (!part.isClosed) {
            continue;
        }
        wasInward[i] = part.volume < 0;
        const bool hasNoSide = part.flippedArea > 0.25 * part.area;
        bool isCavity = false;
        // A cavity faces the other way than the smallest solid around it.
        for (std::size_t outer = i; outer-- > 0 && (hasNoSide || wasInward[i] || wasInward[0]);) {
            if (liesInside(mesh, part, parts[outer])) {
                isCavity = parts[outer].volume > 0 && (hasNoSide || wasInward[i] != wasInward[outer]);
                break;
            }
        }
        if ((part.volume < 0) != isCavity) {
            flip(mesh, part);
        }
    }
    return result;
}

} // namespace sphermite::toolkit
