// Tables: baked, read, written and described.
#include "calls.hpp"

#include "make/shader_files.hpp"

#include <sphermite/io/file_replacement.hpp>
#include <sphermite/io/grid_ktx2.hpp>
#include <sphermite/io/ktx2.hpp>

namespace sphermite::python {
namespace {

const TableFile& tableOf(const Input& input) {
    return std::get<TableFile>(*input.data);
}

Input tableInput(const Path& name, TableFile file) {
    return {name, std::make_shared<const Data>(std::move(file))};
}

/// `function` takes the bytes of some directions, and returns a contiguous array of their values.
BakeInput callableInput(const py::function& function, std::size_t channels) {
    Source source{.channels = channels};
    source.values = [&function](std::span<const glm::dvec3> directions, std::span<double> out) {
        runHeld([&] {
            const py::bytearray bytes(reinterpret_cast<const char*>(directions.data()),
                                      directions.size_bytes());
            const py::buffer result = callPython(function, py::make_tuple(bytes));
            std::ranges::copy(elementsOf<const double>(result).first(out.size()), out.begin());
        });
    };
    constexpr int defaultResolution = 32;
    return {source, defaultResolution};
}

py::tuple bakeAnything(const Input& input, const std::optional<py::function>& function, std::size_t channels,
                       const py::dict& keywords, unsigned threads) {
    TableRequest options = tableRequestOf(settingsOf(bakeOptions(), keywords), input);
    options.request.options.threads = function ? 1 : threads;
    BakedTable baked;
    runReleased([&] {
        baked = function ? bakeTable(callableInput(*function, channels), options.request, functionName)
                         : bakeTable(options);
    });
    const MapError& error = baked.error;
    return py::make_tuple(tableInput(tableName, std::move(baked.file)),
                          py::make_tuple(error.largest, error.rootMeanSquare, error.largestGradient,
                                         error.rootMeanSquareGradient));
}

py::memoryview viewOf(const std::vector<std::byte>& bytes) {
    return py::memoryview::from_memory(bytes.data(), py::ssize_t(bytes.size()));
}

py::dict describeTable(const Input& input) {
    using namespace py::literals;
    py::dict facts;
    std::visit(
        [&](const auto& file) {
            py::dict attributes;
            for (const auto& [name, text] : file.attributes) {
                attributes[py::bytes(name)] = py::bytes(text);
            }
            facts = py::dict("layout"_a = file.layout, "bytes"_a = file.bytesPerNumber,
                             "attributes"_a = attributes);
        },
        tableOf(input));
    py::list levels, shapes, encodings, axes;
    if (const auto* map = std::get_if<MapFile>(&tableOf(input))) {
        for (std::size_t level = 0; level < map->levels.size(); ++level) {
            const TableShape shape = map->levelShape(level);
            levels.append(viewOf(map->levels[level]));
            shapes.append(py::make_tuple(map->layerCount(), shape.height, shape.width, shape.components));
        }
        for (const Encoding& encoding : map->encodings) {
            encodings.append(py::make_tuple(encoding.scale, encoding.offset));
        }
        facts["filter"] = map->filter;
        facts["resolution"] = map->resolution;
    } else {
        const auto& grid = std::get<GridFile>(tableOf(input));
        levels.append(viewOf(grid.texels));
        shapes.append(py::make_tuple(grid.extent().z, grid.extent().y, grid.extent().x,
                                     grid.storage == GridStorage::Packed ? 2 : grid.components()));
        encodings.append(py::make_tuple(grid.settings.encoding.scale, grid.settings.encoding.offset));
        for (const GridAxis& axis : grid.axes) {
            axes.append(py::make_tuple(axis.low(), axis.high(), axis.cells()));
        }
        facts["packed"] = grid.storage == GridStorage::Packed;
    }
    return py::dict(**facts, "levels"_a = levels, "shapes"_a = shapes, "encodings"_a = encodings,
                    "axes"_a = axes);
}

} // namespace

void bindBaking(py::module_& module) {
    module.def("bake", bakeAnything);
    module.def("describe", describeTable);
    module.def("load", [](const Input& input) {
        Input loaded;
        runReleased([&] { loaded = tableInput(input.path(), *readTable(input)); });
        return loaded;
    });
    module.def("with_attributes",
               [](const Input& input, const std::map<std::string, std::string>& attributes) {
                   TableFile table = tableOf(input);
                   std::visit([&](auto& file) { file.attributes = attributes; }, table);
                   return tableInput(input.path(), std::move(table));
               });
    module.def("save", [](const Input& input, const std::string& path, const py::dict& keywords) {
        const std::string compression = settingsOf(bakeOptions(), keywords).text("compress");
        runReleased([&] { writeTableFile(path, tableOf(input), compression); });
    });
    module.def("write_shaders", [](const std::string& folder, const Input& input, const py::dict& keywords) {
        const Settings settings = settingsOf(shadersOptions(), keywords);
        std::vector<Path> written;
        runReleased([&] { written = writeShaders(folder, input, settings); });
        py::list paths;
        for (const Path& path : written) {
            paths.append(py::bytes(path.string()));
        }
        return paths;
    });
    module.def("require_png_name", [](const std::string& path) { requirePngName(path); });
    module.def("write", [](const std::string& path, const std::string& content) {
        detail::FileReplacement file(path);
        file.write(std::as_bytes(std::span(content)));
        file.commit();
    });
    module.def("encode", [](const Input& input) {
        const std::vector<std::byte> bytes =
            std::visit([](const auto& file) { return encodeKtx2(file); }, tableOf(input));
        return bytesOf(bytes);
    });
}

} // namespace sphermite::python
