#include "support/catch.hpp"
#include "support/grid_functions.hpp"

using namespace sphermite;
using namespace sphermite::testing;
using enum GridStorage;

namespace {

/// The k-th derivative at x, from coefficients that start with the constant.
template <class Coefficients>
double derivativeOf(const Coefficients& coefficients, int k, double x) {
    double sum = 0;
    for (int power = k; power < int(coefficients.size()); ++power) {
        sum += coefficients[std::size_t(power)] * std::tgamma(power + 1) / std::tgamma(power - k + 1) *
               std::pow(x, power - k);
    }
    return sum;
}

template <int Dimension, class AnyGrid>
double meanError(const AnyGrid& grid) {
    double sum = 0;
    for (const Point<Dimension>& point : pointsIn<Dimension>(grid.axes(), 1000)) {
        sum += std::abs(grid.value(point) - Waves<Dimension>().sample(point).value);
    }
    return sum / 1000;
}

/// The power of the cell size with which the error falls. `bake` takes the axes. Where mixed derivatives are
/// left out, their error only leads on finer cells.
template <int Dimension, class Bake>
double convergence(const Bake& bake, bool uneven, int cells = 6) {
    return std::log2(meanError<Dimension>(bake(testAxes<Dimension>(cells, uneven))) /
                     meanError<Dimension>(bake(testAxes<Dimension>(2 * cells, uneven))));
}

template <int DimensionValue, int OrderValue, GridStorage StorageValue>
struct Kind {
    static constexpr int dimension = DimensionValue;
    static constexpr int order = OrderValue;
    static constexpr GridStorage storage = StorageValue;

    template <class Function>
    static auto bake(const Function& function, const GridAxes<dimension>& axes,
                     const GridBakeOptions& options = {}) {
        return sphermite::bake<dimension, order, storage, double>(function, axes, options);
    }
};

using Line3 = Kind<1, 3, Total>;
using Linear2 = Kind<2, 0, Total>;
using Ferguson2 = Kind<2, 1, Total>;
using Cubic2 = Kind<2, 1, Tensor>;
using Biquintic = Kind<2, 2, Tensor>;
using Ferguson3 = Kind<3, 1, Total>;
using Tricubic = Kind<3, 1, Tensor>;
using Total2 = Kind<3, 2, Total>;

template <class K>
void checkNodes(bool uneven) {
    constexpr int dimension = K::dimension;
    const auto axes = testAxes<dimension>(5, uneven);
    const auto grid = K::bake(Waves<dimension>(), axes);
    Random random;
    for (int trial = 0; trial < 60; ++trial) {
        Point<dimension> node(0);
        for (int axis = 0; axis < dimension; ++axis) {
            node[axis] = axes[std::size_t(axis)].node(int(random.index(6)));
        }
        const auto truth = Waves<dimension>().sample(node);
        REQUIRE(std::abs(grid.value(node) - truth.value) < 1e-12);
        REQUIRE((K::order == 0 || glm::distance(grid.sample(node).gradient, truth.gradient) < 1e-11));
    }
}

/// Across a cell's wall, the derivatives from each side agree up to the order, and no further. Along a line
/// the interpolant is a polynomial, so a long enough one-sided stencil gives them exactly.
template <class K>
void checkSmoothness(bool uneven) {
    constexpr int dimension = K::dimension;
    const auto axes = testAxes<dimension>(3, uneven);
    Random random;
    const auto grid = K::bake(
        [&](const Point<dimension>&, const glm::vec<dimension, int>&) { return random.normal(); }, axes);
    std::array<Extremes, std::size_t(K::order) + 2> jumps{};
    for (int axis = 0; Point<dimension> point : pointsIn<dimension>(axes, 30)) {
        axis = (axis + 1) % dimension;
        const double wall = axes[std::size_t(axis)].node(1 + int(random.index(2)));
        for (int k = 0; k <= K::order + 1; ++k) {
            const std::vector<double> weights = detail::stencilWeights(2 * K::order + 2, 0, k);
            const double step = 0.19 / double(weights.size());
            double jump = 0;
            for (const double side : {-1.0, 1.0}) {
                for (std::size_t i = 0; i < weights.size(); ++i) {
                    point[axis] = wall + side * (1e-13 + step * double(i));
                    jump += side * weights[i] * grid.value(point) / std::pow(side * step / 0.4, k);
                }
            }
            jumps[std::size_t(k)].add(std::abs(jump));
        }
    }
    for (std::size_t k = 0; k + 1 < jumps.size(); ++k) {
        CHECK(jumps[k].largest() < 1e-7);
    }
    CHECK(jumps.back().largest() > 0.1);
}

template <class K>
void checkKind(double power) {
    for (const bool uneven : {false, true}) {
        CAPTURE(K::dimension, K::order, K::storage, uneven);
        checkNodes<K>(uneven);
        checkSmoothness<K>(uneven);
        const Waves<K::dimension> waves;
        const auto withGradient = [&](const Point<K::dimension>& point) { return waves.sample(point); };
        const auto valueAlone = [&](const Point<K::dimension>& point) { return waves.sample(point).value; };
        CHECK(std::abs(convergence<K::dimension>([&](const auto& axes) { return K::bake(waves, axes); },
                                                 uneven, power == 2 ? 20 : 6) -
                       power) < 0.3);
        // Differences lose next to nothing.
        const auto axes = testAxes<K::dimension>(4, uneven);
        const double exact = meanError<K::dimension>(K::bake(waves, axes));
        CHECK(meanError<K::dimension>(K::bake(withGradient, axes)) < 1.2 * exact);
        CHECK(meanError<K::dimension>(K::bake(valueAlone, axes)) < 1.2 * exact);
    }
}

} // namespace

