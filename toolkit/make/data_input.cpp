// Gridded data and planets' images, by their own nodes.
#include "make/bake_input.hpp"
#include "read/memory.hpp"

namespace sphermite::toolkit {
namespace {

bool isVoidIn(const GriddedData& data, const std::optional<double>& nodata, double stored) {
    return !std::isfinite(stored) || (nodata && isMarker(stored, *nodata)) ||
           (data.isHealpix() && stored < -1e30 && isMarker(stored, healpixUnseen));
}

void warnOfLikelyMarkers(const GriddedData& data, const Path& path) {
    double least = 0, most = 0;
    for (std::size_t i = 0; i < data.values.size(); ++i) {
        detail::checkpointAt(i);
        if (const double stored = data.values[i];
            (stored < least || stored > most) && !isVoidIn(data, std::nullopt, stored)) {
            least = std::min(least, stored);
            most = std::max(most, stored);
        }
    }
    warnOfUndeclaredVoids(least, most, path);
}

DataNodes nodesOfGrid(const std::shared_ptr<const GriddedData>& data, const InputOptions& options) {
    const Path& path = options.from.path();
    detail::GridOrder order = orderOf(*data, path);
    const Encoding encoding = options.encodingOver(data->encoding);
    if (!options.hints.nodata) {
        warnOfLikelyMarkers(*data, path);
    }
    DataNodes nodes{.rings = order.rings,
                    .channels = data->channels,
                    .read = nullptr,
                    .isHealpix = data->isHealpix(),
                    .isComponent = data->isComponent,
                    .seemsComponent = data->seemsComponent};
    if (encoding.scale != 0) {
        const glm::dvec2 ends = encoding.offset + encoding.scale * data->validRange;
        nodes.validRange = {std::min(ends.x, ends.y), std::max(ends.x, ends.y)};
    }
    if (data->isNested) {
        requireMemory(double(data->values.size() * sizeof(std::size_t)) / double(data->channels), path,
                      "its nested order");
    }
    nodes.read = [data, encoding, nodata = options.hints.nodata, starts = detail::ringStarts(nodes.rings),
                  nested = std::make_shared<const std::vector<std::size_t>>(
                      data->isNested ? detail::nestedIndices(nodes.rings) : std::vector<std::size_t>()),
                  order = std::move(order)](std::size_t ring, std::size_t channel, std::span<double> out) {
        const double* values = &data->values[channel * (data->values.size() / data->channels)];
        const bool isHealpix = data->isHealpix();
        for (std::size_t i = 0; i < out.size(); ++i) {
            const double stored =
                values[!isHealpix       ? order.rows[ring] * data->longitudes.size() + order.columns[i]
                       : data->isNested ? (*nested)[starts[ring] + i]
                                        : starts[ring] + i];
            out[i] = isVoidIn(*data, nodata, stored) ? std::numeric_limits<double>::quiet_NaN()
                                                     : encoding.offset + encoding.scale * stored;
        }
    };
    return nodes;
}

struct OpenedNodes {
    DataNodes nodes;
    std::map<std::string, std::string> attributes;
    /// Null for gridded data.
    std::shared_ptr<const ImageFile> image = nullptr;
};

OpenedNodes openNodes(const InputOptions& options) {
    requireOptionsFit(options);
    ReadHints hints = options.hints;
    hints.keepsVoids = true;
    hints.gridUse = GridUse::Globe;
    OpenedNodes opened;
    if (options.from.content() == Content::Image) {
        opened.image = openImageFile(options, hints);
        opened.nodes = nodesOf(opened.image, options);
        opened.attributes = attributesOf(*opened.image, options);
    } else {
        const auto gridded = options.from.read<GriddedData>(hints);
        opened.nodes = nodesOfGrid(gridded, options);
        opened.attributes = gridded->attributes;
        opened.attributes.emplace("source", "heights");
    }
    opened.nodes.isComponent = opened.nodes.isComponent || options.isComponent;
    if (options.yUp == true) {
        opened.attributes["up"] = "y";
        opened.nodes.toMap = zUpToYUp;
    }
    return opened;
}

Source sourceOf(const std::shared_ptr<const GlobalData>& data, const DataReading& reading, unsigned threads) {
    const auto sampler = openDataSampler(data, {reading.between, reading.splineDegree}, threads).sampler;
    Source source = sampler->valueSource();
    source.values = detail::FastValues{
        .values = [sampler, values = source.values](auto directions, auto out) { values(directions, out); },
        .channels = source.channels,
        .areComponents = data->isComponent()};
    source.sampleSpacing = detail::spacingOf(data->rings());
    return source;
}

/// An image has a way that needs no table.
bool lacksRoomForSpline(const DataNodes& nodes, const Path& path) {
    const double values = double(sizeof(double) * nodes.channels * detail::ringStarts(nodes.rings).back());
    if (values + bytesToFitSplines(nodes.rings, nodes.channels) < 0.7 * availableMemory()) {
        return false;
    }
    warn(path, "a spline through it would not fit in memory, so it is read by Catmull-Rom's filter");
    return true;
}

} // namespace

std::shared_ptr<const GlobalData> openGlobalData(const InputOptions& options) {
    return std::make_shared<const GlobalData>(openNodes(options).nodes, options.from.path());
}

Source sourceThrough(const DataNodes& nodes, const InputOptions& options) {
    return turned(sourceOf(std::make_shared<const GlobalData>(nodes, options.from.path()),
                           {.splineDegree = options.reading.splineDegree}, options.threads),
                  nodes.toMap);
}

BakeInput openData(const InputOptions& options) {
    const Path& path = options.from.path();
    OpenedNodes opened = openNodes(options);
    DataReading reading = options.reading;
    BakeInput input{.source = {}, .sampled = true, .attributes = std::move(opened.attributes)};
    if (opened.image && reading.between != Between::Nearest) {
        if (opened.image->height == 1 || lacksRoomForSpline(opened.nodes, path)) {
            opened = {};
            return openImage(options);
        }
        // For an image, bilinear is only the table's filter.
        reading.between = Between::Spline;
        input.defaultResolution = defaultResolutionOf(*opened.image);
        input.terraces = terracesOf(*opened.image, options.encodingOver(opened.image->encoding).scale);
    }
    const bool isGridded = !opened.image;
    const auto data = std::make_shared<const GlobalData>(opened.nodes, path);
    opened = {};
    if (data->voidCount() > 0) {
        input.attributes["voids"] = warnOfFilledVoids(data->voidCount(), data->valueCount(), path);
    }
    input.nodes = GlobalData::nodesOf(data);
    input.source = turned(sourceOf(data, reading, options.threads), input.nodes->toMap);
    input.bounds = isGridded ? boundsOf(*data) : std::vector<Bounds>();
    // A Hermite cell holds two nodes' worth, and the others one. The widest spans 2 / N radians.
    const auto resolutionWith = [&](double cells) {
        return std::clamp(int(std::ceil(cells / input.source.sampleSpacing)), 4, 2048);
    };
    if (reading.between != Between::Spline) {
        const bool isNearest = reading.between == Between::Nearest;
        input.defaultResolution = resolutionWith(isNearest ? 3 : 2);
        input.unfilteredFrom = isNearest ? 0 : resolutionWith(1);
    } else if (isGridded) {
        input.defaultResolution = resolutionWith(1);
    }
    return input;
}

} // namespace sphermite::toolkit
