#include "make/any_grid.hpp"

#include "read/messages.hpp"

#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {
namespace {

template <int Dimension, class Table>
GridSample<3, double> lookUpIn(const Table& grid, const glm::dvec3& point, bool hasSlopes) {
    const glm::vec<Dimension, double> own(point);
    return hasSlopes ? detail::widened(grid.sample(own))
                     : GridSample<3, double>{grid.value(own), glm::dvec3(0)};
}

template <int Dimension, int Order, GridStorage Storage>
AnyGrid open(const GridFile& file) {
    using Stored = DefaultGridNumber<Storage>;
    if constexpr (Dimension == 2 && Order == 1 && Storage == GridStorage::Tensor) {
        // A height field may be most of the memory, and its texels need no change.
        const std::span numbers(reinterpret_cast<const float*>(file.texels.data()),
                                file.texels.size() / sizeof(float));
        if (file.bytesPerNumber == 4 && file.texels.size() == detail::texelBytes(file) &&
            detail::allWithin(numbers, std::numeric_limits<float>::max())) {
            return
                [view =
                     GridView<2, 1, Storage, float>(detail::fixedAxes<2>(file.axes), numbers, file.settings)](
                    const glm::dvec3& point, bool hasSlopes) { return lookUpIn<2>(view, point, hasSlopes); };
        }
    }
    const Grid<Dimension, Order, Storage> grid(detail::fixedAxes<Dimension>(file.axes),
                                               detail::storedNumbers<Stored>(file), file.settings);
    return [grid](const glm::dvec3& point, bool hasSlopes) {
        return lookUpIn<Dimension>(grid, point, hasSlopes);
    };
}

template <int Dimension>
AnyGrid open(const GridFile& file) {
    using enum GridStorage;
    if constexpr (Dimension > 1) {
        if (file.storage == Packed) {
            return open<Dimension, 1, Packed>(file);
        }
        if (file.storage == Tensor && file.order > 0) {
            return file.order == 1 ? open<Dimension, 1, Tensor>(file) : open<Dimension, 2, Tensor>(file);
        }
    }
    // The storages are alike at order 0, and in 1D.
    return file.order == 0   ? open<Dimension, 0, Total>(file)
           : file.order == 1 ? open<Dimension, 1, Total>(file)
                             : open<Dimension, 2, Total>(file);
}

} // namespace

AnyGrid openAnyGrid(const GridFile& file, const Path& path) {
    if (file.order > 2) {
        throw FileError(path,
                        "has order " + std::to_string(file.order) + ", and the tool reads orders 0 to 2");
    }
    try {
        return file.axes.size() == 1 ? open<1>(file) : file.axes.size() == 2 ? open<2>(file) : open<3>(file);
    } catch (const sphermite::FileError& error) {
        throw FileError(path, error.what());
    }
}

OutsidePoints::OutsidePoints(const GridFile& file) : file_(file) {
    for (int axis = 0; axis < 2 && file.layout == "heightfield" && file.axes.size() == 2; ++axis) {
        const GridAxis& own = file.axes[std::size_t(axis)];
        // Room for an end that was printed with six digits.
        const double slack = 1e-5 * (own.high() - own.low());
        low_[axis] = own.low() - slack;
        high_[axis] = own.high() + slack;
    }
}

void OutsidePoints::warn(const Path& path) const {
    if (count_ == 0) {
        return;
    }
    const auto ends = [&](std::size_t axis) {
        return detail::numberText(float(file_.axes[axis].low())) + " to " +
               detail::numberText(float(file_.axes[axis].high()));
    };
    const auto origin = file_.attributes.find("origin");
    toolkit::warn(
        path, std::to_string(count_) +
                  (count_ == 1 ? " point lies outside it, and gets" : " points lie outside it, and get") +
                  " the height of its edge. Its x runs from " + ends(0) + " and its y from " + ends(1) +
                  ", from the centre of its bottom left pixel" +
                  (origin == file_.attributes.end() ? "" : ", which its source has at " + origin->second));
}

} // namespace sphermite::toolkit
