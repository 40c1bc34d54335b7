#include "scene/body_scene.hpp"

#include "read/raster/image_file.hpp"

#include "make/any_map.hpp"
#include "make/bake_input.hpp"
#include "make/smooth_heights.hpp"
#include "read/messages.hpp"
#include "read/text/word_lines.hpp"

#include <sphermite/bake/sampling.hpp>
#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/number_text.hpp>

#include <glm/gtc/color_space.hpp>
#include <glm/gtc/quaternion.hpp>

#include <complex>
#include <random>
#include <sstream>

namespace sphermite::toolkit {
namespace {

MapFile bakeForDrawing(const Source& source, BakeRequest request, const std::string& job) {
    Progress progress(job);
    request.options = {.range = Range::Normalized, .progress = [&](double share) { progress.report(share); }};
    return bakeAnyMap(source, request).file;
}

/// The renderer's bounds are those of Hermite cubes, so other kinds are resampled, finely enough to keep
/// their look.
MapFile drawableMap(const BodySceneOptions& options) {
    MapFile file = std::get<MapFile>(*readTable(options.map));
    // Opening it checks it.
    std::shared_ptr<const AnyMap> map = openAnyMap(file, options.map.path());
    const bool isRebaked = !options.filter.empty() || options.resolution > 0;
    // The finer cube's levels are not the file's, so one that is asked for is drawn alone.
    const bool isPinned = options.level.has_value() && file.levels.size() > 1;
    const double drawnLevel = isPinned ? *options.level : 0;
    if (const auto smooth = withSmoothHeights(file, isRebaked ? 0 : drawnLevel)) {
        map = openAnyMap(*smooth, options.map.path());
    }
    const auto attributes = file.attributes;
    if (isRebaked) {
        const int resolution = options.resolution > 0  ? options.resolution
                               : file.shape.layers > 1 ? file.resolution
                                                       : 1 + 2 * file.shape.width / 5;
        file = bakeForDrawing(
            map->source(), {.filter = options.filter, .resolution = resolution, .mips = true}, "resampling");
        file.attributes = attributes;
        map = openAnyMap(file, options.map.path());
    }
    if (file.layout == Cube::name && file.filter == Hermite::name) {
        return file;
    }
    const int detail = int(std::sqrt(double(file.shape.numberCount()) / std::max(file.shape.layers, 3))) + 1;
    const auto level = samplerAtLevel(map, drawnLevel);
    MapFile cube = bakeForDrawing(
        level == map ? map->source() : level->valueSource(),
        {.resolution = std::max(std::min(4 * detail, 256), detail / 2), .mips = !isPinned}, "resampling");
    cube.attributes = attributes;
    return cube;
}

/// Least, mean and greatest of all channels up to `channels`.
glm::dvec3 surveyValues(const Source& source, std::size_t channels) {
    const std::vector<glm::dvec3> directions = detail::spiralDirections(200000);
    std::vector<double> values(directions.size() * source.channels);
    source.values(directions, values);
    glm::dvec3 found(values[0], 0, values[0]);
    for (std::size_t i = 0; i < directions.size() * channels; ++i) {
        const double value = values[i / channels * source.channels + i % channels];
        found = {std::min(found.x, value), found.y + value / double(directions.size() * channels),
                 std::max(found.z, value)};
    }
    return found;
}

} // namespace

Input withTableRead(const Input& input) {
    return input.data ? input : Input{input.path(), std::make_shared<const Data>(*readTable(input))};
}

bool isGrid(const Input& input) {
    return std::holds_alternative<GridFile>(*readTable(input));
}

BodyScene::BodyScene(const BodySceneOptions& options) : options_(options), map_(drawableMap(options)) {
    const std::size_t channels = map_.encodings.size();
    values_ = surveyValues(openAnyMap(map_, options.map.path())->source(), channels == 3 ? 3 : 1);
    if (options.yUp.value_or(attribute("up") == "y")) {
        upright_ = zUpToYUp;
    }
    if (channels == 3 || attribute("source") == "environment") {
        // Colours alone go on a plain ball.
        options_.ambient =
            attribute("source") == "environment" ? options.ambient.value_or(1) : options.ambient;
        albedo_ = shownColors();
        map_ = bakeForDrawing(ownedSource([](const glm::dvec3&) { return 1.0; }),
                              {.resolution = 1, .mips = true}, "");
        values_ = glm::dvec3(1);
        hasValues_ = false;
    }
    chooseRadius();
    chooseColors();
}

std::string BodyScene::attribute(const std::string& name, const std::string& fallback) const {
    const auto found = map_.attributes.find(name);
    return found == map_.attributes.end() ? fallback : found->second;
}

MapFile BodyScene::shownColors() const {
    const std::shared_ptr<const AnyMap> map = openAnyMap(map_, options_.map.path());
    // The mips of the colours as they are shown are not the file's, so a level that is asked for is drawn
    // alone.
    const auto level = samplerAtLevel(map, options_.level.value_or(0));
    const Source stored = level == map ? map->source() : level->valueSource();
    // A map that does not say has its brightest as white.
    glm::dvec2 range(0, std::max(values_.z, 1e-30));
    if (const std::string ends = attribute("black and white"); !ends.empty()) {
        std::istringstream(ends) >> range.x >> range.y;
    }
    const bool isSrgb = attribute("transfer") == "srgb",
               isBright = !isSrgb && values_.z > range.y + 0.2 * (range.y - range.x);
    // Light beyond white is exposed for its typical brightness, which a sun does not move, and rolls off
    // above that.
    double logSum = 0;
    const std::vector<glm::dvec3> directions = detail::spiralDirections(isBright ? 2000 : 0);
    for (const glm::dvec3& direction : directions) {
        logSum += std::log(std::max(map->sampleAtLevel(direction, 0, stored.channels / 2).value,
                                    1e-4 * std::abs(values_.y)));
    }
    const double exposure = isBright ? 0.4 / std::exp(logSum / double(directions.size())) : 1;
    Source shown = stored;
    shown.channels = 3;
    shown.values = [&](std::span<const glm::dvec3> toward, std::span<double> out) {
        const std::vector<double> values = detail::valuesAt(stored, toward);
        for (std::size_t i = 0; i < out.size(); ++i) {
            const double value = values[stored.channels == 3 ? i : i / 3],
                         share = (value - range.x) / (range.y - range.x);
            out[i] = isBright ? 1 - std::exp(-exposure * std::max(value, 0.0))
                     : isSrgb ? glm::convertSRGBToLinear(glm::dvec3(std::max(share, 0.0))).x
                              : share;
        }
    };
    return bakeForDrawing(shown,
                          {.resolution = std::min(isBright ? 2 * map_.resolution + 1 : map_.resolution, 511),
                           .format = MapFormat::F16,
                           .mips = !options_.level},
                          "baking the colours");
}

void BodyScene::chooseRadius() {
    baseRadius_ = options_.radius.value_or(0);
    const double labelled = finiteNumber(attribute("body radius")).value_or(0);
    // An offset may have made radii of them already.
    if (!options_.radius && attribute("source") == "heights" &&
        values_.x < 0.5 * std::max(values_.z, labelled)) {
        baseRadius_ = labelled > 0 ? labelled : std::max(40 * (values_.z - values_.x), 1e-6) - values_.y;
        note(options_.map.path().string() + ": its values are heights, so they are drawn on a ball of " +
             (labelled > 0 ? "its label's " : "") + "radius " + detail::numberText(float(baseRadius_)) +
             " (see " + spell("radius") + ")");
    }
    if (baseRadius_ + values_.z <= 0) {
        throw FileError(options_.map.path(),
                        "has no positive radius, so there is no surface to draw: add one with " +
                            spell("radius"));
    }
}

void BodyScene::chooseColors() {
    const std::string source = attribute("source");
    if (!options_.albedo.empty()) {
        ImageFile image = readImage(options_.albedo, {.isLight = true});
        image.makeLinearColor();
        InputOptions placing;
        placing.from.file = options_.albedo;
        placing.yUp = isYUp();
        albedo_ = bakeForDrawing(
            equirectangularSource(image, placing),
            {.resolution = std::clamp(image.width / 6, 4, 511), .format = MapFormat::F16, .mips = true},
            "baking the albedo");
    }
    if (source == "planet" && options_.ramp.empty() && !albedo_ && !options_.seaLevel) {
        options_.seaLevel = values_.y;
    }
    const std::string fallback = map_.encodings.size() == 4                  ? ""
                                 : options_.seaLevel                         ? "earth"
                                 : source == "asteroid" || source == "shape" ? "rock"
                                 : source == "heights"                       ? "moon"
                                                                             : "grey";
    if (const std::string name = options_.ramp.empty() ? fallback : options_.ramp; !name.empty()) {
        const bool zeroIsShore = name == "earth" && values_.x < 0 && values_.z > 0;
        ramp_ = makeRamp(name, values_.x, options_.seaLevel.value_or(zeroIsShore ? 0 : values_.y), values_.z);
    }
}

std::vector<vulkan::BodyInstance> BodyScene::instances() const {
    std::vector<vulkan::BodyInstance> bodies(std::size_t(options_.count));
    if (options_.count == 1) {
        // An impostor stands where its mesh did.
        std::istringstream(attribute("center", "0 0 0")) >> bodies[0].position.x >> bodies[0].position.y >>
            bodies[0].position.z;
        return bodies;
    }
    // A belt: one body in each cell of a sunflower pattern, so that none touches another.
    std::mt19937 engine{unsigned(options_.seed)};
    const auto uniform = [&] { return double(engine()) * 0x1p-32; };
    const double size = baseRadius_ + values_.y + options_.exaggeration.value_or(1) * (values_.z - values_.y);
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        const auto around = std::polar(1.3 * size * std::sqrt(double(i) + 0.5),
                                       2 * std::numbers::pi * std::numbers::phi * double(i));
        const double height = (uniform() - 0.5) * size * std::sqrt(double(bodies.size())) * 0.35;
        const double share = uniform();
        const glm::dvec4 turn = glm::dvec4{uniform(), uniform(), uniform(), uniform()} - 0.5;
        bodies[i] = {upright_ * glm::dvec3(around.real(), around.imag(), height),
                     float(0.2 + 0.8 * share * share * share),
                     glm::mat3_cast(glm::normalize(glm::dquat(turn.w, turn.x, turn.y, turn.z)))};
    }
    return bodies;
}

