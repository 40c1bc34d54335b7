// DSI Studio's .fib.gz and .fz: named matrices in MATLAB's version 4 format, in voxel axes that run left,
// back and up. A .fz keeps only the voxels in its mask, and its numbers as bytes with a slope and an
// intercept.
#include "read/byte_order.hpp"
#include "read/volume/volume.hpp"

#include <deque>
#include <map>

namespace sphermite::toolkit {
namespace {

/// Each ODF in 1,023 steps from its least value to its greatest, three values to a word. As floats, those of
/// one brain take more than a gigabyte.
class PackedOdfs {
public:
    /// All must have one length.
    void append(std::span<const float> odf) {
        length_ = odf.size();
        const auto [least, most] = std::ranges::minmax(odf);
        const bool isFinite = std::ranges::all_of(odf, [](float value) { return std::isfinite(value); });
        const double step = isFinite ? (double(most) - double(least)) / lastStep : 0;
        encodings_.emplace_back(step, isFinite ? least : std::numeric_limits<float>::quiet_NaN());
        for (std::size_t first = 0; first < length_; first += 3) {
            std::uint32_t word = 0;
            for (std::size_t i = 0; step > 0 && i < std::min<std::size_t>(3, length_ - first); ++i) {
                word |= std::uint32_t(std::lrint((double(odf[first + i]) - double(least)) / step))
                        << (10 * i);
            }
            words_.push_back(word);
        }
    }

    void rescale(float slope, float intercept) {
        for (glm::vec2& encoding : encodings_) {
            encoding = slope * encoding + glm::vec2(0, intercept);
        }
    }

    std::size_t count() const { return encodings_.size(); }
    std::size_t length() const { return length_; }
    bool isZero(std::size_t index) const { return encodings_[index] == glm::vec2(0); }

    void unpack(std::size_t index, std::span<float> values) const {
        const std::size_t start = index * ((length_ + 2) / 3);
        for (std::size_t i = 0; i < length_; ++i) {
            values[i] = encodings_[index].y +
                        encodings_[index].x * float(words_[start + i / 3] >> (10 * (i % 3)) & lastStep);
        }
    }

private:
    static constexpr std::uint32_t lastStep = 1023;

