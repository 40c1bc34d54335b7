// A mesh as a signed distance field, in its own units.
#include "make/grid_bake.hpp"
#include "make/signed_distance.hpp"
#include "read/messages.hpp"

#include <atomic>

namespace sphermite::toolkit {
namespace {

class DistanceInput final : public GridInput {
public:
    DistanceInput(const Mesh& mesh, Path path, double margin)
        : path_(std::move(path)), distance_(mesh), margin_(margin) {
        attributes = {{"source", "mesh"}, {"triangles", std::to_string(mesh.triangles.size())}};
        if (mesh.isYUp) {
            attributes["up"] = "y";
        }
        if (distance_.leakingShare() > 0.002) {
            warn(path_,
                 "is not closed: " + percent(distance_.leakingShare()) +
                     " of the lines through it pass a hole. Holes are capped, but a sheet has no inside");
        } else if (distance_.flippedShare() > 0.002) {
            warn(path_, percent(distance_.flippedShare()) +
                            " of its faces are flipped, and are taken to face as their neighbours do");
        }
    }

    int defaultResolution() const override { return 64; }
    int finestResolution() const override { return 256; }

    /// Cubic cells, around the mesh's middle.
    std::vector<GridAxis> axes(int resolution) const override {
        const glm::dvec3 size = distance_.high() - distance_.low();
        const double longest = std::max({size.x, size.y, size.z});
        const double spacing = longest * (1 + 2 * margin_) / resolution;
        const auto along = [&](int axis) {
            const int cells =
                std::max(1, int(std::ceil((size[axis] + 2 * margin_ * longest) / spacing - 1e-3)));
            const double middle = distance_.low()[axis] + size[axis] / 2;
            return GridAxis(middle - cells * spacing / 2, middle + cells * spacing / 2, cells);
        };
        return {along(0), along(1), along(2)};
    }

    detail::GridNumbers bake(std::span<const GridAxis> axes) const override {
        Progress progress("baking");
        detail::GridNumbers grid(axes, 1, GridStorage::Total);
        std::atomic<bool> hasInside = false;
        grid.forEachRow(
            0,
            [&](int y, int z) {
                SignedDistance::Hint hint;
                for (int x = 0; x < grid.nodes(0); ++x) {
                    const auto [value, gradient] =
                        distance_.sample({axes[0].node(x), axes[1].node(y), axes[2].node(z)}, hint);
                    const glm::dvec3 slopes = gradient * axes[0].spacing();
                    std::ranges::copy(std::array{value, slopes.x, slopes.y, slopes.z}, grid.at({x, y, z}));
                    if (value < 0 && !hasInside) {
                        hasInside = true;
                    }
                }
            },
            [&](double share) { progress.report(share); });
        if (!hasInside) {
            warn(path_, "no node lies inside it: it is a sheet, or thinner than a cell. Raise " +
                            spell("resolution") + ", or thicken it with a negative " + spell("offset"));
        }
        return grid;
    }

    /// Within a cell of the surface, and spread over it by area.
    std::vector<glm::dvec4> checkpoints(std::span<const GridAxis> axes) const override {
        std::vector<glm::dvec4> points;
        const Mesh& surface = distance_.surface();
        surface.forEachSample(20000, [&](std::size_t triangle, const glm::dvec3& onSurface) {
            const double height = 2 * glm::fract(double(points.size()) * std::numbers::sqrt2) - 1;
            const glm::dvec3 point =
                (distance_.low() + distance_.high()) / 2.0 + distance_.reach() * onSurface +
                height * axes[0].spacing() * glm::normalize(surface.areaVector(triangle));
            SignedDistance::Hint hint{std::uint32_t(triangle)};
            points.emplace_back(point, distance_.sample(point, hint).value);
        });
        return points;
    }

private:
    Path path_;
    SignedDistance distance_;
    double margin_;
};

} // namespace

std::unique_ptr<GridInput> openDistanceInput(const Input& input, double margin) {
    if (input.content() != Content::Mesh) {
        throw FileError(input.path(), "is not a mesh, and " + spell("layout", "sdf") +
                                          " takes OBJ, PLY, STL, glTF, GLB, OFF, FBX or DAE");
    }
    return std::make_unique<DistanceInput>(*input.read<Mesh>(), input.path(), margin);
}

} // namespace sphermite::toolkit
