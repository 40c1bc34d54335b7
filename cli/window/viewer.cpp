// The window's loop: camera, split screen, picking and screenshots.
#include "context.hpp"
#include "make/any_grid.hpp"
#include "make/any_map.hpp"
#include "scene/canvas.hpp"
#include "scene/legends.hpp"
#include "scene/outputs.hpp"
#include "window/still_picture.hpp"
#include "window/subject.hpp"
#include "window/widgets.hpp"
#include "window/window.hpp"

#include <iostream>

namespace sphermite::cli {
namespace {

struct LiveDraw {
    vulkan::Drawable* drawable;
    vulkan::Frame frame;
};

class Viewer {
public:
    Viewer(Window& window, Subject& subject, const ViewOptions& options)
        : window_(window), subject_(subject), settings_(options.glyphs.shot),
          still_(*vulkan::detail::Context::of(window.device())) {
        for (const std::string& method : subject.methods()) {
            methods_.emplace_back(method, method);
            choice_.methods[0] =
                method == nameOf(methodNames, options.glyphs.scene.method.value_or(vulkan::Method::Hermite))
                    ? method
                    : choice_.methods[0];
        }
        const int given = options.glyphs.scene.drawing.resolution;
        choice_.resolution = given > 0 ? given : subject.defaultResolution();
        pendingResolution_ = choice_.resolution;
        letters_ = subject.isVolume() && options.glyphs.letters.value_or(true);
    }

    void run() {
        while (const std::optional<Gestures> input = window_.nextFrame()) {
            bool drew = false;
            std::vector<LiveDraw> live;
            try {
                panel();
                handle(*input);
                if (quits_) {
                    return;
                }
                live = input->dragging ? prepareLive() : std::vector<LiveDraw>();
                drew = live.empty() && refreshStill(input->dragging);
                if (std::exchange(wantsScreenshot_, false)) {
                    saveScreenshot();
                }
            } catch (const std::exception& error) {
                // One setting that the device cannot hold, or a full disk, should not end the session.
                if (status_.empty()) {
                    throw;
                }
                report(std::string("error: ") + error.what());
            }
            drawLabels();
            window_.show(
                {live.empty() ? still_.image() : nullptr, settings_.background},
                [&](VkCommandBuffer commands) {
                    for (const LiveDraw& draw : live) {
                        draw.drawable->record(commands, draw.frame);
                    }
                },
                drew);
        }
    }

private:
    int sides() const { return splits_ && window_.size().x > 1 ? 2 : 1; }
    glm::ivec2 sideSize() const { return window_.size() / glm::ivec2(sides(), 1); }
    double aspect() const { return double(sideSize().x) / sideSize().y; }

    void report(const std::string& text) {
        message_ = text;
        std::cout << text << '\n' << std::flush;
    }

    void setResolution(int resolution) {
        pendingResolution_ = choice_.resolution =
            std::clamp(resolution, subject_.resolutions().x, subject_.resolutions().y);
        subject_.invalidate();
    }

    void press(char key) {
        if (key == 'm' || key == 'M') {
            std::string& method = choice_.methods[key == 'm' ? 0 : 1];
            method = nextOf(methods_, method);
            subject_.invalidate();
        } else if (key == '[' || key == ']') {
            setResolution(choice_.resolution + (key == ']' ? 1 : -1) * std::max(1, choice_.resolution / 5));
        } else if (key == 'u' || key == 'd') {
            subject_.step(key == 'u' ? 1 : -1);
        } else if (key == '+' || key == '=' || key == '-') {
            zoom(key == '-' ? -1 : 1);
        } else {
            splits_ = splits_ != (key == 'c');
            subject_.changed |= key == 'c';
            subject_.wantsHome |= key == 'r';
            wantsScreenshot_ |= key == 's';
            quits_ |= key == 'q';
            subject_.press(key);
        }
    }

    void zoom(double notches) {
        const double height = viewpoint_.extent.y / viewpoint_.reach;
        viewpoint_.extent *= std::clamp(height * std::pow(0.8, notches), 1e-4, 1e2) / height;
        subject_.changed = true;
    }

