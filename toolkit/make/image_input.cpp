// An equirectangular image as a planet or a sky.
#include "make/bake_input.hpp"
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
    double firstLongitude;
    /// From each pole to the nearest row, in steps: half a step for pixels, and 0 for a row on the pole.
    double northGap, southGap;

    bool isOfPixels() const { return northGap == 0.5 && southGap == 0.5; }
    /// In degrees.
    double rowStep(int rows) const { return 180 / (rows - 1 + northGap + southGap); }
};

/// With `takesBands`, the rows may stop anywhere short of the poles.
Graticule declaredGraticule(const ImageFile& image, const Path& path, bool takesBands) {
    const Placement& place = image.placement.value();
    const std::string advice = ", so it is a tile and no planet: use " + spell("layout", "heightfield");
    if (!place.firstCenter) {
        throw FileError(path, (place.projection.empty() ? "is not in longitude and latitude"
                                                        : "is in the projection " + place.projection) +
                                  advice);
    }
    const glm::dvec2 first = *place.firstCenter, step = place.degreeStep;
    const double columns = 360 / step.x, south = first.y - (image.height - 1) * step.y;
    const glm::dvec2 gaps = glm::dvec2(90 - first.y, 90 + south) / step.y,
                     halves = glm::round(2.0 * gaps) / 2.0;
    const bool isWhole = glm::distance(gaps, halves) <= 0.15 && glm::clamp(halves, 0.0, 1.0) == halves,
               isBand = takesBands && image.height > 1 && gaps.x >= 0 && gaps.y >= 0;
    // A world file may round its step.
    if (image.width < columns - 0.25 || image.width > columns + 1.25 || !(isWhole || isBand)) {
        const auto text = [](double degrees) {
            return detail::numberText(float(std::round(degrees * 1e4) / 1e4));
        };
        throw FileError(path, "is not global: its pixels run from " + text(first.x) + " to " +
                                  text(first.x + (image.width - 1) * step.x) + " degrees east and from " +
                                  text(south) + " to " + text(first.y) + " north" + advice);
    }
    return {int(std::lround(columns)), first.x, (isWhole ? halves : gaps).x, (isWhole ? halves : gaps).y};
}

Graticule graticuleOf(const ImageFile& image, const InputOptions& options) {
    const Path& path = options.from.path();
    if (!image.placement && (image.height == 6 * image.width || image.width == 6 * image.height)) {
        throw FileError(path, "is a cube map or a strip, which needs " + spell("mapping", "environment"));
    }
    // Flags that say it all outrank a file that is wrong about itself.
    std::optional<Graticule> declared;
    const std::optional<double> likelyWest = image.placement ? image.placement->likelyWest : std::nullopt;
    if (likelyWest && !options.west) {
        warn(path, "it names no coordinate system, and is taken for a whole sphere with its left edge at " +
                       detail::numberText(*likelyWest) + " degrees: see " + spell("west"));
    }
    if (image.placement && !likelyWest && !(options.isGridline && options.west)) {
        declared =
            declaredGraticule(image, path, options.mapping == ImageMapping::Planet && !options.isGridline);
    } else if (std::abs(image.width - 2 * image.height) > 2 && options.mapping == ImageMapping::Planet) {
        throw FileError(
            path,
            "has " + std::to_string(image.width) + " x " + std::to_string(image.height) +
                " pixels, and a whole planet's image is twice as wide as high. A tile is no planet: use " +
                spell("layout", "heightfield"));
    }
    if (declared && !options.isGridline && !options.west) {
        return *declared;
    }
    if (declared && !options.isGridline && !declared->isOfPixels() &&
        declared->northGap + declared->southGap > 0) {
        declared->firstLongitude =
            *options.west + (declared->northGap * declared->southGap > 0 ? 180.0 / declared->columns : 0);
        return *declared;
    }
    const bool isGridline = options.isGridline.value_or(
        declared ? !declared->isOfPixels() : image.width == 2 * image.height - 1 && image.height > 2);
    if (isGridline && !options.isGridline && !declared) {
        note(path.string() + ": by its size it includes the poles and both ends of the longitudes (see " +
             spell("registration") + ")");
    }
    if (!options.isGridline && !declared && image.width == 2 * (image.height - 1) && image.height > 2) {
        warn(path, "its size suggests that its first and last rows lie on the poles, but it is read as "
                   "pixels from pole to pole and from -180 degrees. Say which it is with " +
                       spell("registration") + " and " + spell("west"));
    }
    const int columns =
        isGridline && image.width != 2 * (image.height - 1) ? std::max(image.width - 1, 1) : image.width;
    const double west = options.west.value_or(
        declared ? declared->firstLongitude - (declared->isOfPixels() ? 180.0 / declared->columns : 0)
                 : likelyWest.value_or(-180));
    const double gap = isGridline && image.height > 1 ? 0 : 0.5;
    return {columns, west + (isGridline ? 0 : 180.0 / columns), gap, gap};
}

