#include "make/global_data.hpp"

#include "read/memory.hpp"

#include <sphermite/bake/ring_fit.hpp>
#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {
namespace {

/// The rings that carry the rows on from the last one toward its pole. None lies on the pole, where all of
/// its voids would have to be filled alike.
std::vector<RingData::Ring> ringsBeyond(const RingData::Ring& last, const RingData::Ring& beforeLast,
                                        double meanStep, const Path& path) {
    std::vector<RingData::Ring> added;
    if (detail::reachesPole(last, beforeLast)) {
        return added;
    }
    // Even rows stay even, though their latitudes were rounded.
    const double lastStep = std::abs(last.latitude - beforeLast.latitude),
                 step = std::abs(lastStep / meanStep - 1) < 0.01 ? meanStep : lastStep,
                 sense = last.latitude > beforeLast.latitude ? 1 : -1;
    const double count = std::floor((90 - sense * last.latitude) / step - 0.49);
    if (count > 65536) {
        throw FileError(path, "is not global: it is a narrow band around the latitude " +
                                  detail::numberText(float(last.latitude)) + ". Bake it with " +
                                  spell("layout", "heightfield"));
    }
    for (int i = 1; i <= int(count); ++i) {
        added.push_back({last.latitude + sense * step * i, last.firstLongitude, last.count});
    }
    return added;
}

} // namespace

GlobalData::GlobalData(const DataNodes& nodes, const Path& path) : path_(path), nodes_(nodes) {
    const std::vector<Ring>& given = nodes.rings;
    if (given.size() < 2) {
        throw FileError(path, "has only one row, and data need at least two");
    }
    const double meanStep = (given.front().latitude - given.back().latitude) / double(given.size() - 1);
    const std::vector<Ring> north = ringsBeyond(given[0], given[1], meanStep, path),
                            south = ringsBeyond(given.back(), given[given.size() - 2], meanStep, path);
    nodes_.read = nullptr;
    nodes_.rings.insert(nodes_.rings.begin(), north.rbegin(), north.rend());
    nodes_.rings.insert(nodes_.rings.end(), south.begin(), south.end());
    if (nodes_.rings.size() > given.size()) {
        note(path.string() + ": its latitudes run from " + detail::numberText(float(given.back().latitude)) +
             " to " + detail::numberText(float(given.front().latitude)) +
             ", and beyond those rows' cells it is void");
    }
    for (Ring* outermost : {&nodes_.rings.front(), &nodes_.rings.back()}) {
        if (90 - std::abs(outermost->latitude) < detail::latitudeRounding) {
            outermost->latitude = std::copysign(90.0, outermost->latitude);
        }
    }
    starts_ = detail::ringStarts(nodes_.rings);
    requireMemory(double(sizeof(double) * channels() * starts_.back()), path, "its values");
    values_ = detail::largeVector<double>(channels() * starts_.back());
    for (std::size_t channel = 0; channel < channels(); ++channel) {
        for (std::size_t index = 0; index < rings().size(); ++index) {
            detail::checkpoint();
            const std::span<double> out = ringToChange(channel, index);
            if (index >= north.size() && index < north.size() + given.size()) {
                nodes.read(index - north.size(), channel, out);
            } else {
                std::ranges::fill(out, std::numeric_limits<double>::quiet_NaN());
            }
        }
    }
    survey();
    for (std::size_t channel = 0; channel < channels() && !isComponent(); ++channel) {
        settlePole(channel, 0);
        settlePole(channel, rings().size() - 1);
    }
}

/// Packing leaves a pole's row a step apart here and there, and it would then have no slope.
void GlobalData::settlePole(std::size_t channel, std::size_t index) {
    const std::span<double> row = ringToChange(channel, index);
    if (!isOnPole(index) || std::ranges::any_of(row, [](double value) { return std::isnan(value); })) {
        return;
    }
    std::vector<double> sorted(row.begin(), row.end());
    std::ranges::sort(sorted);
    const glm::dvec2 whole = extremes_[channel];
    const double spread = sorted.back() - sorted.front();
    if (spread < 3e-4 * (whole.y - whole.x) && detail::variesAlong(row, std::max(-whole.x, whole.y))) {
        warn(path_, std::string("its row on the ") + (index == 0 ? "north" : "south") + " pole varies by " +
                        detail::numberText(float(spread)) +
                        ", which is taken for rounding: all of it gets its median");
        std::ranges::fill(row, sorted[sorted.size() / 2]);
    }
}

void GlobalData::survey() {
    for (std::size_t channel = 0; channel < channels(); ++channel) {
        double least = HUGE_VAL, most = -HUGE_VAL;
        for (std::size_t index = 0; index < rings().size(); ++index) {
            detail::checkpoint();
            for (const double value : ring(channel, index)) {
                voidCount_ += std::isnan(value) ? 1U : 0U;
                least = std::min(least, value);
                most = std::max(most, value);
            }
        }
        if (least < -1e32 || most > 1e32) {
            throw FileError(path_, "has a value above 1e32. If that marks a void, declare it with " +
                                       spell("nodata"));
        }
        extremes_.push_back(least <= most ? glm::dvec2(least, most) : glm::dvec2(0));
    }
    if (voidCount_ == values_.size()) {
        throw FileError(path_, "has no finite value: all of it is void");
    }
}

