// Moves between arrays of small records and SIMD registers on x86, by short loads and transposes. They are
// about twice as fast as gathers, and xsimd has no portable form of them.
#pragma once

#include <sphermite/detail/lanes.hpp>
#include <sphermite/map/half.hpp>

#include <cstring>

#include <sphermite/detail/hide_macros.inc>

#include <xsimd/xsimd.hpp>

static_assert(XSIMD_VERSION_MAJOR >= 8, "Sphermite needs xsimd 8 or later");

namespace sphermite::detail {

/// `Rows<Bytes>` serves float registers of that size. Without one, detail/simd.hpp goes lane by lane.
template <std::size_t Bytes>
struct Rows {
    static constexpr bool available = false;
};

#if XSIMD_WITH_SSE2
// NOLINTBEGIN(portability-simd-intrinsics)

/// `Count` numbers, 2 or 4, in the low lanes.
template <std::size_t Count, class Stored>
SPHERMITE_INLINE __m128 loadQuad(const Stored* numbers) noexcept {
    if constexpr (std::is_same_v<Stored, float> && Count == 4) {
        return _mm_loadu_ps(numbers);
    } else if constexpr (std::is_same_v<Stored, float>) {
        return _mm_castsi128_ps(_mm_loadu_si64(numbers));
    } else if constexpr (std::is_same_v<Stored, std::int16_t> && Count == 4) {
        const __m128i words = _mm_loadu_si64(numbers);
        return _mm_cvtepi32_ps(_mm_srai_epi32(_mm_unpacklo_epi16(words, words), 16));
#if defined(__F16C__)
    } else if constexpr (std::is_same_v<Stored, Half> && Count == 4) {
        return _mm_cvtph_ps(_mm_loadu_si64(numbers));
#endif
    } else {
        return _mm_setr_ps(float(numbers[0]), float(numbers[1]), float(numbers[Count - 2]),
                           float(numbers[Count - 1]));
    }
}

template <>
struct Rows<16> {
    static constexpr bool available = true;

    /// Block b of the result is the record of lane 4b + `lane`.
    template <std::size_t Count, class Stored>
    SPHERMITE_INLINE static __m128 load(const Stored* base, const std::uint32_t* lane) noexcept {
        return loadQuad<Count>(base + lane[0]);
    }
    SPHERMITE_INLINE static void store(__m128 blocks, float* record) noexcept {
        _mm_storeu_ps(record, blocks);
    }
    template <int Pattern>
    SPHERMITE_INLINE static __m128 shuffle(__m128 a, __m128 b) noexcept {
        return _mm_shuffle_ps(a, b, Pattern);
    }
#if XSIMD_WITH_AVX
    SPHERMITE_INLINE static __m256d widen(__m128 floats) noexcept { return _mm256_cvtps_pd(floats); }
#endif
};

#if XSIMD_WITH_AVX
template <>
struct Rows<32> {
    static constexpr bool available = true;

    template <std::size_t Count, class Stored>
    SPHERMITE_INLINE static __m256 load(const Stored* base, const std::uint32_t* lane) noexcept {
        return _mm256_insertf128_ps(_mm256_castps128_ps256(loadQuad<Count>(base + lane[0])),
                                    loadQuad<Count>(base + lane[4]), 1);
    }
    SPHERMITE_INLINE static void store(__m256 blocks, float* record) noexcept {
        _mm_storeu_ps(record, _mm256_castps256_ps128(blocks));
        _mm_storeu_ps(record + 16, _mm256_extractf128_ps(blocks, 1));
    }
    template <int Pattern>
    SPHERMITE_INLINE static __m256 shuffle(__m256 a, __m256 b) noexcept {
        return _mm256_shuffle_ps(a, b, Pattern);
    }
#if XSIMD_WITH_AVX512F
    SPHERMITE_INLINE static __m512d widen(__m256 floats) noexcept { return _mm512_cvtps_pd(floats); }
#endif
};
#endif

#if XSIMD_WITH_AVX512DQ
template <>
struct Rows<64> {
    static constexpr bool available = true;

