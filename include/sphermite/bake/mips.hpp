#pragma once

#include <sphermite/bake/resample.hpp>
#include <sphermite/map/mip_chain.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// Every level down to the coarsest, each filtered from the one before. Averaging whole texels instead, as
/// hardware would, leaves derivatives that belong to no function. Of `options`, only `threads` and `progress`
/// matter.
template <class Layout, class Filter, class Stored>
MipChain<Layout, Filter, Stored> buildMips(Map<Layout, Filter, Stored> base,
                                           const BakeOptions& options = {}) {
    const std::vector<Encoding> encodings(base.encodings().begin(), base.encodings().end());
    std::vector<Map<Layout, Filter, Stored>> levels;
    levels.push_back(std::move(base));
    // Each level is a quarter of the work of the one before.
    for (double left = 1; const auto layout = levels.back().layout().template coarser<Filter>(); left /= 4) {
        const auto progress = [&](double share) {
            if (options.progress) {
                options.progress(1 - left * (1 - 0.75 * share));
            }
        };
        const BakeOptions own{.threads = options.threads, .progress = progress};
        const auto add = [&](std::span<const double> tables) {
            levels.push_back(detail::encodeMap<Filter, Stored>(*layout, tables, Range::Plain, encodings));
        };
        using Baker = detail::Baker<Layout, Filter>;
        if constexpr (requires { Baker::coarserTables(levels.back(), *layout, own); }) {
            add(Baker::coarserTables(levels.back(), *layout, own));
        } else {
            add(detail::bakeFilteredOn<Filter, double>(*layout, makeSource(levels.back()), own).numbers());
        }
    }
    return MipChain<Layout, Filter, Stored>(std::move(levels));
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
