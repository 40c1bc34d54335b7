// Where a raster's pixels lie. GDAL's coordinate transformation answers for every projection and body.
#include "read/raster/gdal_library.hpp"
#include "read/raster/image_file.hpp"

namespace sphermite::toolkit {
namespace {

using Handle = Gdal::Handle;

/// From a place in the image, in pixels east and south of its middle, to degrees east and north.
class Geography {
public:
    /// Without a `system`, the coordinates are degrees on the Earth.
    Geography(const Gdal& gdal, Handle system, const glm::dvec2& middle, const glm::dvec2& step)
        : gdal_(gdal), middle_(middle), step_(step) {
        if (system == nullptr) {
            return;
        }
        radii_ = {gdal.call<double>("OSRGetSemiMajor", system, Handle()),
                  gdal.call<double>("OSRGetSemiMinor", system, Handle())};
        degreesPerUnit_ = glm::degrees(gdal.call<double>("OSRGetAngularUnits", system, Handle()));
        isProjected_ = gdal.call<int>("OSRIsGeographic", system) == 0;
        if (Handle geographic = isProjected_ ? gdal.call<Handle>("OSRCloneGeogCS", system) : nullptr) {
            constexpr int longitudeFirst = 0;
            gdal.call("OSRSetAxisMappingStrategy", geographic, longitudeFirst);
            transformation_ = {
                gdal.call<Handle>("OCTNewCoordinateTransformation", system, geographic),
                [&gdal](Handle handle) { gdal.call("OCTDestroyCoordinateTransformation", handle); }};
            gdal.call("OSRRelease", geographic);
        }
    }

    /// NaN where the projection has no ground.
    glm::dvec2 degreesAt(const glm::dvec2& place) const {
        glm::dvec2 point = middle_ + place * glm::dvec2(step_.x, -step_.y);
        const bool fails =
            isProjected_ && (!transformation_ || gdal_.call<int>("OCTTransform", transformation_.get(), 1,
                                                                 &point.x, &point.y, Handle()) == 0);
        return fails ? glm::dvec2(std::numeric_limits<double>::quiet_NaN()) : point * degreesPerUnit_;
    }

    /// The metres between columns, and between rows.
    glm::dvec2 groundStepAt(const glm::dvec2& place) const {
        constexpr double reach = 0.05;
        const auto along = [&](const glm::dvec2& way) {
            return glm::distance(inSpace(place + reach * way), inSpace(place - reach * way)) / (2 * reach);
        };
        return {along({1, 0}), along({0, 1})};
    }

    /// Per pixel east and south, if rows follow parallels and columns meridians in even steps.
    std::optional<glm::dvec2> degreeStep(const glm::dvec2& size) const {
        const auto fromMiddle = [&](const glm::dvec2& place) {
            const glm::dvec2 change = degreesAt(place) - degreesAt({0, 0});
            return glm::dvec2(isProjected_ ? std::remainder(change.x, 360) : change.x, -change.y);
        };
        const glm::dvec2 step = fromMiddle(size / 8.0) / (size / 8.0);
        for (const glm::dvec2& share : {glm::dvec2(0.4, -0.4), glm::dvec2(-0.4, 0.4), glm::dvec2(-0.2, 0)}) {
            if (!(glm::distance(fromMiddle(share * size) / step, share * size) < 0.01)) {
                return std::nullopt;
            }
        }
        return step.x > 0 && step.y > 0 ? std::optional(step) : std::nullopt;
    }

private:
    glm::dvec3 inSpace(const glm::dvec2& place) const {
        const glm::dvec2 angles = glm::radians(degreesAt(place)),
                         around(std::cos(angles.x), std::sin(angles.x));
        const glm::dvec2 normal(std::cos(angles.y), std::sin(angles.y)),
            meridian = radii_ * radii_ * normal / glm::length(radii_ * normal);
        return {meridian.x * around, meridian.y};
    }

