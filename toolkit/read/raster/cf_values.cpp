#include "read/raster/cf_values.hpp"

#include "read/messages.hpp"
#include "read/text/word_lines.hpp"

namespace sphermite::toolkit {
namespace {

struct TypeFacts {
    /// 0 for floats.
    int bits;
    bool isSigned;
    /// What the library writes where a program wrote nothing.
    double defaultFill;
};

TypeFacts factsOf(CfType type) {
    static const std::map<CfType, TypeFacts> facts{{CfType::Byte, {8, true, -127}},
                                                   {CfType::Short, {16, true, -32767}},
                                                   {CfType::Int, {32, true, -2147483647}},
                                                   {CfType::Int64, {64, true, -0x1p63}},
                                                   {CfType::UnsignedByte, {8, false, 255}},
                                                   {CfType::UnsignedShort, {16, false, 65535}},
                                                   {CfType::UnsignedInt, {32, false, 4294967295}},
                                                   {CfType::UnsignedInt64, {64, false, 0x1p64}}};
    return facts.contains(type) ? facts.at(type) : TypeFacts{0, true, 0x1.ep122};
}

bool isFloat(CfType type) {
    return type == CfType::Float || type == CfType::Double;
}

/// Numbers that are too large for the type stay as they are.
double roundedTo(CfType type, double number) {
    return type == CfType::Float && std::abs(number) <= std::numeric_limits<float>::max()
               ? double(float(number))
               : number;
}

std::ptrdiff_t countAmong(const std::vector<std::string>& words,
                          std::initializer_list<std::string_view> wanted) {
    return std::ranges::count_if(
        words, [&](const std::string& word) { return std::ranges::count(wanted, word) > 0; });
}

class Decoder {
public:
    Decoder(const CfVariable& variable, const Path& path)
        : variable_(variable), path_(path), facts_(factsOf(variable.type)),
          encoding_{packingNumber("scale_factor", 1), packingNumber("add_offset", 0)} {
        // netCDF 3 has only signed integers. An attribute says if they are meant otherwise, or for bytes and
        // shorts a range that only unsigned ones reach.
        const std::string declared = lowerCase(variable.text("_Unsigned"));
        const bool isSigned =
            declared == "true" ? false : declared == "false" || (facts_.isSigned && !hasUnsignedRange());
        wrap_ =
            facts_.bits == 0 || isSigned == facts_.isSigned ? 0 : std::ldexp(isSigned ? -1 : 1, facts_.bits);
    }

    CfMeaning decode(std::span<double> stored) const {
        const std::vector<double> markers = declaredMarkers();
        const bool isUnsignedByRange =
            wrap_ != 0 && facts_.bits == 16 && !variable_.attributes.contains("_Unsigned");
        const bool fills = variable_.hasDefaultFill && (wrap_ == 0 || isUnsignedByRange) &&
                           !variable_.attributes.contains("_FillValue");
        const Limit low = limit(0), high = limit(1);
        std::size_t unwritten = 0;
        CfMeaning meaning{encoding_, storedRange(low, high)};
        for (std::size_t i = 0; i < stored.size(); ++i) {
            detail::checkpointAt(i);
            const double value = asMeant(stored[i]);
            const bool isMarked = std::ranges::find(markers, value) != markers.end();
            const bool isUnwritten = !isMarked && fills && stored[i] == facts_.defaultFill;
            const bool isOutside = !isMarked && !isUnwritten &&
                                   (judged(low, value) < low.number || judged(high, value) > high.number);
            unwritten += isUnwritten ? 1 : 0;
            meaning.outOfRange += isOutside ? 1 : 0;
            stored[i] =
                isMarked || isUnwritten || isOutside ? std::numeric_limits<double>::quiet_NaN() : value;
        }
        // These may well have the default among their data, so the user hears of it.
        if (unwritten > 0 && (facts_.bits == 8 || isUnsignedByRange)) {
            warn(path_, variable_.name + " declares no _FillValue, so netCDF's default of " +
                            std::to_string(int(facts_.defaultFill)) + " marks " + std::to_string(unwritten) +
                            " voids. If those are data, name another number with " + spell("nodata"));
        }
        return meaning;
    }

private:
    struct Limit {
        double number;
        CfType type = CfType::Double;
        bool isUnpacked = false;
        /// Whether its attribute is of an integer type.
        bool isWhole = false;
    };

