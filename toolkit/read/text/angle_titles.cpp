#include "read/text/angle_titles.hpp"

#include "options/syntax.hpp"
#include "read/text/word_lines.hpp"

#include <algorithm>
#include <vector>

namespace sphermite::toolkit {
namespace {

bool isLetter(char c) {
    return c >= 'a' && c <= 'z';
}

/// "lonW" is two words. "lats" is a plural, so there the capital counts.
std::string withDirectionApart(std::string_view title) {
    const std::string text = lowerCase(title);
    if (text == "lonw" || text == "longw" || text == "wlon" || text == "wlong") {
        return "lon w";
    }
    return title == "latS" || title == "LatS" ? "lat s" : text;
}

/// With words for the signs in "-W", "W+" and "W<0", but not for those in "lon-W" and "-180".
std::vector<std::string> wordsWithSigns(std::string_view title) {
    const std::string text = ' ' + withDirectionApart(title) + "  ";
    std::string spelt;
    for (std::size_t i = 1; i + 2 < text.size(); ++i) {
        const char c = text[i], before = text[i - 1], after = text[i + 1];
        const bool isSign =
            (c == '-' || c == '+') && (isLetter(before) != isLetter(after)) && (after < '0' || after > '9');
        const bool comparesToZero =
            (c == '<' || c == '>') && text.substr(i + 1, 2).find('0') != std::string::npos;
        const bool meansWith = c == 'w' && before == ' ' && after == '/' && text[i + 2] != 'e';
        if (isSign || comparesToZero) {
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
    return word == "positive" || word == "pos" || word == "plus"    ? 1
           : word == "negative" || word == "neg" || word == "minus" ? -1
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

} // namespace

bool namesWay(std::string_view word, std::string_view way) {
    return word == way.substr(0, 1) || word == way || word == std::string(way) + "ward";
}

std::string columnName(std::string_view title) {
    const std::string text = withDirectionApart(title);
    std::string word = text.substr(0, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    if (const std::vector<std::string> words = wordsIn(text);
        words.size() > 1 && (word == "west" || word == "east" || word == "north" || word == "south")) {
        word = words[1];
    }
    return word == "lat" || word == "latitude"                                       ? "lat"
           : word == "lon" || word == "long" || word == "lng" || word == "longitude" ? "lon"
                                                                                     : text;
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

bool saysReversed(std::string_view title, std::string_view name) {
    const int sense = senseBySign(title, name);
    const std::vector<int> ways = waysAndSignsIn(title, name).ways;
    return sense != 0 ? sense < 0 : !ways.empty() && std::ranges::count(ways, 1) == 0;
}

} // namespace sphermite::toolkit
