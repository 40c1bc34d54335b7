// A fast way to read a source on a cube: one row of points, with all of its 24 mirror images.
#pragma once

#include <sphermite/bake/sampling.hpp>
#include <sphermite/detail/compiled.hpp>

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
    /// The C1 fit of a Hermite `Cube`. They are pointers so that only a program with such a source compiles
    /// them.
    ShiftedTables<float> (*fitFloats)(const CubeGrid&, const Source&, const BakeOptions&);
    ShiftedTables<double> (*fitDoubles)(const CubeGrid&, const Source&, const BakeOptions&);
};

inline glm::dvec3 mirroredDirection(double u, double v, int image) noexcept {
    return glm::normalize(cubeDirection(image / 4, image % 2 == 0 ? u : -u, image % 4 < 2 ? v : -v));
}

/// Whether the source has them, and they agree with its `values`, which a caller may have wrapped or
/// replaced.
inline bool hasMirroredRows(const Source& source, unsigned threads) {
    if (!source.mirrored || source.channels != source.mirrored->channels) {
        return false;
    }
    if (source.mirrored->prepare) {
        source.mirrored->prepare(threads);
    }
    // A change in part of the sphere must show too, so the points are many.
    constexpr std::size_t steps = 8;
    std::vector<double> us(steps), found(24 * steps);
    std::vector<glm::dvec3> directions(found.size());
    for (std::size_t i = 0; i < steps; ++i) {
        us[i] = (double(i) + 0.4) / steps;
    }
    for (const double v : us) {
        for (std::size_t i = 0; i < found.size(); ++i) {
            directions[i] = mirroredDirection(us[i / 24], v, int(i % 24));
        }
        const std::vector<double> expected = valuesAt(source, directions);
        for (std::size_t channel = 0; channel < source.channels; ++channel) {
            source.mirrored->read(channel, us, v, found.data());
            const auto [least, most] = std::minmax_element(found.begin(), found.end());
            for (std::size_t i = 0; i < found.size(); ++i) {
                if (!(std::abs(found[i] - expected[i * source.channels + channel]) <=
                      4e-6 * (*most - *least) + 1e-13 * std::abs(found[i]))) {
                    return false;
                }
            }
        }
    }
    return true;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
