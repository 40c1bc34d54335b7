// Data read linearly along the two rings around a point, and then between those.
#include "make/data_sampler.hpp"

namespace sphermite::toolkit {
namespace {

/// A mean of values whose weights change with the place. Voids are left out.
class Blend {
public:
    /// The weight comes with its derivatives, per degree of longitude and of latitude.
    void add(double value, const glm::dvec3& weight) {
        if (!std::isnan(value)) {
            // Equal values then give exactly that value, and no slope.
            base_ = least_ > most_ ? value : base_;
            weights_ += weight;
            sums_ += (value - base_) * weight;
            least_ = std::min(least_, value);
            most_ = std::max(most_, value);
        }
    }

    /// The value, and its derivatives as the weights have them.
    glm::dvec3 mean() const {
        if (!(weights_.x > 0)) {
            return glm::dvec3(std::numeric_limits<double>::quiet_NaN());
        }
        const double rest = sums_.x / weights_.x;
        const glm::dvec3 slopes = (sums_ - rest * weights_) / weights_.x;
        return {std::clamp(base_ + rest, least_, most_), slopes.y, slopes.z};
    }

private:
    glm::dvec3 weights_{0}, sums_{0};
    double base_ = 0, least_ = HUGE_VAL, most_ = -HUGE_VAL;
};

class BilinearSampler final : public Sampler {
public:
    explicit BilinearSampler(std::shared_ptr<const GlobalData> data) : data_(std::move(data)) {
        channels = data_->channels();
        digits = std::numeric_limits<double>::digits10;
        for (std::size_t channel = 0; channel < channels; ++channel) {
            poles_.emplace_back(meanOf(data_->ring(channel, 0)),
                                meanOf(data_->ring(channel, data_->rings().size() - 1)));
        }
    }

    void lookUp(const AnyLookups& any, std::size_t channel) const override {
        serveOnly<glm::dvec3, Place>(
            any, channel,
            [&]<class Point, class Result>(std::span<const Point> points, std::span<Result> out) {
                for (std::size_t i = 0; i < points.size(); ++i) {
                    const Place place = placeOf(points[i]);
                    if constexpr (std::is_floating_point_v<Result>) {
                        out[i] = blendAt(place, channel).x;
                    } else if constexpr (std::is_same_v<Point, Place>) {
                        out[i] = sampleAt(place, channel);
                    } else {
                        const PlaceSample found = sampleAt(place, channel);
                        out[i] = {found.value, localAxes(place) * glm::dvec3(found.east, found.north, 0)};
                    }
                }
            });
    }

private:
    static double meanOf(std::span<const double> ring) {
        Blend blend;
        std::ranges::for_each(ring, [&](double value) { blend.add(value, {1, 0, 0}); });
        return blend.mean().x;
    }

    /// `share` is the ring's weight, and `perDegree` its change toward the north.
    void addRing(Blend& blend, std::size_t channel, std::size_t index, double longitude, double share,
                 double perDegree, double sign = 1) const {
        const std::span<const double> values = data_->ring(channel, index);
        const auto count = double(values.size());
        const double place = glm::fract((longitude - data_->rings()[index].firstLongitude) / 360) * count;
        const std::size_t west = place > 0 ? std::size_t(std::min(place, count - 1)) : 0,
                          east = west + 1 < values.size() ? west + 1 : 0;
        const double along = place - double(west), eastward = share * count / 360;
        blend.add(sign * values[west], {share * (1 - along), -eastward, perDegree * (1 - along)});
        blend.add(sign * values[east], {share * along, eastward, perDegree * along});
    }

    glm::dvec3 blendAt(const Place& place, std::size_t channel) const {
        const auto rings = data_->rings();
        const std::size_t above =
            place.latitude >= 90 && data_->isOnPole(0) ? 1 : data_->ringsNorthOf(place.latitude);
        Blend blend;
        if (above > 0 && above < rings.size()) {
            const double step = rings[above - 1].latitude - rings[above].latitude,
                         north = (place.latitude - rings[above].latitude) / step;
            addRing(blend, channel, above - 1, place.longitude, north, 1 / step);
            addRing(blend, channel, above, place.longitude, 1 - north, -1 / step);
            return blend.mean();
        }
        // Beyond the last ring, a scalar runs to that ring's mean on the pole. A component runs on over the
        // pole, to the far side of the ring, where east and north are reversed.
        const std::size_t last = above == 0 ? 0 : above - 1;
        const double step = ((above == 0 ? 90 : -90) - rings[last].latitude) * (data_->isComponent() ? 2 : 1),
                     beyond = (place.latitude - rings[last].latitude) / step;
        addRing(blend, channel, last, place.longitude, 1 - beyond, -1 / step);
        if (data_->isComponent()) {
            addRing(blend, channel, last, place.longitude + 180, beyond, 1 / step, -1);
        } else {
            blend.add(poles_[channel][above == 0 ? 0 : 1], {beyond, 0, 1 / step});
        }
        return blend.mean();
    }

    PlaceSample sampleAt(const Place& place, std::size_t channel) const {
        const glm::dvec3 found = blendAt(place, channel);
        constexpr double perRadian = 180 / std::numbers::pi, nearPole = 90 - 1e-6;
        if (std::abs(place.latitude) <= nearPole) {
            return {found.x, perRadian * found.y / std::cos(glm::radians(place.latitude)),
                    perRadian * found.z};
        }
        // The slope east is that from just beside the pole. There is none if the pole itself varies.
        const bool varies = blendAt({std::copysign(90.0, place.latitude), place.longitude}, channel).y != 0;
        const double beside = blendAt({std::copysign(nearPole, place.latitude), place.longitude}, channel).y;
        return {found.x,
                varies ? std::numeric_limits<double>::quiet_NaN()
                       : perRadian * beside / std::cos(glm::radians(nearPole)),
                perRadian * found.z};
    }

    std::shared_ptr<const GlobalData> data_;
    /// For each channel, the means of the first ring and of the last.
    std::vector<glm::dvec2> poles_;
};

} // namespace

std::shared_ptr<const Sampler> bilinearSampler(std::shared_ptr<const GlobalData> data) {
    return std::make_shared<BilinearSampler>(std::move(data));
}

} // namespace sphermite::toolkit
