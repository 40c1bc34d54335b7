#include "make/map_kind.hpp"

namespace sphermite::toolkit {
namespace {

template <class Test>
const MapKind* findKind(const std::string& layout, const Test& fits) {
    const auto found = std::ranges::find_if(
        allKinds(), [&](const MapKind& kind) { return kind.layout == layout && fits(kind); });
    return found != allKinds().end() ? &*found : nullptr;
}

std::vector<std::string> distinct(std::string_view MapKind::*field, const std::string& layout = "") {
    std::vector<std::string> names;
    for (const MapKind& kind : allKinds()) {
        if ((layout.empty() || kind.layout == layout) &&
            std::find(names.begin(), names.end(), kind.*field) == names.end()) {
            names.emplace_back(kind.*field);
        }
    }
    return names;
}

class CoarserLevel final : public Sampler {
public:
    CoarserLevel(std::shared_ptr<const AnyMap> map, double level)
        : Sampler(*map), map_(std::move(map)), level_(level) {}

    void lookUp(const AnyLookups& any, std::size_t channel) const override {
        serveOnly<glm::dvec3>(any, channel, [&](auto /*directions*/, auto /*out*/) {
            map_->lookUpAtLevel(any, level_, channel);
        });
    }

private:
    std::shared_ptr<const AnyMap> map_;
    double level_;
};

} // namespace

const MapKind& kindFor(const BakeRequest& request) {
    const MapKind& best = *findKind(request.layout, [](const MapKind& /*kind*/) { return true; });
    if (best.splineDegree) {
        if (!request.filter.empty() || request.inHalves() || request.mips) {
            throw UsageError("layout", "a " + request.layout +
                                           " map is a spline in f32 or f64, so it takes no " +
                                           spell("filter") + ", " + spell("format", "f16") + " or " +
                                           spell("mips") + ". See " + spell("spline-degree"));
        }
        return *findKind(request.layout, [&](const MapKind& kind) {
            return kind.splineDegree == request.splineDegree.value_or(*best.splineDegree) &&
                   kind.isInDoubles == request.inDoubles();
        });
    }
    const MapKind* named = findKind(request.layout, [&](const MapKind& kind) {
        return request.filter.empty() || kind.filter == request.filter;
    });
    if (named == nullptr) {
        std::string known;
        for (const std::string& filter : filterNames(request.layout)) {
            known += " " + filter;
        }
        throw UsageError("filter", "the " + request.layout + " layout has no " + request.filter +
                                       " filter; it has:" + known);
    }
    return *named;
}

void AnyMap::lookUpAtLevel(const AnyLookups& any, double level, std::size_t channel) const {
    serveOnly<glm::dvec3>(
        any, channel, [&]<class Result>(std::span<const glm::dvec3> directions, std::span<Result> out) {
            for (std::size_t i = 0; i < directions.size(); ++i) {
                out[i] = detail::wantedOf<Result>(sampleAtLevel(directions[i], level, channel));
            }
        });
}

std::shared_ptr<const Sampler> samplerAtLevel(std::shared_ptr<const AnyMap> map, double level) {
    if (level == 0) {
        return map;
    }
    return std::make_shared<CoarserLevel>(std::move(map), level);
}

std::vector<std::string> layoutNames() {
    return distinct(&MapKind::layout);
}

std::vector<std::string> filterNames(const std::string& layout) {
    return distinct(&MapKind::filter, layout);
}

bool holdsSplines(const std::string& layout) {
    return findKind(layout, [](const MapKind& kind) { return kind.splineDegree.has_value(); }) != nullptr;
}

int chooseResolution(const BakeRequest& request, int cubeDefault) {
    const MapKind& kind = kindFor(request);
    try {
        kind.numberCount(request.resolution > 0 ? request.resolution : 2, Symmetry::None);
    } catch (const std::invalid_argument& error) {
        throw UsageError("resolution", error.what());
    }
    return request.resolution > 0 ? request.resolution : kind.resolutionLikeCube(cubeDefault);
}

BakeResult bakeAnyMap(const Source& source, const BakeRequest& request) {
    return kindFor(request).bake(source, request);
}

std::unique_ptr<AnyMap> openAnyMap(const MapFile& file, const Path& path) {
    const MapKind* kind = findKind(file.layout, [&](const MapKind& one) {
        return one.filter == file.filter && one.isInDoubles == (file.bytesPerNumber == 8);
    });
    if (kind == nullptr) {
        throw FileError(path, "holds a " + file.filter + " " + file.layout +
                                  " map, which this release does not know: it may be from a newer one");
    }
    try {
        std::unique_ptr<AnyMap> map = kind->open(file);
        map->isYUp = file.attributes.contains("up") && file.attributes.at("up") == "y";
        return map;
    } catch (const sphermite::FileError& error) {
        throw FileError(path, error.what());
    }
}

} // namespace sphermite::toolkit
