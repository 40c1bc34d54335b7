// From environments to probes.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/detail/matrix_product.hpp>
#include <sphermite/detail/parallel.hpp>
#include <sphermite/probe/environment.hpp>
#include <sphermite/probe/probe.hpp>

#include <memory>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

struct ProbeFitOptions {
    ProbeLayout layout = {};
    /// A fit of logarithms gives the geometric mean, which is too dark. With this, Newton steps go on to the
    /// Poisson regression, which keeps the arithmetic mean and spends the coefficients where the light is.
    /// The default model is then
    /// refined together with its lobes.
    bool keepsMean = true;
    /// 0 takes all cores.
    unsigned threads = 0;

    /// The paper's method as it stands.
    static ProbeFitOptions paper() { return {{4, 2, 0, ProbeModel::Paper}, false}; }
    /// 64 coefficients per channel, and six lobes.
    static ProbeFitOptions large() { return {{6, 3, 6}}; }
};

namespace detail {
template <class Real, class Weight>
struct ProbeProblem;
}

/// Holds all that does not depend on the environment: the queries, their integration weights and the factored
/// design matrix. Make one, and fit any number of probes with it, from any thread.
class ProbeFitter {
public:
    SPHERMITE_HEAVY explicit ProbeFitter(const ProbeFitOptions& options = {});

    /// Each environment must have `Environment::fitRows` rows. `progress` gets the finished share on this
    /// thread.
    SPHERMITE_HEAVY std::vector<Probe> fit(std::span<const Environment> environments,
                                           const std::function<void(double)>& progress = {}) const;

    SPHERMITE_LAZY Probe fit(const Environment& environment) const {
        return fit(std::span(&environment, 1)).front();
    }

private:
    std::shared_ptr<const detail::ProbeProblem<double, float>> problem_;
};

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/quiet_intrinsics.hpp>
#include <sphermite/detail/xsimd_adapter.hpp>
#include <sphermite/probe/lobes.hpp>
#include <sphermite/probe/refine.hpp>
#include <sphermite/probe/window.hpp>

#include <sphermite/detail/eigen.hpp>

#include <Eigen/Cholesky>

namespace sphermite {
namespace detail {

SPHERMITE_BEGIN_INTRINSICS

template <class Real, class Weight>
struct ProbeProblem {
    ProbeFitOptions options;
    Environment uniform{1, 1, std::array{1.0F, 1.0F, 1.0F}};
    Eigen::MatrixX<Real> design;
    Eigen::LDLT<Eigen::MatrixX<Real>> factored;
    /// One row for each query: what each light's power adds to the quantity whose logarithm is fitted.
    std::vector<float> weights;
    std::vector<ProbeQuery<double>> queries;

    explicit ProbeProblem(const ProbeFitOptions& given) : options(given) {
        options.layout.validate();
        const Eigen::Index count = std::max(3072, 48 * options.layout.firstIrradiance());
        design.resize(count, options.layout.firstIrradiance());
        const std::size_t lights = uniform.directions().size();
        weights.resize(std::size_t(count) * lights);
        queries.assign(std::size_t(count), {{0, 0, 1}, {0, 0, 1}, 1});
        const std::vector<glm::dvec3> normals = spiralDirections(std::size_t(count));
        Eigen::ArrayX4<Weight> columns(lights, 4);
        for (std::size_t i = 0; i < lights; ++i) {
            columns.row(Eigen::Index(i)) << uniform.directions()[i].x, uniform.directions()[i].y,
                uniform.directions()[i].z, uniform.powers()[i].w;
        }
        const glm::vec2* table = ggxAlbedoTable().data();
        parallelFor(std::size_t(count), options.threads, [&](std::size_t row) {
            // Views as the pixels of a ball have them, and more queries at low roughness, where there is more
            // detail. The default model also has a tenth of them at roughness 1, since a fit is worst at the
            // end of its range.
            const glm::dvec3 u =
                glm::fract((double(row) + 0.5) * glm::dvec3(0.8191725134, 0.6710436067, 0.5497004779));
            const glm::dvec3 side = perpendicular(normals[row]);
            const double around = 2 * std::numbers::pi * u.y;
            const glm::dvec3 view = std::sqrt(1 - u.x) * normals[row] +
                                    std::sqrt(u.x) * (std::cos(around) * side +
                                                      std::sin(around) * glm::cross(normals[row], side));
            const ProbeQuery<double> query(
                normals[row], view, std::lerp(minProbeRoughness, refines() ? 1.12 : 1.0, std::pow(u.z, 1.3)));
            queries[row] = query;
            query.forEachFeature(options.layout,
                                 [&](int index, double value) { design(Eigen::Index(row), index) = value; });
            Eigen::Map<Eigen::ArrayX<Weight>> own(&weights[row * lights], Eigen::Index(lights));
            reflectLights(query, columns, own.data());
            // Dividing by the sum for uniform light makes that case exact, whatever the grid misses.
            const double albedo = options.layout.model == ProbeModel::Paper
                                      ? ggxAlbedo(table, query.normalView, query.alpha).x
                                      : 1;
            own *= float(albedo) / (own * columns.col(3)).sum();
        });
        factored.compute(normalMatrix(Eigen::VectorX<Real>::Ones(count)));
    }

