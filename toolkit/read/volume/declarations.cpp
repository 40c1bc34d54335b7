// What a volume says that it holds: by the MRtrix commands that its header lists, and by the files beside it.
#include "read/volume/volume.hpp"

#include <map>

#include <iterator>

namespace sphermite::toolkit {

void declareByHistory(const std::vector<std::string>& commands, VolumeHeader& header) {
    using enum VolumeKind;
    static const std::map<std::string, VolumeKind> kinds{
        {"dwi2fod", Sh},        {"amp2sh", Sh},      {"shconv", Sh},         {"shbasis", Sh},
        {"fixel2sh", Sh},       {"mtnormalise", Sh}, {"ss3t_csd_beta1", Sh}, {"tckmap", Sh},
        {"dwi2tensor", Tensor}, {"sh2peaks", Peaks}, {"fixel2peaks", Peaks}, {"tensor2metric", Peaks},
        {"sh2amp", Amplitudes}};
    static const std::map<std::string, std::string> others{{"sh2power", "a power spectrum"},
                                                           {"peaks2amp", "the lengths of peaks"},
                                                           {"fixel2voxel", "values of fixels"},
                                                           {"fod2dec", "colours"},
                                                           {"5ttgen", "tissue fractions"},
                                                           {"dwi2adc", "diffusivities"},
                                                           {"dwiextract", "a raw diffusion series (DWI)"}};
    const std::size_t count = header.valuesPerVoxel();
    for (const std::string& line : std::vector(commands.rbegin(), commands.rend())) {
        const std::string command = Path(line.substr(0, line.find(' '))).stem().string();
        const auto has = [&](std::string_view option) { return line.find(option) != std::string::npos; };
        const auto found = kinds.find(command);
        if (command == "dwi2tensor" && count == 15 && has(" -dkt")) {
            header.otherContent = "a kurtosis tensor";
        } else if (command == "tensor2metric" && has(" -value") && !has(" -vec")) {
            header.otherContent = "eigenvalues";
        } else if (others.contains(command)) {
            header.otherContent = others.at(command);
        } else if (found == kinds.end()) {
            continue;
        } else if ((found->second == Tensor && count != 6) || (found->second == Peaks && count % 3 != 0)) {
            header.otherContent = "another output or a part of one";
        } else {
            header.declared.kind = found->second;
            header.declared.tensorOrder = TensorOrder::Mrtrix;
            header.writersFrame = ShFrame::Scanner;
        }
        header.declaredBy = "its command history (" + command + ")";
        return;
    }
}

void declareByDescription(std::string_view description, VolumeHeader& header) {
    // From release 6 on, FSL writes only its version.
    const bool isVersion = description.find_first_of("0123456789") == 0 && description.find('.') < 5;
    if (description.starts_with("MRtrix")) {
        header.writersFrame = ShFrame::Scanner;
    } else if (description.starts_with("FSL") || isVersion) {
        header.writersFrame = ShFrame::Fsl;
    }
}

void declareBySidecars(VolumeHeader& header) {
    const Path plain = header.path.extension() == ".gz" ? Path(header.path).replace_extension() : header.path;
    std::error_code missing;
    if (const Path path = Path(plain).replace_extension(".json");
        header.valuesPerVoxel() > 1 && std::filesystem::is_regular_file(path, missing)) {
        declareByJsonSidecar(path, header);
    }
    if (const Path path = Path(plain).replace_extension(".bval");
        std::filesystem::is_regular_file(path, missing)) {
        std::istringstream words{std::string(InputFile(path).start(1 << 20))};
        const std::vector<double> numbers(std::istream_iterator<double>(words), {});
        header.bValues = numbers.size() == header.valuesPerVoxel() ? numbers : header.bValues;
        if (numbers.size() == header.valuesPerVoxel() && !header.declared.kind) {
            header.otherContent = "a raw diffusion series (DWI)";
            header.declaredBy = path.filename().string();
        }
    }
}

} // namespace sphermite::toolkit
