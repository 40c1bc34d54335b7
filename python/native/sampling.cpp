// Lookups in maps, expansions, data and grids, and the direction codes.
#include "points.hpp"

#include "make/any_grid.hpp"
#include "make/sh_sampler.hpp"

#include <sphermite/map/quantize.hpp>

namespace sphermite::python {
namespace {

/// `slopes` is empty for values alone.
template <class Point, class Full, class Real>
void sampleInto(const Sampler& sampler, const Points& points, std::span<Real> values, std::span<Real> slopes,
                unsigned threads) {
    const auto read = [&](std::size_t first, std::span<Point> batch) { points.read(first, batch); };
    if (slopes.empty()) {
        return sampleAll<Point, decltype(Full::value)>(
            sampler, points.count(), threads, read,
            [=](std::size_t at, auto value) { values[at] = Real(value); });
    }
    sampleAll<Point, Full>(sampler, points.count(), threads, read, [=](std::size_t at, const Full& found) {
        values[at] = Real(found.value);
        if constexpr (std::is_same_v<Point, Place>) {
            slopes[2 * at] = Real(found.east);
            slopes[2 * at + 1] = Real(found.north);
        } else {
            std::memcpy(&slopes[3 * at], &found.gradient, sizeof found.gradient);
        }
    });
}

/// A map, SH or data, ready to sample.
class SphereSampler {
public:
    /// The keywords are those of `sampleOptions()` that data take.
    SphereSampler(const Input& input, const py::dict& keywords, unsigned threads) {
        const Settings settings = settingsOf(sampleOptions(), keywords);
        runReleased([&] {
            if (input.content() == Content::Sh) {
                model_ = input.read<ShText>();
            } else if (input.content() == Content::Table) {
                map_ = openAnyMap(std::get<MapFile>(*input.read<TableFile>()), input.path());
            } else {
                const InputOptions options = inputOptionsOf(settings, input);
                data_ = openDataSampler(openGlobalData(options), options.reading, threads);
            }
        });
    }

    double error() const { return data_.error; }
    std::vector<int> splineDegrees() const { return data_.splineDegrees; }

    void sample(const std::vector<py::buffer>& coordinates, double level, const py::buffer& values,
                const py::buffer& slopes, unsigned threads) {
        const Points points(coordinates);
        const auto sampleAs = [&]<class Real>(Real /*type*/) {
            const std::span<Real> valueRoom = elementsOf<Real>(values), slopeRoom = elementsOf<Real>(slopes);
            runReleased([&] {
                (points.dimension() == 2
                     ? sampleInto<Place, PlaceSample, Real>
                     : sampleInto<Vec3<Real>, Sample<Real>, Real>)(*samplerFor(points.count(), level,
                                                                               threads),
                                                                   points, valueRoom, slopeRoom, threads);
            });
        };
        values.request().itemsize == sizeof(float) ? sampleAs(0.0F) : sampleAs(0.0);
    }

private:
    std::shared_ptr<const Sampler> samplerFor(std::size_t count, double level, unsigned threads) {
        if (!model_) {
            return map_ ? samplerAtLevel(map_, level) : data_.sampler;
        }
        if (auto table = passingShSampler(model_->channels, count, threads)) {
            return table;
        }
        const std::scoped_lock lock(directMutex_);
        direct_ = direct_ ? direct_ : directShSampler(model_->channels);
        return direct_;
    }

    std::shared_ptr<const AnyMap> map_;
    DataSampler data_;
    std::shared_ptr<const ShText> model_;
    /// Made when it is first needed.
    std::shared_ptr<const Sampler> direct_;
    std::mutex directMutex_;
};

struct GridSampler {
    const GridFile& file;
    Path path;
    AnyGrid grid;

    explicit GridSampler(const Input& input)
        : file(std::get<GridFile>(std::get<TableFile>(*input.data))), path(input.path()),
          grid(openAnyGrid(file, path)) {}

    void sample(const std::vector<py::buffer>& coordinates, const py::buffer& valueArray,
                const py::buffer& slopeArray, unsigned threads) const {
        const std::span<double> values = elementsOf<double>(valueArray),
                                slopes = elementsOf<double>(slopeArray);
        const std::size_t dimension = slopes.empty() ? 0 : coordinates.size();
        const Points given(coordinates);
        OutsidePoints outside(file);
        const auto visit = [&](std::size_t index, std::span<const glm::dvec3> points) {
            for (const glm::dvec3& point : points) {
                outside.check(point);
                constexpr double missing = std::numeric_limits<double>::quiet_NaN();
                const auto found = std::isfinite(point.x + point.y + point.z)
                                       ? grid(point, dimension > 0)
                                       : GridSample<3, double>{missing, glm::dvec3(missing)};
                values[index] = found.value;
                std::copy_n(&found.gradient.x, dimension, slopes.data() + dimension * index++);
            }
        };
        runReleased([&] {
            given.forEach<double>(512, threads, visit);
            outside.warn(path);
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
    py::class_<SphereSampler>(module, "Sampler")
        .def(py::init<const Input&, const py::dict&, unsigned>())
        .def("error", &SphereSampler::error)
        .def("spline_degrees", &SphereSampler::splineDegrees)
        .def("sample", &SphereSampler::sample);
    module.def("require_global", [](const Input& input) {
        runReleased([&] { orderOf(*input.read<GriddedData>(), input.path()); });
    });
    py::class_<GridSampler>(module, "GridSampler")
        .def(py::init<const Input&>(), py::keep_alive<1, 2>())
        .def("sample", &GridSampler::sample);
    module.def("quantize", quantize);
    module.def("dequantize", dequantize);
}

} // namespace sphermite::python