    const Gdal& gdal_;
    glm::dvec2 middle_, step_, radii_ = earthRadii;
    double degreesPerUnit_ = 1;
    bool isProjected_ = false;
    std::shared_ptr<void> transformation_;
};

void followGround(Placement& placement, const Geography& geography, const glm::dvec2& size) {
    if (const auto step = geography.degreeStep(size)) {
        placement.degreeStep = *step;
        placement.firstCenter = geography.degreesAt({0, 0}) + *step * (size - 1.0) * glm::dvec2(-0.5, 0.5);
    }
    const glm::dvec2 middleStep = geography.groundStepAt({0, 0});
    if (!std::isnormal(middleStep.x * middleStep.y)) {
        return;
    }
    placement.groundStep = middleStep;
    double worst = 0;
    for (const glm::dvec2& corner :
         {glm::dvec2(-1, -1), glm::dvec2(1, -1), glm::dvec2(-1, 1), glm::dvec2(1, 1)}) {
        const glm::dvec2 change =
            glm::abs(geography.groundStepAt(corner * (size - 1.0) / 2.0) / middleStep - 1.0);
        worst = std::isfinite(change.x + change.y) ? std::max({worst, change.x, change.y}) : 1;
    }
    if (worst > 0.01) {
        placement.doubt = "at its corners its pixels' size on the ground differs by " + percent(worst) +
                          " from that at its centre, and its slopes are off by as much there";
    }
}

} // namespace

void placeRaster(const Gdal& gdal, Gdal::Handle dataset, ImageFile& image, const Path& path) {
    std::array<double, 6> t{};
    if (gdal.call<int>("GDALGetGeoTransform", dataset, t.data()) != 0 ||
        t == std::array<double, 6>{0, 1, 0, 0, 0, 1}) {
        return;
    }
    if (t[2] != 0 || t[4] != 0 || !std::isnormal(t[1] * t[5])) {
        throw FileError(path,
                        "has a rotated or sheared geotransform, which cannot be applied: use gdalwarp first");
    }
    image.reorient(false, std::signbit(t[1]), !std::signbit(t[5]));
    const glm::dvec2 step(std::abs(t[1]), std::abs(t[5])), size(image.width, image.height);
    const glm::dvec2 middle(t[0] + t[1] * size.x / 2, t[3] + t[5] * size.y / 2);
    Handle system = gdal.call<Handle>("GDALGetSpatialRef", dataset);
    const bool isLinear = system != nullptr && gdal.call<int>("OSRIsGeographic", system) == 0;
    const double metresPerStepUnit = isLinear ? gdal.call<double>("OSRGetLinearUnits", system, Handle()) : 1;
    Placement placement{step * metresPerStepUnit};
    placement.origin = middle - step * (size - 1.0) / 2.0;
    const bool mayBeDegrees =
        std::abs(middle.y) + step.y * (size.y - 1) / 2 <= 90.001 && std::abs(middle.x) <= 360;
    if (system != nullptr) {
        const char* projection = gdal.call<const char*>("OSRGetAttrValue", system, "PROJECTION", 0);
        placement.projection = projection != nullptr ? projection : "";
        placement.centralMeridian =
            gdal.call<double>("OSRGetNormProjParm", system, "central_meridian", 0.0, Handle());
        followGround(placement, Geography(gdal, system, middle, step), size);
    } else if (mayBeDegrees && (step.x < 0.01 || std::abs(step.x * (size.x - 0.5) - 360) <= step.x)) {
        followGround(placement, Geography(gdal, nullptr, middle, step), size);
        placement.doubt =
            "it names no coordinate system, and its pixels are taken to be in degrees on the Earth" +
            (placement.doubt.empty() ? "" : "; " + placement.doubt);
    } else if (mayBeDegrees && step.x < 1) {
        placement.doubt = "it names no coordinate system, and its step is taken to be in the unit of its "
                          "heights, though it may be in degrees";
    }
    if (system == nullptr && !mayBeDegrees && size.x == 2 * size.y && std::abs(middle.y) < step.y) {
        placement.likelyWest = std::round(2 * middle.x / step.x) * 180 / size.x - 180;
    }
    // Slopes need heights and steps in one unit. Heights that name none are taken to have that of the steps.
    const auto unit = image.attributes.find("unit");
    const std::optional<double> metresPerHeight =
        unit == image.attributes.end() ? metresPerStepUnit : metresPerUnit(unit->second);
    placement.knowsUnit = metresPerHeight.has_value();
    placement.groundStep /= metresPerHeight.value_or(1);
    // Other files name the Earth's ellipsoid only to say where they lie.
    const std::string_view driver =
        gdal.call<const char*>("GDALGetDriverShortName", gdal.call<Handle>("GDALGetDatasetDriver", dataset));
    if (system != nullptr && metresPerHeight &&
        (driver.starts_with("PDS") || driver.starts_with("ISIS") || driver == "VICAR")) {
        placement.radius = gdal.call<double>("OSRGetSemiMajor", system, Handle()) / *metresPerHeight;
    }
    image.placement = placement;
}

} // namespace sphermite::toolkit
