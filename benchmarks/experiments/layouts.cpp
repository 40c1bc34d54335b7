// Every layout and filter by size, error and time, and the errors of quantised directions.
#include "report.hpp"
#include "support/random.hpp"

#include <sphermite/sphermite.hpp>

#include <chrono>

namespace sphermite::experiments {
namespace {

using testing::Random;

struct Comparison {
    sh::Expansion f = Random().expansion(8);
    sh::Evaluator<double> truth{f};
    std::vector<glm::vec3> directions = Random(2).directions<float>(16384);
    std::vector<Row> rows{{"Layout and filter", "Texels", "kB", "PSNR, dB", "Time"}};
    std::vector<Series> byBytes, byTime;

    double firstTime = 0;

    template <class Sampler>
    double nanoseconds(const Sampler& sampler) const {
        std::vector<Sample<float>> samples(directions.size());
        double best = 1e300;
        for (int round = 0; round < 30; ++round) {
            const auto start = std::chrono::steady_clock::now();
            sampleBatch(sampler, directions, samples);
            best = std::min(
                best,
                std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count());
        }
        return std::isfinite(samples.back().value) ? best / double(samples.size()) : 0;
    }

    template <class Layout, class Filter>
    void addOne(const std::array<int, 3>& resolutions) {
        const std::string name = std::string(Layout::name) + " " + std::string(Filter::name);
        byBytes.push_back({name});
        for (const int resolution : resolutions) {
            const auto map = bake<Layout, Filter>(f, resolution);
            const glm::dvec2 point(double(map.byteCount()) / 1000, testing::psnr(map, truth));
            byBytes.back().points.push_back(point);
            if (resolution == resolutions[1]) {
                const double time = nanoseconds(map);
                firstTime = byTime.empty() ? time : firstTime;
                byTime.push_back({name, {{time / firstTime, point.y}}});
                rows.push_back({name, std::to_string(map.numbers().size() / Filter::components),
                                fixed(point.x), fixed(point.y), fixed(byTime.back().points[0].x)});
            }
        }
    }

