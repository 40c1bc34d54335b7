// SH at given points, by the direct sum or through a passing table.
#pragma once

#include "make/sampler.hpp"

#include <sphermite/sh/expansion.hpp>

namespace sphermite::toolkit {

std::unique_ptr<Sampler> directShSampler(std::span<const sh::Expansion> channels);

/// A spline that is within 1e-9 of each channel's root mean square. Null if the direct sum is faster for this
/// many points, or if the table would not fit in memory.
std::unique_ptr<Sampler> passingShSampler(std::span<const sh::Expansion> channels, std::size_t points,
                                          unsigned threads);

} // namespace sphermite::toolkit
