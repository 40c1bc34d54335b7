// Conservative bounds of a Hermite cube over ever larger blocks of cells, so that a ray can skip what it
// passes above.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/layout/cube.hpp>
#include <sphermite/map/view.hpp>

#include <limits>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// Level 0 has ceil(resolution / blockCells) blocks along a face's edge, and each further level half as many,
/// rounded up, down to one. The levels follow each other in memory, each face by face and row by row.
struct PyramidShape {
    int resolution;
    int faces;
    int blockCells;

    int baseSide() const noexcept { return (resolution + blockCells - 1) / blockCells; }
};

namespace detail {

/// Not a constant, since GLM's vectors cannot be constexpr under GLM_FORCE_INTRINSICS.
inline glm::vec2 emptyBounds() noexcept {
    return {std::numeric_limits<float>::max(), std::numeric_limits<float>::lowest()};
}

inline glm::vec2 unite(const glm::vec2& a, const glm::vec2& b) noexcept {
    return {std::min(a.x, b.x), std::max(a.y, b.y)};
}

/// A bicubic patch lies between the least and the greatest of its 16 Bezier control values.
template <class Stored>
glm::vec2 cellBounds(const MapView<Cube, Hermite, Stored>& map, int face, int x, int y) noexcept {
    const std::ptrdiff_t side = map.layout().resolution() + 1;
    glm::vec2 bounds = emptyBounds();
    for (int corner = 0; corner < 4; ++corner) {
        const Stored* texel =
            map.numbers().data() + 4 * ((face * side + y + corner / 2) * side + x + corner % 2);
        const float inwardX = corner % 2 == 0 ? 1.0F / 3 : -1.0F / 3;
        const float inwardY = corner / 2 == 0 ? 1.0F / 3 : -1.0F / 3;
        const auto value = float(texel[0]);
        const float alongX = inwardX * float(texel[1]);
        const float alongY = inwardY * float(texel[2]);
        for (const float control : {value, value + alongX, value + alongY,
                                    value + alongX + alongY + inwardX * inwardY * float(texel[3])}) {
            bounds = unite(bounds, glm::vec2(control));
        }
    }
    const glm::vec2 ends(glm::dvec2(bounds) * map.encoding().scale + map.encoding().offset);
    return {std::min(ends.x, ends.y), std::max(ends.x, ends.y)};
}

} // namespace detail

class RadiusPyramid {
public:
    /// Bounds `map`. If `blended` is given, usually the next mip level, it bounds every blend of the two. A
    /// large map gets blocks of several cells, so that level 0 has at most `maxSide` along an edge.
    template <class Stored>
    explicit RadiusPyramid(const MapView<Cube, Hermite, Stored>& map,
                           const std::type_identity_t<MapView<Cube, Hermite, Stored>>* blended = nullptr,
                           int maxSide = 512)
        : shape_{map.layout().resolution(), map.shape().layers,
                 (map.layout().resolution() - 1) / std::max(maxSide, 1) + 1} {
        if (blended != nullptr && blended->layout().symmetry() != map.layout().symmetry()) {
            detail::fail("blended maps must have the same symmetry");
        }
        int side = shape_.baseSide();
        blocks_.assign(std::size_t(shape_.faces) * std::size_t(side) * std::size_t(side),
                       detail::emptyBounds());
        include(map);
        if (blended != nullptr) {
            include(*blended);
        }
        for (std::size_t first = 0; side > 1; side = (side + 1) / 2) {
            const std::size_t parents = blocks_.size();
            const auto wide = std::size_t(side);
            const std::size_t half = (wide + 1) / 2;
            blocks_.resize(parents + std::size_t(shape_.faces) * half * half, detail::emptyBounds());
            for (std::size_t i = 0; first + i < parents; ++i) {
                glm::vec2& parent =
                    blocks_[parents + (i / wide / wide * half + i / wide % wide / 2) * half + i % wide / 2];
                parent = detail::unite(parent, blocks_[first + i]);
            }
            first = parents;
        }
    }

    const PyramidShape& shape() const noexcept { return shape_; }

    /// (least, greatest) of each block, ready to upload.
    std::span<const glm::vec2> blocks() const noexcept { return blocks_; }

    /// (least, greatest) over the whole sphere.
    glm::vec2 range() const noexcept {
        glm::vec2 all = detail::emptyBounds();
        for (const glm::vec2& face : blocks().last(std::size_t(shape_.faces))) {
            all = detail::unite(all, face);
        }
        return all;
    }

private:
    template <class Stored>
    void include(const MapView<Cube, Hermite, Stored>& map) {
        const int cells = map.layout().resolution();
        const int side = shape_.baseSide();
        const auto firstBlock = [&](int cell) {
            return cell * shape_.resolution / cells / shape_.blockCells;
        };
        const auto lastBlock = [&](int cell) {
            return ((cell + 1) * shape_.resolution - 1) / cells / shape_.blockCells;
        };
        for (int row = 0; row < shape_.faces * cells; ++row) {
            for (int x = 0; x < cells; ++x) {
                const glm::vec2 bounds = detail::cellBounds(map, row / cells, x, row % cells);
                for (int j = firstBlock(row % cells); j <= lastBlock(row % cells); ++j) {
                    for (int i = firstBlock(x); i <= lastBlock(x); ++i) {
                        glm::vec2& block =
                            blocks_[std::size_t(row / cells * side + j) * std::size_t(side) + std::size_t(i)];
                        block = detail::unite(block, bounds);
                    }
                }
            }
        }
    }

    PyramidShape shape_;
    std::vector<glm::vec2> blocks_;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
