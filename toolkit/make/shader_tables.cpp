#include "make/shader_tables.hpp"

#include "read/messages.hpp"

#include <sphermite/detail/number_text.hpp>
#include <sphermite/grid/bounds.hpp>
#include <sphermite/probe/ggx.hpp>
#include <sphermite/ray/radius_pyramid.hpp>
#include <sphermite/sh/polynomial.hpp>

namespace sphermite::toolkit {
namespace {

using detail::numberText;

void appendPairs(std::span<const glm::vec2> pairs, ShaderTable& table) {
    for (const glm::vec2& pair : pairs) {
        table.numbers.insert(table.numbers.end(), {pair.x, pair.y});
    }
}

std::vector<ShaderTable> tablesOfSh(const ShText& text, const Path& path) {
    constexpr int maxDegree = 128, maxPolynomialDegree = 16;
    const sh::Band band = text.channels.front().band();
    if (band.degree() > maxDegree) {
        throw FileError(path, "holds " + describe(band) +
                                  ", and shaders sum SH up to degree 128. Bake it into a map");
    }
    ShaderTable coefficients{"coefficients",
                             {{"degree", numberText(band.degree())},
                              {"even", band.even() ? "true" : "false"},
                              {"channels", numberText(text.channels.size())}},
                             {}};
    for (const sh::Expansion& channel : text.channels) {
        coefficients.numbers.insert(coefficients.numbers.end(), channel.coefficients().begin(),
                                    channel.coefficients().end());
    }
    if (band.degree() > maxPolynomialDegree) {
        note(path.string() + ": there is no polynomial above degree 16, so use sampleSh");
        return {coefficients};
    }
    ShaderTable polynomial{"polynomial", coefficients.facts, {}};
    for (const sh::Expansion& channel : text.channels) {
        std::ranges::copy(shPolynomial(channel), std::back_inserter(polynomial.numbers));
    }
    return {coefficients, polynomial};
}

ShaderTable boundsOf(const MapFile& file, const Path& path) {
    if (file.layout != Cube::name || file.filter != Hermite::name) {
        throw FileError(path, "is a " + file.filter + " " + file.layout +
                                  " map, and only the cube layout with the hermite filter has a pyramid for "
                                  "rays. Leave out INPUT for the shaders alone");
    }
    const auto map = toMap<Cube>(file);
    const RadiusPyramid pyramid(map.view());
    const auto [resolution, faces, blockCells] = pyramid.shape();
    ShaderTable table{"pyramid",
                      {{"resolution", numberText(resolution)},
                       {"faces", numberText(faces)},
                       {"blockCells", numberText(blockCells)},
                       {"top", numberText(pyramid.range().y)}},
                      {}};
    appendPairs(pyramid.blocks(), table);
    return table;
}

ShaderTable boundsOf(const GridFile& file, const Path& path) {
    if (file.axes.size() == 1) {
        throw FileError(path, "is a grid in 1D, and shaders read those in 2D and 3D");
    }
    if (file.axes.size() == 3) {
        const DistanceBounds bounds(detail::fileToNumbers(file));
        return {"clearances",
                {{"width", numberText(bounds.size().x)},
                 {"height", numberText(bounds.size().y)},
                 {"depth", numberText(bounds.size().z)}},
                {bounds.cells().begin(), bounds.cells().end()}};
    }
    const HeightBounds bounds(detail::fileToNumbers(file));
    ShaderTable table{"ceilings",
                      {{"width", numberText(bounds.size().x)},
                       {"height", numberText(bounds.size().y)},
                       {"levels", numberText(bounds.levels().size())},
                       {"bottom", numberText(bounds.bottom())},
                       {"top", numberText(bounds.top())}},
                      {}};
    for (const auto& level : bounds.levels()) {
        appendPairs(level, table);
    }
    return table;
}

std::vector<ShaderTable> tablesByContent(const Input& input, const ReadHints& hints) {
    if (!input.data && input.file.start(1) == "{") {
        throw FileError(input.path(),
                        "is JSON. A probe needs no INPUT: its shaders read its own numbers, and ggx-albedo");
    }
    if (input.content() == Content::Sh) {
        return tablesOfSh(*input.read<ShText>(hints), input.path());
    }
    if (input.content() != Content::Table) {
        throw FileError(input.path(),
                        "is no map, grid or SH in text, so shaders have no table of it. Bake it first");
    }
    if (hints.basis || hints.epoch) {
        throw UsageError("basis", spellAll({"basis", "epoch"}) + " are for SH");
    }
    try {
        return {
            std::visit([&](const auto& file) { return boundsOf(file, input.path()); }, *readTable(input))};
    } catch (const std::invalid_argument& error) {
        throw FileError(input.path(), error.what());
    }
}

} // namespace

ShaderTable ggxAlbedoShaderTable() {
    ShaderTable table{"ggx-albedo", {{"width", "32"}, {"height", "17"}}, {}};
    appendPairs(ggxAlbedoTable(), table);
    return table;
}

std::vector<ShaderTable> shaderTablesOf(const Input& input, const ReadHints& hints) {
    std::vector<ShaderTable> tables = tablesByContent(input, hints);
    for (const ShaderTable& table : tables) {
        if (!std::ranges::all_of(table.numbers, [](float number) { return std::isfinite(number); })) {
            throw FileError(input.path(), "has numbers that are too large for a shader's floats");
        }
    }
    return tables;
}

} // namespace sphermite::toolkit
