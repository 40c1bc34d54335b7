// From a map file to things that the renderer draws. `render` and `view` share it.
#pragma once

#include "read/formats.hpp"
#include "scene/shot.hpp"

#include <sphermite/vulkan/body_field.hpp>

namespace sphermite::toolkit {

struct BodySceneOptions {
    Input map;
    /// If either is set, the map is baked again as a cube of this filter and resolution.
    std::string filter;
    int resolution = 0;
    std::optional<double> radius;
    std::optional<double> exaggeration;
    std::optional<double> seaLevel;
    /// A name or a file. Empty chooses by the map's source.
    std::string ramp;
    Path albedo;
    std::optional<glm::dvec3> sun;
    std::optional<double> ambient;
    bool shadows = false;
    std::optional<double> level;
    std::optional<bool> yUp;
    int count = 1;
    int seed = 1;
};

/// The same input with its table read, so that several scenes share it.
Input withTableRead(const Input& input);
bool isGrid(const Input& input);

class BodyScene {
public:
    explicit BodyScene(const BodySceneOptions& options);

    /// A Hermite cube, whatever the file holds.
    const MapFile& map() const { return map_; }

    /// False if `map()` is only a ball for colours.
    bool hasValues() const { return hasValues_; }
    bool isYUp() const { return upright_ != glm::dmat3(1); }

    /// Of `options`, it takes the exaggeration, shadows and level.
    vulkan::BodyOptions drawing(const BodySceneOptions& options) const;
    vulkan::BodyField makeField(const vulkan::Device& device, const BodySceneOptions& options) const {
        return {device, map_, instances(), drawing(options)};
    }
    std::vector<vulkan::BodyInstance> instances() const;
    /// The radius that exaggeration leaves in place: the sea's, or else the mean.
    double pivotRadius() const { return baseRadius_ + options_.seaLevel.value_or(values_.y); }

    /// From the equator, at longitude 0 or the body's long side, turned as `settings` say, and fitted.
    Viewpoint viewpoint(double bodyRadius, const ShotOptions& settings) const;
    Viewpoint viewpoint(const vulkan::BodyField& field, const ShotOptions& settings) const {
        return viewpoint(field.radius(), settings);
    }

    /// Unless the user placed the sun, it shines from the viewer's upper left.
    vulkan::Sunlight sunlight(const Viewpoint& viewpoint) const;

private:
    /// `fallback` if the map lacks it.
    std::string attribute(const std::string& name, const std::string& fallback = "") const;
    /// A map of colours or light, as linear colours from 0 to 1.
    MapFile shownColors() const;
    /// From where an elongated body shows its length, and else 0.
    double broadsideAzimuth() const;
    void chooseRadius();
    void chooseColors();

    BodySceneOptions options_;
    MapFile map_;
    std::optional<MapFile> albedo_;
    std::vector<vulkan::RampStop> ramp_;
    /// Least, mean and greatest value.
    glm::dvec3 values_{0};
    double baseRadius_ = 0;
    bool hasValues_ = true;
    /// From z-up axes to the map's.
    glm::dmat3 upright_{1};
};

/// A built-in ramp over this range, or a text file of rows "value r g b" with sRGB from 0 to 255.
std::vector<vulkan::RampStop> makeRamp(const std::string& nameOrPath, double low, double seaLevel,
                                       double high);

} // namespace sphermite::toolkit
