#pragma once

#include <sphermite/sh/convention.hpp>

#include <map>
#include <optional>
#include <string>

namespace sphermite::toolkit {

/// Heights as the three bytes of a colour.
enum class HeightEncoding { TerrainRgb, Terrarium };

/// What gridded data are read for. A reader refuses a grid that will not do before it reads the values.
enum class GridUse { Any, Globe, HeightField };

/// What the user says about a file's numbers. It outranks what the file says.
struct ReadHints {
    std::optional<sh::Convention> basis = std::nullopt;
    /// A decimal year, for a model that changes with time.
    std::optional<double> epoch = std::nullopt;
    /// The stored number that marks a void.
    std::optional<double> nodata = std::nullopt;
    std::optional<HeightEncoding> encoding = std::nullopt;
    /// Of an OpenEXR file: a part's name, a layer's or a channel's.
    std::string layer = {};
    /// The pixels are light or colour, so they have no voids, and infinity is a sun that overflowed.
    bool isLight = false;
    /// Whether an image's voids stay NaN.
    bool keepsVoids = false;
    /// Of gridded data: which of a file's variables, and where along each of its other dimensions.
    std::string variable = {};
    std::map<std::string, int> indices = {};
    GridUse gridUse = GridUse::Any;
};

} // namespace sphermite::toolkit
