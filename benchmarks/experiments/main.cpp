// Writes docs/accuracy.md, docs/which-map.md and their figures. Usage: sphermite-experiments DOCS_FOLDER
#include "report.hpp"

#include <iostream>

int main(int argc, char** argv) try {
    using namespace sphermite::experiments;
    if (argc < 2 || !std::filesystem::exists(std::filesystem::path(SPHERMITE_DATA_DIR) / "moon_height.png")) {
        std::cerr << "usage: sphermite-experiments DOCS_FOLDER, built with SPHERMITE_DATA_DIR set to the "
                     "real data\n";
        return 2;
    }
    Report accuracy(argv[1], "accuracy", "Accuracy");
    accuracy.paragraph(
        "`./run experiments` writes this page. Figures in brackets are from Abouagour and Garyfallidis, "
        "\"Spherical\n"
        "Hermite Maps\". That paper does not give its test functions, so compare margins and not levels.");
    valueAccuracy(accuracy);
    shadedAccuracy(accuracy);
    hitAccuracy(accuracy);
    mipAccuracy(accuracy);
    terrainAccuracy(accuracy);
    quantizationAccuracy(accuracy);
    probeAccuracy(accuracy);
    accuracy.save();

    Report choice(argv[1], "which-map", "Which map should I use?");
    compareLayouts(choice);
    choice.save();
    return 0;
} catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
