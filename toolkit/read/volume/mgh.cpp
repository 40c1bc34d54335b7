// FreeSurfer's .mgh and .mgz: a big-endian header of 284 bytes, and then the voxels.
#include "read/byte_order.hpp"
#include "read/volume/volume.hpp"

namespace sphermite::toolkit {

VolumeHeader readMgh(const InputFile& file, const ReadHints& /*hints*/) {
    std::array<char, 284> bytes{};
    file.read(0, bytes);
    const auto whole = [&](std::size_t index) {
        return loadNumber<std::int32_t>(&bytes[4 * index], std::endian::big);
    };
    // After seven integers and a flag come the voxel sizes, the three axes' directions, and the centre.
    const auto triple = [&](std::size_t index) {
        glm::dvec3 numbers;
        for (int i = 0; i < 3; ++i) {
            numbers[i] = loadNumber<float>(&bytes[30 + 12 * index + 4 * std::size_t(i)], std::endian::big);
        }
        return numbers;
    };
    if (whole(0) != 1) {
        throw FileError(file.path(), "is not an MGH image of version 1");
    }
    VolumeHeader header;
    header.path = file.path();
    header.data = file;
    header.formatName = "MGH";
    header.dataOffset = bytes.size();
    header.size = {whole(1), whole(2), whole(3), whole(4)};
    header.hasValueAxis = whole(4) > 1;
    switch (whole(5)) {
    case 0:
        header.number = {NumberKind::Unsigned, 8, true};
        break;
    case 1:
        header.number = {NumberKind::Signed, 32, true};
        break;
    case 3:
        header.number = {NumberKind::Float, 32, true};
        break;
    case 4:
        header.number = {NumberKind::Signed, 16, true};
        break;
    case 10:
        header.number = {NumberKind::Unsigned, 16, true};
        break;
    default:
        throw FileError(file.path(),
                        "has the MGH data type " + std::to_string(whole(5)) + ", which cannot be read");
    }
    header.oriented = loadNumber<std::int16_t>(&bytes[28], std::endian::big) > 0;
    const glm::dmat3 axes = header.oriented ? glm::dmat3(triple(1) * triple(0).x, triple(2) * triple(0).y,
                                                         triple(3) * triple(0).z)
                                            : glm::dmat3(-1, 0, 0, 0, 0, -1, 0, 1, 0);
    header.geometryDoubt =
        header.oriented ? "" : "it gives no orientation, so FreeSurfer's coronal one is taken";
    header.affine = glm::dmat4(axes);
    header.affine[3] = glm::dvec4((header.oriented ? triple(4) : glm::dvec3(0)) -
                                      axes * glm::dvec3(whole(1), whole(2), whole(3)) / 2.0,
                                  1);
    validate(header);
    return header;
}

} // namespace sphermite::toolkit