    std::size_t length_ = 0;
    std::deque<std::uint32_t> words_;
    /// Each ODF's step and least value.
    std::vector<glm::vec2> encodings_;
};

struct Matrices {
    std::map<std::string, std::vector<float>> plain;
    /// The blocks "odf0", "odf1" and so on, with an ODF in each column.
    std::map<std::string, PackedOdfs> odfs;
};

/// Whether the name is `stem` and a number.
bool isNumbered(const std::string& name, std::string_view stem) {
    return name.size() > stem.size() && name.substr(0, name.find_last_not_of("0123456789") + 1) == stem;
}

bool isFibMatrixWanted(const std::string& name) {
    return name == "dimension" || name == "voxel_size" || name == "trans" || name == "odf_vertices" ||
           name == "mask" || name == "dti_fa" || name.ends_with(".slope") || name.ends_with(".inter") ||
           isNumbered(name, "fa") || isNumbered(name, "index") || isNumbered(name, "dir");
}

void undoScaling(Matrices& matrices) {
    for (const auto& [name, slopes] : matrices.plain) {
        const std::string stem = name.substr(0, name.rfind('.'));
        const auto intercepts = matrices.plain.find(stem + ".inter");
        if (!name.ends_with(".slope") || slopes.empty() || intercepts == matrices.plain.end() ||
            intercepts->second.empty()) {
            continue;
        }
        // It rounds down to 255.99 steps, and reads the byte 255 as the largest value.
        const float slope = slopes[0] * (255.99F / 255), intercept = intercepts->second[0];
        if (matrices.odfs.contains(stem)) {
            matrices.odfs.at(stem).rescale(slope, intercept);
        } else if (matrices.plain.contains(stem)) {
            std::ranges::for_each(matrices.plain.at(stem),
                                  [&](float& number) { number = number * slope + intercept; });
        }
    }
}

void undoMasking(Matrices& matrices) {
    const std::vector<float> mask =
        matrices.plain.contains("mask") ? matrices.plain.at("mask") : std::vector<float>();
    const std::size_t inside = mask.size() - std::size_t(std::ranges::count(mask, 0.0F));
    for (auto& [name, numbers] : matrices.plain) {
        const std::size_t width = isNumbered(name, "dir") ? 3
                                  : isNumbered(name, "fa") || isNumbered(name, "index") || name == "dti_fa"
                                      ? 1
                                      : 0;
        if (width > 0 && inside < mask.size() && numbers.size() == width * inside) {
            std::vector<float> whole(width * mask.size());
            for (std::size_t i = 0, next = 0; i < whole.size(); ++i) {
                whole[i] = mask[i / width] != 0 ? numbers[next++] : 0;
            }
            numbers = std::move(whole);
        }
    }
}

/// Each matrix is five integers (type, rows, columns, whether complex, the name's length), its name and its
/// numbers.
Matrices readMatrices(const InputFile& file) {
    // By the type's tens.
    constexpr std::array<std::pair<NumberLoader, std::uint64_t>, 6> types{{{loadAsDouble<double>, 8},
                                                                           {loadAsDouble<float>, 4},
                                                                           {loadAsDouble<std::int32_t>, 4},
                                                                           {loadAsDouble<std::int16_t>, 2},
                                                                           {loadAsDouble<std::uint16_t>, 2},
                                                                           {loadAsDouble<std::uint8_t>, 1}}};
    Matrices matrices;
    std::vector<char> bytes(1 << 16);
    std::uint64_t total = 0;
    for (std::uint64_t offset = 0; offset == 0 || !file.endsAt(offset);) {
        file.read(offset, std::span(bytes).first(20));
        const auto field = [&](std::size_t i) {
            return std::uint64_t(loadNumber<std::uint32_t>(&bytes[4 * i]));
        };
        const std::uint64_t rows = field(1), count = rows * field(2);
        if (field(0) >= 60 || field(3) != 0 || field(4) == 0 || field(4) > 256) {
            throw FileError(file.path(), "is not a DSI Studio file of real, little-endian matrices");
        }
        if (count > 1 << 30 || total > 1 << 30) {
            throw FileError(file.path(), "is too large: the limit is 2^30 numbers");
        }
        const NumberLoader load = types[field(0) / 10].first;
        const std::uint64_t width = types[field(0) / 10].second;
        std::string name(field(4), '\0');
        file.read(offset + 20, name);
        offset += 20 + name.size();
        name = name.substr(0, name.find('\0'));
        file.requireRoomFor(offset + count * width);
        // Memory grows as the bytes arrive, so that a false size allocates nothing.
        const auto forEachPart = [&](std::size_t length, const auto& take) {
            total += count;
            std::vector<float> part;
            for (std::uint64_t done = 0; done < count; done += part.size()) {
                part.resize(std::min<std::uint64_t>({count - done, length, bytes.size() / width}));
                file.read(offset + done * width, std::span(bytes).first(part.size() * width));
                for (std::size_t i = 0; i < part.size(); ++i) {
                    part[i] = float(load(&bytes[i * width], std::endian::little));
                }
                take(part);
            }
        };
        if (isNumbered(name, "odf")) {
            if (rows * width > bytes.size()) {
                throw FileError(file.path(),
                                "is too large: its ODFs have " + std::to_string(rows) + " directions");
            }
            PackedOdfs& block = matrices.odfs[name] = {};
            forEachPart(rows, [&](std::span<const float> column) { block.append(column); });
        } else if (isFibMatrixWanted(name)) {
            std::vector<float>& numbers = matrices.plain[name] = {};
            forEachPart(count, [&](std::span<const float> part) {
                numbers.insert(numbers.end(), part.begin(), part.end());
            });
            numbers.shrink_to_fit();
        } else if (count > 0) {
            file.read(offset + count * width - 1, std::span(bytes).first(1));
        }
        offset += count * width;
    }
    undoScaling(matrices);
    undoMasking(matrices);
    return matrices;
}

class FibFile {
public:
    explicit FibFile(const InputFile& file)
        : path_(file.path()), matrices_(std::make_shared<const Matrices>(readMatrices(file))) {}

