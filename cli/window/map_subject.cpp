#include "make/any_grid.hpp"
#include "scene/grid_scene.hpp"
#include "window/subject.hpp"
#include "window/widgets.hpp"

namespace sphermite::cli {
namespace {

/// `Scene` is `BodyScene` or `GridScene`.
template <class Scene, class Field>
class MapSubject final : public Subject {
public:
    MapSubject(vulkan::Device device, const BodySceneOptions& options, const ShotOptions& settings)
        : device_(std::move(device)), options_(options) {
        Side& side = sides_[0];
        side.scene.emplace(options);
        side.field = side.scene->makeField(device_, options);
        home_ = side.scene->viewpoint(*side.field, settings);
        if constexpr (isGrid) {
            resolution_ = std::ranges::max(side.scene->grid().axes, {}, &GridAxis::cells).cells();
            options_.exaggeration = side.scene->exaggeration();
            hasRelief_ = side.scene->grid().axes.size() == 2;
        } else {
            resolution_ = side.scene->map().resolution;
        }
        firstExaggeration_ = options_.exaggeration.value_or(1);
    }

    Viewpoint home() const override { return home_; }

    std::vector<vulkan::Drawable*> drawables(std::size_t index, const TableChoice& choice,
                                             const Viewpoint& viewpoint) override {
        Side& side = sides_[index];
        options_.filter = choice.methods[index] == "hermite" ? "" : choice.methods[index];
        options_.resolution = isGrid || choice.resolution == resolution_ ? 0 : choice.resolution;
        if (!side.scene || side.filter != options_.filter || side.resolution != options_.resolution) {
            side = {options_.filter, options_.resolution, Scene(options_), std::nullopt};
        }
        if (!side.field) {
            side.field = side.scene->makeField(device_, options_);
        }
        side.field->setSunlight(side.scene->sunlight(viewpoint));
        return {&*side.field};
    }

    void invalidate() override {
        for (Side& side : sides_) {
            side.field.reset();
        }
        changed = true;
    }

    std::vector<std::string> methods() const override {
        std::vector<std::string> words = isGrid ? wordsOf(gridMethodNames) : wordsOf(methodNames);
        for (const char* glyphsOnly : {"exact", "bicubic-gather", "bspline"}) {
            std::erase(words, glyphsOnly);
        }
        return words;
    }

    glm::ivec2 resolutions() const override {
        return isGrid ? glm::ivec2(resolution_) : glm::ivec2(1, std::max(resolution_, 16));
    }
    int defaultResolution() const override { return resolution_; }
    bool isVolume() const override { return false; }
    std::string status() const override { return options_.map.path().filename().string(); }

    void controls() override {
        bool released = false;
        if (hasRelief_) {
            const double least = 0.1 * std::min(firstExaggeration_, 1.0), most = 100 * firstExaggeration_;
            double exaggeration = options_.exaggeration.value_or(1);
            ImGui::SliderScalar("relief", ImGuiDataType_Double, &exaggeration, &least, &most, "%.3g x",
                                ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
            options_.exaggeration = exaggeration;
            released = ImGui::IsItemDeactivatedAfterEdit();
        }
        if (ImGui::Checkbox("shadows", &options_.shadows) || released) {
            invalidate();
        }
    }

private:
    static constexpr bool isGrid = std::is_same_v<Scene, GridScene>;

    struct Side {
        std::string filter;
        int resolution = 0;
        std::optional<Scene> scene;
        std::optional<Field> field;
    };

    vulkan::Device device_;
    BodySceneOptions options_;
    std::array<Side, 2> sides_;
    int resolution_ = 0;
    double firstExaggeration_ = 1;
    bool hasRelief_ = true;
    Viewpoint home_;
};

} // namespace

std::unique_ptr<Subject> makeMapSubject(const vulkan::Device& device, const BodySceneOptions& options,
                                        const ShotOptions& settings) {
    if (isGrid(options.map)) {
        return std::make_unique<MapSubject<GridScene, vulkan::GridField>>(device, options, settings);
    }
    return std::make_unique<MapSubject<BodyScene, vulkan::BodyField>>(device, options, settings);
}

} // namespace sphermite::cli
