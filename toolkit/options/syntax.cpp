#include "options/syntax.hpp"

#include <sphermite/detail/number_text.hpp>

#include <charconv>

namespace sphermite::toolkit {
namespace {

constexpr int anyIndex = std::numeric_limits<int>::max() - 1;

} // namespace

double numberWithin(const std::string& text, double low, double high) {
    double number = 0;
    const auto [end, error] =
        detail::fromChars(text.data() + (text.starts_with('+') ? 1 : 0), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size() || !(number >= low && number <= high)) {
        std::ostringstream message;
        message << "expected a number from " << low << " to " << high << ", not \"" << text << '"';
        throw BadValue(message.str());
    }
    return number;
}

int integerWithin(const std::string& text, int low, int high) {
    int number = 0;
    const auto [end, error] = detail::fromChars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size() || number < low || number > high) {
        throw BadValue("expected a whole number from " + std::to_string(low) + " to " + std::to_string(high) +
                       ", not \"" + text + '"');
    }
    return number;
}

std::size_t indexOfWord(const std::string& text, const std::vector<std::string>& words) {
    const auto found = std::find(words.begin(), words.end(), text);
    if (found == words.end()) {
        throw BadValue("expected one of " + joinWords(words, ", ") + "; not \"" + text + '"');
    }
    return std::size_t(found - words.begin());
}

std::vector<std::string> splitList(const std::string& text, const std::string& separators, std::size_t count,
                                   const std::string& form) {
    std::vector<std::string> parts(1);
    for (const char character : text) {
        if (separators.find(character) != std::string::npos) {
            parts.emplace_back();
        } else if (character != ' ') {
            parts.back() += character;
        }
    }
    if (parts.size() != count) {
        throw BadValue("expected " + form + ", not \"" + text + '"');
    }
    return parts;
}

std::vector<SliceChoice> parseSlices(const std::string& text) {
    if (text == "all") {
        return {{0}, {1}, {2}};
    }
    const std::size_t equals = text.find('=');
    const auto word =
        int(indexOfWord(text.substr(0, equals), {"x", "y", "z", "sagittal", "coronal", "axial"}));
    SliceChoice slice{word % 3, word >= 3};
    if (equals != std::string::npos) {
        slice.index = integerWithin(text.substr(equals + 1), -anyIndex, anyIndex);
    }
    return {slice};
}

std::pair<int, int> parseRange(const std::string& text) {
    const auto ends =
        text.find(':') == std::string::npos ? std::vector{text, text} : splitList(text, ":", 2, "FIRST:LAST");
    const int first = ends[0].empty() ? 0 : integerWithin(ends[0], 0, anyIndex);
    return {first, ends[1].empty() ? anyIndex : integerWithin(ends[1], first, anyIndex)};
}

std::pair<std::string, int> parseIndex(const std::string& text) {
    const std::vector<std::string> parts = splitList(text, "=", 2, "DIMENSION=I");
    return {parts[0], integerWithin(parts[1], 0, anyIndex)};
}

std::pair<glm::ivec3, glm::ivec3> parseRegion(const std::string& text) {
    glm::ivec3 first(0), last(0);
    int axis = 0;
    for (const std::string& range : splitList(text, ",", 3, "I0:I1,J0:J1,K0:K1")) {
        std::tie(first[axis], last[axis]) = parseRange(range);
        ++axis;
    }
    return {first, last + 1};
}

glm::vec4 parseColor(const std::string& text) {
    const std::string hex = text == "black"   ? "000000"
                            : text == "white" ? "ffffff"
                                              : text.substr(text.starts_with('#') ? 1 : 0);
    unsigned packed = 0;
    if (hex.size() == 6 && std::from_chars(hex.data(), hex.data() + 6, packed, 16).ptr == hex.data() + 6) {
        return glm::vec4(packed >> 16, packed >> 8 & 255, packed & 255, 255) / 255.0F;
    }
    if (text != "transparent") {
        throw BadValue("expected black, white, transparent or RRGGBB, not \"" + text + '"');
    }
    return glm::vec4(0);
}

bool namesWebPage(const Path& path) {
    const std::string extension = lowerCase(path.extension().string());
    return extension == ".html" || extension == ".htm";
}

void requirePngName(const Path& path) {
    constexpr std::string_view others =
        " .svg .svgz .pdf .eps .ps .tif .tiff .jpg .jpeg .jp2 .jxl .gif .bmp .webp .avif .heic .exr .hdr "
        ".tga .ppm .pgm .pnm .psd .ico .dds .ktx2 .nii .mif .gz .npy .json .htm .html .mp4 ";
    if (others.find(' ' + lowerCase(path.extension().string()) + ' ') != std::string_view::npos) {
        throw FileError(path, "pictures are written as PNG, and this name promises " +
                                  path.extension().string() + ": name it .png");
    }
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    std::ranges::transform(lower, lower.begin(), [](unsigned char c) { return char(std::tolower(c)); });
    return lower;
}

} // namespace sphermite::toolkit
