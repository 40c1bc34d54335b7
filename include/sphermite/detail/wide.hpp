// The operations of detail/lanes.hpp for the compiler's own vector types. Unlike xsimd's batches these need
// no -march, so `runWidest` can compile a generic lookup once for each instruction set, in functions of their
// own that no other code shares.
#pragma once

#include <sphermite/detail/lanes.hpp>
#include <sphermite/detail/simd_level.hpp>
#include <sphermite/map/half.hpp>
#include <sphermite/types.hpp>

#include <cstring>
#include <immintrin.h>
#include <limits>
#include <utility>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class T, std::size_t Bytes>
struct alignas(Bytes) Wide {
    SPHERMITE_VECTOR(T, Bytes);
    static constexpr std::size_t size = Bytes / sizeof(T);

    Vector lanes;

    Wide() = default;
    // With copies of its own, the struct is passed by reference with or without AVX, so a call that was not
    // inlined is only slow, and never wrong. GCC's implicit ones would also go through memory, 16 bytes at a
    // time. NOLINTBEGIN(modernize-use-equals-default)
    SPHERMITE_INLINE Wide(const Wide& other) noexcept : lanes(other.lanes) {}
    SPHERMITE_INLINE Wide& operator=(const Wide& other) noexcept {
        lanes = other.lanes;
        return *this;
    }
    // NOLINTEND(modernize-use-equals-default)
    SPHERMITE_INLINE Wide(T number) noexcept
        : Wide(typename VectorOf<T, 16>::Type{number}, std::make_index_sequence<size>()) {}
    SPHERMITE_INLINE Wide(const Vector& given) noexcept : lanes(given) {}

    SPHERMITE_INLINE friend Wide operator+(const Wide& a, const Wide& b) noexcept {
        return a.lanes + b.lanes;
    }
    SPHERMITE_INLINE friend Wide operator-(const Wide& a, const Wide& b) noexcept {
        return a.lanes - b.lanes;
    }
    SPHERMITE_INLINE friend Wide operator*(const Wide& a, const Wide& b) noexcept {
        return a.lanes * b.lanes;
    }
    SPHERMITE_INLINE friend Wide operator/(const Wide& a, const Wide& b) noexcept {
        return a.lanes / b.lanes;
    }
    SPHERMITE_INLINE friend Wide operator-(const Wide& a) noexcept { return -a.lanes; }

    using Integer = std::conditional_t<sizeof(T) == 4, std::int32_t, std::int64_t>;
    using Bits = Wide<Integer, Bytes>;

    template <class Other>
    SPHERMITE_INLINE Other as() const noexcept {
        return reinterpret_cast<typename Other::Vector>(lanes);
    }

    // Comparisons are for numbers that are not negative, whose bits rise with them. GCC would go lane by lane
    // for a true comparison that it first met outside an AVX-512 function.
    SPHERMITE_INLINE friend Bits operator>(const Wide& a, const Wide& b) noexcept {
        return (b.as<Bits>().lanes - a.as<Bits>().lanes) >> (8 * sizeof(T) - 1);
    }
    SPHERMITE_INLINE friend Bits operator==(const Wide& a, const Wide& b) noexcept {
        return ~((a > b).lanes | (b > a).lanes);
    }

private:
    /// For the same reason, the first lane is spread by a shuffle.
    template <std::size_t... Lane>
    SPHERMITE_INLINE Wide(const typename VectorOf<T, 16>::Type& first,
                          std::index_sequence<Lane...> /*lanes*/) noexcept
        : lanes(__builtin_shufflevector(first, first, (0 * Lane)...)) {}
};

} // namespace sphermite::detail

/// GLM keeps its components in unions, which cannot hold a type with copies of its own.
template <class T, std::size_t Bytes, glm::qualifier Qualifier>
struct glm::vec<3, sphermite::detail::Wide<T, Bytes>, Qualifier> {
    sphermite::detail::Wide<T, Bytes> x, y, z;
};