TEST_CASE("Hermite polynomials match the known quintics, and their definition at order 5") {
    static_assert(hermitePolynomials<2>[0][0] == std::array<double, 6>{1, 0, 0, -10, 15, -6});
    static_assert(hermitePolynomials<2>[1][1] == std::array<double, 6>{0, 0, 0, -4, 7, -3});
    static_assert(hermitePolynomials<2>[0][2] == std::array<double, 6>{0, 0, 0.5, -1.5, 1.5, -0.5});
    for (int which = 0; which < 12; ++which) {
        for (int probe = 0; probe < 12; ++probe) {
            const auto& polynomial = hermitePolynomials<5>[std::size_t(which / 6)][std::size_t(which % 6)];
            CHECK(std::abs(derivativeOf(polynomial, probe % 6, probe < 6 ? 0 : 1) - int(which == probe)) <
                  1e-6);
        }
    }
}

TEST_CASE("the Hermite curve and the basis reproduce a polynomial, on any interval") {
    Random random;
    std::array<double, 8> polynomial{};
    std::ranges::generate(polynomial, [&] { return random.normal(); });
    const auto derivatives = [&](double x) {
        return std::array{derivativeOf(polynomial, 0, x), derivativeOf(polynomial, 1, x),
                          derivativeOf(polynomial, 2, x), derivativeOf(polynomial, 3, x)};
    };
    const auto curve = hermiteCurve(derivatives(0), derivatives(1), 0.3);
    const auto weights = hermiteBasis<3>(0.3, -0.7, 1.6);
    glm::dvec2 sum(0);
    for (std::size_t i = 0; i < 8; ++i) {
        sum += derivatives(i < 4 ? -0.7 : 1.6)[i % 4] *
               glm::dvec2(weights[i / 4][i % 4].value, weights[i / 4][i % 4].slope);
    }
    const glm::dvec2 truth(derivatives(0.3)[0], derivatives(0.3)[1]);
    CHECK(glm::distance(glm::dvec2(curve.value, curve.slope), truth) < 1e-11);
    CHECK(glm::distance(sum, truth) < 1e-11);
}

TEST_CASE("grids keep their nodes, are as smooth as their order, and converge as theory says") {
    checkKind<Line3>(8);
    checkKind<Linear2>(2);
    checkKind<Ferguson2>(2);
    checkKind<Cubic2>(4);
    checkKind<Biquintic>(6);
    checkKind<Ferguson3>(2);
    checkKind<Tricubic>(4);
    checkKind<Total2>(3);
}

TEST_CASE("estimated derivatives keep the order of convergence") {
    const GridBakeOptions adini{.mixed = MixedDerivatives::Adini}, zero{.mixed = MixedDerivatives::Zero};
    for (const bool uneven : {false, true}) {
        CHECK(std::abs(convergence<2>([&](const auto& axes) { return Cubic2::bake(Waves<2>(), axes, adini); },
                                      uneven) -
                       4) < 0.3);
        CHECK(
            std::abs(convergence<3>([&](const auto& axes) { return Tricubic::bake(Waves<3>(), axes, adini); },
                                    uneven) -
                     4) < 0.3);
        CHECK(
            std::abs(convergence<3>([&](const auto& axes) { return Tricubic::bake(Waves<3>(), axes, zero); },
                                    uneven, 20) -
                     2) < 0.3);
        CHECK(convergence<3>(
                  [&](const auto& axes) {
                      return convert<2, Total, double>(Ferguson3::bake(Waves<3>(), axes));
                  },
                  uneven) > 2.7);
    }
    CHECK_THROWS_WITH(Biquintic::bake(Waves<2>(), testAxes<2>(2), adini), mentions("order 1"));
    CHECK_THROWS_WITH(convert<1>(Linear2::bake(Waves<2>(), testAxes<2>(2))), mentions("not in the grid"));
}

