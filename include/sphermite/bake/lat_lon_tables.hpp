// The numbers of a `LatLon` map, from any source.
#pragma once

#include <sphermite/bake/sampling.hpp>
#include <sphermite/layout/lat_lon.hpp>
#include <sphermite/sh/expansion.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Each writes every channel's table less its mean, and returns the means.
SPHERMITE_HEAVY std::vector<double> bakeLatLonTables(int rows, int degree, const Source& source,
                                                     const BakeOptions& options, float* tables);
SPHERMITE_HEAVY std::vector<double> bakeLatLonTables(int rows, int degree, const Source& source,
                                                     const BakeOptions& options, double* tables);

/// The fewest rows at which a spline's error in value and in slope is expected to be below this share of the
/// root mean square of each, and the value's below five times that even at a spike. It is 0 if the layout
/// cannot have as many.
SPHERMITE_HEAVY int rowsForShare(const sh::Expansion& expansion, int degree, double share);

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/bake/sh_table.hpp>
#include <sphermite/bake/spline_fit.hpp>
#include <sphermite/detail/finite.hpp>

namespace sphermite::detail {

/// The unit directions of `count` nodes around a ring, from the longitude 0 on.
SPHERMITE_LAZY_CLASS class RingDirections {
public:
    explicit RingDirections(std::size_t count) : around_(unitRoots(count)) {}

    std::vector<glm::dvec3> at(std::size_t row, std::size_t rows) const {
        const double polar = std::numbers::pi * double(std::min(row, rows - row)) / double(rows);
        const double ring = std::sin(polar), z = 2 * row > rows ? -std::cos(polar) : std::cos(polar);
        std::vector<glm::dvec3> directions(around_.size());
        std::transform(around_.begin(), around_.end(), directions.begin(),
                       [&](const std::complex<double>& turn) {
                           return glm::dvec3(ring * turn.real(), ring * turn.imag(), z);
                       });
        return directions;
    }

private:
    Spectrum around_;
};

/// A spline's numbers can be far larger than its values, and must still fit a float.
SPHERMITE_LAZY void requireModest(std::span<const double> numbers) {
    if (!allWithin(numbers, 1e32)) {
        fail(notFiniteMessage);
    }
}

/// A mean that is exact in float, as shaders have it.
inline double roundedMean(double mean) noexcept {
    return double(float(mean));
}

/// Each channel on every row. A pole is asked for once, so that it has one value.
SPHERMITE_LAZY std::vector<RingRows> sampleRows(std::size_t rows, const Source& source,
                                                const BakeOptions& options) {
    RingRows empty{std::vector<double>(rows + 1), std::vector<std::vector<double>>(rows + 1)};
    std::iota(empty.places.begin(), empty.places.end(), 0);
    std::vector<RingRows> channels(source.channels, empty);
    const RingDirections<> ring(2 * rows), pole(1);
    parallelFor(
        rows + 1, sourceThreads(source, options),
        [&](std::size_t row) {
            const bool isPole = row % rows == 0;
            const std::vector<double> values = valuesAt(source, (isPole ? pole : ring).at(row, rows));
            requireModest(values);
            for (std::size_t channel = 0; channel < channels.size(); ++channel) {
                std::vector<double>& own = channels[channel].values[row];
                own.resize(2 * rows);
                for (std::size_t column = 0; column < own.size(); ++column) {
                    own[column] = values[(isPole ? 0 : column) * channels.size() + channel];
                }
            }
        },
        options.progress);
    return channels;
}

SPHERMITE_LAZY double meanOverSphere(const RingRows& rings, int rows) {
    double sum = 0, area = 0;
    for (std::size_t ring = 0; ring < rings.values.size(); ++ring) {
        const std::vector<double>& values = rings.values[ring];
        // The last term is the trapezoid rule's correction at a pole.
        const double weight =
            std::max(std::sin(std::numbers::pi * rings.places[ring] / rows), std::numbers::pi / (12 * rows));
        sum += weight * std::accumulate(values.begin(), values.end(), 0.0) / double(values.size());
        area += weight;
    }
    return sum / area;
}

template <class Stored>
std::vector<double> bakeSplines(int rows, int degree, const Source& source, const BakeOptions& options,
                                Stored* tables) {
    if (options.method != BakeMethod::Automatic && options.method != BakeMethod::Interpolate) {
        fail("a lat-lon spline passes through its nodes: it has no seamless or fitted bake");
    }
    const LatLonGrid grid{rows, 2 * rows};
    const std::size_t count = grid.width(degree) * grid.height(degree);
    std::vector<double> means;
    for (const sh::Expansion* expansion : expansionsOf(source)) {
        requireModest(expansion->coefficients());
        const double mean = roundedMean((*expansion)(0, 0) * sectoralFactor(0));
        sumOnGrid(*expansion, {rows, degree, splinePolynomials(degree), {1, mean}, options},
                  tables + means.size() * count);
        means.push_back(mean);
    }
    if (means.empty()) {
        for (RingRows& rings : sampleRows(std::size_t(rows), source, options)) {
            const double mean = roundedMean(meanOverSphere(rings, rows));
            fitSpline(std::move(rings), mean, grid, degree, tables + means.size() * count, options.threads);
            means.push_back(mean);
        }
    }
    return means;
}

SPHERMITE_HEAVY std::vector<double> bakeLatLonTables(int rows, int degree, const Source& source,
                                                     const BakeOptions& options, float* tables) {
    return bakeSplines(rows, degree, source, options, tables);
}

SPHERMITE_HEAVY std::vector<double> bakeLatLonTables(int rows, int degree, const Source& source,
                                                     const BakeOptions& options, double* tables) {
    return bakeSplines(rows, degree, source, options, tables);
}

/// A wave of l turns on 2 N nodes leaves an alias of 2 N - l turns, which is weaker by their ratio to the
/// power degree + 1. No wave of degree l is shorter than that along either angle.
SPHERMITE_HEAVY int rowsForShare(const sh::Expansion& expansion, int degree, double share) {
    const sh::Band& band = expansion.band();
    std::vector<double> powers(std::size_t(band.degree()) + 1);
    const double largest = largestSize(expansion.coefficients());
    for (int l = 1; l <= band.degree(); ++l) {
        for (int m = -l; m <= l && band.contains(l) && largest > 0; ++m) {
            powers[std::size_t(l)] += (expansion(l, m) / largest) * (expansion(l, m) / largest);
        }
    }
    for (int rows = fastRingLength(2 * band.degree() + 2) / 2; rows <= LatLon::maxResolution;
         rows = fastRingLength(2 * rows + 1) / 2) {
        // Each pair is of the value and of the slope.
        glm::dvec2 signal(0), error(0);
        // At a spike all terms have one sign.
        double atSpike = 0;
        for (int l = 1; l <= band.degree(); ++l) {
            const double alias = 2.0 * rows - l, weakness = std::pow(l / alias, degree + 1);
            signal += powers[std::size_t(l)] * glm::dvec2(1, double(l) * l);
            error +=
                powers[std::size_t(l)] * weakness * weakness * glm::dvec2(2, alias * alias + double(l) * l);
            atSpike += 2 * weakness * std::sqrt(powers[std::size_t(l)] * (2 * l + 1));
        }
        if (error.x <= share * share * signal.x && error.y <= share * share * signal.y &&
            atSpike <= 5 * share * std::sqrt(signal.x)) {
            return rows;
        }
    }
    return 0;
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
