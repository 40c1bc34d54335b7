// Chooses among the bakes of the two cube layouts.
#pragma once

#include <sphermite/bake/baker.hpp>
#include <sphermite/bake/mirrored_cube.hpp>
#include <sphermite/bake/mirrored_rows.hpp>
#include <sphermite/detail/huge_pages.hpp>
#include <sphermite/layout/cube.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// What `Automatic` comes to for a Hermite cube.
inline BakeMethod hermiteMethod(const Source& source, const BakeOptions& options) noexcept {
    if (options.method != BakeMethod::Automatic) {
        return options.method;
    }
    return source.prefersFit ? BakeMethod::Fit : BakeMethod::Seamless;
}

SPHERMITE_HEAVY Tables bakeCubeTables(const CubeGrid& grid, int components, std::span<const double> prefilter,
                                      const Source& source, const BakeOptions& options);

/// `bake` finds this by the layout's type; another layout brings its own overload.
template <class Derived, PlaneFilter Filter>
Tables bakeTables(const CubeLayout<Derived>& layout, Filter /*filter*/, const Source& source,
                  const BakeOptions& options) {
    const CubeGrid grid = layout.template grid<Filter>();
    if constexpr (requires { Filter::prefilter; }) {
        return bakeCubeTables(grid, Filter::components, Filter::prefilter, source, options);
    } else {
        return bakeCubeTables(grid, Filter::components, std::array{1.0}, source, options);
    }
}

/// A fit that takes no more memory than its floats. They lack a constant for each channel, which it returns,
/// so that they keep the detail of a function such as 6371000 +- 9000.
SPHERMITE_HEAVY std::vector<double> fitCubeInFloats(const CubeGrid& grid, const Source& source,
                                                    const BakeOptions& options, std::span<float> tables);

template <>
struct Baker<Cube, Hermite> : PlainBaker<Cube, Hermite> {
    template <class Stored>
    static Map<Cube, Hermite, Stored> bake(const Cube& layout, const Source& source,
                                           const BakeOptions& options) {
        if constexpr (!std::is_same_v<Stored, double>) {
            // Sources with such rows are tables, which have no digits that a sum in floats would lose.
            if (hermiteMethod(source, options) == BakeMethod::Fit && hasMirroredRows(source)) {
                return fitInPlace<Stored>(layout, source, options);
            }
        }
        return PlainBaker::bake<Stored>(layout, source, options);
    }

    static std::optional<BakeMethod> methodWithoutAliasing(const Cube& /*layout*/, const Source& /*source*/) {
        return BakeMethod::Fit;
    }

    template <class Stored>
    static void addFastPaths(const Map<Cube, Hermite, Stored>& map, Source& source) {
        const auto read = [&map](std::size_t channel, std::span<const double> u, double v, double* out) {
            readMirrored(map.view(channel), u, v, out);
        };
        source.values = FastValues{std::move(source.values), map.channels(), {}, read};
    }

private:
    template <class Stored>
    static Map<Cube, Hermite, Stored> fitInPlace(const Cube& layout, const Source& source,
                                                 const BakeOptions& options) {
        const std::size_t count = layout.shape<Hermite>().numberCount();
        std::vector<float> floats = largeVector<float>(count * source.channels);
        const std::span<float> tables(floats);
        const std::vector<double> shifts = fitCubeInFloats(layout.grid<Hermite>(), source, options, tables);
        std::vector<Stored> numbers;
        if constexpr (std::is_same_v<Stored, float>) {
            numbers = std::move(floats);
        }
        growInSteps(numbers, tables.size());
        std::vector<Encoding> encodings;
        for (const double shift : shifts) {
            const std::size_t first = encodings.size() * count;
            const std::span<const float> table = tables.subspan(first, count);
            const Encoding& encoding =
                encodings.emplace_back(chooseEncoding<Stored>(table, 4, options.range, shift));
            encodeTable(table, 4, {encoding.scale, encoding.offset - shift}, &numbers[first]);
        }
        return {layout, std::move(numbers), std::move(encodings)};
    }
};

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/bake/cube_fit.hpp>
#include <sphermite/bake/cube_interpolate.hpp>

#include <numeric>

namespace sphermite::detail {

SPHERMITE_HEAVY Tables bakeCubeTables(const CubeGrid& grid, int components, std::span<const double> prefilter,
                                      const Source& source, const BakeOptions& options) {
    const bool canJoin = components == Hermite::components && grid.side == Cube::side(grid.resolution, 0);
    const BakeMethod method = canJoin ? hermiteMethod(source, options) : options.method;
    if (!canJoin && (method == BakeMethod::Seamless || method == BakeMethod::Fit)) {
        fail("seamless and fitted bakes need the cube layout and the Hermite filter");
    }
    if (components == 1) {
        return sampleCubeValues(grid, source, prefilter, options);
    }
    if (method == BakeMethod::Fit) {
        Tables tables = largeVector<double>(4 * grid.texelCount() * source.channels);
        fitCube(grid, source, std::vector<double>(source.channels), options, tables.data());
        return tables;
    }
    Tables tables = sampleCubeHermite(grid, source, options);
    if (method == BakeMethod::Seamless) {
        joinCubeSeams(grid, tables);
    }
    return tables;
}

SPHERMITE_HEAVY std::vector<double> fitCubeInFloats(const CubeGrid& grid, const Source& source,
                                                    const BakeOptions& options, std::span<float> tables) {
    prepareSource(source, options.threads);
    std::vector<double> some, shifts;
    readMirrored(source, grid.faces, std::array{0.5}, 0.25, some);
    for (auto images = some.begin(); images != some.end(); images += 24) {
        shifts.push_back(std::accumulate(images, images + 24, 0.0) / 24);
    }
    fitCube(grid, source, shifts, options, tables.data());
    constexpr float largest = std::numeric_limits<float>::max() / 2;
    if (!allWithin<float>(tables, largest) || !allWithin<double>(shifts, double(largest))) {
        fail(notFiniteMessage);
    }
    return shifts;
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
