#include "commands.hpp"
#include "make/any_grid.hpp"
#include "make/any_map.hpp"
#include "read/volume/diffusion_volume.hpp"
#include "scene/slices.hpp"

#include <sphermite/detail/number_text.hpp>

namespace sphermite::cli {
namespace {

template <class... Values>
void printLine(const std::string& key, const Values&... values) {
    std::cout << key << ':';
    ((std::cout << ' ' << values), ...) << '\n';
}

/// A file's own text must not steer the terminal.
std::string printable(std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
    return text;
}

void printAttributes(const std::map<std::string, std::string>& attributes) {
    for (const auto& [name, text] : attributes) {
        printLine(printable(name), printable(text));
    }
}

void printVolumeInfo(const Input& input) {
    const VolumeHeader header = std::filesystem::is_directory(input.path()) ? readFixels(input.file).value()
                                                                            : readVolumeHeader(input);
    warnAboutGeometry(header);
    // Reading one voxel checks that the whole file is there.
    readVoxels(header, {{0, 0, 0}, {1, 1, 1}});
    const NumberFormat& number = header.number;
    printLine("type", "volume,", header.formatName);
    printLine("size", header.describeSize(), "x", header.valuesPerVoxel());
    printLine("voxel size", header.voxelSize().x, header.voxelSize().y, header.voxelSize().z);
    printLine("numbers", (number.kind == NumberKind::Float    ? "float"
                          : number.kind == NumberKind::Signed ? "int"
                                                              : "uint") +
                             std::to_string(number.bits));
    printLine("axes", header.oriented ? std::string{anatomicalLetter(header.affine[0]),
                                                    anatomicalLetter(header.affine[1]),
                                                    anatomicalLetter(header.affine[2])}
                                      : "not given");
    for (int row = 0; row < 3; ++row) {
        printLine("affine", header.affine[0][row] + 0.0, header.affine[1][row] + 0.0,
                  header.affine[2][row] + 0.0, header.affine[3][row] + 0.0);
    }
    try {
        const DiffusionVolume volume({input.file, std::make_shared<const Data>(header)});
        volume.read(selectSlice(header, {}).box);
        printLine("content",
                  volume.describeContent() + (volume.kind() == VolumeKind::Sh && !header.declared.basis
                                                  ? "; the file does not say in which basis or frame"
                                                  : "; " + volume.reading().describe()));
    } catch (const FileError& error) {
        printLine("content", "no SH:", error.what());
    }
}

void printContent(const ShText& text) {
    const sh::Band& band = text.channels.front().band();
    printLine("type", "SH text");
    printLine("content", describe(band));
    printLine("coefficients", band.count());
    printLine("channels", text.channels.size());
    printLine("default basis", nameOf(basisNames, text.basis));
    printAttributes(text.attributes);
}

void printContent(const ImageFile& image) {
    printLine("type", "image");
    printLine("size", image.width, "x", image.height, "x", image.channels);
    printLine("range", std::ranges::min(image.pixels), "to", std::ranges::max(image.pixels));
    printLine("scale and offset", image.encoding.scale, image.encoding.offset);
    printAttributes(image.attributes);
}

void printContent(const GriddedData& data) {
    if (data.latitudes.empty()) {
        printLine("type", "HEALPix,", data.isNested ? "nested" : "ring");
        printLine("pixels", data.values.size());
    } else {
        printLine("type", "gridded data");
        printLine("latitudes", data.latitudes.size(), "from", data.latitudes.front(), "to",
                  data.latitudes.back());
        printLine("longitudes", data.longitudes.size(), "from", data.longitudes.front(), "to",
                  data.longitudes.back());
    }
    printLine("scale and offset", data.encoding.scale, data.encoding.offset);
    printAttributes(data.attributes);
}

void printContent(const Mesh& mesh) {
    printLine("type", "mesh");
    printLine("vertices", mesh.positions.size());
    printLine("triangles", mesh.triangles.size());
}

void printMapInfo(const MapFile& file, const Path& path) {
    std::size_t bytes = 0;
    for (const auto& level : file.levels) {
        bytes += level.size();
    }
    printLine("type", "map,", path.filename().string());
    printLine("layout", file.layout);
    printLine("filter", file.filter);
    printLine("resolution", file.resolution);
    printLine("symmetry", file.symmetry == Symmetry::Even ? "even" : "none");
    printLine("format", "f" + std::to_string(8 * file.bytesPerNumber));
    printLine("channels", file.encodings.size());
    printLine("levels", file.levels.size());
    printLine("texture", file.shape.width, "x", file.shape.height, "x", file.layerCount(),
              file.shape.components == 4 ? "RGBA" : "R");
    printLine("texel bytes", bytes);
    for (const Encoding& encoding :
         std::span(file.encodings).first(std::min<std::size_t>(file.encodings.size(), 4))) {
        printLine("scale and offset", detail::numberText(encoding.scale),
                  detail::numberText(encoding.offset));
    }
    printAttributes(file.attributes);
}

void printGridInfo(const GridFile& file, const Path& path) {
    printLine("type", "grid,", path.filename().string());
    printLine("layout", file.layout);
    printLine("order", file.order);
    printLine("storage", detail::storageNames[std::size_t(file.storage)]);
    printLine("resolution", std::ranges::max(file.axes, {}, &GridAxis::cells).cells());
    for (std::size_t axis = 0; axis < file.axes.size(); ++axis) {
        const GridAxis& along = file.axes[axis];
        printLine({"xyz"[axis]}, along.cells(), along.isRegular() ? "cells from" : "uneven cells from",
                  detail::numberText(along.low()), "to", detail::numberText(along.high()));
    }
    printLine("format", file.storage == GridStorage::Packed ? "packed"
                        : file.bytesPerNumber == 2          ? "f16"
                                                            : "f32");
    printLine("texture", file.extent().x, "x", file.extent().y, "x", file.extent().z,
              std::string("RGBA", file.components()));
    printLine("texel bytes", file.texels.size());
    printLine("scale and offset", detail::numberText(file.settings.encoding.scale),
              detail::numberText(file.settings.encoding.offset));
    printLine("steepness", detail::numberText(file.settings.steepness));
    printLine("outside", detail::outsideNames[std::size_t(file.settings.outside)]);
    printAttributes(file.attributes);
}

void runInfo(const Invocation& invocation) {
    const Input input = invocation.input();
    if (input.content() == Content::Table) {
        const auto table = readTable(input);
        // Opening it checks the texels against the layout. The tool's own limit on a grid's order is no fault
        // of the file.
        if (const auto* map = std::get_if<MapFile>(table.get())) {
            openAnyMap(*map, input.path());
        } else if (const auto& grid = std::get<GridFile>(*table); grid.order <= 2) {
            openAnyGrid(grid, input.path());
        }
        printTableInfo(*table, input.path());
    } else if (input.content() == Content::Volume) {
        printVolumeInfo(input);
    } else if (input.content() == Content::Image) {
        printContent(*input.read<ImageFile>());
    } else if (input.content() == Content::Gridded) {
        printContent(*input.read<GriddedData>());
    } else if (input.content() == Content::Mesh) {
        printContent(*input.read<Mesh>());
    } else {
        printContent(*input.read<ShText>());
    }
}

} // namespace

void printTableInfo(const TableFile& table, const Path& path) {
    if (const auto* map = std::get_if<MapFile>(&table)) {
        printMapInfo(*map, path);
    } else {
        printGridInfo(std::get<GridFile>(table), path);
    }
}

Command infoCommand() {
    return {"info",
            "Describe and check a file",
            "sphermite info map.ktx2",
            Positional{"INPUT", "A map, SH as text, or a volume"},
            nullptr,
            runInfo};
}

} // namespace sphermite::cli
