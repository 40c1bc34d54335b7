// Environments in any layout, as one equirectangular image.
#pragma once

#include "read/formats.hpp"

#include <sphermite/probe/environment.hpp>

namespace sphermite::toolkit {

/// The direction through a place on a GPU cube map's face, from -1 to 1 rightward and downward. There +y is
/// up.
glm::dvec3 gpuCubeDirection(int face, const glm::dvec2& place);

/// As linear light, or with the file's own numbers if it declares a scale for them. None is negative. One
/// face stands for the six beside it. A cube is unfolded to `rows` rows, or with 0 to as many as keep its
/// detail.
ImageFile readEquirectangularLight(const Input& input, ReadHints hints, int rows = 0);

/// Linear RGB.
ImageFile readEnvironmentImage(const Input& input, const ReadHints& hints = {});
Environment readEnvironment(const Input& input, int rows = Environment::fitRows, const ReadHints& hints = {});

} // namespace sphermite::toolkit
