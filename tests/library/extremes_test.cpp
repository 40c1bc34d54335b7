#include "support/catch.hpp"
#include "support/random.hpp"

using namespace sphermite;
using namespace sphermite::testing;

TEST_CASE("the tests' own measures fail on NaN, and on nothing") {
    const double nan = std::nan("");
    CHECK((extremesOf(std::array{2, -1, 5}).smallest() == -1 && largestOf({2, 5, -1}) == 5));
    CHECK(largestDifference(std::array{1, 2}, std::array{2, 5}) == 3);
    CHECK_THROWS(Extremes().largest());
    CHECK_THROWS(largestOf({1, nan, 2}));
    CHECK_THROWS(largestDifference(std::array{1.0, nan}, std::array{1.0, 2.0}));
    CHECK_THROWS(difference(Sample<double>{nan, {0, 0, 0}}, Sample<double>{0, {1, 0, 0}}));
    CHECK_THROWS(difference(Sample<double>{0, {0, 0, 0}}, Sample<double>{1, {0, nan, 0}}));
}
