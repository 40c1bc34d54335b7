#include "make/amplitude_spline.hpp"

#include <sphermite/sh/basis.hpp>

#include <Eigen/Cholesky>

namespace sphermite::toolkit {

sh::Band splineBand(std::span<const glm::dvec3> directions, std::span<const float> typical) {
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
    const bool isEven = 3 * pairs < directions.size() || difference <= 0.01 * total;
    const std::size_t wanted = (directions.size() - (isEven ? pairs : 0)) * 5 / 4;
    for (int degree = 4;; degree += 2) {
        if (const sh::Band band(degree, isEven ? Symmetry::Even : Symmetry::None);
            band.count() >= wanted || degree == 32) {
            return band;
        }
    }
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
