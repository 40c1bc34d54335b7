// The operations of detail/lanes.hpp for vectors.
#pragma once

#include <sphermite/detail/wide_records.hpp>

#include <limits>
#include <numbers>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class T, std::size_t Bytes>
struct Lanes<Wide<T, Bytes>> : WideRecords<T, Bytes> {
    using Real = Wide<T, Bytes>;
    using Scalar = T;
    using Mask = typename Real::Mask;
    using Bits = Wide<std::uint32_t, 4 * Real::size>;
    using typename WideRecords<T, Bytes>::Offsets;

    SPHERMITE_INLINE static Real select(const Mask& condition, const Real& yes, const Real& no) noexcept {
        return Real::select(condition, yes, no);
    }
    SPHERMITE_INLINE static Real max(const Real& a, const Real& b) noexcept { return Real::max(a, b); }
    SPHERMITE_INLINE static Real min(const Real& a, const Real& b) noexcept { return Real::min(a, b); }
    SPHERMITE_INLINE static Real abs(const Real& x) noexcept {
        return (x.template as<Integer>() & std::numeric_limits<Integer>::max()).template as<T>();
    }
    /// `magnitude` is not negative.
    SPHERMITE_INLINE static Real copySign(const Real& magnitude, const Real& sign) noexcept {
        return (magnitude.template as<Integer>() |
                (sign.template as<Integer>() & std::numeric_limits<Integer>::min()))
            .template as<T>();
    }
    SPHERMITE_INLINE static Real sqrt(Real x) noexcept {
        takeRoots(x);
        return x;
    }
    SPHERMITE_INLINE static Real floor(Real x) noexcept {
        takeFloors(x);
        return x;
    }
    SPHERMITE_INLINE static bool any(const Mask& condition) noexcept { return sumOfLanes(condition) != 0; }
    /// Through signed integers, which processors convert at once.
    SPHERMITE_INLINE static Bits toBits(const Real& whole) noexcept {
        return whole.template to<std::int32_t>().template as<std::uint32_t>();
    }
    SPHERMITE_INLINE static Real fromBits(const Bits& bits) noexcept {
        return bits.template as<std::int32_t>().template to<T>();
    }

    /// For floats within +-87.
    SPHERMITE_INLINE static Real exp(const Real& x) noexcept {
        Real twos = floor(x * std::numbers::log2e_v<float> + 0.5F);
        Real rest = (x - twos * 0.693359375F) + twos * 2.12194440e-4F, sum = 1.0F;
        SPHERMITE_UNROLL
        for (int power = 7; power > 0; --power) {
            sum = sum * (rest * (1 / float(power))) + 1.0F;
        }
        return sum * (toBits(twos + 127.0F) << 23).template as<float>();
    }

    SPHERMITE_INLINE static Real goldenTurns(const Real& index) noexcept {
        if constexpr (std::is_same_v<T, float>) {
            return fromBits(toBits(index) * 0x9e3779b9U + toBits(index * 0.49723029F)) * 0x1p-32F;
        } else {
            Real valid = max(index, 0.0);
            return Real::fromLanes([&](std::size_t lane) { return Lanes<T>::goldenTurns(valid[lane]); });
        }
    }

    SPHERMITE_INLINE static Real floorWithin(const Real& x, int first, int last) noexcept {
        return fromBits(toBits(min(max(x, T(first)), T(last))));
    }

    SPHERMITE_INLINE static Offsets offsets(const Real& row, const Real& column, int rowLength,
                                            std::uint32_t last) noexcept {
        Offsets result;
        Bits::min(toBits(row) * std::uint32_t(rowLength) + toBits(column), last).store(result.data());
#if defined(__GNUC__)
        // Reloading each offset is cheaper than the lane extractions that the compiler would use instead.
        asm("" : "+m"(result));
#endif
        return result;
    }

private:
    using Integer = decltype(std::declval<Mask>()[0]);
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
