// The fast paths against the generic code that they stand for.
#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/sphermite.hpp>

#if defined(SPHERMITE_WIDEST_BATCHES)
#include <sphermite/map/wide_kernel.hpp>
#endif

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

TEST_CASE("high degrees sum alike in blocks of orders and term by term, at each level") {
    Random random;
    for (const sh::Band band : {sh::Band(1), sh::Band(37), sh::Band(1100, Symmetry::Even), sh::Band(1501)}) {
        sh::Expansion expansion(band);
        std::ranges::generate(expansion.coefficients(), [&] { return random.normal(); });
        const std::array<glm::dvec3, 5> directions{
            {{0, 0, 1}, {1e-6, 0, -1}, {0.1, 0.2, 1}, {1, -2, -3}, {-1, 1, 0}}};
        const detail::OrderBlocks blocks(expansion);
        std::array<Sample<double>, directions.size()> found{};
        for (int level = 0; level <= int(detail::simdLevel()); ++level) {
            blocks.sample(directions.data(), found.data(), found.size(), SimdLevel(level));
            for (std::size_t i = 0; i < found.size(); ++i) {
                const Sample<double> truth =
                    detail::sumHighDegree(band.degree(), glm::normalize(directions[i]), [&](int l, int m) {
                        return detail::highDegreeTerm(expansion.coefficients().data(), band.even(), l, m);
                    });
                CHECK(distance(found[i], truth) < 1e-11 * band.degree() * band.degree());
            }
        }
    }
}

#if defined(SPHERMITE_WIDEST_BATCHES)
namespace {

/// Runs the code for AVX-512 in pairs of narrower registers, so that any processor with AVX2 tests it.
template <class Kernel>
struct AtWidest {
    Kernel kernel;

    template <std::size_t Bytes>
    SPHERMITE_INLINE void run() const {
        kernel.template run<64>();
    }
};

template <class Real, class Sampler>
void checkWideBatches(const Sampler& sampler, double tolerance) {
    const std::vector<Vec3<Real>> directions = testDirections<Real>();
    std::vector<Sample<Real>> found(directions.size());
    const auto check = [&] {
        Extremes worst;
        for (std::size_t i = 0; i < found.size(); ++i) {
            worst.add(distance(std::exchange(found[i], {}), sampler.sample(directions[i])));
        }
        CHECK(worst.largest() < tolerance);
    };
    for (int level = 1; level <= int(detail::simdLevel()); ++level) {
        detail::sampleWidest(sampler, directions.data(), found.data(), found.size(), SimdLevel(level));
        check();
    }
    if (detail::simdLevel() != SimdLevel::Baseline) {
        const detail::WideKernel kernel(sampler, directions.data(), found.data(), found.size());
        detail::runWithAvx2(AtWidest<decltype(kernel)>{kernel});
        check();
    }
}

} // namespace

TEST_CASE("batches of each width equal single lookups") {
    const auto floats = noiseMap<Cube, Hermite, float>(Symmetry::None);
    const auto halves = noiseMap<Cube, Hermite, Half>(Symmetry::Even);
    checkWideBatches<float>(floats.view(), 1e-4);
    checkWideBatches<double>(floats.view(), 1e-12);
    checkWideBatches<float>(halves.view(), 1e-4);
    checkWideBatches<double>(sh::Evaluator<double>(Random().expansion(20)), 1e-11);
}
#endif
