// A mesh as a radial depth map, with a check of how well that can work.
#include "make/bake_input.hpp"
#include "make/radial_caster.hpp"
#include "read/raster/void_fill.hpp"

#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {
namespace {

class RadialMesh {
public:
    RadialMesh(const Input& input, const std::optional<glm::dvec3>& center)
        : held_(input.read<Mesh>()), mesh_(*held_), center_(center.value_or(mesh_.centroid())),
          caster_(mesh_, center_), filling_(surveyAndFill(input.path())) {}

    const Mesh& mesh() const { return mesh_; }
    const glm::dvec3& center() const { return center_; }

    double radius(const glm::dvec3& direction) const {
        const auto hit = caster_.farthest(direction);
        return hit ? hit->radius : filling_.value(direction);
    }

    glm::vec3 color(const glm::dvec3& direction) const {
        const auto hit = caster_.farthest(direction);
        return hit ? mesh_.colorAt(hit->triangle, hit->weights)
                   : glm::vec3(filling_.value(direction, 1), filling_.value(direction, 2),
                               filling_.value(direction, 3));
    }

    /// The share of the area that lies behind other surface, seen from outside toward the centre.
    double hiddenShare() const {
        constexpr int samples = 20000;
        int hidden = 0;
        mesh_.forEachSample(samples, [&](std::size_t triangle, const glm::dvec3& point) {
            const glm::dvec3 offset = point - center_;
            const auto hit =
                glm::length(offset) > 0 ? caster_.farthest(glm::normalize(offset)) : std::nullopt;
            hidden += int(hit && hit->triangle != triangle && hit->radius > 1.001 * glm::length(offset));
        });
        return double(hidden) / samples;
    }

private:
    /// Warns of what a radial map cannot show.
    void survey(const Path& path) const {
        const std::vector<glm::dvec3> directions = detail::spiralDirections(2000);
        double hits = 0;
        double inward = 0;
        double enclosed = 0;
        for (const glm::dvec3& direction : directions) {
            if (const auto hit = caster_.farthest(direction); hit && hit->radius > 0) {
                ++hits;
                inward += glm::dot(mesh_.areaVector(hit->triangle), direction) < 0 ? 1 : 0;
                enclosed += caster_.crossings(direction) % 2;
            }
        }
        const double missed = 1 - hits / double(directions.size());
        const std::string where = "the centre " + describeCenter();
        if (missed > 0.5) {
            throw FileError(
                path,
                percent(missed) + " of the directions from " + where +
                    " miss the mesh: the centre lies outside it, or it is flat. Give a point inside with " +
                    spell("center"));
        }
        if (missed > 0) {
            warn(path, percent(missed) + " of the directions miss the mesh: it is open, or the centre lies "
                                         "outside. The gaps are filled smoothly");
        }
        if (enclosed < hits / 2) {
            warn(path, where + " seems to lie outside the solid; see " + spell("center"));
        }
        if (inward > 0.002 * hits) {
            warn(path,
                 percent(inward / hits) +
                     " of the outer surface has flipped faces; both sides count, so the map is the same");
        }
    }

    /// The radius and the colour, with smooth stand-ins for the directions that miss.
    EquirectImage surveyAndFill(const Path& path) const {
        survey(path);
        constexpr std::size_t height = 64, width = 2 * height;
        std::vector<float> pixels(4 * width * height, std::numeric_limits<float>::quiet_NaN());
        for (std::size_t i = 0; i < width * height; ++i) {
            const glm::dvec2 degrees = (glm::dvec2(i % width, i / width) + 0.5) * (180.0 / height);
            if (const auto hit = caster_.farthest(localAxes({90 - degrees.y, degrees.x - 180})[2]);
                hit && hit->radius > 0) {
                const glm::vec3 color =
                    mesh_.hasColor ? mesh_.colorAt(hit->triangle, hit->weights) : glm::vec3(0);
                std::ranges::copy(std::array{float(hit->radius), color.x, color.y, color.z}, &pixels[4 * i]);
            }
        }
        fillVoids(std::span(pixels), {width, height, 4, true});
        return {width, height, 4, pixels};
    }

    std::string describeCenter() const {
        return detail::numberText(float(center_.x)) + "," + detail::numberText(float(center_.y)) + "," +
               detail::numberText(float(center_.z));
    }

    std::shared_ptr<const Mesh> held_;
    const Mesh& mesh_;
    glm::dvec3 center_;
    RadialCaster caster_;
    EquirectImage filling_;
};

} // namespace

BakeInput openMesh(const InputOptions& options) {
    const auto radial = std::make_shared<const RadialMesh>(options.from, options.center);
    const std::size_t triangles = radial->mesh().triangles.size();
    // A few rays for each triangle, and for each cell of the default map, so that facets average out.
    const double spacing = std::clamp(2.5 / std::sqrt(double(triangles)), 0.002, 0.006);
    BakeInput input{
        ownedSource([radial](const glm::dvec3& direction) { return radial->radius(direction); }, spacing), 64,
        true};
    if (radial->mesh().hasColor && options.keepsColor) {
        input.color =
            ownedSource([radial](const glm::dvec3& direction) { return radial->color(direction); }, spacing);
    }
    const glm::dvec3& center = radial->center();
    const double hidden = radial->hiddenShare();
    input.attributes = {{"source", "mesh"},
                        {"center", detail::numberText(center.x) + " " + detail::numberText(center.y) + " " +
                                       detail::numberText(center.z)},
                        {"triangles", std::to_string(triangles)},
                        {"not star-shaped", percent(hidden)}};
    if (radial->mesh().isYUp) {
        input.attributes["up"] = "y";
    }
    if (hidden > 0.05) {
        warn(options.from.path(), percent(hidden) +
                                      " of the surface is not star-shaped: it lies behind other "
                                      "surface, and the map fills the space between");
    }
    return input;
}

} // namespace sphermite::toolkit
