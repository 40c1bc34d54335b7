// Gathers a page's description and its binary data. web/types.d.ts describes both.
#pragma once

#include "scene/shot.hpp"

#include <nlohmann/json.hpp>

namespace sphermite::toolkit {

using Json = nlohmann::json;

template <glm::length_t Count, class Number>
Json toJson(const glm::vec<Count, Number>& vector) {
    return std::vector<Number>(&vector.x, &vector.x + Count);
}
Json toJson(const Viewpoint& viewpoint);
Json shaderJson(std::string_view vertex, std::string_view fragment,
                const std::vector<std::int32_t>& constants);

class PageBuilder {
public:
    /// Throws for options that only a picture has. `advice` says how to make a page smaller.
    PageBuilder(const Path& source, const ShotOptions& settings, std::string advice);

    /// Throws if the page could not hold this much more.
    void requireRoomFor(std::size_t bytes) const;
    /// Returns where the script finds them.
    Json add(std::span<const std::byte> bytes);
    template <class Element>
    Json add(const std::vector<Element>& elements) {
        return add(std::as_bytes(std::span(elements)));
    }

    std::string finish(Json description) const;

private:
    Path source_;
    glm::vec4 background_;
    std::string advice_;
    std::vector<std::byte> payload_;
};

} // namespace sphermite::toolkit
