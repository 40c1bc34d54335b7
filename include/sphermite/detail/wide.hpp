// The one vector type. It wraps the compiler's own, which need no -march, so that `runWidest` can compile the
// same code once for each instruction set. Other compilers get an array, and so does SPHERMITE_PLAIN_LANES.
#pragma once

#include <sphermite/detail/simd_level.hpp>
#include <sphermite/types.hpp>

#include <cstring>
#include <utility>

#if defined(__GNUC__) && !defined(SPHERMITE_PLAIN_LANES)
#define SPHERMITE_VECTOR_TYPES
#endif

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

// NOLINTBEGIN(bugprone-macro-parentheses): the macros take attributes and operators.

enum class Choice { IsLess, IsAtMost, IsEqual, Lesser, Greater };

#if defined(SPHERMITE_VECTOR_TYPES)
/// As a plain alias inside a template, GCC would take the size of one `T` for it in a constant expression.
template <class T, std::size_t Bytes>
struct VectorOf {
    using Type [[gnu::vector_size(Bytes)]] = T;
};

/// GCC goes lane by lane for these operations if it first meets them in a function without the instructions.
/// So each width does them in functions that have them, and which a kernel then inlines.
template <std::size_t Bytes>
struct OfWidth;

#define SPHERMITE_OF_WIDTH(bytes, instructions)                                                              \
    template <>                                                                                              \
    struct OfWidth<bytes> {                                                                                  \
        template <Choice What, class In, class Out>                                                          \
        instructions static void compare(const In& a, const In& b, Out& out) noexcept {                      \
            if constexpr (What == Choice::Lesser || What == Choice::Greater) {                               \
                out.lanes =                                                                                  \
                    (What == Choice::Lesser ? a.lanes < b.lanes : a.lanes > b.lanes) ? a.lanes : b.lanes;    \
            } else {                                                                                         \
                out.lanes = typename Out::Vector(What == Choice::IsLess     ? a.lanes < b.lanes              \
                                                 : What == Choice::IsAtMost ? a.lanes <= b.lanes             \
                                                                            : a.lanes == b.lanes);           \
            }                                                                                                \
        }                                                                                                    \
        template <class T, class Out>                                                                        \
        instructions static void spread(T number, Out& out) noexcept {                                       \
            out.lanes = number - typename Out::Vector{};                                                     \
        }                                                                                                    \
        template <class Mask, class Out>                                                                     \
        instructions static void select(const Mask& mask, const Out& yes, const Out& no,                     \
                                        Out& out) noexcept {                                                 \
            out.lanes = mask.lanes ? yes.lanes : no.lanes;                                                   \
        }                                                                                                    \
    };
SPHERMITE_OF_WIDTH(16, SPHERMITE_INLINE)
SPHERMITE_OF_WIDTH(32, SPHERMITE_WITH("avx"))
SPHERMITE_OF_WIDTH(64, SPHERMITE_WITH("avx512f"))
#undef SPHERMITE_OF_WIDTH
#define SPHERMITE_EACH_LANE(a, operation, b) Wide(a.lanes operation b.lanes)
#else
template <class T, std::size_t Bytes>
struct VectorOf {
    using Type = std::array<T, Bytes / sizeof(T)>;
};
#define SPHERMITE_EACH_LANE(a, operation, b) fromLanes([&](std::size_t i) { return a[i] operation b[i]; })
#endif

/// `Bytes` of `T`. Operators work lane by lane, and take a number for the same in each lane.
///
/// Do not copy an array of these inside an unrolled loop. At -O1 that copy stays a loop, whose addresses GCC
/// 12 reuses in later rounds, after it has given their stack slots to other variables.
template <class T, std::size_t Bytes>
struct alignas(Bytes) Wide {
    using Vector = typename VectorOf<T, Bytes>::Type;
    /// What a comparison gives: all bits set in the lanes where it holds.
    using Mask = Wide<std::conditional_t<sizeof(T) == 4, std::int32_t, std::int64_t>, Bytes>;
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
    SPHERMITE_INLINE explicit Wide(const Vector& given) noexcept : lanes(given) {}
    SPHERMITE_INLINE Wide(T number) noexcept {
#if defined(SPHERMITE_VECTOR_TYPES)
        Own::spread(number, *this);
#else
        lanes.fill(number);
#endif
    }

