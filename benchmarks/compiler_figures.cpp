// Compiles our pipelines for an AMD GPU that need not be there, and prints what the compiler reports. Run it
// with RADV as the only driver and RADV_FORCE_FAMILY set, as `./run compiler-figures` does. It fails if one
// spills.
#include "pipelines.hpp"
#include "support/device_bake.hpp"
#include "support/query_shader.hpp"

#include <cstdio>
#include <map>
#include <sstream>

namespace {

using namespace sphermite;
using namespace sphermite::vulkan;
using namespace sphermite::vulkan::detail;

struct Figures {
    /// By the driver's names.
    std::map<std::string, std::uint64_t> statistics;
    int arithmetic = 0;
    int fetches = 0;
};

/// Calls `get(count, elements)` twice, as Vulkan's enumerations need.
template <class Element, class Get>
std::vector<Element> enumerate(VkStructureType type, const Get& get) {
    std::uint32_t count = 0;
    check(get(&count, nullptr), "a query of a pipeline");
    std::vector<Element> elements(count, makeInfo<Element>(type));
    check(get(&count, elements.data()), "a query of a pipeline");
    return elements;
}

std::string assemblyOf(const Context& context, const VkPipelineExecutableInfoKHR& shader) {
    using Listing = VkPipelineExecutableInternalRepresentationKHR;
    const auto get = [&](std::uint32_t* count, Listing* listings) {
        return vkGetPipelineExecutableInternalRepresentationsKHR(context.device(), &shader, count, listings);
    };
    auto listings =
        enumerate<Listing>(VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INTERNAL_REPRESENTATION_KHR, get);
    std::string text;
    for (Listing& listing : listings) {
        if (std::string_view(listing.name) == "Assembly") {
            text.resize(listing.dataSize);
            listing.pData = text.data();
        }
    }
    auto count = std::uint32_t(listings.size());
    check(get(&count, listings.data()), "reading a shader's assembly");
    return text;
}

/// Of the fragment or the compute shader.
Figures figuresOf(const Context& context, VkPipeline pipeline) {
    const VkPipelineInfoKHR whole{VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, nullptr, pipeline};
    const auto shaders = enumerate<VkPipelineExecutablePropertiesKHR>(
        VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR,
        [&](auto* count, VkPipelineExecutablePropertiesKHR* out) {
            return vkGetPipelineExecutablePropertiesKHR(context.device(), &whole, count, out);
        });
    const auto found = std::ranges::find_if(
        shaders, [](const auto& shader) { return (shader.stages & VK_SHADER_STAGE_VERTEX_BIT) == 0; });
    const VkPipelineExecutableInfoKHR shader{VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR, nullptr,
                                             pipeline, std::uint32_t(found - shaders.begin())};

    Figures figures;
    for (const auto& statistic : enumerate<VkPipelineExecutableStatisticKHR>(
             VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR,
             [&](auto* count, VkPipelineExecutableStatisticKHR* out) {
                 return vkGetPipelineExecutableStatisticsKHR(context.device(), &shader, count, out);
             })) {
        figures.statistics[statistic.name] =
            statistic.format == VK_PIPELINE_EXECUTABLE_STATISTIC_FORMAT_UINT64_KHR ? statistic.value.u64 : 0;
    }
    std::istringstream assembly(assemblyOf(context, shader));
    for (std::string line, operation; std::getline(assembly, line); operation.clear()) {
        std::istringstream(line) >> operation;
        figures.arithmetic += operation.starts_with("v_") ? 1 : 0;
        figures.fetches += operation.starts_with("image_") ? 1 : 0;
    }
    if (figures.arithmetic == 0) {
        throw Error("the driver gave no assembly");
    }
    return figures;
}

class Table {
public:
    Table() {
        std::printf("Compiler figures for %s. Nothing was run.\n\n"
                    "| Shader | Registers | Waves | Spilled | Instructions | Arithmetic | Fetches "
                    "|\n|---|--:|--:|--:|--:|--:|--:|\n",
                    device_.name().c_str());
    }

    void addLookup(const std::string& name, const bench::QueryShader& shader) {
        add("Lookup: " + name, ComputeProgram(context_, shader.code(), shader.constants(), 3, 1).pipeline());
    }

    void addBake(const std::string& name, testing::BakePass pass) {
        add("Bake: " + name, testing::bakeProgram(context_, pass).pipeline());
    }

    void addGlyphs(const std::string& name, const sh::Band& band, const GlyphOptions& options) {
        add("Glyphs: " + name,
            glyphShaders(context_.isTunedForSoftware(), band, options, TileRecipe(band, options)));
    }

