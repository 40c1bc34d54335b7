#include "commands.hpp"
#include "window/subject.hpp"

namespace sphermite::cli {

void addViewCommand(Command& root) {
    const auto options = std::make_shared<ViewOptions>();
    Command command =
        root.subcommand("view", "Look at a volume or a map in a window",
                        "sphermite view fod.mif --underlay fa.nii.gz", [options] { runView(*options); });
    command.input("INPUT", "", "A volume or a map; without one, the built-in phantom",
                  options->glyphs.scene.volume.file);
    addGlyphFlags(command, options->glyphs);
    addBodyFlags(command, options->body);
    addViewFlags(command, options->glyphs.shot);
}

} // namespace sphermite::cli
