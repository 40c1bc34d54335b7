// Many lookups in any function on the sphere. The tool and Python sample everything through this.
#pragma once

#include "read/messages.hpp"

#include <sphermite/bake/source.hpp>
#include <sphermite/detail/huge_pages.hpp>

#include <glm/common.hpp>
#include <glm/trigonometric.hpp>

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

template <class Real>
bool isPoint(const Vec3<Real>& direction) {
    const Real size = std::abs(direction.x) + std::abs(direction.y) + std::abs(direction.z);
    return size > 0 && size <= std::numeric_limits<Real>::max();
}

inline bool isPoint(const Place& place) {
    return std::isfinite(place.latitude + place.longitude);
}

/// The route of the tool and of Python. `read(first, points)` fills a batch of the `count` points, and
/// `take(index, result)` gets each channel of each point, at the index point * channels + channel. Both are
/// called from up to `threads` threads. A point that is zero or not finite gives NaN.
template <class Point, class Result, class Read, class Take>
void sampleAll(const Sampler& sampler, std::size_t count, unsigned threads, const Read& read,
               const Take& take) {
    forEachBatch(count, sampler.batch, threads, [&](std::size_t first, std::size_t size) {
        const auto points = detail::largeArray<Point>(size);
        const auto found = detail::largeArray<Result>(size);
        read(first, std::span(points.get(), size));
        for (std::size_t channel = 0; channel < sampler.channels; ++channel) {
            sampler.sample<Point, Result>({points.get(), size}, channel, {found.get(), size});
            for (std::size_t i = 0; i < size; ++i) {
                if (!isPoint(points[i])) [[unlikely]] {
                    setFlat(found[i], std::numeric_limits<double>::quiet_NaN());
                }
                take((first + i) * sampler.channels + channel, found[i]);
            }
        }
    });
}

/// The same function, with its own axes turned by `frame`.
std::shared_ptr<const Sampler> turnedSampler(std::shared_ptr<const Sampler> sampler, const glm::dmat3& frame);

/// As columns: east, north and up. The latitude is geocentric, north is +z, and longitude 0 is +x.
glm::dmat3 localAxes(const Place& place);
Place placeOf(const glm::dvec3& direction);
inline Place placeOf(const Place& place) {
    return place;
}

/// In bytes: what the system could give now, within the limit of a container.
double availableMemory();

} // namespace sphermite::toolkit
