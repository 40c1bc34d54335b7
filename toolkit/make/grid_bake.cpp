#include "make/grid_bake.hpp"

#include "make/any_grid.hpp"

namespace sphermite::toolkit {
namespace {

void requireSensibleFlags(const InputOptions& input, const BakeRequest& request, const GridRequest& grid) {
    const bool isSdf = request.layout == "sdf";
    if (input.from.empty() || input.terrain || input.hints.basis || input.center || request.mips ||
        !request.filter.empty() || request.options.method != BakeMethod::Automatic) {
        throw UsageError("layout", spell("layout", request.layout) + " takes " +
                                       (isSdf ? "a mesh" : "an image") + " as INPUT, and none of " +
                                       spellAll({"terrain", "basis", "center", "mips", "filter", "method"}));
    }
    if (input.west || input.isGridline) {
        throw UsageError("west",
                         spellAll({"west", "registration"}) +
                             " are for planets. A height field's origin is its bottom left pixel's centre");
    }
    if (isSdf ? grid.pixelSize.has_value() : grid.margin.has_value()) {
        throw UsageError("pixel-size", spell("pixel-size") + " is for " + spell("layout", "heightfield") +
                                           ", and " + spell("margin") + " for " + spell("layout", "sdf"));
    }
    if ((grid.packed || grid.mixed) && grid.order.value_or(1) != 1) {
        throw UsageError("format", spell("format", "packed") + " and " + spell("mixed") + " are for " +
                                       spell("order", "1"));
    }
    if (grid.packed && grid.mixed.value_or(MixedDerivatives::Zero) != MixedDerivatives::Zero) {
        throw UsageError("format", spell("format", "packed") + " has no room for mixed derivatives");
    }
    if (isSdf && grid.mixed == MixedDerivatives::Exact) {
        throw UsageError("mixed", "a mesh has no exact mixed derivatives: use " + spell("mixed", "adini") +
                                      " or zero");
    }
}

/// With no copy in double. `tables` has `Tensor` storage in 2D.
GridFile largeGridFile(std::vector<float> tables, const std::vector<GridAxis>& axes, const Encoding& given,
                       bool halves) {
    if (!detail::allWithin<float>(tables, 1e37F)) {
        throw std::invalid_argument("a height or a slope is above 1e37");
    }
    const Encoding own = detail::chooseEncoding<float, float>(tables, 4, Range::Normalized);
    GridFile file{"grid",
                  axes,
                  1,
                  GridStorage::Tensor,
                  halves ? 2 : 4,
                  {{given.scale * own.scale, given.offset + given.scale * own.offset}}};
    file.texels.resize(tables.size() * std::size_t(file.bytesPerNumber));
    if (halves) {
        detail::encodeTable<Half, float>(tables, 4, own, reinterpret_cast<Half*>(file.texels.data()));
    } else {
        detail::encodeTable<float, float>(tables, 4, own, reinterpret_cast<float*>(file.texels.data()));
    }
    return file;
}

GridResult bakeAt(int resolution, const GridInput& source, const InputOptions& input,
                  const BakeRequest& request, const GridRequest& grid) {
    const bool isSdf = request.layout == "sdf";
    const int order = grid.order.value_or(1);
    // In 2D the twist fills the texel's fourth number. In 3D the mixed derivatives take a second texel.
    const MixedDerivatives mixed =
        grid.mixed.value_or(isSdf ? MixedDerivatives::Zero : MixedDerivatives::Exact);
    const GridStorage storage = grid.packed                                     ? GridStorage::Packed
                                : order == 1 && mixed != MixedDerivatives::Zero ? GridStorage::Tensor
                                                                                : GridStorage::Total;
    const std::vector<GridAxis> axes = source.axes(resolution);
    const std::size_t terms = GridFormat{int(axes.size()), order, storage}.termCount();
    requireMemory(double(detail::gridNumberCount(axes, std::max<std::size_t>(terms, 4))) * 24,
                  input.from.path(), "baking at resolution " + std::to_string(resolution));

    GridResult result;
    Encoding encoding = input.encodingOver(source.encoding);
    encoding.offset += encoding.scale * source.base;
    if (auto tables = storage == GridStorage::Tensor && mixed == MixedDerivatives::Exact && encoding.scale > 0
                          ? source.bakeLarge(axes)
                          : std::vector<float>();
        !tables.empty()) {
        result.file = largeGridFile(std::move(tables), axes, encoding, request.inHalves());
    } else {
        detail::GridNumbers numbers = detail::convertNumbers(source.bake(axes), order, storage, mixed);
        for (std::size_t i = 0; i < numbers.numbers.size(); ++i) {
            numbers.numbers[i] = encoding.scale * numbers.numbers[i] + (i % terms == 0 ? encoding.offset : 0);
        }
        // Heights often have a large offset, and distances need their precision near zero.
        result.file = detail::numbersToFile(numbers, request.inHalves() ? 2 : 4,
                                            isSdf ? Range::Automatic : Range::Normalized,
                                            isSdf ? Outside::Distance : Outside::Clamp);
    }
    result.file.layout = request.layout;
    result.file.attributes = source.attributes;
    if (input.yUp == false) {
        result.file.attributes.erase("up");
    }
    if (isSdf && input.yUp == true) {
        result.file.attributes["up"] = "y";
    }

    const AnyGrid stored = openAnyGrid(result.file, input.from.path());
    const std::vector<glm::dvec4> checkpoints = source.checkpoints(axes);
    for (const glm::dvec4& point : checkpoints) {
        const double error =
            std::abs(stored(point, false).value - (encoding.offset + encoding.scale * point.w));
        result.largestError = std::max(result.largestError, error);
        result.rmsError += error * error / double(checkpoints.size());
    }
    result.rmsError = std::sqrt(result.rmsError);
    return result;
}

} // namespace

GridResult bakeGridFile(const InputOptions& input, const BakeRequest& request, const GridRequest& grid) try {
    requireSensibleFlags(input, request, grid);
    const auto source = request.layout == "sdf" ? openDistanceInput(input.from, grid.margin.value_or(0.1))
                                                : openHeightInput(input, grid.pixelSize);
    const auto warned = [&](GridResult result) {
        if (const auto& terraces = source->terraces) {
            // A cell should span a terrace and its step.
            warnOfTerraces(*terraces, std::ranges::max(result.file.axes, {}, &GridAxis::cells).cells(),
                           std::max(int(terraces->density * source->finestResolution() / 2), 8), request,
                           input.from.path());
        }
        return result;
    };
    if (!request.tolerance) {
        return warned(bakeAt(request.resolution > 0 ? request.resolution : source->defaultResolution(),
                             *source, input, request, grid));
    }
    const int finest = std::min(source->finestResolution(), request.maxResolution);
    for (int resolution = std::min(4, finest);; resolution = std::min(resolution + resolution / 3, finest)) {
        GridResult result = bakeAt(resolution, *source, input, request, grid);
        if (result.largestError <= *request.tolerance) {
            return warned(std::move(result));
        }
        if (resolution == finest) {
            throw FileError(input.from.path(),
                            "the tolerance is out of reach: at resolution " + std::to_string(resolution) +
                                " the largest error is still " + std::to_string(result.largestError));
        }
    }
} catch (const std::invalid_argument& error) {
    throw FileError(input.from.path(), error.what());
}

} // namespace sphermite::toolkit
