#include "read/text/angle_titles.hpp"

#include "options/syntax.hpp"
#include "read/text/word_lines.hpp"

#include <algorithm>
#include <array>
#include <numbers>

namespace sphermite::toolkit {
namespace {

bool isLetter(char c) {
    return c >= 'a' && c <= 'z';
}

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

/// "lat" or "lon" for any word for those, and else nothing.
std::string angleNamed(std::string_view word) {
    return word == "lat" || word == "latitude"                                       ? "lat"
           : word == "lon" || word == "long" || word == "lng" || word == "longitude" ? "lon"
                                                                                     : "";
}

/// "lonW" and "WestLongitude" are two words. "lats" and "lat(s)" are plurals, so there the capital counts.
std::string withDirectionApart(std::string_view title) {
    const std::string text = lowerCase(title);
    for (const std::string way : {"west", "east", "north", "south", "w"}) {
        const std::string rest = text.starts_with(way) ? text.substr(way.size())
                                 : text.ends_with(way) ? text.substr(0, text.size() - way.size())
                                                       : "";
        if (!angleNamed(rest).empty()) {
            return angleNamed(rest).append(" ").append(way);
        }
    }
    return title == "latS" || title == "LatS" ? "lat s"
           : title.ends_with("(s)") && !angleNamed(text.substr(0, text.size() - 3)).empty()
               ? text.substr(0, text.size() - 3)
               : text;
}

/// Whether the + or - at this place is a sign, as in "-W", "W+" and "west: -". In "lon-W", "lon - deg E" and
/// "-180" it gives no way a sign. `text` starts and ends with a bracket.
bool isSignAt(const std::string& text, std::size_t at) {
    const std::size_t next = text.find_first_not_of(' ', at + 1);
    const char before = text[text.find_last_not_of(' ', at - 1)], after = text[next];
    if (isLetter(text[at - 1]) || isLetter(text[at + 1])) {
        return isLetter(text[at - 1]) != isLetter(text[at + 1]) && !isDigit(text[at + 1]);
    }
    const bool isDash = (isLetter(before) || isDigit(before) || before == ')') && isLetter(after) &&
                        text.substr(next, 4) != "for ";
    return !isDigit(after) && (text[at] == '+' || !isDash);
}

/// With words for the signs, and for those in "W<0".
std::vector<std::string> wordsWithSigns(std::string_view title) {
    const std::string text = '(' + withDirectionApart(title) + " )";
    std::string spelt;
    for (std::size_t i = 1; i + 2 < text.size(); ++i) {
        const char c = text[i];
        const bool comparesToZero =
            (c == '<' || c == '>') && text.substr(i + 1, 2).find('0') != std::string::npos;
        const bool meansWith = c == 'w' && (text[i - 1] == ' ' || text[i - 1] == '(') && text[i + 1] == '/' &&
                               (text[i + 2] == ' ' || (isLetter(text[i + 2]) && text[i + 2] != 'e'));
        if (((c == '-' || c == '+') && isSignAt(text, i)) || comparesToZero) {
            spelt += c == '-' || c == '<' ? " negative " : " positive ";
        } else if (!meansWith) {
            spelt += c;
        }
    }
    return wordsIn(spelt);
}

bool namesWayOrUnit(const std::string& word, const std::string& way) {
    return namesWay(word, way) || word == "deg" + way.substr(0, 1);
}

int signOfWord(const std::string& word) {
    const auto isAmong = [&](std::string_view words) {
        return words.find(' ' + word + ' ') != std::string_view::npos;
    };
    return isAmong(" positive pos plus increasing increases greater ")       ? 1
           : isAmong(" negative neg minus decreasing decreases less below ") ? -1
                                                                             : 0;
}

/// In their order, with 1 for north, east and positive, and -1 for their opposites.
struct WaysAndSigns {
    std::vector<int> ways, signs;
    std::size_t waysBeforeSign = 0;
};

WaysAndSigns waysAndSignsIn(std::string_view title, std::string_view name) {
    const std::string forward = name == "lat" ? "north" : "east", backward = name == "lat" ? "south" : "west";
    WaysAndSigns found;
    for (const std::string& word : wordsWithSigns(title)) {
        if (namesWayOrUnit(word, forward) || namesWayOrUnit(word, backward)) {
            found.ways.push_back(namesWayOrUnit(word, forward) ? 1 : -1);
            found.waysBeforeSign += found.signs.empty() ? 1U : 0U;
        } else if (signOfWord(word) != 0) {
            found.signs.push_back(signOfWord(word));
        }
    }
    return found;
}

/// Whether a title or a unit says that its numbers rise to the south or to the west. "Longitude (W)" and
/// "east is negative" do. "Longitude (E/W)" and "west is negative" do not.
bool saysReversed(std::string_view title, std::string_view name) {
    const int sense = senseBySign(title, name);
    const std::vector<int> ways = waysAndSignsIn(title, name).ways;
    return sense != 0 ? sense < 0 : !ways.empty() && std::ranges::count(ways, 1) == 0;
}

} // namespace

bool namesWay(std::string_view word, std::string_view way) {
    return word == way.substr(0, 1) || word == way || word == std::string(way) + "ward";
}

std::string columnName(std::string_view title) {
    const std::string text = withDirectionApart(title);
    std::string word = text.substr(0, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    if (const std::vector<std::string> words = wordsIn(text);
        words.size() > 1 && std::ranges::any_of(std::array{"west", "east", "north", "south"},
                                                [&](const char* way) { return namesWay(word, way); })) {
        word = words[1];
    }
    return angleNamed(word).empty() ? lowerCase(title) : angleNamed(word);
}

int senseBySign(std::string_view title, std::string_view name) {
    const auto [ways, signs, waysBeforeSign] = waysAndSignsIn(title, name);
    if (ways.empty() || signs.empty()) {
        return 0;
    }
    // Ways and signs pair in order. In "E/W, negative west", the sign goes with the way that follows it.
    const std::size_t paired = ways.size() == signs.size() ? 0 : std::min(waysBeforeSign, ways.size() - 1);
    return ways[paired] * signs[0];
}

AngleMeaning meaningOfTitles(std::span<const std::string> titles, std::string_view name) {
    const std::string angles = name == "lat" ? "latitudes" : "longitudes";
    AngleMeaning meaning;
    bool isReversed = false, isFromPole = false;
    for (const std::string& title : titles) {
        isReversed = isReversed || saysReversed(title, name);
        for (const std::string& word : wordsIn(title)) {
            meaning.scale = word == "rad" || word == "radian" || word == "radians" ? 180 / std::numbers::pi
                                                                                   : meaning.scale;
            isFromPole = isFromPole || word.starts_with("colat");
        }
    }
    if (meaning.scale != 1) {
        meaning.remarks.push_back(angles + " are in radians");
    }
    if (isFromPole || isReversed) {
        meaning.scale *= -1;
        meaning.offset = isFromPole ? 90 : 0;
        meaning.remarks.push_back(angles + (isFromPole      ? " count from the north pole"
                                            : name == "lat" ? " rise to the south"
                                                            : " rise to the west"));
    }
    return meaning;
}

} // namespace sphermite::toolkit
