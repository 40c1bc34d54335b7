// Bakes for the layout `NativeCube`. A Hermite cube on the same cells comes first: it takes any source
// without aliasing, gives a gradient for each, and is far more accurate than what is made from it.
#pragma once

#include <sphermite/bake/cube_baker.hpp>
#include <sphermite/detail/huge_pages.hpp>
#include <sphermite/layout/native_cube.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

SPHERMITE_HEAVY Tables bakeNativeTables(const NativeCube& layout, const Source& source,
                                        const BakeOptions& options);

/// The mip level after `finer`, from one of its channels.
SPHERMITE_HEAVY void coarsenNativeTable(const NativeCube& finer,
                                        const std::function<Sample<double>(const glm::dvec3&)>& sample,
                                        unsigned threads, double* texels);

template <>
struct Baker<NativeCube, Taylor> : PlainBaker<NativeCube, Taylor> {
    template <class Stored>
    static Map<NativeCube, Taylor, Stored> bake(const NativeCube& layout, const Source& source,
                                                const BakeOptions& options) {
        return encodeMap<Taylor, Stored>(layout, bakeNativeTables(layout, source, options), options.range);
    }

    static std::optional<BakeMethod> methodWithoutAliasing(const NativeCube& /*layout*/,
                                                           const Source& /*source*/) {
        return BakeMethod::Fit;
    }

    /// Its gradient is no derivative of its values, so a measure needs it too.
    template <class Stored>
    static void addFastPaths(const Map<NativeCube, Taylor, Stored>& map, Source& source) {
        source.derivativeOrder = 1;
        source.jets = [&map](std::span<const glm::dvec3> directions, std::span<Jet<double>> out) {
            for (std::size_t i = 0; i < directions.size() * map.channels(); ++i) {
                const Sample<double> found = map.sample(directions[i / map.channels()], i % map.channels());
                out[i] = {found.value, found.gradient, glm::dmat3(0)};
            }
        };
    }

    /// From the stored gradients, which in 16 bits are far better than the slopes of the values.
    template <class Stored>
    static Tables coarserTables(const Map<NativeCube, Taylor, Stored>& map, const NativeCube& coarser,
                                const BakeOptions& options) {
        const std::size_t count = coarser.shape<Taylor>().numberCount();
        Tables tables = largeVector<double>(count * map.channels());
        for (std::size_t channel = 0; channel < map.channels(); ++channel) {
            coarsenNativeTable(
                map.layout(),
                [view = map.view(channel)](const glm::dvec3& point) { return view.sample(point); },
                options.threads, &tables[channel * count]);
            if (options.progress) {
                options.progress(double(channel + 1) / double(map.channels()));
            }
        }
        return tables;
    }
};

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/bake/native_cube_fit.hpp>

namespace sphermite::detail {

SPHERMITE_LAZY void interpolateNativeLevel(const NativeLevel& level, const SmoothCells& source,
                                           unsigned threads, double* texels) {
    parallelFor(6 * std::size_t(level.side), threads, [&](std::size_t row) {
        for (int x = 0, face = int(row) / level.side, y = int(row) % level.side; x < level.side; ++x) {
            // Texels at one place read the same point, and so are equal.
            const glm::dvec3 point = glm::dvec3(level.place(face, x, y)) / (level.side - 1.0);
            const std::array<double, 4> texel = nativeTexel(source.sample(point), point);
            std::copy(texel.begin(), texel.end(), texels + 4 * level.index(face, x, y));
        }
    });
}

SPHERMITE_HEAVY Tables bakeNativeTables(const NativeCube& layout, const Source& source,
                                        const BakeOptions& options) {
    const bool fits = options.method == BakeMethod::Automatic || options.method == BakeMethod::Fit;
    const auto report = [&](double share) { options.progress ? options.progress(share) : void(); };
    BakeOptions first = options;
    first.method = fits ? BakeMethod::Fit : BakeMethod::Interpolate;
    first.range = Range::Plain;
    first.progress = [&](double share) { report(share / 2); };
    const auto hermite = Baker<Cube, Hermite>::bake<double>(
        Cube(layout.resolution(), options.symmetry.value_or(source.symmetry)), source, first);
    const NativeLevel& level = nativeLevelOf(layout);
    Tables tables = largeVector<double>(4 * level.texelCount() * source.channels);
    for (std::size_t channel = 0; channel < source.channels; ++channel) {
        const SmoothCells cells{
            [view = hermite.view(channel)](const glm::dvec3& point) { return view.sample(point); }, {}};
        double* texels = &tables[4 * level.texelCount() * channel];
        fits ? fitNativeLevel(level, cells, options.threads, texels)
             : interpolateNativeLevel(level, cells, options.threads, texels);
        report(0.5 + 0.5 * double(channel + 1) / double(source.channels));
    }
    if (!allWithin<double>(tables, double(std::numeric_limits<float>::max()))) {
        fail(notFiniteMessage);
    }
    return tables;
}

SPHERMITE_HEAVY void coarsenNativeTable(const NativeCube& finer,
                                        const std::function<Sample<double>(const glm::dvec3&)>& sample,
                                        unsigned threads, double* texels) {
    const NativeLevel& level = nativeLevelOf(finer);
    fitNativeLevel({level.side / 2, level.finestSide}, {sample, nodeCoordinates(level)}, threads, texels);
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
