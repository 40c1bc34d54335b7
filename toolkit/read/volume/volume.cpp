#include "read/volume/volume.hpp"
#include "read/byte_order.hpp"

#include "read/input_file.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace sphermite::toolkit {
namespace {

NumberLoader loaderFor(const NumberFormat& format) {
    const auto width = std::size_t(std::countr_zero(unsigned(std::max(format.bits, 8) / 8)));
    if (format.kind == NumberKind::Float) {
        return format.bits == 32 ? loadAsDouble<float> : loadAsDouble<double>;
    }
    return format.kind == NumberKind::Signed
               ? std::array{loadAsDouble<std::int8_t>, loadAsDouble<std::int16_t>, loadAsDouble<std::int32_t>,
                            loadAsDouble<std::int64_t>}[width]
               : std::array{loadAsDouble<std::uint8_t>, loadAsDouble<std::uint16_t>,
                            loadAsDouble<std::uint32_t>, loadAsDouble<std::uint64_t>}[width];
}

/// The wanted places along one axis of the file, as it runs through them.
struct Sweep {
    /// For each of the file's indices, how far it moves the output, or -1 if it is not wanted.
    std::vector<std::int64_t> moves;
    /// The wanted indices, rising.
    std::vector<std::int64_t> wanted;
};

/// Reads the file from front to back, and hands each row to the requests that want it.
class VoxelScan {
public:
    explicit VoxelScan(const VolumeHeader& header) : header_(header), loader_(loaderFor(header.number)) {}

    void add(const VoxelRequest& request, float* out) {
        const glm::ivec3 size = request.lattice().high;
        const std::int64_t values = request.onlyValue ? 1 : header_.size[3];
        const std::array<std::int64_t, 4> low{request.box.low.x, request.box.low.y, request.box.low.z,
                                              request.onlyValue.value_or(0)},
            count{size.x, size.y, size.z, values},
            outStep{values, values * size.x, values * size.x * size.y, 1};
        std::array<Sweep, 4>& sweeps = sweeps_.emplace_back();
        for (std::size_t rank = 0; rank < 4; ++rank) {
            const std::size_t axis = header_.order[rank];
            sweeps[rank].moves.assign(std::size_t(header_.size[axis]), -1);
            for (std::int64_t i = 0; i < count[axis]; ++i) {
                const std::int64_t index = low[axis] + i * (axis < 3 ? request.step : 1);
                sweeps[rank].wanted.push_back(header_.reversed[axis] ? header_.size[axis] - 1 - index
                                                                     : index);
                sweeps[rank].moves[std::size_t(sweeps[rank].wanted.back())] = i * outStep[axis];
            }
            std::ranges::sort(sweeps[rank].wanted);
        }
        active_[3].push_back({sweeps_.size() - 1, out});
    }

    /// `slower` numbers the place along the slower axes.
    void run(std::size_t rank = 3, std::int64_t slower = 0) {
        const std::int64_t length = header_.size[header_.order[rank]];
        if (rank == 0) {
            readRow(slower * length);
            return;
        }
        for (std::int64_t index = 0; index < length; ++index) {
            active_[rank - 1].clear();
            for (const auto& [request, out] : active_[rank]) {
                if (const std::int64_t move = sweeps_[request][rank].moves[std::size_t(index)]; move >= 0) {
                    active_[rank - 1].push_back({request, out + move});
                }
            }
            if (!active_[rank - 1].empty()) {
                run(rank - 1, slower * length + index);
            }
        }
    }

private:
    struct Target {
        std::size_t request;
        float* out;
    };

