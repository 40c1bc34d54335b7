#include "viewer/subject.hpp"
#include "viewer/widgets.hpp"

namespace sphermite::cli {
namespace {

class MapSubject final : public Subject {
public:
    MapSubject(vulkan::Device device, const BodySceneOptions& options, const ShotOptions& settings)
        : device_(std::move(device)), options_(options) {
        Side& side = sides_[0];
        side.scene.emplace(options);
        side.field = side.scene->makeField(device_, options);
        resolution_ = side.scene->map().resolution;
        home_ = side.scene->viewpoint(*side.field, settings);
    }

    Viewpoint home() const override { return home_; }

    std::vector<vulkan::Drawable*> drawables(std::size_t index, const TableChoice& choice,
                                             const Viewpoint& viewpoint) override {
        Side& side = sides_[index];
        const bool asStored = choice.methods[index] == vulkan::Method::Hermite ||
                              choice.methods[index] == vulkan::Method::Exact;
        options_.filter = asStored ? "" : nameOf(methodNames, choice.methods[index]);
        options_.resolution = choice.resolution == resolution_ ? 0 : choice.resolution;
        if (!side.scene || side.filter != options_.filter || side.resolution != options_.resolution) {
            side = {options_.filter, options_.resolution, BodyScene(options_), std::nullopt};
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

    int defaultResolution() const override { return resolution_; }
    bool isVolume() const override { return false; }
    std::string status() const override { return options_.map.filename().string(); }

    void controls() override {
        constexpr double least = 0.1, most = 100;
        ImGui::SliderScalar("relief", ImGuiDataType_Double, &options_.exaggeration, &least, &most, "%.1f x",
                            ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
        const bool released = ImGui::IsItemDeactivatedAfterEdit();
        if (ImGui::Checkbox("shadows", &options_.shadows) || released) {
            invalidate();
        }
    }

private:
    struct Side {
        std::string filter;
        int resolution = 0;
        std::optional<BodyScene> scene;
        std::optional<vulkan::BodyField> field;
    };

    vulkan::Device device_;
    BodySceneOptions options_;
    std::array<Side, 2> sides_;
    int resolution_ = 0;
    Viewpoint home_;
};

} // namespace

std::unique_ptr<Subject> makeMapSubject(const vulkan::Device& device, const BodySceneOptions& options,
                                        const ShotOptions& settings) {
    return std::make_unique<MapSubject>(device, options, settings);
}

} // namespace sphermite::cli
