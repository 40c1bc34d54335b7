// One layout with one filter, behind plain function pointers.
#pragma once

#include "make/any_map.hpp"

#include <sphermite/bake/mips.hpp>
#include <sphermite/bake/tolerance.hpp>
#include <sphermite/filter/fast_bicubic.hpp>
#include <sphermite/io/ktx2.hpp>
#include <sphermite/layout/padded_cube.hpp>
#include <sphermite/map/batch.hpp>

namespace sphermite::toolkit {

struct MapKind {
    std::string_view layout;
    std::string_view filter;
    BakeResult (*bake)(const Source&, const BakeRequest&);
    std::unique_ptr<AnyMap> (*open)(const MapFile&);
    int (*resolutionLikeCube)(int cells);
    /// Throws std::invalid_argument if the layout does not allow it.
    void (*checkResolution)(int resolution);
    bool holdsDoubles = false;
};

template <class Layout, class Filter>
class TypedMap final : public AnyMap {
public:
    explicit TypedMap(const MapFile& file) : chain_(toMipChain<Layout, Filter>(file)) {
        channels = file.encodings.size();
    }

    void sample(std::span<const glm::dvec3> directions, std::size_t channel,
                std::span<Sample<double>> out) const override {
        if constexpr (isHermiteCube) {
            sampleBatch(chain_.levels().front().view(channel), directions, out);
        } else {
            std::ranges::transform(directions, out.begin(), [&](const glm::dvec3& direction) {
                return sampleAtLevel(direction, 0, channel);
            });
        }
    }

    void sampleFloats(std::span<const glm::vec3> directions, std::size_t channel,
                      std::span<Sample<float>> out) const override {
        if constexpr (isHermiteCube) {
            sampleBatch(chain_.levels().front().view(channel), directions, out);
        } else {
            AnyMap::sampleFloats(directions, channel, out);
        }
    }

    Sample<double> sampleAtLevel(const glm::dvec3& direction, double level,
                                 std::size_t channel) const override {
        return chain_.sample(direction, level, channel);
    }
    Source source() const override { return makeSource(chain_.levels().front()); }

private:
    /// Batches take long to compile, so only the default kind has them.
    static constexpr bool isHermiteCube = std::is_same_v<Layout, Cube> && std::is_same_v<Filter, Hermite>;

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
    const auto bakeAtResolution = [&] {
        auto map = request.filtered
                       ? bakeFiltered<Layout, Filter, Stored>(source, request.resolution, request.options)
                       : bake<Layout, Filter, Stored>(source, request.resolution, request.options);
        const MapError error = request.measures ? measure(map) : MapError{};
        return ToleranceBake<decltype(map)>{std::move(map), error};
    };
    auto [map, error] =
        request.tolerance ? detail::bakeUntil<Layout, Filter, Stored>(source, measure, *request.tolerance,
                                                                      request.options, request.maxResolution)
                          : bakeAtResolution();
    if constexpr (!std::is_same_v<Layout, LatLon>) {
        if (request.mips) {
            return {toFile(buildMips(std::move(map), request.options)), error};
        }
    }
    return {toFile(map), error};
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
std::vector<MapKind> floatSplineKinds();
std::vector<MapKind> doubleSplineKinds();

} // namespace sphermite::toolkit