    void handle(const Gestures& input) {
        for (const char key : input.keys) {
            press(key);
        }
        // Touchpads scroll in fractions of a notch.
        scrolled_ += subject_.isVolume() ? input.scroll : 0;
        subject_.step(int(scrolled_));
        scrolled_ -= std::trunc(scrolled_);
        viewpoint_.target += std::exchange(subject_.shift, glm::dvec3(0));
        if (std::exchange(subject_.wantsHome, false)) {
            viewpoint_ = subject_.home();
            viewpoint_.extent *= subject_.isVolume() ? 1.1 / settings_.zoom : 1;
            // Room in depth for a target that panning has moved.
            viewpoint_.reach *= 2;
            subject_.changed = true;
        }
        if (const double notches = input.zoom + (subject_.isVolume() ? 0 : input.scroll); notches != 0) {
            zoom(notches);
        }
        if (input.orbit != glm::dvec2(0) || input.pan != glm::dvec2(0)) {
            viewpoint_.orbit(-240 * input.orbit.x, 180 * input.orbit.y);
            viewpoint_.target += viewpoint_.axes *
                                 glm::dvec3(-input.pan.x * aspect() * sides(), input.pan.y, 0) *
                                 viewpoint_.shownHeight(aspect());
            subject_.changed = true;
        }
        if (input.click) {
            const double across = std::clamp(input.click->x, 0.0, 0.99999) * sides();
            const std::string hit =
                subject_.pick(std::size_t(across),
                              viewpoint_.camera(aspect()).ray({across - std::floor(across), input.click->y}));
            report(hit.empty() ? "no glyph there" : hit);
        }
    }

    /// A view that moves goes straight to the swapchain, with one ray for each pixel. Empty if that would
    /// take more than one submission: because the tables exceed the memory budget, or because a GPU is so
    /// slow that its watchdog might bite.
    std::vector<LiveDraw> prepareLive() {
        constexpr double longestGpuMs = 500;
        if (!vulkan::detail::Context::of(window_.device())->isSoftware() &&
            frameMs_[0] + frameMs_[1] > longestGpuMs) {
            return {};
        }
        std::vector<LiveDraw> draws;
        for (int side = 0; side < sides(); ++side) {
            const vulkan::Frame frame{
                window_.pass(),
                viewpoint_.camera(aspect()),
                {{side * sideSize().x, 0}, {std::uint32_t(sideSize().x), std::uint32_t(sideSize().y)}}};
            for (vulkan::Drawable* drawable : subject_.drawables(std::size_t(side), choice_, viewpoint_)) {
                if (drawable->prepare(frame) > 1) {
                    return {};
                }
                draws.push_back({drawable, frame});
            }
        }
        return draws;
    }

    /// Draws if anything changed: with one ray per pixel while the mouse drags, and again in full when it
    /// stops.
    bool refreshStill(bool dragging) {
        const glm::ivec2 size = window_.size();
        if (!std::exchange(subject_.changed, false) && size == drawnSize_ && (dragging || !isDraft_)) {
            return false;
        }
        drawnSize_ = size;
        isDraft_ = dragging;
        still_.clear(size, settings_.background);
        std::string status = subject_.status() + ", N=" + std::to_string(choice_.resolution);
        for (std::size_t side = 0; side < std::size_t(sides()); ++side) {
            frameMs_[side] = still_.draw(
                subject_.drawables(side, choice_, viewpoint_), viewpoint_.camera(aspect()),
                {sideSize().x, sideSize().y, dragging ? 1 : settings_.antialias, settings_.background},
                int(side) * sideSize().x);
            status += (side == 0 ? ", " : " against ") + choice_.methods[side];
        }
        if (status != status_) {
            std::cout << (status_ = status) << '\n' << std::flush;
        }
        return true;
    }

