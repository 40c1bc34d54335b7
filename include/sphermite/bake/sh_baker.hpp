// Many expansions of one band at once. Every bake is linear in the coefficients, so a field of glyphs, fit
// included, is one matrix product.
#pragma once

#include <sphermite/bake/bake.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/matrix_product.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

template <class Layout, class Filter = typename Layout::DefaultFilter, class Real = float>
class ShBaker {
public:
    ShBaker(const sh::Band& band, int resolution, const BakeOptions& options = {})
        : band_(band), options_(options), basis_(bakeBasis(band, resolution, options)) {}

    const Layout& layout() const noexcept { return basis_.layout(); }
    TableShape shape() const noexcept { return basis_.shape(); }

    /// Row k is the table of basis function k. Upload it to bake on a GPU.
    std::span<const Real> matrix() const noexcept { return basis_.numbers(); }

    /// One channel for each run of band.count() coefficients, baked on all cores.
    template <class Stored = Real>
    Map<Layout, Filter, Stored> bake(std::span<const Real> coefficients) const {
        const std::size_t count = band_.count();
        if (coefficients.empty() || coefficients.size() % count != 0) {
            detail::fail(coefficients.size(), " coefficients are not allowed: use ", count,
                         " for each glyph");
        }
        const std::size_t glyphs = coefficients.size() / count;
        const std::size_t tableSize = shape().numberCount();
        std::vector<Stored> numbers(glyphs * tableSize);
        std::vector<Encoding> encodings(glyphs);
        constexpr std::size_t block = 64;
        detail::parallelFor((glyphs + block - 1) / block, options_.threads,
                            [&](std::size_t i) {
                                const std::size_t first = i * block;
                                const std::size_t rows = std::min(block, glyphs - first);
                                std::vector<Real> tables(rows * tableSize);
                                detail::multiply(coefficients.subspan(first * count, rows * count), matrix(),
                                                 count, std::span(tables));
                                for (std::size_t row = 0; row < rows; ++row) {
                                    const auto table =
                                        std::span<const Real>(tables).subspan(row * tableSize, tableSize);
                                    encodings[first + row] = detail::encodeChannel<Filter>(
                                        layout(), table, options_.range, &numbers[(first + row) * tableSize]);
                                }
                            },
                            options_.progress);
        return {layout(), std::move(numbers), std::move(encodings)};
    }

private:
    static Map<Layout, Filter, Real> bakeBasis(const sh::Band& band, int resolution, BakeOptions options) {
        options.range = Range::Plain;
        options.progress = nullptr;
        return sphermite::bake<Layout, Filter, Real>(detail::basisSource(band), resolution, options);
    }

    sh::Band band_;
    BakeOptions options_;
    Map<Layout, Filter, Real> basis_;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
