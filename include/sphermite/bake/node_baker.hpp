// Bakes for layouts whose texels are a value, and perhaps a 3D gradient, at scattered nodes.
#pragma once

#include <sphermite/bake/sampling.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/huge_pages.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// How much one node's value (x) and tangent gradient (yzw) add to a sample.
struct NodeWeight {
    std::size_t texel;
    glm::dvec4 weights;
};

struct NodeLayout {
    /// One for each texel. A stored gradient is the tangent gradient over this vector's length.
    std::vector<glm::dvec3> nodes;
    /// For each texel, the first one at the same node.
    std::vector<std::size_t> originals;
    int components;
    /// Fills in the weights of the stored numbers at a unit direction. Empty if the filter cannot be fitted.
    std::function<void(const glm::dvec3&, std::vector<NodeWeight>&)> weigh;
};

SPHERMITE_HEAVY Tables bakeNodeTables(const NodeLayout& layout, const Source& source,
                                      const BakeOptions& options);

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/eigen.hpp>

#include <Eigen/IterativeLinearSolvers>

namespace sphermite::detail {

/// Value and tangent gradient of each channel. `step` is for a source with no derivatives.
SPHERMITE_LAZY std::vector<glm::dvec4>
sampleNodes(const Source& source, std::span<const glm::dvec3> directions, bool withGradients, double step) {
    std::vector<glm::dvec4> texels(directions.size() * source.channels, glm::dvec4(0));
    if (withGradients && source.derivativeOrder > 0) {
        std::vector<Jet<double>> jets(texels.size());
        source.jets(directions, jets);
        for (std::size_t i = 0; i < jets.size(); ++i) {
            texels[i] = {jets[i].value, jets[i].gradient};
        }
        return texels;
    }
    const std::vector<double> own = valuesAt(source, directions);
    for (std::size_t i = 0; i < own.size(); ++i) {
        texels[i].x = own[i];
    }
    std::vector<glm::dvec3> tangents(directions.size()), moved(directions.size());
    for (std::size_t pass = 0; withGradients && pass < 2 * differenceTaps.size(); ++pass) {
        const auto [offset, weight] = differenceTaps[pass / 2];
        for (std::size_t i = 0; i < directions.size(); ++i) {
            tangents[i] = pass % 2 == 0 ? perpendicular(directions[i])
                                        : glm::cross(directions[i], perpendicular(directions[i]));
            moved[i] = std::cos(offset * step) * directions[i] + std::sin(offset * step) * tangents[i];
        }
        const std::vector<double> values = valuesAt(source, moved);
        for (std::size_t i = 0; i < texels.size(); ++i) {
            texels[i] += glm::dvec4(0, weight / step * values[i] * tangents[i / source.channels]);
        }
    }
    return texels;
}

SPHERMITE_LAZY Tables interpolateNodes(const NodeLayout& layout, const Source& source,
                                       const BakeOptions& options) {
    const std::size_t count = layout.nodes.size();
    const auto components = std::size_t(layout.components);
    const double step = options.differenceStep * std::sqrt(4 * std::numbers::pi / double(count + 50));
    Tables tables = largeVector<double>(count * components * source.channels);
    constexpr std::size_t block = 512;
    parallelFor(
        (count + block - 1) / block, sourceThreads(source, options),
        [&](std::size_t part) {
            const auto nodes =
                std::span(layout.nodes).subspan(part * block, std::min(block, count - part * block));
            std::vector<glm::dvec3> directions(nodes.size());
            std::transform(nodes.begin(), nodes.end(), directions.begin(),
                           [](const glm::dvec3& node) { return glm::normalize(node); });
            const std::vector<glm::dvec4> texels = sampleNodes(source, directions, components == 4, step);
            for (std::size_t i = 0; i < texels.size(); ++i) {
                const std::size_t node = i / source.channels;
                const glm::dvec4 texel = texels[i] / glm::dvec4(1, glm::dvec3(glm::length(nodes[node])));
                std::copy_n(&texel.x, components,
                            &tables[(i % source.channels * count + part * block + node) * components]);
            }
        },
        options.progress);
    return tables;
}

/// The least-squares problem on evenly spread directions. A node's unknowns are its value and two tangent
/// slopes.
template <class Real>
class NodeFit {
public:
    NodeFit(const NodeLayout& layout, std::size_t sampleCount)
        : layout_(layout), perNode_(layout.components == 4 ? 3 : 1),
          directions_(spiralDirections(sampleCount)),
          design_(Eigen::Index(sampleCount), Eigen::Index(layout.nodes.size() * perNode_)) {
        std::vector<NodeWeight> weights;
        for (std::size_t row = 0; row < sampleCount; ++row) {
            weights.clear();
            layout.weigh(directions_[row], weights);
            for (NodeWeight& weight : weights) {
                weight.texel = layout.originals[weight.texel];
            }
            std::sort(weights.begin(), weights.end(),
                      [](const NodeWeight& a, const NodeWeight& b) { return a.texel < b.texel; });
            design_.startVec(Eigen::Index(row));
            for (std::size_t i = 0; i < weights.size() * perNode_; ++i) {
                const NodeWeight& weight = weights[i / perNode_];
                design_.insertBack(Eigen::Index(row), Eigen::Index(weight.texel * perNode_ + i % perNode_)) =
                    glm::dot(weight.weights, axis(weight.texel, i % perNode_));
            }
        }
        design_.finalize();
    }