    /// The methods' names and the orientation letters, for a picture of this size.
    std::vector<Label> labels(const glm::vec2& size, float height) const {
        std::vector<Label> all;
        const glm::vec2 half = size / glm::vec2(2 * sides(), 2), reach = half - 1.25F * height;
        for (std::size_t side = 0; side < std::size_t(sides()); ++side) {
            const glm::vec2 middle = half * glm::vec2(2 * side + 1, 1);
            if (splits_) {
                all.push_back({choice_.methods[side], middle + glm::vec2(half.x / 2, reach.y)});
            }
            if (letters_) {
                std::ranges::move(orientationLetters(viewpoint_.axes, middle, reach),
                                  std::back_inserter(all));
            }
        }
        return all;
    }

    void drawLabels() const {
        const float height = ImGui::GetFontSize();
        const glm::vec3 ink = inkOn(settings_.background);
        for (Label label : labels({ImGui::GetIO().DisplaySize.x, ImGui::GetIO().DisplaySize.y}, height)) {
            if (label.middle.x > panelLow_.x - height && label.middle.x < panelHigh_.x + height &&
                label.middle.y > panelLow_.y - height && label.middle.y < panelHigh_.y + height) {
                label.middle.x = panelHigh_.x + height;
            }
            const ImVec2 size = ImGui::CalcTextSize(label.text.c_str());
            ImGui::GetBackgroundDrawList()->AddText(
                {label.middle.x - size.x / 2, label.middle.y - size.y / 2}, ImColor(ink.x, ink.y, ink.z),
                label.text.c_str());
        }
        if (const auto scale = subject_.colorScale()) {
            drawColorScale(*scale);
        }
    }

    /// In the bottom right corner, where neither the panel nor a letter is.
    static glm::vec2 middleOfColorBar(const glm::vec2& size, float height) {
        return size - height * glm::vec2(12, 3.5F);
    }

    void drawColorScale(const ColorScale& scale) const {
        constexpr int steps = 64;
        const float height = ImGui::GetFontSize();
        const glm::vec2 middle =
            middleOfColorBar({ImGui::GetIO().DisplaySize.x, ImGui::GetIO().DisplaySize.y}, height);
        const auto at = [&](float across, float down) {
            return ImVec2(middle.x + height * across, middle.y + height * down);
        };
        const auto shown = [](const glm::vec3& color) { return ImColor(color.x, color.y, color.z); };
        ImDrawList& list = *ImGui::GetBackgroundDrawList();
        for (int step = 0; step < steps; ++step) {
            const float place = float(step) / steps;
            list.AddRectFilled(at(10 * place - 5, -0.5F), at(10 * place + 10.0F / steps - 5, 0.5F),
                               shown(scale.colorAt(place + 0.5F / steps)));
        }
        const std::string low = shortNumber(scale.low), high = shortNumber(scale.high);
        list.AddText(at(-5.6F - ImGui::CalcTextSize(low.c_str()).x / height, -0.5F),
                     shown(inkOn(settings_.background)), low.c_str());
        list.AddText(at(5.6F, -0.5F), shown(inkOn(settings_.background)), high.c_str());
    }

    vulkan::Picture drawScreenshot() {
        vulkan::OffscreenRenderer renderer(window_.device());
        vulkan::Picture picture = blankPicture(window_.size(), settings_.background);
        for (std::size_t side = 0; side < std::size_t(sides()); ++side) {
            paste(renderer.render(subject_.drawables(side, choice_, viewpoint_), viewpoint_.camera(aspect()),
                                  {sideSize().x, sideSize().y, settings_.antialias, settings_.background}),
                  picture, {int(side) * sideSize().x, 0});
        }
        const float height = ImGui::GetFontSize() * ImGui::GetIO().DisplayFramebufferScale.y;
        for (const Label& label : labels(window_.size(), height)) {
            drawText(picture, label.text, label.middle, height, settings_.background);
        }
        if (const auto scale = subject_.colorScale()) {
            drawColorBar(picture, *scale, middleOfColorBar(window_.size(), height), height,
                         settings_.background);
        }
        return picture;
    }

    void saveScreenshot() {
        Path path;
        for (int number = 1; path.empty() || std::filesystem::exists(path); ++number) {
            path = "sphermite-" + std::to_string(number) + ".png";
        }
        Outputs outputs;
        outputs.addPng(path, drawScreenshot());
        outputs.commit();
        report("saved " + path.string());
    }

