// What a baker reads. Sources are type-erased and work on rows of directions, so that the bakers compile
// once.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/types.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace sh {
class Expansion;
}

/// One or more functions on the sphere. Each callback gets unit directions, and writes channel c at direction
/// i to `out[i * channels + c]`.
struct Source {
    std::size_t channels = 1;
    /// You may replace or wrap it. The other members then speak of your function: keep `jets`, `symmetry` and
    /// `threadSafe` true of it, or reset them.
    std::function<void(std::span<const glm::dvec3>, std::span<double> out)> values = nullptr;
    /// Needed if `derivativeOrder` is above 0. At order 1 the Hessians are ignored.
    std::function<void(std::span<const glm::dvec3>, std::span<Jet<double>> out)> jets = nullptr;
    int derivativeOrder = 0;
    Symmetry symmetry = Symmetry::None;
    bool threadSafe = false;
    /// Whether `BakeMethod::Automatic` should spend the samples that a fit takes.
    bool prefersFit = false;
    /// The angle between the source's own samples, if it has any. A fit samples at least this finely.
    double sampleSpacing = 0;
    /// It has no effect, and stays for programs that clear it.
    std::shared_ptr<const void> mirrored = nullptr;
};

inline Source makeSource(const Source& source) {
    return source;
}

namespace detail {

/// The callable in the `values` of the library's own sources, with any faster ways to them. Whatever replaces
/// or wraps it comes without those, so they never speak for another function.
struct FastValues {
    decltype(Source::values) values;
    std::size_t channels;
    /// For each channel, if they are SH. They live as long as `values` does.
    std::vector<const sh::Expansion*> expansions = {};
    /// One channel of `readMirrored`, which is thread-safe. It may be empty.
    std::function<void(std::size_t channel, std::span<const double> u, double v, double* out)> readMirrored =
        nullptr;
    /// Does the work that comes before the first read, on this many threads. It may be empty.
    std::function<void(unsigned threads)> prepare = nullptr;
    /// Whether they are east or north components of vectors, which a lat-lon table continues over a pole with
    /// the other sign.
    bool areComponents = false;

    void operator()(std::span<const glm::dvec3> directions, std::span<double> out) const {
        if (out.size() < directions.size() * channels) {
            fail("a source says that it has fewer channels than the ", channels, " that its values have");
        }
        values(directions, out);
    }
};

/// A source's `values`, from `read(channel, directions, out)`.
template <class Read>
auto channelByChannel(std::size_t channels, Read read) {
    return [channels, read](std::span<const glm::dvec3> directions, std::span<double> out) {
        std::vector<double> values(directions.size());
        for (std::size_t channel = 0; channel < channels; ++channel) {
            read(channel, directions, values.data());
            for (std::size_t i = 0; i < values.size(); ++i) {
                out[i * channels + channel] = values[i];
            }
        }
    };
}

template <class Number>
    requires std::is_arithmetic_v<Number>
std::array<double, 1> channelValues(Number value) {
    return {double(value)};
}

template <class Real>
std::array<double, 1> channelValues(const Sample<Real>& sample) {
    return {double(sample.value)};
}

template <class Real>
std::array<double, 1> channelValues(const Jet<Real>& jet) {
    return {double(jet.value)};
}

template <glm::length_t Count, class Number, glm::qualifier Qualifier>
std::array<double, std::size_t(Count)> channelValues(const glm::vec<Count, Number, Qualifier>& vector) {
    std::array<double, std::size_t(Count)> values{};
    for (glm::length_t i = 0; i < Count; ++i) {
        values[std::size_t(i)] = double(vector[i]);
    }
    return values;
}

template <class Number, std::size_t Count>
std::array<double, Count> channelValues(const std::array<Number, Count>& numbers) {
    std::array<double, Count> values{};
    std::copy(numbers.begin(), numbers.end(), values.begin());
    return values;
}

} // namespace detail

/// Takes a unit `glm::dvec3`, and returns a number, a GLM vector or `std::array` of channels, a `Sample` or a
/// `Jet`.
template <class F>
concept SphereFunction =
    requires(F& function, const glm::dvec3& direction) { detail::channelValues(function(direction)); };

/// The source refers to `function`, which must outlive it.
template <SphereFunction F>
Source makeSource(F& function) {
    using Result = std::remove_cvref_t<std::invoke_result_t<F&, const glm::dvec3&>>;
    Source source;
    source.channels = std::tuple_size_v<decltype(detail::channelValues(std::declval<Result>()))>;
    const auto read = [&function](std::span<const glm::dvec3> directions, std::span<double> out) {
        auto next = out.begin();
        for (const glm::dvec3& direction : directions) {
            const auto values = detail::channelValues(function(direction));
            next = std::copy(values.begin(), values.end(), next);
        }
    };
    source.values = detail::FastValues{read, source.channels};
    if constexpr (requires(Result result) { result.gradient; }) {
        constexpr bool hasHessian = requires(Result result) { result.hessian; };
        source.derivativeOrder = hasHessian ? 2 : 1;
        source.jets = [&function](std::span<const glm::dvec3> directions, std::span<Jet<double>> out) {
            for (std::size_t i = 0; i < directions.size(); ++i) {
                const Result result = function(directions[i]);
                // Dropping the radial part lets a gradient in space serve too.
                const glm::dvec3 gradient(result.gradient);
                out[i] = {double(result.value), gradient - glm::dot(gradient, directions[i]) * directions[i],
                          glm::dmat3(0)};
                if constexpr (hasHessian) {
                    out[i].hessian = glm::dmat3(result.hessian);
                }
            }
        };
    }
    return source;
}

/// Anything that `bake` takes. Overload `makeSource` beside your own type to add one.
template <class S>
concept SourceLike = requires(S& source) {
    { makeSource(source) } -> std::same_as<Source>;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
