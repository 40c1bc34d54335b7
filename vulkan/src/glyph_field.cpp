// Pages of glyphs, baked when the camera first sees them and dropped when the budget needs their room.
#include "depth_order.hpp"
#include "own_pass.hpp"
#include "pipelines.hpp"
#include "placed_glyphs.hpp"
#include "stopwatch.hpp"

namespace sphermite::vulkan {
namespace {

using namespace detail;

struct BakedPage {
    GlyphAtlas atlas;
    Buffer billboards;
    DescriptorSet set;
    DepthOrder order;
};

struct Page {
    std::size_t first;
    std::size_t count;
    glm::vec3 low{std::numeric_limits<float>::max()};
    glm::vec3 high{std::numeric_limits<float>::lowest()};
    std::unique_ptr<BakedPage> baked = nullptr;
    /// Until this many views are prepared, a command buffer that is not yet submitted may use the page.
    std::uint64_t heldUntil = 0;
};

/// We cannot see when a command buffer is submitted. This many views can share one.
constexpr std::size_t viewsInFlight = 32;

struct PreparedView {
    Camera camera;
    std::size_t part = 0;

    bool shows(const Camera& other) const {
        return camera.view == other.view && camera.projection == other.projection;
    }
};

/// Room for a table to overshoot the exact surface. A cubic's error goes with the fourth power of the cell
/// size.
float overshoot(const sh::Band& band, const TileRecipe& recipe) {
    const float coarseness = recipe.resolution == 0 ? 0 : float(band.degree()) / float(recipe.resolution);
    return std::min(0.002F + 0.02F * std::pow(coarseness, 4.0F), 0.25F);
}

Owned<VkSampler> glyphSampler(const Context& context, const GlyphOptions& options, const TileRecipe& recipe) {
    const bool filters = options.method == Method::FastBicubic ||
                         (options.method == Method::Bilinear && usesDifferences(options));
    if (filters && !context.supports(recipe.format(), VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT)) {
        throw Error("this device cannot filter 32-bit tables: use 16-bit ones with this method");
    }
    return makeSampler(context, filters ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
}

const sh::Band& checkedBand(const Glyphs& glyphs) {
    constexpr int maxDegree = 32;
    if (glyphs.band.degree() > maxDegree) {
        throw std::invalid_argument("glyphs of degree " + std::to_string(glyphs.band.degree()) +
                                    " are not allowed: use up to " + std::to_string(maxDegree));
    }
    return glyphs.band;
}

} // namespace

int defaultGlyphResolution(int degree) {
    return std::max(3 * degree / 2, 6);
}

struct GlyphField::State final : OwnPassDrawing {
    std::shared_ptr<Context> context;
    std::size_t budget;
    glm::vec3 solidColor;
    Stopwatch setUp;
    AtlasBaker baker;
    PlacedGlyphs glyphs;
    GlyphStats stats;
    Owned<VkSampler> sampler;
    GraphicsProgram program;
    std::vector<Page> pages;
    /// What the view at hand draws.
    std::vector<Page*> chosen;
    std::array<PreparedView, viewsInFlight> views{};
    std::uint64_t viewCount = 0;
    /// Whether the caller has asked for a later part, and so submits each part before the next.
    bool submitsEachPart = false;
    std::size_t bakedBytes = 0;

    State(const Device& device, const Glyphs& given, const GlyphOptions& options, const GlyphLooks& looks)
        : context(Context::of(device)), budget(options.memoryBudget), solidColor(options.solidColor),
          baker(*context, checkedBand(given), options),
          glyphs(given, options, overshoot(given.band, baker.recipe()), looks),
          stats{glyphs.billboards.size(), 0, setUp.milliseconds(), baker.recipe().resolution,
                glyphs.amplitude},
          sampler(glyphSampler(*context, options, baker.recipe())),
          program(*context,
                  glyphShaders(context->isTunedForSoftware(), given.band, options, baker.recipe())) {
        makePages();
    }

    std::size_t prepareView(const Frame& frame, std::size_t part, bool isOwnPass) {
        program.pipeline(frame);
        remember(frame.camera, part, isOwnPass);
        return provide(frame.camera, part, isOwnPass);
    }

    std::size_t prepare(const Frame& frame, std::size_t part, DepthUse /*depthUse*/) override {
        return prepareView(frame, part, true);
    }

    void record(VkCommandBuffer commands, const Frame& frame, DepthUse /*depthUse*/) override {
        // Nothing can be baked in the middle of a submission of our own.
        if (!context->isRecording()) {
            provide(frame.camera, preparedPart(frame.camera), false);
        } else {
            choosePart(frame.camera, preparedPart(frame.camera));
            std::erase_if(chosen, [](const Page* page) { return !page->baked; });
        }
        std::ranges::sort(chosen, {}, [&](const Page* page) {
            return std::pair(DepthOrder::distanceOf((page->low + page->high) / 2.0F, frame.camera),
                             page->first);
        });
        program.begin(commands, frame);
        const ViewConstants view(frame);
        for (const Page* page : chosen) {
            const BakedPage& baked = *page->baked;
            const GlyphConstants constants{view, float(baked.atlas.tilesPerColumn), frame.supersampling,
                                           solidColor};
            program.bindQuads(commands, baked.set, bytesOf(constants), baked.billboards);
            baked.order.draw(commands, frame.camera);
        }
    }

