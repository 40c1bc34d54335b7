#include "make/data_nodes.hpp"

#include "make/sampler.hpp"

#include <sphermite/bake/comparison.hpp>
#include <sphermite/bake/ring_fit.hpp>
#include <sphermite/detail/ring_transform.hpp>

namespace sphermite::toolkit {

double solidAngleOfNode(std::span<const RingData::Ring> rings, std::size_t ring) {
    const auto edgeAbove = [&](std::size_t index) {
        return index == 0 ? 1
               : index == rings.size()
                   ? -1
                   : std::sin(glm::radians(rings[index - 1].latitude + rings[index].latitude) / 2);
    };
    return 2 * std::numbers::pi * (edgeAbove(ring) - edgeAbove(ring + 1)) / double(rings[ring].count);
}

MapError errorAtNodes(const DataNodes& nodes, const Source& map, unsigned threads) {
    const auto& rings = nodes.rings;
    std::vector<detail::ErrorTotals> totals(rings.size());
    detail::parallelFor(rings.size(), threads, [&](std::size_t index) {
        const RingData::Ring& ring = rings[index];
        const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi / double(ring.count));
        const glm::dvec3 first = localAxes({ring.latitude, ring.firstLongitude})[2];
        std::vector<glm::dvec3> directions(ring.count);
        for (std::complex<double> around(first.x, first.y); glm::dvec3 & direction : directions) {
            direction = nodes.toMap * glm::dvec3(around.real(), around.imag(), first.z);
            around *= turn;
        }
        std::vector<double> given(ring.count), found(ring.count * map.channels);
        map.values(directions, found);
        const double area = solidAngleOfNode(rings, index);
        detail::ErrorTotals total;
        for (std::size_t channel = 0; channel < nodes.channels; ++channel) {
            nodes.read(index, channel, given);
            for (std::size_t i = 0; i < ring.count; ++i) {
                if (!std::isnan(given[i])) {
                    const double error = std::abs(found[i * map.channels + channel] - given[i]);
                    total.add({error, area * error * error, area, given[i], given[i]});
                }
            }
        }
        totals[index] = total;
    });
    detail::ErrorTotals all;
    std::ranges::for_each(totals, [&](const detail::ErrorTotals& ring) { all.add(ring); });
    if (!std::isfinite(all.squares)) {
        throw std::invalid_argument("the map is NaN or infinite at a node of its data");
    }
    return {all.largest, std::sqrt(all.squares / all.area), all.low, all.high};
}

double detailBeyondCube(const DataNodes& nodes, int resolution, unsigned threads) {
    std::vector<double> largest(nodes.rings.size());
    detail::parallelFor(largest.size(), threads, [&](std::size_t index) {
        const RingData::Ring& ring = nodes.rings[index];
        // The shortest wave that a cell holds is as long as the cell: 2 / N radians at a pole, and half that
        // at the least.
        const double latitude = glm::radians(ring.latitude),
                     cell = (std::abs(ring.latitude) > 80 ? 2.0 : 1.0) / resolution;
        const auto held = std::size_t(2 * std::numbers::pi * std::cos(latitude) / cell) +
                          (std::abs(ring.latitude) < 90 ? 3 : 1);
        std::vector<double> values(2 * held <= ring.count ? ring.count : 0);
        for (std::size_t channel = 0; channel < nodes.channels && !values.empty(); ++channel) {
            nodes.read(index, channel, values);
            detail::Spectrum spectrum = detail::ringSpectrum(values);
            std::fill_n(spectrum.begin(), held, 0);
            detail::ringFromSpectrum(spectrum, values);
            // A ring with a void gives NaN, and does not count.
            std::ranges::for_each(
                values, [&](double value) { largest[index] = std::max(largest[index], std::abs(value)); });
        }
    });
    return std::ranges::max(largest);
}

int rowsForNodes(std::span<const RingData::Ring> rings) {
    const auto longest = int(detail::longestRing(rings));
    const int through = rings.size() > 1 ? detail::rowsThrough(rings) : 0,
              finest = std::max({int(rings.size()), longest / 2, 2});
    for (int rows = through; through > 0 && rows <= 2 * finest + 2; rows += through) {
        if (2 * rows % longest == 0 &&
            std::abs(std::remainder(rings[0].firstLongitude, 180.0 / rows)) < 1e-5) {
            return std::max(rows, 2);
        }
    }
    return detail::fastRingLength(4 * finest) / 2;
}

} // namespace sphermite::toolkit
