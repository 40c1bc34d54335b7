// A least-squares fit rings beside a sun by a tenth of its brightness, which is thousands of times the sky's.
// So only the sky is fitted. The spots are shared among their cell's corners, with weights that are never
// negative, and then each texel's slopes are held to what its value allows.
#include "make/radiance_bake.hpp"

#include <sphermite/bake/resample.hpp>
#include <sphermite/filter/hermite_basis.hpp>

namespace sphermite::toolkit {
namespace {

using PlainMap = Map<Cube, Hermite, double>;

class LightTables {
public:
    explicit LightTables(const PlainMap& sky)
        : layout_(sky.layout()), cells_(layout_.resolution()), side_(std::size_t(cells_) + 1),
          perChannel_(6 * side_ * side_), texels_(perChannel_ * sky.channels()), originals_(perChannel_) {
        for (std::size_t i = 0; i < 4 * texels_.size(); ++i) {
            texels_[i / 4][int(i % 4)] = sky.numbers()[i];
        }
        // A point of a seam has a texel on each face that meets there.
        std::map<std::array<int, 3>, std::size_t> firstAt;
        for (std::size_t texel = 0; texel < perChannel_; ++texel) {
            const glm::ivec3 place = glm::round(double(cells_) * pointOf(texel));
            originals_[texel] =
                isOnSeam(texel) ? firstAt.emplace(std::array{place.x, place.y, place.z}, texel).first->second
                                : texel;
        }
    }

    void addSpots(std::span<const Radiance::Spot> spots) {
        std::vector<glm::dvec3> values(perChannel_, glm::dvec3(0));
        for (const Radiance::Spot& spot : spots) {
            const int steps = std::clamp(int(3 * glm::length(spot.down) * cells_) + 1, 1, 256);
            for (int i = 0; i < steps * steps; ++i) {
                const glm::dvec2 offset = (glm::dvec2(i % steps, i / steps) + 0.5) / double(steps) - 0.5;
                deposit(spot.direction + offset.x * spot.across + offset.y * spot.down,
                        spot.power / double(steps * steps), values);
            }
        }
        const std::vector<double> solidAngles = nodeSolidAngles();
        for (std::size_t i = 0; i < texels_.size(); ++i) {
            const std::size_t texel = i % perChannel_;
            const auto valueAt = [&](std::size_t at) {
                return values[originals_[at]][int(i / perChannel_)] / solidAngles[originals_[at]];
            };
            // Slopes keep a large light from showing its cells.
            texels_[i] +=
                isOnSeam(texel)
                    ? glm::dvec4(valueAt(texel), 0, 0, 0)
                    : glm::dvec4(
                          valueAt(texel), gentleSlope(valueAt(texel - 1), valueAt(texel), valueAt(texel + 1)),
                          gentleSlope(valueAt(texel - side_), valueAt(texel), valueAt(texel + side_)), 0);
        }
    }

    /// A patch lies above the least of its Bezier control values, and those around a texel are f +- fu / 3 +-
    /// fv / 3 +- fuv / 9. Returns whether it changed anything.
    bool keepAboveZero() {
        std::vector<double> factors(texels_.size(), 1);
        const auto originalOf = [&](std::size_t i) {
            return i - i % perChannel_ + originals_[i % perChannel_];
        };
        for (std::size_t i = 0; i < texels_.size(); ++i) {
            // With room for rounding to 16 bits.
            const glm::dvec4 size = glm::abs(texels_[i]);
            const double reach = 1.01 * (size.y / 3 + size.z / 3 + size.w / 9);
            factors[originalOf(i)] =
                std::min(factors[originalOf(i)], texels_[i].x >= reach ? 1
                                                 : texels_[i].x > 0    ? texels_[i].x / reach
                                                                       : 0);
        }
        for (std::size_t i = 0; i < texels_.size(); ++i) {
            const double value = std::max(texels_[i].x, 0.0);
            texels_[i] *= factors[originalOf(i)];
            texels_[i].x = value;
        }
        return std::ranges::min(factors) < 1;
    }

    void setPower(const glm::dvec3& power) {
        const std::vector<double> solidAngles = nodeSolidAngles();
        glm::dvec3 found(0);
        for (std::size_t i = 0; i < texels_.size(); ++i) {
            const std::size_t texel = i % perChannel_;
            found[int(i / perChannel_)] += originals_[texel] == texel ? texels_[i].x * solidAngles[texel] : 0;
            // A slope adds on one side what it takes from the other, but for the change in solid angle.
            for (int axis = 0; axis < 2; ++axis) {
                found[int(i / perChannel_)] += texels_[i][axis + 1] * slopeWeight(texel, axis);
            }
        }
        for (std::size_t i = 0; i < texels_.size(); ++i) {
            const auto channel = int(i / perChannel_);
            texels_[i] *= found[channel] > 0 ? power[channel] / found[channel] : 1;
        }
    }

    std::vector<double> numbers() const { return {&texels_[0].x, &texels_[0].x + 4 * texels_.size()}; }

private:
    glm::dvec2 placeOf(std::size_t texel) const { return glm::dvec2(texel % side_, texel / side_ % side_); }
    glm::dvec3 pointOf(std::size_t texel) const {
        const glm::dvec2 uv = 2.0 * placeOf(texel) / double(cells_) - 1.0;
        return cubeDirection(int(texel / side_ / side_), uv.x, uv.y);
    }
    bool isOnSeam(std::size_t texel) const {
        return texel % side_ % (side_ - 1) == 0 || texel / side_ % side_ % (side_ - 1) == 0;
    }