TEST_CASE("Adini's derivatives are exact for Coons volumes, and for nothing wider") {
    const auto axes = testAxes<3>(4, GENERATE(false, true));
    const auto worst = [&](const auto& function) {
        const auto exact = Tricubic::bake(function, axes);
        const auto adini = convert<1, Tensor, double>(Ferguson3::bake(function, axes));
        return largestDifference(exact.numbers(), adini.numbers());
    };
    const auto product = [](const std::array<std::vector<double>, 3>& factors) {
        return [factors](const glm::dvec3& p, const glm::ivec3& k) {
            return derivativeOf(factors[0], k.x, p.x) * derivativeOf(factors[1], k.y, p.y) *
                   derivativeOf(factors[2], k.z, p.z);
        };
    };
    // All factors but one must be linear.
    const std::vector<double> line{2, -1}, curve{1, -2, 0.5, 3, 1, -1};
    CHECK(worst(product({curve, line, line})) < 1e-11);
    CHECK(worst(product({line, curve, line})) < 1e-11);
    CHECK(worst(product({line, line, curve})) < 1e-11);
    CHECK(worst(product({curve, curve, line})) > 1e-3);
    const auto patch = [](const glm::dvec2& p) { return p.x * p.x * p.x * (2 + p.y) - p.y * p.y * p.x; };
    const auto grid = Cubic2::bake(patch, {axes[0], axes[1]}, {.mixed = MixedDerivatives::Adini});
    for (const glm::dvec2& point : pointsIn<2>(grid.axes(), 50)) {
        REQUIRE(std::abs(grid.value(point) - patch(point)) < 1e-12);
    }
}

TEST_CASE("near a ball at 12 cells, order 1 has under a quarter of trilinear's error") {
    const auto error = [](const auto& grid) {
        Random random;
        double sum = 0;
        for (int i = 0; i < 5000; ++i) {
            const glm::dvec3 point = random.direction() * random.uniform(0.9, 1.1);
            sum += std::abs(grid.value(point) - ballDistance(point).value);
        }
        return sum;
    };
    const double trilinear = error(bake<3, 0>(ballDistance, ballAxes(12)));
    CHECK(error(Ferguson3::bake(ballDistance, ballAxes(12))) < trilinear / 4);
    CHECK(error(bake<3, 1, Packed>(ballDistance, ballAxes(12))) < trilinear / 4);
    CHECK(error(bake<3, 1, Total, Half>(ballDistance, ballAxes(12))) < trilinear / 4);
}

TEST_CASE("outside its box a grid clamps, extends or gives a distance") {
    const auto plane = [](const glm::dvec2& p) { return 1 + 2 * p.x - 3 * p.y; };
    const GridAxes<2> axes{GridAxis(0, 1, 3), GridAxis(0, 2, 2)};
    const auto clamped = Ferguson2::bake(plane, axes).sample(glm::dvec2(5, 1));
    CHECK(glm::distance(glm::dvec3(clamped.gradient, clamped.value), glm::dvec3(0, -3, 0)) < 1e-12);
    const auto extended =
        Ferguson2::bake(plane, axes, {.outside = Outside::Extend}).sample(glm::dvec2(5, -1));
    CHECK(glm::distance(glm::dvec3(extended.gradient, extended.value), glm::dvec3(2, -3, 14)) < 1e-12);
    const auto ball = Ferguson3::bake(ballDistance, ballAxes(16), {.outside = Outside::Distance});
    for (const glm::dvec3& point : pointsIn<3>(ball.axes(), 300, 4)) {
        const auto truth = ballDistance(point);
        REQUIRE(std::abs(ball.value(point) - truth.value) < 0.03 + 0.06 * std::abs(truth.value));
        REQUIRE((truth.value < 0 || glm::dot(ball.sample(point).gradient, truth.gradient) > 0.95));
    }
}

TEST_CASE("a bake stays in the box, and bad input says what is allowed") {
    const auto root = bake<1, 3, Total, double>(
        [](const glm::dvec1& p) { return std::sqrt(p.x * (1 - p.x)); }, {GridAxis(0, 1, 8)});
    CHECK(std::abs(root.value(glm::dvec1(0.45)) - std::sqrt(0.45 * 0.55)) < 1e-7);
    CHECK_THROWS_WITH(GridAxis(0, 1, 0), mentions("1 to 1048576"));
    CHECK_THROWS_WITH(GridAxis(1, 1, 4), mentions("first below the last"));
    CHECK_THROWS_WITH(GridAxis(std::vector{0.0, 2.0, 1.0, 3.0}), mentions("must rise"));
    CHECK_THROWS_WITH(GridAxis(std::vector{0.0, std::nan(""), 3.0}), mentions("must rise"));
    CHECK_THROWS_WITH(Ferguson3::bake(ballDistance, ballAxes(2000)), mentions("too large"));
    CHECK_THROWS_WITH(Ferguson2::bake([](const glm::dvec2& p) { return std::log(p.x); }, testAxes<2>(2)),
                      mentions("NaN"));
    CHECK_THROWS_WITH((bake<3, 1, Packed>(Waves<3>(), testAxes<3>(4))), mentions("distance fields"));
    CHECK_THROWS_WITH(GridView<2>(testAxes<2>(2), std::vector<float>(5)), mentions("27 numbers"));
}
