#pragma once

#include "scene/body_scene.hpp"

namespace sphermite::toolkit {

struct RenderOptions {
    BodySceneOptions scene;
    ShotOptions shot;
};

/// Of a map as a body, or of a grid.
Shot drawTable(RenderOptions options);

} // namespace sphermite::toolkit