vulkan::BodyOptions BodyScene::drawing(const BodySceneOptions& options) const {
    const double exaggeration = options.exaggeration.value_or(1);
    return {.relief = {exaggeration, baseRadius_ + (pivotRadius() - baseRadius_) * (1 - exaggeration)},
            .seaLevel = options_.seaLevel,
            .albedo = albedo_ ? &*albedo_ : nullptr,
            .ramp = ramp_,
            .shadows = options.shadows,
            .level = options.level ? std::optional(float(*options.level)) : std::nullopt};
}

double BodyScene::broadsideAzimuth() const {
    // The equator's radii, as a wave of two periods around it.
    const auto map = openAnyMap(map_, options_.map.path());
    std::complex<double> wave = 0;
    double mean = 0;
    for (int degrees = 0; degrees < 360; ++degrees) {
        const std::complex<double> around = std::polar(1.0, glm::radians(double(degrees)));
        const double radius =
            baseRadius_ +
            map->sampleAtLevel(upright_ * glm::dvec3(around.real(), around.imag(), 0), 0, 0).value;
        wave += radius * around * around / 180.0;
        mean += radius / 360;
    }
    const double longAxis = std::round(glm::degrees(std::arg(wave)) / 2);
    return std::abs(wave) < 0.1 * mean ? 0 : longAxis >= 0 ? longAxis - 90 : longAxis + 90;
}

