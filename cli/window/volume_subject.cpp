#include "window/subject.hpp"
#include "window/widgets.hpp"

#include <sstream>

namespace sphermite::cli {
namespace {

/// Keeps the slices around the last one read: a compressed file must be inflated from its start for any of
/// them.
class SlabCache {
public:
    std::vector<float> read(const DiffusionVolume& volume, const Selection& selection) {
        if (!selection.isSlice()) {
            return volume.read(selection.box);
        }
        const std::size_t count = volume.header().valuesPerVoxel();
        if (!slab_.contains(selection.box.low) || !slab_.contains(selection.box.high - 1)) {
            constexpr std::size_t budget = std::size_t(256) << 20;
            const auto reach = int(
                std::min<std::size_t>(budget / (2 * selection.box.count() * count * sizeof(float)), 32767));
            VoxelBox slab = selection.box;
            slab.low[selection.axis] = std::max(slab.low[selection.axis] - reach, 0);
            slab.high[selection.axis] =
                std::min(slab.high[selection.axis] + reach, volume.header().box().high[selection.axis]);
            slab_ = {};
            values_ = std::vector<float>();
            values_ = volume.read(slab);
            slab_ = slab;
        }
        std::vector<float> slice(selection.box.count() * count);
        for (std::size_t i = 0; i < selection.box.count(); ++i) {
            std::copy_n(&values_[slab_.indexOf(selection.box.voxelAt(i)) * count], count, &slice[i * count]);
        }
        return slice;
    }

private:
    VoxelBox slab_;
    std::vector<float> values_;
};

class VolumeSubject final : public Subject {
public:
    VolumeSubject(vulkan::Device device, std::unique_ptr<GlyphScene> scene, ShotOptions settings)
        : device_(std::move(device)), scene_(std::move(scene)), settings_(std::move(settings)),
          reading_(scene_->volume().reading()), chosen_(scene_->chosen().front()),
          underlay_(scene_->makeUnderlay(device_, chosen_.selection)) {
        announce(*scene_);
    }

    Viewpoint home() const override {
        return scene_->viewpoint(chosen_, settings_.azimuth.value_or(0), settings_.elevation.value_or(0),
                                 settings_.fieldOfView.value_or(0));
    }

    std::vector<vulkan::Drawable*> drawables(std::size_t side, const TableChoice& choice,
                                             const Viewpoint& /*viewpoint*/) override {
        GlyphDrawable& glyphs = fields_[side];
        if (!glyphs.drawable) {
            scene_->options().method = valueOf(methodNames, choice.methods[side]);
            scene_->options().drawing.resolution = choice.resolution;
            glyphs = scene_->makeGlyphs(device_, chosen_, reading_);
        }
        return underlay_ ? std::vector<vulkan::Drawable*>{&*underlay_, glyphs.drawable.get()}
                         : std::vector{glyphs.drawable.get()};
    }

    void invalidate() override {
        fields_ = {};
        changed = true;
    }

    int defaultResolution() const override {
        return vulkan::defaultGlyphResolution(scene_->shapes().band().degree());
    }
    std::vector<std::string> methods() const override { return wordsOf(methodNames); }
    glm::ivec2 resolutions() const override { return {1, 64}; }
    bool isVolume() const override { return true; }
    std::string status() const override {
        return describe(header(), chosen_.selection) + ", " + reading_.describe() + ", " + chosen_.describe();
    }

    std::optional<ColorScale> colorScale() const override { return scene_->colorScale(); }

    void controls() override {
        for (const auto& [label, key] :
             {std::pair("sagittal", '1'), std::pair("coronal", '2'), std::pair("axial", '3')}) {
            if (ImGui::Button(label)) {
                press(key);
            }
            ImGui::SameLine();
        }
        ImGui::NewLine();
        const Selection selection = chosen_.selection;
        if (int index = selection.box.low[selection.axis];
            selection.isSlice() &&
            ImGui::SliderInt("slice", &index, 0, header().box().high[selection.axis] - 1)) {
            step(index - selection.box.low[selection.axis]);
        }
        sh::Convention basis = reading_.basisOrDefault();
        ShFrame frame = reading_.frameOrDefault();
        const bool newBasis = chooseFrom("basis", diffusionBasisNames, basis);
        const bool newFrame = chooseFrom("frame", frameNames, frame);
        reading_.basis = newBasis ? basis : reading_.basis;
        reading_.frame = newFrame ? frame : reading_.frame;
        if (lookControls() || newBasis || newFrame) {
            invalidate();
        }
    }

    void press(char key) override {
        if (key >= '1' && key <= '3') {
            show(selectSlice(header(), {key - '1'}));
            wantsHome = true;
        } else if (key == 'b') {
            reading_.basis = nextOf(diffusionBasisNames, reading_.basisOrDefault());
            invalidate();
        }
    }

