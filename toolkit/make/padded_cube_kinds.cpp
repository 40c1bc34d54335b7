#include "make/map_kind.hpp"

namespace sphermite::toolkit {

std::vector<MapKind> paddedCubeKinds() {
    return mapKinds<PaddedCube, Hermite, Bicubic, FastBicubic, Bilinear, Nearest>();
}

} // namespace sphermite::toolkit
