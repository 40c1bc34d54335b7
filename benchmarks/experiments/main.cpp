// Writes the measured pages of the docs, and their figures. Usage: sphermite-experiments DOCS_FOLDER [PAGE]
#include "report.hpp"

#include <iostream>

namespace {

using namespace sphermite::experiments;

void measureAccuracy(Report& report) {
    report.paragraph(
        "`./run experiments` writes this page. Figures in brackets are from Abouagour and Garyfallidis, "
        "\"Spherical\n"
        "Hermite Maps\". That paper does not give its test functions, so compare margins and not levels.");
    for (const auto section : {valueAccuracy, shadedAccuracy, hitAccuracy, mipAccuracy, terrainAccuracy,
                               quantizationAccuracy, probeAccuracy}) {
        section(report);
    }
}

} // namespace

int main(int argc, char** argv) try {
    if (argc < 2 || !std::filesystem::exists(std::filesystem::path(SPHERMITE_DATA_DIR) / "moon_height.png")) {
        std::cerr
            << "usage: sphermite-experiments DOCS_FOLDER [PAGE], built with SPHERMITE_DATA_DIR set to the "
               "real data\n";
        return 2;
    }
    for (const auto& [name, title, write] : {std::tuple("accuracy", "Accuracy", &measureAccuracy),
                                             {"which-map", "Which map should I use?", &compareLayouts},
                                             {"which-grid", "Which grid should I use?", &compareGrids}}) {
        if (argc < 3 || std::string_view(argv[2]) == name) {
            Report report(argv[1], name, title);
            write(report);
            report.save();
        }
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
