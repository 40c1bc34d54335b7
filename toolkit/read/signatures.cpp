// How to know the formats whose readers a build may lack, so that their files are still refused by name.
#include "read/formats.hpp"
#include "read/text/word_lines.hpp"

namespace sphermite::toolkit {

bool declaresExr(std::string_view start) {
    return start.starts_with("\x76\x2f\x31\x01");
}

bool declaresGltf(std::string_view start) {
    return start.starts_with("glTF");
}

bool declaresNifti(std::string_view start) {
    return start.size() >= 348 && (start.substr(344, 4) == std::string_view("n+1\0", 4) ||
                                   start.substr(4, 4) == std::string_view("n+2\0", 4));
}

bool declaresObj(std::string_view start) {
    WordLines lines(start, {});
    return lines.next() && lines.word(0) == "v" && lines.size() >= 4 && finiteNumber(lines.word(1)) &&
           lines.next() && lines.word(0) == "v";
}

bool declaresPlainImage(std::string_view start) {
    return start.starts_with("\x89PNG") || start.starts_with("\xff\xd8\xff");
}

} // namespace sphermite::toolkit
