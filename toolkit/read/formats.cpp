#include "read/formats.hpp"
#include "read/text/text_decoding.hpp"

namespace sphermite::toolkit {
namespace {

template <class Kind>
using Reader = Kind (*)(const InputFile&, const ReadHints&);

struct Format {
    /// Each between spaces.
    std::string_view extensions;
    /// Whether a file's first bytes say that it has this format. Null where they cannot.
    bool (*declares)(std::string_view start);
    std::variant<Reader<ShText>, Reader<ImageFile>, Reader<Mesh>, Reader<VolumeHeader>, Reader<TableFile>,
                 Reader<GriddedData>>
        read;
};

// clang-format off
const std::vector<Format> formatTable{
    {"", declaresCubeKtx2, readCubeKtx2},
    {" .ktx2 ", declaresKtx2, readTableFile},
    {" .nii .hdr .img ", declaresNifti, readNifti},
    {" .mif .mih ", declaresMrtrix, readMrtrix},
    {" .mgh .mgz ", nullptr, readMgh},
    {" .fib .fz ", nullptr, readFib},
    {" .nrrd .nhdr ", declaresNrrd, refuseNrrd},
    {" .exr ", declaresExr, readExr},
    {" .png .jpg .jpeg ", declaresPlainImage, readPlainImage},
    {"", declaresRadiance, readRadiance},
    {" .dds ", declaresDds, readDds},
    {" .tif .tiff .hgt .lbl .cub .bil .xml ", declaresGdalRaster, readGdalRaster},
    {" .r16 .r32 .raw ", nullptr, readRawHeights},
    {" .nc .nc4 ", declaresNetcdf, readNetcdf},
    {" .fits .fit ", declaresFits, readHealpixFits},
    {" .obj ", declaresObj, readObj},
    {" .ply ", declaresPly, readPly},
    {" .stl ", nullptr, readStl},
    {" .off ", nullptr, readOff},
    {" .plt ", declaresPlates, readPlates},
    {" .gltf .glb ", declaresGltf, readGltf},
    {" .fbx .dae ", nullptr, readAssimpMesh},
    {" .gfc ", declaresIcgem, readIcgem},
    {" .cof ", declaresWmm, readWmm},
    {" .shc ", declaresShc, readShc},
    {"", declaresShadr, readShadr},
    {"", declaresLatLonRows, readLatLonRows},
    {"", nullptr, readShText}};
// clang-format on

/// For text that an editor has saved with a byte-order mark, wide characters or other line ends. Empty for
/// binary data.
std::string asPlainText(std::string_view start) {
    try {
        return decodeText(start, {});
    } catch (const FileError&) {
        return {};
    }
}

const Format& formatOf(const InputFile& file) {
    // Two kinds are told by the files around them.
    static const Format faces{"", nullptr, readCubeFaces}, labelled{"", nullptr, readGdalRaster};
    if (std::error_code missing;
        std::filesystem::is_directory(file.path(), missing) && !cubeFacePaths(file.path()).empty()) {
        return faces;
    }
    if (pdsLabelOf(file.path())) {
        return labelled;
    }
    const std::string_view start = file.start(1 << 16);
    const std::string extension = " " + file.extension() + " ";
    const auto declaredBy = [](std::string_view bytes) {
        return std::ranges::find_if(formatTable, [&](const Format& format) {
            return format.declares != nullptr && format.declares(bytes);
        });
    };
    auto found = declaredBy(start);
    if (found == formatTable.end()) {
        found = declaredBy(asPlainText(start));
    }
    if (found == formatTable.end()) {
        found = std::find_if(formatTable.begin(), formatTable.end() - 1, [&](const Format& format) {
            return format.extensions.find(extension) != std::string_view::npos;
        });
    }
    return *found;
}

void requireContent(const Input& input, Content content, const std::string& refusal) {
    if (input.content() != content) {
        throw FileError(input.path(), !input.data && input.file.start(1).empty() ? "is empty" : refusal);
    }
}

} // namespace

Content contentOf(const InputFile& file) {
    if (std::error_code missing;
        std::filesystem::is_directory(file.path(), missing) && cubeFacePaths(file.path()).empty()) {
        // Perhaps of fixels.
        return Content::Volume;
    }

    return Content(formatOf(file).read.index());
}

Data readData(const InputFile& file, const ReadHints& hints) {
    return std::visit([&](const auto read) { return Data(read(file, hints)); }, formatOf(file).read);
}

ImageFile readImage(const InputFile& file, const ReadHints& hints) {
    const auto* read = std::get_if<Reader<ImageFile>>(&formatOf(file).read);
    // BMP and TGA have no signature to speak of.
    return read != nullptr ? (*read)(file, hints) : readPlainImage(file, hints);
}

VolumeHeader readVolumeHeader(const Input& input) {
    if (const std::string extension = input.file.extension();
        extension == ".tck" || extension == ".trk" || extension == ".trx") {
        throw FileError(input.path(),
                        "is a tractogram, and streamlines are not drawn: use mrview or TrackVis");
    }
    requireContent(input, Content::Volume,
                   "is not a NIfTI or MRtrix image, nor MGH or DSI Studio's .fz or .fib.gz");
    return *input.read<VolumeHeader>();
}

std::shared_ptr<const TableFile> readTable(const Input& input) {
    requireContent(input, Content::Table, "is not a KTX2 file");
    return input.read<TableFile>();
}

} // namespace sphermite::toolkit
