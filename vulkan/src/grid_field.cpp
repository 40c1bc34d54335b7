#include "pipelines.hpp"
#include "sunlit_instances.hpp"

#include <sphermite/grid/bounds.hpp>
#include <sphermite/vulkan/grid_field.hpp>

namespace sphermite::vulkan {
namespace {

using namespace detail;
using sphermite::detail::GridNumbers;

/// The buffer `Parameters` of shaders/common/grid.glsl.
struct GridParameters {
    glm::ivec4 cells{1};
    glm::vec4 low{0};
    glm::vec4 high{0};
    glm::vec4 encodings{0};
    glm::vec4 placement{0};
    glm::vec4 rampPlace{0};
    std::array<glm::vec4, 256> ramp{};
};

/// The shader works near the origin at unit size, whatever the grid's units: own = origin + unit * shader's.
struct Units {
    glm::dvec3 origin{0};
    double unit = 0;
};

void requireDrawable(const GridFile& grid, const GridOptions& options) {
    if (grid.axes.size() < 2 || grid.order > 2 || !std::ranges::all_of(grid.axes, &GridAxis::isRegular)) {
        throw std::invalid_argument("only evenly spaced grids in 2D and 3D, of order 0 to 2, can be drawn");
    }
    if (!(options.exaggeration > 0 && std::isfinite(options.exaggeration + options.seaLevel.value_or(0)))) {
        throw std::invalid_argument("the exaggeration must be positive, and it and the sea level finite");
    }
}

Units toShaderUnits(GridFile& grid, double exaggeration) {
    Units units;
    for (int axis = 0; const GridAxis& along : grid.axes) {
        units.origin[axis++] = (along.low() + along.high()) / 2;
        units.unit = std::max(units.unit, (along.high() - along.low()) / 2);
    }
    for (int axis = 0; GridAxis & along : grid.axes) {
        const double center = units.origin[axis++];
        along = {(along.low() - center) / units.unit, (along.high() - center) / units.unit, along.cells()};
    }
    Encoding& encoding = grid.settings.encoding;
    if (grid.axes.size() == 2) {
        units.origin.z = exaggeration * std::exchange(encoding.offset, 0);
    }
    encoding = {exaggeration * encoding.scale / units.unit, encoding.offset / units.unit};
    grid.settings.steepness *= exaggeration;
    return units;
}

GridFile convert(const GridFile& grid, int order) {
    using namespace sphermite::detail;
    return numbersToFile(
        convertNumbers(fileToNumbers(grid), order, GridStorage::Total, MixedDerivatives::Exact),
        grid.storage == GridStorage::Packed ? 4 : grid.bytesPerNumber, Range::Automatic, Outside::Extend);
}

} // namespace

struct GridField::State final : SunlitInstances {
    std::shared_ptr<Context> context;
    std::size_t tableBytes = 0;
    ShapeBounds shape{};
    std::vector<Image> images;
    std::optional<Buffer> parameters;
    Owned<VkSampler> sampler = makeSampler(*context, VK_FILTER_NEAREST);
    Owned<VkSampler> linearSampler;
    std::optional<GraphicsProgram> program;
    DescriptorSet set;

    GraphicsProgram& shading() override { return program.value(); }
    const DescriptorSet& descriptors() const override { return set; }

    explicit State(const Device& device) : context(Context::of(device)) {}

    void upload(VkFormat format, const glm::uvec3& size, bool is3d,
                const std::vector<std::span<const std::byte>>& levels) {
        images.push_back(Image::upload(*context,
                                       {.format = format,
                                        .width = size.x,
                                        .height = size.y,
                                        .levels = std::uint32_t(levels.size()),
                                        .depth = is3d ? size.z : 0},
                                       levels));
        for (const auto& level : levels) {
            tableBytes += level.size();
        }
    }

    void upload(const GridFile& grid) {
        upload(VkFormat(grid.vulkanFormat()), grid.extent(), grid.axes.size() == 3, {grid.texels});
    }

