// Spherical harmonics as sources.
#pragma once

#include <sphermite/bake/fast_paths.hpp>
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
#include <sphermite/bake/mirrored_octant.hpp>

#include <atomic>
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

/// Above this degree a table is faster than direct evaluation.
inline constexpr int maxDirectDegree = 32;

/// Made by whichever thread first asks. Unlike std::call_once, a mutex is safe everywhere if Ctrl-C ends the
/// work with an exception.
template <class Thing>
class MadeOnce {
public:
    template <class... Arguments>
    const Thing& get(const Arguments&... arguments) const {
        if (!isMade_) {
            const std::lock_guard lock(mutex_);
            if (!thing_) {
                thing_.emplace(arguments...);
            }
            isMade_ = true;
        }
        return *thing_;
    }

private:
    mutable std::mutex mutex_;
    mutable std::atomic<bool> isMade_ = false;
    mutable std::optional<Thing> thing_;
};

/// An expansion with what it takes to evaluate it quickly, each part made on first use.
template <class Table>
class PreparedExpansion {
public:
    PreparedExpansion(sh::Expansion expansion, bool usesTable) : expansion_(std::move(expansion)) {
        if (!usesTable) {
            evaluator_.emplace(expansion_);
        }
    }

    const sh::Expansion& expansion() const noexcept { return expansion_; }

    const Table& table(unsigned threads = 0) const {
        return table_.get(expansion_, BakeOptions{.threads = threads});
    }

    void values(std::span<const glm::dvec3> directions, double* out) const {
        if (!evaluator_) {
            return table().values(directions, out);
        }
        for (const glm::dvec3& direction : directions) {
            *out++ = evaluator_->value(direction);
        }
    }

    Jet<double> jet(const glm::dvec3& direction) const {
        return basis_.get(expansion_.band()).evaluate(expansion_.coefficients(), direction);
    }

private:
    sh::Expansion expansion_;
    std::optional<sh::Evaluator<double>> evaluator_;
    MadeOnce<Table> table_;
    MadeOnce<sh::Basis<double>> basis_;
};

template <class Table>
Source sourceOfExpansions(std::span<const sh::Expansion> channels) {
    if (channels.empty()) {
        fail("a source needs at least one SH expansion");
    }
    std::vector<std::shared_ptr<const PreparedExpansion<Table>>> prepared;
    int degree = 0;
    bool even = true;
    for (const sh::Expansion& expansion : channels) {
        degree = std::max(degree, expansion.band().degree());
        even = even && expansion.band().even();
    }
    for (const sh::Expansion& expansion : channels) {
        prepared.push_back(
            std::make_shared<const PreparedExpansion<Table>>(expansion, degree > maxDirectDegree));
    }
    Source source = smoothSource(sh::Band(degree, even ? Symmetry::Even : Symmetry::None), channels.size());
    const auto read = [prepared](std::size_t channel, std::span<const glm::dvec3> directions, double* out) {
        prepared[channel]->values(directions, out);
    };
    FastValues fast{channelByChannel(channels.size(), read), channels.size()};
    for (const auto& channel : prepared) {
        fast.expansions.push_back(&channel->expansion());
    }
    if constexpr (requires { &Table::readMirrored; }) {
        if (degree > maxDirectDegree) {
            fast.readMirrored = [prepared](std::size_t channel, std::span<const double> u, double v,
                                           double* out) {
                prepared[channel]->table().readMirrored(u, v, out);
            };
            fast.prepare = [prepared](unsigned threads) {
                for (const auto& channel : prepared) {
                    channel->table(threads);
                }
            };
        }
    }
    source.values = std::move(fast);
    source.jets = [prepared](std::span<const glm::dvec3> directions, std::span<Jet<double>> out) {
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] = prepared[i % prepared.size()]->jet(directions[i / prepared.size()]);
        }
    };
    // An exact derivative takes a pass over all coefficients, and differences in the table soon cost far
    // less.
    source.derivativeOrder = degree > 2 * maxDirectDegree ? 0 : 2;
    return source;
}

} // namespace sphermite::detail

namespace sphermite::sh {

SPHERMITE_HEAVY Source makeSource(std::span<const Expansion> channels) {
    // Where no bake can find the expansions behind the values, those must be as exact as a spline of them.
    return detail::sourceOfExpansions<
        std::conditional_t<detail::tellsItsTarget<>, detail::MirroredOctant<detail::QuickBandSpline>,
                           detail::ShTable<detail::ExactBandSpline, double>>>(channels);
}

SPHERMITE_HEAVY Source makeSource(const Expansion& expansion) {
    return makeSource(std::span(&expansion, 1));
}

} // namespace sphermite::sh
#endif

#include <sphermite/detail/restore_macros.inc>
