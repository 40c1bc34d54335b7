// MRtrix's fixel folders. The image "index" gives each voxel's count of fixels and the number of its first.
// "directions" and the data files list all fixels along their first axis.
#include "read/formats.hpp"

namespace sphermite::toolkit {
namespace {

std::optional<Path> findFixelImage(const Path& folder, const std::string& stem) {
    for (const char* extension : {".mif", ".nii", ".mif.gz", ".nii.gz", ".mih"}) {
        if (std::error_code missing; std::filesystem::exists(folder / (stem + extension), missing)) {
            return folder / (stem + extension);
        }
    }
    return std::nullopt;
}

std::vector<float> readFixelList(const VolumeHeader& header, std::int64_t fixels, std::int64_t width) {
    if (header.size != std::array<std::int64_t, 4>{fixels, width, 1, 1}) {
        throw FileError(header.path, "has " + header.describeSize() + " numbers, where " +
                                         std::to_string(fixels) + " x " + std::to_string(width) +
                                         " x 1 are needed for its fixel folder");
    }
    return readVoxels(header, header.box());
}

} // namespace

bool listsFixels(const VolumeHeader& image, const VolumeHeader& volume) {
    return volume.fixels &&
           image.size == std::array<std::int64_t, 4>{std::int64_t(volume.fixels->values.size()), 1, 1, 1};
}

std::optional<VolumeHeader> readFixels(const InputFile& file) {
    std::error_code missing;
    const bool isFolder = std::filesystem::is_directory(file.path(), missing);
    const Path folder = isFolder ? file.path() : file.path().parent_path();
    const auto indexPath = findFixelImage(folder, "index"),
               directionsPath = findFixelImage(folder, "directions");
    if (!indexPath || !directionsPath) {
        if (isFolder) {
            throw FileError(folder,
                            "is a folder, and no fixel folder: it lacks the images index and directions");
        }
        return std::nullopt;
    }
    std::optional<VolumeHeader> lengths;
    if (!isFolder && file.path().filename() != indexPath->filename() &&
        file.path().filename() != directionsPath->filename()) {
        lengths = readVolumeHeader({file});
        if (lengths->size[1] != 1 || lengths->size[2] != 1 || lengths->size[3] != 1) {
            return lengths;
        }
    }
    const VolumeHeader directions = readVolumeHeader({*directionsPath});
    const std::int64_t total = directions.size[0];
    const std::vector<float> components = readFixelList(directions, total, 3);
    const auto length = std::size_t(total);
    const auto fixels = std::make_shared<Fixels>(
        Fixels{{}, lengths ? readFixelList(*lengths, total, 1) : std::vector<float>(length, 1)});
    for (std::size_t i = 0; i < length; ++i) {
        const glm::vec3 direction(components[i], components[length + i], components[2 * length + i]);
        fixels->directions.push_back(Fixels::isReversed(direction) ? -direction : direction);
    }
    VolumeHeader header = readVolumeHeader({*indexPath});
    if (header.size[3] != 2) {
        throw FileError(*indexPath, "is no fixel index: that has two volumes");
    }
    const std::vector<float>& index = fixels->index = readVoxels(header, header.box());
    float most = 1;
    for (std::size_t i = 0; i < index.size(); i += 2) {
        const float count = index[i], first = index[i + 1];
        if (!(count == 0 ||
              (count > 0 && count <= 1000 && first >= 0 && double(first) + double(count) <= double(total)))) {
            throw FileError(*indexPath, "is corrupt: it names fixels that " +
                                            directionsPath->filename().string() + " does not have");
        }
        most = std::max(most, count);
    }
    header.path = file.path();
    header.formatName = "MRtrix fixels";
    header.size[3] = 3 * std::int64_t(most);
    header.number = {};
    header.declared = {.kind = VolumeKind::Peaks, .frame = ShFrame::Scanner};
    header.declaredBy = "its format";
    header.otherContent.clear();
    header.fixels = fixels;
    header.generate = [fixels, box = header.box()](const glm::ivec3& voxel, std::span<float> values) {
        const float* entry = &fixels->index[2 * box.indexOf(voxel)];
        for (std::size_t i = 0; i < 3 * std::size_t(entry[0]); ++i) {
            const std::size_t fixel = std::size_t(entry[1]) + i / 3;
            values[i] = fixels->values[fixel] * fixels->directions[fixel][int(i % 3)];
        }
    };
    return header;
}

} // namespace sphermite::toolkit
