// `FastValues::readMirrored` for a Hermite cube. Mirror images share their weights.
#pragma once

#include <sphermite/layout/cube.hpp>
#include <sphermite/map/view.hpp>

#include <utility>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// A cell's two rows of texels are blended once, and each point then takes one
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

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
