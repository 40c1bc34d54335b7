#include "make/global_data.hpp"

#include "make/spline_sampler.hpp"
#include "read/raster/void_fill.hpp"

#include <sphermite/bake/ring_spline.hpp>

#include <numeric>

namespace sphermite::toolkit {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();

class RingSplineSampler final : public SplineSampler<Spline<7>, double> {
public:
    RingSplineSampler(const RingData& data, unsigned threads) : spline_(data, threads) {
        for (std::size_t channel = 0; channel < data.channels; ++channel) {
            addChannel(spline_.view(channel));
        }
        digits = std::numeric_limits<double>::digits10;
    }

    double error() const { return spline_.error(); }

private:
    RingSpline spline_;
};

/// What goes by the nearest node: the value itself if there is no `smooth` function, and the voids.
class NodeSampler final : public Sampler {
public:
    NodeSampler(std::shared_ptr<const GlobalData> data, std::shared_ptr<const Sampler> smooth,
                bool showsVoids)
        : data_(std::move(data)), smooth_(std::move(smooth)), showsVoids_(showsVoids) {
        channels = data_->filled().channels;
        digits = std::numeric_limits<double>::digits10;
        batch = smooth_ ? smooth_->batch : batch;
    }

    void lookUp(const AnyLookups& any, std::size_t channel) const override {
        if (smooth_) {
            smooth_->lookUp(any, channel);
        }
        std::visit(
            [&](const auto& lookups) {
                for (std::size_t i = 0; i < lookups.points.size(); ++i) {
                    if (const auto value = ownValue(placeOf(lookups.points[i]), channel)) {
                        setFlat(lookups.out[i], *value);
                    }
                }
            },
            any);
    }

private:
    /// Nothing where the smooth function's value stands.
    std::optional<double> ownValue(const Place& place, std::size_t channel) const {
        const std::size_t node = data_->nearestNode(place);
        if (showsVoids_ && data_->isVoid(channel, node)) {
            return missing;
        }
        return smooth_ ? std::nullopt
                       : std::optional(data_->filled().values[channel * data_->filled().nodeCount() + node]);
    }

    std::shared_ptr<const GlobalData> data_;
    std::shared_ptr<const Sampler> smooth_;
    bool showsVoids_;
};

} // namespace

GlobalData::GlobalData(RingData data, Between between, const Path& path)
    : data_(std::move(data)), between_(between), starts_(1) {
    for (const RingData::Ring& ring : data_.rings) {
        starts_.push_back(starts_.back() + ring.count);
    }
    voidCount_ =
        std::size_t(std::ranges::count_if(data_.values, [](double value) { return std::isnan(value); }));
    if (voidCount_ == data_.values.size()) {
        throw FileError(path, "has no finite value: all of it is void");
    }
    if (voidCount_ > 0) {
        isVoid_.resize(data_.values.size());
        std::transform(data_.values.begin(), data_.values.end(), isVoid_.begin(),
                       [](double value) { return std::isnan(value); });
        for (std::size_t channel = 0; channel < data_.channels; ++channel) {
            fillChannel(std::span(data_.values).subspan(channel * starts_.back(), starts_.back()));
        }
    }
    if (!detail::allWithin<double>(data_.values, 1e32)) {
        throw FileError(path,
                        "has a value above 1e32. If that marks a void, declare it with " + spell("nodata"));
    }
}