    bool has(const std::string& name) const {
        return matrices_->plain.contains(name) || matrices_->odfs.contains(name);
    }

    /// Its length must be `count`, or with `isMultiple` any multiple of it.
    std::span<const float> matrix(const std::string& name, std::size_t count, bool isMultiple = false) const {
        const std::size_t size = has(name) ? matrices_->plain.at(name).size() : 0;
        if (size == 0 || (isMultiple ? size % count != 0 : size != count)) {
            throw FileError(path_, "is cut short or corrupt: its matrix \"" + name +
                                       "\" is missing or has the wrong size");
        }
        return matrices_->plain.at(name);
    }

    void describeAnatomy(VolumeHeader& header) const {
        header.anatomy = [owner = matrices_,
                          map = matrix(has("dti_fa") ? "dti_fa" : "fa0", header.box().count()),
                          box = header.box()](const glm::ivec3& at, std::span<float> value) {
            value[0] = map[box.indexOf(at)];
        };
    }

    /// The blocks hold one ODF on a hemisphere for each voxel in the mask. Older files have one for each
    /// voxel with a fibre, and there one that is all zero stands for the next voxel, whatever that is.
    void describeOdfs(VolumeHeader& header) const {
        const auto vertices =
            has("odf_vertices") ? matrix("odf_vertices", 6, true) : std::span<const float>();
        const std::size_t count =
            vertices.empty() ? matrices_->odfs.at("odf0").length() : vertices.size() / 6;
        for (std::size_t i = 0; i < vertices.size() / 6; ++i) {
            header.declared.directions.emplace_back(vertices[3 * i], vertices[3 * i + 1],
                                                    vertices[3 * i + 2]);
        }
        header.missingDirections =
            vertices.empty() ? std::make_shared<std::vector<float>>(3 * count) : nullptr;
        std::size_t stored = 0;
        for (const auto& [name, block] : matrices_->odfs) {
            stored += block.count();
        }
        const std::size_t voxels = header.box().count();
        const bool followsMask =
            has("mask") && stored + std::size_t(std::ranges::count(matrix("mask", voxels), 0.0F)) == voxels;
        const auto presence = matrix(followsMask ? "mask" : "fa0", voxels);
        const auto odfs = std::make_shared<std::vector<OdfPlace>>(presence.size());
        std::size_t voxel = 0;
        for (int number = 0; has("odf" + std::to_string(number)); ++number) {
            const PackedOdfs& block = matrices_->odfs.at("odf" + std::to_string(number));
            if (block.count() > 0 && block.length() != count) {
                throw FileError(path_, "is corrupt: its ODFs do not match its vertices");
            }
            for (std::size_t index = 0; index < block.count(); ++index, ++voxel) {
                while ((followsMask || !block.isZero(index)) && voxel < presence.size() &&
                       presence[voxel] == 0) {
                    ++voxel;
                }
                if (voxel < presence.size()) {
                    (*odfs)[voxel] = {&block, index};
                }
            }
        }
        if (voxel < presence.size() &&
            std::ranges::any_of(presence.subspan(voxel), [](float value) { return value != 0; })) {
            throw FileError(path_, "is cut short: it has fewer ODFs than voxels with fibres");
        }
        header.size[3] = std::int64_t(count);
        header.declared.kind = VolumeKind::Amplitudes;
        header.generate = [owner = matrices_, odfs, box = header.box()](const glm::ivec3& at,
                                                                        std::span<float> values) {
            if (const OdfPlace& odf = (*odfs)[box.indexOf(at)]; odf.block != nullptr) {
                odf.block->unpack(odf.index, values);
            }
        };
    }

