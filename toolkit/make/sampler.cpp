#include "make/sampler.hpp"

#include <unistd.h>

#include <fstream>
#include <thread>

namespace sphermite::toolkit {

void Sampler::sampleFloats(std::span<const glm::vec3> directions, std::size_t channel,
                           std::span<Sample<float>> out) const {
    std::vector<Sample<double>> found(directions.size());
    sample(std::vector<glm::dvec3>(directions.begin(), directions.end()), channel, found);
    std::ranges::transform(found, out.begin(), [](const Sample<double>& wide) {
        return Sample<float>{float(wide.value), wide.gradient};
    });
}

void Sampler::samplePlaces(std::span<const Place> places, std::size_t channel,
                           std::span<PlaceSample> out) const {
    std::vector<glm::dmat3> axes(places.size());
    std::vector<glm::dvec3> directions(places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
        axes[i] = isYUp ? zUpToYUp * localAxes(places[i]) : localAxes(places[i]);
        directions[i] = axes[i][2];
    }
    std::vector<Sample<double>> found(places.size());
    sample(directions, channel, found);
    for (std::size_t i = 0; i < places.size(); ++i) {
        out[i] = {found[i].value, glm::dot(found[i].gradient, axes[i][0]),
                  glm::dot(found[i].gradient, axes[i][1])};
    }
}

Source Sampler::valueSource() const {
    Source source{.channels = channels, .threadSafe = true, .prefersFit = true};
    source.values = [this](std::span<const glm::dvec3> directions, std::span<double> out) {
        std::vector<Sample<double>> found(directions.size());
        for (std::size_t channel = 0; channel < channels; ++channel) {
            sample(directions, channel, found);
            for (std::size_t i = 0; i < found.size(); ++i) {
                out[i * channels + channel] = found[i].value;
            }
        }
    };
    return source;
}

void forEachBatch(std::size_t count, std::size_t batch, unsigned threads,
                  const std::function<void(std::size_t, std::size_t)>& visit) {
    // Fewer points than this are not worth a thread of their own, unless each is slow.
    const std::size_t fewest = batch < 512 ? batch : 32768;
    const std::size_t workers = std::max(threads > 0 ? threads : std::thread::hardware_concurrency(), 1U);
    const std::size_t rounds = count / (workers * batch) + 1,
                      share = std::max(fewest, count / (workers * rounds) + 1);
    const Progress progress("sampling");
    detail::parallelFor((count + share - 1) / share, threads,
                        [&](std::size_t task) {
                            const std::size_t end = std::min(count, (task + 1) * share);
                            for (std::size_t first = task * share; first < end; first += batch) {
                                visit(first, std::min(batch, end - first));
                            }
                        },
                        [&](double done) { progress.report(done); });
}

glm::dmat3 localAxes(const Place& place) {
    const double ring = std::cos(glm::radians(place.latitude)),
                 height = std::sin(glm::radians(place.latitude));
    const glm::dvec2 around(std::cos(glm::radians(place.longitude)), std::sin(glm::radians(place.longitude)));
    return {{-around.y, around.x, 0}, {-height * around, ring}, {ring * around, height}};
}

Place placeOf(const glm::dvec3& direction) {
    return {glm::degrees(std::atan2(direction.z, std::hypot(direction.x, direction.y))),
            glm::degrees(std::atan2(direction.y, direction.x))};
}

double availableMemory() {
    double bytes = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE)), number = 0;
    std::ifstream facts("/proc/meminfo");
    for (std::string word; facts >> word;) {
        if (word == "MemAvailable:" && facts >> number) {
            bytes = 1024 * number;
        }
    }
    return std::ifstream("/sys/fs/cgroup/memory.max") >> number ? std::min(bytes, number) : bytes;
}

} // namespace sphermite::toolkit
