// A thousand asteroids from one small map, written to asteroids.ppm.
#include <sphermite/sphermite.hpp>
#include <sphermite/vulkan.hpp>

#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/random.hpp>

#include <fstream>
#include <iostream>

using namespace sphermite;

int main() try {
    const Terrain rock(7, TerrainOptions::asteroid());
    const MapFile map = toFile(buildMips(bakeFiltered<Cube, Hermite, Half>(rock, 47)));

    std::vector<vulkan::BodyInstance> belt(1000);
    for (vulkan::BodyInstance& body : belt) {
        body = {glm::vec3(glm::diskRand(60.0F), glm::gaussRand(0.0F, 2.0F)), glm::linearRand(0.2F, 1.2F),
                glm::mat3_cast(glm::angleAxis(glm::linearRand(0.0F, 6.3F), glm::sphericalRand(1.0F)))};
    }

    const vulkan::Device device;
    vulkan::BodyField field(device, map, belt, {.shadows = true});
    const auto camera =
        vulkan::Camera::perspective({0, -62, 12}, {0, -20, 0}, {0, 0, 1}, 0.8F, 16.0F / 9, 0.1F, 200);
    const vulkan::Picture picture = vulkan::OffscreenRenderer(device).render({&field}, camera, {960, 540});

    std::ofstream file("asteroids.ppm", std::ios::binary);
    file << "P6 " << picture.width << ' ' << picture.height << " 255\n";
    std::size_t lit = 0;
    for (std::size_t i = 0; i < picture.rgba.size(); i += 4) {
        file << picture.rgba[i] << picture.rgba[i + 1] << picture.rgba[i + 2];
        lit += picture.rgba[i] > 0 ? 1U : 0U;
    }
    std::cout << "asteroids.ppm: " << lit << " pixels of rock in " << picture.frameMs << " ms on "
              << device.name() << '\n';
    return file.flush() && lit > 10000 ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
