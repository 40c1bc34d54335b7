// The last step of a probe's fit. Until here the lobes are the environment's brightest spots, and the SH take
// what is left. This moves both together, to wherever the reflection's squared error is least.
#pragma once

#include <sphermite/detail/eigen.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/probe/probe.hpp>

#include <Eigen/Cholesky>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Levenberg and Marquardt's method. All light is divided by the albedo, as in the fit before it.
template <class Real>
class ProbeRefinement {
public:
    using Matrix = Eigen::MatrixX<Real>;
    using Vector = Eigen::VectorX<Real>;

    /// `rest` has a column for each channel: the light that the probe's lobes have left at each query.
    ProbeRefinement(std::span<const ProbeQuery<double>> queries, const Matrix& design, const Matrix& rest,
                    const Probe& probe)
        : queries_(queries), design_(design), albedos_(design.rows()), terms_(design.cols()),
          lobes_(probe.layout.lobes), perChannel_(terms_ + lobes_) {
        for (Eigen::Index row = 0; row < albedos_.size(); ++row) {
            albedos_[row] = ggxAlbedo(ggxAlbedoTable().data(), queryAt(row).normalView, queryAt(row).alpha).x;
        }
        Vector unknowns(3 * (perChannel_ + lobes_));
        forEachUnknown(probe, [&](Eigen::Index index, float number) { unknowns[index] = number; });
        state_ = stateAt(unknowns);
        targets_ = rest + state_.light - state_.smooth;
        weighQueries();
    }

    void run(Probe& probe) {
        double damping = 1e-3;
        for (int round = 0; round < 10 && costOf(state_) > 1e-9; ++round) {
            const double before = costOf(state_);
            const auto [normal, slope] = normalEquations();
            for (int attempt = 0; attempt < 6 && costOf(state_) == before; ++attempt) {
                Matrix damped = normal;
                damped.diagonal() *= 1 + damping;
                State trial = stateAt(withinBounds(state_.unknowns - damped.ldlt().solve(slope)));
                const bool isBetter = isFinite(costOf(trial)) && costOf(trial) < before;
                damping *= isBetter ? 0.25 : 5;
                if (isBetter) {
                    state_ = std::move(trial);
                }
            }
            if (costOf(state_) > 0.997 * before) {
                break;
            }
        }
        forEachUnknown(probe,
                       [&](Eigen::Index index, float& number) { number = float(state_.unknowns[index]); });
    }

private:
    struct State {
        /// For each channel its SH and its lobes' powers, and then each lobe's direction.
        Vector unknowns;
        /// A column for each lobe, at unit power.
        Matrix shapes;
        /// A column for each channel: of the SH alone, and with the lobes.
        Matrix smooth, light;
    };

    const ProbeQuery<double>& queryAt(Eigen::Index row) const { return queries_[std::size_t(row)]; }
    Eigen::Index powerIndex(Eigen::Index channel, Eigen::Index lobe) const {
        return channel * perChannel_ + terms_ + lobe;
    }
    Eigen::Index directionIndex(Eigen::Index lobe) const { return 3 * (perChannel_ + lobe); }

    template <class AnyProbe, class Visit>
    void forEachUnknown(AnyProbe& probe, const Visit& visit) const {
        for (int part = 0; part < 3; ++part) {
            for (Eigen::Index term = 0; term < terms_; ++term) {
                visit(part * perChannel_ + term, probe.numbers[std::size_t(term)][part]);
            }
            for (Eigen::Index lobe = 0; lobe < lobes_; ++lobe) {
                const auto entry = std::size_t(probe.layout.firstLobe() + 2 * lobe);
                visit(directionIndex(lobe) + part, probe.numbers[entry][part]);
                visit(powerIndex(part, lobe), probe.numbers[entry + 1][part]);
            }
        }
    }

    glm::dvec3 directionOf(const Vector& unknowns, Eigen::Index lobe) const {
        return {unknowns[directionIndex(lobe)], unknowns[directionIndex(lobe) + 1],
                unknowns[directionIndex(lobe) + 2]};
    }

    /// As `probeReflection` has it.
    Vector shapeOf(const glm::dvec3& direction) const {
        const double length = std::max(glm::length(direction), 1e-6);
        const glm::dvec3 toLight = direction / length;
        Vector shape(albedos_.size());
        for (Eigen::Index row = 0; row < shape.size(); ++row) {
            const ProbeQuery<double>& query = queryAt(row);
            const double widened = std::sqrt(std::min(query.alpha * query.alpha + (1 - length) / 2, 1.0));
            shape[row] = ggxReflectance(query.normalView, glm::dot(query.normal, toLight),
                                        glm::dot(query.view, toLight), widened) /
                         albedos_[row];
        }
        return shape;
    }

