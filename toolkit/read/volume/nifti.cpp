// NIfTI-1, NIfTI-2 and Analyze headers. nifti_clib supplies the structs, byte swapping and quaternions; its
// own reader is not used, because it loads whole files, zeroes NaN and prints errors without returning the
// cause.
#include "read/volume/volume.hpp"

#include <nifti2_io.h>

#include <bit>
#include <cstring>

namespace sphermite::toolkit {
namespace {

/// The .hdr beside an .img or the other way round, compressed or not.
Path sibling(const Path& path, const std::string& extension) {
    Path plain = path.extension() == ".gz" ? path.parent_path() / path.stem() : path;
    std::string upperCase = extension;
    std::transform(upperCase.begin(), upperCase.end(), upperCase.begin(),
                   [](unsigned char c) { return char(std::toupper(c)); });
    for (const std::string& ending : {extension, extension + ".gz", upperCase}) {
        if (Path candidate = Path(plain).replace_extension(ending); std::filesystem::exists(candidate)) {
            return candidate;
        }
    }
    throw FileError(path,
                    "is half of a pair, and " + plain.replace_extension(extension).string() + " is missing");
}

NumberFormat numberFormat(int datatype, const Path& path) {
    int bytes = 0;
    nifti_datatype_sizes(datatype, &bytes, nullptr);
    switch (datatype) {
    case DT_RGB24:
    case DT_RGBA32:
        return {NumberKind::Unsigned, 8};
    case DT_UINT8:
    case DT_UINT16:
    case DT_UINT32:
    case DT_UINT64:
        return {NumberKind::Unsigned, 8 * bytes};
    case DT_INT8:
    case DT_INT16:
    case DT_INT32:
    case DT_INT64:
        return {NumberKind::Signed, 8 * bytes};
    case DT_FLOAT32:
    case DT_FLOAT64:
        return {NumberKind::Float, 8 * bytes};
    default:
        throw FileError(path, std::string("has the data type ") + nifti_datatype_string(datatype) +
                                  ": only integers, RGB, float32 and float64 can be read");
    }
}

template <class Raw>
void readSizes(const Raw& raw, VolumeHeader& header) {
    if (raw.dim[0] < 1 || raw.dim[0] > 7) {
        throw FileError(header.path,
                        "is corrupt: its header gives " + std::to_string(raw.dim[0]) + " dimensions");
    }
    header.hasValueAxis = raw.dim[0] > 3;
    // DIPY's peaks have one axis for the peaks and one for x, y and z.
    header.groupsByComponent = raw.dim[0] == 5 && raw.dim[4] > 1 && raw.dim[4] < 1000 && raw.dim[5] == 3;
    for (int axis = 1; axis <= raw.dim[0]; ++axis) {
        if (axis == 5 && header.groupsByComponent) {
            header.size[3] *= 3;
            break;
        }
        if (axis > 3 && raw.dim[axis] != 1 && header.size[3] != 1) {
            throw FileError(header.path, "has more than one axis beyond the three of space");
        }
        if (raw.dim[axis] != 1) {
            header.size[std::size_t(std::min(axis, 4) - 1)] = raw.dim[axis];
        }
    }
}

/// Analyze has no affine. Like nibabel, MRtrix and SPM, this takes the first axis to run left, around the
/// middle voxel or the origin that SPM stores.
glm::dmat4 analyzeAffine(glm::dmat4 scaling, std::string_view bytes, bool swapped,
                         const VolumeHeader& header) {
    constexpr std::size_t originOffset = 253;
    std::array<std::int16_t, 3> stored{};
    std::memcpy(stored.data(), &bytes[originOffset], sizeof stored);
    if (swapped) {
        nifti_swap_2bytes(3, stored.data());
    }
    const glm::dvec3 origin(stored[0], stored[1], stored[2]),
        size(header.size[0], header.size[1], header.size[2]);
    const bool isGiven = origin != glm::dvec3(0) && glm::all(glm::greaterThan(origin, -size)) &&
                         glm::all(glm::lessThan(origin, 2.0 * size));
    scaling[0][0] *= -1;
    scaling[3] = scaling * glm::dvec4(isGiven ? 1.0 - origin : (1.0 - size) / 2.0, 1);
    return scaling;
}

/// FSL before release 6 gives its vectors no intent, and nor does ANTs on four axes. Their usual names must
/// tell, and the description says which wrote them: ANTs leaves it empty, but so does nibabel.
void guessVectors(bool hasDescription, VolumeHeader& header) {
    const std::string name = header.path.filename().string(), stem = name.substr(0, name.rfind(".nii"));
    header.hasVectorsName =
        stem.ends_with("_V1") || stem.ends_with("_V2") || stem.ends_with("_V3") || stem.starts_with("dyads");
    header.declared.likelyFrame = header.writersFrame;
    if (header.hasVectorsName && (header.writersFrame || !hasDescription)) {
        header.declared.kind = VolumeKind::Peaks;
        header.declaredBy = "its name";
        header.declared.likelyFrame =
            header.writersFrame.value_or(stem.starts_with("dyads") ? ShFrame::Fsl : ShFrame::Voxel);
    }
}

void readIntent(int code, VolumeHeader& header) {
    const std::size_t count = header.valuesPerVoxel();
    header.declaredBy = "its NIfTI intent " + std::to_string(code);
    if (code == NIFTI_INTENT_SYMMATRIX && count == 6) {
        // The lower triangle row by row, which DIPY and ANTs write in voxel axes.
        header.declared = {.kind = VolumeKind::Tensor, .tensorOrder = TensorOrder::Dipy};
    } else if (code == NIFTI_INTENT_VECTOR && count == 3) {
        // ANTs writes these in the axes of its tensors.
        header.declared = {.kind = VolumeKind::Peaks, .frame = ShFrame::Voxel};
    } else if (code == NIFTI_INTENT_RGB_VECTOR && count == 3 && header.number.kind == NumberKind::Float) {
        // dtifit calls its eigenvectors colours, so that FSL's viewer shows them so.
        header.declared = {.kind = VolumeKind::Peaks, .frame = ShFrame::Fsl};
    } else if (header.groupsByComponent) {
        header.declared.frame = ShFrame::Voxel;
        header.declaredBy = "its five axes";
        if (count == 9) {
            header.otherContent = "3 x 3 numbers, which may be a matrix or three peaks";
        } else {
            header.declared.kind = VolumeKind::Peaks;
        }
    } else if (code == NIFTI_INTENT_NONE || code == NIFTI_INTENT_VECTOR || code == NIFTI_INTENT_ESTIMATE ||
               code == NIFTI_INTENT_DIMLESS) {
        // ITK calls any voxel of several numbers a vector.
        header.declaredBy.clear();
    } else {
        header.otherContent = std::string("\"") + nifti_intent_string(code) + '"';
        header.isColor =
            header.isColor || code == NIFTI_INTENT_RGB_VECTOR || code == NIFTI_INTENT_RGBA_VECTOR;
    }
}

/// The sform, else the qform, else the voxel sizes alone.
template <class Raw>
void readAffine(const Raw& raw, bool isNifti, VolumeHeader& header) {
    const auto spacing = [&](int axis) {
        return std::isnormal(raw.pixdim[axis]) ? std::abs(double(raw.pixdim[axis])) : 1.0;
    };
    const nifti_dmat44 quaternion = nifti_quatern_to_dmat44(
        raw.quatern_b, raw.quatern_c, raw.quatern_d, raw.qoffset_x, raw.qoffset_y, raw.qoffset_z, spacing(1),
        spacing(2), spacing(3), raw.pixdim[0] < 0 ? -1 : 1);
    glm::dmat4 sform(1), qform(1), scaling(1);
    for (int column = 0; column < 4; ++column) {
        const double last = column == 3 ? 1 : 0;
        sform[column] = {raw.srow_x[column], raw.srow_y[column], raw.srow_z[column], last};
        qform[column] = {quaternion.m[0][column], quaternion.m[1][column], quaternion.m[2][column], last};
        scaling[column][column] = column == 3 ? 1 : spacing(column + 1);
    }
    const bool hasQform = isNifti && raw.qform_code > 0;
    const bool hasSform = isNifti && raw.sform_code > 0 && (isUsableAffine(sform) || !hasQform);
    header.oriented = hasSform || hasQform;
    const int unit = isNifti ? XYZT_TO_SPACE(raw.xyzt_units) : NIFTI_UNITS_MM;
    const double millimetres = unit == NIFTI_UNITS_METER ? 1000 : unit == NIFTI_UNITS_MICRON ? 0.001 : 1;
    header.affine = glm::dmat4(glm::dmat3(millimetres)) * (hasSform ? sform : hasQform ? qform : scaling);
    if (hasSform && hasQform) {
        double apart = 0;
        for (int corner = 0; corner < 8; ++corner) {
            const glm::dvec4 voxel(glm::dvec3(header.size[0], header.size[1], header.size[2]) *
                                       glm::dvec3(corner & 1, corner >> 1 & 1, corner >> 2),
                                   1);
            apart = std::max(apart, glm::distance(sform * voxel, qform * voxel));
        }
        if (apart > 0.25 * std::min({spacing(1), spacing(2), spacing(3)})) {
            std::ostringstream text;
            text << "its qform and its sform disagree by up to "
                 << std::round(100 * apart * millimetres) / 100
                 << " mm. The sform is used; other programs may take the qform";
            header.geometryDoubt = text.str();
        }
    }
}

template <class Raw>
VolumeHeader parse(const InputFile& file, int version, bool swapped) {
    const Path& path = file.path();
    const std::string_view bytes = file.start(sizeof(Raw));
    Raw raw;
    if (bytes.size() < sizeof raw) {
        throw FileError(path, "is cut short: it ends inside its header");
    }
    std::memcpy(&raw, bytes.data(), sizeof raw);
    if (swapped) {
        swap_nifti_header(&raw, version);
    }
    VolumeHeader header;
    header.path = path;
    const bool isNifti = NIFTI_VERSION(raw) != 0;
    header.formatName = isNifti ? "NIfTI-" + std::to_string(version) : "Analyze";
    const bool singleFile = isNifti && NIFTI_ONEFILE(raw);
    if (!(double(raw.vox_offset) >= 0 && double(raw.vox_offset) < 1e12)) {
        throw FileError(path, "is corrupt: its data offset is out of range");
    }
    // Some writers leave the offset at zero.
    header.dataOffset =
        std::max<std::uint64_t>(std::uint64_t(raw.vox_offset), singleFile ? sizeof raw + 4 : 0);
    header.number = numberFormat(raw.datatype, path);
    header.number.bigEndian = swapped != (std::endian::native == std::endian::big);
    if (raw.scl_slope != 0 && std::isfinite(raw.scl_slope)) {
        header.slope = raw.scl_slope;
        header.intercept = std::isfinite(raw.scl_inter) ? raw.scl_inter : 0;
    }
    readSizes(raw, header);
    readAffine(raw, isNifti, header);
    if (raw.datatype == DT_RGB24 || raw.datatype == DT_RGBA32) {
        if (header.size[3] != 1) {
            throw FileError(path, "has several volumes of RGB, and only one can be read");
        }
        header.size[3] = raw.datatype == DT_RGB24 ? 3 : 4;
        header.order = {3, 0, 1, 2};
        header.slope = 1;
        header.intercept = 0;
        header.isColor = header.hasValueAxis = true;
        header.otherContent = "colours";
        header.declaredBy = "its data type";
    }
    if (!isNifti) {
        header.affine = analyzeAffine(header.affine, bytes, swapped, header);
        header.geometryDoubt = "Analyze gives no orientation, so it is taken as LAS, as nibabel and MRtrix "
                               "take it. An SPM .mat file is not read";
    }
    validate(header);
    if (isNifti && !header.isColor) {
        readIntent(raw.intent_code, header);
        declareByDescription({raw.descrip, sizeof raw.descrip}, header);
    }
    declareBySidecars(header);
    if (isNifti && header.valuesPerVoxel() == 3 && header.declaredBy.empty()) {
        guessVectors(raw.descrip[0] != '\0', header);
    }
    header.data = singleFile ? file : InputFile(sibling(path, ".img"));
    return header;
}

} // namespace

VolumeHeader readNifti(const InputFile& file, const ReadHints& /*hints*/) {
    const InputFile front = file.extension() == ".img" && !declaresNifti(file.start(348))
                                ? InputFile(sibling(file.path(), ".hdr"))
                                : file;
    const std::string_view bytes = front.start(4);
    std::int32_t headerSize = 0;
    std::memcpy(&headerSize, bytes.data(), std::min(bytes.size(), sizeof headerSize));
    for (const bool swapped : {false, true}) {
        if (headerSize == sizeof(nifti_1_header)) {
            return parse<nifti_1_header>(front, 1, swapped);
        }
        if (headerSize == sizeof(nifti_2_header)) {
            return parse<nifti_2_header>(front, 2, swapped);
        }
        nifti_swap_4bytes(1, &headerSize);
    }
    throw FileError(front.path(), bytes.empty() ? "is empty" : "is not a NIfTI or MRtrix image");
}

} // namespace sphermite::toolkit
