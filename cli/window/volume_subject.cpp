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
        const std::size_t count = volume.band().count();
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
          reading_(scene_->options().reading), drawing_(scene_->options().drawing),
          chosen_{scene_->selection()} {
        show(chosen_.selection);
        scene_->volume().announce(reading_.describe());
    }

    Viewpoint home() const override {
        return scene_->viewpoint(chosen_, settings_.azimuth, settings_.elevation,
                                 settings_.fieldOfView.value_or(0));
    }

    std::vector<vulkan::Drawable*> drawables(std::size_t side, const TableChoice& choice,
                                             const Viewpoint& /*viewpoint*/) override {
        if (!fields_[side]) {
            drawing_.method = valueOf(methodNames, choice.methods[side]);
            drawing_.resolution = choice.resolution;
            fields_[side] = scene_->makeField(device_, chosen_, reading_, drawing_);
        }
        return underlay_ ? std::vector<vulkan::Drawable*>{&*underlay_, &*fields_[side]}
                         : std::vector<vulkan::Drawable*>{&*fields_[side]};
    }

    void invalidate() override {
        fields_ = {};
        changed = true;
    }

    int defaultResolution() const override { return vulkan::defaultGlyphResolution(scene_->band().degree()); }
    std::vector<std::string> methods() const override { return wordsOf(methodNames); }
    glm::ivec2 resolutions() const override { return {1, 64}; }
    bool isVolume() const override { return true; }
    std::string status() const override {
        return describe(header(), chosen_.selection) + ", " + reading_.describe() + ", " + chosen_.describe();
    }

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
        reading_ = {newBasis ? basis : reading_.basis, newFrame ? frame : reading_.frame};
        bool drawsNegative = drawing_.negative == Negative::Abs;
        bool global = drawing_.normalize == vulkan::Normalize::Global;
        const std::array edits{newBasis, newFrame, chooseFrom("colour", colorNames, drawing_.color),
                               ImGui::Checkbox("negative lobes", &drawsNegative),
                               ImGui::Checkbox("one scale for all", &global)};
        drawing_.negative = drawsNegative ? Negative::Abs : Negative::Hide;
        drawing_.normalize = global ? vulkan::Normalize::Global : vulkan::Normalize::Glyph;
        if (std::ranges::count(edits, true) > 0) {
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
        const auto hit = fields_[side] ? fields_[side]->pick(ray) : std::nullopt;
        if (!hit) {
            return {};
        }
        const glm::ivec3 voxel = chosen_.voxels[hit->glyph];
        const glm::dvec3 center = header().toWorld(voxel);
        const glm::dvec3 direction = glm::normalize(hit->position - center);
        std::ostringstream text;
        text.precision(4);
        text << "voxel " << voxel.x << ',' << voxel.y << ',' << voxel.z << " at " << center.x << ' '
             << center.y << ' ' << center.z << "\namplitude " << hit->value << " toward " << direction.x
             << ' ' << direction.y << ' ' << direction.z << "\ncoefficients";
        for (std::size_t k = 0; k < scene_->band().count(); ++k) {
            text << (k % 3 == 0 ? '\n' : ' ') << chosen_.values[hit->glyph * scene_->band().count() + k];
        }
        return text.str();
    }

private:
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
    vulkan::GlyphOptions drawing_;
    SlabCache cache_;
    ChosenVoxels chosen_;
    std::optional<vulkan::ImagePlane> underlay_;
    std::array<std::optional<vulkan::GlyphField>, 2> fields_;
};

} // namespace

std::unique_ptr<Subject> makeVolumeSubject(const vulkan::Device& device, std::unique_ptr<GlyphScene> scene,
                                           const ShotOptions& settings) {
    return std::make_unique<VolumeSubject>(device, std::move(scene), settings);
}

} // namespace sphermite::cli