DataNodes nodesOn(const Graticule& graticule, std::shared_ptr<const ImageFile> image,
                  const Encoding& encoding, const InputOptions& options) {
    // A sky is seen from inside, so its columns run west.
    const bool isMirrored = options.mapping != ImageMapping::Planet;
    const double firstLongitude =
        isMirrored ? 360.0 / graticule.columns - graticule.firstLongitude : graticule.firstLongitude;
    DataNodes nodes{{}, image->channels, nullptr, options.yUp == true ? zUpToYUp : glm::dmat3(1)};
    for (int y = 0; y < image->height; ++y) {
        const double latitude = y + 1 == image->height && graticule.southGap == 0
                                    ? -90
                                    : 90 - (y + graticule.northGap) * graticule.rowStep(image->height);
        nodes.rings.push_back({latitude, firstLongitude, std::size_t(graticule.columns)});
    }
    nodes.read = [=, image = std::move(image)](std::size_t ring, std::size_t channel, std::span<double> out) {
        for (std::size_t x = 0; x < out.size(); ++x) {
            const std::size_t pixel =
                ring * std::size_t(image->width) + (isMirrored ? out.size() - 1 - x : x);
            out[x] = encoding.offset + encoding.scale * image->exactly(pixel * image->channels + channel);
        }
    };
    return nodes;
}

/// From the axes in which the image's middle is toward +x and its top +z, to the map's.
glm::dmat3 imageToMap(const Graticule& graticule, const InputOptions& options) {
    const double turn = glm::radians(graticule.firstLongitude + 180 - 180.0 / graticule.columns) *
                        (options.mapping == ImageMapping::Planet ? 1 : -1);
    return (options.yUp == true ? zUpToYUp : glm::dmat3(1)) *
           (std::abs(turn) < 1e-12 ? glm::dmat3(1)
                                   : glm::mat3_cast(glm::angleAxis(turn, glm::dvec3(0, 0, 1))));
}

/// For light and colours. Their pixels are read by Catmull-Rom, which rings little and needs no table. All
/// else takes a spline through its nodes.
Source sourceOn(const Graticule& graticule, const std::shared_ptr<const ImageFile>& image, Encoding encoding,
                const InputOptions& options) {
    if (image->height > 1 && (!graticule.isOfPixels() || graticule.columns != image->width ||
                              (options.keepsPolarDetail && options.mapping != ImageMapping::Planet))) {
        return sourceThrough(nodesOn(graticule, image, encoding, options), options);
    }
    // Doubles keep their digits in floats if they lose what they have in common.
    std::optional<ImageFile> centred;
    if (!image->remainders.empty()) {
        const auto [least, most] = std::ranges::minmax(image->pixels);
        const double base = std::clamp(0.0, double(least), double(most));
        centred.emplace(*image).subtract(base);
        encoding.offset += encoding.scale * base;
    }
    Source source =
        turned(ownedSource(EquirectImage(image->width, image->height, image->channels,
                                         centred ? centred->pixels : image->pixels, options.mapping)),
               imageToMap(graticule, options));
    rescale(source, encoding);
    return source;
}

