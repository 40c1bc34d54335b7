// The table that answers "Hermite or bicubic?" on the user's own device. Errors come from the device too,
// since its texture units may weigh with few bits.
#include "support/harness.hpp"
#include "support/query_job.hpp"
#include "support/random.hpp"

#include <sphermite/sphermite.hpp>

#include <cstdio>

namespace sphermite::bench {
namespace {

using vulkan::Method;

constexpr int smallResolution = 16;
/// The large tables have this many times the resolution, which makes Hermite's 100 MB.
constexpr int enlargement = 64;
constexpr std::size_t mostBytes = 512 << 20;

struct Contender {
    std::string name;
    QueryShader shader;
    TableShape (*shape)(int resolution);
    MapFile (*bake)(const sh::Expansion&, int resolution);

    std::size_t bytes(int resolution) const { return shape(resolution).numberCount() * sizeof(float); }
};

template <class Layout, class Filter>
Contender contender(const std::string& name, const QueryShader& shader) {
    return {
        name, shader, [](int resolution) { return Layout(resolution).template shape<Filter>(); },
        [](const sh::Expansion& f, int resolution) { return toFile(bake<Layout, Filter>(f, resolution)); }};
}

struct Accuracy {
    double psnr;
    /// The mean, in degrees.
    double normalError;
    /// The largest, as a share of the largest gradient along the seams.
    double seamJump;
};

/// A function of degree 8, raised until it is a bumpy ball.
class Subject {
public:
    Accuracy measure(const Contender& contender, int resolution) const {
        const MapFile file = contender.bake(f_, resolution);
        const QueryJob job(file, contender.shader);
        std::vector<Sample<double>> samples = job.sample(directions_);
        std::ranges::for_each(
            samples, [&](Sample<double>& sample) { sample = decodeSample(file.encodings[0], sample); });
        testing::Extremes values;
        double squares = 0, angles = 0;
        for (std::size_t i = 0; i < samples.size(); ++i) {
            const Sample<double> exact = truth_.sample(directions_[i]);
            values.add(exact.value);
            squares += std::pow(samples[i].value - exact.value, 2);
            angles += testing::degreesBetween(radialNormal(directions_[i], samples[i]),
                                              radialNormal(directions_[i], exact));
        }
        const std::vector<Sample<double>> sides = job.sample(testing::seamPairs<double>(1 - 0x1p-23));
        testing::Extremes jumps, gradients;
        for (std::size_t i = 0; i < sides.size(); i += 2) {
            jumps.add(glm::distance(sides[i].gradient, sides[i + 1].gradient));
            gradients.add(glm::length(sides[i].gradient));
        }
        const auto count = double(samples.size());
        return {20 * std::log10(values.range() / std::sqrt(squares / count)), angles / count,
                jumps.largest() / gradients.largest()};
    }

    /// The least resolution with at most this normal error.
    int resolutionFor(const Contender& contender, double normalError) const {
        int failing = smallResolution / 2, passing = 16 * smallResolution;
        while (passing - failing > 1) {
            const int middle = int(std::ceil(std::sqrt(failing * (passing - 1))));
            const int trial = std::max(middle, failing + 1);
            (measure(contender, trial).normalError <= normalError ? passing : failing) = trial;
        }
        return passing;
    }

private:
    static sh::Expansion bumpyBall() {
        sh::Expansion f = testing::Random().expansion(8);
        f(0, 0) += 40;
        return f;
    }

    sh::Expansion f_ = bumpyBall();
    sh::Evaluator<double> truth_{f_};
    std::vector<glm::dvec3> directions_ = testing::Random(3).directions(20000);
};

/// The largest resolution that fits.
int resolutionWithin(const Contender& contender, std::size_t bytes) {
    int resolution = 2;
    while (contender.bytes(resolution + 1) <= bytes) {
        ++resolution;
    }
    return resolution;
}

/// Neighbouring invocations are neighbouring pixels, in tiles of 8 x 8, with two to a cell of a Hermite cube.
std::vector<glm::dvec3> coherentDirections(int hermiteResolution) {
    const auto tilesAcross = std::size_t(std::sqrt(double(QueryJob::invocations()))) / 8;
    std::vector<glm::dvec3> directions;
    for (std::size_t i = 0; i < QueryJob::invocations(); ++i) {
        const glm::dvec2 pixel(i / 64 % tilesAcross * 8 + i % 8, i / 64 / tilesAcross * 8 + i / 8 % 8);
        const glm::dvec2 angle = pixel * (std::numbers::pi / 4 / hermiteResolution);
        directions.emplace_back(std::cos(angle.x) * std::cos(angle.y), std::sin(angle.x) * std::cos(angle.y),
                                std::sin(angle.y));
    }
    return directions;
}

/// Speed does not depend on what a table holds, and noise is quicker to make than a bake.
MapFile noiseTable(const Contender& contender, int resolution) {
    std::vector<float> noise(contender.shape(resolution).numberCount());
    std::ranges::generate(noise, [random = std::minstd_rand()]() mutable { return float(random() % 1024); });
    const auto bytes = std::as_bytes(std::span(noise));
    return {.layout = {},
            .filter = {},
            .resolution = resolution,
            .shape = contender.shape(resolution),
            .encodings = {{}},
            .levels = {{bytes.begin(), bytes.end()}}};
}

/// A table on the device, with its coherent and its scattered lookups.
struct TimedTable {
    QueryJob job;
    std::array<QueryJob::Work, 2> works;

