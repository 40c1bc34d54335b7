#include "maps/map_kind.hpp"

namespace sphermite::cli {

std::vector<MapKind> cubeKinds() {
    return mapKinds<Cube, Hermite, Bicubic, FastBicubic, Bilinear, Nearest>();
}

} // namespace sphermite::cli