    /// No lobe is narrower than a point, or gives negative light.
    Vector withinBounds(Vector unknowns) const {
        for (Eigen::Index lobe = 0; lobe < lobes_; ++lobe) {
            unknowns.segment(directionIndex(lobe), 3) /=
                std::max(glm::length(directionOf(unknowns, lobe)), 1.0);
            for (int channel = 0; channel < 3; ++channel) {
                unknowns[powerIndex(channel, lobe)] = std::max<Real>(unknowns[powerIndex(channel, lobe)], 0);
            }
        }
        return unknowns;
    }

    State stateAt(const Vector& unknowns) const {
        State state{unknowns, Matrix(albedos_.size(), lobes_), Matrix(albedos_.size(), 3),
                    Matrix(albedos_.size(), 3)};
        for (Eigen::Index lobe = 0; lobe < lobes_; ++lobe) {
            state.shapes.col(lobe) = shapeOf(directionOf(unknowns, lobe));
        }
        for (int channel = 0; channel < 3; ++channel) {
            const Vector exponent = design_ * unknowns.segment(channel * perChannel_, terms_);
            state.smooth.col(channel) = exponent.array().min(80).exp();
            state.light.col(channel) =
                state.smooth.col(channel) + state.shapes * unknowns.segment(powerIndex(channel, 0), lobes_);
        }
        return state;
    }

    /// A rough ball has far smaller errors than a glossy one, and they show as much. So each tenth of the
    /// roughness counts by its own error so far. Dark places count a little more than bright ones, as they do
    /// for the eye.
    void weighQueries() {
        const auto bandOf = [&](Eigen::Index row) { return std::size_t(10 * queryAt(row).alpha); };
        const double mean = std::max<double>(targets_.mean(), 1e-30);
        std::array<glm::dvec2, 11> bands{};
        weights_.resize(albedos_.size());
        for (Eigen::Index row = 0; row < weights_.size(); ++row) {
            weights_[row] =
                std::pow(albedos_[row] / mean, 2) / std::sqrt(targets_.row(row).mean() / mean + 0.05);
            bands[bandOf(row)] +=
                glm::dvec2(weights_[row] * (state_.light.row(row) - targets_.row(row)).squaredNorm(), 1);
        }
        for (Eigen::Index row = 0; row < weights_.size(); ++row) {
            weights_[row] /= (bands[bandOf(row)].x / bands[bandOf(row)].y + 1e-5) * double(weights_.size());
        }
    }

    double costOf(const State& state) const {
        return weights_.dot((state.light - targets_).rowwise().squaredNorm());
    }

    std::pair<Matrix, Vector> normalEquations() const {
        // Each step shortens the direction, so that it stays within the bounds.
        Matrix shapeSlopes(albedos_.size(), 3 * lobes_);
        for (Eigen::Index column = 0; column < shapeSlopes.cols(); ++column) {
            glm::dvec3 moved = directionOf(state_.unknowns, column / 3);
            const double step = std::copysign(1e-5, -moved[int(column % 3)]);
            moved[int(column % 3)] += step;
            shapeSlopes.col(column) = (shapeOf(moved) - state_.shapes.col(column / 3)) / step;
        }
        Matrix normal = Matrix::Zero(state_.unknowns.size(), state_.unknowns.size()),
               jacobian(albedos_.size(), perChannel_ + 3 * lobes_);
        Vector slope = Vector::Zero(normal.rows());
        for (int channel = 0; channel < 3; ++channel) {
            jacobian.leftCols(terms_) = state_.smooth.col(channel).asDiagonal() * design_;
            jacobian.middleCols(terms_, lobes_) = state_.shapes;
            for (Eigen::Index column = 0; column < shapeSlopes.cols(); ++column) {
                jacobian.col(perChannel_ + column) =
                    state_.unknowns[powerIndex(channel, column / 3)] * shapeSlopes.col(column);
            }
            const Matrix weighted = weights_.asDiagonal() * jacobian, own = jacobian.transpose() * weighted;
            const Vector ownSlope =
                weighted.transpose() * (state_.light.col(channel) - targets_.col(channel)).eval();
            // The directions are common to all channels.
            const auto indexOf = [&](Eigen::Index column) {
                return column + (column < perChannel_ ? channel : 2) * perChannel_;
            };
            for (Eigen::Index i = 0; i < own.rows(); ++i) {
                slope[indexOf(i)] += ownSlope[i];
                for (Eigen::Index j = 0; j < own.cols(); ++j) {
                    normal(indexOf(i), indexOf(j)) += own(i, j);
                }
            }
        }
        // A lobe with no power has no direction, and this keeps that one in place.
        normal.diagonal().tail(3 * lobes_).array() += 1e-4;
        return {std::move(normal), std::move(slope)};
    }

    std::span<const ProbeQuery<double>> queries_;
    const Matrix& design_;
    Vector albedos_, weights_;
    Eigen::Index terms_, lobes_, perChannel_;
    Matrix targets_;
    State state_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