/// It is filled as an image, in which short rings repeat their nodes.
void GlobalData::fillChannel(std::span<double> values) const {
    const std::size_t width = detail::longestRing(data_.rings);
    std::vector<double> pixels = detail::largeVector<double>(width * data_.rings.size());
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        detail::checkpointAt(i);
        pixels[i] =
            values[starts_[i / width] + (2 * (i % width) + 1) * data_.rings[i / width].count / (2 * width)];
    }
    fillVoids(std::span(pixels), {width, data_.rings.size(), 1, true},
              between_ == Between::Nearest ? Fill::Nearest : Fill::Smooth);
    for (std::size_t ring = 0; ring < data_.rings.size(); ++ring) {
        detail::checkpoint();
        const std::span<double> own = values.subspan(starts_[ring], data_.rings[ring].count);
        // A pole has one value, and a fill that differed from it would move it.
        const auto known = std::abs(data_.rings[ring].latitude) < 90
                               ? own.end()
                               : std::ranges::find_if(own, [](double value) { return !std::isnan(value); });
        for (std::size_t node = 0; node < own.size(); ++node) {
            if (std::isnan(own[node])) {
                own[node] = known != own.end()
                                ? *known
                                : pixels[ring * width + (2 * node + 1) * width / (2 * own.size())];
            }
        }
    }
}

std::size_t GlobalData::nearestColumn(std::size_t ring, double longitude) const {
    const auto count = double(data_.rings[ring].count);
    const double column =
        glm::fract((longitude - data_.rings[ring].firstLongitude) / 360 + 0.5 / count) * count;
    return column > 0 ? std::size_t(std::min(column, count - 1)) : 0;
}

std::size_t GlobalData::nearestNode(const Place& place) const {
    const auto& rings = data_.rings;
    const auto below = std::size_t(
        std::ranges::lower_bound(rings, place.latitude, std::greater(), &RingData::Ring::latitude) -
        rings.begin());
    const std::size_t north = std::max<std::size_t>(below, 1) - 1, south = std::min(below, rings.size() - 1);
    if (rings[north].count == rings[south].count &&
        rings[north].firstLongitude == rings[south].firstLongitude &&
        rings[0].count == rings[rings.size() / 2].count) {
        // On a grid, a node stands for the cell around it.
        const std::size_t ring =
            rings[north].latitude - place.latitude < place.latitude - rings[south].latitude ? north : south;
        return starts_[ring] + nearestColumn(ring, place.longitude);
    }
    std::size_t nearest = 0;
    double shortest = HUGE_VAL;
    const auto haversine = [](double degrees) { return std::pow(std::sin(glm::radians(degrees) / 2), 2); };
    for (std::size_t index = std::max<std::size_t>(north, 1) - 1; index < std::min(south + 2, rings.size());
         ++index) {
        const RingData::Ring& ring = rings[index];
        const std::size_t column = nearestColumn(index, place.longitude);
        const double east = ring.firstLongitude + 360 * double(column) / double(ring.count) - place.longitude;
        const double distance =
            haversine(ring.latitude - place.latitude) +
            std::cos(glm::radians(ring.latitude)) * std::cos(glm::radians(place.latitude)) * haversine(east);
        if (distance < shortest) {
            shortest = distance;
            nearest = starts_[index] + column;
        }
    }
    return nearest;
}

DataNodes GlobalData::nodesOf(std::shared_ptr<const GlobalData> data) {
    DataNodes nodes{data->data_.rings, data->data_.channels, nullptr};
    nodes.read = [data = std::move(data)](std::size_t ring, std::size_t channel, std::span<double> out) {
        for (std::size_t i = 0, node = data->starts_[ring]; i < out.size(); ++i, ++node) {
            out[i] = data->isVoid(channel, node) ? missing
                                                 : data->data_.values[channel * data->starts_.back() + node];
        }
    };
    return nodes;
}

DataSampler openDataSampler(std::shared_ptr<const GlobalData> data, bool showsVoids, unsigned threads) {
    if (data->between() == Between::Nearest) {
        return {std::make_shared<NodeSampler>(std::move(data), nullptr, showsVoids)};
    }
    const auto spline = std::make_shared<const RingSplineSampler>(data->filled(), threads);
    DataSampler opened{spline, spline->error()};
    if (showsVoids && data->voidCount() > 0) {
        opened.sampler = std::make_shared<NodeSampler>(std::move(data), spline, true);
    }
    return opened;
}

} // namespace sphermite::toolkit
