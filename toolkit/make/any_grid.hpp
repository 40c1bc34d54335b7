// Grids whose dimension, order and storage are known only at run time.
#pragma once

#include "options/errors.hpp"

#include <sphermite/io/grid_file.hpp>

#include <atomic>

namespace sphermite::toolkit {

/// Coordinates that the grid does not have are ignored, and their slopes are zero. So are all without
/// `hasSlopes`.
using AnyGrid = std::function<GridSample<3, double>(const glm::dvec3&, bool hasSlopes)>;

/// It may refer to `file`. `path` is for messages.
AnyGrid openAnyGrid(const GridFile& file, const Path& path);

/// A height field gives a point outside it the height of its edge, which is seldom what was meant.
class OutsidePoints {
public:
    explicit OutsidePoints(const GridFile& file);

    /// Any number of threads may call it at once.
    void check(const glm::dvec3& point) {
        if (point.x < low_.x || point.x > high_.x || point.y < low_.y || point.y > high_.y) {
            ++count_;
        }
    }

    /// If there were any, and with where the grid lies.
    void warn(const Path& path) const;

private:
    const GridFile& file_;
    glm::dvec2 low_{-HUGE_VAL}, high_{HUGE_VAL};
    std::atomic<std::size_t> count_ = 0;
};

} // namespace sphermite::toolkit
