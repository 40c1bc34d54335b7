// What the title of a table's column says about a latitude or a longitude.
#pragma once

#include <string>
#include <string_view>

namespace sphermite::toolkit {

/// Whether a word in lower case stands for a way, as "w", "west" and "westward" do for "west".
bool namesWay(std::string_view word, std::string_view way);

/// The title in lower case, or "lat" or "lon" for any way to write those.
std::string columnName(std::string_view title);

/// Where a text gives a way its sign, as "positive westward" and "negative east" do: 1 if its numbers rise to
/// the north, for the `name` "lat", or to the east, for "lon", and -1 if they fall. Else 0.
int senseBySign(std::string_view title, std::string_view name);

/// Whether a title or a unit says that its numbers rise to the south, for the `name` "lat", or to the west,
/// for "lon". "Longitude (W)" and "east is negative" do. "Longitude (E/W)" and "west is negative" do not.
bool saysReversed(std::string_view title, std::string_view name);

} // namespace sphermite::toolkit
