// Lookups in maps, expansions and grids, and the direction codes.
#include "points.hpp"

#include "make/any_grid.hpp"
#include "make/local_axes.hpp"

#include <sphermite/map/batch.hpp>
#include <sphermite/map/quantize.hpp>

namespace sphermite::python {
namespace {

/// NaN for each direction that is zero or not finite.
template <class Real>
void markMissing(std::span<const Vec3<Real>> directions, std::span<Sample<Real>> samples) {
    constexpr Real missing = std::numeric_limits<Real>::quiet_NaN();
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const Real size = std::abs(directions[i].x) + std::abs(directions[i].y) + std::abs(directions[i].z);
        if (!(size > 0 && size <= std::numeric_limits<Real>::max())) [[unlikely]] {
            samples[i] = {missing, Vec3<Real>(missing)};
        }
    }
}

/// A function on the sphere, in the form that is fastest to sample.
class Sampler {
public:
    explicit Sampler(const Input& input) {
        if (input.content() == Content::Sh) {
            const sh::Expansion& expansion = std::get<ShText>(*input.data).channels.front();
            expansion_ = std::make_unique<sh::Evaluator<double>>(expansion);
            return;
        }
        const auto& file = std::get<MapFile>(std::get<TableFile>(*input.data));
        channels_ = file.encodings.size();
        upright_ = file.attributes.contains("up") && file.attributes.at("up") == "y" ? zUpToYUp : upright_;
        try {
            if (file.layout == Cube::name && file.filter == Hermite::name) {
                cube_ = toMipChain<Cube>(file);
            } else {
                other_ = openAnyMap(file, input.path());
            }
        } catch (const toolkit::FileError&) {
            throw;
        } catch (const sphermite::FileError& error) {
            throw toolkit::FileError(input.path(), error.what());
        }
    }

    /// Two coordinates are a latitude and a longitude, and then the slopes are those east and north.
    template <class Real>
    void sample(const Points& points, double level, std::span<Real> values, std::span<Real> slopes,
                unsigned threads) const {
        const bool isGeographic = points.dimension() == 2;
        points.forEachChunk<Real>(threads, [&](std::size_t first, std::span<Vec3<Real>> directions) {
            std::array<Sample<Real>, Points::chunk> samples;
            std::vector<glm::mat<3, 3, Real>> axes(isGeographic ? directions.size() : 0);
            for (std::size_t i = 0; i < axes.size(); ++i) {
                axes[i] = upright_ * localAxes(directions[i].x, directions[i].y);
                directions[i] = axes[i][2];
            }
            for (std::size_t channel = 0; channel < channels_; ++channel) {
                lookUp<Real>(directions, level, channel, samples);
                const auto found = std::span(samples).first(directions.size());
                markMissing<Real>(directions, found);
                const std::size_t start = first * channels_ + channel, step = channels_;
                Real* value = &values[start];
                Real* slope = &slopes[points.dimension() * start];
                for (std::size_t i = 0; i < found.size(); ++i, value += step) {
                    *value = found[i].value;
                    if (isGeographic) {
                        slope[2 * step * i] = glm::dot(found[i].gradient, axes[i][0]);
                        slope[2 * step * i + 1] = glm::dot(found[i].gradient, axes[i][1]);
                    } else {
                        std::memcpy(slope + 3 * step * i, &found[i].gradient, sizeof found[i].gradient);
                    }
                }
            }
        });
    }

private:
    template <class Real>
    void lookUp(std::span<const Vec3<Real>> directions, double level, std::size_t channel,
                std::span<Sample<Real>> out) const {
        if (cube_ && level == 0) {
            sampleBatch(cube_->levels().front().view(channel), directions, out);
            return;
        }
        if constexpr (std::is_same_v<Real, double>) {
            if (expansion_) {
                sampleBatch(*expansion_, directions, out);
                return;
            }
        }
        for (std::size_t i = 0; i < directions.size(); ++i) {
            const glm::dvec3 direction = directions[i];
            const Sample<double> found = cube_    ? cube_->sample(direction, level, channel)
                                         : other_ ? other_->sample(direction, level, channel)
                                                  : expansion_->sample(direction);
            out[i] = {Real(found.value), found.gradient};
        }
    }

