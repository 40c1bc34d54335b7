// The tables that answer "Hermite, bicubic or one fetch?" on the user's own device.
#include "read/raster/image_file.hpp"
#include "read/sh/sh_text.hpp"
#include "support/contenders.hpp"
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

Subject subjectOf(const sh::Expansion& expansion, double base = 0) {
    return {makeSource(expansion),
            [sum = sh::Evaluator<double>(expansion)](const glm::dvec3& d) { return sum.sample(d); }, base};
}

/// A function of degree 8, raised until it is a bumpy ball.
Subject bumpyBall() {
    sh::Expansion f = testing::Random().expansion(8);
    f(0, 0) += 40;
    return subjectOf(f);
}

/// The least resolution with at most this normal error.
int resolutionFor(const Subject& subject, const Contender& contender, double normalError) {
    int failing = smallResolution / 2, passing = 16 * smallResolution;
    while (passing - failing > 1) {
        const int middle = int(std::ceil(std::sqrt(failing * (passing - 1))));
        const int trial = std::max(middle, failing + 1);
        (measureOnDevice(subject, contender, trial).normalError <= normalError ? passing : failing) = trial;
    }
    return passing;
}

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
    // Each of these is an ordinary number as an f16, and as the upper half of an f32.
    std::vector<std::uint16_t> noise(contender.bytes(resolution) / 2);
    std::ranges::generate(
        noise, [random = std::minstd_rand()]() mutable { return std::uint16_t(0x3c00 + random() % 2048); });
    const auto bytes = std::as_bytes(std::span(noise));
    return {.layout = std::string(contender.shader.cubeMap == CubeMap::None ? "" : NativeCube::name),
            .filter = {},
            .resolution = resolution,
            .shape = contender.shape(resolution),
            .bytesPerNumber = contender.bytesPerNumber,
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
        const int resolution = resolutionFor(subject_, rival, normalError_);
        add(rival, resolution, enlargement * resolution);
    }

private:
    double printAccuracy(const Contender& contender, int resolution) const {
        const Accuracy accuracy = measureOnDevice(subject_, contender, resolution);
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

    Subject subject_ = bumpyBall();
    Contender hermite_ = contender<Cube, Hermite>("**Hermite**, 4 fetches", {Method::Hermite});
    TimedTable small_{hermite_, smallResolution, smallResolution};
    TimedTable large_{hermite_, enlargement* smallResolution, enlargement* smallResolution};
    double normalError_ = 0;
};

/// Heights are in km, and normals are those of the true planet.
void printPlanets(const std::vector<Contender>& contenders) {
    constexpr int resolution = 255;
    const std::filesystem::path earthFile = dataFolder() / "earth_degree300.txt",
                                moonFile = dataFolder() / "moon_height.png";
    if (!std::filesystem::exists(earthFile) || !std::filesystem::exists(moonFile)) {
        return;
    }
    sh::Expansion earth = toolkit::readShText(earthFile, {sh::Convention::Geodesy}).channels.front();
    std::ranges::for_each(earth.coefficients(), [](double& metres) { metres /= 1000; });
    toolkit::ImageFile pixels = toolkit::readImage(moonFile);
    std::ranges::for_each(pixels.pixels, [](float& count) { count = 0.0005F * count - 10; });
    const EquirectImage moon(pixels.width, pixels.height, 1, pixels.pixels);
    const auto onMoon = [&](const glm::dvec3& d) {
        const glm::dvec3 first = sphermite::detail::perpendicular(d), second = glm::cross(d, first);
        const auto slope = [&](const glm::dvec3& way) {
            return (moon.value(d + 1e-4 * way) - moon.value(d - 1e-4 * way)) / 2e-4;
        };
        return Sample<double>{moon.value(d), slope(first) * first + slope(second) * second};
    };
    std::printf(
        "\n| At N = %d | MB | The Earth's SH: value, dB | Normal | The Moon's heights: value, dB | Normal |\n"
        "|---|--:|--:|--:|--:|--:|\n",
        resolution);
    const std::array subjects{subjectOf(earth, 6371), Subject{makeSource(moon), onMoon, 1737.4, true}};
    for (const Contender& each : contenders) {
        std::printf("| %s | %.1f |", each.name.c_str(), double(each.bytes(resolution)) / 1e6);
        for (const Subject& subject : subjects) {
            const Accuracy accuracy = measureOnDevice(subject, each, resolution);
            std::printf(" %.1f | %.4f° |", accuracy.psnr, accuracy.normalError);
        }
        std::printf("\n");
    }
}

} // namespace

void printFilterTable() {
    const auto native =
        contender<NativeCube, Taylor, Half>("Native cube in f16, 1 fetch", {.cubeMap = CubeMap::Native});
    const auto plain = heightAndNormal();
    const auto bicubic = contender<PaddedCube, Bicubic>("Catmull-Rom, 4 gathers", {Method::BicubicGather});
    const auto bSpline = contender<PaddedCube, FastBicubic>("B-spline, 4 gathers", {Method::BSpline});
    const auto bilinear = contender<PaddedCube, Bilinear>("Bilinear, 1 gather", {Method::Bilinear});
    const auto quintic = contender<LatLon, Spline<5>>("Lat-lon quintic, 9 gathers", {});
    std::printf("%s\n\nOne value and gradient from a table in f32, unless it says f16. A rival's time is in "
                "multiples of "
                "Hermite's, so above 1 is slower.\n"
                "The large tables have %d times the N.\n\n",
                describeDevice().c_str(), enlargement);
    const FilterTable table;
    std::printf("| *At equal N* |\n");
    for (const Contender& rival :
         {native, plain, bicubic, bSpline,
          contender<PaddedCube, Bicubic>("Catmull-Rom, 16 fetches", {Method::Bicubic}),
          contender<PaddedCube, FastBicubic>("B-spline, 12 bilinear fetches", {Method::FastBicubic}),
          bilinear}) {
        table.addAtEqualResolution(rival);
    }
    std::printf("| *At equal bytes* |\n");
    for (const Contender& rival : {native, plain, bicubic, bSpline, quintic, bilinear}) {
        table.addAtEqualBytes(rival);
    }
    std::printf("| *At equal normal error* |\n");
    for (const Contender& rival : {native, plain, bicubic, bSpline, quintic}) {
        table.addAtEqualNormalError(rival);
    }
    printPlanets({contender<Cube, Hermite>("Hermite, 4 fetches", {Method::Hermite}), native, plain, bicubic});
}

} // namespace sphermite::bench