    /// Zero at a peak or a trough, and never so steep that the curve overshoots a neighbour.
    static double gentleSlope(double before, double here, double after) {
        const double rise = here - before, onward = after - here;
        return rise * onward > 0 ? 2 * rise * onward / (rise + onward) : 0;
    }

    void deposit(const glm::dvec3& direction, const glm::dvec3& power,
                 std::vector<glm::dvec3>& values) const {
        const CubePoint<double> point = cubeChart(direction);
        const glm::dvec2 position = (glm::dvec2(point.u, point.v) + 1.0) * (cells_ / 2.0),
                         cell = glm::clamp(glm::floor(position), 0.0, cells_ - 1.0),
                         share = glm::smoothstep(0.0, 1.0, position - cell);
        const std::size_t first =
            ((std::size_t(point.axis) + (point.sign < 0 ? 3 : 0)) * side_ + std::size_t(cell.y)) * side_ +
            std::size_t(cell.x);
        for (std::size_t corner = 0; corner < 4; ++corner) {
            values[originals_[first + corner % 2 + corner / 2 * side_]] +=
                power * (corner % 2 == 1 ? share.x : 1 - share.x) * (corner / 2 == 1 ? share.y : 1 - share.y);
        }
    }

    /// The integral over the sphere of a texel's basis function on its own face: of its value for -1, or of a
    /// slope.
    double basisIntegral(std::size_t texel, int slopeAxis) const {
        // Coarse levels need many points, and fine ones are nearly flat.
        const int steps = cells_ < 8 ? 8 : cells_ < 64 ? 2 : 1;
        double sum = 0;
        for (int i = 0; i < 4 * steps * steps; ++i) {
            const glm::dvec2 offset =
                                 (glm::dvec2(i % (2 * steps), i / (2 * steps)) + 0.5) / double(steps) - 1.0,
                             uv = 2.0 * (placeOf(texel) + offset) / double(cells_) - 1.0;
            glm::dvec2 weights = 1.0 - glm::smoothstep(0.0, 1.0, glm::abs(offset));
            if (slopeAxis >= 0) {
                weights[slopeAxis] = offset[slopeAxis] * std::pow(1 - std::abs(offset[slopeAxis]), 2);
            }
            const double square = 1 + glm::dot(uv, uv);
            sum += std::max(std::abs(uv.x), std::abs(uv.y)) < 1
                       ? weights.x * weights.y / (square * std::sqrt(square))
                       : 0;
        }
        return sum * 4 / (double(cells_) * cells_ * steps * steps);
    }

    double slopeWeight(std::size_t texel, int axis) const {
        return cells_ < 64 || isOnSeam(texel) ? basisIntegral(texel, axis) : 0;
    }

    /// At each original, for all of its copies.
    std::vector<double> nodeSolidAngles() const {
        std::vector<double> angles(perChannel_);
        for (std::size_t texel = 0; texel < perChannel_; ++texel) {
            angles[originals_[texel]] += basisIntegral(texel, -1);
        }
        return angles;
    }

    Cube layout_;
    int cells_;
    std::size_t side_, perChannel_;
    std::vector<glm::dvec4> texels_;
    std::vector<std::size_t> originals_;
};

template <class Stored>
MapFile bakeLightLevels(const Radiance& light, const BakeRequest& request) {
    BakeOptions options = request.options;
    options.symmetry = Symmetry::None;
    options.range = Range::Plain;
    std::vector<Map<Cube, Hermite, Stored>> levels;
    std::vector<Encoding> encodings;
    for (PlainMap sky = bake<Cube, Hermite, double>(light.rest, request.resolution, options);;) {
        LightTables tables(sky);
        if (!light.spots.empty()) {
            tables.addSpots(light.spots);
        }
        if (tables.keepAboveZero() || !light.spots.empty()) {
            tables.setPower(light.power);
        }
        const std::vector<double> numbers = tables.numbers();
        // An offset would round the darkest texels below zero. Halves reach from 6e-5 to 65504, so the
        // brightest goes near the top.
        encodings.resize(sky.channels(),
                         {std::is_same_v<Stored, Half>
                              ? double(float(std::max(std::ranges::max(numbers), 1e-30) / 8192))
                              : 1,
                          0});
        levels.push_back(detail::encodeMap<Hermite, Stored>(sky.layout(), numbers, Range::Plain, encodings));
        const auto coarser = sky.layout().coarser<Hermite>();
        if (!request.mips || !coarser) {
            return toFile(MipChain<Cube, Hermite, Stored>(std::move(levels)));
        }
        sky = bakeFiltered<Cube, Hermite, double>(sky, coarser->resolution(), {.threads = options.threads});
    }
}

} // namespace

MapFile bakeRadiance(const Radiance& light, const BakeRequest& request) {
    return request.inHalves() ? bakeLightLevels<Half>(light, request)
                              : bakeLightLevels<float>(light, request);
}

} // namespace sphermite::toolkit
