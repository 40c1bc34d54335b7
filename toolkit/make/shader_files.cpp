#include "make/shader_files.hpp"

#include "make/shader_subset.hpp"
#include "make/shader_tables.hpp"

#include <sphermite/io/file_replacement.hpp>

#include <iterator>

namespace sphermite::embedded {
extern const std::string_view flat_glsl, flat_hlsl, flat_wgsl, hlsl, wgsl;
}

namespace sphermite::toolkit {
namespace {

/// Each with its name.
using FileContents = std::vector<std::pair<std::string, std::string>>;

std::vector<std::string> namesToKeep(const Settings& settings) {
    std::vector<std::string> names;
    for (std::string list : settings.texts("only")) {
        std::ranges::replace(list, ',', ' ');
        std::istringstream words(list);
        std::copy(std::istream_iterator<std::string>(words), {}, std::back_inserter(names));
    }
    if (names.empty() && !settings.texts("only").empty()) {
        throw UsageError("only", spell("only") + " needs the name of a function");
    }
    return names;
}

FileContents shaderTexts(const std::vector<std::string>& names) {
    const auto flat = [&](std::string_view whole) {
        return names.empty() ? std::string(whole) : shaderSubset(whole, names);
    };
    FileContents files{{"sphermite-flat.glsl", flat(embedded::flat_glsl)}};
    if (names.empty()) {
        files.emplace_back("sphermite.hlsl", embedded::hlsl);
        files.emplace_back("sphermite.wgsl", embedded::wgsl);
    }
    files.emplace_back("sphermite-flat.hlsl", flat(embedded::flat_hlsl));
    files.emplace_back("sphermite-flat.wgsl", flat(embedded::flat_wgsl));
    return files;
}

void addTable(const ShaderTable& table, const std::string& prefix, FileContents& files) {
    std::string json = R"({"format": "sphermite-shader-table", "version": 1, "table": ")" + table.name + '"';
    for (const auto& [key, value] : table.facts) {
        json.append(", \"").append(key).append("\": ").append(value);
    }
    files.emplace_back(prefix + table.name + ".json", json + "}\n");
    files.emplace_back(prefix + table.name + ".bin",
                       std::string(reinterpret_cast<const char*>(table.numbers.data()),
                                   table.numbers.size() * sizeof(float)));
}

} // namespace

std::vector<Path> writeShaders(const Path& folder, const Input& input, const Settings& settings) {
    FileContents files = shaderTexts(namesToKeep(settings));
    if (files.front().second.find("sphermiteFetchGgxAlbedo") != std::string::npos) {
        addTable(ggxAlbedoShaderTable(), "", files);
    }
    ReadHints hints;
    hints.basis = settings.choice("basis", basisNames);
    hints.epoch = settings.number("epoch");
    if (input.empty() && (hints.basis || hints.epoch)) {
        throw UsageError("basis", spellAll({"basis", "epoch"}) + " are for an INPUT of SH");
    }
    for (const ShaderTable& table :
         input.empty() ? std::vector<ShaderTable>() : shaderTablesOf(input, hints)) {
        addTable(table, input.data ? "" : input.path().stem().string() + "-", files);
    }

    std::error_code fault;
    std::filesystem::create_directories(folder, fault);
    if (fault) {
        throw FileError(folder, "cannot be made a folder: " + fault.message());
    }
    std::vector<Path> written;
    for (const auto& [name, content] : files) {
        detail::FileReplacement file(written.emplace_back(folder / name));
        file.write(std::as_bytes(std::span(content)));
        file.commit();
    }
    return written;
}

} // namespace sphermite::toolkit
