// The spline through data on rings of latitude. Every table of the layout `LatLon` but those of SH comes from
// here.
//
// The rings first get the table's columns. Each meridian is then continued over both poles to a full circle,
// and brought to the table's rows. Along both circles, recursive filters turn values into the spline's
// numbers. After M. Unser, A. Aldroubi and M. Eden, "B-Spline Signal Processing", IEEE Transactions on Signal
// Processing 41(2), 1993.
#pragma once

#include <sphermite/detail/parallel.hpp>
#include <sphermite/layout/lat_lon.hpp>

#include <complex>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Undoes the blur of a spline's weights at its nodes, on several circles at a time.
SPHERMITE_LAZY_CLASS class SplinePrefilter {
public:
    static constexpr std::size_t lanes = 8;
    using Node = std::array<double, lanes>;

    /// As a polynomial, the weights at a node have simple negative roots, half of them above -1. From 0,
    /// Newton's steps find the nearest that has not been divided out.
    explicit SplinePrefilter(int degree) {
        const std::array<double, maxSplineTaps> weights = splinePolynomials(degree)[0];
        while (std::ssize(poles_) < degree / 2) {
            double z = poles_.empty() ? 0 : 1.5 * poles_.back();
            for (int step = 0; step < 60; ++step) {
                double value = 0, slope = 0, known = 0;
                for (const double weight : std::span(weights).first(std::size_t(degree))) {
                    slope = slope * z + value;
                    value = value * z + weight;
                }
                for (const double pole : poles_) {
                    known += 1 / (z - pole);
                }
                z -= value / (slope - value * known);
            }
            poles_.push_back(z);
        }
    }

    void apply(std::vector<Node>& circle) const noexcept {
        for (const double pole : poles_) {
            sweep(&circle.front(), 1, circle.size(), pole);
            sweep(&circle.back(), -1, circle.size(), pole);
        }
    }

private:
    /// c[k] <- (1 - z) c[k] + z c[k - 1], which keeps a constant. It starts from what the last turns leave.
    static void sweep(Node* first, std::ptrdiff_t way, std::size_t count, double z) noexcept {
        Node carried{};
        const auto step = [&](const Node& node) SPHERMITE_INLINE_LAMBDA {
            SPHERMITE_UNROLL
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                carried[lane] = (1 - z) * node[lane] + z * carried[lane];
            }
        };
        for (auto back = std::size_t(-40 / std::log(-z)) + 1; back > 0; --back) {
            step(first[way * std::ptrdiff_t(count - 1 - (back - 1) % count)]);
        }
        for (std::ptrdiff_t k = 0; k < std::ptrdiff_t(count); ++k) {
            step(first[way * k]);
            first[way * k] = carried;
        }
    }

    std::vector<double> poles_;
};

/// How the rings of a meridian, and those of the meridian half a turn away, make up one of the table's rows.
struct RingShare {
    std::size_t ring;
    bool isOpposite;
    double weight;
};

/// Lagrange's weights at `place`, for a spline of this degree. The place and the rising `rings` count cells
/// from the north pole, of which there are `rows`.
SPHERMITE_LAZY std::vector<RingShare> ringShares(std::span<const double> rings, int rows, double place,
                                                 int degree) {
    const auto count = std::ssize(rings),
               next = std::lower_bound(rings.begin(), rings.end(), place - 1e-9) - rings.begin();
    if (next < count && rings[std::size_t(next)] < place + 1e-9) {
        return {{std::size_t(next), false, 1}};
    }
    // A ring that all but touches a pole stands for the pole, and for its own mirror image beyond it.
    const auto hugs = [&](std::ptrdiff_t pole, std::ptrdiff_t way, double polePlace) {
        const auto away = [&](std::ptrdiff_t steps) {
            return std::abs(rings[std::size_t(pole + way * steps)] - polePlace);
        };
        return count >= 8 && away(0) == 0 && away(1) < 0.25 * away(2) &&
               away(1) < std::abs(place - polePlace);
    };
    const bool hugsNorth = hugs(0, 1, 0), hugsSouth = hugs(count - 1, -1, rows);
    std::vector<RingShare> shares;
    // Rings that are very unevenly spaced would make a polynomial of high degree swing.
    for (std::ptrdiff_t reach =
             std::min<std::ptrdiff_t>(degree / 2 + 2, count - (hugsNorth || hugsSouth ? 3 : 1));
         reach > 0; --reach) {
        shares.clear();
        std::vector<double> places;
        for (std::ptrdiff_t tap = next - reach; tap < next + reach; ++tap) {
            const std::ptrdiff_t k = hugsNorth && tap < 1           ? tap - 2
                                     : hugsSouth && tap > count - 2 ? tap + 2
                                                                    : tap;
            // A ring on a pole is its own mirror image.
            const std::ptrdiff_t ring = k < 0        ? -k - (rings.front() > 0 ? 1 : 0)
                                        : k >= count ? 2 * count - k - (rings.back() < rows ? 1 : 2)
                                                     : k;
            const double own = rings[std::size_t(ring)];
            places.push_back(k < 0 ? -own : k >= count ? 2 * rows - own : own);
            shares.push_back({std::size_t(ring), k < 0 || k >= count, 1});
        }
        double swing = 0;
        for (std::size_t i = 0; i < shares.size(); ++i) {
            for (std::size_t other = 0; other < shares.size(); ++other) {
                shares[i].weight *= other == i ? 1 : (place - places[other]) / (places[i] - places[other]);
            }
            swing += std::abs(shares[i].weight);
        }
        if (swing < 4) {
            break;
        }
    }
    return shares;
}

