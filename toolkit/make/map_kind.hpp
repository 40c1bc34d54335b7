// One layout with one filter, behind plain function pointers.
#pragma once

#include "make/any_map.hpp"
#include "make/radiance_bake.hpp"

#include <sphermite/bake/mips.hpp>
#include <sphermite/bake/ring_data.hpp>
#include <sphermite/bake/tolerance.hpp>
#include <sphermite/filter/fast_bicubic.hpp>
#include <sphermite/io/ktx2.hpp>
#include <sphermite/layout/padded_cube.hpp>
#include <sphermite/map/batch.hpp>

namespace sphermite::toolkit {

struct SplineThroughRings {
    std::shared_ptr<const Sampler> sampler;
    /// The largest, at the nodes.
    double miss;
};

struct MapKind {
    std::string_view layout;
    std::string_view filter;
    BakeResult (*bake)(const Source&, const BakeRequest&);
    std::unique_ptr<AnyMap> (*open)(const MapFile&);
    int (*resolutionLikeCube)(int cells);
    /// Of one channel. Throws std::invalid_argument if the layout does not allow the resolution.
    std::size_t (*numberCount)(int resolution, Symmetry symmetry);
    detail::Abilities abilities;
    /// Where a degree chooses among a layout's filters, and the format among its kinds.
    std::optional<int> splineDegree = std::nullopt;
    bool isInDoubles = false;
    /// A spline of that degree in doubles, through one channel of data with no voids.
    SplineThroughRings (*throughRings)(std::span<const RingData::Ring> rings, std::span<const double> values,
                                       bool isComponent, unsigned threads) = nullptr;
    /// For the kinds that can keep light from ringing.
    MapFile (*bakeLight)(const Radiance&, const BakeRequest&) = nullptr;
};

const MapKind& kindFor(const BakeRequest& request);

template <class Layout, class Filter>
std::size_t numberCountOf(int resolution, Symmetry symmetry) {
    return Layout(resolution, symmetry).template shape<Filter>().numberCount();
}

template <class Layout, class Filter>
class TypedMap final : public AnyMap {
public:
    explicit TypedMap(const MapFile& file) : chain_(toMipChain<Layout, Filter>(file)) {
        channels = file.encodings.size();
    }

    void lookUp(const AnyLookups& any, std::size_t channel) const override {
        using View = MapView<Layout, Filter>;
        // Batches take long to compile, so only those that the library holds are used.
        if constexpr (detail::isCompiledBatch<View, float>) {
            serveOnly<glm::dvec3, glm::vec3>(any, channel, [&](auto directions, auto out) {
                sampleBatch(chain_.levels().front().view(channel), directions, out);
            });
        } else {
            lookUpAtLevel(any, 0, channel);
        }
    }

    Sample<double> sampleAtLevel(const glm::dvec3& direction, double level,
                                 std::size_t channel) const override {
        return chain_.sample(direction, level, channel);
    }
    Source source() const override { return makeSource(chain_.levels().front()); }

private:
    MipChain<Layout, Filter> chain_;
};

template <class Layout, class Filter, class Stored>
BakeResult bakeTyped(const Source& source, const BakeRequest& request) {
    const auto measure = [&](const Map<Layout, Filter, Stored>& map) {
        if (!request.measure) {
            return measureError(map, source, request.options);
        }
        MapError error = request.measure(makeSource(map));
        if (request.options.gradientTolerance) {
            const MapError smooth = measureError(map, source, request.options);
            error.largestGradient = smooth.largestGradient;
            error.rootMeanSquareGradient = smooth.rootMeanSquareGradient;
            error.rootMeanSquareSlope = smooth.rootMeanSquareSlope;
        }
        return error;
    };
    std::optional<ToleranceBake<Map<Layout, Filter, Stored>>> baked;
    BakeResult result;
    if (request.tolerance) {
        baked = detail::bakeUntil<Layout, Filter, Stored>(
            source, measure, *request.tolerance, request.options, request.maxResolution, result.shortfall);
    } else {
        auto map = request.filtered
                       ? bakeFiltered<Layout, Filter, Stored>(source, request.resolution, request.options)
                       : bake<Layout, Filter, Stored>(source, request.resolution, request.options);
        const MapError error = request.measures ? measure(map) : MapError{};
        baked = {std::move(map), error};
    }
    if (!baked) {
        return result;
    }
    if constexpr (detail::abilitiesOf<Layout, Filter>.hasMips) {
        if (request.mips) {
            return {toFile(buildMips(std::move(baked->map), request.options)), baked->error};
        }
    }
    return {toFile(baked->map), baked->error};
}

template <class Layout, class Filter>
MapKind mapKind() {
    MapKind kind{Layout::name,
                 Filter::name,
                 [](const Source& source, const BakeRequest& request) {
                     return request.inHalves() ? bakeTyped<Layout, Filter, Half>(source, request)
                                               : bakeTyped<Layout, Filter, float>(source, request);
                 },
                 [](const MapFile& file) -> std::unique_ptr<AnyMap> {
                     return std::make_unique<TypedMap<Layout, Filter>>(file);
                 },
                 Layout::resolutionLikeCube,
                 numberCountOf<Layout, Filter>,
                 detail::abilitiesOf<Layout, Filter>};
    if constexpr (filtersLight<Filter> &&
                  requires(const Layout& layout) { lightNodesOf<Filter>(layout.template grid<Filter>()); }) {
        kind.bakeLight = [](const Radiance& light, const BakeRequest& request) {
            return request.inHalves() ? bakeRadiance<Layout, Filter, Half>(light, request)
                                      : bakeRadiance<Layout, Filter, float>(light, request);
        };
    }
    return kind;
}

template <class Layout, class... Filters>
std::vector<MapKind> mapKinds() {
    return {mapKind<Layout, Filters>()...};
}

/// Each layout has its best filter first.
const std::vector<MapKind>& allKinds();

} // namespace sphermite::toolkit
