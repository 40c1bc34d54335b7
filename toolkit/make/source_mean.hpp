// A function's mean, which takes the digits of a float that its detail needs.
#pragma once

#include "make/any_map.hpp"

namespace sphermite::toolkit {

/// A rough look at a source.
struct Survey {
    /// Of each channel, rounded to float as shaders have them.
    std::vector<double> means;
    /// About the widest channel's range.
    double spread = 0;

    /// Whether floats would keep three bits more without the means.
    bool hasLargeMean() const;
};

Survey surveyOf(const Source& source);

/// The texels leave the means to the map's encodings.
BakeResult bakeWithoutMeans(const Source& source, const std::vector<double>& means, BakeRequest request);

} // namespace sphermite::toolkit
