// Light as a map whose every colour, at every mip level, is a mix of the sky's own colours nearby.
#pragma once

#include "make/any_map.hpp"
#include "make/light_nodes.hpp"
#include "make/sky_pixels.hpp"

#include <sphermite/bake/resample.hpp>
#include <sphermite/filter/hermite.hpp>
#include <sphermite/map/mip_chain.hpp>

namespace sphermite::toolkit {

/// Linear light that is nowhere negative: its pixels, and a function through them.
struct Sky {
    DataNodes nodes;
    Source source;
};

struct Radiance {
    Sky sky;
    /// With what is far brighter than nearly all of it dimmed, so that a fit does not ring.
    std::function<Sky()> withoutSuns;
};

/// A fit of a sky on the same nodes, whose detail is to be kept.
struct SkyFit {
    const DataNodes& nodes;
    std::span<const double> tables;
    /// Else it is held within the colours nearby.
    bool isOnlyHeldAboveZero;
};

/// Makes the tables of each level in turn, from the finest on. `Nodes` is one of light_nodes.hpp.
class LightFilter {
public:
    LightFilter(const DataNodes& sky, int components, const BakeOptions& options);

    /// Whether these nodes lie close enough to hold the sky's own pixels.
    template <class Nodes>
    bool isHeldBy(const Nodes& nodes) const {
        return nodes.cell() <= 2 * pixels_.spacing();
    }

    template <class Nodes>
    std::vector<double> tables(const Nodes& nodes);

    /// Adds to `tables` what the filter takes from the fitted sky, as far as the colours allow.
    template <class Nodes>
    void addDetail(const Nodes& nodes, const SkyFit& fit, std::span<double> tables) const;

private:
    SkyPixels pixels_;
    std::size_t channels_, components_;
    BakeOptions options_;
};

/// The filters whose weights are never negative, given slopes that are not too steep.
template <class Filter>
inline constexpr bool filtersLight =
    std::same_as<Filter, Hermite> || std::same_as<Filter, Bilinear> || std::same_as<Filter, CubicTriangle> ||
    std::same_as<Filter, Barycentric> || std::same_as<Filter, Nearest>;

template <class Filter>
CubeLightNodes lightNodesOf(const CubeGrid& grid) {
    return CubeLightNodes(grid);
}

template <class Filter>
OctahedralLightNodes lightNodesOf(const OctahedralGrid& grid) {
    return {grid, std::same_as<Filter, Bilinear>};
}

/// Of `request`, it takes the resolution, the mips and the options. With a tolerance, level 0 is a fit that
/// is only held above zero.
template <class Layout, class Filter, class Stored>
MapFile bakeRadiance(const Radiance& light, const BakeRequest& request) {
    LightFilter filter(light.sky.nodes, Filter::components, request.options);
    std::vector<Map<Layout, Filter, Stored>> levels;
    std::vector<Encoding> encodings;
    for (std::optional<Layout> layout(request.resolution); layout;
         layout = request.mips ? layout->template coarser<Filter>() : std::nullopt) {
        const auto nodes = lightNodesOf<Filter>(layout->template grid<Filter>());
        const bool keepsDetail = levels.empty() && (request.tolerance || filter.isHeldBy(nodes));
        std::vector<double> tables = filter.tables(nodes);
        if (keepsDetail) {
            BakeOptions options = request.options;
            options.range = Range::Plain;
            const Sky sky = request.tolerance ? light.sky : light.withoutSuns();
            const auto fit =
                request.filtered && !request.tolerance
                    ? detail::bakeFilteredOn<Filter, double>(*layout, sky.source, options)
                    : detail::Baker<Layout, Filter>::template bake<double>(*layout, sky.source, options);
            filter.addDetail(nodes, {sky.nodes, fit.numbers(), request.tolerance.has_value()}, tables);
        }
        // An offset would round the darkest texels below zero. Halves reach from 6e-5 to 65504, so the
        // brightest goes near the top.
        const double scale =
            std::same_as<Stored, Half> ? double(float(std::max(std::ranges::max(tables), 1e-30) / 8192)) : 1;
        encodings.resize(light.sky.nodes.channels, {scale, 0});
        levels.push_back(detail::encodeMap<Filter, Stored>(*layout, tables, Range::Plain, encodings));
    }
    return toFile(MipChain<Layout, Filter, Stored>(std::move(levels)));
}

} // namespace sphermite::toolkit
