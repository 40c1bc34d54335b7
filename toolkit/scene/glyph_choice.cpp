// The half of `GlyphScene` that chooses voxels, and one scale for the whole volume.
#include "scene/glyph_scene.hpp"

#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {
namespace {

/// Keeps the voxels for which `keeps(index)` holds. It packs in place, since a region may be most of the
/// memory.
template <class Keeps>
void keepVoxels(ChosenVoxels& chosen, std::size_t perVoxel, const Keeps& keeps) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < chosen.voxels.size(); ++i) {
        if (keeps(i)) {
            std::memmove(&chosen.values[kept * perVoxel], &chosen.values[i * perVoxel],
                         perVoxel * sizeof(float));
            chosen.voxels[kept++] = chosen.voxels[i];
        }
    }
    chosen.voxels.resize(kept);
    chosen.values.resize(kept * perVoxel);
    chosen.values.shrink_to_fit();
}

/// A lattice of some ten thousand voxels settles a percentile as well as all of them do. The largest needs
/// more.
VoxelRequest surveyRequest(const VolumeHeader& header, Scaling scaling) {
    const std::size_t most = std::min<std::size_t>(scaling == Scaling::Global ? 500000 : 40000,
                                                   24000000 / header.valuesPerVoxel());
    VoxelRequest request{header.box()};
    while (request.lattice().count() > most) {
        ++request.step;
    }
    request.box.low = (header.box().high - 1) % request.step / 2;
    return request;
}

std::optional<GlyphValues> openValues(const Input& input, const VolumeHeader& glyphs,
                                      const std::string& option) {
    return input.empty() ? std::nullopt : std::optional(GlyphValues(input, glyphs, option));
}

/// As MRtrix's fixelcrop, it takes out each fixel whose value fails the threshold, or that is not `kept`.
void cropFixels(const VolumeHeader& volume, std::optional<double> threshold, std::span<const float> kept) {
    if (!volume.fixels || (!threshold && kept.empty())) {
        return;
    }
    std::vector<float>& values = volume.fixels->values;
    std::size_t passed = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const bool passes = values[i] >= float(threshold.value_or(-HUGE_VAL)) &&
                            (kept.empty() || std::islessgreater(kept[i], 0.0F));
        values[i] = passes ? values[i] : 0;
        passed += passes ? 1U : 0U;
    }
    note(volume.path.string() + ": " + std::to_string(passed) + " of its " + std::to_string(values.size()) +
         " fixels are kept");
}

/// Shares, such as a fractional anisotropy, count as they are, though noise takes some past 1.
float fullWeightOf(const GlyphValues& weight) {
    const float top = weight.survey().usualReach;
    return top == 0 || (top >= 0.1F && top <= 1.25F) ? 1 : top;
}

/// A smaller glyph covers no pixel.
constexpr float leastScale = 0.002F;

} // namespace

GlyphScene::GlyphScene(const GlyphSceneOptions& options)
    : options_(options), volume_(options.volume, options.reading),
      mask_(openValues(options.mask, volume_.header(), "mask")),
      weight_(openValues(options.weight, volume_.header(), "weight")),
      colorBy_(openValues(options.colorBy, volume_.header(), "color-by")),
      fullWeight_(weight_ ? fullWeightOf(*weight_) : 1),
      underlay_(openCompanion(options.underlay, volume_.header(), options.underlayVolume)) {
    cropFixels(volume_.header(), weight_ ? std::nullopt : options.threshold,
               mask_ ? mask_->ofFixels() : std::span<const float>());
    if (colorBy_) {
        if (options.drawing.color != vulkan::GlyphColor::Direction) {
            throw UsageError("color-by", spell("color-by") + " cannot go with " + spell("color"));
        }
        const GlyphValues::Survey survey = colorBy_->survey();
        imageScale_ = ColorScale::over(survey);
        if (survey.usualReach < std::max(-survey.least, survey.greatest)) {
            note(options.colorBy.path().string() +
                 ": a few of its values stretch the colour bar, and the rest lie within " +
                 detail::numberText(survey.usualReach) + " of zero. Clip the image to tell those apart");
        }
        options_.drawing.color = colorOfImage().value();
    }
    if (underlay_ && !options.underlayWindow) {
        options_.underlayWindow = underlay_->displayRange();
    }

    // Read the survey and the selections in one pass.
    const std::vector<Selection> wanted = selections();
    std::vector<VoxelRequest> requests{surveyRequest(volume_.header(), options.scaling)};
    for (const Selection& selection : wanted) {
        requests.push_back({selection.box});
    }
    std::vector<std::vector<float>> values = volume_.read(requests);
    const ChosenVoxels sample = keepFilled(requests[0], std::move(values[0]));
    // The lattice may pass by the few voxels that are lopsided.
    const bool addsShown = volume_.kind() == VolumeKind::Amplitudes && requests[0].step > 1;
    std::vector<float> withShown = addsShown ? sample.values : std::vector<float>();
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        chosen_.push_back(keepFilled(requests[i + 1], std::move(values[i + 1])));
        chosen_.back().selection = wanted[i];
        if (addsShown && chosen_.back().values.size() <= 50000000) {
            std::ranges::copy(chosen_.back().values, std::back_inserter(withShown));
        }
    }
    shapes_.emplace(volume_, ShapeOptions{options.maxDegree, options.minMax, options.drawing.negative},
                    addsShown ? withShown : sample.values);
    withShown = std::vector<float>();
    std::vector<float> shownSizes;
    for (const ChosenVoxels& chosen : chosen_) {
        if (options.scaling == Scaling::Glyph || requests[0].step > 1) {
            std::ranges::copy(sizesOf(chosen), std::back_inserter(shownSizes));
        }
    }

    // The lattice may pass by a small object in a large, empty or noisy volume.
    Survey survey{sample.voxels, sizesOf(sample)};
    if (requests[0].step > 1 && options.scaling != Scaling::Glyph &&
        (survey.sizes.size() < 200 ||
         (!shownSizes.empty() && typicalAmplitude(shownSizes) > 8 * typicalAmplitude(survey.sizes)))) {
        survey = surveyEveryVoxel();
    }
    amplitude_ = options.drawing.amplitude > 0 ? options.drawing.amplitude
                 : options.scaling == Scaling::Auto
                     ? typicalAmplitude(survey.sizes)
                     : largestAmplitude(options.scaling == Scaling::Global ? survey.sizes : shownSizes);
    if (options.mosaic > 0) {
        chooseMosaic(survey);
    } else {
        std::ranges::for_each(chosen_, [&](ChosenVoxels& chosen) { keepVisible(chosen); });
    }
}

