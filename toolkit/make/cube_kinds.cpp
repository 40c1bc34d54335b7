#include "make/map_kind.hpp"

namespace sphermite::toolkit {

std::vector<MapKind> cubeKinds() {
    return mapKinds<Cube, Hermite, Bicubic, FastBicubic, Bilinear, Nearest>();
}

} // namespace sphermite::toolkit
