// One batch of lookups, as a kernel for `runWidest`.
#pragma once

#include <sphermite/detail/passes.hpp>
#include <sphermite/detail/wide.hpp>
#include <sphermite/map/cube_passes.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class Sampler, class Real, class Result>
class WideKernel {
public:
    WideKernel(const Sampler& sampler, const Vec3<Real>* directions, Result* out, std::size_t count) noexcept
        : sampler_(&sampler), directions_(directions), out_(out), count_(count) {}

    /// The baseline is left to xsimd.
    template <std::size_t Bytes>
    SPHERMITE_INLINE void run() const noexcept {
        if constexpr (Bytes > 16 && requires { sampler_->band(); }) {
            runUnitPasses<Wide<Real, Bytes>>(directions_, out_, count_, *sampler_);
        } else if constexpr (Bytes > 16) {
            CubePasses passes(*sampler_);
            runCubePasses<Wide<Real, Bytes>>(directions_, out_, count_, passes);
        }
    }

private:
    const Sampler* sampler_;
    const Vec3<Real>* directions_;
    Result* out_;
    std::size_t count_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
