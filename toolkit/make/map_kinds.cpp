#include "make/spline_kind.hpp"

namespace sphermite::toolkit {

const std::vector<MapKind>& allKinds() {
    static const std::vector<MapKind> kinds = [] {
        std::vector<MapKind> all;
        for (const auto& ofLayout : {
                 mapKinds<Cube, Hermite, Bicubic, FastBicubic, Bilinear, Nearest>(),
                 mapKinds<PaddedCube, Hermite, Bicubic, FastBicubic, Bilinear, Nearest>(),
                 mapKinds<NativeCube, Taylor>(),
                 mapKinds<Octahedral, CubicTriangle, Barycentric, Bilinear>(),
                 mapKinds<Fibonacci, SmoothGradients, Smooth, Nearest>(),
                 splineKinds<float>(),
                 splineKinds<double>(),
             }) {
            all.insert(all.end(), ofLayout.begin(), ofLayout.end());
        }
        return all;
    }();
    return kinds;
}

} // namespace sphermite::toolkit
