#include "make/data_sampler.hpp"

#include "make/band_edges.hpp"
#include "make/data_survey.hpp"
#include "make/map_kind.hpp"
#include "read/memory.hpp"

#include <sphermite/bake/ring_fit.hpp>
#include <sphermite/detail/number_text.hpp>

#include <set>

namespace sphermite::toolkit {
namespace {

/// Each channel has a sampler of its own, since their degrees may differ.
class ChannelSplines final : public Sampler {
public:
    ChannelSplines(std::vector<std::shared_ptr<const Sampler>> splines, std::vector<Bounds> dataBounds)
        : Sampler(*splines.front()), splines_(std::move(splines)) {
        channels = splines_.size();
        digits = std::numeric_limits<double>::digits10;
        bounds = std::move(dataBounds);
    }

    void lookUp(const AnyLookups& any, std::size_t channel) const override {
        splines_[channel]->lookUp(any, 0);
    }

private:
    std::vector<std::shared_ptr<const Sampler>> splines_;
};

/// What goes by the nearest node: the value itself if there is no `smooth` function, and the voids.
class NodeSampler final : public Sampler {
public:
    NodeSampler(std::shared_ptr<const GlobalData> data, std::shared_ptr<const Sampler> smooth)
        : data_(std::move(data)), smooth_(std::move(smooth)) {
        channels = data_->channels();
        digits = std::numeric_limits<double>::digits10;
        if (smooth_) {
            batch = smooth_->batch;
            bounds = smooth_->bounds;
        }
    }

    void lookUp(const AnyLookups& any, std::size_t channel) const override {
        if (smooth_) {
            smooth_->lookUp(any, channel);
        }
        const std::span<const double> values = data_->values(channel);
        std::visit(
            [&](const auto& lookups) {
                for (std::size_t i = 0; i < lookups.points.size(); ++i) {
                    const double value = values[data_->nodeAt(placeOf(lookups.points[i]))];
                    if (!smooth_ || std::isnan(value)) {
                        setFlat(lookups.out[i], value);
                    }
                }
            },
            any);
    }

private:
    std::shared_ptr<const GlobalData> data_;
    std::shared_ptr<const Sampler> smooth_;
};

void noteChosenDegrees(const std::vector<int>& degrees, const Path& path) {
    std::string list;
    for (const int degree : std::set(degrees.begin(), degrees.end())) {
        list += (list.empty() ? "" : " or ") + std::to_string(degree);
    }
    note(path.string() + ": it is read through a spline of degree " + list + ", chosen from its data (see " +
         spell("spline-degree") + ")");
}

DataSampler fitSplines(const std::shared_ptr<const GlobalData>& data, const DataReading& reading,
                       unsigned threads) {
    const double bytes = bytesToFitSplines(data->rings(), data->channels());
    const std::string advice = spell("filter", "nearest") + " and bilinear need no fit";
    requireMemory(bytes, data->path(), "a spline through it", advice);
    if (bytes > 2e9) {
        warn(data->path(), "a spline through all of it may take minutes. " + advice);
    }
    const auto whole = GlobalData::filled(data, Fill::Smooth);
    DataSampler fitted;
    std::vector<std::shared_ptr<const Sampler>> splines;
    for (std::size_t channel = 0; channel < data->channels(); ++channel) {
        const int own = reading.splineDegree ? *reading.splineDegree : splineDegreeFor(*data, channel);
        std::span<const double> values = whole->values(channel);
        std::vector<double> continued;
        if (reading.showsVoids && hasBandEdge(*data, channel)) {
            requireMemory(bytes + double(values.size_bytes()), data->path(), "a spline through it", advice);
            continued.assign(values.begin(), values.end());
            continueBand(*data, channel, continued);
            values = continued;
        }
        const auto [spline, miss] =
            kindFor({.layout = std::string(LatLon::name), .format = MapFormat::F64, .splineDegree = own})
                .throughRings(whole->rings(), values, data->isComponent(), threads);
        splines.push_back(spline);
        fitted.error = std::max(fitted.error, miss);
        fitted.splineDegrees.push_back(own);
    }
    if (!reading.splineDegree) {
        noteChosenDegrees(fitted.splineDegrees, data->path());
    }
    fitted.sampler = std::make_shared<ChannelSplines>(std::move(splines), boundsOf(*data));
    return fitted;
}

} // namespace

double bytesToFitSplines(std::span<const RingData::Ring> rings, std::size_t channels) {
    const detail::LatLonGrid grid = detail::gridFor(rings);
    // The rings of one channel are held while its table is made.
    return double(sizeof(double)) * grid.columns * (double(channels) * grid.rows + double(rings.size()));
}

std::vector<Bounds> boundsOf(const GlobalData& data) {
    const std::string advice =
        ". A spline overshoots beside a jump: " + spell("filter", "bilinear") + " does not";
    const glm::dvec2 declared = data.validRange();
    std::vector<Bounds> all;
    for (std::size_t channel = 0; channel < data.channels(); ++channel) {
        const glm::dvec2 own = data.extremes(channel);
        const bool stopsAtZero = own.x >= 0 && declared.x < 0 && !data.isComponent();
        // The data's own values come back only to rounding.
        const double slack = 1e-6 * std::max(-own.x, own.y);
        const auto beyond = [&](const std::string& way, double limit) {
            return (data.path().string() + ": some results are " + way + " " +
                    detail::numberText(float(limit)) + ", where its declared range ends")
                .append(advice);
        };
        all.push_back(
            {std::min(stopsAtZero ? 0 : declared.x, own.x) - slack, std::max(declared.y, own.y) + slack,
             stopsAtZero ? data.path().string() + ": some results are below zero, where no datum is" + advice
                         : beyond("below", declared.x),
             beyond("above", declared.y)});
    }
    return all;
}

DataSampler openDataSampler(std::shared_ptr<const GlobalData> data, const DataReading& reading,
                            unsigned threads) {
    const bool showsVoids = reading.showsVoids && data->voidCount() > 0;
    if (reading.between == Between::Nearest) {
        return {std::make_shared<NodeSampler>(showsVoids ? data : GlobalData::filled(data, Fill::Nearest),
                                              nullptr)};
    }
    warnOfPoles(*data);
    DataSampler opened =
        reading.between == Between::Spline
            ? fitSplines(data, reading, threads)
            : DataSampler{bilinearSampler(showsVoids ? data : GlobalData::filled(data, Fill::Smooth))};
    if (showsVoids) {
        opened.sampler = std::make_shared<NodeSampler>(std::move(data), opened.sampler);
    }
    return opened;
}

} // namespace sphermite::toolkit
