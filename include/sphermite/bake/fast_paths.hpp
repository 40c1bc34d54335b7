// Faster ways to the values of the library's own sources. They are members of the callable that a source's
// `values` holds. So whatever replaces or wraps that callable comes without them, and they never speak for
// another function.
#pragma once

#include <sphermite/bake/source.hpp>
#include <sphermite/detail/compiled.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace sh {
class Expansion;
}

namespace detail {

struct FastValues {
    decltype(Source::values) values;
    std::size_t channels;
    /// For each channel, if they are SH. They live as long as `values` does.
    std::vector<const sh::Expansion*> expansions = {};
    /// One channel of `readMirrored`, which is thread-safe. It may be empty.
    std::function<void(std::size_t channel, std::span<const double> u, double v, double* out)> readMirrored =
        nullptr;
    /// Does the work that comes before the first read, on this many threads. It may be empty.
    std::function<void(unsigned threads)> prepare = nullptr;

    void operator()(std::span<const glm::dvec3> directions, std::span<double> out) const {
        values(directions, out);
    }
};

/// Without RTTI, only GCC's `std::function` can say what it holds. Elsewhere every source is then read
/// plainly.
template <class Function = decltype(Source::values)>
inline constexpr bool tellsItsTarget =
    requires(const Function& function) { function.template target<FastValues>(); };

/// Null unless the source's values are the library's own.
SPHERMITE_HEAVY const FastValues* fastPathsOf(const Source& source) noexcept;

/// Empty unless the source's values are those of SH.
SPHERMITE_LAZY std::span<const sh::Expansion* const> expansionsOf(const Source& source) noexcept {
    const FastValues* fast = fastPathsOf(source);
    return fast != nullptr ? fast->expansions : std::span<const sh::Expansion* const>();
}

#if defined(SPHERMITE_DEFINE_HEAVY)
template <class Function>
const FastValues* fastValuesIn([[maybe_unused]] const Function& function) noexcept {
    if constexpr (tellsItsTarget<Function>) {
        return function.template target<FastValues>();
    } else {
        return nullptr;
    }
}

SPHERMITE_HEAVY const FastValues* fastPathsOf(const Source& source) noexcept {
    return fastValuesIn(source.values);
}
#endif

} // namespace detail
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
