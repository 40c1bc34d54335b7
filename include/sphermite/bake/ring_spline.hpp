// A smooth function through data on rings.
#pragma once

#include <sphermite/bake/ring_fit.hpp>
#include <sphermite/bake/source.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// A spline of degree 7 in doubles. Where the rings are alike, it passes through every node, unless they
/// crowd. Other rings are brought onto a grid twice as fine, and `error` says how far that moves them.
class RingSpline {
public:
    /// Throws std::invalid_argument if a value is NaN or infinite. 0 threads means all cores.
    SPHERMITE_HEAVY explicit RingSpline(const RingData& data, unsigned threads = 0);

    std::size_t channels() const noexcept { return tables_.size(); }
    /// The largest miss at the data's nodes. It is 0 where the spline passes through them, to rounding.
    double error() const noexcept { return error_; }

    /// One channel, which must exist, for `sampleBatch`.
    auto view(std::size_t channel = 0) const& noexcept {
        assert(channel < channels());
        return tables_[channel].view<degree>();
    }
    void view(std::size_t channel = 0) const&& = delete;

    /// For a direction or a `LatLonPoint`.
    template <class Point>
    auto sample(const Point& point, std::size_t channel = 0) const noexcept {
        return view(channel).sample(point);
    }

    /// The source refers to `spline`, which must outlive it.
    template <std::same_as<RingSpline> Spline>
    friend Source makeSource(const Spline& spline);

private:
    static constexpr int degree = 7;

    std::vector<detail::RingTable> tables_;
    double error_ = 0;
    double spacing_ = 0;
};

template <std::same_as<RingSpline> Spline>
Source makeSource(const Spline& spline) {
    Source source{.channels = spline.channels(),
                  .threadSafe = true,
                  .prefersFit = true,
                  .sampleSpacing = spline.spacing_};
    source.values = detail::channelByChannel(
        spline.channels(),
        [&spline](std::size_t channel, std::span<const glm::dvec3> directions, double* out) {
            detail::sampleLatLonBatch(spline.view(channel), directions.data(), out, directions.size());
        });
    return source;
}

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
namespace sphermite::detail {

SPHERMITE_LAZY void requireWhole(const RingData& data) {
    std::size_t nodes = 0;
    double above = 91;
    for (const RingData::Ring& ring : data.rings) {
        if (!isWithin(ring.latitude, 90) || !isFinite(ring.firstLongitude) ||
            ring.latitude >= std::exchange(above, ring.latitude) || ring.count == 0) {
            fail("rings must run from north to south, each with at least one node");
        }
        nodes += ring.count;
    }
    if (data.rings.size() < 2 || data.channels == 0 || nodes * data.channels != data.values.size()) {
        fail("data need at least two rings, and a value for each node of each channel");
    }
    if (!allWithin<double>(data.values, double(std::numeric_limits<float>::max()))) {
        fail("a value is NaN, infinite or beyond the range of float");
    }
}

} // namespace sphermite::detail

namespace sphermite {

SPHERMITE_HEAVY RingSpline::RingSpline(const RingData& data, unsigned threads) {
    detail::requireWhole(data);
    spacing_ = detail::spacingOf(data.rings);
    for (std::size_t channel = 0; channel < data.channels; ++channel) {
        const auto values = std::span(data.values).subspan(channel * data.nodeCount(), data.nodeCount());
        tables_.push_back(detail::fitRings(data.rings, values, {.degree = degree, .threads = threads}));
        error_ = std::max(error_, detail::missAtNodes<degree>(tables_.back(), data.rings, values, threads));
    }
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
