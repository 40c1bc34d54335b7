#include "glyph_atlas.hpp"

#include "bake_glyphs_comp.hpp"

#include <sphermite/bake/sh_baker.hpp>
#include <sphermite/filter/bilinear.hpp>
#include <sphermite/filter/fast_bicubic.hpp>
#include <sphermite/filter/nearest.hpp>
#include <sphermite/layout/padded_cube.hpp>
#include <sphermite/map/half_conversion.hpp>

namespace sphermite::vulkan::detail {
namespace {

std::size_t roundUp(std::size_t number, std::size_t step) {
    return (number + step - 1) / step * step;
}

/// Copies rows of `from` numbers into rows of `to`, and fills up with zeros to `rows` rows.
std::vector<float> padRows(std::span<const float> numbers, std::size_t from, std::size_t to,
                           std::size_t rows) {
    std::vector<float> padded(rows * to);
    for (std::size_t row = 0; row < numbers.size() / from; ++row) {
        std::copy_n(&numbers[row * from], from, &padded[row * to]);
    }
    return padded;
}

template <class Layout, class Filter>
void describeTable(TileRecipe& recipe, const sh::Band& band) {
    const ShBaker<Layout, Filter> baker(band, recipe.resolution);
    const TableShape shape = baker.shape();
    recipe.width = std::uint32_t(shape.width);
    recipe.height =
        std::uint32_t(roundUp(std::size_t(shape.height) * std::size_t(shape.layers), 4 / Filter::components));
    recipe.components = Filter::components;
    recipe.matrix = padRows(baker.matrix(), shape.numberCount(), recipe.numberCount(), band.count());
}

void describeExact(TileRecipe& recipe, const sh::Band& band) {
    // Above this degree the Horner form would show its rounding.
    constexpr int maxPolynomialDegree = 16;
    recipe.polynomial = band.degree() > 1 && band.degree() <= maxPolynomialDegree;
    std::vector<float> rows;
    for (std::size_t k = 0; k < band.count(); ++k) {
        sh::Expansion unit(band);
        unit.coefficients()[k] = 1;
        const auto row = recipe.polynomial
                             ? shPolynomial(unit)
                             : std::vector<float>(unit.coefficients().begin(), unit.coefficients().end());
        rows.insert(rows.end(), row.begin(), row.end());
    }
    const std::size_t rowLength = rows.size() / band.count();
    recipe.resolution = 0;
    recipe.halves = false;
    recipe.width = std::uint32_t(roundUp(rowLength, 4) / 4);
    recipe.height = 1;
    recipe.matrix = padRows(rows, rowLength, recipe.numberCount(), band.count());
}

} // namespace

TileRecipe::TileRecipe(const sh::Band& band, const GlyphOptions& options)
    : resolution(options.resolution == 0 ? defaultGlyphResolution(band.degree()) : options.resolution),
      halves(options.format == TableFormat::F16) {
    constexpr int maxResolution = 128;
    if (resolution < 1 || resolution > maxResolution) {
        throw std::invalid_argument("glyph resolution " + std::to_string(resolution) +
                                    " is not allowed: use 1 to " + std::to_string(maxResolution));
    }
    switch (options.method) {
    case Method::Hermite:
        describeTable<Cube, Hermite>(*this, band);
        break;
    case Method::Bicubic:
    case Method::BicubicGather:
        describeTable<PaddedCube, Bicubic>(*this, band);
        break;
    case Method::FastBicubic:
    case Method::BSpline:
        describeTable<PaddedCube, FastBicubic>(*this, band);
        break;
    case Method::Bilinear:
        describeTable<PaddedCube, Bilinear>(*this, band);
        break;
    case Method::Nearest:
        describeTable<PaddedCube, Nearest>(*this, band);
        break;
    case Method::Exact:
        describeExact(*this, band);
        break;
    }
}

VkFormat TileRecipe::format() const noexcept {
    if (components == 4) {
        return halves ? VK_FORMAT_R16G16B16A16_SFLOAT : VK_FORMAT_R32G32B32A32_SFLOAT;
    }
    return halves ? VK_FORMAT_R16_SFLOAT : VK_FORMAT_R32_SFLOAT;
}

AtlasBaker::AtlasBaker(const Context& context, const sh::Band& band, const GlyphOptions& options)
    : context_(&context), coefficientCount_(band.count()), threads_(options.threads), recipe_(band, options) {
    const std::size_t rows = roundUp(coefficientCount_, 4);
    const bool fits = rows * recipe_.numberCount() * sizeof(float) <= context.limits().maxStorageBufferRange;
    if (options.bakeOn == BakeOn::Device ||
        (options.bakeOn == BakeOn::Automatic && fits && !context.isSoftware())) {
        const auto padded = padRows(recipe_.matrix, recipe_.numberCount(), recipe_.numberCount(), rows);
        matrix_ = std::make_unique<Buffer>(
            Buffer::upload(context, std::as_bytes(std::span(padded)), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT));
        program_ = std::make_unique<ComputeProgram>(context, spirv::bake_glyphs_comp, Constants{}, 3);
    }
}

std::size_t AtlasBaker::capacity() const noexcept {
    const std::size_t edge = context_->limits().maxImageDimension2D;
    return std::min(edge / recipe_.width * (edge / recipe_.height),
                    context_->limits().maxStorageBufferRange / recipe_.byteCount());
}

glm::uvec2 AtlasBaker::arrange(std::size_t glyphs) const noexcept {
    // As few columns as can be, since only the last one has unused tiles.
    const std::size_t mostRows = context_->limits().maxImageDimension2D / recipe_.height;
    const std::size_t columns = (glyphs + mostRows - 1) / mostRows;
    return {columns, (glyphs + columns - 1) / columns};
}

std::size_t AtlasBaker::byteCount(std::size_t glyphs) const noexcept {
    const glm::uvec2 tiles = arrange(glyphs);
    return std::size_t(tiles.x) * tiles.y * recipe_.byteCount();
}

GlyphAtlas AtlasBaker::bake(std::span<const float> coefficients) const {
    const std::size_t glyphs = coefficients.size() / coefficientCount_;
    const glm::uvec2 tiles = arrange(glyphs);
    GlyphAtlas atlas{Image(*context_, {recipe_.format(), tiles.x * recipe_.width, tiles.y * recipe_.height},
                           VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT),
                     tiles.y};
    std::vector<VkBufferImageCopy> columns;
    for (std::size_t first = 0; first < glyphs; first += tiles.y) {
        const auto rows = std::uint32_t(std::min<std::size_t>(tiles.y, glyphs - first));
        columns.push_back({first * recipe_.byteCount(),
                           0,
                           0,
                           {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                           {int(columns.size() * recipe_.width), 0, 0},
                           {recipe_.width, rows * recipe_.height, 1}});
    }
    const Buffer tables = program_ ? bakeOnDevice(coefficients) : bakeOnHost(coefficients);
    context_->submit([&](VkCommandBuffer commands) { atlas.image.fill(commands, tables, columns); });
    return atlas;
}

Buffer AtlasBaker::bakeOnHost(std::span<const float> coefficients) const {
    const std::size_t glyphs = coefficients.size() / coefficientCount_;
    Buffer tables(*context_, glyphs * recipe_.byteCount(), VK_BUFFER_USAGE_TRANSFER_SRC_BIT, Memory::Upload);
    constexpr std::size_t block = 64;
    sphermite::detail::parallelFor((glyphs + block - 1) / block, threads_, [&](std::size_t i) {
        const std::size_t rows = std::min(block, glyphs - i * block);
        std::vector<float> numbers(rows * recipe_.numberCount());
        sphermite::detail::multiply(
            coefficients.subspan(i * block * coefficientCount_, rows * coefficientCount_), recipe_.matrix,
            coefficientCount_, numbers);
        const std::size_t first = i * block * recipe_.numberCount();
        if (recipe_.halves) {
            sphermite::detail::toHalves(numbers, &tables.mapped<Half>()[first]);
        } else {
            std::copy(numbers.begin(), numbers.end(), &tables.mapped<float>()[first]);
        }
    });
    return tables;
}

Buffer AtlasBaker::bakeOnDevice(std::span<const float> coefficients) const {
    const std::size_t glyphs = coefficients.size() / coefficientCount_;
    const std::size_t stride = roundUp(coefficientCount_, 4);
    const auto padded = padRows(coefficients, coefficientCount_, stride, glyphs);
    const Buffer input =
        Buffer::upload(*context_, std::as_bytes(std::span(padded)), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    Buffer tables(*context_, glyphs * recipe_.byteCount(),
                  VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT, Memory::Device);
    const glm::uvec4 job(glyphs, stride / 4, recipe_.numberCount() / 4, recipe_.halves ? 1 : 0);
    const DescriptorSet set = program_->makeSet({*matrix_, input, tables});
    context_->submit([&](VkCommandBuffer commands) {
        program_->dispatch(commands, set, bytesOf(job), (job.z + 63) / 64, (job.x + 3) / 4);
    });
    return tables;
}

} // namespace sphermite::vulkan::detail
