// Where a table's texels lie, and how steep light may be at each.
//
// A cubic patch is a mix of its Bezier control values, with weights that are never negative. A control value
// is a texel's value plus about a third of its slope. So a pixel adds light and never takes any away, as long
// as its weight changes by under about three times itself in a cell.
#pragma once

#include <sphermite/bake/octahedral_baker.hpp>
#include <sphermite/layout/cube_grid.hpp>

#include <map>

namespace sphermite::toolkit {

/// A texel is a value, and perhaps its slopes in x and y and its twist.
class CubeLightNodes {
public:
    struct Node {
        glm::dvec3 direction;
        /// The change of the direction in one cell.
        glm::dvec3 alongX, alongY;
        double steepest;

        /// The texel of a weight of 1 that has this gradient.
        glm::dvec4 texelOf(const glm::dvec3& gradient) const {
            const glm::dvec2 slopes = glm::clamp(
                glm::dvec2(glm::dot(gradient, alongX), glm::dot(gradient, alongY)), -steepest, steepest);
            return {1, slopes, slopes.x * slopes.y};
        }
    };

    explicit CubeLightNodes(const CubeGrid& grid) : grid_(grid) {}

    std::size_t size() const { return grid_.texelCount(); }
    /// The angle of the widest cell.
    double cell() const { return 2 * std::atan(1.0 / grid_.resolution); }

    /// `squaredSlope` is the mean square of the weights' slope over the weights themselves, per radian.
    Node at(std::size_t texel, double squaredSlope) const {
        const glm::dvec3 point = pointOf(texel), unit = glm::normalize(point);
        const auto along = [&](double u, double v) {
            const glm::dvec3 step =
                cubeDirection(faceOf(texel), u, v) - cubeDirection(faceOf(texel), 0.0, 0.0);
            return (step - glm::dot(step, unit) * unit) * (2 / (grid_.resolution * glm::length(point)));
        };
        // Where a face's axes are skew, the twists have a mean, which is taken off them later. The limit
        // leaves room for that, and for rounding to 16 bits.
        const double meanTwist = std::abs(glm::dot(along(1, 0), along(0, 1))) * squaredSlope;
        return {unit, along(1, 0), along(0, 1), 3 * (1 - std::sqrt(meanTwist / 9 + 0.01))};
    }

    /// Each times a texel is a control value.
    static std::vector<glm::dvec4> controls() {
        constexpr double third = 1.0 / 3, ninth = 1.0 / 9;
        return {{1, third, third, ninth},
                {1, third, -third, -ninth},
                {1, -third, third, -ninth},
                {1, -third, -third, ninth}};
    }

    /// A point of a seam has a texel on each face that meets there. All of those get their least number.
    void takeLeastOnSeams(std::span<double> numbers) const {
        std::map<std::array<int, 3>, double> least;
        for (const bool writes : {false, true}) {
            for (std::size_t texel = 0; texel < size(); ++texel) {
                const glm::ivec3 place = glm::round(double(grid_.resolution) * pointOf(texel));
                const glm::ivec3 isOnFace(glm::equal(glm::abs(place), glm::ivec3(grid_.resolution)));
                if (isOnFace.x + isOnFace.y + isOnFace.z > 1) {
                    double& shared =
                        least.try_emplace({place.x, place.y, place.z}, numbers[texel]).first->second;
                    (writes ? numbers[texel] : shared) = std::min(shared, numbers[texel]);
                }
            }
        }
    }

private:
    int faceOf(std::size_t texel) const { return int(texel / std::size_t(grid_.side * grid_.side)); }

    glm::dvec3 pointOf(std::size_t texel) const {
        const auto side = std::size_t(grid_.side);
        return cubeDirection(faceOf(texel), grid_.coordinate(double(texel % side)),
                             grid_.coordinate(double(texel / side % side)));
    }

    CubeGrid grid_;
};

/// A texel is a value, and perhaps its gradient per step of the lattice.
class OctahedralLightNodes {
public:
    struct Node {
        glm::dvec3 direction;
        double stepsPerRadian;

        glm::dvec4 texelOf(const glm::dvec3& gradient) const {
            const glm::dvec3 perStep = gradient / stepsPerRadian, size = glm::abs(perStep);
            const double fall = (size.x + size.y + size.z + std::max({size.x, size.y, size.z})) / 4;
            return {1, perStep / std::max(fall / 0.9, 1.0)};
        }
    };

    OctahedralLightNodes(const OctahedralGrid& grid, bool isPadded)
        : resolution_(grid.resolution), points_(detail::octahedralNodes(grid, isPadded).nodes) {}

    std::size_t size() const { return points_.size(); }
    /// The height of the widest triangle, with a little to spare.
    double cell() const { return 2 * std::atan(2.2 / resolution_); }

    Node at(std::size_t texel, double /*squaredSlope*/) const {
        return {glm::normalize(points_[texel]), glm::length(points_[texel])};
    }

    /// A triangle's middle control value has a quarter of a corner's slopes along both of its edges. Those of
    /// the edges lie between these.
    static std::vector<glm::dvec4> controls() {
        std::vector<glm::dvec4> all;
        for (int i = 0; i < 24; ++i) {
            glm::dvec3 way = glm::dvec3(i & 1, i >> 1 & 1, i >> 2 & 1) / 2.0 - 0.25;
            way[i >> 3] *= 2;
            all.emplace_back(1, way);
        }
        return all;
    }

    /// The copies of a node have the same texel and the same control values already.
    static void takeLeastOnSeams(std::span<double> /*numbers*/) {}

private:
    int resolution_;
    std::vector<glm::dvec3> points_;
};

} // namespace sphermite::toolkit
