// xsimd is how programs name a width, and what their own code knows. Its architectures stand for widths of
// `Wide`, and its batches pass through every lookup by these conversions.
#pragma once

#include <sphermite/detail/wide_lanes.hpp>

#include <sphermite/detail/hide_macros.inc>

#include <xsimd/xsimd.hpp>

static_assert(XSIMD_VERSION_MAJOR >= 8, "Sphermite needs xsimd 8 or later");

namespace sphermite::detail {

template <class T, class Arch>
using WideFor = Wide<T, sizeof(xsimd::batch<T, Arch>)>;

template <class T, class Arch>
struct Lanes<xsimd::batch<T, Arch>> {
    using Real = xsimd::batch<T, Arch>;
    using Scalar = T;
    using Mask = typename Real::batch_bool_type;
    using Bits = xsimd::batch<std::uint32_t, Arch>;
    using Own = Lanes<WideFor<T, Arch>>;
    using Offsets = typename Own::Offsets;
    static constexpr std::size_t width = Real::size;

    SPHERMITE_INLINE static Real select(const Mask& condition, const Real& yes, const Real& no) noexcept {
        return xsimd::select(condition, yes, no);
    }
    SPHERMITE_INLINE static bool any(const Mask& condition) noexcept { return xsimd::any(condition); }

#define SPHERMITE_THROUGH_WIDE(name)                                                                         \
    template <class... Arguments>                                                                            \
    SPHERMITE_INLINE static auto name(const Arguments&... arguments) noexcept {                              \
        return outward(Own::name(inward(arguments)...));                                                     \
    }
    SPHERMITE_THROUGH_WIDE(abs)
    SPHERMITE_THROUGH_WIDE(sqrt)
    SPHERMITE_THROUGH_WIDE(max)
    SPHERMITE_THROUGH_WIDE(min)
    SPHERMITE_THROUGH_WIDE(floor)
    SPHERMITE_THROUGH_WIDE(exp)
    SPHERMITE_THROUGH_WIDE(toBits)
    SPHERMITE_THROUGH_WIDE(fromBits)
    SPHERMITE_THROUGH_WIDE(goldenTurns)
    SPHERMITE_THROUGH_WIDE(copySign)
    SPHERMITE_THROUGH_WIDE(floorWithin)
#undef SPHERMITE_THROUGH_WIDE

    SPHERMITE_INLINE static Offsets offsets(const Real& row, const Real& column, int rowLength,
                                            std::uint32_t last) noexcept {
        return Own::offsets(inward(row), inward(column), rowLength, last);
    }

    template <std::size_t Count, class Stored>
    SPHERMITE_INLINE static std::array<Real, Count> loadRow(const Stored* base,
                                                            const Offsets& offsets) noexcept {
        auto row = Own::template loadRow<Count>(base, offsets);
        return std::apply(
            [](const auto&... each) SPHERMITE_INLINE_LAMBDA { return std::array{outward(each)...}; }, row);
    }

    SPHERMITE_INLINE static Vec3<Real> load(const Vec3<T>* directions) noexcept {
        auto loaded = Own::load(directions);
        return {outward(loaded.x), outward(loaded.y), outward(loaded.z)};
    }
    SPHERMITE_INLINE static void store(const Real& value, T* out) noexcept { value.store_unaligned(out); }
    SPHERMITE_INLINE static void store(const Sample<Real>& found, Sample<T>* out) noexcept {
        Own::store(Sample<WideFor<T, Arch>>{inward(found.value),
                                            {inward(found.gradient.x), inward(found.gradient.y),
                                             inward(found.gradient.z)}},
                   out);
    }

private:
    static int inward(int number) noexcept { return number; }

    template <class Number>
    SPHERMITE_INLINE static WideFor<Number, Arch> inward(const xsimd::batch<Number, Arch>& batch) noexcept {
        return WideFor<Number, Arch>(std::bit_cast<typename WideFor<Number, Arch>::Vector>(batch));
    }

    template <class Number, std::size_t Bytes>
    SPHERMITE_INLINE static xsimd::batch<Number, Arch> outward(const Wide<Number, Bytes>& wide) noexcept {
        return std::bit_cast<xsimd::batch<Number, Arch>>(wide.lanes);
    }
};

namespace beside {
template <class Type>
void isOfThisLibrary(const Type* /*type*/) {}
} // namespace beside

/// A filter or a layout of another program may call xsimd's functions on its `Real`, so it gets batches. The
/// call is found only through the namespace of its argument, by the declaration below.
template <class Type>
inline constexpr bool takesWide = requires(const Type* type) { isOfThisLibrary(type); };

} // namespace sphermite::detail

namespace sphermite {
using detail::beside::isOfThisLibrary;
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
