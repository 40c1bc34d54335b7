// Moves between arrays of small records and vectors with one record in each lane. Short loads and transposes
// are about twice as fast as gathers.
#pragma once

#include <sphermite/detail/wide_instructions.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class T, std::size_t Bytes>
class WideRecords {
    using Real = Wide<T, Bytes>;
    /// The numbers in a block of 16 bytes.
    static constexpr std::size_t block = 16 / sizeof(T);

public:
    static constexpr std::size_t width = Real::size;
    using Offsets = std::array<std::uint32_t, width>;

    /// `Count` numbers in a row, from each lane's offset on.
    template <std::size_t Count, class Stored>
    SPHERMITE_INLINE static std::array<Real, Count> loadRow(const Stored* base,
                                                            const Offsets& offsets) noexcept {
        // Narrow numbers are moved as floats, and widened afterwards.
        using Moved = std::conditional_t<sizeof(Stored) < 8 && width >= 4, float, T>;
        constexpr std::size_t step =
            width == 16 && Count >= 8 ? 8 : std::min(Count == 3 ? 2 : Count, 16 / sizeof(Moved));
        std::array<Real, Count> row;
        SPHERMITE_UNROLL
        for (std::size_t done = 0; done < Count; done += step) {
            // The last piece may overlap the one before it, so that no load passes the row's end.
            const std::size_t first = std::min(done, Count - step);
            auto columns = loadColumns<Moved, step>(base + first, offsets);
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < step; ++i) {
                row[first + i] = columns[i].template to<T>();
            }
        }
        return row;
    }

    /// Reads `width` directions, and may read the first number of one more.
    SPHERMITE_INLINE static Vec3<Real> load(const Vec3<T>* directions) noexcept {
        const T* numbers = &directions->x;
        if constexpr (hasPackedTriples) {
            std::array<Real, 3> parts{Real::load(numbers), Real::load(numbers + 16),
                                      Real::load(numbers + 32)};
            return {everyThird<0>(parts), everyThird<1>(parts), everyThird<2>(parts)};
        } else {
            Offsets offsets;
            SPHERMITE_UNROLL
            for (std::size_t lane = 0; lane < width; ++lane) {
                offsets[lane] = std::uint32_t(lane * sizeof(Vec3<T>) / sizeof(T));
            }
            auto row = loadRow<4>(numbers, offsets);
            return {row[0], row[1], row[2]};
        }
    }

    template <glm::length_t Dimension>
        requires(Dimension < 3)
    SPHERMITE_INLINE static glm::vec<Dimension, Real> load(const glm::vec<Dimension, T>* points) noexcept {
        static_assert(sizeof *points == Dimension * sizeof(T));
        Real low = Real::load(&points->x);
        if constexpr (Dimension == 1) {
            return {low};
        } else {
            Real high = Real::load(&points[width / 2].x);
            return {pickLanes<width>(low, high, [](std::size_t i) { return 2 * i; }),
                    pickLanes<width>(low, high, [](std::size_t i) { return 2 * i + 1; })};
        }
    }

    SPHERMITE_INLINE static Wide<std::uint32_t, 4 * width> load(const std::uint32_t* codes) noexcept {
        return Wide<std::uint32_t, 4 * width>::load(codes);
    }

    template <class Number, std::size_t Size>
    SPHERMITE_INLINE static void store(const Wide<Number, Size>& numbers, Number* out) noexcept {
        numbers.store(out);
    }

    /// A value with its gradient: `Sample` or `GridSample`.
    template <class Found, class Record>
        requires requires(Record record) { record.gradient; }
    SPHERMITE_INLINE static void store(const Found& sample, Record* out) noexcept {
        constexpr int dimension = int(sizeof sample.gradient / sizeof(Real));
        if constexpr (dimension == 3 && sizeof(Record) == 4 * sizeof(T)) {
            const auto& [x, y, z] = sample.gradient;
            if constexpr (block == 4) {
                storeColumns({sample.value, x, y, z}, &out->value);
            } else {
                storeColumns({sample.value, x}, &out->value);
                storeColumns({y, z}, &out->value + 2);
            }
        } else {
            std::array<T, width> lanes;
            SPHERMITE_UNROLL
            for (int part = 0; part <= dimension; ++part) {
                (part < dimension ? sample.gradient[part] : sample.value).store(lanes.data());
                for (std::size_t lane = 0; lane < width; ++lane) {
                    (part < dimension ? out[lane].gradient[part] : out[lane].value) = lanes[lane];
                }
            }
        }
    }

    SPHERMITE_INLINE static void store(const Vec3<Real>& vector, Vec3<T>* out) noexcept {
        if constexpr (hasPackedTriples) {
            inTurns<0>(vector).store(&out->x);
            inTurns<16>(vector).store(&out->x + 16);
            inTurns<32>(vector).store(&out->x + 32);
        } else {
            std::array<Sample<T>, width> records;
            store(Sample<Real>{vector.x, vector}, records.data());
            std::ranges::transform(records, out, &Sample<T>::gradient);
        }
    }