    template <class Lane>
    SPHERMITE_INLINE static Wide fromLanes(const Lane& at) noexcept {
        return [&]<std::size_t... I>(std::index_sequence<I...>) SPHERMITE_INLINE_LAMBDA {
            return Wide(Vector{T(at(I))...});
        }(std::make_index_sequence<size>());
    }

    /// The numbers need no alignment, and may be of another type.
    template <class Stored>
    SPHERMITE_INLINE static Wide load(const Stored* numbers) noexcept {
        if constexpr (std::is_same_v<Stored, T>) {
            Vector loaded;
            std::memcpy(&loaded, numbers, Bytes);
            return Wide(loaded);
        } else {
            return fromLanes([&](std::size_t i) SPHERMITE_INLINE_LAMBDA { return numbers[i]; });
        }
    }

    SPHERMITE_INLINE void store(T* out) const noexcept {
        const Vector stored = lanes;
        std::memcpy(out, &stored, Bytes);
    }

    SPHERMITE_INLINE T operator[](std::size_t lane) const noexcept { return lanes[lane]; }

    /// The same bits, as numbers of another type.
    template <class Other>
    SPHERMITE_INLINE Wide<Other, Bytes> as() const noexcept {
        Wide<Other, Bytes> other;
        other.lanes = __builtin_bit_cast(decltype(other.lanes), lanes);
        return other;
    }

    /// The same numbers in another type. Integers drop the fraction.
    template <class Other>
    SPHERMITE_INLINE Wide<Other, size * sizeof(Other)> to() const noexcept {
        using Result = Wide<Other, size * sizeof(Other)>;
#if defined(SPHERMITE_VECTOR_TYPES)
        return Result(__builtin_convertvector(lanes, typename Result::Vector));
#else
        return Result::load(lanes.data());
#endif
    }

#define SPHERMITE_OPERATOR(sign)                                                                             \
    SPHERMITE_INLINE friend Wide operator sign(const Wide& a, const Wide& b) noexcept {                      \
        return SPHERMITE_EACH_LANE(a, sign, b);                                                              \
    }                                                                                                        \
    SPHERMITE_INLINE Wide& operator sign##=(const Wide& other) noexcept { return *this = *this sign other; }
    SPHERMITE_OPERATOR(+)
    SPHERMITE_OPERATOR(-)
    SPHERMITE_OPERATOR(*)
    SPHERMITE_OPERATOR(/)
    SPHERMITE_OPERATOR(&)
    SPHERMITE_OPERATOR(|)
#undef SPHERMITE_OPERATOR

    SPHERMITE_INLINE friend Wide operator<<(const Wide& a, int bits) noexcept {
        Wide count = T(bits);
        return SPHERMITE_EACH_LANE(a, <<, count);
    }
    SPHERMITE_INLINE friend Wide operator>>(const Wide& a, int bits) noexcept {
        Wide count = T(bits);
        return SPHERMITE_EACH_LANE(a, >>, count);
    }
#undef SPHERMITE_EACH_LANE
    // NOLINTEND(bugprone-macro-parentheses)

    SPHERMITE_INLINE friend Wide operator-(const Wide& a) noexcept { return a * T(-1); }
    SPHERMITE_INLINE friend Mask operator<(const Wide& a, const Wide& b) noexcept {
        return compare<Choice::IsLess, Mask>(a, b);
    }
    SPHERMITE_INLINE friend Mask operator<=(const Wide& a, const Wide& b) noexcept {
        return compare<Choice::IsAtMost, Mask>(a, b);
    }
    SPHERMITE_INLINE friend Mask operator==(const Wide& a, const Wide& b) noexcept {
        return compare<Choice::IsEqual, Mask>(a, b);
    }
    SPHERMITE_INLINE friend Mask operator>(const Wide& a, const Wide& b) noexcept { return b < a; }
    SPHERMITE_INLINE friend Mask operator>=(const Wide& a, const Wide& b) noexcept { return b <= a; }

    /// These two give `b` if either is NaN.
    SPHERMITE_INLINE static Wide min(const Wide& a, const Wide& b) noexcept {
        return compare<Choice::Lesser, Wide>(a, b);
    }
    SPHERMITE_INLINE static Wide max(const Wide& a, const Wide& b) noexcept {
        return compare<Choice::Greater, Wide>(a, b);
    }

