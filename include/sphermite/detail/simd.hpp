// The operations of detail/lanes.hpp for xsimd batches.
#pragma once

#include <sphermite/detail/simd_x86.hpp>
#include <sphermite/types.hpp>

#include <bit>
#include <numbers>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class T, class Arch>
struct Lanes<xsimd::batch<T, Arch>> {
    using Real = xsimd::batch<T, Arch>;
    using Scalar = T;
    static constexpr std::size_t width = Real::size;
    using Offsets = std::array<std::uint32_t, width>;
    using Bits = xsimd::batch<std::uint32_t, Arch>;
    using Ints = xsimd::batch<std::int32_t, Arch>;
    using Fast = Rows<std::is_same_v<T, float> ? sizeof(Real) : 0>;

    SPHERMITE_INLINE static Real select(const typename Real::batch_bool_type& condition, const Real& yes,
                                        const Real& no) noexcept {
        return xsimd::select(condition, yes, no);
    }
    SPHERMITE_INLINE static Real abs(const Real& x) noexcept { return xsimd::abs(x); }
    SPHERMITE_INLINE static Real sqrt(const Real& x) noexcept { return xsimd::sqrt(x); }
    SPHERMITE_INLINE static Real max(const Real& a, const Real& b) noexcept { return xsimd::max(a, b); }
    SPHERMITE_INLINE static Real min(const Real& a, const Real& b) noexcept { return xsimd::min(a, b); }
    SPHERMITE_INLINE static Real floor(const Real& x) noexcept {
        if constexpr (std::is_same_v<T, double> && width == 2) {
            // On SSE2, xsimd rounds doubles by adding and subtracting a large number, which -ffast-math
            // cancels.
            std::array<T, width> lanes;
            x.store_unaligned(lanes.data());
            return fromLanes([&](std::size_t lane) { return std::floor(lanes[lane]); });
        } else {
            return xsimd::floor(x);
        }
    }
    SPHERMITE_INLINE static bool any(const typename Real::batch_bool_type& condition) noexcept {
        return xsimd::any(condition);
    }
    // xsimd's own `bitwise_cast` takes a batch type up to version 10, and an element type from 11 on.
    SPHERMITE_INLINE static Bits toBits(const Real& whole) noexcept {
        return std::bit_cast<Bits>(xsimd::to_int(whole));
    }
    SPHERMITE_INLINE static Real fromBits(const Bits& bits) noexcept {
        return xsimd::to_float(std::bit_cast<Ints>(bits));
    }

    /// For floats within +-87. xsimd 8's own does not compile for AVX-512 under GCC.
    SPHERMITE_INLINE static Real exp(const Real& x) noexcept {
        const Real twos = floor(x * Real(std::numbers::log2e_v<float>) + Real(0.5F));
        const Real rest = (x - twos * Real(0.693359375F)) + twos * Real(2.12194440e-4F);
        Real sum(1.0F);
        SPHERMITE_UNROLL
        for (int power = 7; power > 0; --power) {
            sum = sum * (rest * Real(1 / float(power))) + Real(1.0F);
        }
        return sum * std::bit_cast<Real>(toBits(twos + Real(127.0F)) << 23);
    }

    SPHERMITE_INLINE static Real goldenTurns(const Real& index) noexcept {
        if constexpr (std::is_same_v<T, float>) {
            return fromBits(toBits(index) * Bits(0x9e3779b9U) + toBits(index * Real(0.49723029F))) *
                   Real(0x1p-32F);
        } else {
            std::array<T, width> indices;
            select(index >= Real(T(0)), index, Real(T(0))).store_unaligned(indices.data());
            return fromLanes([&](std::size_t lane) { return Lanes<T>::goldenTurns(indices[lane]); });
        }
    }

    SPHERMITE_INLINE static Real copySign(const Real& magnitude, const Real& sign) noexcept {
        return magnitude | (sign & Real(T(-0.0)));
    }

    /// NaN may come through; `offsets` keeps it in bounds.
    SPHERMITE_INLINE static Real floorWithin(const Real& x, int first, int last) noexcept {
        const Real held = xsimd::min(xsimd::max(x, Real(T(first))), Real(T(last)));
        if constexpr (std::is_same_v<T, double>) {
            return floor(held);
        } else {
            return xsimd::trunc(held);
        }
    }