    TimedTable(const Contender& contender, int resolution, int hermiteResolution)
        : job(noiseTable(contender, resolution), contender.shader),
          works{job.prepare(coherentDirections(hermiteResolution)),
                job.prepare(testing::Random().directions(QueryJob::invocations()))} {}
};

double medianOf(std::vector<double> numbers) {
    std::ranges::sort(numbers);
    return numbers[numbers.size() / 2];
}

/// Hermite runs in turn with each rival, so that a drift of the machine's speed cancels in their ratio. With
/// no rival this prints Hermite's own times.
void printTimes(const TimedTable& hermite, const TimedTable* rival) {
    for (std::size_t kind = 0; kind < hermite.works.size(); ++kind) {
        std::vector<double> figures(9);
        for (double& figure : figures) {
            const double own = hermite.job.time(hermite.works[kind]);
            figure = rival != nullptr ? rival->job.time(rival->works[kind]) / own : 1e9 * own;
        }
        std::printf(rival != nullptr ? " %.2f× |" : " %.3g ns |", medianOf(figures));
    }
}

class FilterTable {
public:
    FilterTable() {
        std::printf("| Filter | N | kB | Value, dB | Normal | Seam jump | Small table: coherent | scattered "
                    "| Large table: coherent | scattered |\n"
                    "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n");
        normalError_ = printAccuracy(hermite_, smallResolution);
        printTimes(small_, nullptr);
        printTimes(large_, nullptr);
        std::printf("\n");
    }

    void addAtEqualResolution(const Contender& rival) const {
        add(rival, smallResolution, enlargement * smallResolution);
    }

    void addAtEqualBytes(const Contender& rival) const {
        add(rival, resolutionWithin(rival, hermite_.bytes(smallResolution)),
            resolutionWithin(rival, hermite_.bytes(enlargement * smallResolution)));
    }

    void addAtEqualNormalError(const Contender& rival) const {
        const int resolution = subject_.resolutionFor(rival, normalError_);
        add(rival, resolution, enlargement * resolution);
    }

private:
    double printAccuracy(const Contender& contender, int resolution) const {
        const Accuracy accuracy = subject_.measure(contender, resolution);
        std::printf("| %s | %d | %.1f | %.1f | %.3f° | %.4f%% |", contender.name.c_str(), resolution,
                    double(contender.bytes(resolution)) / 1000, accuracy.psnr, accuracy.normalError,
                    100 * accuracy.seamJump);
        return accuracy.normalError;
    }

    void add(const Contender& rival, int resolution, int largeResolution) const {
        printAccuracy(rival, resolution);
        const TimedTable table(rival, resolution, smallResolution);
        printTimes(small_, &table);
        const std::size_t edge = vulkan::detail::Context::of(device())->limits().maxImageDimension2D;
        if (largeResolution + 4 <= Cube::maxResolution &&
            std::size_t(rival.shape(largeResolution).width) <= edge &&
            rival.bytes(largeResolution) <= mostBytes) {
            const TimedTable largeTable(rival, largeResolution, enlargement * smallResolution);
            printTimes(large_, &largeTable);
        } else {
            std::printf(" too large | |");
        }
        std::printf("\n");
        std::fflush(stdout);
    }

    Subject subject_;
    Contender hermite_ = contender<Cube, Hermite>("**Hermite**, 4 fetches", {Method::Hermite});
    TimedTable small_{hermite_, smallResolution, smallResolution};
    TimedTable large_{hermite_, enlargement* smallResolution, enlargement* smallResolution};
    double normalError_ = 0;
};

} // namespace

void printFilterTable() {
    const auto bicubic = contender<PaddedCube, Bicubic>("Catmull-Rom, 4 gathers", {Method::BicubicGather});
    const auto bSpline = contender<PaddedCube, FastBicubic>("B-spline, 4 gathers", {Method::BSpline});
    const auto bilinear = contender<PaddedCube, Bilinear>("Bilinear, 1 gather", {Method::Bilinear});
    const auto quintic = contender<LatLon, Spline<5>>("Lat-lon quintic, 9 gathers", {});
    std::printf("%s\n\nOne value and gradient from an f32 table. A rival's time is in multiples of "
                "Hermite's, so above 1 is slower.\n"
                "The large tables have %d times the N.\n\n",
                describeDevice().c_str(), enlargement);
    const FilterTable table;
    std::printf("| *At equal N* |\n");
    for (const Contender& rival :
         {bicubic, bSpline, contender<PaddedCube, Bicubic>("Catmull-Rom, 16 fetches", {Method::Bicubic}),
          contender<PaddedCube, FastBicubic>("B-spline, 12 bilinear fetches", {Method::FastBicubic}),
          bilinear}) {
        table.addAtEqualResolution(rival);
    }
    std::printf("| *At equal bytes* |\n");
    for (const Contender& rival : {bicubic, bSpline, quintic, bilinear}) {
        table.addAtEqualBytes(rival);
    }
    std::printf("| *At equal normal error* |\n");
    for (const Contender& rival : {bicubic, bSpline, quintic}) {
        table.addAtEqualNormalError(rival);
    }
}

} // namespace sphermite::bench
