// The World Magnetic Model's .COF and the IGRF's .shc. Both are Schmidt semi-normalised, and change with
// time.
#include "read/sh/model_terms.hpp"
#include "read/text/text_decoding.hpp"

#include <sphermite/detail/number_text.hpp>

#include <set>

namespace sphermite::toolkit {
namespace {

bool isYear(double number) {
    return number > 1000 && number < 3000;
}

/// The file samples a spline at `step` + 1 times in each piece, so Lagrange's polynomial through them is that
/// piece. With a step of 0, each value holds until the next.
std::vector<double> epochWeights(const std::vector<double>& times, std::size_t step, double epoch) {
    std::size_t first = 0;
    while (step == 0 && first + 1 < times.size() && times[first + 1] <= epoch) {
        ++first;
    }
    while (step > 0 && first + 2 * step < times.size() && times[first + step] < epoch) {
        first += step;
    }
    std::vector<double> weights(times.size());
    const std::size_t end = std::min(first + step + 1, times.size());
    for (std::size_t i = first; i < end; ++i) {
        weights[i] = 1;
        for (std::size_t j = first; j < end; ++j) {
            weights[i] *= i == j ? 1 : (epoch - times[j]) / (times[i] - times[j]);
        }
    }
    return weights;
}

} // namespace

bool declaresWmm(std::string_view start) {
    WordLines lines(start, {});
    return lines.next() && lines.size() >= 2 && isYear(finiteNumber(lines.word(0)).value_or(0)) &&
           !finiteNumber(lines.word(1)) && lines.next() && lines.isNumbers(6, 6) && lines.word(0) == "1" &&
           lines.word(1) == "0";
}

ShText readWmm(const InputFile& file, const ReadHints& hints) {
    const std::string text = decodeText(file.whole(), file.path());
    WordLines lines(text, file.path());
    lines.require("its header");
    if (!isYear(finiteNumber(lines.word(0)).value_or(0))) {
        lines.fail("expected a year and a name, as the WMM has. A .COF of several models cannot be read: use "
                   "its .shc");
    }
    const double epoch = hints.epoch.value_or(lines.number(0)), years = epoch - lines.number(0);
    if (years < 0 || years > 5) {
        warn(file.path(), "it holds for five years from " + std::string(lines.word(0)) +
                              ", and the epoch lies outside them");
    }
    std::map<std::string, std::string> attributes{{"modelname", std::string(lines.word(1))},
                                                  {"epoch", detail::numberText(epoch)}};
    ModelTerms terms;
    const std::string end = "its closing line of nines";
    for (lines.require(end); !lines.word(0).starts_with("9999"); lines.require(end)) {
        terms.add(lines, ModelTerms::indicesAt(lines, 0, sh::Band::maxDegree),
                  glm::dvec2(lines.number(2), lines.number(3)) +
                      years * glm::dvec2(lines.number(4), lines.number(5)));
    }
    return terms.finish(file.path(), {-1, -1}, Normalization::Schmidt, hints, std::move(attributes));
}

bool declaresShc(std::string_view start) {
    WordLines lines(start, {});
    if (!lines.next() || !lines.isNumbers(5, 7) || lines.number(0) < 1 || lines.number(0) > lines.number(1)) {
        return false;
    }
    const double count = lines.number(2);
    return lines.next() && double(lines.size()) == count && isYear(finiteNumber(lines.word(0)).value_or(0)) &&
           lines.next() && double(lines.size()) == count + 2;
}

ShText readShc(const InputFile& file, const ReadHints& hints) {
    const std::string text = decodeText(file.whole(), file.path());
    WordLines lines(text, file.path());
    lines.require("its header");
    const auto degree = int(lines.whole(1, 0, sh::Band::maxDegree));
    const auto count = std::size_t(lines.whole(2, 1, 1000000)), order = std::size_t(lines.whole(3, 0, 20));
    const std::size_t given = lines.size() > 4 ? std::size_t(lines.whole(4, 0, 1000)) : 0;
    const std::size_t step = order == 1                 ? 0
                             : given > 0 && given <= 20 ? given
                                                        : std::max<std::size_t>(order, 2) - 1;
    if (count > 1 && step + 1 < order) {
        warn(file.path(), "it has too few epochs in each piece to fix its spline of order " +
                              std::to_string(order) + ", so one of order " + std::to_string(step + 1) +
                              " is used between them");
    }
    std::vector<double> times;
    while (times.size() < count) {
        lines.require("its epochs");
        for (std::size_t i = 0; i < lines.size(); ++i) {
            times.push_back(lines.number(i));
        }
    }
    if (times.size() != count || std::ranges::adjacent_find(times, std::greater_equal()) != times.end()) {
        lines.fail("expected " + std::to_string(count) + " rising epochs");
    }
    const double epoch = hints.epoch.value_or(times.back());
    const std::string span =
        "from " + detail::numberText(times.front()) + " to " + detail::numberText(times.back());
    if (count > 1 && (epoch < times.front() || epoch > times.back())) {
        throw FileError(file.path(), "holds " + span + ", and " + spell("epoch") + " lies outside that");
    }
    if (count > 1 && !hints.epoch) {
        warn(file.path(), "it holds " + span + ", and its last epoch is taken: see " + spell("epoch"));
    }
    const std::vector<double> weights = epochWeights(times, step, epoch);
    ModelTerms terms;
    std::set<std::pair<int, int>> seen;
    while (lines.next()) {
        glm::ivec2 indices = ModelTerms::indicesAt(lines, 0, degree, true);
        // Some files give h the same order as g, on the next line.
        indices.y *= seen.contains({indices.x, indices.y}) ? -1 : 1;
        if (!seen.emplace(indices.x, indices.y).second) {
            lines.fail("repeats a degree and an order");
        }
        double sum = 0;
        for (std::size_t i = 0; i < count; ++i) {
            sum += weights[i] * lines.number(2 + i);
        }
        terms.add(lines, indices, {sum, 0}, false);
    }
    if (!seen.contains({degree, -degree})) {
        throw FileError(file.path(),
                        "is cut short: its header promises terms up to degree " + std::to_string(degree));
    }
    return terms.finish(file.path(), {degree, degree}, Normalization::Schmidt, hints,
                        {{"epoch", detail::numberText(epoch)}});
}

} // namespace sphermite::toolkit
