#pragma once

#include "bodies/body_scene.hpp"

namespace sphermite::cli {

struct RenderOptions {
    BodySceneOptions scene;
    ShotOptions shot;
};

void runRender(const RenderOptions& options);

} // namespace sphermite::cli