    SPHERMITE_INLINE static Offsets offsets(const Real& row, const Real& column, int rowLength,
                                            std::uint32_t last) noexcept {
        Offsets result;
        if constexpr (std::is_same_v<T, float>) {
            xsimd::min(toBits(row) * Bits(std::uint32_t(rowLength)) + toBits(column), Bits(last))
                .store_unaligned(result.data());
#if defined(__GNUC__)
            // Reloading each offset is cheaper than the lane extractions that the compiler would use instead.
            asm("" : "+m"(result));
#endif
        } else {
            std::array<T, width> exact;
            const Real offset = row * Real(T(rowLength)) + column;
            select(offset >= Real(T(0)), offset, Real(T(0))).store_unaligned(exact.data());
            for (std::size_t lane = 0; lane < width; ++lane) {
                result[lane] = std::min(static_cast<std::uint32_t>(exact[lane]), last);
            }
        }
        return result;
    }

    template <std::size_t Count, class Stored>
    SPHERMITE_INLINE static std::array<Real, Count> loadRow(const Stored* base,
                                                            const Offsets& offset) noexcept {
        if constexpr (Fast::available && Count == 2) {
            const auto row = loadTransposed<2>(base, offset);
            return {row[0], row[1]};
        } else if constexpr (Fast::available && Count == 4) {
            return loadTransposed<4>(base, offset);
        } else if constexpr (Fast::available && Count == 5) {
            const auto row = loadTransposed<4>(base, offset);
            return {row[0], row[1], row[2], row[3], loadTransposed<2>(base + 3, offset)[1]};
        } else if constexpr (Fast::available && Count == 8) {
            std::array<Real, 4> a;
            std::array<Real, 4> b;
            if constexpr (width == 16 && !std::is_same_v<Stored, double>) {
                SPHERMITE_UNROLL
                for (std::size_t i = 0; i < 4; ++i) {
                    Fast::loadPair(base, &offset[i], a[i].data, b[i].data);
                }
                a = transpose(a);
                b = transpose(b);
            } else {
                a = loadTransposed<4>(base, offset);
                b = loadTransposed<4>(base + 4, offset);
            }
            return {a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]};
        } else if constexpr (Fast::available && Count > 4 && Count % 2 == 0) {
            constexpr std::size_t piece = Count > 8 ? 8 : 4;
            const auto first = loadRow<piece>(base, offset);
            const auto rest = loadRow<Count - piece>(base + piece, offset);
            std::array<Real, Count> row;
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < Count; ++i) {
                row[i] = i < piece ? first[i] : rest[i - piece];
            }
            return row;
        } else {
            std::array<Real, Count> row;
            for (std::size_t i = 0; i < Count; ++i) {
                row[i] = fromLanes([&](std::size_t lane) { return static_cast<T>(base[offset[lane] + i]); });
            }
            return row;
        }
    }

    /// Reads `width` directions, and may read the first number of one more.
    SPHERMITE_INLINE static Vec3<Real> load(const Vec3<T>* directions) noexcept {
        if constexpr (Fast::available && sizeof(Vec3<T>) == 12 && width == 16) {
            const T* triples = &directions->x;
            return {Real(Fast::template loadComponent<0>(triples)),
                    Real(Fast::template loadComponent<1>(triples)),
                    Real(Fast::template loadComponent<2>(triples))};
        } else if constexpr (Fast::available) {
            Offsets offset;
            SPHERMITE_UNROLL
            for (std::size_t lane = 0; lane < width; ++lane) {
                offset[lane] = std::uint32_t(lane * sizeof(Vec3<T>) / sizeof(T));
            }
            const auto row = loadTransposed<4>(&directions->x, offset);
            return {row[0], row[1], row[2]};
        } else {
            return {fromLanes([&](std::size_t lane) { return directions[lane].x; }),
                    fromLanes([&](std::size_t lane) { return directions[lane].y; }),
                    fromLanes([&](std::size_t lane) { return directions[lane].z; })};
        }
    }

    template <glm::length_t Dimension>
        requires(Dimension < 3)
    SPHERMITE_INLINE static glm::vec<Dimension, Real> load(const glm::vec<Dimension, T>* points) noexcept {
        const Real x = fromLanes([&](std::size_t lane) { return points[lane].x; });
        if constexpr (Dimension == 1) {
            return glm::vec<1, Real>(x);
        } else {
            return {x, fromLanes([&](std::size_t lane) { return points[lane].y; })};
        }
    }

    /// A value with its gradient: `Sample` or `GridSample`.
    template <class Wide, class Record>
        requires requires(Record record) { record.gradient; }
    SPHERMITE_INLINE static void store(const Wide& sample, Record* out) noexcept {
        constexpr int dimension = requires { sample.gradient.z; }   ? 3
                                  : requires { sample.gradient.y; } ? 2
                                                                    : 1;
        if constexpr (Fast::available && dimension == 3 && sizeof(Record) == 16) {
            const std::array<Real, 4> records =
                transpose({sample.value, sample.gradient.x, sample.gradient.y, sample.gradient.z});
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < 4; ++i) {
                Fast::store(records[i], &out[i].value);
            }
        } else {
            std::array<T, width> lanes;
            SPHERMITE_UNROLL
            for (int part = 0; part <= dimension; ++part) {
                (part < dimension ? sample.gradient[part] : sample.value).store_unaligned(lanes.data());
                for (std::size_t lane = 0; lane < width; ++lane) {
                    (part < dimension ? out[lane].gradient[part] : out[lane].value) = lanes[lane];
                }
            }
        }
    }

    SPHERMITE_INLINE static void store(const Real& value, T* out) noexcept { value.store_unaligned(out); }
    SPHERMITE_INLINE static Bits load(const std::uint32_t* codes) noexcept {
        return Bits::load_unaligned(codes);
    }
    SPHERMITE_INLINE static void store(const Bits& codes, std::uint32_t* out) noexcept {
        codes.store_unaligned(out);
    }

    SPHERMITE_INLINE static void store(const Vec3<Real>& vector, Vec3<T>* out) noexcept {
        if constexpr (Fast::available && sizeof(Vec3<T>) == 12 && width == 16) {
            Fast::storeTriples(vector.x, vector.y, vector.z, &out->x);
        } else {
            std::array<Sample<T>, width> records;
            store(Sample<Real>{vector.x, vector}, records.data());
            for (std::size_t lane = 0; lane < width; ++lane) {
                out[lane] = records[lane].gradient;
            }
        }
    }

