// A filter and a layout from outside the library work with its bakes, batches and files.
#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/bake/bake.hpp>
#include <sphermite/io/ktx2.hpp>
#include <sphermite/map/batch.hpp>

using namespace sphermite;

namespace {

/// The plane through a cell's first corner and its two neighbours.
struct CornerPlane {
    static constexpr std::string_view name = "corner-plane";
    static constexpr int components = 1;
    static constexpr int gutter = 0;

    template <class Texels, class Real>
    static PlaneSample<Real> filter(const Texels& texels, const PlanePoint<Real>& point) noexcept {
        const Real x = detail::Lanes<Real>::floorWithin(point.x, 0, texels.side - 2);
        // A filter from outside may count on xsimd's functions.
        Real y = detail::Lanes<Real>::floorWithin(point.y, 0, texels.side - 2);
        if constexpr (!std::is_floating_point_v<Real>) {
            y = xsimd::floor(y);
        }
        const auto [low, high] = texels.template block<2, 2>(point.layer, x, y);
        const Real perX = low[1] - low[0], perY = high[0] - low[0];
        return {low[0] + perX * (point.x - x) + perY * (point.y - y), perX, perY};
    }
};

/// For functions of z alone: one value for each band of equal height.
class Bands {
public:
    static constexpr std::string_view name = "bands";
    using DefaultFilter = CornerPlane;

    Bands(int count, Symmetry /*symmetry*/) : count_(count) {}
    int resolution() const noexcept { return count_; }
    Symmetry symmetry() const noexcept { return Symmetry::None; }

    template <class Filter>
    TableShape shape() const noexcept {
        return {count_, 1, 1, 1};
    }

    template <class Filter>
    std::optional<Bands> coarser() const {
        return std::nullopt;
    }

    template <class Filter, class Stored, class Real>
    Sample<Real> sample(const Stored* values, const Vec3<Real>& direction) const noexcept {
        const Real band = detail::Lanes<Real>::floorWithin(
            (glm::normalize(direction).z + 1) * Real(count_) / 2, 0, count_ - 1);
        return {Real(values[int(band)]), Vec3<Real>(0)};
    }

private:
    int count_;
};

std::vector<double> bakeTables(const Bands& layout, CornerPlane /*filter*/, const Source& source,
                               const BakeOptions& /*options*/) {
    std::vector<glm::dvec3> middles(std::size_t(layout.resolution()));
    for (std::size_t band = 0; band < middles.size(); ++band) {
        const double z = double(2 * band + 1) / layout.resolution() - 1;
        middles[band] = {std::sqrt(1 - z * z), 0, z};
    }
    std::vector<double> values(middles.size());
    source.values(middles, values);
    return values;
}

} // namespace

TEST_CASE("a new filter and a new layout each take one type") {
    const auto height = [](const glm::dvec3& d) { return d.z; };
    const auto cube =
        toMap<Cube, CornerPlane>(decodeKtx2(encodeKtx2(toFile(bake<Cube, CornerPlane>(height, 64)))));
    const auto bands = toMap<Bands>(decodeKtx2(encodeKtx2(toFile(bake<Bands>(height, 1000)))));
    const auto directions = testing::Random().directions<float>(300);
    std::vector<float> values(directions.size());
    sampleBatch(cube, directions, values);
    for (std::size_t i = 0; i < directions.size(); ++i) {
        REQUIRE(std::abs(values[i] - directions[i].z) < 2e-3F);
        REQUIRE(std::abs(bands.value(directions[i]) - directions[i].z) < 2e-3F);
    }
}
