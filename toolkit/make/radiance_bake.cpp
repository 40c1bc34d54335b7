// A least-squares fit rings beside a sun by a tenth of its brightness, which is thousands of times the sky's.
// So each texel is a weighted mean of the pixels around it instead, with the slopes of that mean. The weights
// are a round bump, the same for every channel, and wide enough that a sun keeps its power wherever it lies
// among the texels.
#include "make/radiance_bake.hpp"

#include "make/color_bounds.hpp"

namespace sphermite::toolkit {
namespace {

/// A column for each channel.
using ColorTexel = glm::dmat3x4;

/// The weight (1 - r^2 / radius^2)^6. A narrower one leaves suns square, and a wider one reaches over three
/// cells.
struct Bump {
    static constexpr double power = 6;
    double radius;

    Bump(double cell, const SkyPixels& pixels) : radius(std::max(2.5 * cell, 2.2 * pixels.spacing())) {}

    double squaredSlope() const { return 2 * power * (power + 1) / ((power - 1) * radius * radius); }

    template <class Node>
    ColorTexel meanAround(const Node& node, const SkyPixels& pixels) const {
        ColorTexel sums(0);
        glm::dvec4 weights(0);
        const double perSquare = 2 / (radius * radius);
        pixels.forEachNear(node.direction, radius,
                           [&](const glm::dvec3& toward, double solidAngle, const glm::dvec3& color) {
                               const double cosine = glm::dot(toward, node.direction),
                                            rest = std::max(1 - perSquare * (1 - cosine), 1e-9),
                                            cube = rest * rest * rest;
                               const glm::dvec4 weight = solidAngle * cube * cube *
                                                         node.texelOf(power * perSquare / rest *
                                                                      (toward - cosine * node.direction));
                               weights += weight;
                               sums += glm::outerProduct(weight, color);
                           });
        // The quotient rule.
        for (int channel = 0; channel < 3; ++channel) {
            const double mean = sums[channel].x / weights.x;
            sums[channel] = (sums[channel] - mean * weights) / weights.x;
            sums[channel].x = mean;
        }
        return sums;
    }
};

/// Where a texel's numbers are among a map's tables.
struct TexelPlaces {
    std::size_t texels, channels, components;

    std::size_t size() const { return texels * channels * components; }

    ColorTexel read(std::span<const double> tables, std::size_t texel) const {
        ColorTexel colors(0);
        for (std::size_t channel = 0; channel < 3; ++channel) {
            std::copy_n(&tables[(channel % channels * texels + texel) * components], components,
                        &colors[int(channel)].x);
        }
        return colors;
    }

    void write(const ColorTexel& colors, std::span<double> tables, std::size_t texel) const {
        for (std::size_t channel = 0; channel < channels; ++channel) {
            std::copy_n(&colors[int(channel)].x, components,
                        &tables[(channel * texels + texel) * components]);
        }
    }
};

void forEachTexel(std::size_t count, const BakeOptions& options,
                  const std::function<void(std::size_t)>& visit) {
    constexpr std::size_t block = 256;
    detail::parallelFor((count + block - 1) / block, options.threads,
                        [&](std::size_t task) {
                            for (std::size_t texel = task * block;
                                 texel < std::min((task + 1) * block, count); ++texel) {
                                visit(texel);
                            }
                        },
                        options.progress);
}

} // namespace

LightFilter::LightFilter(const DataNodes& sky, int components, const BakeOptions& options)
    : pixels_(sky), channels_(sky.channels), components_(std::size_t(components)), options_(options) {}

template <class Nodes>
std::vector<double> LightFilter::tables(const Nodes& nodes) {
    // Three pixels to a cell are enough to place a sun.
    while (6 * pixels_.spacing() < nodes.cell()) {
        pixels_ = pixels_.halved();
    }
    const Bump bump(nodes.cell(), pixels_);
    const TexelPlaces places{nodes.size(), channels_, components_};
    std::vector<double> tables = detail::largeVector<double>(places.size());
    forEachTexel(nodes.size(), options_, [&](std::size_t texel) {
        places.write(bump.meanAround(nodes.at(texel, bump.squaredSlope()), pixels_), tables, texel);
    });
    return tables;
}

template <class Nodes>
void LightFilter::addDetail(const Nodes& nodes, const SkyFit& fit, std::span<double> tables) const {
    const std::optional<SkyPixels> dimmed =
        fit.isOnlyHeldAboveZero ? std::nullopt : std::optional(SkyPixels(fit.nodes));
    const Bump bump(nodes.cell(), pixels_);
    const TexelPlaces places{nodes.size(), channels_, components_};
    const std::vector<glm::dvec4> controls = Nodes::controls();
    std::vector<double> details = detail::largeVector<double>(places.size()), shares(nodes.size(), 1);
    forEachTexel(nodes.size(), options_, [&](std::size_t texel) {
        const auto node = nodes.at(texel, bump.squaredSlope());
        const ColorTexel soft = places.read(tables, texel);
        places.write(places.read(fit.tables, texel) - (dimmed ? bump.meanAround(node, *dimmed) : soft),
                     details, texel);
        ColorBounds bounds = dimmed ? ColorBounds() : ColorBounds::ofAnyLight();
        if (dimmed) {
            // A texel reaches 1.41 cells, so no colour answers to a pixel beyond three.
            pixels_.forEachNear(node.direction, 1.55 * std::max(nodes.cell(), pixels_.spacing()),
                                [&](const glm::dvec3& /*toward*/, double /*solidAngle*/,
                                    const glm::dvec3& color) { bounds.add(color); });
        }
        const ColorTexel detail = places.read(details, texel);
        for (const glm::dvec4& control : controls) {
            // With room for rounding to 16 bits.
            const glm::dvec4 wider = control * glm::dvec4(1, glm::dvec3(1.004));
            shares[texel] = std::min(shares[texel], bounds.shareThatFits(wider * soft, wider * detail));
        }
    });
    nodes.takeLeastOnSeams(shares);
    forEachTexel(nodes.size(), {.threads = options_.threads}, [&](std::size_t texel) {
        // Short of the bound, which rounding would cross where it is zero.
        const double share = shares[texel] < 1 ? 0.999 * shares[texel] : 1;
        places.write(places.read(tables, texel) + share * places.read(details, texel), tables, texel);
    });
}

template std::vector<double> LightFilter::tables(const CubeLightNodes&);
template std::vector<double> LightFilter::tables(const OctahedralLightNodes&);
template void LightFilter::addDetail(const CubeLightNodes&, const SkyFit&, std::span<double>) const;
template void LightFilter::addDetail(const OctahedralLightNodes&, const SkyFit&, std::span<double>) const;

} // namespace sphermite::toolkit
