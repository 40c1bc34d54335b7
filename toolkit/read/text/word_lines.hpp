// Lines of words, for text formats that programs write to a fixed plan.
#pragma once

#include "options/errors.hpp"

#include <optional>

namespace sphermite::toolkit {

/// Takes a leading plus and Fortran's D exponent too. Nothing unless the whole word is a number. One that is
/// too large is infinite.
std::optional<double> parseNumber(std::string_view word);
/// Nothing for NaN and infinity too.
std::optional<double> finiteNumber(std::string_view word);

/// The runs of letters, in lower case.
std::vector<std::string> wordsIn(std::string_view text);

class WordLines {
public:
    /// `text` must outlive it. Blanks and commas separate words, and a line ends at any of `commentMarks`.
    WordLines(std::string_view text, Path path, std::string_view commentMarks = "#")
        : rest_(text), path_(std::move(path)), commentMarks_(commentMarks) {}

    /// Moves to the next line that has a word, and returns false at the end.
    bool next();
    /// The same, but the end is an error.
    void require(const std::string& what);

    std::size_t size() const { return words_.size(); }
    std::size_t lineNumber() const { return line_; }
    const Path& path() const { return path_; }
    /// All that follows the current line.
    std::string_view rest() const { return rest_; }

    // These throw, with the line's number, if the word is missing or is something else.
    std::string_view word(std::size_t index) const;
    double number(std::size_t index) const;
    std::int64_t whole(std::size_t index, std::int64_t low, std::int64_t high) const;
    /// The line from this word on.
    std::string_view from(std::size_t index) const;

    /// Whether the line has between these counts of words, and all are numbers.
    bool isNumbers(std::size_t fewest, std::size_t most) const;

    [[noreturn]] void fail(const std::string& cause) const { throw FileError(path_, line_, cause); }

private:
    std::string_view rest_;
    Path path_;
    std::string_view commentMarks_;
    std::vector<std::string_view> words_;
    std::size_t line_ = 0;
};

} // namespace sphermite::toolkit