    std::size_t channels_ = 1;
    glm::dmat3 upright_{1};
    std::optional<MipChain<Cube>> cube_;
    std::unique_ptr<AnyMap> other_;
    std::unique_ptr<sh::Evaluator<double>> expansion_;
};

void sampleSphere(const Sampler& sampler, const std::vector<py::buffer>& coordinates, double level,
                  const py::buffer& values, const py::buffer& slopes, unsigned threads) {
    if (values.request().itemsize == 4) {
        sampler.sample(Points(coordinates), level, elementsOf<float>(values), elementsOf<float>(slopes),
                       threads);
    } else {
        sampler.sample(Points(coordinates), level, elementsOf<double>(values), elementsOf<double>(slopes),
                       threads);
    }
}

struct GridSampler {
    AnyGrid grid;

    explicit GridSampler(const Input& input)
        : grid(openAnyGrid(std::get<GridFile>(std::get<TableFile>(*input.data)), input.path())) {}

    void sample(const std::vector<py::buffer>& coordinates, const py::buffer& valueArray,
                const py::buffer& slopeArray, unsigned threads) const {
        const std::span<double> values = elementsOf<double>(valueArray),
                                slopes = elementsOf<double>(slopeArray);
        const std::size_t dimension = coordinates.size();
        Points(coordinates)
            .forEachChunk<double>(threads, [&](std::size_t index, std::span<const glm::dvec3> points) {
                for (const glm::dvec3& point : points) {
                    constexpr double missing = std::numeric_limits<double>::quiet_NaN();
                    const auto found = std::isfinite(point.x + point.y + point.z)
                                           ? grid(point)
                                           : GridSample<3, double>{missing, glm::dvec3(missing)};
                    values[index] = found.value;
                    std::copy_n(&found.gradient.x, dimension, &slopes[dimension * index++]);
                }
            });
    }
};

/// `size` is an octahedral code's bits, or the number of Fibonacci points.
void quantize(bool isFibonacci, int size, bool hemisphere, const py::buffer& directionArray,
              const py::buffer& codeArray) {
    const auto directions = elementsOf<const glm::vec3>(directionArray);
    const auto codes = elementsOf<std::uint32_t>(codeArray);
    runInPieces(codes.size(), [&](std::size_t first, std::size_t count) {
        const auto from = directions.subspan(first, count);
        const auto to = codes.subspan(first, count);
        isFibonacci ? quantizeBatch(FibonacciSet{std::uint64_t(size), hemisphere}, from, to)
                    : quantizePreciseBatch(OctahedralCode{size, hemisphere}, from, to);
    });
}

void dequantize(bool isFibonacci, int size, bool hemisphere, const py::buffer& codeArray,
                const py::buffer& directionArray) {
    const auto codes = elementsOf<const std::uint32_t>(codeArray);
    const auto directions = elementsOf<glm::vec3>(directionArray);
    runInPieces(codes.size(), [&](std::size_t first, std::size_t count) {
        const auto from = codes.subspan(first, count);
        const auto to = directions.subspan(first, count);
        isFibonacci ? dequantizeBatch(FibonacciSet{std::uint64_t(size), hemisphere}, from, to)
                    : dequantizeBatch(OctahedralCode{size, hemisphere}, from, to);
    });
}

} // namespace

void bindSampling(py::module_& module) {
    py::class_<Sampler>(module, "Sampler").def(py::init<const Input&>()).def("sample", sampleSphere);
    py::class_<GridSampler>(module, "GridSampler")
        .def(py::init<const Input&>(), py::keep_alive<1, 2>())
        .def("sample", &GridSampler::sample);
    module.def("quantize", quantize);
    module.def("dequantize", dequantize);
}

} // namespace sphermite::python
