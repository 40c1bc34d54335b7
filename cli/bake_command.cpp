#include "commands.hpp"
#include "make/requests.hpp"
#include "scene/outputs.hpp"

namespace sphermite::cli {
namespace {

void runBake(const Invocation& invocation) {
    const Path output = invocation.settings.text("output");
    checkOutputs({output}, invocation.files);
    const BakedTable baked = bakeTable(tableRequestOf(invocation.settings, invocation.input()));
    writeTableFile(output, baked.file, invocation.settings.text("compress"));
    printTableInfo(baked.file, output);
    const MapError& error = baked.error;
    std::cout << "largest error: " << error.largest << "\nrms error: " << error.rootMeanSquare << '\n';
    if (std::isfinite(error.psnr()) && error.psnr() > 0) {
        std::cout << "psnr: " << std::round(10 * error.psnr()) / 10 << " dB\n";
    }
    if (error.rootMeanSquareSlope > 0) {
        std::cout << "largest gradient error: " << error.largestGradient
                  << "\nrms gradient error: " << error.rootMeanSquareGradient
                  << "\nrms gradient: " << error.rootMeanSquareSlope << '\n';
    }
}

} // namespace

Command bakeCommand() {
    return {"bake",
            "Turn SH, gridded data, an image or a mesh into a map",
            "sphermite bake coefficients.txt --tolerance 1e-3 --format f16 --mips -o map.ktx2",
            Positional{"INPUT",
                       "SH as text or a published model, gridded data (netCDF, HEALPix, rows), an image or "
                       "elevation (PNG, JPEG, HDR, EXR, GeoTIFF, HGT, ASC, "
                       "PDS, ISIS, R16), a cube map, or a mesh (OBJ, PLY, STL, OFF, glTF, FBX, DAE, plates)",
                       Positional::Count::OneOrNone},
            bakeOptions,
            runBake};
}

} // namespace sphermite::cli
