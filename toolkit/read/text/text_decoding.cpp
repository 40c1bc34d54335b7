#include "read/text/text_decoding.hpp"

#include <algorithm>
#include <bit>

namespace sphermite::toolkit {
namespace {

using namespace std::string_view_literals;

struct TextEncoding {
    std::size_t unitSize;
    bool bigEndian;
};

/// By the byte-order mark, or by the zero bytes that a first ASCII character has in a wide encoding.
TextEncoding detectEncoding(std::string_view bytes) {
    if (bytes.size() >= 4 && bytes.starts_with("\0\0"sv)) {
        return {4, true};
    }
    if (bytes.size() >= 4 && bytes.substr(2, 2) == "\0\0"sv) {
        return {4, false};
    }
    if (bytes.starts_with("\xfe\xff") || bytes.starts_with('\0')) {
        return {2, true};
    }
    return {bytes.starts_with("\xff\xfe") || (bytes.size() >= 2 && bytes[1] == '\0') ? 2U : 1U, false};
}

/// Takes one character off the front. A byte that starts no valid UTF-8 sequence counts as Latin-1.
char32_t takeCharacter(std::string_view& bytes, const TextEncoding& encoding) {
    const auto byte = [&](std::size_t i) { return char32_t(static_cast<unsigned char>(bytes[i])); };
    std::size_t length = encoding.unitSize;
    char32_t character = 0;
    for (std::size_t i = 0; i < length; ++i) {
        character = character << 8 | byte(encoding.bigEndian ? i : length - 1 - i);
    }
    const auto sequence = std::size_t(std::countl_one(static_cast<unsigned char>(character)));
    if (length == 1 && sequence >= 2 && sequence <= 4 && sequence <= bytes.size()) {
        char32_t joined = character & (0x7fU >> sequence);
        bool valid = true;
        for (std::size_t i = 1; i < sequence; ++i) {
            valid = valid && (byte(i) & 0xc0) == 0x80;
            joined = joined << 6 | (byte(i) & 0x3f);
        }
        character = valid ? joined : character;
        length = valid ? sequence : 1;
    }
    bytes.remove_prefix(length);
    return character;
}

char plainForm(char32_t character) {
    if (U"\u00a0\u2007\u2009\u202f\u3000\f\v"sv.find(character) != std::u32string_view::npos) {
        return ' ';
    }
    if (U"\u2212\u2013"sv.find(character) != std::u32string_view::npos) {
        return '-';
    }
    if (U"\u201c\u201d"sv.find(character) != std::u32string_view::npos) {
        return '"';
    }
    return character == '\r' || character == U'\u2028' ? '\n' : character < 0x80 ? char(character) : '?';
}

} // namespace

std::string decodeText(std::string_view bytes, const Path& path, bool keepsBytes) {
    const TextEncoding encoding = detectEncoding(bytes);
    if (bytes.size() % encoding.unitSize != 0) {
        throw FileError(path, "is not text, or is cut in the middle of a character");
    }
    std::string text;
    text.reserve(bytes.size() / encoding.unitSize);
    for (char32_t previous = 0; !bytes.empty();) {
        // Runs of plain ASCII, which are nearly all of a large file, are copied whole.
        const auto isPlain = [](char c) { return (c >= ' ' && c <= '~') || c == '\n' || c == '\t'; };
        if (const auto run = encoding.unitSize > 1 || previous == '\r'
                                 ? 0
                                 : std::size_t(std::ranges::find_if_not(bytes, isPlain) - bytes.begin());
            run > 0) {
            text += bytes.substr(0, run);
            bytes.remove_prefix(run);
            previous = 0;
            continue;
        }
        const std::string_view before = bytes;
        const char32_t character = takeCharacter(bytes, encoding);
        if (keepsBytes && encoding.unitSize == 1 && character >= 0x80 && character != U'\ufeff') {
            text += before.substr(0, before.size() - bytes.size());
            continue;
        }
        if (character < '\t') {
            throw FileError(path, "is not text: it holds binary data");
        }
        // Byte-order marks, zero-width spaces, DOS's end-of-file mark and the second half of CRLF carry
        // nothing.
        if (character != U'\ufeff' && character != U'\u200b' && character != 0x1a &&
            !(character == '\n' && previous == '\r')) {
            text += plainForm(character);
        }
        previous = character;
    }
    return text;
}

} // namespace sphermite::toolkit
