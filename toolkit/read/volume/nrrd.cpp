// NRRD is not read. The refusal says how to convert it, and how to read the result.
#include "read/volume/volume.hpp"

namespace sphermite::toolkit {

bool declaresNrrd(std::string_view start) {
    return start.starts_with("NRRD000");
}

VolumeHeader refuseNrrd(const InputFile& file, const ReadHints& /*hints*/) {
    const std::string_view start = file.start(1 << 16);
    std::string header = lowerCase(start.substr(0, start.find("\n\n")));
    std::erase(header, ' ');
    const auto has = [&](std::string_view words) { return header.find(words) != std::string::npos; };
    std::string advice = "is NRRD, which cannot be read. Convert it with \"plastimatch convert --input "
                         "in.nrrd --output-img out.nii\"";
    if (has("symmetric-matrix")) {
        advice = std::string("is NRRD, which cannot be read. Debian's teem-apps, plastimatch and mrtrix3 "
                             "convert it: \"for i in ") +
                 (has("masked-symmetric") ? "1 2 3 4 5 6" : "0 1 2 3 4 5") + "; do teem-unu slice -a " +
                 (has("kinds:3d") ? "0" : "3") +
                 " -p $i -i in.nrrd -o $i.nrrd; plastimatch convert --input $i.nrrd --output-img $i.nii; "
                 "done; mrcat [0-6].nii out.nii\". Then give " +
                 spell("tensor-order", "fsl") + " " + spell("frame", "scanner");
        if (has("space:left-posterior") || has("space:lps")) {
            advice += " " + spell("flip", "z");
        } else if (has("space:left-anterior") || has("space:las")) {
            advice += " " + spell("flip", "x");
        }
        if (has("measurementframe:") && !has("measurementframe:(1,0,0)(0,1,0)(0,0,1)")) {
            advice +=
                ". First apply its measurement frame, which that would drop: teem-tend unmf -i given.nrrd "
                "-o in.nrrd";
        }
    }
    throw FileError(file.path(), advice);
}

} // namespace sphermite::toolkit
