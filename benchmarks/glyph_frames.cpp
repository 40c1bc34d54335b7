// Whole frames of glyphs at N=8.
#include "support/harness.hpp"
#include "support/real_odfs.hpp"

namespace sphermite::bench {
namespace {

using namespace vulkan;

const std::vector<std::pair<std::string, GlyphOptions>> variants{
    {"hermite", {.method = Method::Hermite, .resolution = 8}},
    {"bicubic-gather", {.method = Method::BicubicGather, .resolution = 8}},
    {"bspline", {.method = Method::BSpline, .resolution = 8}},
    {"bicubic-differences", {.method = Method::Bicubic, .resolution = 8}},
    {"bicubic-analytic", {.method = Method::Bicubic, .normals = Normals::Analytic, .resolution = 8}},
    {"fast-bicubic", {.method = Method::FastBicubic, .resolution = 8}},
    {"bilinear", {.method = Method::Bilinear, .resolution = 8}},
    {"nearest", {.method = Method::Nearest, .resolution = 8}},
    {"exact", {.method = Method::Exact}}};

OffscreenRenderer& renderer() {
    static auto* const shared = new OffscreenRenderer(device());
    return *shared;
}

const std::filesystem::path fibercup = std::filesystem::path(SPHERMITE_DATA_DIR) / "fibercup_fodf.nii.gz";

/// The FiberCup slice, or without it the built-in phantom, so that anyone can measure their GPU.
testing::GlyphSet sliceOdfs() {
    if (std::filesystem::exists(fibercup)) {
        return testing::readOdfs(fibercup, sh::Convention::Descoteaux07Legacy, 4096);
    }
    testing::GlyphSet set = testing::readOdfs({}, sh::Convention::Mrtrix, 4096);
    for (glm::vec3& center : set.centers) {
        center = 3.0F * center + glm::vec3(3, 16, 0);
    }
    return set;
}

void addSlice(const std::string& prefix, int antialias) {
    for (const auto& [name, options] : variants) {
        add(
            prefix + name,
            [antialias, options = options, field = std::make_shared<GlyphField*>()](benchmark::State& state) {
                if (*field == nullptr) {
                    GlyphOptions sized = options;
                    sized.radius *= std::filesystem::exists(fibercup) ? 1.0F : 3.0F;
                    *field = new GlyphField(device(), sliceOdfs().glyphs(), sized);
                }
                const Camera camera = Camera::orthographic({31.5F, 31.5F, 2}, {31.5F, 31.5F, 0}, {0, 1, 0},
                                                           64, 1400.0F / 1100, 4);
                const auto frame = [&] {
                    return renderer().render({*field}, camera, {1400, 1100, antialias}).frameMs;
                };
                frame();
                while (state.KeepRunning()) {
                    state.SetIterationTime(frame() / 1000);
                }
            },
            Clock::Manual);
    }
    for (const auto& rival : std::span(variants).subspan(1)) {
        addRatio(prefix + rival.first, prefix + "hermite");
    }
}

/// The slice's ODFs, repeated over a square that fills a 1080p picture's height. All tables stay on the
/// device.
void timeCrowd(benchmark::State& state, GlyphOptions options, std::size_t count) {
    testing::GlyphSet set = sliceOdfs();
    const std::size_t real = set.coefficients.size();
    set.coefficients.resize(count * set.band.count());
    for (std::size_t i = real; i < set.coefficients.size(); ++i) {
        set.coefficients[i] = set.coefficients[i - real];
    }
    const auto columns = std::size_t(std::ceil(std::sqrt(double(count))));
    set.placeOnGrid(columns);
    const Camera camera =
        Camera::orthographic({0, 0, 2}, {0, 0, 0}, {0, 1, 0}, float(columns), 1920.0F / 1080, 4);
    options.memoryBudget = std::size_t(3) << 30;
    while (state.KeepRunning()) {
        GlyphField field(device(), set.glyphs(), options);
        renderer().render({&field}, camera, {1920, 1080, 1});
        state.SetIterationTime(renderer().render({&field}, camera, {1920, 1080, 1}).frameMs / 1000);
        state.counters["bake_ms"] = field.stats().bakeMs;
        state.counters["table_MB"] = double(field.stats().tableBytes) / 1e6;
    }
}

} // namespace

void addGlyphFrames() {
    const std::string slice = std::filesystem::exists(fibercup) ? "gpu/fibercup" : "gpu/phantom";
    addSlice(slice + "/", 1);
    addSlice(slice + "-antialiased/", 2);
    for (const auto& [name, options] : variants) {
        const std::string few = "crowd/100000/" + name;
        const std::string many = "crowd/1000000/" + name;
        add(
            few, [options = options](auto& state) { timeCrowd(state, options, 100000); }, Clock::Once);
        add(
            many, [options = options](auto& state) { timeCrowd(state, options, 1000000); }, Clock::Once);
        for (const char* counter : {"", "bake_ms", "table_MB"}) {
            addRatio(many, few, counter);
        }
    }
}

} // namespace sphermite::bench