    void tableControls() {
        for (std::size_t side = 0; side < std::size_t(sides()); ++side) {
            if (chooseFrom(side == 0 ? "method" : "against", methods_, choice_.methods[side])) {
                subject_.invalidate();
            }
        }
        subject_.changed |= ImGui::Checkbox("split screen", &splits_);
        ImGui::SliderInt("N", &pendingResolution_, subject_.resolutions().x, subject_.resolutions().y);
        if (ImGui::IsItemDeactivatedAfterEdit()) {
            setResolution(pendingResolution_);
        }
    }

    void panel() {
        const float scale = ImGui::GetFontSize() / 13;
        ImGui::SetNextWindowPos({8, 8}, ImGuiCond_FirstUseEver);
        ImGui::SetNextWindowSizeConstraints({250 * scale, 0}, {250 * scale, 1e4F});
        ImGui::SetNextWindowBgAlpha(0.85F);
        const vulkan::detail::Cleanup end(ImGui::End);
        if (ImGui::Begin("Sphermite", nullptr, ImGuiWindowFlags_AlwaysAutoResize)) {
            ImGui::PushTextWrapPos(240 * scale);
            ImGui::TextUnformatted(status_.c_str());
            ImGui::Text(splits_ ? "frame %.1f ms against %.1f ms" : "frame %.1f ms", frameMs_[0],
                        frameMs_[1]);
            ImGui::PopTextWrapPos();
            ImGui::PushItemWidth(170 * scale);
            tableControls();
            subject_.controls();
            ImGui::PopItemWidth();
            subject_.wantsHome |= ImGui::Button("reset view");
            ImGui::SameLine();
            wantsScreenshot_ |= ImGui::Button("screenshot");
            ImGui::TextWrapped("%s", message_.c_str());
        }
        panelLow_ = ImGui::GetWindowPos();
        panelHigh_ = {panelLow_.x + ImGui::GetWindowWidth(), panelLow_.y + ImGui::GetWindowHeight()};
    }

    Window& window_;
    Subject& subject_;
    ShotOptions settings_;
    StillPicture still_;
    Names<std::string> methods_;
    TableChoice choice_;
    Viewpoint viewpoint_;
    /// The panel's corners, which letters keep clear of.
    ImVec2 panelLow_, panelHigh_;
    glm::ivec2 drawnSize_{0};
    std::array<double, 2> frameMs_{};
    std::string status_;
    std::string message_ =
        "Drag to orbit, right-drag to pan. Scroll for slices, Ctrl+scroll to zoom. Click a glyph.";
    int pendingResolution_ = 0;
    double scrolled_ = 0;
    bool letters_ = false;
    bool splits_ = false;
    bool isDraft_ = false;
    bool wantsScreenshot_ = false;
    bool quits_ = false;
};

} // namespace

void runView(const ViewOptions& options) {
    const GlyphsOptions& glyphs = options.glyphs;
    if (glyphs.allBases || glyphs.scene.slices.size() > 1 || glyphs.scene.mosaic > 0) {
        throw UsageError("several slices or bases make a sheet with `sphermite glyphs`; in the window, "
                         "switch with the keys "
                         "B, and 1, 2 and 3");
    }
    // A bad file is named before any window opens.
    const Input& input = glyphs.scene.volume;
    const bool isMap = !input.empty() && input.content() == Content::Table;
    BodySceneOptions body = options.body;
    body.map = isMap ? withTableRead(input) : Input{};
    std::unique_ptr<GlyphScene> scene = isMap ? nullptr : std::make_unique<GlyphScene>(glyphs.scene);
    Window window("Sphermite " + input.path().filename().string(),
                  glyphs.shot.size.value_or(glm::ivec2(1280, 800)), glyphs.shot.device);
    const auto subject = isMap ? makeMapSubject(window.device(), body, glyphs.shot)
                               : makeVolumeSubject(window.device(), std::move(scene), glyphs.shot);
    Viewer(window, *subject, options).run();
}

} // namespace sphermite::cli
