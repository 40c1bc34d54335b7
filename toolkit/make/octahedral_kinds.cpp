#include "make/map_kind.hpp"

namespace sphermite::toolkit {

std::vector<MapKind> octahedralKinds() {
    return mapKinds<Octahedral, CubicTriangle, Barycentric, Bilinear>();
}

} // namespace sphermite::toolkit
