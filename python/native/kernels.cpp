#include "kernels.hpp"

#include <sphermite/map/batch.hpp>

namespace sphermite::python {
namespace {

template <class Sampler, class Real>
void sampleAll(const Sampler& sampler, std::span<const Vec3<Real>> directions, std::span<Sample<Real>> out) {
    sampleBatch(sampler, directions, out);
}

} // namespace

constinit const Kernels SPHERMITE_KERNELS{{sampleAll}, {sampleAll}, sampleAll};

} // namespace sphermite::python
