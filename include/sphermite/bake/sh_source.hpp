// Spherical harmonics as sources.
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

/// The expansions that a source was made from, if its `values` are still theirs. They live as long as it
/// does.
SPHERMITE_HEAVY std::vector<const sh::Expansion*> expansionsOf(const Source& source, unsigned threads);

} // namespace detail

namespace sh {

/// One channel for each expansion. The source keeps its own copy.
SPHERMITE_HEAVY Source makeSource(std::span<const Expansion> channels);

SPHERMITE_HEAVY Source makeSource(const Expansion& expansion);

} // namespace sh

using sh::makeSource;

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/bake/mirrored_fit.hpp>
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

/// Above this degree a grid is faster than direct evaluation.
inline constexpr int maxDirectDegree = 32;

/// An expansion with what it takes to evaluate it quickly, each part made on first use.
SPHERMITE_LAZY_CLASS class PreparedExpansion {
public:
    PreparedExpansion(sh::Expansion expansion, bool usesGrid) : expansion_(std::move(expansion)) {
        if (!usesGrid) {
            evaluator_.emplace(expansion_);
        } else if (expansion_.band().degree() <= maxDirectDegree) {
            expansion_ = expansion_.inBand(sh::Band(maxDirectDegree));
        }
    }

    const sh::Expansion& expansion() const noexcept { return expansion_; }

    const SynthesisGrid<>& grid(unsigned threads = 0) const {
        std::call_once(gridMade_, [&] { grid_.emplace(expansion_, threads); });
        return *grid_;
    }

    double value(const glm::dvec3& direction) const {
        return evaluator_ ? evaluator_->value(direction) : grid().value(direction);
    }

    Jet<double> jet(const glm::dvec3& direction) const {
        std::call_once(basisMade_, [&] { basis_.emplace(expansion_.band()); });
        return basis_->evaluate(expansion_.coefficients(), direction);
    }

private:
    sh::Expansion expansion_;
    std::optional<sh::Evaluator<double>> evaluator_;
    mutable std::once_flag gridMade_, basisMade_;
    mutable std::optional<SynthesisGrid<>> grid_;
    mutable std::optional<sh::Basis<double>> basis_;
};

SPHERMITE_LAZY_CLASS struct ExpansionValues {
    std::vector<std::shared_ptr<const PreparedExpansion<>>> channels;

    void operator()(std::span<const glm::dvec3> directions, std::span<double> out) const {
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] = channels[i % channels.size()]->value(directions[i / channels.size()]);
        }
    }
};

SPHERMITE_HEAVY std::vector<const sh::Expansion*> expansionsOf(const Source& source,
                                                               [[maybe_unused]] unsigned threads) {
#if defined(__cpp_rtti) || defined(_CPPRTTI)
    std::vector<const sh::Expansion*> expansions;
    if (const auto* values = source.values.target<ExpansionValues<>>()) {
        for (const auto& channel : values->channels) {
            expansions.push_back(&channel->expansion());
        }
    }
    return expansions;
#else
    // This check is slower, since it evaluates them. Low degrees have no such rows, and are exact as any
    // function is.
    return hasMirroredRows(source, threads) ? source.mirrored->expansions
                                            : std::vector<const sh::Expansion*>();
#endif
}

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
        degree = std::max(degree, expansion.band().degree());
        even = even && expansion.band().even();
    }
    for (const Expansion& expansion : channels) {
        prepared.push_back(
            std::make_shared<const detail::PreparedExpansion<>>(expansion, degree > detail::maxDirectDegree));
    }
    Source source =
        detail::smoothSource(Band(degree, even ? Symmetry::Even : Symmetry::None), channels.size());
    source.values = detail::ExpansionValues<>{prepared};
    source.jets = [prepared](std::span<const glm::dvec3> directions, std::span<Jet<double>> out) {
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] = prepared[i % prepared.size()]->jet(directions[i / prepared.size()]);
        }
    };
    if (degree > detail::maxDirectDegree) {
        detail::MirroredRows rows = *detail::makeMirroredRows(
            prepared.size(),
            [prepared](std::size_t channel, std::span<const double> u, double v, double* out) {
                prepared[channel]->grid().readMirrored(u, v, out);
            },
            [prepared](unsigned threads) {
                std::ranges::for_each(prepared, [&](const auto& one) { one->grid(threads); });
            });
        for (const auto& channel : prepared) {
            rows.expansions.push_back(&channel->expansion());
        }
        source.mirrored = std::make_shared<const detail::MirroredRows>(std::move(rows));
    }
    // An exact derivative takes a pass over all coefficients, and differences on the grid soon cost far less.
    source.derivativeOrder = degree > 2 * detail::maxDirectDegree ? 0 : 2;
    return source;
}

SPHERMITE_HEAVY Source makeSource(const Expansion& expansion) {
    return makeSource(std::span(&expansion, 1));
}

} // namespace sphermite::sh
#endif

#include <sphermite/detail/restore_macros.inc>