std::vector<Selection> GlyphScene::selections() const {
    if (options_.region) {
        return {selectRegion(volume_.header(), *options_.region)};
    }
    std::vector<Selection> all;
    for (const SliceChoice& slice : options_.slices.empty() ? std::vector<SliceChoice>(1) : options_.slices) {
        all.push_back(selectSlice(volume_.header(), slice));
    }
    return all;
}

std::vector<float> GlyphScene::sizesOf(const ChosenVoxels& chosen) const {
    return shapes().sizes(chosen.values, volume_.reading().basisOrDefault());
}

bool GlyphScene::isMasked(const glm::ivec3& voxel) const {
    return mask_ && mask_->ofFixels().empty() && !std::islessgreater(mask_->at(voxel), 0.0F);
}

bool GlyphScene::passesThreshold(const glm::ivec3& voxel, std::size_t peak, float strength) const {
    // Fixels that fail by their own values are gone already.
    return !options_.threshold || (volume_.header().fixels && !weight_) ||
           (weight_ ? weight_->at(voxel, peak) : strength) >= float(*options_.threshold);
}

float GlyphScene::scaleOf(const glm::ivec3& voxel, std::size_t peak) const {
    const float scale = weight_ ? std::abs(weight_->at(voxel, peak)) / fullWeight_ : 1;
    return scale >= leastScale ? std::min(scale, 1.0F) : 0;
}

std::vector<bool> GlyphScene::cropPeaks(ChosenVoxels& chosen) const {
    const std::size_t peaks = volume_.header().valuesPerVoxel() / 3;
    std::vector<bool> areBelow(chosen.voxels.size(), true);
    for (std::size_t i = 0; i < chosen.voxels.size() * peaks; ++i) {
        float* peak = &chosen.values[3 * i];
        const glm::ivec3& voxel = chosen.voxels[i / peaks];
        const auto length = float(glm::length(glm::dvec3(peak[0], peak[1], peak[2])));
        const bool passes = length > 0 && passesThreshold(voxel, i % peaks, length);
        areBelow[i / peaks] = areBelow[i / peaks] && !passes;
        std::fill_n(peak, passes && scaleOf(voxel, i % peaks) > 0 ? 0 : 3, 0.0F);
    }
    return areBelow;
}

GlyphScene::Survey GlyphScene::surveyEveryVoxel() const {
    const VolumeHeader& header = volume_.header();
    const VoxelBox all = header.box();
    const auto depth = int(std::clamp<std::size_t>(
        40000000 * std::size_t(all.high.z) / (all.count() * header.valuesPerVoxel()), 1, 32767));
    Survey survey;
    for (int z = 0; z < all.high.z; z += depth) {
        const VoxelBox slab{{0, 0, z}, {all.high.x, all.high.y, std::min(z + depth, all.high.z)}};
        const ChosenVoxels filled = keepFilled({slab}, volume_.read(slab));
        std::ranges::copy(filled.voxels, std::back_inserter(survey.voxels));
        std::ranges::copy(sizesOf(filled), std::back_inserter(survey.sizes));
    }
    return survey;
}