    void add(const std::string& name, GraphicsShaders shaders) {
        add(name, GraphicsProgram(context_, std::move(shaders)).pipeline({.pass = {.renderPass = pass_}}));
    }

    bool hasSpilled() const { return hasSpilled_; }

private:
    void add(const std::string& name, VkPipeline pipeline) {
        const Figures figures = figuresOf(context_, pipeline);
        const auto at = [&](const char* key) { return int(figures.statistics.at(key)); };
        // An array that does not stay in registers goes to scratch memory with no count of spills.
        hasSpilled_ = hasSpilled_ || at("Spilled VGPRs") > 0 || at("Scratch size") > 0;
        std::printf("| %s | %d | %d | %d%s | %d | %d | %d |\n", name.c_str(), at("VGPRs"),
                    at("Subgroups per SIMD"), at("Spilled VGPRs"),
                    at("Scratch size") > 0 ? ", with scratch" : "", at("Instructions"), figures.arithmetic,
                    figures.fetches);
    }

    Owned<VkRenderPass> makePass() const {
        std::array<VkAttachmentDescription, 2> attachments{};
        attachments[0].format = VK_FORMAT_R8G8B8A8_SRGB;
        attachments[1].format = VK_FORMAT_D32_SFLOAT;
        attachments[0].samples = attachments[1].samples = VK_SAMPLE_COUNT_1_BIT;
        attachments[0].finalLayout = attachments[1].finalLayout = VK_IMAGE_LAYOUT_GENERAL;
        return makeSinglePass(context_, attachments);
    }

    Device device_{DeviceOptions{.deviceExtensions = {VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME}}};
    const Context& context_ = *Context::of(device_);
    Owned<VkRenderPass> pass_ = makePass();
    bool hasSpilled_ = false;
};

} // namespace

int main() try {
    Table table;
    const std::array<std::tuple<const char*, Method, int>, 4> filters{
        {{"Hermite", Method::Hermite, 17},
         {"bicubic, 4 gathers", Method::BicubicGather, 20},
         {"B-spline, 4 gathers", Method::BSpline, 20},
         {"bicubic, 16 fetches", Method::Bicubic, 20}}};
    table.addLookup("the loop alone", {.cubeMap = bench::CubeMap::LoopAlone});
    table.addLookup("native cube", {.grid = {16, 17, 6}, .cubeMap = bench::CubeMap::Native});
    table.addLookup("height and normal", {.cubeMap = bench::CubeMap::HeightAndNormal});
    for (const auto& [name, method, side] : filters) {
        table.addLookup(name, {.method = method, .grid = {16, side, 6}});
    }
    table.addBake("Hermite, one pass", testing::BakePass::Hermite);
    table.addBake("native cube, one pass", testing::BakePass::NativeCube);
    table.addBake("first of two passes", testing::BakePass::PaddedValues);
    table.addBake("Hermite, second pass", testing::BakePass::HermiteFromValues);
    table.addBake("native cube, second pass", testing::BakePass::NativeCubeFromValues);
    table.addBake("SH", testing::BakePass::Sh);
    table.addBake("Hermite mip", testing::BakePass::CoarserHermite);
    for (const auto& [name, method, side] : filters) {
        table.addGlyphs(name, sh::Band(8, Symmetry::Even), {.method = method, .normals = Normals::Analytic});
    }
    // Around the largest polynomials that stay in registers, and on into the recurrence.
    for (const sh::Band& band :
         {sh::Band(8, Symmetry::Even), sh::Band(12, Symmetry::Even), sh::Band(16, Symmetry::Even),
          sh::Band(12), sh::Band(14), sh::Band(16), sh::Band(32)}) {
        table.addGlyphs(std::string(band.even() ? "exact, even" : "exact, full") + " degree " +
                            std::to_string(band.degree()),
                        band, {.method = Method::Exact});
    }
    table.add("Body", bodyShaders({.radii = {7, 127, 6}, .albedo = {0, 1, 6}}));
    table.add("Body, with albedo and shadows",
              bodyShaders({.radii = {7, 127, 6}, .albedo = {7, 127, 6}, .shadows = true}));
    table.add("Height field", gridShaders({{2, 1, GridStorage::Tensor}}));
    table.add("Height field, bilinear", gridShaders({.format = {2, 0}, .filtersInHardware = true}));
    table.add("Distance field", gridShaders({{3, 1}}));
    table.add("Distance field, order 2", gridShaders({{3, 2}}));
    table.add("Distance field, trilinear", gridShaders({.format = {3, 0}, .filtersInHardware = true}));
    if (table.hasSpilled()) {
        std::fputs("error: a pipeline spills its registers\n", stderr);
    }
    return table.hasSpilled() ? 1 : 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
}