    SPHERMITE_INLINE static Wide select(const Mask& condition, const Wide& yes, const Wide& no) noexcept {
        Wide chosen;
#if defined(SPHERMITE_VECTOR_TYPES)
        Own::select(condition, yes, no, chosen);
#else
        chosen = fromLanes([&](std::size_t i) { return condition[i] != 0 ? yes[i] : no[i]; });
#endif
        return chosen;
    }

private:
#if defined(SPHERMITE_VECTOR_TYPES)
    using Own = OfWidth<std::max<std::size_t>(Bytes, 16)>;
#endif

    template <Choice What, class Result>
    SPHERMITE_INLINE static Result compare(const Wide& a, const Wide& b) noexcept {
        Result result;
#if defined(SPHERMITE_VECTOR_TYPES)
        Own::template compare<What>(a, b, result);
#else
        result = Result::fromLanes([&](std::size_t i) {
            if constexpr (What == Choice::Lesser || What == Choice::Greater) {
                return (What == Choice::Lesser ? a[i] < b[i] : a[i] > b[i]) ? a[i] : b[i];
            } else {
                return -int(What == Choice::IsLess     ? a[i] < b[i]
                            : What == Choice::IsAtMost ? a[i] <= b[i]
                                                       : a[i] == b[i]);
            }
        });
#endif
        return result;
    }
};

template <class Real>
inline constexpr bool isWide = requires { typename Real::Vector; };

/// Lane i of the result is lane `pick(i)` of `a` and `b` in a row. `pick` is a lambda that captures nothing.
template <std::size_t Count, class T, std::size_t Bytes, class Pick>
SPHERMITE_INLINE Wide<T, Count * sizeof(T)> pickLanes(const Wide<T, Bytes>& a, const Wide<T, Bytes>& b,
                                                      Pick /*pick*/) noexcept {
    using Result = Wide<T, Count * sizeof(T)>;
#if defined(SPHERMITE_VECTOR_TYPES) && (defined(__clang__) || __GNUC__ >= 12)
    return [&]<std::size_t... I>(std::index_sequence<I...>) SPHERMITE_INLINE_LAMBDA {
        return Result(
            __builtin_shufflevector(a.lanes, b.lanes, std::integral_constant<int, int(Pick()(I))>::value...));
    }(std::make_index_sequence<Count>());
#else
    return Result::fromLanes([&](std::size_t i) SPHERMITE_INLINE_LAMBDA {
        const auto lane = std::size_t(Pick()(i));
        return (lane < a.size ? a : b)[lane % a.size];
    });
#endif
}

/// The same within each block of as many lanes as are named: the first few are of `a`, and the rest of `b`.
template <std::size_t... Lane, class T, std::size_t Bytes>
SPHERMITE_INLINE Wide<T, Bytes> lanesOf(const Wide<T, Bytes>& a, const Wide<T, Bytes>& b) noexcept {
    return pickLanes<Bytes / sizeof(T)>(a, b, [](std::size_t i) {
        constexpr std::size_t block = sizeof...(Lane);
        const std::size_t lane = std::array{Lane...}[i % block];
        return i / block * block + lane % block + lane / block * (Bytes / sizeof(T));
    });
}

template <class T, std::size_t Bytes>
SPHERMITE_INLINE Wide<T, Bytes> reversed(const Wide<T, Bytes>& a) noexcept {
    return pickLanes<Bytes / sizeof(T)>(a, a, [](std::size_t i) { return Bytes / sizeof(T) - 1 - i; });
}

/// `Count` lanes, from the lane `First` on.
template <std::size_t First, std::size_t Count, class T, std::size_t Bytes>
SPHERMITE_INLINE Wide<T, Count * sizeof(T)> partOf(const Wide<T, Bytes>& a) noexcept {
    Wide<T, Count * sizeof(T)> part;
    const auto whole = a.lanes;
    std::memcpy(&part.lanes, reinterpret_cast<const T*>(&whole) + First, sizeof part.lanes);
    return part;
}

template <class T, std::size_t Bytes>
SPHERMITE_INLINE T sumOfLanes(const Wide<T, Bytes>& a) noexcept {
    if constexpr (constexpr std::size_t half = Bytes / sizeof(T) / 2; Bytes > 16) {
        return sumOfLanes(partOf<0, half>(a) + partOf<half, half>(a));
    } else if constexpr (half == 2) {
        return (a[0] + a[2]) + (a[1] + a[3]);
    } else {
        return a[0] + a[1];
    }
}

