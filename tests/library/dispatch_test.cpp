#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/detail/matrix_product.hpp>
#include <sphermite/detail/ring_transform.hpp>
#include <sphermite/detail/wide_lanes.hpp>
#include <sphermite/map/half_conversion.hpp>

using namespace sphermite;
using namespace sphermite::testing;
using detail::SimdLevel;

namespace {

template <class Real>
void checkProducts(SimdLevel level) {
    Random random;
    for (int trial = 0; trial < 30; ++trial) {
        const std::size_t rows = 1 + random.index(11), inner = 1 + random.index(50),
                          columns = 1 + random.index(110);
        std::vector<Real> left(rows * inner), right(inner * columns), out(rows * columns);
        std::ranges::generate(left, [&] { return Real(random.normal()); });
        std::ranges::generate(right, [&] { return Real(random.normal()); });
        detail::multiply(left, right, inner, out, level);
        Extremes worst;
        for (std::size_t i = 0; i < out.size(); ++i) {
            double sum = 0;
            for (std::size_t k = 0; k < inner; ++k) {
                sum += double(left[i / columns * inner + k]) * double(right[k * columns + i % columns]);
            }
            worst.add(std::abs(double(out[i]) - sum));
        }
        REQUIRE(worst.largest() < 200 * double(std::numeric_limits<Real>::epsilon()));
    }
}

void checkHalves(SimdLevel level) {
    Random random;
    std::vector<float> numbers{0.0F, -0.0F, 65520.0F, 0x1.002p0F, 0x1.006p0F, 0x1p-25F, -1e30F, 0x1.8p-24F};
    std::generate_n(std::back_inserter(numbers), 1003,
                    [&] { return float(random.normal() * std::exp(4 * random.normal())); });
    std::vector<Half> halves(numbers.size());
    detail::toHalves(numbers, halves.data(), level);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        REQUIRE(halves[i].bits == Half(numbers[i]).bits);
    }
}

/// Each operation on vectors, or with `Real` a number, on one lane.
template <class Real>
SPHERMITE_INLINE std::array<Real, 11> operationsOn(const Real& a, const Real& b) {
    using L = detail::Lanes<Real>;
    const Real yes = detail::splat<Real>(1), no = detail::splat<Real>(0);
    return {L::select(a < b, yes, no),
            L::select(a <= b, yes, no),
            L::select(a == b, yes, no),
            L::select(a > b, yes, no),
            L::select(a >= b, yes, no),
            L::min(a, b),
            L::max(a, b),
            L::floor(a),
            L::sqrt(L::abs(a)),
            L::copySign(L::abs(a), b),
            L::floorWithin(a, 1, 5)};
}

template <class Number>
void checkOperations(SimdLevel level) {
    constexpr std::size_t count = 256;
    Random random;
    std::vector<Number> a(count), b(count);
    for (std::size_t i = 0; i < count; ++i) {
        // Quarters are often equal, and often whole.
        a[i] = Number((double(random.index(49)) - 24) / 4 * (i % 16 == 0 ? 1e10 : 1));
        b[i] = i % 5 == 0 ? a[i] : Number(3 * random.normal());
    }
    std::array<std::array<Number, count>, 11> found{};
    detail::runWidest(
        [&](auto bytes) SPHERMITE_INLINE_LAMBDA {
            using Vector = detail::Wide<Number, bytes>;
            for (std::size_t i = 0; i < count; i += Vector::size) {
                const auto results = operationsOn(Vector::load(&a[i]), Vector::load(&b[i]));
                for (std::size_t k = 0; k < results.size(); ++k) {
                    results[k].store(&found[k][i]);
                }
            }
        },
        level);
    for (std::size_t i = 0; i < count * found.size(); ++i) {
        const std::size_t lane = i % count, operation = i / count;
        CAPTURE(a[lane], b[lane], operation);
        const Number expected = operationsOn(a[lane], b[lane])[operation];
        REQUIRE(largestOf({double(std::abs(found[operation][lane] - expected))}) <=
                1e-6 * double(std::abs(expected)));
    }
}

} // namespace

TEST_CASE_AT_EACH_LEVEL("floats multiply as in a plain loop", checkProducts<float>)
TEST_CASE_AT_EACH_LEVEL("doubles multiply as in a plain loop", checkProducts<double>)
TEST_CASE_AT_EACH_LEVEL("halves are the same in bulk as one by one", checkHalves)
TEST_CASE_AT_EACH_LEVEL("vectors of floats of either sign compute as numbers do", checkOperations<float>)
TEST_CASE_AT_EACH_LEVEL("vectors of doubles of either sign compute as numbers do", checkOperations<double>)

TEST_CASE("a ring of any length transforms as the plain sum does, and comes back") {
    Random random;
    for (const std::size_t length : {1U, 2U, 3U, 7U, 12U, 30U, 44U, 97U, 360U, 1021U}) {
        std::vector<double> ring(length), again(length);
        std::ranges::generate(ring, [&] { return random.normal(); });
        const detail::Spectrum spectrum = detail::ringSpectrum(ring);
        REQUIRE(spectrum.size() == length / 2 + 1);
        Extremes worst;
        for (std::size_t m = 0; m < spectrum.size(); ++m) {
            std::complex<double> sum;
            for (std::size_t k = 0; k < length; ++k) {
                sum += ring[k] *
                       std::polar(1.0, -2 * std::numbers::pi * double(m * k % length) / double(length));
            }
            worst.add(std::abs(spectrum[m] - sum));
        }
        detail::ringFromSpectrum(spectrum, again);
        CAPTURE(length);
        CHECK(worst.largest() < 1e-12);
        CHECK(largestDifference(ring, again) < 1e-13);
    }
}
