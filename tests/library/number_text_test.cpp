#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/detail/number_text.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// The number, how many characters it took, and the error.
std::tuple<double, std::ptrdiff_t, std::errc> parse(std::string_view text) {
    double number = 7;
    const auto [end, error] = detail::doubleFromCharsByStrtod(text.data(), text.data() + text.size(), number);
    return {number, end - text.data(), error};
}

} // namespace

TEST_CASE("the stand-in for from_chars reads every double back exactly") {
    Random random;
    for (int trial = 0; trial < 2000; ++trial) {
        const double number =
            std::ldexp(random.normal(), int(random.uniform(-1000, 1000)) / (trial % 50 + 1));
        const std::string text = detail::numberText(number);
        REQUIRE(parse(text + " 1") == std::tuple(number, std::ptrdiff_t(text.size()), std::errc()));
    }
}

TEST_CASE("the stand-in for from_chars stops and fails where the standard says") {
    CHECK(parse("-.5E+1x") == std::tuple(-5.0, 6, std::errc()));
    CHECK(parse("2.e-") == std::tuple(2.0, 2, std::errc()));
    CHECK(parse("0x10") == std::tuple(0.0, 1, std::errc()));
    CHECK(parse("1,5") == std::tuple(1.0, 1, std::errc()));
    CHECK(isNan(std::get<0>(parse("-NaN"))));
    CHECK(std::get<1>(parse("Infinity")) == 8);
    for (const char* text : {"", "-", ".", "+1", " 1", "e5"}) {
        CHECK(parse(text) == std::tuple(7.0, 0, std::errc::invalid_argument));
    }
    for (const std::string_view text : {"1e999", "1e-999", "1e99999999999999999999"}) {
        CHECK(parse(text) == std::tuple(7.0, std::ptrdiff_t(text.size()), std::errc::result_out_of_range));
    }
}
