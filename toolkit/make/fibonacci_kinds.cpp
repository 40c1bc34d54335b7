#include "make/map_kind.hpp"

namespace sphermite::toolkit {

std::vector<MapKind> fibonacciKinds() {
    return mapKinds<Fibonacci, SmoothGradients, Smooth, Nearest>();
}

} // namespace sphermite::toolkit
