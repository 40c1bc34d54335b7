// The fast paths against the generic code that they stand for.
#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/bake/mirrored_octant.hpp>
#include <sphermite/sphermite.hpp>

using namespace sphermite;
using namespace sphermite::testing;
using detail::SimdLevel;

namespace {

/// Scattered ones of any length, and all that lie on a cube's edges and corners.
template <class Real>
std::vector<Vec3<Real>> testDirections() {
    Random random;
    std::vector<Vec3<Real>> directions;
    for (int i = 0; i < 27; ++i) {
        if (i != 13) {
            directions.emplace_back(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1);
        }
    }
    while (directions.size() < 1003) {
        directions.emplace_back(random.direction() * std::exp(10 * random.uniform(-1, 1)));
    }
    return directions;
}

template <class Layout, class Filter, class Stored>
Map<Layout, Filter, Stored> noiseMap(Symmetry symmetry) {
    Random random;
    const Layout layout(8, symmetry);
    std::vector<Stored> numbers(layout.template shape<Filter>().numberCount());
    // Some of the halves are subnormal.
    std::ranges::generate(numbers,
                          [&] { return Stored(random.normal() * (random.index(8) == 0 ? 1e-5 : 1)); });
    return {layout, std::move(numbers), {{0.5, 3}}};
}

template <class Real>
double distance(const Sample<Real>& a, const Sample<Real>& b) {
    return double(std::abs(a.value - b.value) + glm::distance(a.gradient, b.gradient));
}

template <class Layout, class Filter, class Stored>
void checkSingleLookups() {
    for (const Symmetry symmetry : {Symmetry::None, Symmetry::Even}) {
        const auto map = noiseMap<Layout, Filter, Stored>(symmetry);
        Extremes worst;
        for (const glm::vec3& direction : testDirections<float>()) {
            const Sample<float> generic = detail::sampleCubeGenerically<Filter>(
                map.numbers().data(), map.layout().template grid<Filter>(), direction);
            worst.add(distance(map.sample(direction), {3 + generic.value / 2, generic.gradient / 2.0F}));
        }
        CHECK(worst.largest() < 1e-4);
    }
}

} // namespace

TEMPLATE_TEST_CASE("single lookups in floats equal the generic filter", "", Hermite, Bicubic, FastBicubic) {
    checkSingleLookups<Cube, TestType, float>();
    checkSingleLookups<Cube, TestType, Half>();
    checkSingleLookups<PaddedCube, TestType, float>();
}

namespace {

void checkOrderBlocks(SimdLevel level) {
    Random random;
    for (const sh::Band band : {sh::Band(1), sh::Band(37), sh::Band(1100, Symmetry::Even), sh::Band(1501)}) {
        sh::Expansion expansion(band);
        std::ranges::generate(expansion.coefficients(), [&] { return random.normal(); });
        const std::array<glm::dvec3, 5> directions{
            {{0, 0, 1}, {1e-6, 0, -1}, {0.1, 0.2, 1}, {1, -2, -3}, {-1, 1, 0}}};
        std::array<Sample<double>, directions.size()> found{};
        detail::OrderBlocks(expansion).sample(directions.data(), found.data(), found.size(), level);
        const sh::Basis<double> basis(band);
        for (std::size_t i = 0; i < found.size(); ++i) {
            const double bound = 1e-11 * band.degree() * band.degree();
            const Jet<double> plain = basis.evaluate(expansion.coefficients(), directions[i]);
            // The plain recurrence loses digits at a pole.
            CHECK(distance(found[i], {plain.value, plain.gradient}) < (i < 2 ? 100 : 1) * bound);
            CHECK(distance(found[i], sampleSh(expansion.coefficients().data(), band.degree(), band.even(),
                                              directions[i])) < bound);
        }
    }
}

template <class Real, class Sampler>
void checkWideBatch(const Sampler& sampler, SimdLevel level, double tolerance) {
    const std::vector<Vec3<Real>> directions = testDirections<Real>();
    std::vector<Sample<Real>> found(directions.size());
    std::vector<Real> values(directions.size());
    detail::sampleWidest(sampler, directions.data(), found.data(), found.size(), level);
    detail::sampleWidest(sampler, directions.data(), values.data(), values.size(), level);
    Extremes worst;
    for (std::size_t i = 0; i < found.size(); ++i) {
        const Sample<Real> single = sampler.sample(directions[i]);
        worst.add(distance(found[i], single) + double(std::abs(values[i] - single.value)));
    }
    CHECK(worst.largest() < tolerance);
}

void checkWideBatches(SimdLevel level) {
    const auto floats = noiseMap<Cube, Hermite, float>(Symmetry::None);
    const auto halves = noiseMap<Cube, Hermite, Half>(Symmetry::Even);
    checkWideBatch<float>(floats.view(), level, 1e-4);
    checkWideBatch<double>(floats.view(), level, 1e-12);
    checkWideBatch<float>(halves.view(), level, 1e-4);
    checkWideBatch<double>(sh::Evaluator<double>(Random().expansion(20)), level, 1e-11);
}

/// The table that cube fits read, against the direct sum.
void checkMirroredTable(SimdLevel level) {
    const sh::Expansion f = Random().expansion(40);
    const detail::MirroredOctant<detail::QuickBandSpline> table(f, {});
    const sh::Evaluator<double> truth(f);
    const std::array us{0.0, 1e-9, 0.31, 0.77, 1.0};
    std::array<double, 24 * us.size()> found{};
    Extremes errors, values;
    for (const double v : us) {
        table.readMirrored(us, v, found.data(), level);
        for (std::size_t i = 0; i < found.size(); ++i) {
            const double expected =
                truth.value(glm::normalize(detail::mirroredPoint(us[i / 24], v, int(i % 24))));
            errors.add(std::abs(found[i] - expected));
            values.add(std::abs(expected));
        }
    }
    CHECK(errors.largest() < 1e-6 * values.largest());
}

} // namespace

