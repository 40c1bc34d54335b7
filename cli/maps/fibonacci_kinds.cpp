#include "maps/map_kind.hpp"

namespace sphermite::cli {

std::vector<MapKind> fibonacciKinds() {
    return mapKinds<Fibonacci, SmoothGradients, Smooth, Nearest>();
}

} // namespace sphermite::cli