std::size_t GlobalData::ringsNorthOf(double latitude) const {
    const std::span<const Ring> all = rings();
    // Most rings are evenly spaced.
    const double even = (all.front().latitude - latitude) / (all.front().latitude - all.back().latitude) *
                        double(all.size() - 1);
    const std::size_t guess = even > 0 ? std::size_t(std::min(even, double(all.size() - 2))) : 0;
    if (all[guess].latitude > latitude && all[guess + 1].latitude <= latitude) {
        return guess + 1;
    }
    return std::size_t(std::ranges::lower_bound(all, latitude, std::greater(), &Ring::latitude) -
                       all.begin());
}

/// The pixels' edges are two families of curves, one rising eastward and one falling. Counting those west of
/// the place gives its ring, by their difference or their sum.
std::size_t GlobalData::healpixPixelAt(const Place& place) const {
    const auto side = std::int64_t(rings().size() + 1) / 4;
    const double height = std::sin(glm::radians(place.latitude)),
                 quarters = std::min(4 * glm::fract(place.longitude / 360), std::nextafter(4.0, 0.0));
    if (std::abs(height) <= 2.0 / 3) {
        const auto rising = std::int64_t(double(side) * (quarters + 0.5 - 0.75 * height)),
                   falling = std::int64_t(double(side) * (quarters + 0.5 + 0.75 * height));
        const std::int64_t column = (rising + falling + 1 + 7 * side) / 2 % (4 * side);
        return starts_[std::size_t(2 * side - 1 + rising - falling)] + std::size_t(column);
    }
    const double fromPole = double(side) * std::sqrt(6.0) *
                            std::sin(glm::radians(90 - std::abs(place.latitude)) / 2),
                 across = glm::fract(quarters);
    const std::size_t ring = std::size_t(across * fromPole) + std::size_t((1 - across) * fromPole);
    return starts_[height > 0 ? ring : rings().size() - 1 - ring] + std::size_t(quarters * double(ring + 1));
}

std::size_t GlobalData::nodeAt(const Place& place) const {
    if (nodes_.isHealpix) {
        return healpixPixelAt(place);
    }
    const std::span<const Ring> all = rings();
    const std::size_t above = ringsNorthOf(place.latitude), north = std::max<std::size_t>(above, 1) - 1,
                      south = std::min(above, all.size() - 1);
    const std::size_t index =
        all[north].latitude - place.latitude < place.latitude - all[south].latitude ? north : south;
    const auto count = double(all[index].count);
    const double column =
        glm::fract((place.longitude - all[index].firstLongitude) / 360 + 0.5 / count) * count;
    return starts_[index] + (column > 0 ? std::size_t(std::min(column, count - 1)) : 0);
}

/// It is filled as an image, in which short rings repeat their nodes.
void GlobalData::fillChannel(std::size_t channel, Fill fill) {
    const std::span<const double> given = values(channel);
    const std::span<const Ring> all = rings();
    const std::size_t width = detail::longestRing(all);
    std::vector<double> pixels = detail::largeVector<double>(width * all.size());
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        detail::checkpointAt(i);
        pixels[i] = given[starts_[i / width] + (2 * (i % width) + 1) * all[i / width].count / (2 * width)];
    }
    fillVoids(std::span(pixels), {width, all.size(), 1, true}, fill);
    const auto isKnown = [](double value) { return !std::isnan(value); };
    for (std::size_t index = 0; index < all.size(); ++index) {
        detail::checkpoint();
        const std::span<double> own = ringToChange(channel, index);
        // A pole has one value, and a fill that differed from it would move it.
        const bool isOneValue = isOnPole(index) && !isComponent();
        const auto known = std::ranges::find_if(own, isKnown);
        for (std::size_t node = 0; node < own.size(); ++node) {
            if (!isKnown(own[node])) {
                const double smooth =
                    pixels[index * width + (isOneValue ? 0 : (2 * node + 1) * width / (2 * own.size()))];
                own[node] = isOneValue && known != own.end()
                                ? *known
                                : std::clamp(smooth, extremes_[channel].x, extremes_[channel].y);
            }
        }
    }
}

std::shared_ptr<const GlobalData> GlobalData::filled(std::shared_ptr<const GlobalData> data, Fill fill) {
    if (data->voidCount() == 0) {
        return data;
    }
    const std::size_t pixels = detail::longestRing(data->rings()) * data->rings().size();
    requireMemory(double(sizeof(double) * (data->valueCount() + 3 * pixels)), data->path(),
                  "filling its voids",
                  "To sample it with no fill, use " + spell("filter", "nearest") + " or bilinear");
    auto whole = std::make_shared<GlobalData>(*data);
    for (std::size_t channel = 0; channel < whole->channels(); ++channel) {
        whole->fillChannel(channel, fill);
    }
    whole->voidCount_ = 0;
    return whole;
}

DataNodes GlobalData::nodesOf(std::shared_ptr<const GlobalData> data) {
    DataNodes nodes = data->nodes_;
    nodes.read = [data = std::move(data)](std::size_t ring, std::size_t channel, std::span<double> out) {
        std::ranges::copy(data->ring(channel, ring), out.begin());
    };
    return nodes;
}

} // namespace sphermite::toolkit
