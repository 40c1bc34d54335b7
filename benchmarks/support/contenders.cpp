#include "support/contenders.hpp"

#include "support/query_job.hpp"
#include "support/random.hpp"

#include <sphermite/ray/normal.hpp>

namespace sphermite::bench {
namespace {

glm::dvec3 normalOf(const Subject& subject, const glm::dvec3& direction, const Sample<double>& height) {
    return radialNormal(direction, Sample<double>{subject.base + height.value, height.gradient});
}

MapFile bakeHeightsAndNormals(const Subject& subject, int side) {
    const auto smooth = bakeFiltered<Cube>(subject.source, subject.isRough ? side / 2 : 4 * side);
    std::vector<Half> texels;
    for (int i = 0; i < 6 * side * side; ++i) {
        const glm::dvec2 place = (2.0 * glm::dvec2(i % side, i / side % side) + 1.0) / double(side) - 1.0;
        const glm::dvec3 direction =
            glm::normalize(sphermite::detail::nativeFacePoint(i / (side * side), place.x, place.y, 1.0));
        const Sample<double> height = smooth.sample(direction);
        // Unit normals would blend with nearly twice the error.
        const glm::dvec3 normal =
            ((subject.base + height.value) * direction - height.gradient) / std::max(subject.base, 1.0);
        texels.insert(texels.end(), {Half(normal.x), Half(normal.y), Half(normal.z), Half(height.value)});
    }
    return toFile(Map<NativeCube, Taylor, Half>(NativeCube(side - 1), std::move(texels)));
}

} // namespace

Contender heightAndNormal() {
    return {"Height and normal in f16, 1 fetch",
            {.cubeMap = CubeMap::HeightAndNormal},
            [](int side) {
                return TableShape{side, side, 6, 4};
            },
            bakeHeightsAndNormals,
            sizeof(Half)};
}

Accuracy measureOnDevice(const Subject& subject, const Contender& contender, int resolution) {
    const MapFile file = contender.bake(subject, resolution);
    const QueryJob job(file, contender.shader);
    const auto sample = [&](const std::vector<glm::dvec3>& directions) {
        std::vector<Sample<double>> samples = job.sample(directions);
        for (std::size_t i = 0; i < samples.size(); ++i) {
            auto& [value, gradient] = samples[i] = decodeSample(file.encodings[0], samples[i]);
            if (contender.shader.cubeMap == CubeMap::HeightAndNormal) {
                const glm::dvec3 up = glm::normalize(directions[i]);
                gradient = (subject.base + value) * (up - gradient / glm::dot(gradient, up));
            }
        }
        return samples;
    };
    const std::vector<glm::dvec3> directions = testing::Random(3).directions(20000);
    const std::vector<Sample<double>> samples = sample(directions);
    testing::Extremes values;
    double squares = 0, angles = 0;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const Sample<double> exact = subject.truth(directions[i]);
        values.add(exact.value);
        squares += std::pow(samples[i].value - exact.value, 2);
        angles += testing::degreesBetween(normalOf(subject, directions[i], samples[i]),
                                          normalOf(subject, directions[i], exact));
    }
    const std::vector<Sample<double>> sides = sample(testing::seamPairs<double>(1 - 0x1p-23));
    testing::Extremes jumps, gradients;
    for (std::size_t i = 0; i < sides.size(); i += 2) {
        jumps.add(glm::distance(sides[i].gradient, sides[i + 1].gradient));
        gradients.add(glm::length(sides[i].gradient));
    }
    const auto count = double(samples.size());
    return {20 * std::log10(values.range() / std::sqrt(squares / count)), angles / count,
            jumps.largest() / gradients.largest()};
}

} // namespace sphermite::bench
