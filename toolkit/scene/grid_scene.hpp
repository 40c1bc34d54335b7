// From a grid's file to what the renderer draws. `render` and `view` share it.
#pragma once

#include "options/names.hpp"
#include "scene/body_scene.hpp"

#include <sphermite/vulkan/grid_field.hpp>

namespace sphermite::toolkit {

inline const Names<vulkan::GridMethod> gridMethodNames{
    {"hermite", vulkan::GridMethod::Hermite},
    {"bilinear", vulkan::GridMethod::Linear},
    {"hermite-normals", vulkan::GridMethod::HermiteNormals}};

class GridScene {
public:
    explicit GridScene(const BodySceneOptions& options);

    const GridFile& grid() const { return grid_; }
    /// As the options say, or else what makes the relief readable.
    double exaggeration() const { return drawing_.exaggeration; }

    /// Of `options`, it takes the filter, exaggeration and shadows.
    vulkan::GridField makeField(const vulkan::Device& device, const BodySceneOptions& options) const;

    /// From the front and above, turned as `settings` say, and fitted.
    Viewpoint viewpoint(const vulkan::GridField& field, const ShotOptions& settings) const;
    vulkan::Sunlight sunlight(const Viewpoint& viewpoint) const;

private:
    /// From the least, mean and greatest height, and the typical slope.
    void chooseRelief(const glm::dvec4& heights);

    BodySceneOptions options_;
    GridFile grid_;
    vulkan::GridOptions drawing_;
    /// Points around a distance field's solid, for the camera to fit.
    std::vector<glm::dvec3> outline_;
    /// From z-up axes to the grid's.
    glm::dmat3 upright_{1};
};

} // namespace sphermite::toolkit
