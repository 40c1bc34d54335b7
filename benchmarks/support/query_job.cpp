#include "support/query_job.hpp"

#include "support/harness.hpp"

namespace sphermite::bench {

using namespace vulkan::detail;

namespace {

QueryShader onGridOf(const MapFile& file, QueryShader shader) {
    shader.grid = {file.resolution, file.shape.width, file.shape.layers};
    return shader;
}

} // namespace

QueryJob::QueryJob(const MapFile& file, QueryShader shader)
    : context_(*Context::of(device())), table_(context_, file, shader.fromBuffer),
      program_(context_, shader.code(), onGridOf(file, shader).constants(), 3, 1) {}

std::size_t QueryJob::invocations() {
    return device().isSoftware() ? 1 << 14 : 1 << 20;
}

QueryJob::Work QueryJob::prepare(std::span<const glm::dvec3> starts) const {
    std::vector<glm::vec4> padded;
    for (const glm::dvec3& direction : starts) {
        padded.emplace_back(direction, 0);
    }
    Work work{Buffer::upload(context_, std::as_bytes(std::span(padded)), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT),
              Buffer(context_, padded.size() * sizeof(glm::vec4),
                     VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT, Memory::Device),
              {},
              padded.size()};
    work.set = program_.makeSet({table_.buffer, work.starts, work.sums, {table_.texture, table_.sampler}});
    run(work, 1);
    return work;
}

double QueryJob::run(const Work& work, std::int32_t lookups) const {
    return context_.submit([&](VkCommandBuffer commands) {
        program_.dispatch(commands, work.set, bytesOf(lookups), std::uint32_t(work.count / 64));
    });
}

double QueryJob::time(const Work& work) const {
    return run(work, lookupsEach) / 1000 / lookupsEach / double(work.count);
}

std::vector<Sample<double>> QueryJob::sample(std::vector<glm::dvec3> directions) const {
    const std::size_t count = directions.size();
    directions.resize((count + 63) / 64 * 64, {0, 0, 1});
    const Work work = prepare(directions);
    const Buffer results(context_, count * sizeof(glm::vec4), VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                         Memory::Download);
    context_.submit([&](VkCommandBuffer commands) {
        const VkBufferCopy all{0, 0, count * sizeof(glm::vec4)};
        vkCmdCopyBuffer(commands, work.sums.handle(), results.handle(), 1, &all);
    });
    std::vector<Sample<double>> samples;
    for (const glm::vec4& result : results.mapped<glm::vec4>()) {
        samples.push_back({result.x, {result.y, result.z, result.w}});
    }
    return samples;
}

} // namespace sphermite::bench
