// How every baker reads its source.
#pragma once

#include <sphermite/bake/fast_paths.hpp>
#include <sphermite/bake/options.hpp>
#include <sphermite/detail/parallel.hpp>
#include <sphermite/layout/cube_grid.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Every channel's table in turn, as plain values.
using Tables = std::vector<double>;

inline constexpr const char* notFiniteMessage =
    "the function to bake is NaN, infinite or beyond the range of float in some direction";

/// A failed constraint would list every overload of `makeSource`, and not say what is wanted.
template <class Function>
Source sourceOf(Function& function) {
    static_assert(SourceLike<Function>,
                  "Sphermite: expected a callable that takes a glm::dvec3 and returns a number, a GLM "
                  "vector, a std::array, a Sample or a Jet; or an sh::Expansion, an EquirectImage or a Map");
    Source source;
    if constexpr (SourceLike<Function>) {
        source = makeSource(function);
    }
    if (!source.values || source.channels == 0) {
        fail("a source needs its values, and at least one channel");
    }
    if (const FastValues* own = fastPathsOf(source); own != nullptr && own->channels != source.channels) {
        fail("a source says that it has ", source.channels, " channels, and its values have ", own->channels);
    }
    source.derivativeOrder = source.jets ? source.derivativeOrder : 0;
    return source;
}

inline unsigned sourceThreads(const Source& source, const BakeOptions& options) noexcept {
    return options.threads != 0 || source.threadSafe ? options.threads : 1;
}

/// Else the first read would do this work, on all cores.
SPHERMITE_LAZY void prepareSource(const Source& source, unsigned threads) {
    if (const FastValues* paths = fastPathsOf(source); paths != nullptr && paths->prepare) {
        paths->prepare(threads);
    }
}

/// The unit directions of `count` texels in a row, from the texel position (x, y) on.
inline std::vector<glm::dvec3> rowDirections(const CubeGrid& grid, int face, double x, double y, int count) {
    std::vector<glm::dvec3> directions;
    directions.reserve(std::size_t(count));
    for (int i = 0; i < count; ++i) {
        directions.push_back(glm::normalize(cubeDirection(face, grid.coordinate(x + i), grid.coordinate(y))));
    }
    return directions;
}

inline std::vector<double> valuesAt(const Source& source, std::span<const glm::dvec3> directions) {
    std::vector<double> values(directions.size() * source.channels);
    source.values(directions, values);
    return values;
}

/// Fourth-order central differences: the weight of the sample `offset` steps away.
struct DifferenceTap {
    double offset;
    double weight;
};
inline constexpr std::array<DifferenceTap, 4> differenceTaps{
    {{-2, 1.0 / 12}, {-1, -8.0 / 12}, {1, 8.0 / 12}, {2, -1.0 / 12}}};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
