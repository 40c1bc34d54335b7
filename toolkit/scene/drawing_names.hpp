// The words that options use for the renderer's enumerations.
#pragma once

#include "options/names.hpp"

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

inline const Names<vulkan::GlyphColor> colorNames{{"direction", vulkan::GlyphColor::Direction},
                                                  {"sign", vulkan::GlyphColor::Sign},
                                                  {"amplitude", vulkan::GlyphColor::Amplitude}};

} // namespace sphermite::toolkit