    /// Each fibre has a length, and a direction that is a vector or the number of a vertex.
    void describeFibres(VolumeHeader& header) const {
        struct Fibre {
            std::span<const float> lengths, vectors, indices;
        };
        const std::size_t voxels = header.box().count();
        std::vector<Fibre> fibres;
        if (!has("odf_vertices") && !has("dir0")) {
            float highest = 0;
            for (const auto& [name, indices] : matrices_->plain) {
                highest = isNumbered(name, "index") && !indices.empty()
                              ? std::max(highest, std::ranges::max(indices))
                              : highest;
            }
            header.missingDirections =
                std::make_shared<std::vector<float>>(3 * std::size_t(std::min(highest, 65535.0F) + 1));
        }
        for (std::string k = "0"; fibres.empty() || has("fa" + k); k = std::to_string(fibres.size())) {
            const auto lengths = matrix("fa" + k, voxels);
            fibres.push_back(has("dir" + k)
                                 ? Fibre{lengths, matrix("dir" + k, 3 * voxels), {}}
                                 : Fibre{lengths,
                                         header.missingDirections ? *header.missingDirections
                                                                  : matrix("odf_vertices", 3, true),
                                         matrix("index" + k, voxels)});
            if (!std::ranges::all_of(fibres.back().indices, [&](float index) {
                    return index >= 0 && 3 * double(index) + 3 <= double(fibres.back().vectors.size());
                })) {
                throw FileError(path_, "is corrupt: a fibre names a direction that is not there");
            }
        }
        header.size[3] = 3 * std::int64_t(fibres.size());
        header.declared.kind = VolumeKind::Peaks;
        header.generate = [owner = matrices_, table = header.missingDirections, fibres,
                           box = header.box()](const glm::ivec3& at, std::span<float> values) {
            const std::size_t voxel = box.indexOf(at);
            for (std::size_t i = 0; i < values.size(); ++i) {
                const Fibre& fibre = fibres[i / 3];
                values[i] =
                    fibre.lengths[voxel] *
                    fibre.vectors[3 * (fibre.indices.empty() ? voxel : std::size_t(fibre.indices[voxel])) +
                                  i % 3];
            }
        };
    }

private:
    struct OdfPlace {
        const PackedOdfs* block = nullptr;
        std::size_t index = 0;
    };

    Path path_;
    std::shared_ptr<const Matrices> matrices_;
};

} // namespace

VolumeHeader readFib(const InputFile& file, const ReadHints& /*hints*/) {
    const FibFile fib(file);
    VolumeHeader header;
    header.path = file.path();
    header.formatName = "DSI Studio";
    header.hasValueAxis = true;
    header.declaredBy = "its format";
    header.declared.frame = ShFrame::Voxel;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double size = fib.matrix("dimension", 3)[axis], spacing = fib.matrix("voxel_size", 3)[axis];
        header.size[axis] = size >= 1 && size < 1e9 ? std::int64_t(size) : 0;
        header.affine[int(axis)][int(axis)] = axis < 2 ? -spacing : spacing;
        header.affine[3][int(axis)] = -header.affine[int(axis)][int(axis)] * (size - 1) / 2;
    }
    for (std::size_t i = 0; i < 12 && fib.has("trans"); ++i) {
        header.affine[int(i % 4)][int(i / 4)] = fib.matrix("trans", 16)[i];
    }
    header.geometryDoubt = fib.has("trans") ? ""
                                            : "it gives no position in the scanner, so it is centred, with "
                                              "its axes taken as LPS. A mask or an underlay may not line up";
    validate(header);
    fib.describeAnatomy(header);
    fib.has("odf0") ? fib.describeOdfs(header) : fib.describeFibres(header);
    validate(header);
    return header;
}

} // namespace sphermite::toolkit
