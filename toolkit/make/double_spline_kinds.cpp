#include "make/spline_kind.hpp"

namespace sphermite::toolkit {

std::vector<MapKind> doubleSplineKinds() {
    return splineKinds<double>();
}

} // namespace sphermite::toolkit
