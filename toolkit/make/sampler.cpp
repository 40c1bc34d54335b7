#include "make/sampler.hpp"

#include <thread>

namespace sphermite::toolkit {
namespace {

class TurnedSampler final : public Sampler {
public:
    TurnedSampler(std::shared_ptr<const Sampler> own, const glm::dmat3& frame)
        : Sampler(*own), own_(std::move(own)), frame_(frame) {}

    void lookUp(const AnyLookups& any, std::size_t channel) const override {
        serveOnly<glm::dvec3>(any, channel, [&](std::span<const glm::dvec3> directions, auto out) {
            std::vector<glm::dvec3> turned(directions.begin(), directions.end());
            for (glm::dvec3& direction : turned) {
                direction = direction * frame_;
            }
            own_->sample<glm::dvec3>(turned, channel, out);
            if constexpr (requires { out[0].gradient; }) {
                for (Sample<double>& found : out.first(turned.size())) {
                    found.gradient = frame_ * found.gradient;
                }
            }
        });
    }

private:
    std::shared_ptr<const Sampler> own_;
    glm::dmat3 frame_;
};

} // namespace

std::shared_ptr<const Sampler> turnedSampler(std::shared_ptr<const Sampler> sampler,
                                             const glm::dmat3& frame) {
    return frame == glm::dmat3(1) ? sampler : std::make_shared<TurnedSampler>(std::move(sampler), frame);
}

void Sampler::throughDirections(const AnyLookups& any, std::size_t channel) const {
    std::visit(
        [&]<class Point, class Result>(const Lookups<Point, Result>& lookups) {
            constexpr bool takesPlaces = std::is_same_v<Point, Place>,
                           hasSlopes = !std::is_floating_point_v<Result>;
            std::vector<glm::dvec3> directions(lookups.points.size());
            std::vector<glm::dmat3> axes(takesPlaces ? directions.size() : 0);
            for (std::size_t i = 0; i < directions.size(); ++i) {
                if constexpr (takesPlaces) {
                    axes[i] = isYUp ? zUpToYUp * localAxes(lookups.points[i]) : localAxes(lookups.points[i]);
                    directions[i] = axes[i][2];
                } else {
                    directions[i] = lookups.points[i];
                }
            }
            std::vector<std::conditional_t<hasSlopes, Sample<double>, double>> found(directions.size());
            sample<glm::dvec3>(directions, channel, std::span(found));
            for (std::size_t i = 0; i < found.size(); ++i) {
                if constexpr (!hasSlopes) {
                    lookups.out[i] = Result(found[i]);
                } else if constexpr (takesPlaces) {
                    lookups.out[i] = {found[i].value, glm::dot(found[i].gradient, axes[i][0]),
                                      glm::dot(found[i].gradient, axes[i][1])};
                } else {
                    lookups.out[i] = {typename Point::value_type(found[i].value), found[i].gradient};
                }
            }
        },
        any);
}

Source Sampler::valueSource() const {
    const auto read = [this](std::size_t channel, std::span<const glm::dvec3> directions, double* out) {
        sample(directions, channel, std::span(out, directions.size()));
    };
    return {.channels = channels,
            .values = detail::channelByChannel(channels, read),
            .threadSafe = true,
            .prefersFit = true};
}

void forEachBatch(std::size_t count, std::size_t batch, unsigned threads,
                  const std::function<void(std::size_t, std::size_t)>& visit) {
    // Fewer points than this are not worth a thread of their own, unless each is slow.
    const std::size_t fewest = batch < 512 ? batch : 32768;
    const std::size_t workers = std::max(threads > 0 ? threads : std::thread::hardware_concurrency(), 1U);
    const std::size_t rounds = count / (workers * batch) + 1,
                      share = std::max(fewest, count / (workers * rounds) + 1);
    const Progress progress("sampling");
    detail::parallelFor((count + share - 1) / share, threads,
                        [&](std::size_t task) {
                            const std::size_t end = std::min(count, (task + 1) * share);
                            for (std::size_t first = task * share; first < end; first += batch) {
                                visit(first, std::min(batch, end - first));
                            }
                        },
                        [&](double done) { progress.report(done); });
}

glm::dmat3 localAxes(const Place& place) {
    const double ring = std::cos(glm::radians(place.latitude)),
                 height = std::sin(glm::radians(place.latitude));
    const glm::dvec2 around(std::cos(glm::radians(place.longitude)), std::sin(glm::radians(place.longitude)));
    return {{-around.y, around.x, 0}, {-height * around, ring}, {ring * around, height}};
}

Place placeOf(const glm::dvec3& direction) {
    return {glm::degrees(std::atan2(direction.z, std::hypot(direction.x, direction.y))),
            glm::degrees(std::atan2(direction.y, direction.x))};
}

} // namespace sphermite::toolkit