    bool refines() const { return options.keepsMean && options.layout.model == ProbeModel::Dominant; }

    static void reflectLights(const ProbeQuery<double>& query, const Eigen::ArrayX4<Weight>& lights,
                              float* out) noexcept {
        using Batch = WideFor<Weight, xsimd::default_arch>;
        static_assert(2 * Environment::fitRows % Batch::size == 0);
        const auto lanes = [](const glm::dvec3& v) {
            return Vec3<Batch>{splat<Batch>(v.x), splat<Batch>(v.y), splat<Batch>(v.z)};
        };
        const Vec3<Batch> normal = lanes(query.normal), view = lanes(query.view);
        const Batch normalView = splat<Batch>(query.normalView), alpha = splat<Batch>(query.alpha);
        for (Eigen::Index i = 0; i < lights.rows(); i += Eigen::Index(Batch::size)) {
            const Vec3<Batch> light{Batch::load(&lights(i, 0)), Batch::load(&lights(i, 1)),
                                    Batch::load(&lights(i, 2))};
            ggxReflectance(normalView, dot3(normal, light), dot3(view, light), alpha).store(out + i);
        }
    }

    Eigen::MatrixX<Real> normalMatrix(const Eigen::VectorX<Real>& rowWeights) const {
        Eigen::MatrixX<Real> normal = design.transpose() * (rowWeights.asDiagonal() * design).eval();
        // Roughness fades the highest degrees to almost nothing, which this keeps from blowing up.
        normal.diagonal().array() += 1e-10 * normal(0, 0);
        return normal;
    }

    Eigen::VectorX<Real> solve(Eigen::ArrayX<Real> target) const {
        const double mean = target.mean();
        const double scale = std::max(mean, 1e-30);
        // A black direction has no logarithm, and a nearly black one would pull on all the others.
        target = (target / scale).max(1e-3);
        Eigen::VectorX<Real> coefficients = factored.solve(design.transpose() * target.log().matrix());
        const auto deviance = [&](const Eigen::ArrayX<Real>& exponent) {
            return (exponent.exp() - target * exponent).sum();
        };
        Eigen::ArrayX<Real> exponent = design * coefficients;
        for (int round = 0; round < 12 && options.keepsMean; ++round) {
            const Eigen::VectorX<Real> fitted = exponent.exp();
            const Eigen::VectorX<Real> slope = design.transpose() * (target.matrix() - fitted);
            Eigen::VectorX<Real> step = normalMatrix(fitted).ldlt().solve(slope);
            const double gain = step.dot(slope) / double(target.size());
            const double before = deviance(exponent);
            for (int halving = 0; halving < 40 && !(deviance(exponent + (design * step).array()) <= before);
                 ++halving) {
                step /= 2;
            }
            coefficients += step;
            exponent = design * coefficients;
            if (gain < 1e-4) {
                break;
            }
        }
        coefficients[0] += std::log(scale) / sectoralFactor(0);
        return coefficients;
    }

    /// Of a point light. The clamped cosine scales degrees 0, 1 and 2 by pi, 2 pi / 3 and pi / 4.
    static void addIrradiance(Probe& probe, const glm::vec3& direction, const glm::vec3& power) {
        forEachHarmonic(probe.layout.firstIrradiance(), 0, 2, direction, std::numbers::pi_v<float>, 1.0F,
                        [&](int entry, float value) {
                            const int index = entry - probe.layout.firstIrradiance();
                            probe.numbers[std::size_t(entry)] += value *
                                                                 (index == 0  ? 1
                                                                  : index < 4 ? 2.0F / 3
                                                                              : 0.25F) *
                                                                 power;
                        });
    }

