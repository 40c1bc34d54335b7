// Radial surfaces as triangles, for tests and benchmarks.
#pragma once

#include <sphermite/layout/cube_chart.hpp>

#include <string>
#include <vector>

namespace sphermite::testing {

/// 12 cells^2 triangles that face outward, three positions each.
template <class Radius>
std::vector<glm::vec3> tessellate(const Radius& radius, int cells) {
    std::vector<glm::vec3> corners;
    std::vector<glm::vec3> nodes;
    for (int face = 0; face < 6; ++face) {
        nodes.clear();
        for (int row = 0; row <= cells; ++row) {
            for (int column = 0; column <= cells; ++column) {
                const glm::dvec3 direction =
                    glm::normalize(cubeDirection(face, 2.0 * column / cells - 1, 2.0 * row / cells - 1));
                nodes.emplace_back(double(radius(direction)) * direction);
            }
        }
        const int across = face < 3 ? 1 : cells + 1, down = cells + 2 - across;
        for (int cell = 0; cell < cells * cells; ++cell) {
            for (const int offset : {0, across, across + down, 0, across + down, down}) {
                const int node = cell + cell / cells + offset;
                corners.push_back(nodes[std::size_t(node)]);
            }
        }
    }
    return corners;
}

inline std::string binaryStl(const std::vector<glm::vec3>& corners) {
    const auto count = std::uint32_t(corners.size() / 3);
    std::string bytes = std::string(80, ' ').append(reinterpret_cast<const char*>(&count), 4);
    for (std::size_t i = 0; i < corners.size(); i += 3) {
        bytes.append(12, '\0').append(reinterpret_cast<const char*>(&corners[i]), 36).append(2, '\0');
    }
    return bytes;
}

} // namespace sphermite::testing
