// Pictures, environments and elevation, as rows of floats.
#pragma once

#include "read/input_file.hpp"
#include "read/raster/ground_units.hpp"
#include "read/read_options.hpp"

#include <glm/glm.hpp>

namespace sphermite::toolkit {

/// Where a raster lies on its planet.
struct Placement {
    /// The distances between columns and between rows on the ground.
    glm::dvec2 groundStep{1};
    /// In degrees, if rows and columns follow latitude and longitude: the top left pixel's centre, and the
    /// steps east and south.
    std::optional<glm::dvec2> firstCenter = std::nullopt;
    glm::dvec2 degreeStep{0};
    /// A map projection's name, or nothing.
    std::string projection = {};
    double centralMeridian = 0;
    /// Whether `groundStep` could be put into the unit of the heights.
    bool knowsUnit = true;
    /// Why `groundStep` may be wrong, or nothing.
    std::string doubt = {};
    /// The bottom left pixel's centre, in the file's own coordinates.
    std::optional<glm::dvec2> origin = std::nullopt;
    /// The radius that a planetary archive's label gives its body, in the unit of the heights.
    std::optional<double> radius = std::nullopt;
    /// The longitude of its left edge, if it names no coordinate system and lies as a whole planet would.
    std::optional<double> likelyWest = std::nullopt;
};

struct ImageFile {
    int width = 0;
    int height = 0;
    /// 1 or 3. Three equal channels become one.
    std::size_t channels = 0;
    /// 255 or 65535 for the integers of a picture, and else 0.
    float whiteLevel = 0;
    /// Row by row from the top, as the file has them. All are finite, unless the voids were to be kept.
    std::vector<float> pixels;
    /// From a pixel to its value, as the file declares.
    Encoding encoding = {};
    /// Light is an integer's share of white to this power. 0 means sRGB.
    double gamma = 0;
    std::optional<Placement> placement = std::nullopt;
    std::map<std::string, std::string> attributes = {};
    /// What each pixel lost by becoming a float. It is empty if none lost anything.
    std::vector<float> remainders = {};

    double exactly(std::size_t index) const {
        return double(pixels[index]) + (remainders.empty() ? 0 : double(remainders[index]));
    }
    /// Adds pixels of one channel, and their remainders.
    void append(std::span<const double> numbers);
    /// Takes a number from each pixel before that is rounded.
    void subtract(double base);

    std::size_t pixelCount() const { return std::size_t(width) * std::size_t(height); }
    float* at(int x, int y) {
        return &pixels[channels * (std::size_t(y) * std::size_t(width) + std::size_t(x))];
    }
    const float* at(int x, int y) const {
        return &pixels[channels * (std::size_t(y) * std::size_t(width) + std::size_t(x))];
    }

    /// Turns a picture's integers into linear light, with white at 1.
    void makeLinear();
    /// The same, in three channels.
    void makeLinearColor();
    /// Swaps rows with columns first, if it does.
    void reorient(bool transposes, bool mirrorsX, bool mirrorsY);
};

/// Of any format.
ImageFile readImage(const InputFile& file, const ReadHints& hints = {});

// The formats.
bool declaresPlainImage(std::string_view start);
ImageFile readPlainImage(const InputFile& file, const ReadHints& hints);
bool declaresRadiance(std::string_view start);
ImageFile readRadiance(const InputFile& file, const ReadHints& hints);
bool declaresExr(std::string_view start);
ImageFile readExr(const InputFile& file, const ReadHints& hints);
bool declaresGdalRaster(std::string_view start);
ImageFile readGdalRaster(const InputFile& file, const ReadHints& hints);
ImageFile readRawHeights(const InputFile& file, const ReadHints& hints);
/// These give a column of six faces, in the order and the sense of a GPU's cube map.
bool declaresCubeKtx2(std::string_view start);
ImageFile readCubeKtx2(const InputFile& file, const ReadHints& hints);
bool declaresDds(std::string_view start);
ImageFile readDds(const InputFile& file, const ReadHints& hints);
ImageFile readCubeFaces(const InputFile& file, const ReadHints& hints);

/// The six faces in a folder, or beside this one, by their names; or none.
std::vector<Path> cubeFacePaths(const Path& path);
/// The world file or the .aux.xml beside a PNG or a JPEG, if it says something of the pixels.
std::optional<Path> gdalSidecarOf(const Path& path);
/// Gives a decoded PNG or JPEG the voids, the scale and the place that GDAL finds beside it.
void applyGdalSidecars(const InputFile& file, const ReadHints& hints, ImageFile& image);
/// The detached PDS label of a data file.
std::optional<Path> pdsLabelOf(const Path& path);

// What the readers share.
/// Throws for a size beyond the limit, or beyond the memory at hand.
void requireReadableSize(std::int64_t width, std::int64_t height, const Path& path,
                         std::size_t bytesPerPixel = sizeof(float));
/// PNG, JPEG, BMP, TGA or plain Radiance, with NaN for a clear pixel unless it `isLight`.
ImageFile decodeWithStb(std::string_view text, const Path& name, bool isLight);
/// From the chromaticities of red, green, blue and white to sRGB's. White stays white, but for CIE XYZ, which
/// needs no white to mean a colour.
void convertPrimaries(ImageFile& image, const std::array<glm::dvec2, 4>& primaries, const Path& path);
/// Applies the hints, fills the voids, which are NaN, and makes three equal channels one.
ImageFile tidied(ImageFile image, const ReadHints& hints, const Path& path);
/// Whether a stored number is this marker of voids, as nearly as people write it.
bool isMarker(double value, double marker);
void warnOfUndeclaredVoids(double least, double most, const Path& path);
/// Returns their share, for the attribute "voids".
std::string warnOfFilledVoids(std::size_t voids, std::size_t values, const Path& path);

} // namespace sphermite::toolkit