    void step(int slices) override {
        Selection moved = chosen_.selection;
        const int axis = moved.axis;
        const int steps =
            std::clamp(slices, -moved.box.low[axis], header().box().high[axis] - moved.box.high[axis]);
        if (steps != 0) {
            moved.box.low[axis] += steps;
            moved.box.high[axis] += steps;
            show(moved);
            shift += glm::dvec3(header().affine[axis]) * double(steps);
        }
    }

    std::string pick(std::size_t side, const Ray<double>& ray) override {
        const vulkan::GlyphField* field = fields_[side].field;
        const auto hit = field != nullptr ? field->pick(ray) : pickVoxel(ray);
        if (!hit) {
            return {};
        }
        const glm::ivec3 voxel = chosen_.voxels[hit->glyph];
        const glm::dvec3 center = header().toWorld(voxel);
        const glm::dvec3 direction = glm::normalize(hit->position - center);
        std::ostringstream text;
        text.precision(4);
        text << "voxel " << voxel.x << ',' << voxel.y << ',' << voxel.z << " at " << center.x << ' '
             << center.y << ' ' << center.z;
        if (field != nullptr) {
            text << "\namplitude " << hit->value << " toward " << direction.x << ' ' << direction.y << ' '
                 << direction.z;
        }
        text << (scene_->volume().kind() == VolumeKind::Sh ? "\ncoefficients" : "\nvalues");
        for (std::size_t k = 0; k < header().valuesPerVoxel(); ++k) {
            text << (k % 3 == 0 ? '\n' : ' ') << chosen_.values[hit->glyph * header().valuesPerVoxel() + k];
        }
        return text.str();
    }

private:
    /// Returns whether the glyphs must be made again.
    bool lookControls() {
        GlyphSceneOptions& options = scene_->options();
        Names<vulkan::GlyphColor> colors = colorNames;
        colors.emplace_back("solid", vulkan::GlyphColor::Solid);
        if (const auto ofImage = scene_->colorOfImage()) {
            colors.emplace_back("image", *ofImage);
        }
        bool drawsNegative = options.drawing.negative == Negative::Abs,
             alike = options.scaling != Scaling::Glyph;
        const double smallest = 0.2, largest = 3;
        const std::array edits{chooseFrom("colour", colors, options.drawing.color),
                               ImGui::Checkbox("negative lobes", &drawsNegative),
                               ImGui::Checkbox("one scale for all", &alike),
                               ImGui::SliderScalar("size", ImGuiDataType_Double, &options.scale, &smallest,
                                                   &largest, "%.2f x", ImGuiSliderFlags_AlwaysClamp)};
        options.drawing.negative = drawsNegative ? Negative::Abs : Negative::Hide;
        options.scaling = alike ? Scaling::Auto : Scaling::Glyph;
        const float before = contrast_;
        if (underlay_ &&
            (ImGui::SliderFloat("contrast", &contrast_, 0.25F, 4, "%.2f x", ImGuiSliderFlags_AlwaysClamp) ||
             edits.back())) {
            glm::vec2& window = options.underlayWindow.value();
            window.y = window.x + (window.y - window.x) * before / contrast_;
            underlay_ = scene_->makeUnderlay(device_, chosen_.selection);
            changed = true;
        }
        return std::ranges::count(edits, true) > 0;
    }

    /// A solid is picked by its voxel: the one whose centre the ray passes closest to.
    std::optional<vulkan::GlyphPick> pickVoxel(const Ray<double>& ray) const {
        std::optional<vulkan::GlyphPick> nearest;
        double least = scene_->drawing(chosen_.selection).radius;
        for (std::size_t i = 0; i < chosen_.voxels.size(); ++i) {
            if (const double miss =
                    glm::length(glm::cross(header().toWorld(chosen_.voxels[i]) - ray.origin, ray.direction));
                miss < least) {
                least = miss;
                nearest = {i, {}, {}, 0};
            }
        }
        return nearest;
    }

    const VolumeHeader& header() const { return scene_->volume().header(); }

    void show(const Selection selection) {
        chosen_ = scene_->choose(selection, cache_.read(scene_->volume(), selection));
        underlay_ = scene_->makeUnderlay(device_, selection);
        invalidate();
    }

    vulkan::Device device_;
    std::unique_ptr<GlyphScene> scene_;
    ShotOptions settings_;
    VolumeReading reading_;
    float contrast_ = 1;
    SlabCache cache_;
    ChosenVoxels chosen_;
    std::optional<vulkan::ImagePlane> underlay_;
    std::array<GlyphDrawable, 2> fields_;
};

} // namespace

std::unique_ptr<Subject> makeVolumeSubject(const vulkan::Device& device, std::unique_ptr<GlyphScene> scene,
                                           const ShotOptions& settings) {
    return std::make_unique<VolumeSubject>(device, std::move(scene), settings);
}

} // namespace sphermite::cli
