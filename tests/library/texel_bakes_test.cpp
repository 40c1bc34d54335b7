#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/sphermite.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

template <class Layout, class TexelAt>
Map<Layout> mapOfTexels(const Layout& layout, const TexelAt& texelAt) {
    const TableShape shape = layout.template shape<typename Layout::DefaultFilter>();
    std::vector<float> numbers;
    for (int i = 0; i < shape.layers * shape.width * shape.width; ++i) {
        const glm::vec4 texel(texelAt(
            glm::ivec3(i % shape.width, i / shape.width % shape.width, i / shape.width / shape.width)));
        numbers.insert(numbers.end(), {texel.x, texel.y, texel.z, texel.w});
    }
    return {layout, std::move(numbers), {Encoding{}}};
}

template <class Layout>
Map<Layout> coarserByTexels(const Map<Layout>& finer, int finestSide, int level) {
    return mapOfTexels(finer.layout().template coarser<typename Layout::DefaultFilter>().value(),
                       [&](const glm::ivec3& texel) {
                           if constexpr (std::is_same_v<Layout, NativeCube>) {
                               return coarserNativeCubeTexel(finer.numbers().data(), finestSide, level,
                                                             texel);
                           } else {
                               return coarserHermiteTexel(finer.numbers().data(),
                                                          finer.layout().template grid<Hermite>(), texel);
                           }
                       });
}

/// Of the values and of the gradients.
template <class AnyMap, class Truth>
glm::dvec2 rootMeanSquareErrors(const AnyMap& map, const Truth& truth) {
    glm::dvec2 squares(0);
    for (const glm::dvec3& d : Random(4).directions(4000)) {
        const Sample<double> found = map.sample(d), exact = truth.sample(d);
        const glm::dvec2 errors(found.value - exact.value, glm::distance(found.gradient, exact.gradient));
        squares += errors * errors / 4000.0;
    }
    return glm::sqrt(squares);
}

/// Each level errs about as that of `buildMips` does, and little is left of detail that is far too fine for
/// it.
template <class Layout>
void checkTexelMips(int side, Symmetry symmetry) {
    CAPTURE(Layout::name, side, symmetry);
    const sh::Expansion smooth = Random().expansion(2, symmetry);
    sh::Expansion rough = smooth.inBand(sh::Band(side, symmetry));
    Random random(7);
    for (int m = -side; m <= side; ++m) {
        rough(side, m) = 0.3 * random.normal();
    }
    const auto chain = buildMips(bake<Layout>(rough, side - 1));
    const sh::Evaluator<double> truth(smooth), whole(rough);
    Map<Layout> own = chain.levels().front();
    for (int level = 1; level < int(chain.levels().size()); ++level) {
        own = coarserByTexels(own, side, level);
        CAPTURE(level);
        CHECK(seamJumps<double>(own).x < 1e-5);
        CHECK(rootMeanSquareErrors(own, whole).x <
              1.1 * rootMeanSquareErrors(chain.levels()[std::size_t(level)], whole).x);
        if (level == 3) {
            CHECK(rootMeanSquareErrors(own, truth).x < 0.2 * rootMeanSquareErrors(whole, truth).x);
        }
    }
}

} // namespace

TEST_CASE("mips made texel by texel are seamless, and drop what they cannot hold") {
    checkTexelMips<Cube>(32, Symmetry::None);
    checkTexelMips<Cube>(34, Symmetry::Even);
    checkTexelMips<NativeCube>(32, Symmetry::None);
    checkTexelMips<NativeCube>(46, Symmetry::None);
}

TEST_CASE("a native cube baked texel by texel has gradients near those of a fit") {
    const sh::Expansion f = Random().expansion(8);
    const sh::Evaluator<double> truth(f);
    const auto own = mapOfTexels(NativeCube(16), [&](const glm::ivec3& texel) {
        return bakeNativeCubeTexel([&](const glm::dvec3& d) { return truth.value(d); }, 17, texel);
    });
    CHECK(rootMeanSquareErrors(own, truth).y < 1.2 * rootMeanSquareErrors(bake<NativeCube>(f, 16), truth).y);
    CHECK(seamJumps<double>(own).y < 1e-6);
}

TEST_CASE("two passes take under 1.5 values for each texel at N=64, for a padded or an even cube too") {
    const sh::Evaluator<double> truth(Random().expansion(8, Symmetry::Even));
    const PaddedCube layout(64, Symmetry::Even);
    const CubeGrid grid = layout.grid<Hermite>();
    const int width = grid.side + 8;
    int calls = 0;
    std::vector<float> values(std::size_t(3) * std::size_t(width) * std::size_t(width));
    for (int i = 0; float& value : values) {
        value = float(bakePaddedValue([&](const glm::dvec3& d) { return ++calls, truth.value(d); }, grid,
                                      {i % width, i / width % width, i / width / width}));
        ++i;
    }
    CHECK(calls < 1.5 * double(grid.texelCount()));
    CHECK(psnr(mapOfTexels(layout,
                           [&](const glm::ivec3& texel) {
                               return hermiteTexelFromValues(values.data(), grid, texel);
                           }),
               truth) > 125);
}

TEST_CASE("a mip's texel in a later layer is of that channel") {
    const auto map = bake<Cube>([](const glm::dvec3& d) { return glm::dvec2(1, d.x); }, 9);
    // The middle of the faces +x and -x.
    CHECK(std::abs(coarserHermiteTexel(map.numbers().data(), {9, 10, 6}, {2, 2, 3}).x - 1) < 1e-6);
    CHECK(std::abs(coarserHermiteTexel(map.numbers().data(), {9, 10, 6}, {2, 2, 9}).x + 1) < 1e-3);
}
