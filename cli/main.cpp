#include "flags/flags.hpp"

int main(int argc, char** argv) {
    using namespace sphermite::cli;
    return runCommandLine(argc, argv, [](Command& root) {
        addGlyphsCommand(root);
        addBakeCommand(root);
        addSampleCommand(root);
        addInfoCommand(root);
    });
}
