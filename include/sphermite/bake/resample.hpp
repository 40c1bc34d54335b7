// Maps as sources, to filter them or to bring them into another layout.
#pragma once

#include <sphermite/bake/bake.hpp>
#include <sphermite/bake/mirrored_fit.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// As `MirroredRows::read`. A cell's two rows of texels are blended once, and each point then takes one
/// cubic.
template <class Stored>
void readMirrored(const MapView<Cube, Hermite, Stored>& map, std::span<const double> us, double v,
                  double* out) {
    const int cells = map.layout().resolution();
    const auto side = std::size_t(cells) + 1;
    const auto locate = [&](double coordinate) {
        const double position = (coordinate + 1) * cells / 2,
                     cell = Lanes<double>::floorWithin(position, 0, cells - 1);
        const auto basis = hermiteBasis<1>(position - cell);
        return std::pair(std::size_t(cell), std::array{basis[0][0].value, basis[0][1].value,
                                                       basis[1][0].value, basis[1][1].value});
    };
    const auto [row, down] = locate(v);
    // The values and the slopes at a cell's two ends, as its mirror images have them.
    std::array<std::array<double, 24>, 4> ends{};
    const auto loadNode = [&, row = row, down = down](std::size_t node, std::size_t end) {
        for (std::size_t image = 0; image < 24; ++image) {
            const bool flipsU = image % 2 == 1, flipsV = image % 4 >= 2;
            const std::size_t face = image / 4 % std::size_t(map.shape().layers),
                              x = flipsU ? side - 1 - node : node;
            const auto texel = [&](std::size_t y) {
                return &map.numbers()[4 * ((face * side + (flipsV ? side - 1 - y : y)) * side + x)];
            };
            const Stored *low = texel(row), *high = texel(row + 1);
            const auto blend = [&](std::size_t k) {
                return map.encoding().scale *
                       (down[0] * double(low[k]) + down[2] * double(high[k]) +
                        (flipsV ? -1 : 1) * (down[1] * double(low[k + 2]) + down[3] * double(high[k + 2])));
            };
            ends[2 * end][image] = map.encoding().offset + blend(0);
            ends[2 * end + 1][image] = flipsU ? -blend(1) : blend(1);
        }
    };
    std::size_t loaded = side;
    for (const double u : us) {
        const auto [cell, across] = locate(u);
        if (cell == loaded + 1) {
            ends = {ends[2], ends[3]};
        } else if (cell != loaded) {
            loadNode(cell, 0);
        }
        if (std::exchange(loaded, cell) != cell) {
            loadNode(cell + 1, 1);
        }
        for (std::size_t image = 0; image < 24; ++image) {
            out[image] = across[0] * ends[0][image] + across[1] * ends[1][image] +
                         across[2] * ends[2][image] + across[3] * ends[3][image];
        }
        out += 24;
    }
}

} // namespace detail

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
    if constexpr (std::is_same_v<Layout, Cube> && std::is_same_v<Filter, Hermite>) {
        source.mirrored = detail::makeMirroredRows(
            map.channels(), [&map](std::size_t channel, std::span<const double> u, double v, double* out) {
                detail::readMirrored(map.view(channel), u, v, out);
            });
    }
    return source;
}

namespace detail {

template <class Filter, class Stored, class Layout>
Map<Layout, Filter, Stored> bakeFilteredOn(const Layout& layout, const Source& source, BakeOptions options) {
    if constexpr (std::is_same_v<Layout, LatLon>) {
        // A cube between the two would only lose what the spline can hold.
        if (source.sampleSpacing * layout.resolution() > 0.99 * std::numbers::pi ||
            !expansionsOf(source, options.threads).empty()) {
            options.method = BakeMethod::Automatic;
            return bakeOn<Filter, Stored>(layout, source, options);
        }
    }
    options.method = BakeMethod::Fit;
    if constexpr (std::is_same_v<Layout, Cube> && std::is_same_v<Filter, Hermite>) {
        return bakeOn<Hermite, Stored>(layout, source, options);
    } else {
        const auto filtered = bakeOn<Hermite, double>(
            Cube(layout.template equivalentCubeResolution<Filter>(), layout.symmetry()), source, options);
        options.method = BakeMethod::Automatic;
        options.progress = nullptr;
        return bakeOn<Filter, Stored>(layout, makeSource(filtered), options);
    }
}

} // namespace detail

/// Bakes without aliasing, for a source with more detail than the map can hold. The values are filtered, and
/// the derivatives are those of the filtered values. The filter is the least-squares fit, which keeps all
/// that a `Cube` of as many numbers can hold and drops the rest; other layouts and filters then sample that
/// cube.
template <class Layout, class Filter = typename Layout::DefaultFilter, class Stored = float, class Function>
Map<Layout, Filter, Stored> bakeFiltered(Function&& function, int resolution,
                                         const BakeOptions& options = {}) {
    const Source source = detail::sourceOf(function);
    return detail::bakeFilteredOn<Filter, Stored>(
        Layout(resolution, options.symmetry.value_or(source.symmetry)), source, options);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
