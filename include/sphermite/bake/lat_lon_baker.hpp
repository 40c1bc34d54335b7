// Bakes for the layout `LatLon`.
#pragma once

#include <sphermite/bake/baker.hpp>
#include <sphermite/bake/lat_lon_comparison.hpp>
#include <sphermite/detail/huge_pages.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class Filter>
struct Baker<LatLon, Filter> : PlainBaker<LatLon, Filter> {
    template <class Stored>
    static Map<LatLon, Filter, Stored> bake(const LatLon& layout, const Source& source,
                                            const BakeOptions& options) {
        static_assert(std::is_floating_point_v<Stored>, "Sphermite: a LatLon map holds float or double");
        std::vector<Stored> numbers =
            largeVector<Stored>(layout.shape<Filter>().numberCount() * source.channels);
        std::vector<Encoding> encodings;
        for (const double mean :
             bakeLatLonTables(layout.resolution(), Filter::degree, source, options, numbers.data())) {
            encodings.push_back({1, mean});
        }
        Map<LatLon, Filter, Stored> map(layout, std::move(numbers), std::move(encodings));
        if (options.range != Range::Automatic) {
            return convert<Stored>(map, options.range);
        }
        return map;
    }

    /// A cube before it would only lose what the spline can hold.
    static std::optional<BakeMethod> methodWithoutAliasing(const LatLon& layout, const Source& source) {
        const bool holdsIt = source.sampleSpacing * layout.resolution() > 0.99 * std::numbers::pi ||
                             !expansionsOf(source).empty();
        return holdsIt ? BakeMethod::Automatic : BakeMethod::Fit;
    }

    template <class Stored>
    static MapError measure(const Map<LatLon, Filter, Stored>& map, const Source& values, const Source& truth,
                            unsigned threads, bool comparesGradients) {
        const auto addRow = [&](std::size_t channel, std::size_t row, double weight, std::span<double> sums) {
            const Stored* texels = &map.view(channel).numbers()[row * sums.size()];
            for (std::size_t x = 0; x < sums.size(); ++x) {
                sums[x] += weight * double(texels[x]);
            }
        };
        return compareWithSpline(truth, values,
                                 {map.layout().resolution(), Filter::degree, map.encodings(), addRow},
                                 threads, comparesGradients);
    }
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
