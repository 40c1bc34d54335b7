#include "volume/volume.hpp"

#include "files/input_file.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace sphermite::cli {
namespace {

constexpr std::string_view mrtrixMagic = "mrtrix image";

/// The .hdr beside an .img or the other way round, compressed or not.
Path sibling(const Path& path, const std::string& extension) {
    Path plain = path.extension() == ".gz" ? path.parent_path() / path.stem() : path;
    std::string upperCase = extension;
    std::transform(upperCase.begin(), upperCase.end(), upperCase.begin(),
                   [](unsigned char c) { return char(std::toupper(c)); });
    for (const std::string& ending : {extension, extension + ".gz", upperCase}) {
        if (Path candidate = Path(plain).replace_extension(ending); std::filesystem::exists(candidate)) {
            return candidate;
        }
    }
    throw FileError(path,
                    "is half of a pair, and " + plain.replace_extension(extension).string() + " is missing");
}

template <class Number>
double load(const char* bytes, bool swapped) {
    std::array<char, sizeof(Number)> copy{};
    std::memcpy(copy.data(), bytes, copy.size());
    if (swapped) {
        std::reverse(copy.begin(), copy.end());
    }
    return double(std::bit_cast<Number>(copy));
}

using Loader = double (*)(const char*, bool);

Loader loaderFor(const NumberFormat& format) {
    const auto width = std::size_t(std::countr_zero(unsigned(std::max(format.bits, 8) / 8)));
    if (format.kind == NumberKind::Float) {
        return format.bits == 32 ? load<float> : load<double>;
    }
    return format.kind == NumberKind::Signed ? std::array{load<std::int8_t>, load<std::int16_t>,
                                                          load<std::int32_t>, load<std::int64_t>}[width]
                                             : std::array{load<std::uint8_t>, load<std::uint16_t>,
                                                          load<std::uint32_t>, load<std::uint64_t>}[width];
}

/// Reads runs of numbers at rising positions.
class NumberStream {
public:
    explicit NumberStream(const VolumeHeader& header)
        : header_(header), file_(header.dataPath), loader_(loaderFor(header.number)),
          end_(header.dataOffset +
               (std::uint64_t(header.size[0] * header.size[1] * header.size[2] * header.size[3]) *
                    std::uint64_t(header.number.bits) +
                7) /
                   8) {
        file_.requireRoomFor(end_);
    }

    /// Writes `count` numbers from position `first` on, `step` apart in `out`.
    void read(std::int64_t first, std::int64_t count, float* out, std::int64_t step) {
        const std::int64_t bits = header_.number.bits;
        const std::int64_t firstByte = first * bits / 8;
        // Rows of a bit mask may share a byte.
        const std::size_t kept = firstByte < nextByte_ ? 1 : 0;
        const char shared = kept == 1 ? bytes_.back() : '\0';
        nextByte_ = ((first + count) * bits + 7) / 8;
        bytes_.resize(std::size_t(nextByte_ - firstByte));
        bytes_.front() = shared;
        file_.skipTo(header_.dataOffset + std::uint64_t(firstByte));
        file_.read(std::span(bytes_).subspan(kept));
        const bool swapped = header_.number.bigEndian != (std::endian::native == std::endian::big);
        for (std::int64_t i = 0; i < count; ++i) {
            const std::int64_t bit = (first + i) * bits - 8 * firstByte;
            const char* at = &bytes_[std::size_t(bit / 8)];
            const double stored = bits == 1 ? double(static_cast<unsigned char>(*at) >> (7 - bit % 8) & 1)
                                            : loader_(at, swapped);
            out[i * step] = float(stored * header_.slope + header_.intercept);
        }
    }

    void finish() { file_.finish(end_); }

private:
    const VolumeHeader& header_;
    InputFile file_;
    Loader loader_;
    std::uint64_t end_;
    std::vector<char> bytes_;
    std::int64_t nextByte_ = 0;
};

/// One axis of the wanted box, as the file runs through it.
struct Sweep {
    std::int64_t count;
    std::int64_t fileStep;
    std::int64_t outStep;
};

} // namespace

std::string VolumeHeader::describeSize() const {
    return std::to_string(size[0]) + " x " + std::to_string(size[1]) + " x " + std::to_string(size[2]);
}

bool isUsableAffine(const glm::dmat4& affine) {
    const glm::dmat3 axes(affine);
    const glm::dvec3 lengths(glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2]));
    return glm::all(glm::greaterThan(lengths, glm::dvec3(1e-12))) &&
           glm::all(glm::lessThan(lengths, glm::dvec3(1e12))) && glm::length(affine[3]) < 1e15 &&
           std::abs(glm::determinant(axes)) > 1e-3 * lengths.x * lengths.y * lengths.z;
}

