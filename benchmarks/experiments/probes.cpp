// Probes against the split sum, on Blender's eight environments.
#include "read/text/probe_files.hpp"
#include "report.hpp"
#include "support/random.hpp"

#include <sphermite/probe/baselines.hpp>
#include <sphermite/probe/fit.hpp>

namespace sphermite::experiments {
namespace {

const std::array alphas{0.25, 0.39, 0.56, 0.77, 1.0};
const std::array views{glm::normalize(glm::dvec3(1, 0.3, 0.1)), glm::normalize(glm::dvec3(-0.5, 0.7, 0.5))};

struct Contender {
    std::string name;
    ProbeFitter fitter;
    std::size_t bytes = 0;
    std::vector<double> ratios = {};
    std::string losses = {};
};

/// One ball at one roughness from one view.
struct Case {
    std::vector<glm::dvec3> normals, truth, splitSum;
    glm::dvec3 view;
    double alpha;

    Case(const Environment& fine, const glm::dvec3& toEye, double roughness) : view(toEye), alpha(roughness) {
        // Even on the ball's picture.
        for (const glm::dvec3& direction : detail::spiralDirections(400)) {
            normals.push_back(glm::normalize(view + direction));
        }
        truth = splitSum = normals;
        detail::parallelFor(normals.size(), 0, [&](std::size_t i) {
            truth[i] = integrateReflection(fine, normals[i], view, alpha).base;
            const double cosine = glm::dot(normals[i], view);
            splitSum[i] = integratePrefiltered(fine, 2 * cosine * normals[i] - view, alpha) *
                          ggxAlbedo(ggxAlbedoTable().data(), cosine, alpha).x;
        });
    }

    /// The mean squared error of `reflect(normal)`, over that of the exactly integrated split sum.
    template <class Reflect>
    double ratio(const Reflect& reflect) const {
        glm::dvec2 squares(0);
        for (std::size_t i = 0; i < normals.size(); ++i) {
            squares += glm::dvec2(detail::squaredDistance(reflect(normals[i]), truth[i]),
                                  detail::squaredDistance(splitSum[i], truth[i]));
        }
        return squares.x / squares.y;
    }
};

Row summary(const std::string& name, std::size_t bytes, std::vector<double> ratios) {
    std::sort(ratios.begin(), ratios.end());
    const auto won = double(std::lower_bound(ratios.begin(), ratios.end(), 1.0) - ratios.begin());
    return {name, std::to_string(bytes), fixed(100 * won / double(ratios.size()), 0) + "%",
            fixed(ratios[ratios.size() / 2], 3), fixed(ratios.back(), 2)};
}

} // namespace

void probeAccuracy(Report& report) {
    report.heading("Reflection probes");
    std::vector<Contender> contenders{{"Default", ProbeFitter()},
                                      {"Large", ProbeFitter(ProbeFitOptions::large())},
                                      {"Default with no lobes", ProbeFitter(ProbeFitOptions{{4, 2, 0}})},
                                      {"Paper", ProbeFitter(ProbeFitOptions::paper())}};
    std::vector<double> chainRatios;
    std::size_t chainBytes = 0;
    for (const std::string name :
         {"city", "courtyard", "forest", "interior", "night", "studio", "sunrise", "sunset"}) {
        const toolkit::ImageFile image = toolkit::readEnvironmentImage(
            {"/usr/share/blender/datafiles/studiolights/world/" + name + ".exr"});
        const Environment coarse(image.width, image.height, image.pixels),
            fine(image.width, image.height, image.pixels, 128);
        const SplitSum chain(coarse);
        chainBytes = 0;
        for (const SplitSum::Level& level : chain.levels()) {
            chainBytes += level.byteCount();
        }
        for (std::size_t i = 0; i < alphas.size() * views.size(); ++i) {
            const Case ball(fine, views[i % 2], alphas[i / 2]);
            chainRatios.push_back(ball.ratio([&](const glm::dvec3& normal) {
                return chain.reflection(normal, ball.view, ball.alpha).base;
            }));
            for (Contender& contender : contenders) {
                const Probe probe = contender.fitter.fit(coarse);
                contender.bytes = std::span(probe.numbers).size_bytes();
                contender.ratios.push_back(ball.ratio([&](const glm::dvec3& normal) {
                    return probeReflection(probe, normal, ball.view, ball.alpha).base;
                }));
                if (contender.ratios.back() >= 1) {
                    contender.losses += (contender.losses.empty() ? "" : ", ") + name + " at " +
                                        fixed(ball.alpha, 2) + " (" + fixed(contender.ratios.back()) + ")";
                }
            }
        }
    }
    report.paragraph("80 cases: the eight environments of `blender-data` (Greg Zaal, CC0), at alpha = 0.25, "
                     "0.39, 0.56, 0.77 and 1, from two\n"
                     "views. Each is the mean squared error over a chrome ball against 33,024 lights, "
                     "divided by that of an exactly\n"
                     "integrated split sum. The default model's two constants were chosen on these "
                     "environments, from other views.");
    std::vector<Row> rows{{"Probe", "Bytes", "Cases won", "Median ratio", "Worst ratio"}};
    for (const Contender& contender : contenders) {
        rows.push_back(summary(contender.name, contender.bytes, contender.ratios));
    }
    rows.push_back(summary("Split-sum chain, 128 to 32 texels, RGB f16", chainBytes, chainRatios));
    report.table(rows);
    report.paragraph("The chain takes " + fixed(double(chainBytes) / double(contenders[0].bytes), 0) +
                     " times the default probe's memory; with every level at 32 texels it would take " +
                     fixed(5 * 32 * 32 * 6 / double(contenders[0].bytes), 0) + " times.");
    for (const Contender& contender : contenders) {
        report.paragraph("Cases lost, " + contender.name + ": " +
                         (contender.losses.empty() ? "none" : contender.losses) + ".");
    }
}

} // namespace sphermite::experiments
