// A grid as a file holds it: of any dimension, order and storage, and ready to upload. docs/file-format.md is
// the spec.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/grid/grid.hpp>
#include <sphermite/io/map_file.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

struct GridFile {
    /// What it stands for: "grid", "heightfield" or "sdf".
    std::string layout = "grid";
    std::vector<GridAxis> axes = {};
    int order = 1;
    GridStorage storage = GridStorage::Total;
    /// 2 or 4.
    int bytesPerNumber = 4;
    GridSettings settings = {};
    /// Each node takes texelsPerNode() texels in a row, and the last of them is filled up with zeros.
    std::vector<std::byte> texels = {};
    /// Any text of yours, kept as it is.
    std::map<std::string, std::string> attributes = {};

    GridFormat format() const noexcept { return {int(axes.size()), order, storage}; }

    /// Numbers per texel: 1, 2 or 4.
    std::size_t components() const noexcept {
        return format().numbersPerNode() > 2 ? 4 : format().numbersPerNode();
    }
    std::size_t texelsPerNode() const noexcept { return (format().numbersPerNode() + 3) / 4; }

    /// The texture's width, height and depth. It is 1 along an axis that the grid does not have.
    glm::uvec3 extent() const noexcept {
        glm::uvec3 size(texelsPerNode(), 1, 1);
        for (std::size_t axis = 0; axis < axes.size(); ++axis) {
            size[int(axis)] *= unsigned(axes[axis].cells() + 1);
        }
        return size;
    }

    /// The VkFormat: R, RG or RGBA in 16- or 32-bit SFLOAT, or R16G16_SNORM for `Packed`.
    std::uint32_t vulkanFormat() const noexcept {
        return storage == GridStorage::Packed ? detail::r16g16Snorm
                                              : detail::floatFormat(int(components()), bytesPerNumber);
    }
};

namespace detail {

/// What `texels` must hold. Throws std::invalid_argument for a format or a size that no file has.
inline std::size_t texelBytes(const GridFile& file) {
    constexpr int maxOrder = 7;
    if (!file.format().isValid() || file.order > maxOrder ||
        (file.bytesPerNumber != 2 && (file.bytesPerNumber != 4 || file.storage == GridStorage::Packed))) {
        fail("a grid's file has 1 to 3 axes, an order from 0 to 7 and numbers of 2 or 4 bytes, "
             "and packed storage needs order 1, 2 or 3 axes and 2 bytes");
    }
    return gridNumberCount(file.axes, file.components() * file.texelsPerNode()) *
           std::size_t(file.bytesPerNumber);
}

/// Cuts records of `from` bytes to `to` bytes, or fills them up with zeros.
SPHERMITE_LAZY std::vector<std::byte> restride(std::span<const std::byte> bytes, std::size_t from,
                                               std::size_t to) {
    std::vector<std::byte> result(bytes.size() / from * to);
    for (std::size_t record = 0; record * from < bytes.size(); ++record) {
        std::memcpy(&result[record * to], &bytes[record * from], std::min(from, to));
    }
    return result;
}

template <class Stored>
GridFile numbersToFile(std::span<const GridAxis> axes, const GridFormat& format,
                       std::span<const Stored> numbers, const GridSettings& settings) {
    static_assert(sizeof(Stored) <= 4, "files hold float or Half: use convert first");
    GridFile file{"grid", {axes.begin(), axes.end()}, format.order, format.storage, sizeof(Stored), settings};
    file.texels = restride(std::as_bytes(numbers), format.numbersPerNode() * sizeof(Stored),
                           file.components() * file.texelsPerNode() * sizeof(Stored));
    return file;
}

/// Without the padding. `Stored` is std::int16_t for `Packed`, and else at least as wide as the file's
/// numbers.
template <class Stored>
std::vector<Stored> storedNumbers(const GridFile& file) {
    if (file.texels.size() != texelBytes(file)) {
        fail<FileError>("is corrupt: its texels do not fit its cells");
    }
    const auto size = std::size_t(file.bytesPerNumber);
    const std::vector<std::byte> bytes = restride(
        file.texels, file.components() * file.texelsPerNode() * size, file.format().numbersPerNode() * size);
    if constexpr (sizeof(Stored) == 2) {
        return unpackNumbers<Stored, Stored>(bytes);
    } else {
        return size == 2 ? unpackNumbers<Stored, Half>(bytes) : unpackNumbers<Stored, float>(bytes);
    }
}

SPHERMITE_HEAVY GridNumbers fileToNumbers(const GridFile& file);

/// `bytesPerNumber` is ignored for `Packed`.
SPHERMITE_HEAVY GridFile numbersToFile(const GridNumbers& grid, int bytesPerNumber, Range range,
                                       Outside outside);

inline constexpr std::array<std::string_view, 3> storageNames{"total", "tensor", "packed"};
inline constexpr std::array<std::string_view, 3> outsideNames{"clamp", "extend", "distance"};

SPHERMITE_LAZY std::string describeFormat(const GridFormat& format) {
    return "a " + std::string(storageNames[std::size_t(format.storage)]) + " grid of order " +
           std::to_string(format.order) + " in " + std::to_string(format.dimension) + "D";
}

} // namespace detail

/// `grid` is a `Grid` or a `GridView`.
template <class AnyGrid>
    requires requires { AnyGrid::format; }
GridFile toFile(const AnyGrid& grid) {
    return detail::numbersToFile(grid.axes(), AnyGrid::format, grid.numbers(), grid.settings());
}

/// `Stored` may be wider than the file's numbers. Throws `FileError` for another dimension, order or
/// storage.
template <int Dimension, int Order = 1, GridStorage Storage = GridStorage::Total,
          class Stored = DefaultGridNumber<Storage>>
Grid<Dimension, Order, Storage, Stored> toGrid(const GridFile& file) {
    if (constexpr GridFormat wanted{Dimension, Order, Storage}; file.format() != wanted) {
        detail::fail<FileError>("holds ", detail::describeFormat(file.format()), ", not ",
                                detail::describeFormat(wanted));
    }
    if (sizeof(Stored) < std::size_t(file.bytesPerNumber)) {
        detail::fail<FileError>("holds 32-bit numbers: load them as float, and then use convert");
    }
    return {detail::fixedAxes<Dimension>(file.axes), detail::storedNumbers<Stored>(file), file.settings};
}

/// Another name for `toFile`.
template <class AnyGrid>
GridFile toGridFile(const AnyGrid& grid) {
    return toFile(grid);
}

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)

namespace sphermite::detail {

SPHERMITE_HEAVY GridNumbers fileToNumbers(const GridFile& file) {
    return file.storage == GridStorage::Packed
               ? decodeGrid<std::int16_t>(file.axes, file.format(), storedNumbers<std::int16_t>(file),
                                          file.settings)
               : decodeGrid<float>(file.axes, file.format(), storedNumbers<float>(file), file.settings);
}

SPHERMITE_HEAVY GridFile numbersToFile(const GridNumbers& grid, int bytesPerNumber, Range range,
                                       Outside outside) {
    const auto encode = [&]<class Stored>(Stored) {
        GridSettings settings{.outside = outside};
        const std::vector<Stored> stored = encodeGrid<Stored>(grid, range, settings);
        return numbersToFile<Stored>(grid.axes, grid.format, stored, settings);
    };
    return grid.format.storage == GridStorage::Packed ? encode(std::int16_t())
           : bytesPerNumber == 2                      ? encode(Half())
                                                      : encode(float());
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
