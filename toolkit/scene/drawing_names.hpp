// The words that options use for the renderer's enumerations.
#pragma once

#include "read/names.hpp"

#include <sphermite/vulkan/glyph_field.hpp>

namespace sphermite::toolkit {

inline const Names<vulkan::Method> methodNames{{"hermite", vulkan::Method::Hermite},
                                               {"bicubic", vulkan::Method::Bicubic},
                                               {"fast-bicubic", vulkan::Method::FastBicubic},
                                               {"bilinear", vulkan::Method::Bilinear},
                                               {"nearest", vulkan::Method::Nearest},
                                               {"exact", vulkan::Method::Exact},
                                               {"bicubic-gather", vulkan::Method::BicubicGather},
                                               {"bspline", vulkan::Method::BSpline}};

enum class Scaling { Auto, Glyph, Global };

inline const Names<Scaling> scalingNames{
    {"auto", Scaling::Auto}, {"glyph", Scaling::Glyph}, {"global", Scaling::Global}};

inline const Names<vulkan::Normals> normalsNames{{"differences", vulkan::Normals::Differences},
                                                 {"analytic", vulkan::Normals::Analytic}};

inline const Names<vulkan::TableFormat> formatNames{{"f32", vulkan::TableFormat::F32},
                                                    {"f16", vulkan::TableFormat::F16}};

inline const Names<vulkan::GlyphColor> colorNames{{"direction", vulkan::GlyphColor::Direction},
                                                  {"sign", vulkan::GlyphColor::Sign},
                                                  {"amplitude", vulkan::GlyphColor::Amplitude}};

/// sRGB with alpha, from black, white, transparent or RRGGBB.
glm::vec4 parseColor(const std::string& text);
/// From one of `colorNames`, or a solid colour.
void setColor(vulkan::GlyphOptions& drawing, const std::string& text);

} // namespace sphermite::toolkit
