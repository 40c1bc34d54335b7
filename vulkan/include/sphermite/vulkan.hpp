// The whole renderer. Link sphermite::vulkan.
#pragma once

#include <sphermite/vulkan/body_field.hpp>
#include <sphermite/vulkan/glyph_field.hpp>
#include <sphermite/vulkan/grid_field.hpp>
#include <sphermite/vulkan/image_plane.hpp>
#include <sphermite/vulkan/offscreen.hpp>
