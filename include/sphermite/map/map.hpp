// A map that owns its texels.
#pragma once

#include <sphermite/detail/checkpoint.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/map/view.hpp>

#include <limits>
#include <utility>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// One or more functions in one layout: a scalar, the channels of a colour, or a field of glyphs. The
/// channels' tables follow each other in memory, and each has its own encoding. A copy of a map copies its
/// numbers, where a copy of a `Grid` shares them.
template <class Layout, class Filter = typename Layout::DefaultFilter, class Stored = float>
    requires LayoutFor<Layout, Filter>
class Map {
public:
    using View = MapView<Layout, Filter, Stored>;

    /// `numbers` holds one table for each element of `encodings`.
    Map(const Layout& layout, std::vector<Stored> numbers, std::vector<Encoding> encodings = {Encoding{}})
        : layout_(layout), numbers_(std::move(numbers)), encodings_(std::move(encodings)) {
        if (numbers_.size() != shape().numberCount() * channels() || channels() == 0) {
            detail::fail("a map needs at least one channel, and this layout ", shape().numberCount(),
                         " numbers for each; got ", numbers_.size(), " numbers for ", channels());
        }
    }

    const Layout& layout() const noexcept { return layout_; }
    TableShape shape() const noexcept { return layout_.template shape<Filter>(); }
    std::size_t channels() const noexcept { return encodings_.size(); }
    std::span<const Encoding> encodings() const noexcept { return encodings_; }

    /// Every channel's table, ready to upload as an array texture of channels() * shape().layers layers.
    std::span<const Stored> numbers() const noexcept { return numbers_; }
    std::size_t byteCount() const noexcept { return numbers_.size() * sizeof(Stored); }

    View view(std::size_t channel = 0) const& {
        if (channel >= channels()) {
            detail::fail<std::out_of_range>("channel ", channel, " does not exist: use 0 to ",
                                            channels() - 1);
        }
        const std::size_t count = shape().numberCount();
        return View(layout_, numbers().subspan(channel * count, count), encodings_[channel]);
    }
    View view(std::size_t channel = 0) const&& = delete;

    /// Samples one channel, which must exist. See `MapView` for the guarantees.
    template <class Real>
    SPHERMITE_INLINE Sample<Real> sample(const Vec3<Real>& direction,
                                         std::size_t channel = 0) const noexcept {
        assert(channel < channels());
        const Stored* table = numbers_.data() + channel * shape().numberCount();
        return decodeSample(encodings_[channel], layout_.template sample<Filter>(table, direction));
    }

    /// For the layout `LatLon`.
    template <class Real>
    LatLonSample<Real> sample(const LatLonPoint<Real>& point, std::size_t channel = 0) const noexcept {
        assert(channel < channels());
        const Stored* table = numbers_.data() + channel * shape().numberCount();
        return detail::decodeLatLon(encodings_[channel], layout_.template sample<Filter>(table, point));
    }

    template <class Real>
    SPHERMITE_INLINE Real value(const Vec3<Real>& direction, std::size_t channel = 0) const noexcept {
        return sample(direction, channel).value;
    }

    /// The first `Count` channels, which must exist.
    template <std::size_t Count, class Real>
    std::array<Sample<Real>, Count> sampleChannels(const Vec3<Real>& direction) const noexcept {
        std::array<Sample<Real>, Count> samples;
        SPHERMITE_UNROLL
        for (std::size_t channel = 0; channel < Count; ++channel) {
            samples[channel] = sample(direction, channel);
        }
        return samples;
    }

private:
    Layout layout_;
    std::vector<Stored> numbers_;
    std::vector<Encoding> encodings_;
};

/// How values become stored numbers.
enum class Range {
    Automatic, ///< `Plain` for a `NativeCube`, and else `Normalized` for `Half`. Else a `LatLon` leaves its
               ///< mean to the encoding, and others are `Plain`.
    Plain,     ///< Stored as they are.
    Normalized ///< Shifted and scaled to about -1..1, to spend the precision on the detail.
};

