// Finds the `FastValues` that a source's `values` may hold.
#pragma once

#include <sphermite/bake/source.hpp>
#include <sphermite/detail/compiled.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// `Source::values` is a plain `std::function`, which a program may replace or wrap through any reference. So
/// only the function itself can say whether it is still ours. Without RTTI, only GCC's `std::function` can
/// say what it holds. Elsewhere every source is then read plainly.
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

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