namespace sphermite::detail {

// NOLINTBEGIN(portability-simd-intrinsics)
// The two operations that vector types lack. AVX-512 calls them for each half, which it does as fast.

SPHERMITE_FOR_AVX2 inline void takeRoots(Wide<float, 32>& numbers) noexcept {
    numbers.lanes = _mm256_sqrt_ps(numbers.lanes);
}

SPHERMITE_FOR_AVX2 inline void takeRoots(Wide<double, 32>& numbers) noexcept {
    numbers.lanes = _mm256_sqrt_pd(numbers.lanes);
}

SPHERMITE_FOR_AVX2 inline void loadFour(const Half* numbers, Wide<float, 16>& out) noexcept {
    out.lanes = _mm_cvtph_ps(_mm_loadu_si64(numbers));
}

// NOLINTEND(portability-simd-intrinsics)

SPHERMITE_INLINE void loadFour(const float* numbers, Wide<float, 16>& out) noexcept {
    std::memcpy(&out.lanes, numbers, sizeof out.lanes);
}

/// Lane i of the result is lane `Pick(i)` of `a` and `b` in a row.
template <std::size_t Count, auto Pick, class T, std::size_t Bytes>
SPHERMITE_INLINE Wide<T, Count * sizeof(T)> pickLanes(const Wide<T, Bytes>& a,
                                                      const Wide<T, Bytes>& b) noexcept {
    return [&]<std::size_t... Lane>(std::index_sequence<Lane...>) SPHERMITE_INLINE_LAMBDA {
        return Wide<T, Count * sizeof(T)>(__builtin_shufflevector(a.lanes, b.lanes, Pick(Lane)...));
    }(std::make_index_sequence<Count>());
}

template <std::size_t Start>
constexpr std::size_t lanesFrom(std::size_t lane) noexcept {
    return Start + lane;
}

template <class T, std::size_t Bytes>
SPHERMITE_INLINE Wide<T, 2 * Bytes> joinHalves(const Wide<T, Bytes>& low,
                                               const Wide<T, Bytes>& high) noexcept {
    return pickLanes<2 * Wide<T, Bytes>::size, lanesFrom<0>>(low, high);
}

/// Within each block of four lanes: two lanes of the first vector, and the same two of the second.
template <std::size_t Width, std::size_t First, std::size_t Second>
constexpr std::size_t twoOfEach(std::size_t lane) noexcept {
    return lane / 4 * 4 + (lane % 2 == 0 ? First : Second) + (lane % 4 < 2 ? 0 : Width);
}

/// A 4 x 4 transpose within each block of four lanes.
template <class Real>
SPHERMITE_INLINE std::array<Real, 4> transposeBlocks(const Real& a, const Real& b, const Real& c,
                                                     const Real& d) noexcept {
    constexpr std::size_t width = Real::size;
    Real lowAb = pickLanes<width, twoOfEach<width, 0, 1>>(a, b),
         highAb = pickLanes<width, twoOfEach<width, 2, 3>>(a, b);
    Real lowCd = pickLanes<width, twoOfEach<width, 0, 1>>(c, d),
         highCd = pickLanes<width, twoOfEach<width, 2, 3>>(c, d);
    return {pickLanes<width, twoOfEach<width, 0, 2>>(lowAb, lowCd),
            pickLanes<width, twoOfEach<width, 1, 3>>(lowAb, lowCd),
            pickLanes<width, twoOfEach<width, 0, 2>>(highAb, highCd),
            pickLanes<width, twoOfEach<width, 1, 3>>(highAb, highCd)};
}

/// It has what a Hermite cube and a sum of SH need.
template <class T, std::size_t Bytes>
struct Lanes<Wide<T, Bytes>> {
    using Real = Wide<T, Bytes>;
    using Scalar = T;
    using Bits = typename Real::Bits;
    static constexpr std::size_t width = Real::size;

    struct Offsets {
        Wide<std::int32_t, 4 * width> stored;

        /// Through memory, which is cheaper than the lane extractions that the compiler would use instead.
        const volatile std::uint32_t* begin() const noexcept {
            return reinterpret_cast<const std::uint32_t*>(&stored.lanes);
        }
        const volatile std::uint32_t* end() const noexcept { return begin() + width; }
    };

    SPHERMITE_INLINE static Real select(const Bits& condition, const Real& yes, const Real& no) noexcept {
        return Bits((condition.lanes & bitsOf(yes).lanes) | (~condition.lanes & bitsOf(no).lanes))
            .template as<Real>();
    }
    SPHERMITE_INLINE static Real abs(const Real& x) noexcept { return select(signBit(), Real(T(0)), x); }
    SPHERMITE_INLINE static Real copySign(const Real& magnitude, const Real& sign) noexcept {
        return select(signBit(), sign, magnitude);
    }
    /// Of numbers that are not negative.
    SPHERMITE_INLINE static Real max(const Real& a, const Real& b) noexcept { return select(a > b, a, b); }

    SPHERMITE_INLINE static Real sqrt(Real x) noexcept {
        if constexpr (Bytes == 32) {
            takeRoots(x);
            return x;
        } else {
            using Half = Lanes<Wide<T, Bytes / 2>>;
            return joinHalves(Half::sqrt(pickLanes<width / 2, lanesFrom<0>>(x, x)),
                              Half::sqrt(pickLanes<width / 2, lanesFrom<width / 2>>(x, x)));
        }
    }

