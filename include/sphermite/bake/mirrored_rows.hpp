// A fast way to read a source on a cube: one row of points, with all of its 24 mirror images.
#pragma once

#include <sphermite/bake/sampling.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/sh/expansion.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Tables that lack a constant, so that floats keep the detail of a function such as 6371000 +- 9000.
template <class Number>
struct ShiftedTables {
    std::vector<Number> numbers;
    /// One for each channel, to add to its values.
    std::vector<double> shifts;
};

struct MirroredRows {
    std::size_t channels;
    /// For coordinates from 0 to 1, it writes the value at (+-u[i], +-v) on a face to out[24 i + 4 face +
    /// signs], where bit 0 of `signs` negates u, and bit 1 v. It is thread-safe.
    std::function<void(std::size_t channel, std::span<const double> u, double v, double* out)> read;
    /// Does the work that comes before the first read, on this many threads.
    std::function<void(unsigned threads)> prepare;

    // These are pointers so that only a program with such a source compiles them.
    bool (*agreeWith)(const Source&, unsigned threads);
    /// The C1 fit of a Hermite `Cube`.
    ShiftedTables<float> (*fitFloats)(const CubeGrid&, const Source&, const BakeOptions&);
    ShiftedTables<double> (*fitDoubles)(const CubeGrid&, const Source&, const BakeOptions&);

    /// For each channel, if they are SH.
    std::vector<const sh::Expansion*> expansions = {};
};

inline glm::dvec3 mirroredDirection(double u, double v, int image) noexcept {
    return glm::normalize(cubeDirection(image / 4, image % 2 == 0 ? u : -u, image % 4 < 2 ? v : -v));
}

/// Whether the source has them, and they agree with its `values`, which a caller may have wrapped or
/// replaced.
inline bool hasMirroredRows(const Source& source, unsigned threads) {
    return source.mirrored && source.channels == source.mirrored->channels &&
           source.mirrored->agreeWith(source, threads);
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
