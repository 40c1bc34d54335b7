#include "make/spline_kind.hpp"

namespace sphermite::toolkit {

std::vector<MapKind> floatSplineKinds() {
    return splineKinds<float>();
}

} // namespace sphermite::toolkit
