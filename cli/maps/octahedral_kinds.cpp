#include "maps/map_kind.hpp"

namespace sphermite::cli {

std::vector<MapKind> octahedralKinds() {
    return mapKinds<Octahedral, CubicTriangle, Barycentric, Bilinear>();
}

} // namespace sphermite::cli
