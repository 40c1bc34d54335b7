#include "read/raster/ground_units.hpp"

#include "options/syntax.hpp"

#include <glm/glm.hpp>

namespace sphermite::toolkit {

std::optional<double> metresPerUnit(const std::string& name) {
    // The names stand between bars, in the singular.
    static const std::vector<std::pair<std::string_view, double>> units{
        {"|m|metre|meter|", 1},
        {"|km|kilometre|kilometer|", 1000},
        {"|dm|decimetre|decimeter|", 0.1},
        {"|cm|centimetre|centimeter|", 0.01},
        {"|mm|millimetre|millimeter|", 1e-3},
        {"|um|µm|micrometre|micrometer|micron|", 1e-6},
        {"|ft|foot|feet|international foot|foot intl|", 0.3048},
        {"|us ft|ftus|foot us|us foot|us survey foot|us survey feet|", 1200.0 / 3937},
        {"|in|inch|inche|", 0.0254},
        {"|yd|yard|", 0.9144},
        {"|fath|fathom|", 1.8288}};
    std::string word = lowerCase(name);
    std::ranges::replace_if(
        word, [](char c) { return c == '_' || c == '-'; }, ' ');
    // "ms" is no plural.
    const std::string singular =
        word.size() > 4 && word.ends_with('s') ? word.substr(0, word.size() - 1) : word;
    for (const auto& [names, metres] : units) {
        if (names.find('|' + word + '|') != std::string_view::npos ||
            names.find('|' + singular + '|') != std::string_view::npos) {
            return metres;
        }
    }
    return std::nullopt;
}

glm::dvec2 metresPerDegree(double latitude, const glm::dvec2& radii) {
    const double squash = radii.y * radii.y / (radii.x * radii.x), sine = std::sin(glm::radians(latitude)),
                 bulge = 1 - (1 - squash) * sine * sine;
    return glm::radians(radii.x) / std::sqrt(bulge) *
           glm::dvec2(std::cos(glm::radians(latitude)), squash / bulge);
}

} // namespace sphermite::toolkit