void validate(const VolumeHeader& header) {
    constexpr std::int64_t maxAxis = 32767;
    constexpr std::int64_t maxNumbers = std::int64_t(1) << 35;
    std::int64_t numbers = 1;
    for (const std::int64_t size : header.size) {
        if (size < 1) {
            throw FileError(header.path, "is corrupt: an axis has the size " + std::to_string(size));
        }
        numbers *= std::min(size, maxAxis);
        if (size > maxAxis || numbers > maxNumbers) {
            throw FileError(header.path,
                            "is too large: its header says " + header.describeSize() + " x " +
                                std::to_string(header.size[3]) +
                                ", and the limit is 32767 along an axis and 2^35 numbers in all");
        }
    }
    if (header.dataOffset > std::uint64_t(maxNumbers) || !std::isfinite(header.slope + header.intercept)) {
        throw FileError(header.path, "is corrupt: its data offset or its scaling is out of range");
    }
    if (!isUsableAffine(header.affine)) {
        throw FileError(header.path, "is corrupt: its voxel-to-scanner transform is singular or not finite");
    }
}

bool isVolume(const Path& path) {
    const std::string extension = extensionOf(path);
    if (extension == ".nii" || extension == ".mif" || extension == ".mih" || extension == ".img") {
        return true;
    }
    if (std::error_code missing; !std::filesystem::is_regular_file(path, missing)) {
        return false;
    }
    // A Radiance image is an .hdr too.
    const std::string start = readStart(path, 348);
    return start.starts_with(mrtrixMagic) || (extension == ".hdr" && !start.starts_with("#?")) ||
           (start.size() == 348 && (start.compare(344, 3, "n+1") == 0 || start.compare(4, 3, "n+2") == 0));
}

VolumeHeader readVolumeHeader(const Path& path) {
    const Path headerPath =
        extensionOf(path) == ".img" && std::filesystem::exists(path) ? sibling(path, ".hdr") : path;
    const std::string start = readStart(headerPath, 540);
    if (start.empty()) {
        throw FileError(headerPath, "is empty");
    }
    constexpr std::size_t longestMrtrixHeader = std::size_t(1) << 22;
    VolumeHeader header = start.starts_with(mrtrixMagic)
                              ? parseMrtrixHeader(readStart(headerPath, longestMrtrixHeader), headerPath)
                              : parseNiftiHeader(start, headerPath);
    if (header.dataPath.empty()) {
        header.dataPath = sibling(headerPath, ".img");
    }
    return header;
}

std::vector<float> readVoxels(const VolumeHeader& header, const VoxelBox& box) {
    NumberStream stream(header);
    constexpr std::size_t maxNumbers = std::size_t(1) << 30;
    if (box.count() * header.valuesPerVoxel() > maxNumbers) {
        throw FileError(
            header.path,
            "is too large to read at once: the limit is 4 GiB, so choose a slice or a smaller region");
    }
    std::vector<float> values(box.count() * header.valuesPerVoxel());
    const std::array<std::int64_t, 4> low{box.low.x, box.low.y, box.low.z, 0};
    const std::array<std::int64_t, 4> count{box.size().x, box.size().y, box.size().z, header.size[3]};
    const std::array<std::int64_t, 4> outStep{count[3], count[3] * count[0], count[3] * count[0] * count[1],
                                              1};
    std::array<Sweep, 4> sweeps{};
    std::int64_t fileStart = 0;
    std::int64_t outStart = 0;
    std::int64_t fileStep = 1;
    for (std::size_t rank = 0; rank < 4; ++rank) {
        const std::size_t axis = header.order[rank];
        const bool reversed = header.reversed[axis];
        sweeps[rank] = {count[axis], fileStep, reversed ? -outStep[axis] : outStep[axis]};
        fileStart += fileStep * (reversed ? header.size[axis] - low[axis] - count[axis] : low[axis]);
        outStart += reversed ? (count[axis] - 1) * outStep[axis] : 0;
        fileStep *= header.size[axis];
    }
    const auto& [run, b, c, d] = sweeps;
    for (std::int64_t row = 0; row < b.count * c.count * d.count && run.count > 0; ++row) {
        const std::int64_t i = row % b.count, j = row / b.count % c.count, k = row / b.count / c.count;
        stream.read(fileStart + i * b.fileStep + j * c.fileStep + k * d.fileStep, run.count,
                    &values[std::size_t(outStart + i * b.outStep + j * c.outStep + k * d.outStep)],
                    run.outStep);
    }
    stream.finish();
    return values;
}

} // namespace sphermite::cli
