// Procedural modelling with the Fibonacci inverse, after Keinert et al.: a distance function looks up only
// the nearest of any number of features. Writes sphereflake.ppm, with a sphereflake and a displaced sphere.
#include <sphermite/layout/fibonacci_points.hpp>

#include <fstream>

using namespace sphermite;

namespace {

/// 1 + 64 + 64^2 + 64^3 spheres, for three lookups.
double sphereflake(glm::dvec3 point) {
    const FibonacciSet set{64};
    // With its own children, a child stays within a cone of half angle `inner`, and so within its parent's
    // cell.
    static const double reach = std::sin(fibonacciBounds(set.count).inner);
    static const double child = reach / (1.5 - reach);
    double scale = 1;
    double distance = glm::length(point) - 1;
    for (int level = 0; level < 3; ++level) {
        const glm::dvec3 up = fibonacciPoint<double>(set, fibonacciNearest(set, point));
        const glm::dvec3 side = glm::normalize(glm::cross(up, glm::dvec3(0, 0, 1)));
        point = (point - (1 + child) * up) * glm::dmat3(side, glm::cross(up, side), up) / child;
        scale *= child;
        distance = std::min(distance, scale * (glm::length(point) - 1));
    }
    return distance;
}

/// A crater with a rim around each of 128 points.
double displacedSphere(const glm::dvec3& point) {
    const FibonacciSet set{128};
    static const double inner = fibonacciBounds(set.count).inner;
    const double away =
        glm::distance(glm::normalize(point), fibonacciPoint<double>(set, fibonacciNearest(set, point))) /
        inner;
    return glm::length(point) - 1.2 -
           0.05 * (2 * glm::smoothstep(0.0, 0.7, away) - glm::smoothstep(0.7, 1.0, away));
}

/// Sphere tracing, in short steps because neither function is an exact distance. Returns the brightness.
double trace(double (*distance)(glm::dvec3), glm::dvec3 point) {
    for (; point.y < 1.4; point.y += 0.5 * distance(point)) {
        if (const double here = distance(point); here < 5e-4) {
            const auto slope = [&](const glm::dvec3& axis) { return distance(point + 1e-5 * axis) - here; };
            const glm::dvec3 normal =
                glm::normalize(glm::dvec3(slope({1, 0, 0}), slope({0, 1, 0}), slope({0, 0, 1})));
            return 0.15 + 0.85 * std::max(glm::dot(normal, {-0.48, -0.64, 0.6}), 0.0);
        }
    }
    return 0;
}

} // namespace

int main() {
    constexpr int size = 400;
    std::ofstream file("sphereflake.ppm", std::ios::binary);
    file << "P6 " << 2 * size << ' ' << size << " 255\n";
    int lit = 0;
    for (int y = 0; y < size; ++y) {
        for (int x = 0; x < 2 * size; ++x) {
            const glm::dvec3 start(3.0 * (x % size) / size - 1.5, -1.5, 1.5 - 3.0 * y / size);
            const double light = x < size
                                     ? trace(sphereflake, start)
                                     : trace([](glm::dvec3 point) { return displacedSphere(point); }, start);
            file << std::string(3, char(int(255 * light)));
            lit += light > 0 ? 1 : 0;
        }
    }
    return file.flush() && lit > size * size ? 0 : 1;
}
