// ICGEM's .gfc: keywords up to "end_of_head", and then a key and a term on each line.
#include "read/sh/model_terms.hpp"
#include "read/text/text_decoding.hpp"

#include <sphermite/detail/number_text.hpp>

#include <chrono>

namespace sphermite::toolkit {
namespace {

/// From yyyymmdd, or yyyymmdd.hhmm.
double icgemYear(const WordLines& lines, std::size_t index) {
    using namespace std::chrono;
    const double stamp = lines.number(index);
    const auto whole = unsigned(std::clamp(stamp, 0.0, 99999999.0));
    const year_month_day date{year(int(whole / 10000)), month(whole / 100 % 100), day(whole % 100)};
    if (!date.month().ok()) {
        lines.fail("expected a date as yyyymmdd, not " + std::string(lines.word(index).substr(0, 40)));
    }
    const double clock = std::round((stamp - whole) * 1e4),
                 dayShare = (std::floor(clock / 100) + std::fmod(clock, 100) / 60) / 24;
    return int(date.year()) + (double((sys_days(date) - sys_days(date.year() / 1 / 1)).count()) + dayShare) /
                                  (date.year().is_leap() ? 366 : 365);
}

/// A term that changes is gfct + trnd t + acos cos(2 pi t / period) + asin sin(2 pi t / period), with t in
/// years from its start. Version 1 of the format gives the start on the gfct line. Version 2 gives each line
/// a span in which it holds.
class TimeVariation {
public:
    TimeVariation(std::optional<double> epoch, bool hasSpans) : epoch_(epoch), hasSpans_(hasSpans) {}

    double weight(const WordLines& lines, const glm::ivec2& indices) {
        const std::string_view key = lines.word(0);
        const bool isWave = key == "acos" || key == "asin";
        if (!isWave && key != "gfct" && key != "trnd" && key != "dot") {
            lines.fail("has the key \"" + std::string(key.substr(0, 40)) +
                       "\", which this release does not know");
        }
        varies_ = true;
        const std::pair term(indices.x, indices.y);
        if (hasSpans_) {
            const std::size_t last = lines.size() - (isWave ? 2 : 1);
            if (!epoch_) {
                lines.fail("its terms hold for spans of time: choose one with " + spell("epoch"));
            }
            const bool holds = icgemYear(lines, last - 1) <= *epoch_ && *epoch_ < icgemYear(lines, last);
            isCovered_[term] = isCovered_[term] || holds;
            if (!holds) {
                return 0;
            }
            starts_[term] = icgemYear(lines, last - 1);
        } else if (key == "gfct") {
            starts_[term] = icgemYear(lines, lines.size() - 1);
        }
        if (key == "gfct" || !epoch_) {
            return key == "gfct" ? 1 : 0;
        }
        if (!starts_.contains(term)) {
            lines.fail("has no gfct line before it, to give its start");
        }
        const double time = *epoch_ - starts_[term],
                     phase = isWave ? 2 * std::numbers::pi * time / lines.number(lines.size() - 1) : 0;
        if (!std::isfinite(phase)) {
            lines.fail("has a period of zero");
        }
        return !isWave ? time : key == "acos" ? std::cos(phase) : std::sin(phase);
    }

    void finish(const Path& path) const {
        if (!std::ranges::all_of(isCovered_, [](const auto& entry) { return entry.second; })) {
            throw FileError(path, "has terms that do not hold at this " + spell("epoch"));
        }
        if (varies_ != epoch_.has_value()) {
            warn(path, varies_ ? "it changes with time, and its trends and waves are left out: see " +
                                     spell("epoch")
                               : "it does not change with time, so " + spell("epoch") + " does nothing");
        }
    }

private:
    std::optional<double> epoch_;
    bool hasSpans_;
    bool varies_ = false;
    std::map<std::pair<int, int>, double> starts_;
    std::map<std::pair<int, int>, bool> isCovered_;
};

} // namespace

bool declaresIcgem(std::string_view start) {
    return start.find("\nend_of_head") != std::string_view::npos &&
           start.find("\nend_of_header") == std::string_view::npos;
}

ShText readIcgem(const InputFile& file, const ReadHints& hints) {
    const std::string text = decodeText(file.whole(), file.path());
    WordLines lines(text, file.path());
    std::map<std::string, std::string> attributes;
    int degree = -1;
    for (lines.require("end_of_head"); !lines.word(0).starts_with("end_of_head");
         lines.require("end_of_head")) {
        constexpr std::string_view kept = " product_type modelname earth_gravity_constant gravity_constant "
                                          "radius errors norm tide_system format ";
        const std::string key = lowerCase(lines.word(0));
        // Free text may stand above the header.
        if (key.starts_with("begin_of_head")) {
            attributes.clear();
        } else if (key == "max_degree") {
            degree = int(lines.whole(1, 0, sh::Band::maxDegree));
        } else if (lines.size() > 1 && kept.find(' ' + key + ' ') != std::string_view::npos) {
            attributes[key] = lines.word(1);
        }
    }
    const std::string norm = attributes.contains("norm") ? lowerCase(attributes["norm"]) : "fully_normalized";
    if (norm != "fully_normalized" && norm != "unnormalized") {
        throw FileError(file.path(), "has the norm \"" + norm.substr(0, 40) +
                                         "\", and only fully_normalized and unnormalized are known");
    }
    TimeVariation variation(hints.epoch,
                            attributes.contains("format") && attributes["format"].starts_with("icgem2"));
    ModelTerms terms;
    int highestOrder = -1;
    while (lines.next()) {
        if (const std::string key = lowerCase(lines.word(0)); key.starts_with("comment") || key == "key") {
            continue;
        }
        const glm::ivec2 indices = ModelTerms::indicesAt(lines, 1, degree < 0 ? sh::Band::maxDegree : degree);
        highestOrder = indices.x == degree ? std::max(highestOrder, indices.y) : highestOrder;
        const bool isStatic = lines.word(0) == "gfc";
        terms.add(lines, indices,
                  (isStatic ? 1 : variation.weight(lines, indices)) *
                      glm::dvec2(lines.number(3), indices.y == 0 && lines.size() == 4 ? 0 : lines.number(4)),
                  isStatic);
    }
    variation.finish(file.path());
    if (hints.epoch) {
        attributes["epoch"] = detail::numberText(*hints.epoch);
    }
    // A file that is sorted by order reaches its highest degree long before its end. Terms may be left out,
    // so this is no proof: EGM2008 has degree 2190 and order 2159.
    if (highestOrder >= 0 && highestOrder < 0.98 * degree) {
        warn(file.path(), "it may be cut short: its degree " + std::to_string(degree) + " ends at order " +
                              std::to_string(highestOrder) + ", and missing terms count as zero");
    }
    return terms.finish(file.path(), {degree, -1},
                        norm == "unnormalized" ? Normalization::None : Normalization::Full, hints,
                        std::move(attributes));
}

} // namespace sphermite::toolkit
