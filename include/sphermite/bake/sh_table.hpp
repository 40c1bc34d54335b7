// SH as a table on latitude and longitude, in O(degree^3) once and constant time after. With the gain of the
// table's weights divided out of each frequency, the sum of SH on the grid is the table itself.
#pragma once

#include <sphermite/bake/band_spline.hpp>
#include <sphermite/bake/options.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/detail/huge_pages.hpp>
#include <sphermite/map/lat_lon_batch.hpp>
#include <sphermite/sh/legendre.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// The table holds (function - offset) / scale, for the weights of this degree and these polynomials.
struct ShTableJob {
    int rows, degree;
    const SplinePolynomials& polynomials;
    Encoding encoding;
    const BakeOptions& options;
};

SPHERMITE_HEAVY void sumOnGrid(const sh::Expansion& expansion, const ShTableJob& job, float* table);
SPHERMITE_HEAVY void sumOnGrid(const sh::Expansion& expansion, const ShTableJob& job, double* table);

/// `Filter` is one of bake/band_spline.hpp.
template <class Filter, class Stored>
class ShTable {
public:
    static int rowsFor(int degree) noexcept {
        return fastRingLength(int(Filter::oversampling * (std::max(degree, 8) + 1)) + 1);
    }

    ShTable(const sh::Expansion& expansion, const BakeOptions& options) {
        const int rows = rowsFor(expansion.band().degree());
        // The mean stays out of the table, and for floats the rest is brought near 1.
        const double scale = std::is_same_v<Stored, float>
                                 ? std::max(largestSize(expansion.coefficients().subspan(1)), 1e-300)
                                 : 1;
        view_ = {nullptr, {rows, 2 * rows}, scale, expansion(0, 0) * sectoralFactor(0)};
        numbers_ = largeArray<Stored>(view_.grid.width(Filter::degree) * view_.grid.height(Filter::degree));
        view_.texels = numbers_.get();
        sumOnGrid(expansion,
                  {rows, Filter::degree, polynomialsOf<Filter>, {view_.scale, view_.offset}, options},
                  numbers_.get());
    }

    const LatLonTable<Filter, Stored>& view() const noexcept { return view_; }

    void values(std::span<const glm::dvec3> directions, double* out) const noexcept {
        sampleLatLonBatch(view_, directions.data(), out, directions.size());
    }

private:
    decltype(largeArray<Stored>(0)) numbers_;
    LatLonTable<Filter, Stored> view_{};
};

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/sh/meridians.hpp>

namespace sphermite::detail {

/// The factor by which the weights at a node scale each wave of up to `highest` turns around a great circle.
SPHERMITE_LAZY std::vector<double> gainsOf(const ShTableJob& job, int highest) {
    std::vector<double> gains(std::size_t(highest) + 1);
    for (std::size_t k = 0; k < gains.size(); ++k) {
        for (int tap = 0; tap < job.degree; ++tap) {
            const int offset = tap - job.degree / 2;
            gains[k] += job.polynomials[0][std::size_t(tap)] *
                        std::cos(offset * std::numbers::pi * double(k) / job.rows);
        }
    }
    return gains;
}

template <class Stored>
void fillShTable(const sh::Expansion& expansion, const ShTableJob& job, Stored* table) {
    const LatLonGrid grid{job.rows, 2 * job.rows};
    const std::size_t width = grid.width(job.degree), height = grid.height(job.degree),
                      gutter = std::size_t(job.degree / 2), columns = std::size_t(grid.columns);
    const unsigned threads = job.options.threads;
    // Higher degrees than the grid can hold are left out, since they would alias.
    const std::vector<double> gains = gainsOf(job, std::min(expansion.band().degree(), job.rows - 1));
    const auto progressFrom = [&](double start, double share) {
        return [&job, start, share](double done) {
            job.options.progress ? job.options.progress(start + share * done) : void();
        };
    };
    // Each meridian crosses every new page, so one thread would wait for them all.
    parallelFor(height * width * sizeof(Stored) / hugePageBytes, threads,
                [&](std::size_t page) { table[page * hugePageBytes / sizeof(Stored)] = 0; });
    // Until its ring is made, a row of the table holds the ring's spectrum.
    sumMeridians(expansion,
                 {gains, grid.columns, int(gutter), job.encoding.scale, threads, progressFrom(0, 0.7)},
                 [&](std::size_t row, std::size_t order, const std::complex<double>& term) {
                     // Rows lie too far apart for the processor to foresee the next.
                     SPHERMITE_PREFETCH(&table[std::min(row + 8, height - 1) * width + 2 * order]);
                     table[row * width + 2 * order] = Stored(term.real());
                     table[row * width + 2 * order + 1] = Stored(term.imag());
                 });
    const double rest = (expansion(0, 0) * sectoralFactor(0) - job.encoding.offset) / job.encoding.scale;
    sumRings(
        height, gains.size(), columns, threads,
        [&](std::size_t row, std::size_t order) {
            return std::complex(double(table[row * width + 2 * order]),
                                double(table[row * width + 2 * order + 1]));
        },
        [&](std::size_t row, std::span<const double> ring) {
            for (std::size_t x = 0, node = gutter * (columns - 1) % columns; x < width; node = 0) {
                const std::size_t count = std::min(width - x, columns - node);
                std::transform(&ring[node], ring.data() + node + count, &table[row * width + x],
                               [rest](double value) { return Stored(value + rest); });
                x += count;
            }
        },
        progressFrom(0.7, 0.3));
}

SPHERMITE_HEAVY void sumOnGrid(const sh::Expansion& expansion, const ShTableJob& job, float* table) {
    fillShTable(expansion, job, table);
}

SPHERMITE_HEAVY void sumOnGrid(const sh::Expansion& expansion, const ShTableJob& job, double* table) {
    fillShTable(expansion, job, table);
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
