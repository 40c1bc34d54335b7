// Bakes glyphs into tiles of a 2D image. Every method is linear in the coefficients, `Exact` included, so
// each is just another matrix.
#pragma once

#include "program.hpp"

#include <sphermite/vulkan/glyph_field.hpp>

namespace sphermite::vulkan::detail {

/// One glyph's table, and the matrix that makes it.
struct TileRecipe {
    int resolution = 0;
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::uint32_t components = 4;
    bool halves = false;
    bool polynomial = false;
    /// One row of numberCount() for each coefficient.
    std::vector<float> matrix;

    TileRecipe(const sh::Band& band, const GlyphOptions& options);

    /// A multiple of 4.
    std::size_t numberCount() const noexcept { return std::size_t(width) * height * components; }
    std::size_t byteCount() const noexcept { return numberCount() * (halves ? 2 : 4); }
    VkFormat format() const noexcept;
};

/// Tiles fill one column after another, so that each column is one run of the baked buffer.
struct GlyphAtlas {
    Image image;
    std::uint32_t tilesPerColumn;
};

class AtlasBaker {
public:
    AtlasBaker(const Context& context, const sh::Band& band, const GlyphOptions& options);

    const TileRecipe& recipe() const noexcept { return recipe_; }

    /// The most glyphs that one atlas may hold within the device's limits.
    std::size_t capacity() const noexcept;
    std::size_t byteCount(std::size_t glyphs) const noexcept;

    GlyphAtlas bake(std::span<const float> coefficients) const;

private:
    /// Columns and rows of tiles.
    glm::uvec2 arrange(std::size_t glyphs) const noexcept;
    Buffer bakeOnHost(std::span<const float> coefficients) const;
    Buffer bakeOnDevice(std::span<const float> coefficients) const;

    const Context* context_;
    std::size_t coefficientCount_;
    unsigned threads_;
    TileRecipe recipe_;
    std::unique_ptr<ComputeProgram> program_;
    std::unique_ptr<Buffer> matrix_;
};

} // namespace sphermite::vulkan::detail
