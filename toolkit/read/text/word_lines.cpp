#include "read/text/word_lines.hpp"

#include "options/syntax.hpp"
#include "read/messages.hpp"

#include <sphermite/detail/number_text.hpp>

#include <iterator>
#include <sstream>

namespace sphermite::toolkit {

std::optional<double> parseNumber(std::string_view word) {
    word.remove_prefix(word.starts_with('+') && !word.starts_with("+-") ? 1 : 0);
    double number = 0;
    const auto [end, error] = detail::fromChars(word.data(), word.data() + word.size(), number);
    const auto used = std::size_t(end - word.data());
    if (error == std::errc::invalid_argument) {
        return std::nullopt;
    }
    if (used < word.size()) {
        return word[used] == 'D' || word[used] == 'd' ? parseNumber(std::string(word).replace(used, 1, "e"))
                                                      : std::nullopt;
    }
    const bool underflows = word.find('-', 1) != std::string_view::npos;
    return error == std::errc() ? number : underflows ? 0 : HUGE_VAL;
}

std::optional<double> finiteNumber(std::string_view word) {
    const std::optional<double> number = parseNumber(word);
    return number && std::isfinite(*number) ? number : std::nullopt;
}

bool WordLines::next() {
    detail::checkpoint();
    const auto isGap = [](char c) { return c == ' ' || c == '\t' || c == ',' || c == '\r'; };
    for (words_.clear(); words_.empty() && !rest_.empty(); ++line_) {
        std::string_view line = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
        for (const char mark : commentMarks_) {
            line = line.substr(0, line.find(mark));
        }
        for (const char *start = line.data(), *const end = start + line.size();
             (start = std::find_if_not(start, end, isGap)) != end; start += words_.back().size()) {
            words_.emplace_back(start, std::find_if(start, end, isGap));
        }
    }
    return !words_.empty();
}

void WordLines::require(const std::string& what) {
    if (!next()) {
        throw FileError(path_, "is cut short: it ends before " + what);
    }
}

std::string_view WordLines::word(std::size_t index) const {
    if (index >= words_.size()) {
        fail("is cut short: it has " + std::to_string(words_.size()) + " words, and needs more");
    }
    return words_[index];
}

double WordLines::number(std::size_t index) const {
    const auto value = finiteNumber(word(index));
    if (!value) {
        fail('"' + std::string(word(index).substr(0, 40)) + "\" is not a finite number");
    }
    return *value;
}

std::int64_t WordLines::whole(std::size_t index, std::int64_t low, std::int64_t high) const {
    const double value = number(index);
    if (value != std::floor(value) || value < double(low) || value > double(high)) {
        fail("expected a whole number from " + std::to_string(low) + " to " + std::to_string(high) +
             ", not " + std::string(word(index).substr(0, 40)));
    }
    return std::int64_t(value);
}

std::string_view WordLines::from(std::size_t index) const {
    return {word(index).data(), words_.back().data() + words_.back().size()};
}

bool WordLines::isNumbers(std::size_t fewest, std::size_t most) const {
    return size() >= fewest && size() <= most &&
           std::ranges::all_of(words_, [](std::string_view word) { return finiteNumber(word).has_value(); });
}

std::vector<std::string> wordsIn(std::string_view text) {
    std::string spaced = lowerCase(text);
    std::ranges::replace_if(
        spaced, [](char c) { return c < 'a' || c > 'z'; }, ' ');
    std::istringstream words(spaced);
    return {std::istream_iterator<std::string>(words), {}};
}

} // namespace sphermite::toolkit
