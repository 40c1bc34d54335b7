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
    return std::find_if(names.begin(), names.end(), [&](const auto& entry) { return entry.first == name; })
        ->second;
}

template <class Value>
std::vector<std::string> wordsOf(const Names<Value>& names) {
    std::vector<std::string> words(names.size());
    std::transform(names.begin(), names.end(), words.begin(), [](const auto& entry) { return entry.first; });
    return words;
}

/// The axes that a volume's coefficients are given in.
enum class ShFrame { Scanner, Voxel };

inline const Names<ShFrame> frameNames{{"scanner", ShFrame::Scanner}, {"voxel", ShFrame::Voxel}};

inline const Names<sh::Convention> diffusionBasisNames{
    {"mrtrix", sh::Convention::Mrtrix},
    {"tournier07-legacy", sh::Convention::Tournier07Legacy},
    {"descoteaux07", sh::Convention::Descoteaux07},
    {"descoteaux07-legacy", sh::Convention::Descoteaux07Legacy}};

inline const Names<sh::Convention> basisNames = [] {
    Names<sh::Convention> names = diffusionBasisNames;
    names.insert(names.end(), {{"geodesy", sh::Convention::Geodesy}, {"threejs", sh::Convention::ThreeJs}});
    return names;
}();

} // namespace sphermite::toolkit
