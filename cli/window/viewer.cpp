// The window's loop: camera, split screen, picking and screenshots.
#include "context.hpp"
#include "make/any_grid.hpp"
#include "make/any_map.hpp"
#include "scene/canvas.hpp"
#include "scene/outputs.hpp"
#include "window/subject.hpp"
#include "window/widgets.hpp"
#include "window/window.hpp"

#include <iostream>

namespace sphermite::cli {
namespace {

class Viewer {
public:
    Viewer(Window& window, Subject& subject, const ViewOptions& options)
        : window_(window), subject_(subject), settings_(options.glyphs.shot), renderer_(window.device()) {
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
        while (const std::optional<Gestures> input = quits_ ? std::nullopt : window_.nextFrame()) {
            bool drew = false;
            try {
                panel();
                handle(*input);
                drew = refresh(input->dragging);
                if (std::exchange(wantsScreenshot_, false)) {
                    saveScreenshot();
                }
            } catch (const std::exception& error) {
                // One setting that the device cannot hold, or a full disk, should not end the session.
                if (picture_.rgba.empty()) {
                    throw;
                }
                report(std::string("error: ") + error.what());
            }
            window_.show(drew ? &picture_ : nullptr);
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

    /// Draws if anything changed: with one ray per pixel while the mouse drags, and again in full when it
    /// stops.
    bool refresh(bool dragging) {
        const glm::ivec2 size = window_.size();
        if (!std::exchange(subject_.changed, false) && size == drawnSize_ && (dragging || !isDraft_)) {
            return false;
        }
        drawnSize_ = size;
        isDraft_ = dragging;
        vulkan::Picture picture = blankPicture(size, settings_.background);
        std::string status = subject_.status() + ", N=" + std::to_string(choice_.resolution);
        for (std::size_t side = 0; side < std::size_t(sides()); ++side) {
            const vulkan::Picture half = renderer_.render(
                subject_.drawables(side, choice_, viewpoint_), viewpoint_.camera(aspect()),
                {sideSize().x, sideSize().y, dragging ? 1 : settings_.antialias, settings_.background});
            const glm::ivec2 corner(int(side) * sideSize().x, 0);
            paste(half, picture, corner);
            frameMs_[side] = half.frameMs;
            const std::string& method = choice_.methods[side];
            status += (side == 0 ? ", " : " against ") + method;
            drawText(picture, splits_ ? method : "",
                     glm::vec2(corner) + glm::vec2(sideSize()) * glm::vec2(0.75F, 1) - glm::vec2(0, 16), 13,
                     settings_.background);
            if (letters_) {
                drawOrientation(picture, viewpoint_.axes, glm::vec2(corner) + glm::vec2(sideSize()) / 2.0F,
                                glm::vec2(sideSize()) / 2.0F - 16.0F, 13, settings_.background);
            }
        }
        picture_ = std::move(picture);
        if (status != status_) {
            std::cout << (status_ = status) << '\n' << std::flush;
        }
        return true;
    }

    void saveScreenshot() {
        Path path;
        for (int number = 1; path.empty() || std::filesystem::exists(path); ++number) {
            path = "sphermite-" + std::to_string(number) + ".png";
        }
        Outputs outputs;
        outputs.addPng(path, picture_);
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
        ImGui::SetNextWindowPos({8, 8}, ImGuiCond_FirstUseEver);
        ImGui::SetNextWindowSizeConstraints({250, 0}, {250, 1e4F});
        ImGui::SetNextWindowBgAlpha(0.85F);
        const vulkan::detail::Cleanup end(ImGui::End);
        if (ImGui::Begin("Sphermite", nullptr, ImGuiWindowFlags_AlwaysAutoResize)) {
            ImGui::PushTextWrapPos(240);
            ImGui::TextUnformatted(status_.c_str());
            ImGui::Text(splits_ ? "frame %.1f ms against %.1f ms" : "frame %.1f ms", frameMs_[0],
                        frameMs_[1]);
            ImGui::PopTextWrapPos();
            ImGui::PushItemWidth(170);
            tableControls();
            subject_.controls();
            ImGui::PopItemWidth();
            subject_.wantsHome |= ImGui::Button("reset view");
            ImGui::SameLine();
            wantsScreenshot_ |= ImGui::Button("screenshot");
            ImGui::TextWrapped("%s", message_.c_str());
        }
    }

    Window& window_;
    Subject& subject_;
    ShotOptions settings_;
    vulkan::OffscreenRenderer renderer_;
    Names<std::string> methods_;
    TableChoice choice_;
    Viewpoint viewpoint_;
    vulkan::Picture picture_;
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
