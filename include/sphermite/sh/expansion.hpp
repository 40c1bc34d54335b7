// Real orthonormal spherical harmonics with the Condon-Shortley phase: sine for m < 0, cosine for m > 0.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/huge_pages.hpp>
#include <sphermite/types.hpp>

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::sh {

/// Which basis functions an expansion has, and in what order.
class Band {
public:
    /// That of the finest published models, of one minute of arc.
    static constexpr int maxDegree = 10800;

    explicit Band(int degree, Symmetry symmetry = Symmetry::None) : degree_(degree), symmetry_(symmetry) {
        if (degree < 0 || degree > maxDegree || (even() && degree % 2 != 0)) {
            detail::fail("SH degree ", degree, " is not allowed: use ",
                         (even() ? "an even degree from " : ""), "0 to ", maxDegree);
        }
    }

    /// The band with `count` coefficients. `preferred` settles the counts that fit both kinds: 1 and 1225.
    static Band fromCount(std::size_t count, Symmetry preferred = Symmetry::Even) {
        for (const Symmetry symmetry :
             {preferred, preferred == Symmetry::Even ? Symmetry::None : Symmetry::Even}) {
            for (int degree = 0; degree <= maxDegree; degree += symmetry == Symmetry::Even ? 2 : 1) {
                if (Band(degree, symmetry).count() == count) {
                    return Band(degree, symmetry);
                }
            }
        }
        detail::fail(count, " is not a count of SH coefficients: use (L+1)(L+2)/2 for even degrees (1, 6, "
                            "15, 28, 45, ...) or (L+1)^2 for all degrees (1, 4, 9, 16, 25, ...)");
    }

    int degree() const noexcept { return degree_; }
    Symmetry symmetry() const noexcept { return symmetry_; }
    bool even() const noexcept { return symmetry_ == Symmetry::Even; }
    bool contains(int l) const noexcept { return l >= 0 && l <= degree_ && !(even() && l % 2 != 0); }
    std::size_t count() const noexcept { return index(degree_, degree_) + 1; }

    /// Needs contains(l) and |m| <= l.
    std::size_t index(int l, int m) const noexcept {
        assert(contains(l) && m >= -l && m <= l);
        const int position = (even() ? l * (l + 1) / 2 : l * (l + 1)) + m;
        return static_cast<std::size_t>(position);
    }

    /// Throws unless `given` is count().
    void requireCount(std::size_t given) const {
        if (given != count()) {
            detail::fail(even() ? "even " : "full ", "SH of degree ", degree_, " need ", count(),
                         " coefficients, not ", given);
        }
    }

    bool operator==(const Band&) const = default;

private:
    int degree_;
    Symmetry symmetry_;
};

/// One function on the sphere, as its coefficients.
class Expansion {
public:
    /// The zero function.
    explicit Expansion(Band band) : band_(band), coefficients_(detail::largeVector<double>(band.count())) {}

    Expansion(Band band, std::vector<double> coefficients)
        : band_(band), coefficients_(std::move(coefficients)) {
        band.requireCount(coefficients_.size());
    }

    /// Takes the band from the count.
    explicit Expansion(std::vector<double> coefficients)
        : band_(Band::fromCount(coefficients.size())), coefficients_(std::move(coefficients)) {}

    const Band& band() const noexcept { return band_; }
    std::span<const double> coefficients() const noexcept { return coefficients_; }
    std::span<double> coefficients() noexcept { return coefficients_; }
    double operator()(int l, int m) const noexcept { return coefficients_[band_.index(l, m)]; }
    double& operator()(int l, int m) noexcept { return coefficients_[band_.index(l, m)]; }

    /// The same function in another band: degrees that it lacks are dropped, and new ones are zero.
    Expansion inBand(Band band) const {
        Expansion result(band);
        for (int l = 0; l <= band.degree(); ++l) {
            for (int m = -l; m <= l && band.contains(l) && band_.contains(l); ++m) {
                result(l, m) = (*this)(l, m);
            }
        }
        return result;
    }

private:
    Band band_;
    std::vector<double> coefficients_;
};

} // namespace sphermite::sh

#include <sphermite/detail/restore_macros.inc>