    template <std::size_t Count, class Stored>
    SPHERMITE_INLINE static __m512 load(const Stored* base, const std::uint32_t* lane) noexcept {
        __m512 blocks = _mm512_castps128_ps512(loadQuad<Count>(base + lane[0]));
        blocks = _mm512_insertf32x4(blocks, loadQuad<Count>(base + lane[4]), 1);
        blocks = _mm512_insertf32x4(blocks, loadQuad<Count>(base + lane[8]), 2);
        return _mm512_insertf32x4(blocks, loadQuad<Count>(base + lane[12]), 3);
    }
    SPHERMITE_INLINE static void store(__m512 blocks, float* record) noexcept {
        _mm_storeu_ps(record, _mm512_extractf32x4_ps(blocks, 0));
        _mm_storeu_ps(record + 16, _mm512_extractf32x4_ps(blocks, 1));
        _mm_storeu_ps(record + 32, _mm512_extractf32x4_ps(blocks, 2));
        _mm_storeu_ps(record + 48, _mm512_extractf32x4_ps(blocks, 3));
    }
    template <int Pattern>
    SPHERMITE_INLINE static __m512 shuffle(__m512 a, __m512 b) noexcept {
        return _mm512_shuffle_ps(a, b, Pattern);
    }

    /// Two `load<4>` of neighbouring texels, from half as many loads.
    template <class Stored>
    SPHERMITE_INLINE static void loadPair(const Stored* base, const std::uint32_t* lane, __m512& first,
                                          __m512& second) noexcept {
        const __m512 low = loadOctets(base + lane[0], base + lane[4]);
        const __m512 high = loadOctets(base + lane[8], base + lane[12]);
        first = _mm512_shuffle_f32x4(low, high, 0x88);
        second = _mm512_shuffle_f32x4(low, high, 0xdd);
    }

    /// Component `Axis` of 16 packed xyz triples.
    template <int Axis>
    SPHERMITE_INLINE static __m512 loadComponent(const float* triples) noexcept {
        const __m512i index =
            _mm512_add_epi32(_mm512_setr_epi32(0, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30, 33, 36, 39, 42, 45),
                             _mm512_set1_epi32(Axis));
        const __m512 early =
            _mm512_permutex2var_ps(_mm512_loadu_ps(triples), index, _mm512_loadu_ps(triples + 16));
        return _mm512_mask_permutexvar_ps(early, Axis == 2 ? 0xfc00 : 0xf800, index,
                                          _mm512_loadu_ps(triples + 32));
    }

    SPHERMITE_INLINE static void storeTriples(__m512 x, __m512 y, __m512 z, float* triples) noexcept {
        // Number k comes from lane k / 3. Bit 4 of an index picks y over x, and the mask picks z over both.
        static constexpr std::array<std::int32_t, 48> sources = [] {
            std::array<std::int32_t, 48> lanes{};
            for (std::int32_t k = 0; k < 48; ++k) {
                lanes[std::size_t(k)] = k / 3 + (k % 3 == 1 ? 16 : 0);
            }
            return lanes;
        }();
        SPHERMITE_UNROLL
        for (std::size_t part = 0; part < 3; ++part) {
            const __m512i index = _mm512_loadu_si512(&sources[16 * part]);
            _mm512_storeu_ps(triples + 16 * part,
                             _mm512_mask_permutexvar_ps(_mm512_permutex2var_ps(x, index, y),
                                                        __mmask16(0x24924 >> part), index, z));
        }
    }

private:
    SPHERMITE_INLINE static __m512 loadOctets(const float* a, const float* b) noexcept {
        return _mm512_insertf32x8(_mm512_castps256_ps512(_mm256_loadu_ps(a)), _mm256_loadu_ps(b), 1);
    }
    SPHERMITE_INLINE static __m512 loadOctets(const Half* a, const Half* b) noexcept {
        return _mm512_cvtph_ps(
            _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(b), reinterpret_cast<const __m128i*>(a)));
    }
};
#endif

// NOLINTEND(portability-simd-intrinsics)
#endif

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
