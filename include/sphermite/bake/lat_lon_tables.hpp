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
#include <sphermite/detail/ring_transform.hpp>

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

/// The same circle on `count` nodes, without the waves that are too short for them.
SPHERMITE_LAZY std::vector<double> onFewerNodes(std::span<const double> circle, std::size_t count) {
    Spectrum spectrum = ringSpectrum(circle);
    spectrum.resize(count / 2);
    for (std::complex<double>& term : spectrum) {
        term *= double(count) / double(circle.size());
    }
    std::vector<double> fewer(count);
    ringFromSpectrum(spectrum, fewer);
    return fewer;
}

/// Each channel on every row, which is sampled at twice as many nodes as there are rows, and brought to
/// `columns`. A scalar is asked for once at a pole, so that it has one value.
SPHERMITE_LAZY std::vector<RingRows> sampleRows(std::size_t rows, std::size_t columns, const Source& source,
                                                const BakeOptions& options) {
    const bool areComponents = fastPathsOf(source) != nullptr && fastPathsOf(source)->areComponents;
    RingRows empty{std::vector<double>(rows + 1), std::vector<std::vector<double>>(rows + 1),
                   areComponents ? -1.0 : 1.0};
    std::iota(empty.places.begin(), empty.places.end(), 0);
    std::vector<RingRows> channels(source.channels, empty);
    const RingDirections<> ring(2 * rows), pole(1);
    parallelFor(
        rows + 1, sourceThreads(source, options),
        [&](std::size_t row) {
            const bool isOnePoint = row % rows == 0 && !areComponents;
            // A component is asked for just beside the pole, on each meridian.
            constexpr std::size_t finer = 1 << 30;
            const std::vector<double> values =
                valuesAt(source, isOnePoint        ? pole.at(row, rows)
                                 : row % rows == 0 ? ring.at(row == 0 ? 1 : finer - 1, finer)
                                                   : ring.at(row, rows));
            requireModest(values);
            for (std::size_t channel = 0; channel < channels.size(); ++channel) {
                std::vector<double>& own = channels[channel].values[row];
                own.resize(2 * rows);
                for (std::size_t column = 0; column < own.size(); ++column) {
                    own[column] = values[(isOnePoint ? 0 : column) * channels.size() + channel];
                }
                if (columns < own.size()) {
                    own = onFewerNodes(own, columns);
                }
            }
        },
        options.progress);
    return channels;
}

/// The same along the meridians. Together the two are the least-squares fit on the doubled sphere.
SPHERMITE_LAZY RingRows onFewerRows(const RingRows& fine, std::size_t rows, unsigned threads) {
    const std::size_t fineRows = fine.values.size() - 1;
    RingRows coarse{
        std::vector<double>(rows + 1), {rows + 1, std::vector<double>(2 * rows)}, fine.signOverPoles};
    std::iota(coarse.places.begin(), coarse.places.end(), 0);
    parallelFor(rows, threads, [&](std::size_t column) {
        std::vector<double> circle(2 * fineRows);
        for (std::size_t node = 0; node < circle.size(); ++node) {
            circle[node] = node <= fineRows
                               ? fine.values[node][column]
                               : fine.signOverPoles * fine.values[2 * fineRows - node][column + rows];
        }
        circle = onFewerNodes(circle, 2 * rows);
        for (std::size_t row = 0; row <= rows; ++row) {
            coarse.values[row][column] = circle[row];
            coarse.values[row][column + rows] = fine.signOverPoles * circle[(2 * rows - row) % (2 * rows)];
        }
    });
    for (std::vector<double>* pole : {&coarse.values.front(), &coarse.values.back()}) {
        if (fine.signOverPoles > 0) {
            pole->assign(2 * rows, std::accumulate(pole->begin(), pole->end(), 0.0) / double(2 * rows));
        }
    }
    return coarse;
}

/// How finely a fit samples its source.
inline int rowsForFit(int rows, const Source& source) noexcept {
    const double own = source.sampleSpacing > 0 ? std::numbers::pi / source.sampleSpacing : 4.0 * rows;
    return fastRingLength(2 * int(std::max(1.5 * rows, std::min(1.5 * own, 16384.0)))) / 2;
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
    if (options.method == BakeMethod::Seamless) {
        fail("a lat-lon spline has no seams, and so no seamless bake");
    }
    const bool fits = options.method == BakeMethod::Fit;
    const LatLonGrid grid{rows, 2 * rows};
    const std::size_t count = grid.width(degree) * grid.height(degree);
    std::vector<double> means;
    for (const sh::Expansion* expansion :
         fits ? std::span<const sh::Expansion* const>() : expansionsOf(source)) {
        requireModest(expansion->coefficients());
        const double mean = roundedMean((*expansion)(0, 0) * sectoralFactor(0));
        sumOnGrid(*expansion, {rows, degree, splinePolynomials(degree), {1, mean}, options},
                  tables + means.size() * count);
        means.push_back(mean);
    }
    if (means.empty()) {
        const auto sampled = std::size_t(fits ? rowsForFit(rows, source) : rows);
        for (RingRows& rings : sampleRows(sampled, std::size_t(grid.columns), source, options)) {
            if (fits) {
                rings = onFewerRows(rings, std::size_t(rows), options.threads);
            }
            const double mean = rings.signOverPoles < 0 ? 0 : roundedMean(meanOverSphere(rings, rows));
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
