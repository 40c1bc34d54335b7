// Data sampled where they lie: with no table between them and the user.
#pragma once

#include "make/global_data.hpp"

namespace sphermite::toolkit {

/// How data are read between their nodes. `Nearest` gives only the data's own values, so classes stay
/// classes, and `Bilinear` stays within the values around a point.
enum class Between { Spline, Bilinear, Nearest };

struct DataReading {
    Between between = Between::Spline;
    /// If it is empty, each channel's data choose.
    std::optional<int> splineDegree = std::nullopt;
    /// Whether a point whose nearest node is a void gives NaN. Else voids are filled.
    bool showsVoids = false;
};

struct DataSampler {
    std::shared_ptr<const Sampler> sampler;
    /// The largest miss at the nodes.
    double error = 0;
    /// For each channel, if it is a spline.
    std::vector<int> splineDegrees = {};
};

DataSampler openDataSampler(std::shared_ptr<const GlobalData> data, const DataReading& reading,
                            unsigned threads);

/// Beside the data themselves.
double bytesToFitSplines(std::span<const RingData::Ring> rings, std::size_t channels);

/// For each channel: the declared range, and zero if no datum is below it.
std::vector<Bounds> boundsOf(const GlobalData& data);

/// In bilinear_sampler.cpp. Voids are left out, and the other nodes share their weight.
std::shared_ptr<const Sampler> bilinearSampler(std::shared_ptr<const GlobalData> data);

} // namespace sphermite::toolkit
