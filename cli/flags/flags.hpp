// The subcommands, and the groups of flags that they share.
#pragma once

#include "bodies/body_scene.hpp"
#include "flags/command.hpp"
#include "glyphs/glyphs_command.hpp"

namespace sphermite::cli {

void addGlyphsCommand(Command& root);
void addBakeCommand(Command& root);
void addRenderCommand(Command& root);
void addViewCommand(Command& root);
void addSampleCommand(Command& root);
void addInfoCommand(Command& root);
void addProbeCommand(Command& root);

/// Size, background, direction and device.
void addCanvasFlags(Command& command, ShotOptions& options, int maxEdge = 16384);
/// Those, and the rest of the camera.
void addViewFlags(Command& command, ShotOptions& options);
/// The files that a picture goes to.
void addShotFlags(Command& command, ShotOptions& options);
/// Which glyphs, and how they look. `--slice all` and `--basis all` are recorded in `options`.
void addGlyphFlags(Command& command, GlyphsOptions& options);
void addBodyFlags(Command& command, BodySceneOptions& options);
/// --frame and --assume-sh.
void addVolumeFlags(Command& command, ShReading& reading, bool& assumeSh);

} // namespace sphermite::cli
