// An equirectangular image as a planet or a sky.
#include "make/radiance_bake.hpp"
#include "read/raster/environment_image.hpp"

#include <sphermite/detail/number_text.hpp>

#include <glm/gtc/quaternion.hpp>

namespace sphermite::toolkit {
namespace {

/// How an image's rows and columns lie on the sphere.
struct Graticule {
    /// Without a last one that repeats the first.
    int columns;
    /// Whether the outer rows lie on the poles, and not half a step from them.
    bool hasPoles;
    double firstLongitude;
};

Graticule declaredGraticule(const ImageFile& image, const Path& path) {
    const Placement& place = image.placement.value();
    const std::string advice = ", so it is a tile and no planet: use " + spell("layout", "heightfield");
    if (!place.firstCenter) {
        throw FileError(path, (place.projection.empty() ? "is not in longitude and latitude"
                                                        : "is in the projection " + place.projection) +
                                  advice);
    }
    const glm::dvec2 first = *place.firstCenter, step = place.degreeStep;
    const double columns = 360 / step.x, south = first.y - (image.height - 1) * step.y,
                 gap = (90 - first.y) / step.y;
    if (image.width < columns - 0.1 || image.width > columns + 1.1 ||
        std::abs(first.y + south) > 0.2 * step.y || (std::abs(gap) > 0.1 && std::abs(gap - 0.5) > 0.1)) {
        const auto text = [](double degrees) {
            return detail::numberText(float(std::round(degrees * 1e4) / 1e4));
        };
        throw FileError(path, "is not global: its pixels run from " + text(first.x) + " to " +
                                  text(first.x + (image.width - 1) * step.x) + " degrees east and from " +
                                  text(south) + " to " + text(first.y) + " north" + advice);
    }
    return {int(std::lround(columns)), gap < 0.25, first.x};
}

Graticule graticuleOf(const ImageFile& image, const InputOptions& options) {
    const Path& path = options.from.path();
    // Flags that say it all outrank a file that is wrong about itself.
    std::optional<Graticule> declared;
    if (image.placement && !(options.isGridline && options.west)) {
        declared = declaredGraticule(image, path);
    } else if (std::abs(image.width - 2 * image.height) > 2) {
        throw FileError(
            path,
            "has " + std::to_string(image.width) + " x " + std::to_string(image.height) +
                " pixels, and a whole planet's image is twice as wide as high. A tile is no planet: use " +
                spell("layout", "heightfield"));
    }
    if (declared && !options.isGridline && !options.west) {
        return *declared;
    }
    const bool isGridline = options.isGridline.value_or(
        declared ? declared->hasPoles : image.width == 2 * image.height - 1 && image.height > 2);
    if (isGridline && !options.isGridline && !declared) {
        note(path.string() + ": by its size it includes the poles and both ends of the longitudes (see " +
             spell("registration") + ")");
    }
    const int columns =
        isGridline && image.width != 2 * (image.height - 1) ? std::max(image.width - 1, 1) : image.width;
    const double west = options.west.value_or(
        declared ? declared->firstLongitude - (declared->hasPoles ? 0 : 180.0 / declared->columns) : -180);
    return {columns, isGridline && image.height > 1, west + (isGridline ? 0 : 180.0 / columns)};
}

/// Catmull-Rom through rows that include the poles, with the middle column toward +x.
class GridlineImage {
public:
    GridlineImage(ImageFile image, bool isMirrored) : image_(std::move(image)), way_(isMirrored ? -1 : 1) {
        // A pole has one value.
        for (const int row : {0, image_.height - 1}) {
            for (std::size_t channel = 0; channel < image_.channels; ++channel) {
                double mean = 0;
                for (int x = 0; x < image_.width; ++x) {
                    mean += double(image_.at(x, row)[channel]) / image_.width;
                }
                for (int x = 0; x < image_.width; ++x) {
                    image_.at(x, row)[channel] = float(mean);
                }
            }
        }
    }

