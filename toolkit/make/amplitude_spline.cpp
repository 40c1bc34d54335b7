#include "make/amplitude_spline.hpp"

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

/// The squared error with which a spline through the other directions predicts every fifth, over the squared
/// amplitudes there.
double errorOfPrediction(std::span<const glm::dvec3> directions, std::span<const float> typical,
                         bool isEven) {
    std::vector<glm::dvec3> kept(directions.begin(), directions.end());
    for (std::size_t i = 0; i < kept.size(); i += 5) {
        kept[i] = glm::dvec3(0);
    }
    // A few hundred terms tell as well as a thousand.
    const sh::Band band = bandFor(std::min<std::size_t>(kept.size() * 4 / 5, 320), isEven);
    const std::vector<float> matrix = splineMatrix(kept, band);
    const sh::Basis<float> basis(band);
    std::vector<float> harmonics(band.count()), weights(kept.size());
    const std::size_t stride = (typical.size() / kept.size() / 500 + 1) * kept.size();
    double errors = 0, squares = 0;
    for (std::size_t left = 0; left < kept.size(); left += 5) {
        if (directions[left] == glm::dvec3(0)) {
            continue;
        }
        basis.values(directions[left], harmonics);
        for (std::size_t i = 0; i < kept.size(); ++i) {
            weights[i] =
                std::inner_product(harmonics.begin(), harmonics.end(), &matrix[i * band.count()], 0.0F);
        }
        for (std::size_t first = 0; first < typical.size(); first += stride) {
            const double given = typical[first + left];
            errors +=
                std::pow(std::inner_product(weights.begin(), weights.end(), &typical[first], 0.0) - given, 2);
            squares += given * given;
        }
    }
    return errors / squares;
}

/// For directions that have no opposites. Those of a hemisphere cannot tell, and nor can a few.
bool looksLopsided(std::span<const glm::dvec3> directions, std::span<const float> typical) {
    glm::dvec4 sum(0);
    for (const glm::dvec3& direction : directions) {
        sum += direction == glm::dvec3(0) ? glm::dvec4(0) : glm::dvec4(glm::normalize(direction), 1);
    }
    if (sum.w < 20 || glm::length(glm::dvec3(sum)) > 0.25 * sum.w) {
        return false;
    }
    const double even = errorOfPrediction(directions, typical, true);
    return even > 1e-4 && errorOfPrediction(directions, typical, false) < 0.25 * even;
}

} // namespace

sh::Band splineBand(std::span<const glm::dvec3> directions, std::span<const float> typical,
                    std::optional<bool> isAntipodal) {
    std::size_t pairs = 0;
    double difference = 0, total = 0;
    for (std::size_t i = 0; i < directions.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (glm::dot(directions[i], directions[j]) <
                -0.99999 * glm::length(directions[i]) * glm::length(directions[j])) {
                ++pairs;
                for (std::size_t first = 0; first < typical.size(); first += directions.size()) {
                    difference += std::abs(double(typical[first + i] - typical[first + j]));
                    total += std::abs(double(typical[first + i]));
                }
                break;
            }
        }
    }
    const bool isEven = isAntipodal                     ? *isAntipodal
                        : 3 * pairs < directions.size() ? !looksLopsided(directions, typical)
                                                        : difference <= 0.01 * total;
    return bandFor(directions.size() - (isEven ? pairs : 0), isEven);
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
