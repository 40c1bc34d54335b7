// What a colour must keep to, to be no darker, brighter or more saturated than the colours around it.
#pragma once

#include <glm/glm.hpp>

#include <algorithm>

namespace sphermite::toolkit {

class ColorBounds {
public:
    /// Any colour that is not negative.
    static ColorBounds ofAnyLight() {
        ColorBounds bounds;
        bounds.add(glm::dvec3(0));
        bounds.most_ = glm::dvec3(HUGE_VAL);
        bounds.leastRatios_ = glm::dmat3(0);
        return bounds;
    }

    void add(const glm::dvec3& color) {
        least_ = glm::min(least_, color);
        most_ = glm::max(most_, color);
        leastBrightness_ = glm::min(leastBrightness_, brightnessOf(color));
        for (int channel = 0; channel < 3; ++channel) {
            if (color[channel] > 0) {
                leastRatios_[channel] = glm::min(leastRatios_[channel], color / color[channel]);
            }
        }
    }

    /// How much of `change`, from 0 to 1, `color` can take. Where it is out of bounds, it may not go further
    /// out.
    double shareThatFits(const glm::dvec3& color, const glm::dvec3& change) const {
        // Or rounding would stop any change to a sky of one colour.
        constexpr double slack = 1e-4;
        double share = 1;
        const auto keepWithin = [&](double room, double used) {
            share = used > 0 ? std::min(share, std::max(room, 0.0) / used) : share;
        };
        for (int i = 0; i < 3; ++i) {
            keepWithin(color[i] - (1 - slack) * least_[i], -change[i]);
            keepWithin((1 + slack) * most_[i] - color[i], change[i]);
            for (int other = 0; other < 3 && most_[i] > 0; ++other) {
                const double ratio = (1 - slack) * leastRatios_[i][other];
                keepWithin(color[other] - ratio * color[i], ratio * change[i] - change[other]);
            }
        }
        for (int i = 0; i < 2; ++i) {
            keepWithin(brightnessOf(color)[i] - (1 - slack) * leastBrightness_[i], -brightnessOf(change)[i]);
        }
        return share;
    }

private:
    /// The channels' sum, and the luminance.
    static glm::dvec2 brightnessOf(const glm::dvec3& color) {
        return {color.x + color.y + color.z, glm::dot(color, glm::dvec3(0.2126, 0.7152, 0.0722))};
    }

    glm::dvec3 least_{HUGE_VAL}, most_{0};
    glm::dvec2 leastBrightness_{HUGE_VAL};
    /// Column i has the least of each channel over channel i.
    glm::dmat3 leastRatios_{least_, least_, least_};
};

} // namespace sphermite::toolkit