/// Values with a grid's columns, on rings that need not be its rows.
struct RingRows {
    /// In cells from the north pole, rising.
    std::vector<double> places;
    std::vector<std::vector<double>> values;
    /// -1 for the east or north component of a vector, since both directions reverse beyond a pole.
    double signOverPoles = 1;
};

/// Changes a spline's numbers along the circles of several meridians. `valuesOn(ring, isOpposite)` is what
/// they should give on a ring: on the meridians themselves, or beyond a pole.
using CircleCorrection = std::function<void(
    std::vector<SplinePrefilter<>::Node>& circle,
    const std::function<SplinePrefilter<>::Node(std::size_t ring, bool isOpposite)>& valuesOn)>;

/// A pole without a ring gets the one that the other rings lead to. Of a scalar only the mean reaches a pole,
/// and of a vector's component only the wave with one crest.
SPHERMITE_LAZY void addPoles(RingRows& rings, int rows, int degree) {
    const bool isComponent = rings.signOverPoles < 0;
    std::vector<std::complex<double>> wave(rings.values[0].size(), 1);
    for (std::size_t column = 0; column < wave.size() && isComponent; ++column) {
        wave[column] = std::polar(1.0, 2 * std::numbers::pi * double(column) / double(wave.size()));
    }
    for (const bool isSouth : {false, true}) {
        const double pole = isSouth ? rows : 0;
        if ((isSouth ? rings.places.back() : rings.places.front()) == pole) {
            continue;
        }
        std::complex<double> amplitude;
        for (const RingShare& share : ringShares(rings.places, rows, pole, degree)) {
            amplitude += share.weight * (isComponent ? 2 : 1) / double(wave.size()) *
                         std::inner_product(wave.begin(), wave.end(), rings.values[share.ring].begin(),
                                            std::complex<double>());
        }
        std::vector<double> ring(wave.size());
        std::transform(wave.begin(), wave.end(), ring.begin(), [&](const std::complex<double>& turn) {
            return (std::conj(amplitude) * turn).real();
        });
        rings.values.insert(isSouth ? rings.values.end() : rings.values.begin(), std::move(ring));
        rings.places.insert(isSouth ? rings.places.end() : rings.places.begin(), pole);
    }
}

/// Writes the table of a spline through `rings`, less `mean`. They must include the poles.
template <class Stored>
void fitSpline(RingRows rings, double mean, const LatLonGrid& grid, int degree, Stored* table,
               unsigned threads, const CircleCorrection& correct = nullptr) {
    using Prefilter = SplinePrefilter<>;
    constexpr std::size_t lanes = Prefilter::lanes;
    const Prefilter prefilter(degree);
    const auto rows = std::size_t(grid.rows), columns = std::size_t(grid.columns),
               gutter = std::size_t(degree / 2);
    const auto wrapped = [&](std::size_t texel, std::size_t period) {
        return (texel + gutter * (period - 1)) % period;
    };

    parallelFor((rings.values.size() + lanes - 1) / lanes, threads, [&](std::size_t task) {
        const auto own = std::span(rings.values)
                             .subspan(task * lanes, std::min(lanes, rings.values.size() - task * lanes));
        std::vector<Prefilter::Node> circle(columns);
        for (std::size_t lane = 0; lane < own.size(); ++lane) {
            for (std::size_t column = 0; column < columns; ++column) {
                circle[column][lane] = own[lane][column] - mean;
            }
        }
        prefilter.apply(circle);
        for (std::size_t lane = 0; lane < own.size(); ++lane) {
            for (std::size_t column = 0; column < columns; ++column) {
                own[lane][column] = circle[column][lane];
            }
        }
    });

    std::vector<std::vector<RingShare>> shares;
    for (int row = 0; row <= grid.rows; ++row) {
        shares.push_back(ringShares(rings.places, grid.rows, row, degree));
    }
    const std::size_t width = grid.width(degree);
    parallelFor((width + lanes - 1) / lanes, threads, [&](std::size_t task) {
        std::array<std::array<std::size_t, lanes>, 2> sides{};
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            sides[0][lane] = wrapped(task * lanes + lane, columns);
            sides[1][lane] = (sides[0][lane] + columns / 2) % columns;
        }
        const auto valuesOn = [&](std::size_t ring, bool isOpposite) {
            Prefilter::Node values;
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                values[lane] = (isOpposite ? rings.signOverPoles : 1) *
                               rings.values[ring][sides[isOpposite ? 1 : 0][lane]];
            }
            return values;
        };
        std::vector<Prefilter::Node> circle(2 * rows);
        for (std::size_t node = 0; node < circle.size(); ++node) {
            for (const RingShare& share : shares[std::min(node, 2 * rows - node)]) {
                const Prefilter::Node values = valuesOn(share.ring, share.isOpposite != (node > rows));
                for (std::size_t lane = 0; lane < lanes; ++lane) {
                    circle[node][lane] += share.weight * values[lane];
                }
            }
        }
        prefilter.apply(circle);
        if (correct) {
            correct(circle, valuesOn);
        }
        for (std::size_t y = 0; y < grid.height(degree); ++y) {
            std::transform(circle[wrapped(y, 2 * rows)].begin(),
                           circle[wrapped(y, 2 * rows)].begin() +
                               std::ptrdiff_t(std::min(lanes, width - task * lanes)),
                           table + y * width + task * lanes, [](double number) { return Stored(number); });
        }
    });
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
