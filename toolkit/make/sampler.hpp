// Many lookups in any function on the sphere. The tool and Python sample everything through this.
#pragma once

#include "read/messages.hpp"

#include <sphermite/bake/source.hpp>
#include <sphermite/detail/huge_pages.hpp>

#include <glm/common.hpp>
#include <glm/trigonometric.hpp>

#include <atomic>
#include <variant>

namespace sphermite::toolkit {

inline const glm::dmat3 zUpToYUp(1, 0, 0, 0, 0, -1, 0, 1, 0);

using Place = LatLonPoint<double>;
using PlaceSample = LatLonSample<double>;

/// `out` has room for each point.
template <class Point, class Result>
struct Lookups {
    std::span<const Point> points;
    std::span<Result> out;
};

/// Directions give gradients in space, and places the slopes east and north. A plain number is the value
/// alone.
using AnyLookups = std::variant<Lookups<glm::dvec3, Sample<double>>, Lookups<glm::dvec3, double>,
                                Lookups<glm::vec3, Sample<float>>, Lookups<glm::vec3, float>,
                                Lookups<Place, PlaceSample>, Lookups<Place, double>>;

/// What a channel's values should stay within, and the warning for each end.
struct Bounds {
    double least, most;
    std::string below, above;
};

/// Any number of threads may use one at once.
class Sampler {
public:
    virtual ~Sampler() = default;

    /// Each sampler serves directions in doubles, and leaves to `throughDirections` what it has no faster way
    /// for.
    virtual void lookUp(const AnyLookups& any, std::size_t channel) const = 0;

    template <class Point, class Result>
    void sample(std::span<const Point> points, std::size_t channel, std::span<Result> out) const {
        lookUp(Lookups<Point, Result>{points, out}, channel);
    }

    /// Its values alone. It refers to this sampler.
    Source valueSource() const;

    std::size_t channels = 1;
    /// Whether north is +y, and not +z.
    bool isYUp = false;
    /// How many digits of its results mean something.
    int digits = 9;
    /// How many points it is best given at once.
    std::size_t batch = 512;
    /// Empty, or one for each channel.
    std::vector<Bounds> bounds;

protected:
    void throughDirections(const AnyLookups& any, std::size_t channel) const;

    /// Calls `serve(points, out)` where the points are of one of these types, and else `throughDirections`.
    template <class... Point, class Serve>
    void serveOnly(const AnyLookups& any, std::size_t channel, const Serve& serve) const {
        std::visit(
            [&]<class Given, class Result>(const Lookups<Given, Result>& lookups) {
                if constexpr ((std::is_same_v<Given, Point> || ...)) {
                    serve(lookups.points, lookups.out);
                } else {
                    throughDirections(any, channel);
                }
            },
            any);
    }
};

/// Shares `count` points among the threads, with progress: calls `visit(first, size)` for each batch.
void forEachBatch(std::size_t count, std::size_t batch, unsigned threads,
                  const std::function<void(std::size_t, std::size_t)>& visit);

/// A value with no slope, or NaN with none known.
template <class Result>
void setFlat(Result& result, double value) {
    if constexpr (std::is_floating_point_v<Result>) {
        result = Result(value);
    } else if constexpr (std::is_same_v<Result, PlaceSample>) {
        result = {value, 0 * value, 0 * value};
    } else {
        result = {decltype(result.value)(value), decltype(result.gradient)(glm::dvec3(0 * value))};
    }
}

/// Brings a direction to a length that can be squared. One that is zero or not finite is replaced, and gives
/// false.
template <class Real>
bool makeUsable(Vec3<Real>& direction) {
    const Real size = std::abs(direction.x) + std::abs(direction.y) + std::abs(direction.z);
    if (size > Real(1e-9) && size < Real(1e9)) [[likely]] {
        return true;
    }
    const bool isPoint = size > 0 && std::isfinite(direction.x / 4 + direction.y / 4 + direction.z / 4);
    const Vec3<Real> sizes = glm::abs(direction);
    direction = isPoint ? direction / std::max({sizes.x, sizes.y, sizes.z}) : Vec3<Real>(1);
    return isPoint;
}

/// A longitude beyond any count of turns marks a missing one.
inline bool isPlace(const Place& place) {
    return std::isfinite(place.latitude) && std::abs(place.longitude) <= 1e9;
}

inline bool makeUsable(Place& place) {
    const bool isPoint = isPlace(place);
    place = isPoint ? place : Place{0, 0};
    return isPoint;
}

/// The warning that these results call for, or null.
template <class Result>
const std::string* breachOf(const Bounds& bounds, std::span<const Result> results) {
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (const Result& result : results) {
        double value = 0;
        if constexpr (std::is_floating_point_v<Result>) {
            value = double(result);
        } else {
            value = double(result.value);
        }
        least = std::min(least, value);
        most = std::max(most, value);
    }
    return least < bounds.least ? &bounds.below : most > bounds.most ? &bounds.above : nullptr;
}

/// The route of the tool and of Python. `read(first, points)` fills a batch of the `count` points, and
/// `take(index, result)` gets each channel of each point, at the index point * channels + channel. Both are
/// called from up to `threads` threads. A point that is missing gives NaN.
template <class Point, class Result, class Read, class Take>
void sampleAll(const Sampler& sampler, std::size_t count, unsigned threads, const Read& read,
               const Take& take) {
    std::atomic<const std::string*> breach = nullptr;
    forEachBatch(count, sampler.batch, threads, [&](std::size_t first, std::size_t size) {
        const auto points = detail::largeArray<Point>(size);
        const auto found = detail::largeArray<Result>(size);
        read(first, std::span(points.get(), size));
        std::vector<std::size_t> missing;
        for (std::size_t i = 0; i < size; ++i) {
            if (!makeUsable(points[i])) [[unlikely]] {
                missing.push_back(i);
            }
        }
        for (std::size_t channel = 0; channel < sampler.channels; ++channel) {
            sampler.sample<Point, Result>({points.get(), size}, channel, {found.get(), size});
            for (const std::size_t i : missing) {
                setFlat(found[i], std::numeric_limits<double>::quiet_NaN());
            }
            if (!sampler.bounds.empty() && breach == nullptr) {
                if (const std::string* own = breachOf<Result>(sampler.bounds[channel], {found.get(), size})) {
                    breach = own;
                }
            }
            for (std::size_t i = 0; i < size; ++i) {
                take((first + i) * sampler.channels + channel, found[i]);
            }
        }
    });
    if (const std::string* warning = breach) {
        currentListener().warn(*warning);
    }
}

/// The same function, with its own axes turned by `frame`.
std::shared_ptr<const Sampler> turnedSampler(std::shared_ptr<const Sampler> sampler, const glm::dmat3& frame);

/// As columns: east, north and up. The latitude is geocentric, north is +z, and longitude 0 is +x.
glm::dmat3 localAxes(const Place& place);
Place placeOf(const glm::dvec3& direction);
inline Place placeOf(const Place& place) {
    return place;
}

} // namespace sphermite::toolkit