    /// What the lobes gain or lose, the SH of the irradiance lose or gain.
    void refine(Probe& probe, const Eigen::MatrixX<Real>& rest) const {
        const auto addLobes = [&](float sign) {
            for (auto entry = std::size_t(probe.layout.firstLobe()); entry < probe.numbers.size();
                 entry += 2) {
                const float length = std::max(glm::length(probe.numbers[entry]), 1e-6F);
                addIrradiance(probe, probe.numbers[entry] / length, sign * length * probe.numbers[entry + 1]);
            }
        };
        addLobes(1);
        ProbeRefinement<Real>(queries, design, rest, probe).run(probe);
        addLobes(-1);
    }

    /// Fills in the lobes and the irradiance, and writes the remaining powers as three columns of `rest`.
    Probe separate(const Environment& environment, float* rest, std::size_t stride) const {
        const ProbeLayout& layout = options.layout;
        Probe probe{layout, std::vector<glm::vec3>(std::size_t(layout.firstLobe()), glm::vec3(0))};
        std::vector<glm::vec4> powers(environment.powers().begin(), environment.powers().end());
        for (int i = 0; i < layout.lobes; ++i) {
            const Lobe lobe = extractLobe(environment, powers);
            probe.numbers.insert(probe.numbers.end(), {lobe.direction, lobe.power});
        }
        for (std::size_t i = 0; i < powers.size(); ++i) {
            std::copy_n(&powers[i].x, 3, rest + i * stride);
            addIrradiance(probe, environment.directions()[i], glm::vec3(powers[i]));
        }
        return probe;
    }

    /// The weights are far larger than the cache, so several environments share one pass over them.
    void fitGroup(std::span<const Environment> group, std::span<Probe> out) const {
        const std::size_t lights = uniform.directions().size(), columns = 3 * group.size();
        std::vector<float> powers(lights * columns), targets(std::size_t(design.rows()) * columns);
        for (std::size_t i = 0; i < group.size(); ++i) {
            out[i] = separate(group[i], &powers[3 * i], columns);
        }
        multiply(weights, powers, lights, targets);
        Eigen::MatrixX<Real> rest(design.rows(), 3);
        for (std::size_t i = 0; i < group.size(); ++i) {
            for (int channel = 0; channel < 3; ++channel) {
                for (Eigen::Index row = 0; row < rest.rows(); ++row) {
                    rest(row, channel) = targets[std::size_t(row) * columns + 3 * i + std::size_t(channel)];
                }
                const Eigen::VectorX<Real> coefficients = solve(rest.col(channel));
                for (Eigen::Index k = 0; k < coefficients.size(); ++k) {
                    out[i].numbers[std::size_t(k)][channel] = float(coefficients[k]);
                }
            }
            if (refines()) {
                refine(out[i], rest);
            }
            windowIrradiance(out[i], group[i]);
        }
    }
};

SPHERMITE_END_INTRINSICS

} // namespace detail

SPHERMITE_HEAVY ProbeFitter::ProbeFitter(const ProbeFitOptions& options)
    : problem_(std::make_shared<const detail::ProbeProblem<double, float>>(options)) {}

SPHERMITE_HEAVY std::vector<Probe> ProbeFitter::fit(std::span<const Environment> environments,
                                                    const std::function<void(double)>& progress) const {
    for (const Environment& environment : environments) {
        const auto isHuge = [](const glm::vec4& power) {
            return !detail::isWithin(power.x + power.y + power.z, 1e28F);
        };
        if (environment.rows() != Environment::fitRows ||
            std::any_of(environment.powers().begin(), environment.powers().end(), isHuge)) {
            detail::fail("a fit needs environments with the default number of rows, and radiance below 1e30");
        }
    }
    std::vector<Probe> probes(environments.size());
    const std::size_t group = std::clamp<std::size_t>(environments.size() / 16, 1, 8);
    detail::parallelFor((probes.size() + group - 1) / group, problem_->options.threads,
                        [&](std::size_t i) {
                            const std::size_t count = std::min(group, probes.size() - i * group);
                            problem_->fitGroup(environments.subspan(i * group, count),
                                               std::span(probes).subspan(i * group, count));
                        },
                        progress);
    return probes;
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
