#include "scene/page_builder.hpp"

#include "scene/outputs.hpp"
#include "scene/web_page.hpp"

#include <sphermite/io/zlib.hpp>

namespace sphermite::embedded {
extern const std::string_view page;
}

namespace sphermite::toolkit {
namespace {

void appendBase64(std::string& text, std::span<const std::byte> bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (std::size_t first = 0; first < bytes.size(); first += 3) {
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - first);
        std::uint32_t bits = 0;
        for (std::size_t i = 0; i < count; ++i) {
            bits |= std::uint32_t(bytes[first + i]) << (16 - 8 * i);
        }
        for (std::size_t i = 0; i < 4; ++i) {
            text += i <= count ? digits[bits >> (18 - 6 * i) & 63] : '=';
        }
    }
}

/// With no "<", nothing in it can end its script element.
void appendInertJson(std::string& text, const Json& json) {
    for (const char character : json.dump(-1, ' ', true, Json::error_handler_t::replace)) {
        text += character == '<' ? std::string_view("\\u003c") : std::string_view(&character, 1);
    }
}

} // namespace

void savePage(const Path& path, const std::string& page) {
    Outputs outputs;
    outputs.addText(path, page);
    outputs.commit();
    std::ostringstream size;
    size << std::ceil(double(page.size()) / 1e4) / 100;
    note("wrote " + path.string() + ", " + size.str() + " MB");
}

Json toJson(const Viewpoint& viewpoint) {
    return {{"target", toJson(viewpoint.target)},
            {"axes", {toJson(viewpoint.axes[0]), toJson(viewpoint.axes[1]), toJson(viewpoint.axes[2])}},
            {"extent", toJson(viewpoint.extent)},
            {"reach", viewpoint.reach},
            {"fieldOfView", viewpoint.fieldOfView},
            {"nearShare", viewpoint.nearShare}};
}

Json shaderJson(std::string_view vertex, std::string_view fragment,
                const std::vector<std::int32_t>& constants) {
    return {{"vertex", vertex}, {"fragment", fragment}, {"constants", constants}};
}

PageBuilder::PageBuilder(const Path& source, const ShotOptions& settings, std::string advice)
    : source_(source), background_(settings.background), advice_(std::move(advice)) {
    if (!settings.gbuffer.empty() || !settings.stats.empty()) {
        throw UsageError("gbuffer",
                         spellAll({"gbuffer", "stats"}) + " are for a picture, and not for a web page");
    }
}

void PageBuilder::requireRoomFor(std::size_t bytes) const {
    // A browser holds the text, the inflated data and the textures at once.
    constexpr std::size_t mostMegabytes = 200;
    if (payload_.size() + bytes > mostMegabytes * 1000000) {
        throw FileError(source_, "would put at least " + std::to_string((payload_.size() + bytes) / 1000000) +
                                     " MB of data in a web page, and the limit is " +
                                     std::to_string(mostMegabytes) + " MB before compression: " + advice_);
    }
}

Json PageBuilder::add(std::span<const std::byte> bytes) {
    requireRoomFor(bytes.size());
    const std::size_t offset = (payload_.size() + 3) / 4 * 4;
    payload_.resize(offset);
    payload_.insert(payload_.end(), bytes.begin(), bytes.end());
    return {{"offset", offset}, {"length", bytes.size()}};
}

std::string PageBuilder::finish(Json description) const {
    description["name"] =
        source_.empty() ? "Phantom"
                        : (source_.has_filename() ? source_ : source_.parent_path()).filename().string();
    description["background"] = toJson(background_);
    description["byteCount"] = payload_.size();
    constexpr std::string_view firstMark = "@DESCRIPTION@", secondMark = "@PAYLOAD@";
    const std::size_t first = embedded::page.find(firstMark), second = embedded::page.find(secondMark);
    std::string page(embedded::page.substr(0, first));
    appendInertJson(page, description);
    page += embedded::page.substr(first + firstMark.size(), second - first - firstMark.size());
    appendBase64(page, zlibCodec().compress(payload_, 4));
    return page += embedded::page.substr(second + secondMark.size());
}

} // namespace sphermite::toolkit