    std::span<const glm::dvec3> directions() const noexcept { return directions_; }

    /// Conjugate gradients from the table's own numbers, toward every `stride`-th of `values`.
    void improve(std::span<double> table, std::span<const double> values, std::size_t stride) const {
        Eigen::VectorX<Real> residual(design_.rows());
        for (Eigen::Index row = 0; row < residual.size(); ++row) {
            residual[row] = values[std::size_t(row) * stride];
        }
        const auto components = std::size_t(layout_.components);
        Eigen::VectorX<Real> unknowns = Eigen::VectorX<Real>::Zero(design_.cols());
        for (std::size_t i = 0; i < table.size() * perNode_; ++i) {
            const std::size_t number = i / perNode_, texel = number / components;
            unknowns[Eigen::Index(texel * perNode_ + i % perNode_)] +=
                table[number] * axis(texel, i % perNode_)[int(number % components)];
        }
        residual -= design_ * unknowns;
        // Solving for the change makes the tolerance relative to the error, and not to the function. Unused
        // texels have empty columns, and stay as they are.
        Eigen::LeastSquaresConjugateGradient<decltype(design_)> solver(design_);
        solver.setMaxIterations(40).setTolerance(1e-4);
        unknowns += solver.solve(residual);
        for (std::size_t texel = 0; texel < layout_.nodes.size(); ++texel) {
            glm::dvec4 numbers(0);
            for (std::size_t k = 0; k < perNode_; ++k) {
                numbers += unknowns[Eigen::Index(layout_.originals[texel] * perNode_ + k)] *
                           axis(layout_.originals[texel], k);
            }
            std::copy_n(&numbers.x, components, &table[texel * components]);
        }
    }

private:
    glm::dvec4 axis(std::size_t texel, std::size_t unknown) const noexcept {
        const glm::dvec3 normal = glm::normalize(layout_.nodes[texel]);
        return unknown == 0 ? glm::dvec4(1, 0, 0, 0)
                            : glm::dvec4(0, unknown == 1 ? perpendicular(normal)
                                                         : glm::cross(normal, perpendicular(normal)));
    }

    const NodeLayout& layout_;
    std::size_t perNode_;
    std::vector<glm::dvec3> directions_;
    Eigen::SparseMatrix<Real, Eigen::RowMajor> design_;
};

SPHERMITE_HEAVY Tables bakeNodeTables(const NodeLayout& layout, const Source& source,
                                      const BakeOptions& options) {
    // The fit holds about 5 kB for each node.
    constexpr std::size_t automaticFitNodes = 70000;
    const bool fits =
        options.method == BakeMethod::Fit || (options.method == BakeMethod::Automatic && layout.weigh &&
                                              source.prefersFit && layout.nodes.size() <= automaticFitNodes);
    if (options.method == BakeMethod::Seamless ||
        (fits && (!layout.weigh || layout.nodes.size() > 16 * automaticFitNodes))) {
        fail("this layout has no seamless bake, and a fit only for its default filter "
             "and up to a million texels");
    }
    Tables tables = interpolateNodes(layout, source, options);
    if (fits) {
        const NodeFit<double> fit(layout, 24 * layout.nodes.size() + 1000);
        std::vector<double> values(fit.directions().size() * source.channels);
        constexpr std::size_t block = 1000;
        parallelFor((fit.directions().size() + block - 1) / block, sourceThreads(source, options),
                    [&](std::size_t part) {
                        const auto directions = fit.directions().subspan(
                            part * block, std::min(block, fit.directions().size() - part * block));
                        source.values(directions,
                                      std::span(values).subspan(part * block * source.channels,
                                                                directions.size() * source.channels));
                    });
        const std::size_t tableSize = tables.size() / source.channels;
        parallelFor(source.channels, options.threads, [&](std::size_t channel) {
            fit.improve(std::span(tables).subspan(channel * tableSize, tableSize),
                        std::span(values).subspan(channel), source.channels);
        });
    }
    return tables;
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