    bool hasUnsignedRange() const {
        const Limit low = limit(0), high = limit(1);
        const double count = std::ldexp(1.0, facts_.bits);
        // A lone maximum in floats may be a limit of the quantity, which can still be negative.
        const bool startsAtZero = low.number >= 0 || (low.number == -HUGE_VAL && high.isWhole);
        return facts_.bits <= 16 && !high.isUnpacked && high.number >= count / 2 && high.number < count &&
               startsAtZero;
    }

    /// Some programs write them as text.
    std::vector<double> numbersOf(const std::string& name) const {
        if (!variable_.attributes.contains(name)) {
            return {};
        }
        std::vector<double> numbers = variable_.attributes.at(name).numbers;
        const std::string text = variable_.text(name);
        WordLines words(text, path_, "");
        for (std::size_t i = 0, count = words.next() ? words.size() : 0; i < count; ++i) {
            const auto number = parseNumber(words.word(i));
            if (!number) {
                return {};
            }
            numbers.push_back(*number);
        }
        return numbers;
    }

    double packingNumber(const std::string& name, double fallback) const {
        const std::vector<double> given = numbersOf(name);
        if (variable_.attributes.contains(name) && (given.size() != 1 || !std::isfinite(given[0]))) {
            throw FileError(path_, "the " + name + " of " + variable_.name + " is not one finite number");
        }
        return given.empty() ? fallback : given[0];
    }

    double asMeant(double number) const {
        return (wrap_ > 0 && number < 0) || (wrap_ < 0 && number >= -wrap_ / 2) ? number + wrap_ : number;
    }

    std::vector<double> declaredMarkers() const {
        std::vector<double> markers = numbersOf("_FillValue");
        std::ranges::copy(numbersOf("missing_value"), std::back_inserter(markers));
        for (double& marker : markers) {
            marker = asMeant(roundedTo(variable_.type, marker));
        }
        return markers;
    }

    /// The conventions want limits in the stored type. NOAA's reanalyses, and others, give those of packed
    /// integers in the floats that they unpack to.
    bool isUnpacked(const CfVariable::Attribute& limit) const {
        const auto packing = variable_.attributes.find(
            variable_.attributes.contains("scale_factor") ? "scale_factor" : "add_offset");
        if (packing == variable_.attributes.end() || limit.type == variable_.type) {
            return false;
        }
        const auto hasFraction = [](double number) { return number != std::floor(number); };
        return fitsOnlyUnpacked(limit.numbers) ||
               (isFloat(limit.type) &&
                (limit.type == packing->second.type || std::ranges::any_of(limit.numbers, hasFraction)));
    }

    /// Whether limits are too large for signed shorts, but not for what those unpack to.
    bool fitsOnlyUnpacked(const std::vector<double>& limits) const {
        constexpr double reach = 32768;
        const auto isReached = [&](double number) {
            return std::abs(number - encoding_.offset) <= (reach + 1) * std::abs(encoding_.scale);
        };
        return variable_.type == CfType::Short && !variable_.attributes.contains("_Unsigned") &&
               std::ranges::all_of(limits, isReached) &&
               std::ranges::any_of(limits, [&](double number) { return number > reach + 1; });
    }

    /// `end` is 0 for the lower one, and 1 for the upper.
    Limit limit(std::size_t end) const {
        const bool hasRange = numbersOf("valid_range").size() == 2;
        const std::string name = hasRange ? "valid_range" : end == 0 ? "valid_min" : "valid_max";
        const std::vector<double> given = numbersOf(name);
        if (given.size() != (hasRange ? 2 : 1) || std::isnan(given[hasRange ? end : 0])) {
            return {end == 0 ? -HUGE_VAL : HUGE_VAL};
        }
        const CfVariable::Attribute& attribute = variable_.attributes.at(name);
        const double number = given[hasRange ? end : 0];
        if (isUnpacked(attribute)) {
            return {number, attribute.type, true};
        }
        return {.number =
                    attribute.type == variable_.type ? asMeant(number) : roundedTo(variable_.type, number),
                .isWhole = factsOf(attribute.type).bits > 0};
    }