    template <class Layout, class... Filters>
    void add(const std::array<int, 3>& resolutions) {
        (addOne<Layout, Filters>(resolutions), ...);
    }
};

/// Mean, RMS, standard deviation and maximum of the angle, in degrees.
template <class RoundTrip>
glm::dvec4 angularErrors(bool hemisphere, const RoundTrip& roundTrip) {
    static const std::vector<glm::vec3> directions = Random().directions<float>(1 << 19);
    glm::dvec3 sums(0);
    for (glm::vec3 direction : directions) {
        direction.z = hemisphere ? std::abs(direction.z) : direction.z;
        const double angle = testing::degreesBetween(direction, roundTrip(direction));
        sums = {sums.x + angle / double(directions.size()),
                sums.y + angle * angle / double(directions.size()), std::max(sums.z, angle)};
    }
    return {sums.x, std::sqrt(sums.y), std::sqrt(sums.y - sums.x * sums.x), sums.z};
}

} // namespace

void compareLayouts(Report& report) {
    Comparison all;
    all.add<Cube, Hermite, Bicubic, FastBicubic, Bilinear, Nearest>({8, 16, 32});
    all.add<PaddedCube, Hermite, Bicubic, FastBicubic, Bilinear, Nearest>({8, 16, 32});
    all.add<NativeCube, Taylor>({8, 16, 32});
    all.add<Octahedral, CubicTriangle, Barycentric, Bilinear>({20, 40, 80});
    all.add<Fibonacci, SmoothGradients, Smooth, Nearest>({441, 1681, 6561});
    all.add<LatLon, Spline<3>, Spline<5>, Spline<7>>({16, 32, 54});
    report.paragraph("- **For the fastest frame, take one fetch:** a `NativeCube` is an ordinary cube map, "
                     "with the hardware's mips. A CPU gains nothing from it.\n"
                     "- **For close-ups, reflections and rays, take four:** the default, a `Cube` with "
                     "`Hermite`, has an eighth of its error in the normal.\n"
                     "- **For accuracy, take a spline:** `LatLon` is the smallest for any error, and in f64 "
                     "reaches 1e-12 of the range.\n"
                     "- **For SH of low degree,** take no table, since `sh::Evaluator` is "
                     "[faster](performance.md#when-is-a-table-worth-it).");
    report.table(
        {{"If you need", "Use"},
         {"One square texture, or three fetches", "`Octahedral` with `CubicTriangle`"},
         {"Little memory with mips, and can bear a faint seam",
          "`PaddedCube` with `FastBicubic`, read by `sampleBSpline` where there is a gather"},
         {"Values alone, in one hardware fetch", "`Octahedral` or `PaddedCube` with `Bilinear`"},
         {"Evenly spread points, quadrature or the best codes", "`Fibonacci`, which is slow as a texture"}});
    report.heading("Measured");
    report.paragraph("`./run experiments` writes this page. Each row is the default bake of one function of "
                     "degree 8, in f32.\n"
                     "The last column is the time of `sampleBatch` for value and gradient, as a multiple of "
                     "the first row's.\n"
                     "[Performance](performance.md#one-core) has the times themselves.");
    report.table(all.rows);
    report.plot("error-against-bytes", "PSNR against table size for every layout and filter",
                {"Table size, kB", "PSNR, dB"}, all.byBytes);
    report.plot("error-against-time", "PSNR against time for every layout and filter",
                {"Time, as a multiple of the Hermite cube's", "PSNR, dB"}, all.byTime);
}

void quantizationAccuracy(Report& report) {
    // The paper's Table 1, from 8 bits on.
    const std::array<Row, 4> paper{
        {{"1.95", "0.978", "0.489", "0.244", "0.122", "0.0611", "0.0305", "0.0153"},
         {"1.80", "0.889", "0.448", "0.222", "0.112", "0.0555", "0.0280", "0.0143"},
         {"1.67", "0.837", "0.419", "0.209", "0.1050", "0.0524", "0.0262", "0.0131"},
         {"1.31", "0.642", "0.318", "0.158", "0.0788", "0.0396", "0.0194", "0.0105"}}};
    report.heading("Quantised directions");
    report.paragraph("Error in degrees over 524,288 random directions, as mean / RMS / standard deviation / "
                     "maximum. Brackets: Table 1\n"
                     "of Keinert et al., \"Spherical Fibonacci Mapping\". It is headed RMSE, but its figures "
                     "are standard deviations.");
    for (const bool hemisphere : {false, true}) {
        std::vector<Row> rows{{hemisphere ? "Bits, hemisphere" : "Bits, sphere", "Octahedral, fast",
                               "Octahedral, precise", "Fibonacci"}};
        for (int bits = 8; bits <= 22; bits += 2) {
            const OctahedralCode code{bits, hemisphere};
            const FibonacciSet set{std::uint64_t(1) << bits, hemisphere};
            const auto cell = [&](const auto& roundTrip, const std::string& theirs) {
                const glm::dvec4 e = angularErrors(hemisphere, roundTrip);
                const int decimals = bits <= 10 ? 2 : bits <= 16 ? 3 : 4;
                return fixed(e.x, decimals) + " / " + fixed(e.y, decimals) + " / " + fixed(e.z, decimals) +
                       (theirs.empty() ? "" : " (" + theirs + ")") + " / " + fixed(e.w, decimals);
            };
            const std::size_t column = rows.size() - 1;
            rows.push_back(
                {std::to_string(bits),
                 cell(
                     [&](const glm::vec3& d) {
                         return octahedralDequantize(code, octahedralQuantize(code, d));
                     },
                     ""),
                 cell(
                     [&](const glm::vec3& d) {
                         return octahedralDequantize(code, octahedralQuantizePrecise(code, d));
                     },
                     paper[hemisphere ? 2 : 0][column]),
                 cell([&](const glm::vec3& d) { return fibonacciPoint(set, fibonacciNearest(set, d)); },
                      paper[hemisphere ? 3 : 1][column])});
        }
        report.table(rows);
    }
}

} // namespace sphermite::experiments
