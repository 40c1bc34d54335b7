#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/detail/half_conversion.hpp>
#include <sphermite/detail/matrix_product.hpp>

using namespace sphermite;
using namespace sphermite::testing;
using detail::SimdLevel;

TEMPLATE_TEST_CASE("each level that this processor has multiplies as a plain loop does", "", float, double) {
    Random random;
    for (int trial = 0; trial < 30; ++trial) {
        const std::size_t rows = 1 + random.index(11), inner = 1 + random.index(50),
                          columns = 1 + random.index(110);
        std::vector<TestType> left(rows * inner), right(inner * columns), out(rows * columns);
        std::ranges::generate(left, [&] { return TestType(random.normal()); });
        std::ranges::generate(right, [&] { return TestType(random.normal()); });
        detail::multiply(left, right, inner, out, SimdLevel(trial % (int(detail::simdLevel()) + 1)));
        Extremes worst;
        for (std::size_t i = 0; i < out.size(); ++i) {
            double sum = 0;
            for (std::size_t k = 0; k < inner; ++k) {
                sum += double(left[i / columns * inner + k]) * double(right[k * columns + i % columns]);
            }
            worst.add(std::abs(double(out[i]) - sum));
        }
        REQUIRE(worst.largest() < 200 * double(std::numeric_limits<TestType>::epsilon()));
    }
}

TEST_CASE("halves are the same in bulk as one by one") {
    Random random;
    std::vector<float> numbers{0.0F, -0.0F, 65520.0F, 0x1.002p0F, 0x1.006p0F, 0x1p-25F, -1e30F, 0x1.8p-24F};
    std::generate_n(std::back_inserter(numbers), 1003,
                    [&] { return float(random.normal() * std::exp(4 * random.normal())); });
    std::vector<Half> halves(numbers.size());
    detail::toHalves(numbers, halves.data());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        REQUIRE(halves[i].bits == Half(numbers[i]).bits);
    }
}
