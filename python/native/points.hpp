// Points from arrays of any shape, stride and float type, a few at a time, so that nothing is copied whole.
#pragma once

#include "calls.hpp"

namespace sphermite::python {

class Points {
public:
    /// One array for each coordinate, all of one shape with at least one axis.
    explicit Points(const std::vector<py::buffer>& coordinates) {
        for (const py::buffer& coordinate : coordinates) {
            columns_.push_back(coordinate.request());
        }
    }

    std::size_t count() const { return std::size_t(columns_.front().size); }
    std::size_t dimension() const { return columns_.size(); }

    /// Calls `visit(first, points)` for every batch, from up to `threads` threads. Call it without the GIL.
    template <class Real, class Visit>
    void forEach(std::size_t batch, unsigned threads, const Visit& visit) const {
        forEachBatch(count(), batch, threads, [&](std::size_t first, std::size_t size) {
            std::vector<Vec3<Real>> points(size, Vec3<Real>(0));
            read(first, std::span(points));
            visit(first, std::span<const Vec3<Real>>(points));
        });
    }

    /// A latitude may pass a pole by its rounding.
    void read(std::size_t first, std::span<Place> places) const {
        std::array<glm::dvec3, 256> angles;
        for (std::size_t i = 0; i < places.size(); ++i) {
            if (i % angles.size() == 0) {
                read<double>(first + i, std::span(angles).first(std::min(angles.size(), places.size() - i)));
            }
            const glm::dvec3& pair = angles[i % angles.size()];
            places[i] = {std::isinf(pair.x) ? pair.x : std::clamp(pair.x, -90.0, 90.0), pair.y};
        }
    }

    template <class Real>
    void read(std::size_t first, std::span<Vec3<Real>> points) const {
        if (isPacked<Real>()) {
            std::memcpy(points.data(), static_cast<const char*>(columns_[0].ptr) + first * sizeof points[0],
                        points.size_bytes());
            return;
        }
        for (std::size_t axis = 0; axis < columns_.size(); ++axis) {
            const py::buffer_info& column = columns_[axis];
            const auto copy = column.itemsize == 8   ? copyColumn<double, Real>
                              : column.itemsize == 4 ? copyColumn<float, Real>
                                                     : copyColumn<Half, Real>;
            copy(column, first, points, int(axis));
        }
    }

private:
    /// Whether the points lie in memory as an array of `Vec3<Real>` would.
    template <class Real>
    bool isPacked() const {
        const char* next = static_cast<const char*>(columns_[0].ptr);
        return columns_.size() == 3 && std::ranges::all_of(columns_, [&](const py::buffer_info& column) {
                   return column.ndim == 1 && column.itemsize == sizeof(Real) &&
                          column.strides[0] == sizeof(Vec3<Real>) &&
                          column.ptr == std::exchange(next, next + sizeof(Real));
               });
    }

    template <class Given, class Real>
    static void copyColumn(const py::buffer_info& column, std::size_t first, std::span<Vec3<Real>> points,
                           int axis) {
        const auto rowLength = std::size_t(column.shape.back());
        const py::ssize_t stride = column.strides.back();
        for (std::size_t done = 0; done < points.size();) {
            const char* number = static_cast<const char*>(column.ptr);
            for (std::size_t rest = first + done, along = column.shape.size(); along-- > 0;
                 rest /= std::size_t(column.shape[along])) {
                number += py::ssize_t(rest % std::size_t(column.shape[along])) * column.strides[along];
            }
            for (const std::size_t end =
                     std::min(points.size(), done + rowLength - (first + done) % rowLength);
                 done < end; ++done, number += stride) {
                Given given;
                std::memcpy(static_cast<void*>(&given), number, sizeof given);
                (&points[done].x)[axis] = Real(std::conditional_t<sizeof given == 8, double, float>(given));
            }
        }
    }

    std::vector<py::buffer_info> columns_;
};

} // namespace sphermite::python
