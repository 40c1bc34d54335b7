// Probes against the split sum as engines use it. The variable SPHERMITE_SKIES names a folder of skies to
// score on.
#include "read/text/probe_files.hpp"
#include "report.hpp"
#include "support/random.hpp"

#include <sphermite/probe/baselines.hpp>
#include <sphermite/probe/fit.hpp>

namespace sphermite::experiments {
namespace {

const std::array alphas{0.25, 0.39, 0.56, 0.77, 1.0};
const std::array views{glm::normalize(glm::dvec3(1, 0.3, 0.1)), glm::normalize(glm::dvec3(-0.5, 0.7, 0.5))};
/// F0 of chrome and of a dielectric.
constexpr std::array reflectances{1.0, 0.04};

struct Contender {
    std::string name;
    ProbeFitOptions options;
    ProbeFitter fitter{options};
    /// For each material, one for each case.
    std::array<std::vector<double>, 2> ratios = {};
};

/// One ball at one roughness from one view.
struct Case {
    std::vector<glm::dvec3> normals;
    std::vector<Reflection<double>> truth, splitSum;
    glm::dvec3 view;
    double alpha;

    Case(const Environment& fine, const glm::dvec3& toEye, double roughness) : view(toEye), alpha(roughness) {
        // Even on the ball's picture.
        for (const glm::dvec3& direction : sphermite::detail::spiralDirections(400)) {
            normals.push_back(glm::normalize(view + direction));
        }
        truth = splitSum = std::vector<Reflection<double>>(normals.size());
        sphermite::detail::parallelFor(normals.size(), 0, [&](std::size_t i) {
            truth[i] = integrateReflection(fine, normals[i], view, alpha);
            // The dominant direction of S. Lagarde and C. de Rousiers, "Moving Frostbite to Physically Based
            // Rendering", 2014.
            const glm::dvec3 dominant = glm::mix(normals[i], glm::reflect(-view, normals[i]),
                                                 (1 - alpha) * (std::sqrt(1 - alpha) + alpha));
            const glm::dvec3 light = integratePrefiltered(fine, dominant, alpha);
            const glm::dvec2 albedo = ggxAlbedo(ggxAlbedoTable().data(), glm::dot(normals[i], view), alpha);
            splitSum[i] = {light * albedo.x, light * albedo.y};
        });
    }

    /// The probe's mean squared error, over that of the exactly integrated split sum.
    double ratio(const Probe& probe, double f0) const {
        const auto shaded = [&](const Reflection<double>& light) {
            return glm::mix(light.tail, light.base, f0);
        };
        glm::dvec2 squares(0);
        for (std::size_t i = 0; i < normals.size(); ++i) {
            squares +=
                glm::dvec2(sphermite::detail::squaredDistance(
                               shaded(probeReflection(probe, normals[i], view, alpha)), shaded(truth[i])),
                           sphermite::detail::squaredDistance(shaded(splitSum[i]), shaded(truth[i])));
        }
        return squares.x / squares.y;
    }
};

/// The share of cases won, and the median ratio.
std::string summary(std::vector<double> ratios) {
    std::ranges::sort(ratios);
    const auto won = double(std::ranges::lower_bound(ratios, 1.0) - ratios.begin());
    return fixed(100 * won / double(ratios.size()), 0) + "%, " + fixed(ratios[ratios.size() / 2], 2);
}

std::vector<double> atLowestRoughness(const std::vector<double>& ratios) {
    std::vector<double> lowest;
    for (std::size_t i = 0; i < ratios.size(); ++i) {
        if (i / views.size() % alphas.size() == 0) {
            lowest.push_back(ratios[i]);
        }
    }
    return lowest;
}

} // namespace

void probeAccuracy(Report& report) {
    report.heading("Reflection probes");
    std::vector<Contender> contenders{{"Default", {}},
                                      {"Large", ProbeFitOptions::large()},
                                      {"Default with no lobes", {{4, 2, 0}}},
                                      {"Paper", ProbeFitOptions::paper()}};
    const char* given = std::getenv("SPHERMITE_SKIES");
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(
             given != nullptr ? given : "/usr/share/blender/datafiles/studiolights/world")) {
        if (toolkit::contentOf(entry.path()) != toolkit::Content::Image) {
            continue;
        }
        names.push_back(entry.path().stem().string());
        const toolkit::ImageFile image = toolkit::readEnvironmentImage({entry.path()});
        const Environment coarse(image.width, image.height, image.pixels),
            fine(image.width, image.height, image.pixels, 128);
        std::vector<Case> balls;
        balls.reserve(alphas.size() * views.size());
        for (std::size_t i = 0; i < alphas.size() * views.size(); ++i) {
            balls.emplace_back(fine, views[i % views.size()], alphas[i / views.size()]);
        }
        for (Contender& contender : contenders) {
            const Probe probe = contender.fitter.fit(coarse);
            for (std::size_t i = 0; i < reflectances.size() * balls.size(); ++i) {
                contender.ratios[i / balls.size()].push_back(
                    balls[i % balls.size()].ratio(probe, reflectances[i / balls.size()]));
            }
        }
    }
    std::ranges::sort(names);
    report.paragraph("Each case is a ball under one sky, at a roughness of 0.25, 0.39, 0.56, 0.77 or 1, from "
                     "one of two views. Its ratio is the\n"
                     "probe's mean squared error against 33,024 lights, divided by that of an exactly "
                     "integrated split sum that looks along\n"
                     "Frostbite's dominant direction. Each cell gives the share of cases that the probe "
                     "wins, and the median ratio.");
    std::vector<Row> rows{{"Probe", "Bytes", "Chrome", "Dielectric", "Chrome at 0.25", "Dielectric at 0.25"}};
    for (const Contender& contender : contenders) {
        const auto& [chrome, dielectric] = contender.ratios;
        rows.push_back({contender.name, std::to_string(12 * contender.options.layout.size()), summary(chrome),
                        summary(dielectric), summary(atLowestRoughness(chrome)),
                        summary(atLowestRoughness(dielectric))});
    }
    report.table(rows);
    report.paragraph(
        given != nullptr
            ? "The " + std::to_string(names.size()) +
                  " skies took no part in the tuning: " + toolkit::joinWords(names, ", ") + "."
            : "The skies are those of `blender-data` (Greg Zaal, CC0), on which the probe was tuned.");
}

} // namespace sphermite::experiments