    void makePages() {
        const std::size_t tileBytes = baker.recipe().byteCount();
        if (budget < tileBytes) {
            throw std::invalid_argument("the memory budget must hold one glyph's table of " +
                                        std::to_string(tileBytes) + " bytes");
        }
        // Small enough to cull and to stage cheaply, and large enough that a million glyphs take few
        // allocations.
        constexpr std::size_t mostGlyphs = 8192;
        constexpr std::size_t mostBytes = std::size_t(32) << 20;
        const std::size_t size = std::clamp<std::size_t>(std::min(mostBytes, budget / 4) / tileBytes, 1,
                                                         std::min(mostGlyphs, baker.capacity()));
        for (std::size_t first = 0; first < stats.glyphs; first += size) {
            Page page{first, std::min(size, stats.glyphs - first)};
            for (const Billboard& billboard : std::span(glyphs.billboards).subspan(first, page.count)) {
                page.low = glm::min(page.low, glm::vec3(billboard.sphere) - billboard.sphere.w);
                page.high = glm::max(page.high, glm::vec3(billboard.sphere) + billboard.sphere.w);
            }
            pages.push_back(std::move(page));
        }
    }

    /// Chooses one part of the visible pages, and returns how many parts there are.
    std::size_t choosePart(const Camera& camera, std::size_t part) {
        chosen.clear();
        std::size_t current = 0;
        std::size_t bytes = 0;
        for (Page& page : pages) {
            if (camera.maySee(page.low, page.high)) {
                bytes += baker.byteCount(page.count);
                if (bytes > budget) {
                    ++current;
                    bytes = baker.byteCount(page.count);
                }
                if (current == part) {
                    chosen.push_back(&page);
                }
            }
        }
        return current + 1;
    }

    /// Chooses and bakes a part's pages, and keeps them for as long as the caller may need them.
    std::size_t provide(const Camera& camera, std::size_t part, bool isOwnPass) {
        const std::size_t parts = choosePart(camera, part);
        const bool isSubmittedAtOnce = isOwnPass || (parts > 1 && submitsEachPart);
        for (Page* page : chosen) {
            if (!page->baked) {
                bake(*page);
            }
            page->heldUntil = isSubmittedAtOnce ? page->heldUntil : viewCount + viewsInFlight;
        }
        return parts;
    }

    void remember(const Camera& camera, std::size_t part, bool isOwnPass) {
        if (part > 0 && !isOwnPass && !std::exchange(submitsEachPart, true)) {
            // The part before this one was held, and has been submitted.
            choosePart(camera, part - 1);
            for (Page* page : chosen) {
                page->heldUntil = 0;
            }
        }
        views[viewCount++ % viewsInFlight] = {camera, part};
    }

    std::size_t preparedPart(const Camera& camera) const {
        for (std::size_t age = 1; age <= std::min<std::uint64_t>(viewCount, viewsInFlight); ++age) {
            if (const PreparedView& view = views[(viewCount - age) % viewsInFlight]; view.shows(camera)) {
                return view.part;
            }
        }
        return 0;
    }

    void makeRoom(std::size_t bytes) {
        for (Page& page : pages) {
            if (bakedBytes + bytes > budget && page.baked && page.heldUntil <= viewCount &&
                !std::binary_search(chosen.begin(), chosen.end(), &page)) {
                SPHERMITE_CHECK(vkQueueWaitIdle, context->handles().queue);
                page.baked.reset();
                bakedBytes -= baker.byteCount(page.count);
            }
        }
    }

    void bake(Page& page) {
        const Stopwatch stopwatch;
        makeRoom(baker.byteCount(page.count));
        const std::size_t count = glyphs.band.count();
        GlyphAtlas atlas =
            baker.bake(std::span(glyphs.coefficients).subspan(page.first * count, page.count * count));
        const auto own = std::span(glyphs.billboards).subspan(page.first, page.count);
        Buffer billboards = Buffer::upload(*context, std::as_bytes(own), VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
        DescriptorSet set = program.layout().makeSet({{atlas.image, sampler}});
        page.baked = std::make_unique<BakedPage>(
            BakedPage{std::move(atlas), std::move(billboards), std::move(set), DepthOrder(own)});
        bakedBytes += baker.byteCount(page.count);
        stats.tableBytes = std::max(stats.tableBytes, bakedBytes);
        stats.bakeMs += stopwatch.milliseconds();
    }
};

GlyphField::GlyphField(const Device& device, const Glyphs& glyphs, const GlyphOptions& options)
    : GlyphField(device, glyphs, options, {}) {}
GlyphField::GlyphField(const Device& device, const Glyphs& glyphs, const GlyphOptions& options,
                       const GlyphLooks& looks)
    : state_(std::make_unique<State>(device, glyphs, options, looks)) {}
GlyphField::GlyphField(GlyphField&&) noexcept = default;
GlyphField& GlyphField::operator=(GlyphField&&) noexcept = default;
GlyphField::~GlyphField() = default;

std::size_t GlyphField::prepare(const Frame& frame, std::size_t part) {
    return state_->prepareView(frame, part, false);
}

void GlyphField::record(VkCommandBuffer commands, const Frame& frame) {
    state_->record(commands, frame, DepthUse::Hits);
}

OwnPassDrawing* GlyphField::sphermiteOwnPassDrawing() {
    return state_.get();
}

GlyphStats GlyphField::stats() const {
    return state_->stats;
}

std::optional<GlyphPick> GlyphField::pick(const Ray<double>& ray) const {
    return state_->glyphs.pick(ray);
}

} // namespace sphermite::vulkan
