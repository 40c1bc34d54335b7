#include "read/volume.hpp"

#include "read/input_file.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace sphermite::toolkit {
namespace {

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
        : header_(header), file_(header.data), loader_(loaderFor(header.number)),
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
        file_.read(header_.dataOffset + std::uint64_t(firstByte) + kept, std::span(bytes_).subspan(kept));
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

} // namespace sphermite::toolkit
