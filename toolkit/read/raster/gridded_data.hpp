// Numbers with their coordinates on the sphere, as scientists hold them.
#pragma once

#include "read/raster/image_file.hpp"

#include <sphermite/bake/ring_data.hpp>

namespace sphermite::toolkit {

/// It may be regional, and is in the order of its file.
struct GriddedData {
    /// Channel by channel and row by row, as they are stored. A void is NaN.
    std::vector<double> values;
    std::size_t channels = 1;
    /// In degrees. Both are empty for HEALPix.
    std::vector<double> latitudes = {}, longitudes = {};
    bool isNested = false;
    /// From a stored number to its value.
    Encoding encoding = {};
    std::map<std::string, std::string> attributes = {};
    /// In stored numbers, if the file declares one.
    glm::dvec2 validRange{-HUGE_VAL, HUGE_VAL};
    /// Whether they are the east or the north component of a vector.
    bool isComponent = false;
    /// Whether only their name suggests that, or a polarization.
    bool seemsComponent = false;

    bool isHealpix() const { return latitudes.empty() && longitudes.empty(); }
};

// The formats. Each reads one variable, at one index of its other dimensions.
bool declaresNetcdf(std::string_view start);
GriddedData readNetcdf(const InputFile& file, const ReadHints& hints);
bool declaresFits(std::string_view start);
GriddedData readHealpixFits(const InputFile& file, const ReadHints& hints);
bool declaresLatLonRows(std::string_view start);
GriddedData readLatLonRows(const InputFile& file, const ReadHints& hints);

/// HEALPix's marker of a void.
inline constexpr double healpixUnseen = -1.6375e30;

/// The index of the name that the user has chosen. Without a choice there must be only one name.
std::size_t chooseVariable(const std::vector<std::string>& names, const ReadHints& hints, const Path& path);

/// Throws unless the data go round the globe. HEALPix has only the rings.
detail::GridOrder orderOf(const GriddedData& data, const Path& path);

/// Judges a grid by its latitudes and longitudes alone.
void requireFitFor(GridUse use, const GriddedData& data, const Path& path);

/// For a height field. Throws unless both axes are evenly spaced. Its voids are not filled yet.
ImageFile imageOf(const GriddedData& data, const Path& path);

} // namespace sphermite::toolkit
