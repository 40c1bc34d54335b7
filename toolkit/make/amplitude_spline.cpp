#include "make/amplitude_spline.hpp"

#include <sphermite/detail/matrix_product.hpp>
#include <sphermite/sh/basis.hpp>

#include <Eigen/Cholesky>

#include <numeric>

namespace sphermite::toolkit {
namespace {

sh::Band bandFor(std::size_t independent, bool isEven) {
    for (int degree = 4;; degree += 2) {
        if (const sh::Band band(degree, isEven ? Symmetry::Even : Symmetry::None);
            band.count() >= independent * 5 / 4 || degree == 32) {
            return band;
        }
    }
}

/// For each voxel, the sum of the squares of its numbers.
std::vector<double> squaresOf(std::span<const float> values, std::size_t perVoxel) {
    std::vector<double> squares(values.size() / perVoxel);
    for (std::size_t i = 0; i < values.size(); ++i) {
        squares[i / perVoxel] += double(values[i]) * double(values[i]);
    }
    return squares;
}

double sumOf(std::span<const double> numbers) {
    return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

/// For each voxel, the mean squared error with which a spline through the other directions predicts those
/// that are `left` out.
std::vector<double> errorsOfPrediction(std::span<const glm::dvec3> directions,
                                       std::span<const std::size_t> left, std::span<const float> typical,
                                       bool isEven) {
    std::vector<glm::dvec3> kept(directions.begin(), directions.end());
    for (const std::size_t i : left) {
        kept[i] = glm::dvec3(0);
    }
    // A few hundred terms tell as well as a thousand.
    const sh::Band band = bandFor(std::min<std::size_t>(kept.size() * 4 / 5, 320), isEven);
    const std::vector<float> matrix = splineMatrix(kept, band);
    const sh::Basis<float> basis(band);
    std::vector<float> harmonics(band.count()), weights(kept.size() * left.size());
    for (std::size_t column = 0; column < left.size(); ++column) {
        basis.values(directions[left[column]], harmonics);
        for (std::size_t i = 0; i < kept.size(); ++i) {
            weights[i * left.size() + column] =
                std::inner_product(harmonics.begin(), harmonics.end(), &matrix[i * band.count()],
                                   i == left[column] ? -1.0F : 0.0F);
        }
    }
    std::vector<float> misses(typical.size() / kept.size() * left.size());
    detail::multiply(typical, weights, kept.size(), misses);
    std::vector<double> errors = squaresOf(misses, left.size());
    std::ranges::for_each(errors, [&](double& error) { error /= double(left.size()); });
    return errors;
}

/// For directions that have no opposites. Those of a hemisphere cannot tell, and nor can a few.
bool predictsBetterLopsided(std::span<const glm::dvec3> directions, std::span<const float> typical) {
    glm::dvec3 sum(0);
    std::size_t count = 0;
    std::vector<std::size_t> left;
    for (std::size_t i = 0; i < directions.size(); ++i) {
        if (directions[i] != glm::dvec3(0)) {
            sum += glm::normalize(directions[i]);
            if (count++ % std::max<std::size_t>(5, directions.size() / 200) == 0) {
                left.push_back(i);
            }
        }
    }
    if (count < 20 || glm::length(sum) > 0.25 * double(count) || typical.empty()) {
        return false;
    }
    const std::vector<double> even = errorsOfPrediction(directions, left, typical, true),
                              whole = errorsOfPrediction(directions, left, typical, false),
                              squares = squaresOf(typical, directions.size());
    const auto gains = [&](double evenError, double wholeError, double square, double ratio) {
        return evenError * double(count) > 1e-4 * square && wholeError < ratio * evenError;
    };
    // By the F distribution, noise alone gains this much in one voxel of ten million.
    const double rare = 0.25 * std::pow(10.0, -14.0 / double(left.size())),
                 meanSquare = sumOf(squares) / double(squares.size());
    for (std::size_t voxel = 0; voxel < squares.size(); ++voxel) {
        if (gains(even[voxel], whole[voxel], std::max(squares[voxel], meanSquare), rare)) {
            return true;
        }
    }
    return gains(sumOf(even), sumOf(whole), sumOf(squares), 0.25);
}

using Opposites = std::vector<std::pair<std::size_t, std::size_t>>;

Opposites oppositesAmong(std::span<const glm::dvec3> directions) {
    Opposites pairs;
    for (std::size_t i = 0; i < directions.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (glm::dot(directions[i], directions[j]) <
                -0.99999 * glm::length(directions[i]) * glm::length(directions[j])) {
                pairs.emplace_back(i, j);
                break;
            }
        }
    }
    return pairs;
}

/// In any voxel, by over a hundredth of its size, or of the usual size if it is smaller.
bool oppositesDiffer(const Opposites& pairs, std::span<const float> typical, std::size_t perVoxel) {
    const std::vector<double> squares = squaresOf(typical, perVoxel);
    const double meanSquare = sumOf(squares) / double(squares.size());
    for (std::size_t voxel = 0; voxel < squares.size(); ++voxel) {
        double difference = 0;
        for (const auto& [i, j] : pairs) {
            difference += std::pow(double(typical[voxel * perVoxel + i] - typical[voxel * perVoxel + j]), 2);
        }
        if (2 * difference > 1e-4 * std::max(squares[voxel], meanSquare)) {
            return true;
        }
    }
    return false;
}

} // namespace

sh::Band splineBand(std::span<const glm::dvec3> directions, std::span<const float> typical,
                    std::optional<bool> isAntipodal) {
    const Opposites pairs = oppositesAmong(directions);
    const bool isEven = isAntipodal ? *isAntipodal
                        : 3 * pairs.size() < directions.size()
                            ? !predictsBetterLopsided(directions, typical)
                            : !oppositesDiffer(pairs, typical, directions.size());
    return bandFor(directions.size() - (isEven ? pairs.size() : 0), isEven);
}

// With Y the basis at the directions and a the amplitudes, the coefficients c minimise |Y c - a|^2 + w |L
// c|^2, where L = l (l + 1) is the sphere's Laplacian. So small a w leaves the least bent function that
// passes through them all.
std::vector<float> splineMatrix(std::span<const glm::dvec3> directions, const sh::Band& band) {
    const sh::Basis<double> basis(band);
    Eigen::MatrixXd values =
        Eigen::MatrixXd::Zero(Eigen::Index(band.count()), Eigen::Index(directions.size()));
    for (std::size_t i = 0; i < directions.size(); ++i) {
        if (directions[i] != glm::dvec3(0)) {
            basis.values(directions[i], std::span(&values(0, Eigen::Index(i)), band.count()));
        }
    }
    Eigen::MatrixXd system = values * values.transpose();
    const double weight = 1e-3 * system(0, 0) / std::pow(band.degree() * (band.degree() + 1.0), 2);
    for (int l = 0; l <= band.degree(); ++l) {
        for (int m = -l; m <= l && band.contains(l); ++m) {
            const auto k = Eigen::Index(band.index(l, m));
            system(k, k) += weight * std::pow(l * (l + 1.0), 2);
        }
    }
    Eigen::LLT<Eigen::MatrixXd>(system).solveInPlace(values);
    return {values.data(), values.data() + values.size()};
}

} // namespace sphermite::toolkit
