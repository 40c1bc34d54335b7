// The words that flags use for the library's enumerations.
#pragma once

#include <sphermite/sh/convention.hpp>
#include <sphermite/vulkan/glyph_field.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace sphermite::cli {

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

inline const Names<vulkan::Method> methodNames{{"hermite", vulkan::Method::Hermite},
                                               {"bicubic", vulkan::Method::Bicubic},
                                               {"fast-bicubic", vulkan::Method::FastBicubic},
                                               {"bilinear", vulkan::Method::Bilinear},
                                               {"nearest", vulkan::Method::Nearest},
                                               {"exact", vulkan::Method::Exact},
                                               {"bicubic-gather", vulkan::Method::BicubicGather},
                                               {"bspline", vulkan::Method::BSpline}};

inline const Names<vulkan::Normals> normalsNames{{"differences", vulkan::Normals::Differences},
                                                 {"analytic", vulkan::Normals::Analytic}};

inline const Names<vulkan::TableFormat> formatNames{{"f32", vulkan::TableFormat::F32},
                                                    {"f16", vulkan::TableFormat::F16}};

inline const Names<vulkan::GlyphColor> colorNames{{"direction", vulkan::GlyphColor::Direction},
                                                  {"sign", vulkan::GlyphColor::Sign},
                                                  {"amplitude", vulkan::GlyphColor::Amplitude}};

} // namespace sphermite::cli
