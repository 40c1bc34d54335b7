// The subcommands, and the groups of flags that they share.
#pragma once

#include "command.hpp"
#include "make/map_bake.hpp"
#include "scene/body_scene.hpp"
#include "scene/glyph_sheet.hpp"
#include "scene/table_picture.hpp"

#include <iostream>

namespace sphermite::cli {

inline const std::string basisHelp = "Of the SH; default mrtrix, or geodesy for rows \"l m C S\"";

inline const std::string epochHelp = "For a published model that changes with time";

void addGlyphsCommand(Command& root);
void addBakeCommand(Command& root);
void addRenderCommand(Command& root);
void addViewCommand(Command& root);
void addSampleCommand(Command& root);
void addInfoCommand(Command& root);
void addProbeCommand(Command& root);

/// What `info` prints for a map or a grid.
void printTableInfo(const TableFile& table, const Path& path);

/// Refuses a name that promises another format than PNG.
void addPictureOutput(Command& command, Path& output, bool allowsPage = false);

/// Size, background, direction and device.
void addCanvasFlags(Command& command, ShotOptions& options, int maxEdge = 16384);
/// Those, and the rest of the camera.
void addViewFlags(Command& command, ShotOptions& options);
/// The files that a picture goes to.
void addShotFlags(Command& command, ShotOptions& options);
/// Which glyphs, and how they look. `--basis all` is recorded in `options`.
void addGlyphFlags(Command& command, GlyphsOptions& options);
/// What a web page of glyphs holds.
void addPageFlags(Command& command, GlyphsOptions& options);
void addBodyFlags(Command& command, BodySceneOptions& options);
/// Those, and all else of `render` but the view and the files.
void addRenderFlags(Command& command, RenderOptions& options);
/// All of `bake` but the files.
void addTableFlags(Command& command, TableRequest& options);
void addLayerFlag(Command& command, ReadHints& hints);
/// --kind, --frame, --flip and --assume-sh.
void addVolumeFlags(Command& command, VolumeReading& reading);

} // namespace sphermite::cli
