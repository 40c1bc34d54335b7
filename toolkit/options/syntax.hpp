// The values that are written as text. Each function throws `BadValue`, saying what was expected.
#pragma once

#include "options/errors.hpp"

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <optional>

namespace sphermite::toolkit {

double numberWithin(const std::string& text, double low, double high);
int integerWithin(const std::string& text, int low, int high);
std::size_t indexOfWord(const std::string& text, const std::vector<std::string>& words);
/// Into exactly `count` parts, without their spaces. `form` is for the message.
std::vector<std::string> splitList(const std::string& text, const std::string& separators, std::size_t count,
                                   const std::string& form);

/// A slice as the user asked for it, before the file is known.
struct SliceChoice {
    /// 0 to 2: the file's own axis, or with `anatomical` the one nearest to that scanner axis.
    int axis = 2;
    bool anatomical = true;
    /// The middle if empty.
    std::optional<int> index = std::nullopt;
};

/// One, or three for "all".
std::vector<SliceChoice> parseSlices(const std::string& text);

/// The first and the last of MRtrix's range "FIRST:LAST". Both ends count, and either may be left out.
std::pair<int, int> parseRange(const std::string& text);

/// The name and the number of "DIMENSION=I".
std::pair<std::string, int> parseIndex(const std::string& text);

/// From three such ranges: the first voxel, and the one past the last.
std::pair<glm::ivec3, glm::ivec3> parseRegion(const std::string& text);

/// sRGB with alpha, from black, white, transparent or RRGGBB.
glm::vec4 parseColor(const std::string& text);

bool namesWebPage(const Path& path);
/// Throws `FileError` if the extension is that of another kind of picture or document.
void requirePngName(const Path& path);

std::string lowerCase(std::string_view text);

} // namespace sphermite::toolkit
