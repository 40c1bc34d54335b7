// Data that go round the globe, held in memory with their voids.
#pragma once

#include "make/data_nodes.hpp"
#include "make/sampler.hpp"
#include "read/raster/void_fill.hpp"

namespace sphermite::toolkit {

class GlobalData {
public:
    using Ring = RingData::Ring;

    /// Rings of voids are added toward a pole that the data stop short of. `path` is for messages.
    GlobalData(const DataNodes& nodes, const Path& path);

    const Path& path() const { return path_; }
    std::span<const Ring> rings() const { return nodes_.rings; }
    /// A ring that missed its pole only by rounding has been moved onto it.
    bool isOnPole(std::size_t index) const { return std::abs(nodes_.rings[index].latitude) == 90; }
    std::size_t channels() const { return nodes_.channels; }
    bool isComponent() const { return nodes_.isComponent; }
    bool seemsComponent() const { return nodes_.seemsComponent; }
    glm::dvec2 validRange() const { return nodes_.validRange; }

    /// Ring by ring. A void is NaN.
    std::span<const double> values(std::size_t channel) const {
        return std::span(values_).subspan(channel * starts_.back(), starts_.back());
    }
    std::span<const double> ring(std::size_t channel, std::size_t index) const {
        return values(channel).subspan(starts_[index], nodes_.rings[index].count);
    }
    /// The least and the greatest value. Both are 0 for a channel of voids.
    glm::dvec2 extremes(std::size_t channel) const { return extremes_[channel]; }
    /// These two count all channels.
    std::size_t valueCount() const { return values_.size(); }
    std::size_t voidCount() const { return voidCount_; }

    /// How many rings lie north of this latitude.
    std::size_t ringsNorthOf(double latitude) const;
    /// The node whose cell or pixel holds the place, as an index into a channel's values.
    std::size_t nodeAt(const Place& place) const;

    /// The data themselves if they have no voids.
    static std::shared_ptr<const GlobalData> filled(std::shared_ptr<const GlobalData> data, Fill fill);
    static DataNodes nodesOf(std::shared_ptr<const GlobalData> data);

private:
    std::span<double> ringToChange(std::size_t channel, std::size_t index) {
        return std::span(values_).subspan(channel * starts_.back() + starts_[index], rings()[index].count);
    }
    void survey();
    void settlePole(std::size_t channel, std::size_t index);
    std::size_t healpixPixelAt(const Place& place) const;
    void fillChannel(std::size_t channel, Fill fill);

    Path path_;
    /// Without their `read`.
    DataNodes nodes_;
    /// Of each ring, and then the count of nodes.
    std::vector<std::size_t> starts_;
    std::vector<double> values_;
    std::vector<glm::dvec2> extremes_;
    std::size_t voidCount_ = 0;
};

} // namespace sphermite::toolkit