    double value(const glm::dvec3& d, std::size_t channel) const {
        const int last = image_.height - 1;
        const double x = (way_ * std::atan2(d.y, d.x) / (2 * std::numbers::pi) + 1.5) * image_.width - 0.5,
                     y = std::atan2(std::hypot(d.x, d.y), d.z) / std::numbers::pi * last;
        const auto down = catmullRomWeights(glm::fract(y)).value;
        double sum = 0;
        for (int j = 0; j < 4; ++j) {
            // A meridian goes on past the pole as the one half a turn away.
            const int row = int(y) + j - 1, mirrored = std::clamp(row < 0      ? -row
                                                                  : row > last ? 2 * last - row
                                                                               : row,
                                                                  0, last);
            const double along = x + image_.width * (row == mirrored ? 1 : 1.5);
            const auto across = catmullRomWeights(glm::fract(along)).value;
            for (int i = 0; i < 4; ++i) {
                sum += down[std::size_t(j)] * across[std::size_t(i)] *
                       double(image_.at((int(along) + i - 1) % image_.width, mirrored)[channel]);
            }
        }
        return sum;
    }

private:
    ImageFile image_;
    double way_;
};

ImageFile firstColumns(const ImageFile& image, int columns) {
    ImageFile cut{columns, image.height, image.channels, 0, {}};
    for (int y = 0; y < image.height; ++y) {
        cut.pixels.insert(cut.pixels.end(), image.at(0, y),
                          image.at(0, y) + std::size_t(columns) * image.channels);
    }
    return cut;
}

/// From the axes in which the image's middle is toward +x and its top +z, to the map's.
glm::dmat3 imageToMap(const Graticule& graticule, const InputOptions& options) {
    const double turn = glm::radians(graticule.firstLongitude + 180 - 180.0 / graticule.columns) *
                        (options.mapping == ImageMapping::Planet ? 1 : -1);
    return (options.yUp == true ? zUpToYUp : glm::dmat3(1)) *
           (std::abs(turn) < 1e-12 ? glm::dmat3(1)
                                   : glm::mat3_cast(glm::angleAxis(turn, glm::dvec3(0, 0, 1))));
}

Source sourceOn(const Graticule& graticule, const ImageFile& image, const InputOptions& options) {
    if (graticule.columns != image.width) {
        return sourceOn(graticule, firstColumns(image, graticule.columns), options);
    }
    if (!graticule.hasPoles) {
        return turned(ownedSource(EquirectImage(image.width, image.height, image.channels, image.pixels,
                                                options.mapping)),
                      imageToMap(graticule, options));
    }
    Source source{.channels = image.channels,
                  .threadSafe = true,
                  .prefersFit = true,
                  .sampleSpacing = std::numbers::pi / image.height};
    source.values =
        [held = std::make_shared<const GridlineImage>(image, options.mapping != ImageMapping::Planet),
         channels = image.channels](std::span<const glm::dvec3> directions, std::span<double> out) {
            for (std::size_t i = 0; i < out.size(); ++i) {
                out[i] = held->value(directions[i / channels], i % channels);
            }
        };
    return turned(source, imageToMap(graticule, options));
}

/// Takes what is far brighter than nearly all of the sky out of the image, as spots.
Radiance splitLight(ImageFile image, const Graticule& graticule, const InputOptions& options, double scale) {
    std::vector<float> sorted = image.pixels;
    const auto bright = sorted.begin() + std::ptrdiff_t(sorted.size() * 97 / 100);
    std::ranges::nth_element(sorted, bright);
    const float ceiling = 2 * *bright;
    const glm::dmat3 toMap = imageToMap(graticule, options);
    const double rowStep = std::numbers::pi / (image.height - (graticule.hasPoles ? 1 : 0)),
                 columnStep = 2 * std::numbers::pi / graticule.columns;
    Radiance light;
    for (int y = 0; y < image.height; ++y) {
        const double polar = (y + (graticule.hasPoles ? 0 : 0.5)) * rowStep,
                     top = std::max(polar - rowStep / 2, 0.0),
                     bottom = std::min(polar + rowStep / 2, std::numbers::pi);
        const double solidAngle = columnStep * (std::cos(top) - std::cos(bottom));
        for (int x = 0; x < graticule.columns; ++x) {
            glm::dvec3 excess(0);
            for (int channel = 0; channel < int(image.channels); ++channel) {
                float& value = image.at(x, y)[channel];
                light.power[channel] += scale * solidAngle * double(value);
                excess[channel] = scale * solidAngle * double(std::max(value - ceiling, 0.0F));
                value = std::min(value, ceiling);
            }
            if (excess != glm::dvec3(0)) {
                const double azimuth = std::numbers::pi - (x + 0.5) * columnStep;
                const glm::dvec3 outward(std::cos(azimuth), std::sin(azimuth), 0), north(0, 0, 1);
                light.spots.push_back(
                    {toMap * (std::sin(polar) * outward + std::cos(polar) * north),
                     toMap * (columnStep * std::sin(polar) * glm::cross(north, outward)),
                     toMap * (rowStep * (std::cos(polar) * outward - std::sin(polar) * north)), excess});
            }
        }
    }
    light.rest = sourceOn(graticule, image, options);
    rescale(light.rest, {scale, 0});
    return light;
}

} // namespace

Source equirectangularSource(const ImageFile& image, const InputOptions& options) {
    return sourceOn(graticuleOf(image, options), image, options);
}

BakeInput openImage(const InputOptions& options) {
    const bool isLight = options.mapping == ImageMapping::Environment;
    const auto held =
        isLight ? std::make_shared<const ImageFile>(readEquirectangularLight(options.from, options.hints))
                : options.from.read<ImageFile>(options.hints);
    const ImageFile& image = *held;
    if (image.height == 6 * image.width || image.width == 6 * image.height) {
        throw FileError(options.from.path(),
                        "is a cube map or a strip, which needs " + spell("mapping", "environment"));
    }
    const Graticule graticule = graticuleOf(image, options);
    const Encoding encoding = options.encodingOver(image.encoding);
    // A Hermite cell holds two pixels' worth, and the widest spans 2 / N radians.
    BakeInput input{.source = sourceOn(graticule, image, options),
                    .defaultResolution = std::clamp((image.width + 5) / 6, 4, 2048),
                    .sampled = true,
                    .attributes = image.attributes};
    rescale(input.source, encoding);
    input.attributes["source"] = isLight ? "environment" : image.channels == 1 ? "heights" : "colors";
    if (input.attributes["source"] != "heights") {
        // What `render` needs to show them.
        input.attributes["transfer"] = image.whiteLevel == 0 || image.gamma == 1 ? "linear" : "srgb";
        input.attributes["black and white"] =
            detail::numberText(encoding.offset) + " " +
            detail::numberText(encoding.offset + encoding.scale * std::max(double(image.whiteLevel), 1.0));
    }
    if (options.yUp == true) {
        input.attributes["up"] = "y";
    }
    if (isLight && encoding.offset == 0 && encoding.scale > 0) {
        input.radiance =
            std::make_shared<const Radiance>(splitLight(image, graticule, options, encoding.scale));
    }
    return input;
}

} // namespace sphermite::toolkit