/// Transposes within each block of 16 bytes, where shuffles are cheapest: 4 x 4 floats, or 2 x 2 doubles.
template <class Real, std::size_t Count>
SPHERMITE_INLINE std::array<Real, Count> transposeBlocks(const std::array<Real, Count>& rows) noexcept {
    if constexpr (Count == 2) {
        return {lanesOf<0, 2>(rows[0], rows[1]), lanesOf<1, 3>(rows[0], rows[1])};
    } else {
        Real lowAb = lanesOf<0, 1, 4, 5>(rows[0], rows[1]), highAb = lanesOf<2, 3, 6, 7>(rows[0], rows[1]);
        Real lowCd = lanesOf<0, 1, 4, 5>(rows[2], rows[3]), highCd = lanesOf<2, 3, 6, 7>(rows[2], rows[3]);
        return {lanesOf<0, 2, 4, 6>(lowAb, lowCd), lanesOf<1, 3, 5, 7>(lowAb, lowCd),
                lanesOf<0, 2, 4, 6>(highAb, highCd), lanesOf<1, 3, 5, 7>(highAb, highCd)};
    }
}

using Quad = Wide<float, 16>;

SPHERMITE_INLINE Quad quadOf(float a, float b, float c, float d) noexcept {
    return Quad(Quad::Vector{a, b, c, d});
}

/// With eight zero bytes after them.
template <class Stored>
SPHERMITE_INLINE auto loadEightBytes(const Stored* numbers) noexcept {
    std::int64_t bytes = 0;
    std::memcpy(&bytes, numbers, sizeof bytes);
    return Wide<std::int64_t, 16>(VectorOf<std::int64_t, 16>::Type{bytes});
}

/// Four numbers of a table. Halves must be finite, as all of a table's are.
template <class Stored>
SPHERMITE_INLINE Quad loadQuad(const Stored* numbers) noexcept {
    if constexpr (sizeof(Stored) == 2) {
        using Ints = Wide<std::int32_t, 8 * sizeof(Stored)>;
        // Each number fills both halves of its lane, and the shift extends its sign.
        auto shorts = loadEightBytes(numbers).template as<std::int16_t>();
        Ints bits = lanesOf<0, 0, 1, 1, 2, 2, 3, 3>(shorts, shorts).template as<std::int32_t>() >> 16;
        if constexpr (std::is_same_v<Stored, Half>) {
            Ints magnitude = bits & 0x7fff, normal = (magnitude << 13) + ((127 - 15) << 23);
            Ints subnormal = (magnitude.template to<float>() * 0x1p-24F).template as<std::int32_t>();
            return (Ints::select(magnitude < 0x400, subnormal, normal) | (bits & INT32_MIN))
                .template as<float>();
        } else {
            return bits.template to<float>();
        }
    } else {
        return Quad::load(numbers);
    }
}

} // namespace sphermite::detail

// GLM keeps its components in unions, which cannot hold a type with copies of its own.

template <class T, std::size_t Bytes, glm::qualifier Qualifier>
struct glm::vec<1, sphermite::detail::Wide<T, Bytes>, Qualifier> {
    sphermite::detail::Wide<T, Bytes> x;
    SPHERMITE_INLINE auto& operator[](int /*axis*/) noexcept { return x; }
    SPHERMITE_INLINE auto& operator[](int /*axis*/) const noexcept { return x; }
};

template <class T, std::size_t Bytes, glm::qualifier Qualifier>
struct glm::vec<2, sphermite::detail::Wide<T, Bytes>, Qualifier> {
    sphermite::detail::Wide<T, Bytes> x, y;
    SPHERMITE_INLINE auto& operator[](int axis) noexcept { return axis == 0 ? x : y; }
    SPHERMITE_INLINE auto& operator[](int axis) const noexcept { return axis == 0 ? x : y; }
};

template <class T, std::size_t Bytes, glm::qualifier Qualifier>
struct glm::vec<3, sphermite::detail::Wide<T, Bytes>, Qualifier> {
    sphermite::detail::Wide<T, Bytes> x, y, z;
    SPHERMITE_INLINE auto& operator[](int axis) noexcept { return axis == 0 ? x : axis == 1 ? y : z; }
    SPHERMITE_INLINE auto& operator[](int axis) const noexcept { return axis == 0 ? x : axis == 1 ? y : z; }
};

#include <sphermite/detail/restore_macros.inc>
