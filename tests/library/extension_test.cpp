// A filter and a layout from outside the library work with its bakes, batches and files.
#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/bake/mips.hpp>
#include <sphermite/bake/tolerance.hpp>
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
        return count_ > 1 ? std::optional(Bands(count_ / 2, Symmetry::None)) : std::nullopt;
    }

    template <class Filter>
    int equivalentCubeResolution() const noexcept {
        return std::min(count_, 8);
    }

    static int resolutionLikeCube(int cells) noexcept { return cells; }
    bool operator==(const Bands&) const = default;

    template <class Filter, class Stored, class Real>
    Sample<Real> sample(const Stored* values, const Vec3<Real>& direction) const noexcept {
        using std::sqrt;
        const auto number = [](int whole) { return detail::splat<Real>(whole); };
        const Real z = direction.z / sqrt(direction.x * direction.x + direction.y * direction.y +
                                          direction.z * direction.z);
        const Real band =
            detail::Lanes<Real>::floorWithin((z + number(1)) * number(count_) / number(2), 0, count_ - 1);
        const auto found =
            TexelReader<Stored, 1>{values, count_, 1}.template block<1, 1>(number(0), band, number(0));
        return {found[0][0], {number(0), number(0), number(0)}};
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
    std::vector<double> values(middles.size() * source.channels), tables(values.size());
    source.values(middles, values);
    for (std::size_t i = 0; i < values.size(); ++i) {
        tables[i % source.channels * middles.size() + i / source.channels] = values[i];
    }
    return tables;
}

} // namespace

TEST_CASE("a new filter and a new layout each take one type") {
    const auto height = [](const glm::dvec3& d) { return d.z; };
    const auto cube =
        toMap<Cube, CornerPlane>(decodeKtx2(encodeKtx2(toFile(bake<Cube, CornerPlane>(height, 64)))));
    const auto bands = toMap<Bands>(decodeKtx2(encodeKtx2(toFile(bake<Bands>(height, 1000)))));
    const auto directions = testing::Random().directions<float>(300);
    std::vector<float> values(directions.size());
    std::vector<float> banded(directions.size());
    sampleBatch(cube, directions, values);
    sampleBatch(bands, directions, banded);
    for (std::size_t i = 0; i < directions.size(); ++i) {
        REQUIRE(std::abs(values[i] - directions[i].z) < 2e-3F);
        REQUIRE(std::abs(banded[i] - directions[i].z) < 2e-3F);
    }
}

TEST_CASE("a new layout has channels, tolerances and mips") {
    const auto heights = [](const glm::dvec3& d) { return glm::dvec2(d.z, 5 - d.z); };
    const auto [map, error] = bakeToTolerance<Bands>(heights, 0.05);
    // The largest error is half a band's height.
    CHECK(std::abs(error.largest * map.layout().resolution() - 1) < 0.01);
    CHECK(error.largest <= 0.05);
    const auto chain = toMipChain<Bands>(decodeKtx2(encodeKtx2(toFile(buildMips(map)))));
    CHECK(std::abs(chain.sample(glm::dvec3(0, 0, 1), 99, 1).value - 5) < 0.2);
}