private:
    template <class Lane>
    SPHERMITE_INLINE static Real fromLanes(const Lane& at) noexcept {
        std::array<T, width> lanes;
        for (std::size_t lane = 0; lane < width; ++lane) {
            lanes[lane] = at(lane);
        }
        return Real::load_unaligned(lanes.data());
    }

    /// A 4x4 transpose within each 128-bit block.
    SPHERMITE_INLINE static std::array<Real, 4> transpose(const std::array<Real, 4>& r) noexcept {
        const auto low01 = Fast::template shuffle<0x44>(r[0], r[1]);
        const auto high01 = Fast::template shuffle<0xee>(r[0], r[1]);
        const auto low23 = Fast::template shuffle<0x44>(r[2], r[3]);
        const auto high23 = Fast::template shuffle<0xee>(r[2], r[3]);
        return {Real(Fast::template shuffle<0x88>(low01, low23)),
                Real(Fast::template shuffle<0xdd>(low01, low23)),
                Real(Fast::template shuffle<0x88>(high01, high23)),
                Real(Fast::template shuffle<0xdd>(high01, high23))};
    }

    template <std::size_t Count, class Stored>
    SPHERMITE_INLINE static std::array<Real, 4> loadTransposed(const Stored* base,
                                                               const Offsets& offset) noexcept {
        return transpose({Real(Fast::template load<Count>(base, &offset[0])),
                          Real(Fast::template load<Count>(base, &offset[1])),
                          Real(Fast::template load<Count>(base, &offset[2])),
                          Real(Fast::template load<Count>(base, &offset[3]))});
    }
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
