#include "maps/map_kind.hpp"

namespace sphermite::cli {

std::vector<MapKind> paddedCubeKinds() {
    return mapKinds<PaddedCube, Hermite, Bicubic, FastBicubic, Bilinear, Nearest>();
}

} // namespace sphermite::cli
