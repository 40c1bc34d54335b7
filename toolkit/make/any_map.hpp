// Maps whose layout and filter are known only at run time. map_kinds.cpp lists the kinds.
#pragma once

#include "make/sampler.hpp"

#include <sphermite/bake/options.hpp>
#include <sphermite/bake/source.hpp>
#include <sphermite/bake/tolerance.hpp>
#include <sphermite/io/map_file.hpp>

#include <memory>

namespace sphermite::toolkit {

enum class MapFormat { F16, F32, F64 };

struct BakeRequest {
    std::string layout = "cube";
    /// Empty takes the layout's best.
    std::string filter = {};
    /// Unless there is a tolerance.
    int resolution = 0;
    std::optional<double> tolerance = std::nullopt;
    int maxResolution = 1024;
    /// If it is empty, the layout or a tolerance may choose. Else that is f32.
    std::optional<MapFormat> format = std::nullopt;
    /// For lat-lon. If it is empty, a tolerance chooses.
    std::optional<int> splineDegree = std::nullopt;
    bool removesMean = false;
    bool mips = false;
    /// For a source with more detail than the map can hold.
    bool filtered = false;
    /// Whether to measure the error even without a tolerance.
    bool measures = false;
    BakeOptions options = {};
    /// The error of a map's values, where that is not against the source.
    std::function<MapError(const Source& map)> measure = nullptr;

    bool inHalves() const { return format == MapFormat::F16; }
    bool inDoubles() const { return format == MapFormat::F64; }
};

struct BakeResult {
    MapFile file;
    MapError error = {};
    /// Why the tolerance is out of reach. Unless this is empty, there is no file.
    std::string shortfall = {};
};

/// As a `Sampler`, it is its level 0.
class AnyMap : public Sampler {
public:
    virtual Sample<double> sampleAtLevel(const glm::dvec3& direction, double level,
                                         std::size_t channel) const = 0;
    /// Level 0. It refers to this map.
    virtual Source source() const = 0;

    /// One by one.
    void lookUpAtLevel(const AnyLookups& any, double level, std::size_t channel) const;
};

/// About 90 dB for a flat spectrum. High degrees are weak in real data, so above 128 the map grows more
/// slowly.
inline int defaultShResolution(int degree) {
    return std::max(8, degree + std::min(degree, 128));
}

std::vector<std::string> layoutNames();
/// Of one layout, or of all.
std::vector<std::string> filterNames(const std::string& layout = "");

/// Whether a degree chooses the layout's filter.
bool holdsSplines(const std::string& layout);

/// The request's own, if the layout allows it, or else one with as many texels as a cube of `cubeDefault`.
int chooseResolution(const BakeRequest& request, int cubeDefault);

BakeResult bakeAnyMap(const Source& source, const BakeRequest& request);

/// `path` is for messages.
std::unique_ptr<AnyMap> openAnyMap(const MapFile& file, const Path& path);

std::shared_ptr<const Sampler> samplerAtLevel(std::shared_ptr<const AnyMap> map, double level);

} // namespace sphermite::toolkit
