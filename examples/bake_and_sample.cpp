#include <sphermite/sphermite.hpp>

#include <cstdio>

int main() try {
    const auto map = sphermite::bake<sphermite::Cube>([](glm::dvec3 d) { return d.z * d.z; }, 16);
    const auto [value, gradient] = map.sample(glm::vec3{0.6F, 0.0F, 0.8F});
    std::printf("%.3f  %.3f %.3f %.3f\n", value, gradient.x, gradient.y, gradient.z);
    sphermite::writeKtx2("map.ktx2", sphermite::toFile(map)); // An RGBA32F array texture.
    return std::abs(value - 0.64F) < 1e-4F ? 0 : 1;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
