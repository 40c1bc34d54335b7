// Bakes for the layout `LatLon`.
#pragma once

#include <sphermite/bake/sampling.hpp>
#include <sphermite/bake/sh_source.hpp>
#include <sphermite/layout/lat_lon.hpp>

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
#include <sphermite/bake/spline_fit.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/sh/meridians.hpp>

namespace sphermite::detail {

/// The unit directions of `count` nodes around a ring, from the longitude 0 on.
SPHERMITE_LAZY_CLASS class RingDirections {
public:
    explicit RingDirections(std::size_t count) : around_(count) {
        for (std::size_t i = 0; i < count; ++i) {
            around_[i] = std::polar(1.0, 2 * std::numbers::pi * double(i) / double(count));
        }
    }

    std::vector<glm::dvec3> at(std::size_t row, std::size_t rows) const {
        const double polar = std::numbers::pi * double(std::min(row, rows - row)) / double(rows);
        const double ring = std::sin(polar), z = 2 * row > rows ? -std::cos(polar) : std::cos(polar);
        std::vector<glm::dvec3> directions(around_.size());
        std::ranges::transform(around_, directions.begin(), [&](const std::complex<double>& turn) {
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

/// With the spline's gain divided out of each frequency, the sum of SH on the grid is the table itself.
template <class Stored>
double transformToSpline(const sh::Expansion& expansion, int rows, int degree, const BakeOptions& options,
                         Stored* table) {
    requireModest(expansion.coefficients());
    const LatLonGrid grid{rows, 2 * rows};
    const std::size_t width = grid.width(degree), gutter = std::size_t(degree / 2);
    // Higher degrees than the grid can hold are left out, since they would alias.
    std::vector<double> gains(std::size_t(std::min(expansion.band().degree(), rows - 1)) + 1);
    const std::array<double, maxSplineTaps> atNode = splinePolynomials(degree)[0];
    for (std::size_t k = 0; k < gains.size(); ++k) {
        gains[k] = splineGain(atNode, degree, std::numbers::pi * double(k) / rows);
    }
    const auto progressFrom = [&](double start, double share) {
        return [&options, start, share](double done) {
            options.progress ? options.progress(start + share * done) : void();
        };
    };
    // Until its ring is made, a row of the table holds the ring's spectrum.
    sumMeridians(expansion, {gains, grid.columns, int(gutter), 1, options.threads, progressFrom(0, 0.7)},
                 [&](std::size_t row, std::size_t order, const std::complex<double>& term) {
                     table[row * width + 2 * order] = Stored(term.real());
                     table[row * width + 2 * order + 1] = Stored(term.imag());
                 });
    const double mean = expansion(0, 0) * sectoralFactor(0), rest = mean - roundedMean(mean);
    const auto columns = std::size_t(grid.columns);
    sumRings(
        grid.height(degree), gains.size(), columns, options.threads,
        [&](std::size_t row, std::size_t order) {
            return std::complex(double(table[row * width + 2 * order]),
                                double(table[row * width + 2 * order + 1]));
        },
        [&](std::size_t row, std::span<const double> ring) {
            for (std::size_t x = 0, node = gutter * (columns - 1) % columns; x < width; ++x) {
                table[row * width + x] = Stored(ring[node] + rest);
                node = node + 1 == columns ? 0 : node + 1;
            }
        },
        progressFrom(0.7, 0.3));
    return roundedMean(mean);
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
    for (const sh::Expansion* expansion : expansionsOf(source, options.threads)) {
        means.push_back(transformToSpline(*expansion, rows, degree, options, tables + means.size() * count));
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
    const double largest =
        std::abs(std::ranges::max(expansion.coefficients(), {}, [](double c) { return std::abs(c); }));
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
