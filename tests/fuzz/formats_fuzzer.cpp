// Every reader, through the table of formats. An input is a file's name, a line break and its bytes.
// Companions follow in the same form, each after "\nNEXT FILE ". tests/cli/sample_files.py writes seeds.
#include "read/formats.hpp"
#include "support/scratch.hpp"

namespace {

using namespace sphermite;

/// The first file, or nothing if a name is not plain.
std::optional<toolkit::Path> writeFiles(const testing::Scratch& scratch, std::string_view input) {
    constexpr std::string_view separator = "\nNEXT FILE ";
    std::optional<toolkit::Path> first;
    while (!input.empty()) {
        const std::string_view file = input.substr(0, input.find(separator));
        const std::size_t nameLength = file.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.");
        if (nameLength == 0 || nameLength > 40 || file[nameLength] != '\n' || file.front() == '.') {
            return std::nullopt;
        }
        const toolkit::Path path =
            scratch.write(std::string(file.substr(0, nameLength)), file.substr(nameLength + 1));
        first = first.value_or(path);
        input.remove_prefix(std::min(file.size() + separator.size(), input.size()));
    }
    return first;
}

void readVolume(const toolkit::Path& path) {
    const std::optional<toolkit::VolumeHeader> fixels = toolkit::readFixels(path);
    toolkit::VolumeHeader header = fixels ? *fixels : toolkit::readVolumeHeader({path});
    toolkit::declareBySidecars(header);
    // A header may name any file as its data, and the fuzzer must stay in its own folder.
    if (header.generate || header.data.path() == path) {
        const glm::ivec3 high = header.box().high;
        toolkit::readVoxels(header, {glm::max(high - 3, 0), high});
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const testing::Scratch scratch;
    const auto path = writeFiles(scratch, {reinterpret_cast<const char*>(data), size});
    try {
        if (path && toolkit::contentOf(*path) == toolkit::Content::Volume) {
            readVolume(*path);
        } else if (path) {
            toolkit::readData(*path);
        }
    } catch (const FileError&) {
        return 0;
    } catch (const toolkit::UsageError&) {
        return 0;
    }
    return 0;
}