/// Dims what is far brighter than nearly all of the sky, and keeps its colour.
ImageFile withoutSuns(ImageFile image) {
    const auto colorOf = [&](std::size_t pixel) {
        return std::span(image.pixels).subspan(pixel * image.channels, image.channels);
    };
    std::vector<float> sorted(image.pixelCount());
    for (std::size_t pixel = 0; pixel < sorted.size(); ++pixel) {
        sorted[pixel] = std::ranges::max(colorOf(pixel));
    }
    const auto bright = sorted.begin() + std::ptrdiff_t(sorted.size() * 97 / 100);
    std::ranges::nth_element(sorted, bright);
    const float ceiling = 2 * *bright;
    for (std::size_t pixel = 0; pixel < sorted.size(); ++pixel) {
        if (const float own = std::ranges::max(colorOf(pixel)); own > ceiling) {
            std::ranges::for_each(colorOf(pixel), [&](float& value) { value *= ceiling / own; });
        }
    }
    image.remainders.clear();
    return image;
}

} // namespace

Source equirectangularSource(const ImageFile& image, const InputOptions& options) {
    return sourceOn(graticuleOf(image, options), std::make_shared<const ImageFile>(image), {}, options);
}

std::shared_ptr<const ImageFile> openImageFile(const InputOptions& options, const ReadHints& hints) {
    const auto image = options.from.read<ImageFile>(hints);
    // A file's reader has applied them.
    return options.from.data ? std::make_shared<const ImageFile>(tidied(*image, hints, options.from.path()))
                             : image;
}

DataNodes nodesOf(std::shared_ptr<const ImageFile> image, const InputOptions& options) {
    const Graticule graticule = graticuleOf(*image, options);
    const Encoding encoding = options.encodingOver(image->encoding);
    return nodesOn(graticule, std::move(image), encoding, options);
}

std::map<std::string, std::string> attributesOf(const ImageFile& image, const InputOptions& options) {
    auto attributes = image.attributes;
    attributes["source"] = options.mapping == ImageMapping::Environment ? "environment"
                           : image.channels == 1                        ? "heights"
                                                                        : "colors";
    if (attributes["source"] != "heights") {
        // What `render` needs to show them.
        const Encoding encoding = options.encodingOver(image.encoding);
        attributes["transfer"] = image.whiteLevel == 0 || image.gamma == 1 ? "linear" : "srgb";
        attributes["black and white"] =
            detail::numberText(encoding.offset) + " " +
            detail::numberText(encoding.offset + encoding.scale * std::max(double(image.whiteLevel), 1.0));
    }
    if (attributes["source"] == "heights" && image.placement && image.placement->radius) {
        // Another scale gives the heights another unit.
        const double radius = *image.placement->radius *
                              std::abs(options.encodingOver(image.encoding).scale / image.encoding.scale);
        attributes["body radius"] = detail::numberText(radius);
    }
    if (options.scale && *options.scale != image.encoding.scale) {
        attributes.erase("unit");
    }
    if (options.yUp == true) {
        attributes["up"] = "y";
    }
    return attributes;
}

BakeInput openImage(const InputOptions& options) {
    const bool isLight = options.mapping == ImageMapping::Environment;
    const auto held =
        isLight ? std::make_shared<const ImageFile>(readEquirectangularLight(options.from, options.hints))
                : openImageFile(options, options.hints);
    const ImageFile& image = *held;
    const Graticule graticule = graticuleOf(image, options);
    const Encoding encoding = options.encodingOver(image.encoding);
    const auto skyOf = [=](const std::shared_ptr<const ImageFile>& pixels) {
        return Sky{nodesOn(graticule, pixels, encoding, options),
                   sourceOn(graticule, pixels, encoding, options)};
    };
    const Sky sky = skyOf(held);
    BakeInput input{.source = sky.source,
                    .defaultResolution = defaultResolutionOf(image),
                    .sampled = true,
                    .attributes = attributesOf(image, options),
                    .nodes = sky.nodes,
                    .terraces = isLight ? std::nullopt : terracesOf(image, encoding.scale)};
    if (isLight && encoding.offset == 0 && encoding.scale > 0) {
        input.radiance = std::make_shared<const Radiance>(
            Radiance{sky, [=] { return skyOf(std::make_shared<const ImageFile>(withoutSuns(*held))); }});
    }
    return input;
}

} // namespace sphermite::toolkit
