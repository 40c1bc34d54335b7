#include "make/rounding.hpp"

#include "make/map_kind.hpp"
#include "read/messages.hpp"

#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {
namespace {

std::string describeSpread(const MapError& error) {
    return "its values lie near " + detail::numberText(float((error.low + error.high) / 2)) +
           " and vary by only " + detail::numberText(float(error.high - error.low));
}

/// A slope is the difference of two texels over a cell, so it has about this many times their rounding.
double slopeGain(const MapFile& file) {
    return std::sqrt(double(file.shape.numberCount()) / (file.symmetry == Symmetry::Even ? 12 : 24));
}

void warnOfFloats(const BakeResult& result, const Path& path) {
    const MapError& error = result.error;
    const double ofValue = 0x1p-25 * std::max(-error.low, error.high);
    const bool limitsSlope =
        error.rootMeanSquareSlope > 0 && error.rootMeanSquareGradient < 3 * ofValue * slopeGain(result.file);
    if (std::max(-error.low, error.high) > 8 * (error.high - error.low) &&
        (error.rootMeanSquare < 3 * ofValue || limitsSlope)) {
        warn(path, describeSpread(error) + ", so rounding to f32 limits the map's values or slopes. Use " +
                       spell("remove-mean"));
    }
}

/// What rounding to 16 bits does to a texel, as root mean squares.
struct HalfRounding {
    double ofValue = 0, ofOthers = 0;

    HalfRounding(const MapFile& file, std::size_t valueAt) {
        const auto components = std::size_t(file.shape.components),
                   perChannel = file.shape.numberCount() / components,
                   texels = perChannel * file.encodings.size(), count = std::min<std::size_t>(texels, 100000);
        for (std::size_t i = 0; i < count * components; ++i) {
            const std::size_t texel = i / components * texels / count;
            Half number;
            std::memcpy(&number.bits, &file.levels[0][2 * (texel * components + i % components)],
                        sizeof number.bits);
            const double step = file.encodings[texel / perChannel].scale * stepOf(number);
            (i % components == valueAt ? ofValue : ofOthers) += step * step / 12 / double(count);
        }
        ofValue = std::sqrt(ofValue);
        ofOthers = std::sqrt(ofOthers);
    }
};

void warnOfHalves(const BakeResult& result, const BakeRequest& request, const Path& path) {
    const detail::Abilities& abilities = kindFor(request).abilities;
    const MapError& error = result.error;
    const HalfRounding rounding(result.file, std::size_t(abilities.valueAt));
    const bool limitsValue = error.rootMeanSquare < 1.5 * rounding.ofValue;
    const bool knowsSlope = error.rootMeanSquareSlope > 0;
    if (!abilities.isPlainTexture) {
        if (knowsSlope ? error.rootMeanSquareGradient < 2 * rounding.ofValue * slopeGain(result.file)
                       : limitsValue) {
            warn(path,
                 "rounding to f16 limits the map's slopes, and a larger resolution makes them worse. Use " +
                     spell("format", "f32") + ", a smaller " + spell("resolution") + ", or " +
                     spell("layout", "native-cube") + ", whose slopes go on improving");
        }
        return;
    }
    const bool limitsSlope = knowsSlope && error.rootMeanSquareGradient < 1.5 * rounding.ofOthers;
    if (!limitsSlope && gainsWithoutMean(error, request) &&
        (limitsValue || rounding.ofValue > 0.002 * (error.high - error.low))) {
        warn(path, describeSpread(error) + ", so rounding to f16 limits the map's values. Use " +
                       spell("format", "f32") + ", or " + spell("remove-mean") +
                       " and then decodeSample in your shader");
    } else if (limitsValue || limitsSlope) {
        warn(path, std::string("rounding to f16 limits the map's ") +
                       (!limitsSlope  ? "values"
                        : limitsValue ? "values and slopes"
                                      : "slopes") +
                       ". Use " + spell("format", "f32") +
                       (std::max(-error.low, error.high) < 1e-3 ? ", or scale the values up" : ""));
    }
}

} // namespace

bool gainsWithoutMean(const MapError& error, const BakeRequest& request) {
    return !request.removesMean && std::max(-error.low, error.high) > 1.2 * (error.high - error.low);
}

void warnOfRounding(const BakeResult& result, const BakeRequest& request, const Path& path) {
    const MapError& error = result.error;
    // A constant has nothing to lose.
    if (!(error.high - error.low > 1e-13 * std::abs(error.high))) {
        return;
    }
    if (!request.inHalves() && !request.removesMean) {
        warnOfFloats(result, path);
    } else if (request.inHalves() && !request.tolerance) {
        warnOfHalves(result, request, path);
    }
}

} // namespace sphermite::toolkit
