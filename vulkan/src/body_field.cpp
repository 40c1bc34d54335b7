#include "body_tables.hpp"
#include "pipelines.hpp"
#include "sunlit_instances.hpp"

#include <sphermite/layout/cube.hpp>

namespace sphermite::vulkan {
namespace {

using namespace detail;

/// Some channels of a map as one array texture, adding their size to `bytes`.
Image uploadChannels(const Context& context, const MapFile& map, std::size_t first, std::size_t count,
                     std::size_t& bytes) {
    std::vector<std::span<const std::byte>> levels;
    for (const std::vector<std::byte>& level : map.levels) {
        const std::size_t perChannel = level.size() / map.encodings.size();
        levels.push_back(std::span(level).subspan(first * perChannel, count * perChannel));
        bytes += levels.back().size();
    }
    return Image::upload(
        context,
        {VkFormat(map.vulkanFormat()), std::uint32_t(map.shape.width), std::uint32_t(map.shape.height),
         std::uint32_t(count) * std::uint32_t(map.shape.layers), std::uint32_t(levels.size())},
        levels);
}

} // namespace

struct BodyField::State final : SunlitInstances {
    std::shared_ptr<Context> context;
    double radius;
    glm::vec3 halfExtents;
    std::size_t tableBytes;
    Buffer parameters;
    Buffer blocks;
    Image radii;
    std::optional<Image> albedos;
    Owned<VkSampler> sampler = makeSampler(*context, VK_FILTER_NEAREST);
    GraphicsProgram program;
    DescriptorSet set = program.layout().makeSet(
        {parameters, blocks, {radii, sampler}, {albedos ? *albedos : radii, sampler}});

    GraphicsProgram& shading() override { return program; }
    const DescriptorSet& descriptors() const override { return set; }

    State(const Device& device, const MapFile& map, const MapFile* albedo, const BodyOptions& options,
          const BodyTables& tables)
        : context(Context::of(device)), radius(tables.radius), halfExtents(tables.halfExtents),
          tableBytes(std::span(tables.blocks).size_bytes()),
          parameters(
              Buffer::upload(*context, bytesOf(tables.parameters), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT)),
          blocks(Buffer::upload(*context, std::as_bytes(std::span(tables.blocks)),
                                VK_BUFFER_USAGE_STORAGE_BUFFER_BIT)),
          radii(uploadChannels(*context, map, 0, 1, tableBytes)),
          albedos(albedo == nullptr ? std::nullopt
                                    : std::optional(uploadChannels(
                                          *context, *albedo, albedo->encodings.size() - 3, 3, tableBytes))),
          program(*context, bodyShaders({shapeOf(&map), shapeOf(albedo), options.shadows,
                                         options.seaLevel.has_value(), tables.isSteep})) {}
};

BodyField::BodyField(const Device& device, const MapFile& map, std::span<const BodyInstance> instances,
                     const BodyOptions& options) {
    const MapFile* albedo = albedoOf(map, options);
    state_ = std::make_unique<State>(device, map, albedo, options, BodyTables(map, albedo, options));
    setInstances(instances);
}

BodyField::BodyField(BodyField&&) noexcept = default;
BodyField& BodyField::operator=(BodyField&&) noexcept = default;
BodyField::~BodyField() = default;

void BodyField::setInstances(std::span<const BodyInstance> instances) {
    state_->place(*state_->context, instances, {glm::dvec3(0), state_->radius, state_->halfExtents});
}

void BodyField::setSunlight(const Sunlight& sunlight) {
    state_->setSunlight(sunlight);
}

double BodyField::radius() const {
    return state_->radius;
}

std::size_t BodyField::tableBytes() const {
    return state_->tableBytes;
}

std::size_t BodyField::prepare(const Frame& frame, std::size_t part) {
    return state_->prepare(frame, part, DepthUse::Hits);
}

void BodyField::record(VkCommandBuffer commands, const Frame& frame) {
    state_->record(commands, frame, DepthUse::Hits);
}

OwnPassDrawing* BodyField::sphermiteOwnPassDrawing() {
    return state_.get();
}

} // namespace sphermite::vulkan