    /// For `first` = 0, and numbers above -1. NaN gives `last`.
    SPHERMITE_INLINE static Real floorWithin(const Real& x, int /*first*/, int last) noexcept {
        Real size = abs(x), limit = Real(T(last));
        return __builtin_convertvector(toInts(select(size > limit, limit, size)).lanes,
                                       typename Real::Vector);
    }

    /// `floorWithin` has kept the row and the column in bounds.
    SPHERMITE_INLINE static Offsets offsets(const Real& row, const Real& column, int rowLength,
                                            std::uint32_t /*last*/) noexcept {
        return {toInts(row).lanes * rowLength + toInts(column).lanes};
    }

    /// Two texels of four numbers.
    template <std::size_t Count, class Stored>
        requires(Count == 8)
    SPHERMITE_INLINE static std::array<Real, 8> loadRow(const Stored* base, const Offsets& offset) noexcept {
        auto a = loadTexels(base, offset), b = loadTexels(base + 4, offset);
        return {widen(a[0]), widen(a[1]), widen(a[2]), widen(a[3]),
                widen(b[0]), widen(b[1]), widen(b[2]), widen(b[3])};
    }

    /// Reads `width` directions, and may read the first number of one more.
    SPHERMITE_INLINE static Vec3<Real> load(const Vec3<T>* directions) noexcept {
        auto rows = transposeRecords<T>([&](std::size_t lane) SPHERMITE_INLINE_LAMBDA {
            Wide<T, 4 * sizeof(T)> record;
            std::memcpy(&record.lanes, static_cast<const void*>(directions + lane), sizeof record.lanes);
            return record;
        });
        return {rows[0], rows[1], rows[2]};
    }

    SPHERMITE_INLINE static void store(const Real& value, T* out) noexcept {
        std::memcpy(out, &value.lanes, Bytes);
    }

    SPHERMITE_INLINE static void store(const Sample<Real>& sample, Sample<T>* out) noexcept {
        auto records = transposeBlocks(sample.value, sample.gradient.x, sample.gradient.y, sample.gradient.z);
        [&]<std::size_t... Lane>(std::index_sequence<Lane...>) SPHERMITE_INLINE_LAMBDA {
            (storeRecord(pickLanes<4, lanesFrom<Lane / 4 * 4>>(records[Lane % 4], records[Lane % 4]),
                         out[Lane]),
             ...);
        }(std::make_index_sequence<width>());
    }

private:
    using Ints = Wide<std::int32_t, 4 * width>;
    using Floats = Wide<float, 4 * width>;

    SPHERMITE_INLINE static Bits bitsOf(const Real& x) noexcept { return x.template as<Bits>(); }
    SPHERMITE_INLINE static Bits signBit() noexcept {
        return std::numeric_limits<typename Real::Integer>::min();
    }
    SPHERMITE_INLINE static Ints toInts(const Real& x) noexcept {
        return __builtin_convertvector(x.lanes, typename Ints::Vector);
    }
    SPHERMITE_INLINE static Real widen(const Floats& x) noexcept {
        return __builtin_convertvector(x.lanes, typename Real::Vector);
    }

    SPHERMITE_INLINE static void storeRecord(const Wide<T, 4 * sizeof(T)>& record, Sample<T>& out) noexcept {
        if constexpr (sizeof out == sizeof record) {
            std::memcpy(static_cast<void*>(&out), &record.lanes, sizeof out);
        } else {
            out = {record.lanes[0], {record.lanes[1], record.lanes[2], record.lanes[3]}};
        }
    }

    /// Block b of the result is the record of lane `first` + 4b.
    template <std::size_t Blocks, class Record>
    SPHERMITE_INLINE static auto joinRecords(const Record& record, std::size_t first) noexcept {
        if constexpr (Blocks == 1) {
            return record(first);
        } else {
            return joinHalves(joinRecords<Blocks / 2>(record, first),
                              joinRecords<Blocks / 2>(record, first + 2 * Blocks));
        }
    }

    /// From four numbers for each lane to a vector for each of the four.
    template <class Number, class Record>
    SPHERMITE_INLINE static std::array<Wide<Number, width * sizeof(Number)>, 4>
    transposeRecords(const Record& record) noexcept {
        return transposeBlocks(joinRecords<width / 4>(record, 0), joinRecords<width / 4>(record, 1),
                               joinRecords<width / 4>(record, 2), joinRecords<width / 4>(record, 3));
    }

    template <class Stored>
    SPHERMITE_INLINE static std::array<Floats, 4> loadTexels(const Stored* base,
                                                             const Offsets& offset) noexcept {
        return transposeRecords<float>([&](std::size_t lane) SPHERMITE_INLINE_LAMBDA {
            Wide<float, 16> texel;
            loadFour(base + offset.begin()[lane], texel);
            return texel;
        });
    }
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
