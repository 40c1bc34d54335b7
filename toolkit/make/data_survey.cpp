#include "make/data_survey.hpp"

#include <sphermite/bake/ring_fit.hpp>

#include <complex>

namespace sphermite::toolkit {
namespace {

/// A node is predicted from 2, from 4 and from 6 neighbours on each side.
constexpr int reach = 6;
using Line = std::array<double, 2 * reach + 1>;

/// For each node of a line, its weight in the three errors of prediction.
using Stencil = std::array<glm::dvec3, 2 * reach + 1>;

/// Lagrange's polynomial through the neighbours, at the middle one of these places, less the middle node.
Stencil stencilFor(const Line& places) {
    Stencil stencil{};
    const auto placeAt = [&](int offset) { return *(places.begin() + reach + offset); };
    for (int trial = 0; trial < 3; ++trial) {
        const int side = 2 * (trial + 1);
        for (int node = -side; node <= side; ++node) {
            double weight = 1;
            for (int other = -side; other <= side && node != 0; ++other) {
                if (other != 0 && other != node) {
                    weight *= (placeAt(0) - placeAt(other)) / (placeAt(node) - placeAt(other));
                }
            }
            (*(stencil.begin() + reach + node))[trial] = node == 0 ? -1 : weight;
        }
    }
    return stencil;
}

/// The sizes of the three errors, or zeros if the line has a void.
glm::dvec3 errorsOn(const Line& values, const Stencil& stencil) {
    glm::dvec3 errors(0);
    for (std::size_t i = 0; i < values.size(); ++i) {
        errors += (values[i] - values[reach]) * stencil[i];
    }
    return std::isnan(errors.z) ? glm::dvec3(0) : glm::abs(errors);
}

/// Their sums over one ring's nodes: along the ring, and along the meridians where the rings allow it.
glm::dvec3 errorsAround(const GlobalData& data, std::size_t channel, std::size_t index) {
    const auto rings = data.rings();
    const std::span<const double> own = data.ring(channel, index);
    // HEALPix shifts every second ring.
    const std::size_t stride = rings[index].firstLongitude == rings[index + 1].firstLongitude ? 1 : 2;
    bool hasMeridians = index >= reach * stride && index + reach * stride < rings.size();
    Line even{}, latitudes{}, values{};
    std::array<std::span<const double>, std::tuple_size_v<Line>> rows;
    for (std::size_t i = 0; i < even.size(); ++i) {
        even[i] = double(i);
        if (hasMeridians) {
            const std::size_t other = index + i * stride - reach * stride;
            hasMeridians = rings[other].count == own.size() &&
                           rings[other].firstLongitude == rings[index].firstLongitude;
            latitudes[i] = rings[other].latitude;
            rows[i] = data.ring(channel, other);
        }
    }
    const Stencil alongRing = stencilFor(even), alongMeridian = stencilFor(hasMeridians ? latitudes : even);
    glm::dvec3 sums(0);
    for (std::size_t node = 0; node < own.size() && own.size() >= values.size(); ++node) {
        for (std::size_t i = 0, at = (node + own.size() - reach) % own.size(); i < values.size(); ++i) {
            values[i] = own[at];
            at = at + 1 < own.size() ? at + 1 : 0;
        }
        sums += errorsOn(values, alongRing);
        if (hasMeridians) {
            std::ranges::transform(rows, values.begin(),
                                   [&](std::span<const double> row) { return row[node]; });
            sums += errorsOn(values, alongMeridian);
        }
    }
    return sums;
}

/// The amplitude and phase of a ring's wave of so many turns.
std::complex<double> waveOn(const GlobalData& data, std::size_t channel, std::size_t index, int turns) {
    const std::span<const double> values = data.ring(channel, index);
    const double step = 360 / double(values.size());
    std::complex<double> sum = 0;
    for (double longitude = data.rings()[index].firstLongitude; const double value : values) {
        sum += value * std::polar(1.0, -turns * glm::radians(longitude));
        longitude += step;
    }
    return sum * (step / 180);
}

/// A scalar's waves fade toward a pole. A vector's component keeps one of one turn, and a tensor's one of
/// two.
bool keepsWaveToPole(const GlobalData& data, std::size_t channel, bool isNorth) {
    const auto rings = data.rings();
    std::vector<std::size_t> outermost;
    for (std::size_t i = 0; i < std::min<std::size_t>(rings.size() / 4, 4) && outermost.size() < 3; ++i) {
        if (const std::size_t index = isNorth ? i : rings.size() - 1 - i; rings[index].count >= 8) {
            outermost.push_back(index);
        }
    }
    if (outermost.size() < 3) {
        return false;
    }
    const auto [least, most] = std::ranges::minmax(data.ring(channel, outermost[0]));
    const glm::dvec2 whole = data.extremes(channel);
    return std::ranges::any_of(std::array{1, 2}, [&, swing = (most - least) / 2](int turns) {
        const std::complex<double> wave = waveOn(data, channel, outermost[0], turns);
        const double size = std::abs(wave);
        return size > 0.85 * swing && size > 0.02 * (whole.y - whole.x) && swing > 0 &&
               std::abs(waveOn(data, channel, outermost[1], turns) - wave) < 0.25 * size &&
               std::abs(waveOn(data, channel, outermost[2], turns) - wave) < 0.35 * size;
    });
}

bool variesOnPole(const GlobalData& data, std::size_t channel, bool isNorth) {
    const std::size_t index = isNorth ? 0 : data.rings().size() - 1;
    const glm::dvec2 whole = data.extremes(channel);
    return data.isOnPole(index) &&
           detail::variesAlong(data.ring(channel, index), std::max(-whole.x, whole.y));
}

/// A component goes round a pole as a wave about zero. A speed that kept a component's name does not.
bool staysPositiveAtPole(const GlobalData& data) {
    const glm::dvec2 whole = data.extremes(0);
    const auto isPositive = [&](std::size_t ring) {
        return std::ranges::any_of(data.ring(0, ring), [&](double value) { return value > 0.2 * whole.y; });
    };
    return whole.x >= 0 && (isPositive(0) || isPositive(data.rings().size() - 1));
}

} // namespace

/// Each node is left out, and predicted from its neighbours. More neighbours predict it better only where the
/// data are smooth at the scale of the grid. The thresholds come from real fields: see docs/data.md.
int splineDegreeFor(const GlobalData& data, std::size_t channel) {
    const auto rings = data.rings();
    // About so many nodes are enough to tell.
    const std::size_t skip = data.values(channel).size() / (1U << 18U) | 1U;
    glm::dvec3 errors(0);
    for (std::size_t index = reach; index + reach < rings.size(); index += skip) {
        detail::checkpoint();
        const double area = std::cos(glm::radians(rings[index].latitude)) *
                            (rings[index - 1].latitude - rings[index + 1].latitude) /
                            double(rings[index].count);
        errors += area * errorsAround(data, channel, index);
    }
    // The first gain is large, and the second none, where a smooth field was rounded.
    if (errors.z <= 0.95 * errors.y || errors.y < 0.5 * errors.x) {
        return 7;
    }
    return errors.z < 0.99 * errors.y ? 5 : 3;
}

void warnOfPoles(const GlobalData& data) {
    if (data.isComponent() && staysPositiveAtPole(data)) {
        warn(data.path(),
             "it is taken for a vector's component, but is nowhere negative. If it is a speed or a "
             "spread, results beside the poles are wrong: drop its standard name, or " +
                 spell("vector"));
    }
    for (std::size_t channel = 0; channel < data.channels() && !data.isComponent(); ++channel) {
        for (const bool isNorth : {true, false}) {
            const bool varies = variesOnPole(data, channel, isNorth);
            if (varies || keepsWaveToPole(data, channel, isNorth)) {
                const std::string pole = isNorth ? "the north pole" : "the south pole";
                warn(data.path(),
                     (varies ? "its row on " + pole + " varies with longitude, and is kept so"
                             : "it varies with longitude right up to " + pole +
                                   ", as a component of a vector "
                                   "or of a polarization does, so results beside the poles may be wrong") +
                         ". For an eastward or a northward component, give " + spell("vector"));
                return;
            }
        }
    }
    const auto hasData = [&](std::size_t ring) {
        return std::ranges::any_of(data.ring(0, ring), [](double value) { return !std::isnan(value); });
    };
    if (data.seemsComponent() && !data.isComponent() && (hasData(0) || hasData(data.rings().size() - 1))) {
        warn(data.path(), "by its name it is a component of a vector or of a polarization, so results beside "
                          "the poles may be wrong. For an eastward or a northward component, give " +
                              spell("vector"));
    }
}

} // namespace sphermite::toolkit
