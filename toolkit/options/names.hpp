// The words that options use for the library's enumerations.
#pragma once

#include <sphermite/sh/convention.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace sphermite::toolkit {

template <class Value>
using Names = std::vector<std::pair<std::string, Value>>;

template <class Value>
const std::string& nameOf(const Names<Value>& names, const Value& value) {
    return std::find_if(names.begin(), names.end(), [&](const auto& entry) { return entry.second == value; })
        ->first;
}

/// The name must be there.
template <class Value>
const Value& valueOf(const Names<Value>& names, const std::string& name) {
    const auto found = std::ranges::find(names, name, &Names<Value>::value_type::first);
    if (found == names.end()) {
        throw std::logic_error("nothing is named " + name);
    }
    return found->second;
}

template <class Value>
std::vector<std::string> wordsOf(const Names<Value>& names) {
    std::vector<std::string> words(names.size());
    std::transform(names.begin(), names.end(), words.begin(), [](const auto& entry) { return entry.first; });
    return words;
}

/// Whether y is up.
inline const Names<bool> upNames{{"z", false}, {"y", true}};

/// The axes that a volume's coefficients are given in.
enum class ShFrame {
    Scanner,
    Voxel,
    Fsl ///< Those of FSL's bvecs: the voxel axes, with the first reversed if they are right-handed.
};
enum class VolumeKind { Sh, Tensor, Peaks, Amplitudes };
enum class TensorOrder { Mrtrix, Fsl, Dipy };

inline const Names<ShFrame> frameNames{
    {"scanner", ShFrame::Scanner}, {"voxel", ShFrame::Voxel}, {"fsl", ShFrame::Fsl}};
inline const Names<VolumeKind> kindNames{{"sh", VolumeKind::Sh},
                                         {"tensor", VolumeKind::Tensor},
                                         {"peaks", VolumeKind::Peaks},
                                         {"amplitudes", VolumeKind::Amplitudes}};
inline const Names<TensorOrder> tensorOrderNames{
    {"mrtrix", TensorOrder::Mrtrix}, {"fsl", TensorOrder::Fsl}, {"dipy", TensorOrder::Dipy}};

inline const Names<sh::Convention> diffusionBasisNames{
    {"mrtrix", sh::Convention::Mrtrix},
    {"tournier07-legacy", sh::Convention::Tournier07Legacy},
    {"descoteaux07", sh::Convention::Descoteaux07},
    {"descoteaux07-legacy", sh::Convention::Descoteaux07Legacy}};

/// With the spellings of DIPY and scilpy.
inline const Names<sh::Convention> diffusionBasisSpellings = [] {
    Names<sh::Convention> names = diffusionBasisNames;
    names.insert(names.end(), {{"tournier07", sh::Convention::Mrtrix},
                               {"tournier07_legacy", sh::Convention::Tournier07Legacy},
                               {"descoteaux07_legacy", sh::Convention::Descoteaux07Legacy}});
    return names;
}();

inline const Names<sh::Convention> basisNames = [] {
    Names<sh::Convention> names = diffusionBasisSpellings;
    names.insert(names.end(), {{"geodesy", sh::Convention::Geodesy},
                               {"threejs", sh::Convention::ThreeJs},
                               {"schmidt", sh::Convention::Schmidt}});
    return names;
}();

} // namespace sphermite::toolkit
