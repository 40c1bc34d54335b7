// Maps as sources, to filter them or to bring them into another layout.
#pragma once

#include <sphermite/bake/bake.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// The source refers to `map`, which must outlive it.
template <class Layout, class Filter, class Stored>
Source makeSource(const Map<Layout, Filter, Stored>& map) {
    Source source{.channels = map.channels(),
                  .symmetry = map.layout().symmetry(),
                  .threadSafe = true,
                  .prefersFit = true,
                  .sampleSpacing = std::sqrt(4 * std::numbers::pi / double(map.shape().numberCount()))};
    source.values = [&map](std::span<const glm::dvec3> directions, std::span<double> out) {
        auto next = out.begin();
        for (const glm::dvec3& direction : directions) {
            for (std::size_t channel = 0; channel < map.channels(); ++channel) {
                *next++ = map.value(direction, channel);
            }
        }
    };
    detail::Baker<Layout, Filter>::addFastPaths(map, source);
    return source;
}

namespace detail {

template <class Filter, class Stored, class Layout>
Map<Layout, Filter, Stored> bakeFilteredOn(const Layout& layout, const Source& source, BakeOptions options) {
    using Own = Baker<Layout, Filter>;
    const std::optional<BakeMethod> method = Own::methodWithoutAliasing(layout, source);
    options.method = method.value_or(BakeMethod::Fit);
    if (method) {
        return Own::template bake<Stored>(layout, source, options);
    }
    const auto filtered = Baker<Cube, Hermite>::bake<double>(
        Cube(layout.template equivalentCubeResolution<Filter>(), layout.symmetry()), source, options);
    options.method = BakeMethod::Automatic;
    options.progress = nullptr;
    return Own::template bake<Stored>(layout, makeSource(filtered), options);
}

} // namespace detail

/// Bakes without aliasing, for a source with more detail than the map can hold. The values are filtered, and
/// the derivatives are those of the filtered values. The filter is the least-squares fit, which keeps all
/// that a `Cube` of as many numbers can hold and drops the rest; other layouts and filters then sample that
/// cube, unless they have a fit of their own.
template <class Layout, class Filter = typename Layout::DefaultFilter, class Stored = float, class Function>
Map<Layout, Filter, Stored> bakeFiltered(Function&& function, int resolution,
                                         const BakeOptions& options = {}) {
    const Source source = detail::sourceOf(function);
    return detail::bakeFilteredOn<Filter, Stored>(
        Layout(resolution, options.symmetry.value_or(source.symmetry)), source, options);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
