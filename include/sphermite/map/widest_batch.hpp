// The batches that sphermite::compiled holds for AVX2 and for AVX-512, whatever its flags. Each is the
// generic lookup, inlined into a function that alone may use those instructions.
#pragma once

#include <sphermite/detail/simd_level.hpp>

#if defined(SPHERMITE_COMPILED) && defined(SPHERMITE_WIDE_TYPES)
#define SPHERMITE_WIDEST_BATCHES

#include <sphermite/layout/cube.hpp>
#include <sphermite/map/view.hpp>
#include <sphermite/sh/evaluator.hpp>

#if defined(SPHERMITE_IMPLEMENTATION)
#include <sphermite/map/wide_kernel.hpp>
#endif
#endif

#include <sphermite/detail/hide_macros.inc>

#if defined(SPHERMITE_WIDEST_BATCHES)
namespace sphermite::detail {

// `level` must be above the baseline.
void sampleWidest(const MapView<Cube>& sampler, const Vec3<float>* directions, Sample<float>* out,
                  std::size_t count, SimdLevel level) noexcept;
void sampleWidest(const MapView<Cube>& sampler, const Vec3<float>* directions, float* out, std::size_t count,
                  SimdLevel level) noexcept;
void sampleWidest(const MapView<Cube>& sampler, const Vec3<double>* directions, Sample<double>* out,
                  std::size_t count, SimdLevel level) noexcept;
void sampleWidest(const MapView<Cube, Hermite, Half>& sampler, const Vec3<float>* directions,
                  Sample<float>* out, std::size_t count, SimdLevel level) noexcept;
void sampleWidest(const MapView<Cube, Hermite, Half>& sampler, const Vec3<float>* directions, float* out,
                  std::size_t count, SimdLevel level) noexcept;
void sampleWidest(const sh::Evaluator<float>& sampler, const Vec3<float>* directions, Sample<float>* out,
                  std::size_t count, SimdLevel level) noexcept;
void sampleWidest(const sh::Evaluator<double>& sampler, const Vec3<double>* directions, Sample<double>* out,
                  std::size_t count, SimdLevel level) noexcept;

#if defined(SPHERMITE_IMPLEMENTATION)
void sampleWidest(const MapView<Cube>& sampler, const Vec3<float>* directions, Sample<float>* out,
                  std::size_t count, SimdLevel level) noexcept {
    runWidest(WideKernel(sampler, directions, out, count), level);
}

void sampleWidest(const MapView<Cube>& sampler, const Vec3<float>* directions, float* out, std::size_t count,
                  SimdLevel level) noexcept {
    runWidest(WideKernel(sampler, directions, out, count), level);
}

void sampleWidest(const MapView<Cube>& sampler, const Vec3<double>* directions, Sample<double>* out,
                  std::size_t count, SimdLevel level) noexcept {
    runWidest(WideKernel(sampler, directions, out, count), level);
}

void sampleWidest(const MapView<Cube, Hermite, Half>& sampler, const Vec3<float>* directions,
                  Sample<float>* out, std::size_t count, SimdLevel level) noexcept {
    runWidest(WideKernel(sampler, directions, out, count), level);
}

void sampleWidest(const MapView<Cube, Hermite, Half>& sampler, const Vec3<float>* directions, float* out,
                  std::size_t count, SimdLevel level) noexcept {
    runWidest(WideKernel(sampler, directions, out, count), level);
}

void sampleWidest(const sh::Evaluator<float>& sampler, const Vec3<float>* directions, Sample<float>* out,
                  std::size_t count, SimdLevel level) noexcept {
    runWidest(WideKernel(sampler, directions, out, count), level);
}

void sampleWidest(const sh::Evaluator<double>& sampler, const Vec3<double>* directions, Sample<double>* out,
                  std::size_t count, SimdLevel level) noexcept {
    runWidest(WideKernel(sampler, directions, out, count), level);
}

#endif

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
