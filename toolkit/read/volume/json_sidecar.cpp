// What the JSON beside a volume says about it: BIDS's, or what MRtrix exports.
#include "read/volume/volume.hpp"

#include <nlohmann/json.hpp>

namespace sphermite::toolkit {
namespace {

/// Drafts of the BIDS extension for diffusion models differ in their keys, and in how deep they put them.
nlohmann::json findKey(const nlohmann::json& sidecar, std::initializer_list<const char*> keys) {
    for (const nlohmann::json& scope : {sidecar.value("OrientationEncoding", nlohmann::json()), sidecar}) {
        for (const char* key : keys) {
            if (scope.contains(key)) {
                return scope.at(key);
            }
        }
    }
    return {};
}

std::string findWord(const nlohmann::json& sidecar, std::initializer_list<const char*> keys) {
    const nlohmann::json found = findKey(sidecar, keys);
    return found.is_string() ? lowerCase(found.get<std::string>()) : "";
}

template <class Value>
std::optional<Value> meaningOf(const Names<Value>& names, const std::string& word, const Path& path) {
    if (word.empty()) {
        return std::nullopt;
    }
    if (std::ranges::count(wordsOf(names), word) == 0) {
        throw FileError(path, "declares \"" + word.substr(0, 40) + "\", which this release does not know");
    }
    return valueOf(names, word);
}

void interpretSidecar(const nlohmann::json& sidecar, const Path& path, VolumeHeader& header) {
    using enum VolumeKind;
    if (const nlohmann::json history = findKey(sidecar, {"command_history"});
        !history.is_null() && header.declaredBy.empty()) {
        declareByHistory(history.is_string() ? std::vector{history.get<std::string>()}
                                             : history.get<std::vector<std::string>>(),
                         header);
    }
    const std::string type = findWord(sidecar, {"OrientationRepresentation", "Type"});
    const Names<VolumeKind> kinds{{"sh", Sh},          {"tensor", Tensor},
                                  {"3vector", Peaks},  {"unit3vector", Peaks},
                                  {"amp", Amplitudes}, {"amplitudes", Amplitudes}};
    if (std::ranges::count(wordsOf(kinds), type) > 0) {
        header.declared.kind = valueOf(kinds, type);
        header.otherContent.clear();
        header.declaredBy = path.filename().string();
    } else if (!type.empty() &&
               (sidecar.contains("OrientationEncoding") || sidecar.contains("OrientationRepresentation"))) {
        header.otherContent = "the representation \"" + type.substr(0, 40) + '"';
        header.declaredBy = path.filename().string();
    }
    Names<sh::Convention> bases = diffusionBasisSpellings;
    bases.insert(bases.end(),
                 {{"mrtrix3", sh::Convention::Mrtrix}, {"descoteaux", sh::Convention::Descoteaux07Legacy}});
    header.declared.basis = meaningOf(bases, findWord(sidecar, {"SphericalHarmonicBasis"}), path);
    if (const auto frame = meaningOf(
            Names<ShFrame>{{"xyz", ShFrame::Scanner}, {"ijk", ShFrame::Voxel}, {"bvec", ShFrame::Fsl}},
            findWord(sidecar, {"ReferenceAxes", "Reference"}), path)) {
        header.declared.frame = frame;
    }
    if (const nlohmann::json isAntipodal = findKey(sidecar, {"AntipodalSymmetry"});
        isAntipodal.is_boolean()) {
        header.declared.isAntipodal = isAntipodal.get<bool>();
    }
    if (type == "tensor" && !header.declared.tensorOrder) {
        // BIDS lists the upper triangle row by row, as FSL does.
        header.declared.tensorOrder = TensorOrder::Fsl;
    }
    if (const nlohmann::json rows = findKey(sidecar, {"AmplitudesDirections", "Directions", "directions"});
        rows.is_array() && rows.size() == header.valuesPerVoxel()) {
        header.declared.directions.clear();
        for (const nlohmann::json& row : rows) {
            if (row.size() != 3) {
                throw FileError(path,
                                "gives directions that are not \"x y z\": pass them with " + spell("sphere"));
            }
            header.declared.directions.emplace_back(row[0].get<double>(), row[1].get<double>(),
                                                    row[2].get<double>());
        }
        header.declared.kind = header.declared.kind.value_or(Amplitudes);
        header.declaredBy = path.filename().string();
    }
}

} // namespace

void declareByJsonSidecar(const Path& path, VolumeHeader& header) {
    try {
        interpretSidecar(nlohmann::json::parse(InputFile(path).whole(1 << 24)), path, header);
    } catch (const nlohmann::json::exception& error) {
        warn(path, std::string("this sidecar cannot be read, and is left out: ") + error.what());
    }
}

} // namespace sphermite::toolkit
