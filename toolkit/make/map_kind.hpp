// One layout with one filter, behind plain function pointers.
#pragma once

#include "make/any_map.hpp"

#include <sphermite/bake/mips.hpp>
#include <sphermite/bake/tolerance.hpp>
#include <sphermite/filter/fast_bicubic.hpp>
#include <sphermite/io/ktx2.hpp>
#include <sphermite/layout/padded_cube.hpp>

namespace sphermite::toolkit {

struct MapKind {
    std::string_view layout;
    std::string_view filter;
    BakeResult (*bake)(const Source&, const BakeRequest&);
    std::unique_ptr<AnyMap> (*open)(const MapFile&);
    int (*resolutionLikeCube)(int cells);
    /// Throws std::invalid_argument if the layout does not allow it.
    void (*checkResolution)(int resolution);
};

template <class Layout, class Filter>
class TypedMap final : public AnyMap {
public:
    explicit TypedMap(const MapFile& file) : chain_(toMipChain<Layout, Filter>(file)) {}

    Sample<double> sample(const glm::dvec3& direction, double level, std::size_t channel) const override {
        return chain_.sample(direction, level, channel);
    }
    Source source() const override { return makeSource(chain_.levels().front()); }

private:
    MipChain<Layout, Filter> chain_;
};

template <class Layout, class Filter, class Stored>
BakeResult bakeTyped(const Source& source, const BakeRequest& request) {
    const auto bakeAtResolution = [&] {
        auto map = request.filtered
                       ? bakeFiltered<Layout, Filter, Stored>(source, request.resolution, request.options)
                       : bake<Layout, Filter, Stored>(source, request.resolution, request.options);
        const MapError error = request.measures ? measureError(map, source, request.options) : MapError{};
        return ToleranceBake<decltype(map)>{std::move(map), error};
    };
    auto [map, error] = request.tolerance
                            ? bakeToTolerance<Layout, Filter, Stored>(source, *request.tolerance,
                                                                      request.options, request.maxResolution)
                            : bakeAtResolution();
    return {request.mips ? toFile(buildMips(std::move(map), request.options)) : toFile(map), error};
}

template <class Layout, class Filter>
MapKind mapKind() {
    return {Layout::name,
            Filter::name,
            [](const Source& source, const BakeRequest& request) {
                return request.halves ? bakeTyped<Layout, Filter, Half>(source, request)
                                      : bakeTyped<Layout, Filter, float>(source, request);
            },
            [](const MapFile& file) -> std::unique_ptr<AnyMap> {
                return std::make_unique<TypedMap<Layout, Filter>>(file);
            },
            Layout::resolutionLikeCube,
            [](int resolution) { static_cast<void>(Layout(resolution)); }};
}

template <class Layout, class... Filters>
std::vector<MapKind> mapKinds() {
    return {mapKind<Layout, Filters>()...};
}

/// Each layout's kinds compile in a file of their own, with the best filter first.
std::vector<MapKind> cubeKinds();
std::vector<MapKind> paddedCubeKinds();
std::vector<MapKind> octahedralKinds();
std::vector<MapKind> fibonacciKinds();

} // namespace sphermite::toolkit