Viewpoint BodyScene::viewpoint(double bodyRadius, const ShotOptions& settings) const {
    const bool isBelt = options_.count > 1;
    Viewpoint viewpoint{.axes = upright_ * axesFacing({1, 0, 0}, {0, 0, 1}),
                        .fieldOfView = settings.fieldOfView.value_or(isBelt ? 45 : 0)};
    viewpoint.orbit(settings.azimuth.value_or(isBelt ? 0 : broadsideAzimuth()),
                    settings.elevation.value_or(isBelt ? 25 : 0));
    std::vector<glm::dvec3> centers;
    for (const vulkan::BodyInstance& body : instances()) {
        centers.emplace_back(body.position);
    }
    viewpoint.fit(centers, 1.03 * bodyRadius);
    // For someone who stands on a body, up is away from its centre.
    const glm::dvec3 fromCenter = settings.eye.value_or(centers[0]) - centers[0];
    const bool stands = !isBelt && glm::length(fromCenter) > 0 && glm::length(fromCenter) < 1.5 * bodyRadius;
    return aimed(viewpoint, settings, stands ? glm::normalize(fromCenter) : upright_[2]);
}

vulkan::Sunlight BodyScene::sunlight(const Viewpoint& viewpoint) const {
    return {options_.sun.value_or(viewpoint.axes * glm::dvec3(-0.66, 0.36, 0.66)),
            float(options_.ambient.value_or(0.04))};
}

} // namespace sphermite::toolkit