    void readRow(std::int64_t rowStart) {
        std::int64_t first = std::numeric_limits<std::int64_t>::max(), last = 0;
        for (const Target& target : active_[0]) {
            first = std::min(first, rowStart + sweeps_[target.request][0].wanted.front());
            last = std::max(last, rowStart + sweeps_[target.request][0].wanted.back());
        }
        const std::int64_t bits = header_.number.bits, firstByte = first * bits / 8;
        // Rows of a bit mask may share a byte.
        const std::size_t kept = firstByte < nextByte_ ? 1 : 0;
        const char shared = kept == 1 ? bytes_.back() : '\0';
        nextByte_ = ((last + 1) * bits + 7) / 8;
        bytes_.resize(std::size_t(nextByte_ - firstByte));
        bytes_.front() = shared;
        header_.data.read(header_.dataOffset + std::uint64_t(firstByte) + kept,
                          std::span(bytes_).subspan(kept));

        const std::endian order = header_.number.bigEndian ? std::endian::big : std::endian::little;
        for (const auto& [request, out] : active_[0]) {
            const Sweep& sweep = sweeps_[request][0];
            for (const std::int64_t index : sweep.wanted) {
                const std::int64_t bit = (rowStart + index) * bits - 8 * firstByte;
                const char* at = &bytes_[std::size_t(bit / 8)];
                const double stored = bits == 1 ? double(static_cast<unsigned char>(*at) >> (7 - bit % 8) & 1)
                                                : loader_(at, order);
                out[sweep.moves[std::size_t(index)]] = float(stored * header_.slope + header_.intercept);
            }
        }
    }

    const VolumeHeader& header_;
    NumberLoader loader_;
    std::vector<std::array<Sweep, 4>> sweeps_;
    /// For each rank, the requests that want the place along the slower axes.
    std::array<std::vector<Target>, 4> active_;
    std::vector<char> bytes_;
    std::int64_t nextByte_ = 0;
};

void generateVoxels(const VolumeHeader& header, const VoxelRequest& request, std::span<float> out) {
    std::vector<float> all(header.valuesPerVoxel());
    const std::size_t count = request.onlyValue ? 1 : all.size();
    for (std::size_t i = 0; i < request.lattice().count(); ++i) {
        std::ranges::fill(all, 0.0F);
        header.generate(request.voxelAt(i), all);
        std::copy_n(all.begin() + request.onlyValue.value_or(0), count, &out[i * count]);
    }
}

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
    // A list of fixels is one long row.
    const std::int64_t maxAxis =
        header.size[1] <= 3 && header.size[2] == 1 && header.size[3] == 1 ? 1 << 24 : 32767;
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

void warnAboutGeometry(const VolumeHeader& header) {
    if (!header.geometryDoubt.empty()) {
        warn(header.path, header.geometryDoubt);
    } else if (!header.oriented) {
        warn(header.path, "it gives no orientation, so its voxel axes are taken as the scanner's");
    }
}

std::vector<std::vector<float>> readVoxels(const VolumeHeader& header,
                                           std::span<const VoxelRequest> requests) {
    const std::uint64_t end =
        header.dataOffset +
        (header.box().count() * header.valuesPerVoxel() * std::uint64_t(header.number.bits) + 7) / 8;
    if (!header.generate) {
        header.data.requireRoomFor(end);
    }
    std::vector<std::vector<float>> results;
    VoxelScan scan(header);
    std::size_t total = 0;
    for (const VoxelRequest& request : requests) {
        const std::size_t count =
            request.lattice().count() * (request.onlyValue ? 1 : header.valuesPerVoxel());
        total += count;
        if (total > std::size_t(1) << 30) {
            throw FileError(
                header.path,
                "is too large to read at once: the limit is 4 GiB, so choose a slice or a smaller region");
        }
        requireMemory(double(count) * sizeof(float), header.path, "its voxels",
                      "Choose a slice or a smaller region");
        results.emplace_back(count);
        if (header.generate) {
            generateVoxels(header, request, results.back());
        } else if (count > 0) {
            scan.add(request, results.back().data());
        }
    }
    if (!header.generate) {
        scan.run();
        header.data.finish(end);
    }
    return results;
}

std::vector<float> readVoxels(const VolumeHeader& header, const VoxelBox& box) {
    return std::move(readVoxels(header, std::array{VoxelRequest{box}}).front());
}

} // namespace sphermite::toolkit
