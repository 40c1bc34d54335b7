// From a user's settings to what the readers and the bakers take.
#pragma once

#include "make/map_bake.hpp"
#include "options/settings.hpp"
#include "read/volume/diffusion_volume.hpp"

namespace sphermite::toolkit {

/// Of the options that `bake` and `sample` share.
InputOptions inputOptionsOf(const Settings& settings, const Input& from);

/// For `bakeOptions()`. `input` may be empty.
TableRequest tableRequestOf(const Settings& settings, const Input& input);

/// Of the options that all commands on volumes share. It leaves the basis to its caller.
VolumeReading volumeReadingOf(const Settings& settings);

} // namespace sphermite::toolkit
