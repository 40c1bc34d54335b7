// A field of SH glyphs, ray cast on instanced billboards.
#pragma once

#include <sphermite/ray/cast.hpp>
#include <sphermite/sh/expansion.hpp>
#include <sphermite/vulkan/drawable.hpp>
#include <sphermite/vulkan/method.hpp>

#include <optional>
#include <span>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::vulkan {
namespace detail {
struct GlyphLooks;
}

/// The field copies what it needs. Glyphs that are neighbours in space should be neighbours here, so that
/// those out of view stay unbaked.
struct Glyphs {
    /// Up to degree 32.
    sh::Band band{0};
    /// band.count() for each glyph. A glyph that is zero, NaN or infinite is skipped.
    std::span<const float> coefficients = {};
    std::span<const glm::vec3> centers = {};
    /// From the coefficients' axes to the world's: a rotation, with or without a mirror.
    glm::mat3 frame{1};
};

enum class Normalize {
    Glyph, ///< Each glyph's largest drawn radius is `radius`.
    Global ///< One factor for all: the value `amplitude` is drawn at `radius`. Larger glyphs shrink to fit.
};

enum class GlyphColor { Direction, Sign, Amplitude, Solid };

enum class BakeOn {
    Automatic, ///< The device, unless it is a software one: there the host's matrix product is faster.
    Device,
    Host
};

struct GlyphOptions {
    Method method = Method::Hermite;
    Normals normals = Normals::Differences;
    /// 1 to 128 cells along a face's edge. 0 takes `defaultGlyphResolution`.
    int resolution = 0;
    TableFormat format = TableFormat::F16;
    Negative negative = Negative::Hide;
    Normalize normalize = Normalize::Glyph;
    /// In world units.
    float radius = 0.5F;
    /// The value at the top of the size and colour scales. 0 takes the field's largest, leaving out outliers:
    /// peaks above five times the 98th percentile.
    float amplitude = 0;
    GlyphColor color = GlyphColor::Direction;
    BakeOn bakeOn = BakeOn::Automatic;
    /// Device bytes for tables. It is exceeded only to keep what the last 32 prepared views show, since their
    /// commands may not have run.
    std::size_t memoryBudget = std::size_t(512) << 20;
    /// For bounds, and for bakes on the host. 0 means all cores.
    unsigned threads = 0;
    /// For `GlyphColor::Solid`, in linear light.
    glm::vec3 solidColor{0.8F};
};

/// The resolution at which a Hermite glyph is as good as an exact one.
int defaultGlyphResolution(int degree);

struct GlyphStats {
    std::size_t glyphs = 0;     ///< Those that draw something.
    std::size_t tableBytes = 0; ///< The most that tables took on the device at one time.
    double bakeMs = 0;          ///< Bounds, bake and upload, so far.
    int resolution = 0;         ///< 0 for `Method::Exact`.
    float amplitude = 0;        ///< The value at the top of the scales.
};

struct GlyphPick {
    std::size_t glyph; ///< Its index among the `Glyphs`.
    glm::dvec3 position;
    glm::dvec3 normal;
    double value; ///< The function there, before any normalisation.
};

class GlyphField final : public Drawable {
public:
    /// Throws std::invalid_argument for counts that disagree, or an option out of range.
    GlyphField(const Device& device, const Glyphs& glyphs, const GlyphOptions& options = {});
    /// For the tool.
    GlyphField(const Device& device, const Glyphs& glyphs, const GlyphOptions& options,
               const detail::GlyphLooks& looks);
    GlyphField(GlyphField&&) noexcept;
    GlyphField& operator=(GlyphField&&) noexcept;
    /// No command buffer that it was recorded into may still be running.
    ~GlyphField() override;

    std::size_t prepare(const Frame& frame, std::size_t part = 0) override;
    void record(VkCommandBuffer commands, const Frame& frame) override;

    GlyphStats stats() const;

    /// The first glyph along a world ray, cast on the CPU against the exact SH.
    std::optional<GlyphPick> pick(const Ray<double>& ray) const;

private:
    detail::OwnPassDrawing* sphermiteOwnPassDrawing() override;

    struct State;
    std::unique_ptr<State> state_;
};

} // namespace sphermite::vulkan

#include <sphermite/detail/restore_macros.inc>
