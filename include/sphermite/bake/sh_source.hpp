// Spherical harmonics as sources, with exact derivatives.
#pragma once

#include <sphermite/bake/source.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/sh/basis.hpp>
#include <sphermite/sh/evaluator.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// Every basis function as a channel. Bakes are linear, so baking this gives the matrix of all bakes.
SPHERMITE_HEAVY Source basisSource(const sh::Band& band);

} // namespace detail

namespace sh {

/// One channel for each expansion. The source keeps its own copy.
SPHERMITE_HEAVY Source makeSource(std::span<const Expansion> channels);

SPHERMITE_HEAVY Source makeSource(const Expansion& expansion);

} // namespace sh

using sh::makeSource;

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/sh/synthesis.hpp>

#include <memory>
#include <mutex>

namespace sphermite::detail {

SPHERMITE_LAZY Source smoothSource(const sh::Band& band, std::size_t channels) {
    // Four samples per shortest wave keep a fit of low resolution from aliasing.
    return {.channels = channels,
            .derivativeOrder = 2,
            .symmetry = band.symmetry(),
            .threadSafe = true,
            .prefersFit = true,
            .sampleSpacing = std::numbers::pi / (2 * (band.degree() + 1))};
}

SPHERMITE_HEAVY Source basisSource(const sh::Band& band) {
    const auto basis = std::make_shared<const sh::Basis<double>>(band);
    const std::size_t count = band.count();
    Source source = smoothSource(band, count);
    source.values = [basis, count](std::span<const glm::dvec3> directions, std::span<double> out) {
        for (std::size_t i = 0; i < directions.size(); ++i) {
            basis->values(directions[i], out.subspan(i * count, count));
        }
    };
    source.jets = [basis, count](std::span<const glm::dvec3> directions, std::span<Jet<double>> out) {
        for (std::size_t i = 0; i < directions.size(); ++i) {
            basis->jets(directions[i], out.subspan(i * count, count));
        }
    };
    return source;
}

/// An expansion with what it takes to evaluate it quickly.
SPHERMITE_LAZY_CLASS class PreparedExpansion {
public:
    explicit PreparedExpansion(const sh::Expansion& expansion)
        : expansion_(expansion), basis_(expansion.band()), evaluator_(expansion) {}

    double value(const glm::dvec3& direction) const {
        constexpr int maxDirectDegree = 32;
        if (expansion_.band().degree() <= maxDirectDegree) {
            return evaluator_.value(direction);
        }
        std::call_once(gridBuilt_, [this] { grid_ = std::make_unique<SynthesisGrid<>>(expansion_, 0); });
        return grid_->value(direction);
    }

    Jet<double> jet(const glm::dvec3& direction) const {
        return basis_.evaluate(expansion_.coefficients(), direction);
    }

private:
    sh::Expansion expansion_;
    sh::Basis<double> basis_;
    sh::Evaluator<double> evaluator_;
    mutable std::once_flag gridBuilt_;
    mutable std::unique_ptr<SynthesisGrid<>> grid_;
};

} // namespace sphermite::detail

namespace sphermite::sh {

SPHERMITE_HEAVY Source makeSource(std::span<const Expansion> channels) {
    if (channels.empty()) {
        detail::fail("a source needs at least one SH expansion");
    }
    std::vector<std::shared_ptr<const detail::PreparedExpansion<>>> prepared;
    int degree = 0;
    bool even = true;
    for (const Expansion& expansion : channels) {
        prepared.push_back(std::make_shared<const detail::PreparedExpansion<>>(expansion));
        degree = std::max(degree, expansion.band().degree());
        even = even && expansion.band().even();
    }
    Source source =
        detail::smoothSource(Band(degree, even ? Symmetry::Even : Symmetry::None), channels.size());
    source.values = [prepared](std::span<const glm::dvec3> directions, std::span<double> out) {
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] = prepared[i % prepared.size()]->value(directions[i / prepared.size()]);
        }
    };
    source.jets = [prepared](std::span<const glm::dvec3> directions, std::span<Jet<double>> out) {
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] = prepared[i % prepared.size()]->jet(directions[i / prepared.size()]);
        }
    };
    return source;
}

SPHERMITE_HEAVY Source makeSource(const Expansion& expansion) {
    return makeSource(std::span(&expansion, 1));
}

} // namespace sphermite::sh
#endif

#include <sphermite/detail/restore_macros.inc>
