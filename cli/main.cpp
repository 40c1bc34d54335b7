#include "commands.hpp"

int main(int argc, char** argv) {
    using namespace sphermite::cli;
    return runCommandLine(argc, argv, [](Command& root) {
        addGlyphsCommand(root);
        addBakeCommand(root);
        addRenderCommand(root);
        addViewCommand(root);
        addSampleCommand(root);
        addInfoCommand(root);
        addProbeCommand(root);
    });
}
