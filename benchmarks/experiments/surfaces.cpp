// Accuracy of pictures, hits and normals: the paper's Figure 2 and Tables 5 and 6.
#include "read/raster/image_file.hpp"
#include "report.hpp"
#include "scene/drawing_names.hpp"
#include "support/real_odfs.hpp"

#include <sphermite/sphermite.hpp>

namespace sphermite::experiments {
namespace {

using namespace vulkan;
using Surface = std::function<Sample<double>(const glm::dvec3&)>;

const std::filesystem::path data = SPHERMITE_DATA_DIR;

double picturePsnr(const Picture& a, const Picture& b) {
    double squares = 0;
    for (std::size_t i = 0; i < a.rgba.size(); ++i) {
        squares += std::pow(a.rgba[i] - b.rgba[i], 2);
    }
    return 10 * std::log10(255 * 255 * 0.75 * double(a.rgba.size()) / squares);
}

/// Adds a gradient by small central differences.
Surface withGradient(const std::function<double(const glm::dvec3&)>& radius) {
    return [radius](const glm::dvec3& d) {
        Sample<double> sample{radius(d), glm::dvec3(0)};
        for (const glm::dvec3& tangent :
             {sphermite::detail::perpendicular(d), glm::cross(d, sphermite::detail::perpendicular(d))}) {
            sample.gradient +=
                tangent *
                (radius(glm::normalize(d + 1e-6 * tangent)) - radius(glm::normalize(d - 1e-6 * tangent))) /
                2e-6;
        }
        return sample;
    };
}

/// A patch of the surface under a low sun.
Picture shadePatch(const Surface& surface) {
    constexpr int size = 240;
    Picture picture{size, size, {}};
    for (int y = 0; y < size; ++y) {
        for (int x = 0; x < size; ++x) {
            const glm::dvec3 d = glm::normalize(glm::dvec3(1, 0.9 * x / size - 0.45, 0.45 - 0.9 * y / size));
            const double light =
                glm::dot(radialNormal(d, surface(d)), glm::normalize(0.5 * d + glm::dvec3(0, -0.7, 0.5)));
            picture.rgba.insert(picture.rgba.end(), 3,
                                std::uint8_t(255 * std::clamp(0.08 + light, 0.0, 1.0)));
            picture.rgba.push_back(255);
        }
    }
    return picture;
}

template <class Baked>
Surface surfaceOf(Baked map) {
    return [map](const glm::dvec3& d) { return map.sample(d); };
}

void compareNormals(Report& report, const std::string& name,
                    const std::function<double(const glm::dvec3&)>& radius, const Row& paper) {
    const Surface truth = withGradient(radius);
    const std::vector<std::pair<std::string, Surface>> methods{
        {"Bilinear, differences", surfaceOf(bake<PaddedCube, Differences<Bilinear>>(radius, 48))},
        {"Bicubic, differences", surfaceOf(bake<PaddedCube, Differences<Bicubic>>(radius, 48))},
        {"Bicubic, analytic", surfaceOf(bake<PaddedCube, Bicubic>(radius, 48))},
        {"Hermite",
         surfaceOf(bake<Cube>(radius, 48, {.method = BakeMethod::Fit, .samplesPerCell = 12, .threads = 2}))},
        {"Bilinear, differences, N=96", surfaceOf(bake<PaddedCube, Differences<Bilinear>>(radius, 96))}};
    std::vector<Row> rows{{name, "Mean", "95th percentile", "Below bilinear"}};
    std::vector<std::pair<std::string, Picture>> pictures{{"Truth", shadePatch(truth)}};
    double baseline = 0;
    for (std::size_t i = 0; i < methods.size(); ++i) {
        std::vector<double> errors;
        for (const glm::dvec3& d : testing::Random().directions(30000)) {
            errors.push_back(
                testing::degreesBetween(radialNormal(d, methods[i].second(d)), radialNormal(d, truth(d))));
        }
        std::sort(errors.begin(), errors.end());
        const double mean = std::accumulate(errors.begin(), errors.end(), 0.0) / double(errors.size());
        baseline = i == 0 ? mean : baseline;
        rows.push_back(
            {methods[i].first, fixed(mean, 2), fixed(errors[errors.size() * 95 / 100], 2),
             fixed(100 * (1 - mean / baseline), 0) + "%" + (i < paper.size() ? " (" + paper[i] + ")" : "")});
        if (i < 4) {
            pictures.emplace_back(methods[i].first, shadePatch(methods[i].second));
        }
    }
    report.table(rows);
    if (name == "Asteroid") {
        report.strip("asteroid-normals", "A patch of the asteroid by each method", pictures);
    }
}

} // namespace

void shadedAccuracy(Report& report) {
    const Device device;
    OffscreenRenderer renderer(device);
    const testing::GlyphSet set{sh::Band(8, Symmetry::Even),
                                testing::Random(4).field(sh::Band(8, Symmetry::Even), 1),
                                {glm::vec3(0)}};
    const auto draw = [&](Method method, int resolution, int size) {
        GlyphField field(device, set.glyphs(),
                         {.method = method,
                          .resolution = resolution,
                          .format = TableFormat::F32,
                          .negative = Negative::Abs});
        return renderer.render({&field}, Camera::orthographic({1, 1, 1}, {0, 0, 0}, {0, 0, 1}, 1, 1, 4),
                               {size, size});
    };
    const Picture exact = draw(Method::Exact, 0, 512);
    std::vector<Row> rows{{"PSNR, dB", "N=8", "N=16", "N=32", "N=64"}};
    std::vector<Series> series;
    std::vector<std::pair<std::string, Picture>> pictures{{"Exact", draw(Method::Exact, 0, 240)}};
    for (const auto& [name, method] : std::span(toolkit::methodNames).first(4)) {
        rows.push_back({name});
        series.push_back({name});
        for (const int resolution : {8, 16, 32, 64}) {
            series.back().points.emplace_back(resolution, picturePsnr(draw(method, resolution, 512), exact));
            rows.back().push_back(fixed(series.back().points.back().y));
        }
        pictures.emplace_back(name, draw(method, 6, 240));
    }
    report.heading("Shaded glyphs");
    report.paragraph("One even glyph of degree 8 at 512 x 512 in 8 bits, against `exact`; the value-only "
                     "methods take normals by\n"
                     "differences. For equal storage, read Hermite one column to the left of the others. The "
                     "paper's Figure 2 has\n"
                     "Hermite at 26.4, 45.5 and about 67 dB for N = 8, 16 and 64, and bilinear at 21.4 and "
                     "24.7 dB for N = 16 and 32.");
    report.table(rows);
    report.plot("shaded-psnr", "Shaded PSNR against resolution", {"N", "PSNR, dB"}, series);
    report.strip("glyph-methods", "The glyph by each method at N=6", pictures);
}

void hitAccuracy(Report& report) {
    const Device device;
    OffscreenRenderer renderer(device);
    const Camera camera = Camera::orthographic({0, 0, 5}, {0, 0, 0}, {0, 1, 0}, 10, 1, 10);
    std::vector<Row> rows{
        {"100 glyphs", "Method", "Lost, gained or on the wrong lobe", "Median normal error"}};
    for (const auto& [name, basis] : {std::pair("brain_crop_fod", sh::Convention::Mrtrix),
                                      std::pair("fibercup_fodf", sh::Convention::Descoteaux07Legacy)}) {
        testing::GlyphSet set = testing::readOdfs(data / (std::string(name) + ".nii.gz"), basis, 100);
        set.placeOnGrid(10);
        const auto expected = testing::referenceHits(set, {}, camera, {997, 997});
        for (const auto& [label, options] :
             {std::pair("exact", GlyphOptions{.method = Method::Exact}),
              std::pair("hermite, default N=12", GlyphOptions{}),
              std::pair("hermite, N=8", GlyphOptions{.resolution = 8}),
              std::pair("bicubic, N=12", GlyphOptions{.method = Method::Bicubic})}) {
            GlyphField field(device, set.glyphs(), options);
            testing::HitTally tally;
            testing::tallyHits(expected, renderer.renderGeometry({&field}, camera, {997, 997}), 0.01, tally);
            rows.push_back({name, label, fixed(tally.wrongPercent(), 3) + "%",
                            fixed(tally.medianNormalError(), 3) + "°"});
        }
    }
    report.heading("Hits on real ODFs");
    report.paragraph("Against a march of 400 steps on the exact SH, at 100 pixels per glyph, as a share of "
                     "its hits. A hit further\n"
                     "than 2% of the radius from the reference's counts as on the wrong lobe.");
    report.table(rows);
}

void terrainAccuracy(Report& report) {
    report.heading("Impostors and planets");
    report.paragraph("Normal error in degrees at N=48, in 30,000 directions; the last row has Hermite's "
                     "storage. Brackets: the\n"
                     "paper's Tables 5 and 6. The gain depends on how much of the terrain the map resolves: "
                     "the procedural ones are\n"
                     "smooth at the scale of a texel, and the Moon is rough far below it.");
    compareNormals(report, "Asteroid", Terrain(1, TerrainOptions::asteroid()), {"0%", "-5%", "-1%", "13%"});
    compareNormals(report, "Planet", Terrain(1), {"0%", "-2%", "1%", "9%"});
    const toolkit::ImageFile image = toolkit::readImage(data / "moon_height.png");
    const EquirectImage moon(image.width, image.height, 1, image.pixels);
    compareNormals(report, "Moon", [&](const glm::dvec3& d) { return 1727.4 + 0.0005 * moon.value(d); }, {});
}

} // namespace sphermite::experiments