void GlyphScene::chooseMosaic(const Survey& survey) {
    const int axis = chosen_.front().selection.axis;
    const float typical = typicalAmplitude(survey.sizes);
    int first = std::numeric_limits<int>::max(), last = -1;
    for (std::size_t i = 0; i < survey.voxels.size(); ++i) {
        if (survey.sizes[i] >= 0.1F * typical && !isMasked(survey.voxels[i])) {
            first = std::min(first, survey.voxels[i][axis]);
            last = std::max(last, survey.voxels[i][axis]);
        }
    }
    const int extent = last < 0 ? volume_.header().box().high[axis] : last - first + 1,
              count = std::min(options_.mosaic, extent);
    std::vector<VoxelRequest> requests;
    requests.reserve(std::size_t(count));
    for (int i = 0; i < count; ++i) {
        requests.push_back(
            {selectSlice(volume_.header(),
                         {axis, false, (last < 0 ? 0 : first) + (2 * i + 1) * extent / (2 * count)})
                 .box});
    }
    std::vector<std::vector<float>> values = volume_.read(requests);
    chosen_.clear();
    for (std::size_t i = 0; i < requests.size(); ++i) {
        chosen_.push_back(choose({requests[i].box, axis}, std::move(values[i])));
    }
}

ChosenVoxels GlyphScene::keepFilled(const VoxelRequest& request, std::vector<float> values) const {
    const VolumeHeader& header = volume_.header();
    ChosenVoxels chosen{
        {request.box, 2}, std::vector<glm::ivec3>(request.lattice().count()), std::move(values)};
    const std::size_t count = header.valuesPerVoxel();
    if (volume_.kind() == VolumeKind::Peaks) {
        // NaN pads the peaks that a voxel lacks.
        for (std::size_t i = 0; i < chosen.values.size(); i += 3) {
            if (float* peak = &chosen.values[i]; !std::isfinite(peak[0] + peak[1] + peak[2])) {
                std::fill_n(peak, 3, 0.0F);
            }
        }
    }
    keepVoxels(chosen, count, [&](std::size_t i) {
        const auto own = std::span(chosen.values).subspan(i * count, count);
        // Integers with an intercept store zero as one small number, the same for every coefficient.
        const bool storedZero = header.number.kind != NumberKind::Float &&
                                std::abs(double(own[0])) <= 0.5001 * std::abs(header.slope);
        const bool isZero =
            std::ranges::all_of(own, [&](float value) { return value == (storedZero ? own[0] : 0); });
        const bool isFinite =
            isZero || std::ranges::all_of(own, [](float value) { return std::abs(value) < 1e30F; });
        chosen.allZero += isZero ? 1U : 0U;
        chosen.notFinite += isFinite ? 0U : 1U;
        chosen.voxels[i] = isZero ? glm::ivec3(0) : request.voxelAt(i);
        return isFinite && !isZero;
    });
    return chosen;
}

void GlyphScene::keepVisible(ChosenVoxels& chosen) const {
    const std::size_t count = volume_.header().valuesPerVoxel();
    const bool arePeaks = volume_.kind() == VolumeKind::Peaks;
    const std::vector<bool> areBelow = arePeaks ? cropPeaks(chosen) : std::vector<bool>();
    const std::vector<float> sizes = sizesOf(chosen);
    // At the default size of a picture, a glyph of 3% has a radius of half a pixel.
    const float least = amplitude_ * float((options_.scaling == Scaling::Auto     ? 0.03
                                            : options_.scaling == Scaling::Global ? 0.002
                                                                                  : 0) /
                                           std::max(options_.scale, 1.0));
    keepVoxels(chosen, count, [&](std::size_t i) {
        const glm::ivec3& voxel = chosen.voxels[i];
        const float strength = volume_.kind() == VolumeKind::Sh ? chosen.values[i * count] : sizes[i];
        const bool isBelow = arePeaks ? areBelow[i] : !passesThreshold(voxel, 0, strength),
                   isVisible = sizes[i] > least && (arePeaks || scaleOf(voxel, 0) > 0);
        std::size_t* reason = isMasked(voxel) ? &chosen.masked
                              : isBelow       ? &chosen.belowThreshold
                              : !isVisible    ? &chosen.invisible
                                              : nullptr;
        if (reason != nullptr) {
            ++*reason;
        } else {
            chosen.capped += sizes[i] > 1.001F * amplitude_ ? 1U : 0U;
            chosen.largest = std::max(chosen.largest, sizes[i]);
        }
        return reason == nullptr;
    });
}

ChosenVoxels GlyphScene::choose(const Selection& selection, std::vector<float> values) const {
    ChosenVoxels chosen = keepFilled({selection.box}, std::move(values));
    chosen.selection = selection;
    keepVisible(chosen);
    return chosen;
}

} // namespace sphermite::toolkit