private:
    /// AVX-512 picks any lanes of two vectors with one instruction, which beats transposes for these.
    static constexpr bool hasPackedTriples = width == 16 && sizeof(Vec3<T>) == 12;

    template <std::size_t Axis>
    SPHERMITE_INLINE static Real everyThird(const std::array<Real, 3>& parts) noexcept {
        Real early = pickLanes<16>(parts[0], parts[1], [](std::size_t i) { return (3 * i + Axis) % 32; });
        return pickLanes<16>(early, parts[2],
                             [](std::size_t i) { return 3 * i + Axis < 32 ? i : 3 * i + Axis - 16; });
    }

    /// Of x, y, z, x, y, z and so on, the 16 numbers from `First` on.
    template <std::size_t First>
    SPHERMITE_INLINE static Real inTurns(const Vec3<Real>& v) noexcept {
        Real xy =
            pickLanes<16>(v.x, v.y, [](std::size_t i) { return (First + i) / 3 + (First + i) % 3 % 2 * 16; });
        return pickLanes<16>(xy, v.z,
                             [](std::size_t i) { return (First + i) % 3 < 2 ? i : 16 + (First + i) / 3; });
    }

    /// One record, in a vector of at least 16 bytes.
    template <class Moved, std::size_t Count, class Stored>
    SPHERMITE_INLINE static auto loadRecord(const Stored* numbers) noexcept {
        Wide<Moved, std::max<std::size_t>(Count * sizeof(Moved), 16)> record;
        if constexpr (std::is_same_v<Stored, float> && Count == 2 && record.size == 4) {
            record = loadEightBytes(numbers).template as<float>();
        } else if constexpr (Count < record.size) {
            record = quadOf(float(numbers[0]), float(numbers[1]), 0, 0);
        } else if constexpr (std::is_same_v<Stored, Half> && Count >= 4 && convertsHalves<Bytes>) {
            loadHalves(numbers, record);
        } else if constexpr (sizeof(Stored) == 2 && Count == 4) {
            record = loadQuad(numbers);
        } else {
            record = record.load(numbers);
        }
        return record;
    }

    /// The records of `Records` lanes, each `Stride` after the one before, side by side.
    template <class Moved, std::size_t Count, std::size_t Records, std::size_t Stride, class Stored>
    SPHERMITE_INLINE static auto joinRecords(const Stored* base, const std::uint32_t* offset) noexcept {
        if constexpr (Records == 1) {
            return loadRecord<Moved, Count>(base + *offset);
        } else {
            auto low = joinRecords<Moved, Count, Records / 2, Stride>(base, offset);
            Wide<Moved, 2 * sizeof low> both;
            join(low, joinRecords<Moved, Count, Records / 2, Stride>(base, offset + Records / 2 * Stride),
                 both);
            return both;
        }
    }

    /// From `Count` numbers for each lane to a vector for each of those.
    template <class Moved, std::size_t Count, class Stored>
    SPHERMITE_INLINE static auto loadColumns(const Stored* base, const Offsets& offsets) noexcept {
        using Column = Wide<Moved, width * sizeof(Moved)>;
        constexpr std::size_t side = 16 / sizeof(Moved);
        if constexpr (Count == 1) {
            return std::array{Column::fromLanes([&](std::size_t lane)
                                                    SPHERMITE_INLINE_LAMBDA { return base[offsets[lane]]; })};
        } else if constexpr (Count == 8) {
            // Two blocks from each load halve the loads.
            std::array<Column, 4> a, b;
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < 4; ++i) {
                Column low = joinRecords<Moved, 8, 2, 4>(base, &offsets[i]),
                       high = joinRecords<Moved, 8, 2, 4>(base, &offsets[i + 8]);
                a[i] = pickLanes<16>(low, high, [](std::size_t lane) { return lane / 4 * 8 + lane % 4; });
                b[i] = pickLanes<16>(low, high, [](std::size_t lane) { return lane / 4 * 8 + lane % 4 + 4; });
            }
            a = transposeBlocks(a);
            b = transposeBlocks(b);
            return std::array{a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]};
        } else {
            std::array<Column, side> rows;
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < side; ++i) {
                rows[i] = joinRecords<Moved, Count, width / side, side>(base, &offsets[i]);
            }
            return transposeBlocks(rows);
        }
    }

    /// The reverse, into records of four numbers.
    SPHERMITE_INLINE static void storeColumns(const std::array<Real, block>& columns, T* out) noexcept {
        auto rows = transposeBlocks(columns);
        [&]<std::size_t... Lane>(std::index_sequence<Lane...>) SPHERMITE_INLINE_LAMBDA {
            (partOf<Lane / block * block, block>(rows[Lane % block]).store(out + 4 * Lane), ...);
        }(std::make_index_sequence<width>());
    }
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
