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
    /// For doubles: the float registers with as many lanes.
    using Narrow = Rows<std::is_same_v<T, double> ? sizeof(Real) / 2 : 0>;
    /// And those of the same size, whose 128-bit blocks then hold two doubles.
    using Pairs = Rows<std::is_same_v<T, double> ? sizeof(Real) : 0>;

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
            // Adding 2^52 leaves a whole number in the low bits.
            std::array<T, width> shifted;
            (row * Real(T(rowLength)) + column + Real(0x1p52)).store_unaligned(shifted.data());
            SPHERMITE_UNROLL
            for (std::size_t lane = 0; lane < width; ++lane) {
                result[lane] = std::min(std::uint32_t(std::bit_cast<std::uint64_t>(shifted[lane])), last);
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
        } else if constexpr (Narrow::available && Count % 4 == 0 && !std::is_same_v<Stored, double>) {
            std::array<Real, Count> row;
            SPHERMITE_UNROLL
            for (std::size_t first = 0; first < Count; first += 4) {
                const auto quad = loadWidened(base + first, offset);
                SPHERMITE_UNROLL
                for (std::size_t i = 0; i < 4; ++i) {
                    row[first + i] = quad[i];
                }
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
        } else if constexpr (Pairs::available) {
            const auto xy = loadPairs<sizeof(Vec3<T>)>(&directions->x);
            return {xy[0], xy[1], loadPairs<sizeof(Vec3<T>)>(&directions->y)[1]};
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
        } else if constexpr (Pairs::available && dimension == 3 && sizeof(Record) == 32) {
            storePairs(sample.value, sample.gradient.x, &out->value);
            storePairs(sample.gradient.y, sample.gradient.z, &out->gradient.y);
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

    /// Two neighbouring doubles from each of `width` records.
    template <std::size_t RecordBytes>
    SPHERMITE_INLINE static std::array<Real, 2> loadPairs(const T* first) noexcept {
        // Block b of `Rows::load` comes from entry 4b.
        constexpr auto step = std::uint32_t(2 * RecordBytes / sizeof(float));
        constexpr std::array<std::uint32_t, 13> starts{0, 0,        0, 0, step, 0,       0,
                                                       0, 2 * step, 0, 0, 0,    3 * step};
        const auto* floats = reinterpret_cast<const float*>(first);
        const auto even = Pairs::template load<4>(floats, starts.data());
        const auto odd = Pairs::template load<4>(floats + step / 2, starts.data());
        return {std::bit_cast<Real>(Pairs::template shuffle<0x44>(even, odd)),
                std::bit_cast<Real>(Pairs::template shuffle<0xee>(even, odd))};
    }

    /// The reverse, for records of four doubles.
    SPHERMITE_INLINE static void storePairs(const Real& a, const Real& b, T* first) noexcept {
        const auto left = std::bit_cast<xsimd::batch<float, Arch>>(a),
                   right = std::bit_cast<xsimd::batch<float, Arch>>(b);
        Pairs::store(Pairs::template shuffle<0x44>(left, right), reinterpret_cast<float*>(first));
        Pairs::store(Pairs::template shuffle<0xee>(left, right), reinterpret_cast<float*>(first + 4));
    }

    /// A 4x4 transpose within each 128-bit block of the float registers that `Moves` serves.
    template <class Moves, class Register>
    SPHERMITE_INLINE static std::array<Real, 4> transposeWith(const Register& a, const Register& b,
                                                              const Register& c, const Register& d) noexcept {
        const auto toReal = [](const auto& floats) SPHERMITE_INLINE_LAMBDA {
            if constexpr (std::is_same_v<T, double>) {
                return Real(Moves::widen(floats));
            } else {
                return Real(floats);
            }
        };
        const auto lowAb = Moves::template shuffle<0x44>(a, b);
        const auto highAb = Moves::template shuffle<0xee>(a, b);
        const auto lowCd = Moves::template shuffle<0x44>(c, d);
        const auto highCd = Moves::template shuffle<0xee>(c, d);
        return {toReal(Moves::template shuffle<0x88>(lowAb, lowCd)),
                toReal(Moves::template shuffle<0xdd>(lowAb, lowCd)),
                toReal(Moves::template shuffle<0x88>(highAb, highCd)),
                toReal(Moves::template shuffle<0xdd>(highAb, highCd))};
    }

    SPHERMITE_INLINE static std::array<Real, 4> transpose(const std::array<Real, 4>& rows) noexcept {
        return transposeWith<Fast>(rows[0], rows[1], rows[2], rows[3]);
    }

    template <class Stored>
    SPHERMITE_INLINE static std::array<Real, 4> loadWidened(const Stored* base,
                                                            const Offsets& offset) noexcept {
        return transposeWith<Narrow>(
            Narrow::template load<4>(base, &offset[0]), Narrow::template load<4>(base, &offset[1]),
            Narrow::template load<4>(base, &offset[2]), Narrow::template load<4>(base, &offset[3]));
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
