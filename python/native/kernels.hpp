// The lookups that are compiled once for each instruction set.
#pragma once

#include <sphermite/layout/cube.hpp>
#include <sphermite/map/view.hpp>
#include <sphermite/sh/evaluator.hpp>

namespace sphermite::python {

template <class Real>
struct KernelsOf {
    void (*cube)(const MapView<Cube>&, std::span<const Vec3<Real>>, std::span<Sample<Real>>);
};

struct Kernels : KernelsOf<float>, KernelsOf<double> {
    void (*expansion)(const sh::Evaluator<double>&, std::span<const glm::dvec3>, std::span<Sample<double>>);
};

extern const Kernels baselineKernels, avx2Kernels, avx512Kernels;

} // namespace sphermite::python
