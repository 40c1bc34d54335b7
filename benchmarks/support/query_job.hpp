// Lookups of value and gradient in a compute shader.
#pragma once

#include "support/query_shader.hpp"
#include "support/uploaded_table.hpp"

namespace sphermite::bench {

class QueryJob {
public:
    /// The shader's grid is taken from `file`.
    QueryJob(const MapFile& file, QueryShader shader);

    static constexpr int lookupsEach = 128;
    /// Enough invocations to keep the device busy.
    static std::size_t invocations();

    /// Each invocation starts from one of these directions, and turns it for each further lookup.
    struct Work {
        vulkan::detail::Buffer starts;
        vulkan::detail::Buffer sums;
        vulkan::detail::DescriptorSet set;
        std::size_t count;
    };
    /// The count must be a multiple of 64.
    Work prepare(std::span<const glm::dvec3> starts) const;

    /// The seconds that one lookup takes.
    double time(const Work& work) const;
    /// What the device makes of these directions.
    std::vector<Sample<double>> sample(std::vector<glm::dvec3> directions) const;

private:
    double run(const Work& work, std::int32_t lookups) const;

    const vulkan::detail::Context& context_;
    testing::UploadedTable table_;
    vulkan::detail::ComputeProgram program_;
};

} // namespace sphermite::bench
