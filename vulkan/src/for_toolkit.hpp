// All that the toolkit may use of the renderer's internals. The layering test holds it to these names.
#pragma once

#include "body_tables.hpp"
#include "placed_glyphs.hpp"
#include "probe_balls.hpp"
#include "solid_field.hpp"
#include "sunlit_instances.hpp"

namespace sphermite::vulkan::for_toolkit {

// Drawables that are not public.
using detail::makeProbeBalls;
using detail::makeSolidField;
using detail::PlacedSolid;
using detail::ProbeBall;
using detail::SolidShape;

// What a second volume does to glyphs.
using detail::colorBySignedValue;
using detail::colorByValue;
using detail::GlyphLooks;
using detail::offTheScale;

// What the shaders read, since a web page runs the same shaders.
using detail::albedoOf;
using detail::Billboard;
using detail::billboardOf;
using detail::BodyParameters;
using detail::bodyShaders;
using detail::BodyTables;
using detail::glyphShaders;
using detail::packRotation;
using detail::PlacedGlyphs;
using detail::shapeOf;
using detail::solidConstants;
using detail::TileRecipe;
using detail::withoutMirror;

} // namespace sphermite::vulkan::for_toolkit

namespace sphermite::toolkit {
namespace renderer = vulkan::for_toolkit;
}
