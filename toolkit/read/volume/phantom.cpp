// The built-in phantom: an arch crossed by two straight bundles.
#include "read/volume/diffusion_volume.hpp"

#include <sphermite/sh/basis.hpp>

namespace sphermite::toolkit {
namespace {

const sh::Band phantomBand(8, Symmetry::Even);

struct Fibre {
    glm::dvec3 direction;
    /// From the bundle's middle, in half widths.
    double offset;
};

std::array<Fibre, 3> fibresAt(const glm::dvec3& voxel) {
    const glm::dvec3 fromHub = glm::dvec3(voxel.x - 9.5, voxel.y + 2.5, 0);
    const auto straight = [&](const glm::dvec3& through, const glm::dvec3& direction, double halfWidth) {
        return Fibre{direction,
                     glm::dot(voxel - through, glm::normalize(glm::dvec3(-direction.y, direction.x, 0))) /
                         halfWidth};
    };
    return {Fibre{{-fromHub.y, fromHub.x, 0}, (glm::length(fromHub) - 9.2) / 2.7},
            straight({6.5, 5, 0}, {0.12, 1, 0.1}, 2.2),
            straight({13, 6, 0}, {0.62, 0.78, 1.0 + 0.05 * (voxel.y - 6)}, 2.2)};
}

void phantomVoxel(const glm::ivec3& voxel, std::span<float> coefficients) {
    static const sh::Basis<double> basis(phantomBand);
    std::vector<double> spike(phantomBand.count());
    for (const Fibre& fibre : fibresAt(voxel)) {
        // A spike along the fibre, blurred enough that the cut at degree 8 hardly rings.
        const double share = std::abs(fibre.offset) < 1 ? 1 - 0.35 * fibre.offset * fibre.offset : 0;
        basis.values(fibre.direction, spike);
        for (int l = 0; l <= phantomBand.degree(); l += 2) {
            for (std::size_t k = phantomBand.index(l, -l); k <= phantomBand.index(l, l); ++k) {
                coefficients[k] += float(share * std::exp(-0.026 * l * (l + 1)) * spike[k]);
            }
        }
    }
}

} // namespace

VolumeHeader phantomHeader() {
    VolumeHeader header;
    header.path = "the built-in phantom";
    header.formatName = "phantom";
    header.size = {20, 11, 3, std::int64_t(phantomBand.count())};
    header.hasValueAxis = true;
    header.affine = glm::dmat4(glm::dmat3(2));
    header.generate = phantomVoxel;
    header.declared.kind = VolumeKind::Sh;
    return header;
}

} // namespace sphermite::toolkit
