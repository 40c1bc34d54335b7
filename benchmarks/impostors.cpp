// A thousand impostors beside their meshes, and the bake of a large mesh.
#include "graphics_program.hpp"
#include "make/any_map.hpp"
#include "make/bake_input.hpp"
#include "mesh_frag.hpp"
#include "mesh_vert.hpp"
#include "support/harness.hpp"
#include "support/meshes.hpp"
#include "support/random.hpp"
#include "support/scratch.hpp"

#include <sphermite/bake/mips.hpp>
#include <sphermite/vulkan.hpp>

#include <map>

namespace sphermite::bench {
namespace {

using namespace vulkan;
using namespace vulkan::detail;

const MipChain<Cube, Hermite, Half>& rock() {
    static const auto chain =
        buildMips(bakeFiltered<Cube, Hermite, Half>(Terrain(1, TerrainOptions::asteroid()), 47));
    return chain;
}

/// 40 x 25 bodies, about 40 pixels wide at 1080p.
std::vector<BodyInstance> crowd() {
    testing::Random random;
    std::vector<BodyInstance> bodies(1000);
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        bodies[i] = {glm::vec3(i % 40, i / 40, 0) - glm::vec3(19.5F, 12, 0), 0.45F, random.rotation()};
    }
    return bodies;
}

class MeshField final : public Drawable {
public:
    explicit MeshField(int cells) {
        const auto& map = rock().levels().front();
        std::map<std::array<float, 3>, std::uint32_t> known;
        std::vector<glm::vec4> vertices, placements;
        std::vector<std::uint32_t> indices;
        for (const glm::vec3& corner :
             testing::tessellate([&](const glm::dvec3& d) { return map.value(d); }, cells)) {
            const auto [entry, isNew] = known.try_emplace({corner.x, corner.y, corner.z}, known.size());
            if (isNew) {
                vertices.insert(vertices.end(),
                                {{corner, 0}, {radialNormal(glm::normalize(corner), map.sample(corner)), 0}});
            }
            indices.push_back(entry->second);
        }
        for (const BodyInstance& body : crowd()) {
            placements.insert(placements.end(), {{body.position, body.scale}, packRotation(body.rotation)});
        }
        indexCount_ = std::uint32_t(indices.size());
        buffers_.push_back(
            Buffer::upload(context_, std::as_bytes(std::span(vertices)), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT));
        buffers_.push_back(
            Buffer::upload(context_, std::as_bytes(std::span(indices)), VK_BUFFER_USAGE_INDEX_BUFFER_BIT));
        buffers_.push_back(Buffer::upload(context_, std::as_bytes(std::span(placements)),
                                          VK_BUFFER_USAGE_VERTEX_BUFFER_BIT));
        set_ = program_.layout().makeSet({buffers_[0]});
    }

    std::size_t prepare(const Frame& /*frame*/, std::size_t /*part*/) override { return 1; }

    void record(VkCommandBuffer commands, const Frame& frame) override {
        program_.begin(commands, frame);
        program_.layout().bind(commands, set_, bytesOf(ViewConstants(frame)));
        VkBuffer placements = buffers_[2].handle();
        const VkDeviceSize offset = 0;
        vkCmdBindVertexBuffers(commands, 0, 1, &placements, &offset);
        vkCmdBindIndexBuffer(commands, buffers_[1].handle(), 0, VK_INDEX_TYPE_UINT32);
        vkCmdDrawIndexed(commands, indexCount_, 1000, 0, 0, 0);
    }

private:
    const Context& context_ = *Context::of(device());
    GraphicsProgram program_{context_,
                             {.vertex = spirv::mesh_vert,
                              .fragment = spirv::mesh_frag,
                              .buffers = 1,
                              .attributes = 2,
                              .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
                              .cullMode = VK_CULL_MODE_BACK_BIT}};
    std::vector<Buffer> buffers_;
    DescriptorSet set_;
    std::uint32_t indexCount_ = 0;
};

void timeFrame(benchmark::State& state, Drawable&& scene) {
    OffscreenRenderer renderer(device());
    const Camera camera =
        Camera::perspective({0, 0, 40}, {0, 0, 0}, {0, 1, 0}, 0.62F, 1920.0F / 1080, 1, 100);
    renderer.render({&scene}, camera, {1920, 1080, 1});
    while (state.KeepRunning()) {
        state.SetIterationTime(renderer.render({&scene}, camera, {1920, 1080, 1}).frameMs / 1000);
    }
}

} // namespace

void addImpostors() {
    add(
        "bodies/1000/impostors",
        [](auto& state) { timeFrame(state, BodyField(device(), toFile(rock()), crowd())); }, Clock::Once);
    // From a mesh too coarse for this size on screen, to one with a vertex for each of the map's texels.
    for (const int cells : {6, 16, 47}) {
        const std::string name = "bodies/1000/meshes/" + std::to_string(12 * cells * cells) + "-triangles";
        add(
            name, [=](auto& state) { timeFrame(state, MeshField(cells)); }, Clock::Once);
        addRatio(name, "bodies/1000/impostors");
    }
    add(
        "bake/million-triangles/N=128",
        [](benchmark::State& state) {
            const testing::Scratch scratch;
            toolkit::InputOptions options;
            options.from.file = scratch.write(
                "rock.stl", testing::binaryStl(testing::tessellate(
                                [](const glm::dvec3& d) { return rock().levels()[0].value(d); }, 289)));
            measureOnce(state, [&] {
                state.counters["dB"] = toolkit::bakeAnyMap(toolkit::openBakeInput(options).source,
                                                           {.resolution = 128, .measures = true})
                                           .error.largest;
            });
        },
        Clock::Once);
}

} // namespace sphermite::bench