namespace detail {

/// So that a caller can take a wider format.
class BeyondHalves : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// The true values are the table's plus `shift`.
template <class Stored, class Given>
Encoding chooseEncoding(std::span<const Given> table, int components, Range range, double shift = 0,
                        std::size_t valueAt = 0) {
    if (range == Range::Plain || (range == Range::Automatic && !std::is_same_v<Stored, Half>)) {
        return {};
    }
    double low = std::numeric_limits<double>::max();
    double high = -low;
    double steepest = 0;
    for (std::size_t i = 0; i < table.size(); i += std::size_t(components)) {
        low = std::min(low, shift + double(table[i + valueAt]));
        high = std::max(high, shift + double(table[i + valueAt]));
        for (std::size_t k = 0; k < std::size_t(components); ++k) {
            steepest = k == valueAt ? steepest : std::max(steepest, std::abs(double(table[i + k])));
        }
    }
    // Floating point is finest near zero, so a range that holds zero stays where it is. Both numbers are
    // exact in float, as shaders have them.
    const double offset = low <= 0 && high >= 0 ? 0 : double(float((low + high) / 2));
    const auto reach = float(std::max({high - offset, offset - low, steepest}));
    return {reach > std::numeric_limits<float>::min() ? double(reach) : 1, offset};
}

/// Writes one table of plain values as `Stored`.
template <class Stored, class Given>
void encodeTable(std::span<const Given> table, int components, const Encoding& encoding, Stored* out,
                 std::size_t valueAt = 0) {
    const double shrink = 1 / encoding.scale;
    for (std::size_t i = 0; i < table.size(); i += std::size_t(components)) {
        for (std::size_t k = 0; k < std::size_t(components); ++k) {
            out[i + k] = Stored((double(table[i + k]) - (k == valueAt ? encoding.offset : 0)) * shrink);
        }
    }
}

/// Writes one channel of a map, and returns its encoding. That follows from `range` unless it is given.
template <class Filter, class Layout, class Stored, class Given>
Encoding encodeChannel(const Layout& layout, std::span<const Given> table, Range range, Stored* out,
                       const Encoding* given = nullptr) {
    constexpr Abilities abilities = abilitiesOf<Layout, Filter>;
    constexpr auto valueAt = std::size_t(abilities.valueAt);
    const int components = layout.template shape<Filter>().components;
    range = range == Range::Automatic && abilities.isPlainTexture ? Range::Plain : range;
    const Encoding encoding = given ? *given : chooseEncoding<Stored>(table, components, range, 0, valueAt);
    encodeTable(table, components, encoding, out, valueAt);
    if constexpr (std::is_same_v<Stored, Half>) {
        if constexpr (requires { absorbRounding(layout, table.data(), 1.0, 0.0, out); }) {
            absorbRounding(layout, table.data(), encoding.scale, encoding.offset, out);
        }
        if (range == Range::Plain &&
            !std::all_of(out, out + table.size(), [](Half half) { return isFinite(half); })) {
            fail<BeyondHalves>("a value or a slope is beyond 65504, the largest number of 16 bits");
        }
    }
    return encoding;
}

/// With `encodings` empty, each channel's follows from `range`.
template <class Filter, class Stored, class Layout>
Map<Layout, Filter, Stored> encodeMap(const Layout& layout, std::span<const double> tables, Range range,
                                      std::vector<Encoding> encodings = {}) {
    const TableShape shape = layout.template shape<Filter>();
    if (shape.numberCount() == 0) {
        fail("resolution ", layout.resolution(), " leaves a ", Layout::name, " with no texel");
    }
    std::vector<Stored> numbers;
    growInSteps(numbers, tables.size());
    for (std::size_t channel = 0; channel < tables.size() / shape.numberCount(); ++channel) {
        const auto table = tables.subspan(channel * shape.numberCount(), shape.numberCount());
        const bool isGiven = channel < encodings.size();
        const Encoding encoding =
            encodeChannel<Filter>(layout, table, range, &numbers[channel * shape.numberCount()],
                                  isGiven ? &encodings[channel] : nullptr);
        if (!isGiven) {
            encodings.push_back(encoding);
        }
    }
    return {layout, std::move(numbers), std::move(encodings)};
}

} // namespace detail

/// The same map in another number type.
template <class Target, class Layout, class Filter, class Stored>
Map<Layout, Filter, Target> convert(const Map<Layout, Filter, Stored>& map, Range range = Range::Automatic) {
    const TableShape shape = map.shape();
    if (detail::abilitiesOf<Layout, Filter>.keepsMeanApart && range == Range::Automatic &&
        !std::is_same_v<Target, Half>) {
        std::vector<Target> numbers(map.numbers().size());
        std::ranges::transform(map.numbers(), numbers.begin(),
                               [](Stored number) { return Target(double(number)); });
        return {map.layout(), std::move(numbers), {map.encodings().begin(), map.encodings().end()}};
    }
    std::vector<double> plain(map.numbers().size());
    for (std::size_t i = 0; i < plain.size(); ++i) {
        const Encoding& encoding = map.encodings()[i / shape.numberCount()];
        plain[i] = double(map.numbers()[i]) * encoding.scale +
                   (int(i % std::size_t(shape.components)) == detail::abilitiesOf<Layout, Filter>.valueAt
                        ? encoding.offset
                        : 0);
    }
    return detail::encodeMap<Filter, Target>(map.layout(), std::span<const double>(plain), range);
}

/// Another name for `convert`.
template <class Target, class Layout, class Filter, class Stored>
Map<Layout, Filter, Target> convertMap(const Map<Layout, Filter, Stored>& map,
                                       Range range = Range::Automatic) {
    return convert<Target>(map, range);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
