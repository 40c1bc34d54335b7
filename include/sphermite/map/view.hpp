// Sampling from memory that someone else owns. Twin: shaders/sphermite/map/view.glsl.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/wide.hpp>
#include <sphermite/layout/layout.hpp>
#include <sphermite/map/half.hpp>

#include <span>
#include <string>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// value = offset + scale * stored. It lets 16 bits keep the detail of a radius like 1737 +- 10.
struct Encoding {
    double scale = 1;
    double offset = 0;

    bool operator==(const Encoding&) const = default;
};

template <class Real>
SPHERMITE_INLINE Sample<Real> decodeSample(const Encoding& encoding, const Sample<Real>& stored) noexcept {
    const Real scale = detail::splat<Real>(encoding.scale);
    if constexpr (std::is_same_v<Real, float>) {
        // The sample is in one register already, and stays there.
        const detail::Quad quad =
            detail::quadOf(stored.value, stored.gradient.x, stored.gradient.y, stored.gradient.z) * scale +
            detail::quadOf(float(encoding.offset), 0, 0, 0);
        return {quad[0], {quad[1], quad[2], quad[3]}};
    }
    return {stored.value * scale + detail::splat<Real>(encoding.offset),
            {stored.gradient.x * scale, stored.gradient.y * scale, stored.gradient.z * scale}};
}

namespace detail {

template <class Real>
LatLonSample<Real> decodeLatLon(const Encoding& encoding, const LatLonSample<Real>& stored) noexcept {
    return {Real(encoding.offset + encoding.scale * double(stored.value)), Real(encoding.scale) * stored.east,
            Real(encoding.scale) * stored.north};
}

} // namespace detail

/// One channel of a map. `Stored` is float, double or `Half`. Sampling never allocates or throws, is safe
/// from any number of threads, and stays in bounds for any direction; for zero, NaN or infinity the result is
/// unspecified.
template <class Layout, class Filter = typename Layout::DefaultFilter, class Stored = float>
    requires LayoutFor<Layout, Filter>
class MapView {
public:
    /// `numbers` must outlive the view, and hold exactly `layout.shape<Filter>().numberCount()` elements.
    MapView(const Layout& layout, std::span<const Stored> numbers, Encoding encoding = {})
        : layout_(layout), numbers_(numbers.data()), encoding_(encoding) {
        if (numbers.size() != shape().numberCount()) {
            detail::fail("a ", Filter::name, " ", Layout::name, " of resolution ", layout.resolution(),
                         " needs ", shape().numberCount(), " numbers, not ", numbers.size());
        }
    }

    const Layout& layout() const noexcept { return layout_; }
    TableShape shape() const noexcept { return layout_.template shape<Filter>(); }
    std::span<const Stored> numbers() const noexcept { return {numbers_, shape().numberCount()}; }
    const Encoding& encoding() const noexcept { return encoding_; }

    /// Computes in the precision of `direction`, which need not be unit length.
    template <class Real>
    SPHERMITE_INLINE Sample<Real> sample(const Vec3<Real>& direction) const noexcept {
        return decodeSample(encoding_, layout_.template sample<Filter>(numbers_, direction));
    }

    /// For the layout `LatLon`.
    template <class Real>
    LatLonSample<Real> sample(const LatLonPoint<Real>& point) const noexcept {
        return detail::decodeLatLon(encoding_, layout_.template sample<Filter>(numbers_, point));
    }

    template <class Real>
    SPHERMITE_INLINE Real value(const Vec3<Real>& direction) const noexcept {
        return sample(direction).value;
    }

    /// The same texels under a filter with the same storage, such as `Differences<Filter>`.
    template <class Other>
    MapView<Layout, Other, Stored> withFilter() const {
        return {layout_, numbers(), encoding_};
    }

private:
    Layout layout_;
    const Stored* numbers_;
    Encoding encoding_;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