    /// A stored number as a limit sees it. An unpacked limit holds to within half a step of the integers,
    /// since packing has rounded the values that it was written for.
    double judged(const Limit& limit, double value) const {
        if (!limit.isUnpacked) {
            return value;
        }
        const double unpacked = roundedTo(limit.type, encoding_.offset + encoding_.scale * value);
        return facts_.bits > 0 && std::abs(unpacked - limit.number) <= std::abs(encoding_.scale) / 2
                   ? limit.number
                   : unpacked;
    }

    glm::dvec2 storedRange(const Limit& low, const Limit& high) const {
        glm::dvec2 range(-HUGE_VAL, HUGE_VAL);
        for (const Limit* one : {&low, &high}) {
            const double number =
                one->isUnpacked ? (one->number - encoding_.offset) / encoding_.scale : one->number;
            const bool isLower = (one == &low) != (one->isUnpacked && encoding_.scale < 0);
            range = isLower ? glm::dvec2(std::fmax(range.x, number), range.y)
                            : glm::dvec2(range.x, std::fmin(range.y, number));
        }
        return range;
    }

    const CfVariable& variable_;
    const Path& path_;
    TypeFacts facts_;
    Encoding encoding_;
    /// What a number gains whose top bit is meant the other way.
    double wrap_ = 0;
};

} // namespace

CfMeaning decodeCf(const CfVariable& variable, std::span<double> stored, const Path& path) {
    return Decoder(variable, path).decode(stored);
}

bool isVectorComponent(const CfVariable& variable) {
    const std::string name = variable.text("standard_name");
    // A cause has no say in the direction, and a modifier such as "standard_error" follows a blank.
    std::string quantity = name.substr(0, name.find("_due_to_"));
    // Digits are part of their words, as in the isotope 90Y.
    std::ranges::replace_if(
        quantity, [](char c) { return c >= '0' && c <= '9'; }, 'n');
    const std::vector<std::string> words = wordsIn(quantity);
    // CF keeps the standard name for a statistic, and these do not change sign with the component.
    const bool losesSign =
        countAmong(wordsIn(variable.text("cell_methods")),
                   {"variance", "deviation", "square", "squares", "absolute", "maximum", "minimum"}) > 0;
    // Two directions, as in a product or a derivative of components, reverse together.
    return countAmong(words, {"eastward", "northward", "westward", "southward", "x", "y"}) % 2 == 1 &&
           countAmong(words, {"square", "magnitude", "coordinate", "index", "angle"}) == 0 &&
           name.find(' ') == std::string::npos && !losesSign;
}

bool seemsVectorComponent(const CfVariable& variable) {
    // ECMWF's files say "unknown".
    if (const std::string name = variable.text("standard_name"); !name.empty() && name != "unknown") {
        return false;
    }
    const std::vector<std::string> words = wordsIn(variable.text("long_name"));
    if (words.empty()) {
        // A lone "v" may stand for any value, unless it is a speed.
        const std::vector<std::string> own = wordsIn(variable.ownName()),
                                       unit = wordsIn(variable.text("units"));
        const bool isSpeed = unit.size() == 2 && unit[0].ends_with('m') && unit[1].starts_with('s');
        return countAmong(own, {"uwnd", "vwnd", "ugrd", "vgrd", "uvel", "vvel", "ua", "va", "uas", "vas",
                                "uo", "vo", "ugos", "vgos", "taux", "tauy", "tauu", "tauv"}) > 0 ||
               (countAmong(own, {"u", "v"}) > 0 && (isSpeed || countAmong(own, {"wind", "water"}) > 0 ||
                                                    variable.ownName().substr(1, 2) == "10"));
    }
    return countAmong(words, {"zonal", "meridional", "eastward", "northward", "u", "v"}) > 0 &&
           countAmong(words, {"wind", "winds", "velocity", "current", "stress", "component", "flux"}) > 0 &&
           countAmong(words, {"speed"}) == 0;
}

} // namespace sphermite::toolkit
