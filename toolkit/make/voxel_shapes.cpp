#include "make/voxel_shapes.hpp"

#include "make/amplitude_spline.hpp"

#include <sphermite/detail/matrix_product.hpp>
#include <sphermite/ray/bounds.hpp>

#include <Eigen/Eigenvalues>

namespace sphermite::toolkit {
namespace {

constexpr int maxDrawnDegree = 32;

sh::Band cappedBand(const sh::Band& band, std::optional<int> cap, const Path& path) {
    const int degree = std::min(band.degree(), cap.value_or(band.degree()));
    if (degree > maxDrawnDegree) {
        throw FileError(path, "has degree " + std::to_string(degree) + ", and glyphs go up to " +
                                  std::to_string(maxDrawnDegree) + ": pass " + spell("max-degree"));
    }
    return sh::Band(band.even() ? degree / 2 * 2 : degree, band.symmetry());
}

/// The tensor's axes, with its eigenvalues as they are.
Solid decompose(const float* numbers, TensorOrder order) {
    // Where xx, yy, zz, xy, xz and yz are.
    constexpr std::array<std::array<std::size_t, 6>, 3> places{
        {{0, 1, 2, 3, 4, 5}, {0, 3, 5, 1, 2, 4}, {0, 2, 5, 1, 3, 4}}};
    const auto at = [&](std::size_t which) { return double(numbers[places[std::size_t(order)][which]]); };
    Eigen::Matrix3d tensor;
    tensor << at(0), at(3), at(4), at(3), at(1), at(5), at(4), at(5), at(2);
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
    solver.computeDirect(tensor);
    Solid solid{};
    for (int axis = 0; axis < 3; ++axis) {
        const auto vector = solver.eigenvectors().col(2 - axis);
        solid.axes[axis] = glm::dvec3(vector[0], vector[1], vector[2]);
        solid.halfSizes[axis] = float(solver.eigenvalues()[2 - axis]);
    }
    return solid;
}

void checkTensors(std::span<const float> values, TensorOrder order, const Path& path) {
    const auto negativeShare = [&](TensorOrder trial) {
        double negative = 0;
        for (std::size_t i = 0; i < values.size(); i += 6) {
            negative += decompose(&values[i], trial).halfSizes.z < 0 ? 6 / double(values.size()) : 0;
        }
        return negative;
    };
    const double share = negativeShare(order);
    std::string message = percent(share) + " of the tensors have a negative eigenvalue, and are drawn flat";
    for (const auto& [name, other] : tensorOrderNames) {
        if (share > 0.05 && other != order && negativeShare(other) < share / 3) {
            message += ". Far fewer do with " + spell("tensor-order", name);
        }
    }
    if (share > 0.001) {
        warn(path, message);
    }
}

} // namespace

ShapeMaker::ShapeMaker(const DiffusionVolume& volume, const ShapeOptions& options,
                       std::span<const float> typical)
    : kind_(volume.kind()), areFixels_(volume.header().fixels != nullptr),
      order_(volume.reading().orderOrDefault()), options_(options),
      perVoxel_(volume.header().valuesPerVoxel()),
      band_(cappedBand(volume.band(), options.maxDegree, volume.header().path)) {
    const Path& path = volume.header().path;
    if (options.minMax && makesSolids()) {
        throw UsageError("min-max", spell("min-max") + " is for SH and amplitudes");
    }
    if (kind_ == VolumeKind::Tensor) {
        checkTensors(typical, order_, path);
    }
    if (kind_ == VolumeKind::Amplitudes) {
        // A whole sphere's directions serve amplitudes on its first half.
        const auto directions = std::span(volume.reading().directions).first(perVoxel_);
        for (const glm::dvec3& direction : directions) {
            if (!std::isfinite(glm::length(direction))) {
                throw FileError(path, "has a direction that is NaN or infinite");
            }
            hasDirection_.push_back(direction != glm::dvec3(0));
        }
        if (std::ranges::count(hasDirection_, true) < 6 || perVoxel_ > 16384) {
            throw FileError(path, "needs 6 to 16384 directions to be drawn as amplitudes");
        }
        band_ = cappedBand(splineBand(directions, typical, volume.reading().isAntipodal), options.maxDegree,
                           path);
        interpolation_ = splineMatrix(directions, band_);
        note(path.string() + ": its amplitudes are drawn " +
             (band_.even() ? "alike in opposite directions" : "lopsided"));
    }
}

std::vector<glm::vec2> ShapeMaker::rangesOf(std::span<const float> coefficients) const {
    const auto frequency = std::size_t(band_.degree()) + 1;
    std::vector<glm::dvec3> directions = detail::spiralDirections(8 * frequency * frequency + 64);
    directions.resize(directions.size() / (band_.even() ? 2 : 1));
    const std::size_t count = band_.count();
    const sh::Basis<float> basis(band_);
    std::vector<float> matrix(count * directions.size()), column(count);
    for (std::size_t i = 0; i < directions.size(); ++i) {
        basis.values(directions[i], column);
        for (std::size_t k = 0; k < count; ++k) {
            matrix[k * directions.size() + i] = column[k];
        }
    }
    std::vector<glm::vec2> ranges(coefficients.size() / count);
    constexpr std::size_t block = 128;
    detail::parallelFor((ranges.size() + block - 1) / block, 0, [&](std::size_t task) {
        const std::size_t rows = std::min(block, ranges.size() - task * block);
        Eigen::ArrayXXf values(directions.size(), rows);
        detail::multiply(coefficients.subspan(task * block * count, rows * count), matrix, count,
                         std::span(values.data(), std::size_t(values.size())));
        for (std::size_t i = 0; i < rows; ++i) {
            ranges[task * block + i] = {values.col(Eigen::Index(i)).minCoeff(),
                                        values.col(Eigen::Index(i)).maxCoeff()};
        }
    });
    return ranges;
}

std::vector<float> ShapeMaker::coefficients(std::span<const float> values, sh::Convention basis) const {
    const std::size_t voxels = values.size() / perVoxel_, count = band_.count();
    std::vector<float> result(voxels * count);
    if (kind_ == VolumeKind::Amplitudes && voxels > 0) {
        detail::multiply(values, interpolation_, perVoxel_, result);
    }
    for (std::size_t i = 0; i < voxels && kind_ == VolumeKind::Sh; ++i) {
        // A lower band is a prefix of a higher one.
        std::copy_n(&values[i * perVoxel_], count, &result[i * count]);
        if (basis != sh::Convention::Mrtrix) {
            sh::convert(band_, std::span(result).subspan(i * count, count), basis);
        }
    }
    if (options_.minMax) {
        const std::vector<glm::vec2> ranges = rangesOf(result);
        for (std::size_t i = 0; i < voxels; ++i) {
            result[i * count] -= ranges[i].x * float(std::sqrt(4 * std::numbers::pi));
        }
    }
    return result;
}

std::vector<Solid> ShapeMaker::solids(std::span<const float> values) const {
    std::vector<Solid> result;
    for (std::size_t i = 0; i < values.size(); i += kind_ == VolumeKind::Tensor ? 6 : 3) {
        Solid solid{};
        if (kind_ == VolumeKind::Tensor) {
            solid = decompose(&values[i], order_);
            solid.halfSizes = glm::max(solid.halfSizes, 0.02F * solid.halfSizes.x);
        } else {
            const glm::dvec3 peak(values[i], values[i + 1], values[i + 2]), along = glm::normalize(peak);
            solid = {0,
                     {along, detail::perpendicular(along), glm::dvec3(0)},
                     glm::vec3(float(glm::length(peak))),
                     areFixels_ && Fixels::isReversed(peak)};
        }
        solid.voxel = i / perVoxel_;
        solid.peak = i % perVoxel_ / 3;
        if (solid.halfSizes.x > 0 && std::isnormal(solid.halfSizes.x)) {
            result.push_back(solid);
        }
    }
    return result;
}

std::vector<float> ShapeMaker::sizes(std::span<const float> values, sh::Convention basis) const {
    std::vector<float> result(values.size() / perVoxel_);
    if (makesSolids()) {
        for (const Solid& solid : solids(values)) {
            result[solid.voxel] = std::max(result[solid.voxel], solid.halfSizes.x);
        }
        return result;
    }
    const bool drawsNegative = options_.negative == Negative::Abs;
    if (kind_ == VolumeKind::Amplitudes) {
        for (std::size_t i = 0; i < result.size(); ++i) {
            glm::vec2 range(std::numeric_limits<float>::max(), std::numeric_limits<float>::lowest());
            for (std::size_t k = 0; k < perVoxel_; ++k) {
                const float value = values[i * perVoxel_ + k];
                range =
                    hasDirection_[k] ? glm::vec2(std::min(range.x, value), std::max(range.y, value)) : range;
            }
            result[i] = options_.minMax ? range.y - range.x : std::max(range.y, drawsNegative ? -range.x : 0);
        }
    } else if (const std::vector<float> own = coefficients(values, basis);
               own.size() * band_.count() <= 2000000) {
        std::ranges::transform(shBounds(band_, own, options_.negative), result.begin(),
                               &RadialBounds::radius);
    } else {
        std::ranges::transform(rangesOf(own), result.begin(), [&](const glm::vec2& range) {
            return std::max(range.y, drawsNegative ? -range.x : 0);
        });
    }
    return result;
}

namespace {

bool sortDrawn(std::vector<float>& sizes) {
    std::erase_if(sizes, [](float size) { return !std::isnormal(size); });
    std::ranges::sort(sizes);
    return !sizes.empty();
}

} // namespace

float typicalAmplitude(std::vector<float> sizes) {
    if (!sortDrawn(sizes)) {
        return 1;
    }
    // The very strongest may be failed fits, unless all else is rounding residue beside them.
    const float strongest = sizes[sizes.size() - 1 - sizes.size() / 200 - (sizes.size() >= 20 ? 1 : 0)];
    const float top = strongest < 1e-7F * sizes.back() && strongest < 1e-6F ? sizes.back() : strongest;
    const auto first = std::ranges::lower_bound(sizes, top / 5),
               last = std::ranges::upper_bound(sizes, 2 * top);
    return first[(last - first) * 4 / 5];
}

float largestAmplitude(std::vector<float> sizes) {
    if (!sortDrawn(sizes)) {
        return 1;
    }
    const float usual = sizes.size() < 20 ? sizes.back() : sizes[(sizes.size() - 1) * 98 / 100];
    return *(std::ranges::upper_bound(sizes, 5 * std::max(usual, typicalAmplitude(sizes))) - 1);
}

} // namespace sphermite::toolkit