TEST_CASE_AT_EACH_LEVEL("high degrees sum alike in blocks of orders and term by term", checkOrderBlocks)
TEST_CASE_AT_EACH_LEVEL("batches equal single lookups", checkWideBatches)
TEST_CASE_AT_EACH_LEVEL("a table of SH gives every mirror image", checkMirroredTable)

TEST_CASE("a program's own xsimd batches pass through lookups") {
    using Batch = xsimd::batch<float>;
    const auto map = noiseMap<Cube, Hermite, Half>(Symmetry::None);
    const sh::Evaluator<float> direct(Random().expansion(14));
    const glm::vec3 d(-0.3F, 0.5F, -0.8F);
    const Vec3<Batch> lanes{Batch(d.x), Batch(d.y), Batch(d.z)};
    const auto lastOf = [](const Batch& batch) {
        std::array<float, Batch::size> numbers{};
        batch.store_unaligned(numbers.data());
        return numbers.back();
    };
    CHECK(std::abs(lastOf(map.sample(lanes).gradient.y) - map.sample(d).gradient.y) < 1e-4F);
    CHECK(std::abs(lastOf(direct.value(lanes)) - direct.value(d)) < 1e-4F);
    const OctahedralCode code{16};
    CHECK(std::abs(lastOf(octahedralDequantize<Batch>(code, octahedralQuantize(code, lanes)).x) -
                   octahedralDequantize(code, octahedralQuantize(code, d)).x) < 1e-6F);
}

TEST_CASE("a coarse spline is measured as finely as a coarse cube") {
    for (const glm::dvec3& center : Random(5).directions(6)) {
        const auto bumpy = [&](const glm::dvec3& d) {
            return d.z +
                   std::pow(
                       std::max(1 - std::pow(glm::distance(d, center) / (std::numbers::pi / 90), 2), 0.0), 3);
        };
        CHECK(measureError(bake<LatLon>([](const glm::dvec3& d) { return d.z; }, 4), bumpy).largest > 0.7);
    }
}

TEST_CASE("a measure does not take a changed source's word that it is even") {
    const Source even = makeSource(Random().expansion(4, Symmetry::Even));
    Source lopsided = even;
    lopsided.values = [&](std::span<const glm::dvec3> directions, std::span<double> out) {
        even.values(directions, out);
        for (std::size_t i = 0; i < directions.size(); ++i) {
            out[i] += directions[i].z < -0.99 ? 1 : 0;
        }
    };
    CHECK(std::abs(measureError(bake<Cube>(even, 16), lopsided).largest - 1) < 0.01);
    CHECK(measureError(bake<Cube>(lopsided, 32, {.symmetry = Symmetry::None}), even).largest > 0.9);
}

TEST_CASE("a source whose parts disagree is refused, and one without jets is read by its values") {
    const Source whole = makeSource(Random().expansion(3));
    for (const std::size_t channels : {0U, 2U}) {
        Source source = whole;
        source.channels = channels;
        CHECK_THROWS_AS(bake<Cube>(source, 4), std::invalid_argument);
    }
    CHECK_THROWS_AS(bake<Cube>(Source{}, 4), std::invalid_argument);
    Source source = whole;
    source.jets = nullptr;
    CHECK(measureError(bake<Cube>(source, 16, {.method = BakeMethod::Interpolate}), whole).psnr() > 90);
}

TEST_CASE("a callable's source refuses a count of channels that it does not have") {
    const auto three = [](const glm::dvec3& d) { return d; };
    Source source = makeSource(three);
    source.channels = 1;
    CHECK_THROWS_WITH(bake<Cube>(source, 4), mentions("channels"));
    source.values = [inner = source.values](auto directions, auto out) { inner(directions, out); };
    CHECK_THROWS_WITH(bake<Cube>(source, 4), mentions("fewer channels"));
    if (detail::tellsItsTarget<>) {
        source = makeSource(three);
        source.channels = 4;
        CHECK_THROWS_WITH(bake<Cube>(source, 4), mentions("4 channels"));
    }
}
