// What the title of a table's column says about a latitude or a longitude.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sphermite::toolkit {

/// Whether a word in lower case stands for a way, as "w", "west" and "westward" do for "west".
bool namesWay(std::string_view word, std::string_view way);

/// The title in lower case, or "lat" or "lon" for any way to write those.
std::string columnName(std::string_view title);

/// Where a text gives a way its sign, as "positive westward" and "negative east" do: 1 if its numbers rise to
/// the north, for the `name` "lat", or to the east, for "lon", and -1 if they fall. Else 0.
int senseBySign(std::string_view title, std::string_view name);

/// Degrees north or east are offset + scale * number.
struct AngleMeaning {
    double scale = 1, offset = 0;
    /// What is unusual, such as "longitudes rise to the west".
    std::vector<std::string> remarks = {};
};

/// By a column's title and any unit below it. `name` is "lat" or "lon".
AngleMeaning meaningOfTitles(std::span<const std::string> titles, std::string_view name);

} // namespace sphermite::toolkit
