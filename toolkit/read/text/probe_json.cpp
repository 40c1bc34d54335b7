#include "read/input_file.hpp"
#include "read/text/probe_files.hpp"

#include <nlohmann/json.hpp>

#include <sphermite/detail/number_text.hpp>

#include <sstream>

namespace sphermite::toolkit {
namespace {

using Json = nlohmann::json;

constexpr int probeFormatVersion = 1;

/// Each key's run of the probe's triples.
std::vector<std::pair<std::string, int>> sections(const ProbeLayout& layout) {
    return {{"p", layout.firstQ()},
            {"q", layout.firstIrradiance() - layout.firstQ()},
            {"irradiance", 9},
            {"lobes", 2 * layout.lobes}};
}

ProbeFile interpret(const Json& json, const Path& path) {
    if (!json.is_object() || json.value("format", "") != "sphermite-probe") {
        throw FileError(path, "is JSON, but no Sphermite probe");
    }
    if (json.at("version").get<double>() != probeFormatVersion) {
        throw FileError(path, "has format version " + json.at("version").dump() +
                                  ", and this release reads version 1: a newer file needs a newer Sphermite");
    }
    const auto order = [&](std::size_t which) {
        return int(std::clamp(json.at("orders").at(which).get<double>(), -1.0, 99.0));
    };
    const std::string model = json.at("model");
    const std::string up = json.at("up");
    if ((model != "paper" && model != "dominant") || (up != "y" && up != "z")) {
        throw FileError(path, "is corrupt: its model or its up axis is unknown");
    }
    ProbeFile file{{{order(0), order(1), int(json.at("lobes").size() / 2),
                     model == "paper" ? ProbeModel::Paper : ProbeModel::Dominant},
                    {}},
                   up == "y",
                   json.value("source", "")};
    file.probe.layout.validate();
    for (const auto& [key, count] : sections(file.probe.layout)) {
        const auto triples = json.at(key).get<std::vector<std::vector<double>>>();
        const auto isBad = [](const std::vector<double>& triple) {
            return triple.size() != 3 ||
                   std::ranges::any_of(triple, [](double number) { return std::abs(number) > 1e35; });
        };
        if (triples.size() != std::size_t(count) || std::ranges::any_of(triples, isBad)) {
            throw FileError(path, "is corrupt: \"" + key + "\" needs " + std::to_string(count) +
                                      " triples of floats");
        }
        for (const std::vector<double>& triple : triples) {
            file.probe.numbers.emplace_back(triple[0], triple[1], triple[2]);
        }
    }
    return file;
}

} // namespace

std::string probeJson(const ProbeFile& file) {
    // Written by hand for one triple per line, and the shortest digits of a float.
    const ProbeLayout& layout = file.probe.layout;
    std::ostringstream text;
    text << "{\n  \"format\": \"sphermite-probe\",\n  \"version\": " << probeFormatVersion
         << ",\n  \"source\": "
         << Json(file.source.generic_string()).dump(-1, ' ', false, Json::error_handler_t::replace)
         << ",\n  \"up\": " << Json(file.yUp ? "y" : "z")
         << ",\n  \"model\": " << Json(layout.model == ProbeModel::Paper ? "paper" : "dominant")
         << ",\n  \"orders\": [" << layout.orderP << ", " << layout.orderQ << ']';
    auto triple = file.probe.numbers.begin();
    for (const auto& [key, count] : sections(layout)) {
        text << ",\n  " << Json(key) << ": [";
        for (int i = 0; i < count; ++i, ++triple) {
            text << (i == 0 ? "\n    [" : ",\n    [") << detail::numberText(triple->x) << ", "
                 << detail::numberText(triple->y) << ", " << detail::numberText(triple->z) << ']';
        }
        text << ']';
    }
    return text.str() + "\n}\n";
}

ProbeFile readProbe(const InputFile& file) {
    const Path& path = file.path();
    try {
        return interpret(Json::parse(file.start(1 << 20)), path);
    } catch (const Json::exception& error) {
        throw FileError(path, std::string("is not a whole probe in JSON: ") + error.what());
    } catch (const std::invalid_argument& error) {
        throw FileError(path, error.what());
    }
}

} // namespace sphermite::toolkit
