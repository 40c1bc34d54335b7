// Gridded data and global images, by their own nodes.
#include "make/bake_input.hpp"

namespace sphermite::toolkit {

std::shared_ptr<const GlobalData> openGlobalData(const InputOptions& options,
                                                 std::map<std::string, std::string>* attributes) {
    requireOptionsFit(options);
    const Path& path = options.from.path();
    if (options.from.content() == Content::Image) {
        ReadHints hints = options.hints;
        hints.keepsVoids = true;
        const auto image = openImageFile(options, hints);
        if (attributes != nullptr) {
            *attributes = attributesOf(*image, options);
        }
        return std::make_shared<const GlobalData>(nodesOf(image, options).copy(), options.between, path);
    }
    const auto gridded = options.from.read<GriddedData>(options.hints);
    RingData rings = ringsOf(*gridded, options.hints, path);
    const Encoding encoding = options.encodingOver(gridded->encoding);
    std::ranges::for_each(rings.values,
                          [&](double& value) { value = encoding.offset + encoding.scale * value; });
    if (attributes != nullptr) {
        *attributes = gridded->attributes;
        attributes->emplace("source", "heights");
    }
    return std::make_shared<const GlobalData>(std::move(rings), options.between, path);
}

Source sourceThrough(std::shared_ptr<const GlobalData> data, const glm::dmat3& toMap, unsigned threads) {
    const auto& rings = data->filled().rings;
    const std::size_t finest = std::max(rings.size(), detail::longestRing(rings) / 2);
    const std::shared_ptr<const Sampler> sampler = openDataSampler(std::move(data), false, threads).sampler;
    Source source = sampler->valueSource();
    source.values = [sampler, values = source.values](auto directions, auto out) { values(directions, out); };
    source.sampleSpacing = std::numbers::pi / double(finest);
    return turned(source, toMap);
}

BakeInput openData(const InputOptions& options) {
    BakeInput input;
    const auto data = openGlobalData(options, &input.attributes);
    if (data->voidCount() > 0) {
        input.attributes["voids"] =
            warnOfFilledVoids(data->voidCount(), data->filled().values.size(), options.from.path());
    }
    input.nodes = GlobalData::nodesOf(data);
    if (options.yUp == true) {
        input.attributes["up"] = "y";
        input.nodes->toMap = zUpToYUp;
    }
    input.source = sourceThrough(data, input.nodes->toMap, options.threads);
    input.sampled = true;
    // A Hermite cell holds two nodes' worth, and a cell of `Nearest` one. The widest spans 2 / N radians.
    input.defaultResolution = std::clamp(
        int(std::ceil((options.between == Between::Nearest ? 3 : 1) / input.source.sampleSpacing)), 4, 2048);
    return input;
}

} // namespace sphermite::toolkit
