// `bake` for height fields and distance fields.
#pragma once

#include "make/any_map.hpp"
#include "make/bake_input.hpp"

#include <sphermite/io/grid_file.hpp>

namespace sphermite::toolkit {

inline const std::vector<std::string> gridLayoutNames{"sdf", "heightfield"};

struct GridRequest {
    std::optional<int> order;
    std::optional<MixedDerivatives> mixed;
    bool packed = false;
    /// The distance between a height image's pixels.
    std::optional<double> pixelSize;
    /// Around a mesh, as a share of its longest side.
    std::optional<double> margin;
};

/// A file's function, which can be baked at any resolution.
class GridInput {
public:
    virtual ~GridInput() = default;

    /// In cells along the longest side. No search for a tolerance goes past `finestResolution`.
    virtual int defaultResolution() const = 0;
    virtual int finestResolution() const = 0;
    virtual std::vector<GridAxis> axes(int resolution) const = 0;
    /// Of order 1.
    virtual detail::GridNumbers bake(std::span<const GridAxis> axes) const = 0;
    /// The same in floats with `Tensor` storage, for an input that can do so in far less memory. Else empty.
    virtual std::vector<float> bakeLarge(std::span<const GridAxis> /*axes*/) const { return {}; }
    /// Points with their true values in w, where a grid on these axes matters.
    virtual std::vector<glm::dvec4> checkpoints(std::span<const GridAxis> axes) const = 0;

    std::map<std::string, std::string> attributes;
    /// As the file declares it.
    Encoding encoding;
    /// What has been taken from each of the stored numbers.
    double base = 0;
    std::optional<Terraces> terraces;
};

std::unique_ptr<GridInput> openHeightInput(const InputOptions& input, std::optional<double> pixelSize);
std::unique_ptr<GridInput> openDistanceInput(const Input& input, double margin);

struct GridResult {
    GridFile file;
    double largestError = 0;
    double rmsError = 0;
};

/// Of `request`, it takes the layout, the resolution or tolerance, and the format.
GridResult bakeGridFile(const InputOptions& input, const BakeRequest& request, const GridRequest& grid);

} // namespace sphermite::toolkit