    /// Fills in the box, and the number of cells and levels.
    void uploadBounds(const GridNumbers& grid, GridParameters& out) {
        for (int axis = 0; const GridAxis& along : grid.axes) {
            out.low[axis] = float(along.low());
            out.high[axis] = float(along.high());
            out.cells[axis++] = along.cells();
        }
        if (grid.axes.size() == 3) {
            const DistanceBounds bounds(grid);
            upload(VK_FORMAT_R32_SFLOAT, bounds.size(), true, {std::as_bytes(bounds.cells())});
            return;
        }
        const HeightBounds bounds(grid);
        std::vector<std::span<const std::byte>> levels(bounds.levels().size());
        std::ranges::transform(bounds.levels(), levels.begin(),
                               [](const auto& level) { return std::as_bytes(std::span(level)); });
        upload(VK_FORMAT_R32G32_SFLOAT, {bounds.size(), 1}, false, levels);
        out.low.z = float(bounds.bottom());
        out.high.z = float(bounds.top());
        out.cells.w = int(levels.size());
    }
};

GridField::GridField(const Device& device, const GridFile& grid, std::span<const BodyInstance> instances,
                     const GridOptions& options)
    : state_(std::make_unique<State>(device)) {
    requireDrawable(grid, options);
    State& state = *state_;
    const bool is3d = grid.axes.size() == 3;
    const double exaggeration = is3d ? 1 : options.exaggeration;
    GridFile nodes = grid;
    const Units units = toShaderUnits(nodes, exaggeration);
    if (options.method == GridMethod::Linear ||
        !state.context->supports(VkFormat(nodes.vulkanFormat()), VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT)) {
        // Of the formats that grids have, only the packed one is optional.
        nodes = convert(nodes, options.method == GridMethod::Linear ? 0 : 1);
    }
    const std::optional<GridFile> values =
        options.method == GridMethod::HermiteNormals ? std::optional(convert(nodes, 0)) : std::nullopt;
    const GridFile& hits = values ? *values : nodes;

    GridParameters parameters;
    state.uploadBounds(sphermite::detail::fileToNumbers(hits), parameters);
    state.upload(nodes);
    if (values) {
        state.upload(*values);
    }
    parameters.low.w = float(nodes.settings.steepness);
    parameters.high.w = options.seaLevel && !is3d
                            ? float((exaggeration * *options.seaLevel - units.origin.z) / units.unit)
                            : parameters.low.z - 1;
    const glm::dvec3 low(parameters.low);
    const glm::dvec3 high(parameters.high.x, parameters.high.y,
                          std::max(parameters.high.z, parameters.high.w));
    const double radius = glm::distance(low, high) / 2;
    state.shape = {units.origin + units.unit * (low + high) / 2.0, units.unit * radius,
                   (high - low) / (2 * radius), 2 * radius / (high.x - low.x) * parameters.cells.x};
    parameters.placement = {(low + high) / 2.0, radius};
    parameters.encodings = {nodes.settings.encoding.scale, nodes.settings.encoding.offset,
                            hits.settings.encoding.scale, hits.settings.encoding.offset};
    const RampTable ramp(options.ramp);
    parameters.ramp = ramp.colors;
    parameters.rampPlace = {ramp.place.scale * units.unit / exaggeration,
                            ramp.place.offset + ramp.place.scale * units.origin.z / exaggeration, 0, 0};

    state.parameters =
        Buffer::upload(*state.context, bytesOf(parameters), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    const bool filters = hits.order == 0 && state.context->filtersInHardware(VkFormat(hits.vulkanFormat()));
    if (filters) {
        state.linearSampler = makeSampler(*state.context, VK_FILTER_LINEAR);
    }
    state.program.emplace(*state.context,
                          gridShaders({nodes.format(), values.has_value(), filters, options.shadows}));
    state.set =
        state.program->layout().makeSet({*state.parameters,
                                         {state.images[1], state.sampler},
                                         {state.images.back(), filters ? state.linearSampler : state.sampler},
                                         {state.images[0], state.sampler}});
    setInstances(instances);
}

GridField::GridField(GridField&&) noexcept = default;
GridField& GridField::operator=(GridField&&) noexcept = default;
GridField::~GridField() = default;

void GridField::setInstances(std::span<const BodyInstance> instances) {
    state_->place(*state_->context, instances, state_->shape);
}

void GridField::setSunlight(const Sunlight& sunlight) {
    state_->setSunlight(sunlight);
}

std::array<glm::dvec3, 2> GridField::box() const {
    const glm::dvec3 half = state_->shape.radius * glm::dvec3(state_->shape.halfExtents);
    return {state_->shape.center - half, state_->shape.center + half};
}

std::size_t GridField::tableBytes() const {
    return state_->tableBytes;
}

std::size_t GridField::prepare(const Frame& frame, std::size_t part) {
    return state_->prepare(frame, part, DepthUse::Hits);
}

void GridField::record(VkCommandBuffer commands, const Frame& frame) {
    state_->record(commands, frame, DepthUse::Hits);
}

OwnPassDrawing* GridField::sphermiteOwnPassDrawing() {
    return state_.get();
}

} // namespace sphermite::vulkan
