// Data that cover the globe, sampled where they lie: with no table between them and the user.
#pragma once

#include "make/data_nodes.hpp"
#include "make/sampler.hpp"

namespace sphermite::toolkit {

/// How data are read between their nodes. `Nearest` gives only the data's own values, so classes stay
/// classes.
enum class Between { Spline, Nearest };

class GlobalData {
public:
    /// Voids, which are NaN, are filled from around them, and remembered. `path` is for messages.
    GlobalData(RingData data, Between between, const Path& path);

    const RingData& filled() const { return data_; }
    Between between() const { return between_; }
    std::size_t voidCount() const { return voidCount_; }

    /// An index into a channel's values.
    std::size_t nearestNode(const Place& place) const;
    bool isVoid(std::size_t channel, std::size_t node) const {
        return voidCount_ > 0 && isVoid_[channel * starts_.back() + node];
    }
    /// With its voids.
    static DataNodes nodesOf(std::shared_ptr<const GlobalData> data);

private:
    std::size_t nearestColumn(std::size_t ring, double longitude) const;
    void fillChannel(std::span<double> values) const;

    RingData data_;
    Between between_;
    /// Of each ring, and then the count of nodes.
    std::vector<std::size_t> starts_;
    std::vector<bool> isVoid_;
    std::size_t voidCount_ = 0;
};

struct DataSampler {
    std::shared_ptr<const Sampler> sampler;
    /// The largest miss at the nodes.
    double error = 0;
};

/// With `showsVoids`, a point whose nearest node is a void gives NaN.
DataSampler openDataSampler(std::shared_ptr<const GlobalData> data, bool showsVoids, unsigned threads);

} // namespace sphermite::toolkit
