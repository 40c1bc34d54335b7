// Small NIfTI-1 files, with a header that a test may change first.
#pragma once

#include <sphermite/sh/basis.hpp>

#include <glm/mat4x4.hpp>
#include <nifti1.h>

#include <cstring>

namespace sphermite::testing {

struct NiftiFile {
    nifti_1_header header{};
    /// The first axis fastest, and the fourth slowest.
    std::vector<float> values;

    explicit NiftiFile(const glm::ivec4& size, const glm::mat4& affine = glm::mat4(1))
        : values(std::size_t(size.x * size.y * size.z * size.w)) {
        header.sizeof_hdr = sizeof header;
        std::memcpy(header.magic, "n+1", 4);
        header.vox_offset = 352;
        header.datatype = DT_FLOAT32;
        header.bitpix = 32;
        header.sform_code = 1;
        std::fill_n(header.dim, 8, short(1));
        std::fill_n(header.pixdim, 8, 1.0F);
        header.dim[0] = 4;
        for (int axis = 0; axis < 4; ++axis) {
            header.dim[axis + 1] = short(size[axis]);
            header.pixdim[axis + 1] = axis < 3 ? glm::length(affine[axis]) : 1;
            header.srow_x[axis] = affine[axis].x;
            header.srow_y[axis] = affine[axis].y;
            header.srow_z[axis] = affine[axis].z;
        }
    }

    /// Gives a voxel one lobe along `direction`, as even SH of degree 8.
    void setFibre(std::size_t voxel, const glm::dvec3& direction, double size = 1) {
        std::vector<double> spike(45);
        sh::Basis<double>(sh::Band(8, Symmetry::Even)).values(direction, spike);
        for (std::size_t k = 0; k < spike.size(); ++k) {
            values[k * values.size() / 45 + voxel] = float(size * spike[k]);
        }
    }

    std::string bytes() const {
        return std::string(reinterpret_cast<const char*>(&header), sizeof header) + std::string(4, '\0') +
               std::string(reinterpret_cast<const char*>(values.data()), 4 * values.size());
    }
};

} // namespace sphermite::testing
