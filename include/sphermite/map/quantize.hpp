// Many unit vectors to codes and back, in SIMD registers. Each function returns the number of results, which
// is the shorter span's size.
#pragma once

#include <sphermite/layout/fibonacci_points.hpp>
#include <sphermite/layout/octahedral_chart.hpp>
#include <sphermite/map/batch.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

template <class Arch, class Input, class Result, class Convert>
SPHERMITE_FLATTEN std::size_t convertBatch(std::span<const Input> in, std::span<Result> out,
                                           const Convert convert) noexcept {
    const std::size_t count = std::min(in.size(), out.size());
    runPass<WideFor<float, Arch>>(in.data(), out.data(), count, convert);
    return count;
}

} // namespace detail

template <class Arch = xsimd::default_arch>
std::size_t quantizeBatch(OctahedralCode code, std::span<const glm::vec3> directions,
                          std::span<std::uint32_t> out) noexcept {
    return detail::convertBatch<Arch>(
        directions, out, [code](const auto& direction) { return octahedralQuantize(code, direction); });
}

template <class Arch = xsimd::default_arch>
std::size_t quantizePreciseBatch(OctahedralCode code, std::span<const glm::vec3> directions,
                                 std::span<std::uint32_t> out) noexcept {
    return detail::convertBatch<Arch>(directions, out, [code](const auto& direction) {
        return octahedralQuantizePrecise(code, direction);
    });
}

template <class Arch = xsimd::default_arch>
std::size_t dequantizeBatch(OctahedralCode code, std::span<const std::uint32_t> codes,
                            std::span<glm::vec3> out) noexcept {
    return detail::convertBatch<Arch>(codes, out, [code](const auto& packed) {
        return octahedralDequantize<detail::WideFor<float, Arch>>(code, packed);
    });
}

/// Up to 2^24 points.
template <class Arch = xsimd::default_arch>
std::size_t quantizeBatch(FibonacciSet set, std::span<const glm::vec3> directions,
                          std::span<std::uint32_t> out) noexcept {
    return detail::convertBatch<Arch>(
        directions, out, [set](const auto& direction) { return fibonacciNearest(set, direction); });
}

template <class Arch = xsimd::default_arch>
std::size_t dequantizeBatch(FibonacciSet set, std::span<const std::uint32_t> indices,
                            std::span<glm::vec3> out) noexcept {
    return detail::convertBatch<Arch>(indices, out, [set](const auto& index) {
        return fibonacciPoint<detail::WideFor<float, Arch>>(set, index);
    });
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
