// Ban and Valasek's height maps (Table 1) and distance fields (Figure 7), and both at equal storage.
#include "report.hpp"
#include "scene/viewpoint.hpp"
#include "support/extremes.hpp"
#include "support/random.hpp"

#include <sphermite/grid/cast.hpp>
#include <sphermite/grid/fit.hpp>
#include <sphermite/vulkan.hpp>

#include <glm/glm.hpp>

#include <complex>

namespace sphermite::experiments {
namespace {

using namespace vulkan;
using enum GridStorage;

/// 60 waves, of up to 40 periods across the unit square.
GridSample<2, double> hills(const glm::dvec2& point) {
    static const auto waves = [] {
        testing::Random random;
        std::array<glm::dvec4, 60> all{};
        for (int i = 0; glm::dvec4 & wave : all) {
            const double periods = std::pow(40, i++ / 59.0);
            const auto direction = std::polar(2 * std::numbers::pi * periods, random.uniform(0, 7));
            wave = {direction.real(), direction.imag(), random.uniform(0, 7), 0.016 / periods};
        }
        return all;
    }();
    GridSample<2, double> sum{0, {0, 0}};
    for (const glm::dvec4& wave : waves) {
        const auto turn = std::polar(wave.w, glm::dot(glm::dvec2(wave), point) + wave.z);
        sum = {sum.value + turn.imag(), sum.gradient + turn.real() * glm::dvec2(wave)};
    }
    return sum;
}

/// Three linked rings, of which one is thin.
GridSample<3, double> rings(const glm::dvec3& point) {
    GridSample<3, double> nearest{1e9, {0, 0, 1}};
    for (int ring = -1; ring <= 1; ++ring) {
        const glm::dvec3 axis =
            glm::normalize(ring == 0 ? glm::dvec3(0.1, 1, 0.3) : glm::dvec3(0.2 * ring, -0.3, 1));
        const glm::dvec3 offset = point - glm::dvec3(0.451 * ring + 0.003, 0.007, 0.011);
        const glm::dvec3 away = offset - 0.37 * glm::normalize(offset - glm::dot(offset, axis) * axis);
        if (const double distance = glm::length(away) - (0.075 + 0.03 * ring); distance < nearest.value) {
            nearest = {distance, glm::normalize(away)};
        }
    }
    return nearest;
}

GridAxes<2> square(int cells) {
    return {GridAxis(0, 1, cells), GridAxis(0, 1, cells)};
}

GridAxes<3> cube(int cells) {
    return {GridAxis(-1, 1, cells), GridAxis(-1, 1, cells), GridAxis(-1, 1, cells)};
}

class Studio {
public:
    Picture draw(const GridFile& grid, GridMethod method, const toolkit::Viewpoint& viewpoint,
                 const PictureOptions& options, int frames = 1) {
        GridField field(device_, grid, std::array{BodyInstance{}}, {.method = method});
        field.setSunlight({viewpoint.axes * glm::dvec3(-0.7, 0.45, 0.55), 0.08F});
        const Camera camera = viewpoint.camera(double(options.width) / options.height);
        Picture picture = renderer_.render({&field}, camera, options);
        for (int frame = 1; frame < frames; ++frame) {
            picture.frameMs = std::min(picture.frameMs, renderer_.render({&field}, camera, options).frameMs);
        }
        return picture;
    }

    std::string deviceName() const {
        return device_.isSoftware() ? "lavapipe, a software device" : device_.name();
    }

private:
    Device device_;
    OffscreenRenderer renderer_{device_};
};

const PictureOptions fullHd{.width = 1920, .height = 1080, .antialias = 1};

/// The mean and largest error of the value in thousandths, and the mean error of the normal. Order 0 gets its
/// normals from differences across a cell, as the renderer's do.
template <class AnyGrid, class Truth, class Point>
Row errorRow(const std::string& name, const AnyGrid& grid, const Truth& truth,
             const std::vector<Point>& points) {
    const auto normalOf = [](const Point& gradient) {
        return glm::normalize(
            glm::dvec3(gradient[0], gradient[1], Point::length() == 3 ? gradient[Point::length() - 1] : 1));
    };
    double sum = 0, angles = 0;
    testing::Extremes errors;
    for (const Point& point : points) {
        auto [value, gradient] = grid.sample(point);
        for (int axis = 0; AnyGrid::format.order == 0 && axis < Point::length(); ++axis) {
            Point step(0);
            step[axis] = grid.axes()[0].spacing() / 2;
            gradient[axis] = (grid.value(point + step) - grid.value(point - step)) / (2 * step[axis]);
        }
        const auto exact = truth(point);
        sum += std::abs(value - exact.value);
        errors.add(std::abs(value - exact.value));
        angles += 2 * std::asin(glm::distance(normalOf(gradient), normalOf(exact.gradient)) / 2);
    }
    const auto count = double(points.size());
    return {name,
            std::to_string(grid.axes()[0].cells()),
            fixed(double(grid.byteCount()) / 1000, 0),
            fixed(1000 * sum / count, 4),
            fixed(1000 * errors.largest(), 3),
            fixed(glm::degrees(angles / count), 2)};
}

const Row errorHeader{"Storage", "Cells", "kB", "Mean error, 1/1000", "Largest", "Mean normal error, °"};

void heightFields(Report& report, Studio& studio) {
    toolkit::Viewpoint viewpoint{
        {0.5, 0.5, 0}, toolkit::axesFacing({0.3, -1, 0.9}, {0, 0, 1}), {0.8, 0.4}, 1, 40};
    report.heading("Height fields");
    report.paragraph(
        "The ground is 60 waves of up to 40 periods across the unit square. Frames are at 1920 × 1080 with "
        "one ray per pixel,\n"
        "on " +
        studio.deviceName() +
        ", the best of four. All modes share one marcher. Only on a GPU do the linear ones use its "
        "filtering. Brackets hold\n"
        "the ratios of Bán and Valasek's Table 1, whose bilinear mode has a GPU's filtering hardware.");
    std::vector<Row> times{
        {"Nodes", "Bilinear, ms", "Hermite, ms", "Ratio", "Bilinear hits with Hermite normals, ms", "Ratio"}};
    for (const auto& [nodes, paperHermite, paperNormals] :
         {std::tuple(128, "2.5", "1.2"), {256, "2.2", "1.2"}, {512, "1.8", "1.1"}}) {
        const GridFile grid = toFile(bake<2, 1, Tensor>(hills, square(nodes - 1), {.threads = 0}));
        const auto time = [&](GridMethod method) {
            return studio.draw(grid, method, viewpoint, fullHd, 4).frameMs;
        };
        const double linear = time(GridMethod::Linear), hermite = time(GridMethod::Hermite),
                     normals = time(GridMethod::HermiteNormals);
        times.push_back({std::to_string(nodes) + "²", fixed(linear, 0), fixed(hermite, 0),
                         fixed(hermite / linear, 2) + " (" + paperHermite + ")", fixed(normals, 0),
                         fixed(normals / linear, 2) + " (" + paperNormals + ")"});
    }
    report.table(times);
    report.paragraph("The modes lie closer together than in the paper, because most of a frame goes to "
                     "skipping empty space, and\n"
                     "bilinear takes four more lookups for its normal.");

    testing::Random random;
    std::vector<glm::dvec2> points(20000);
    std::ranges::generate(points, [&] {
        return glm::dvec2{random.uniform(0.01, 0.99), random.uniform(0.01, 0.99)};
    });
    const auto row = [&](const std::string& name, const auto& grid) {
        return errorRow(name, grid, hills, points);
    };
    const auto bicubic = bake<2, 1, Tensor>(hills, square(127));
    const auto bilinear = bake<2, 0>(hills, square(255));
    report.paragraph("At equal storage, over 20,000 random points. Order 0 takes its normals from "
                     "differences across a cell.");
    report.table({errorHeader, row("Bilinear, f32", bilinear),
                  row("Bilinear, f16", bake<2, 0, Total, Half>(hills, square(361))),
                  row("Order 1, zero twist, f32", bake<2>(hills, square(147))),
                  row("Order 1, Adini, f32",
                      bake<2, 1, Tensor>(hills, square(127), {.mixed = MixedDerivatives::Adini})),
                  row("Order 1, exact twist, f32", bicubic),
                  row("Order 1, exact twist, f16", bake<2, 1, Tensor, Half>(hills, square(180))),
                  row("Order 1, packed", bake<2, 1, Packed>(hills, square(255)))});

    const auto coarse = bake<2, 1, Tensor>(hills, square(63));
    viewpoint.extent = glm::dvec2(0.11);
    viewpoint.orbit(0, -15);
    const auto picture = [&](const auto& grid, GridMethod method) {
        return studio.draw(toFile(grid), method, viewpoint, {280, 280});
    };
    report.strip("height-modes", "One height field in the three modes, and bilinear at equal storage",
                 {{"bilinear 64", picture(coarse, GridMethod::Linear)},
                  {"Hermite normals 64", picture(coarse, GridMethod::HermiteNormals)},
                  {"Hermite 64", picture(coarse, GridMethod::Hermite)},
                  {"bilinear 128", picture(bicubic, GridMethod::Linear)}});
}

void distanceFields(Report& report, Studio& studio) {
    const toolkit::Viewpoint viewpoint{
        {0, 0, 0}, toolkit::axesFacing({0.25, -1, 1.1}, {0, 0, 1}), {1.95, 1}, 2, 30};
    testing::Random random;
    std::vector<glm::dvec3> points;
    while (points.size() < 20000) {
        const glm::dvec3 point{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
        if (std::abs(rings(point).value) < 0.02) {
            points.push_back(point);
        }
    }
    const auto row = [&](const std::string& name, const auto& grid) {
        return errorRow(name, grid, rings, points);
    };
    const auto first = bake<3>(rings, cube(32));
    const auto zeroth = convert<0>(first);
    const auto adini = convert<1, Tensor>(first);
    const auto second = convert<2>(first);
    report.heading("Distance fields");
    report.paragraph("Three linked rings in a box of side 2, at 20,000 points within 0.02 of their surface. "
                     "Frames are measured as above, and\n"
                     "brackets hold the paper's ratios. Order 2 has its second derivatives estimated from "
                     "order 1, as the tool does for meshes.");
    std::vector<Row> rows{errorHeader, row("Trilinear", zeroth), row("Order 1", first),
                          row("Order 1, Adini", adini), row("Order 2", second)};
    rows[0].insert(rows[0].end(), {"Frame, ms", "Ratio"});
    std::vector<std::pair<std::string, Picture>> pictures;
    double linearMs = 0;
    for (const auto& [grid, paper] : {std::pair(toFile(zeroth), ""),
                                      {toFile(first), " (3.4)"},
                                      {toFile(adini), ""},
                                      {toFile(second), " (6.5)"}}) {
        const double ms = studio.draw(grid, GridMethod::Hermite, viewpoint, fullHd, 4).frameMs;
        linearMs = linearMs > 0 ? linearMs : ms;
        Row& line = rows[pictures.size() + 1];
        line.insert(line.end(), {fixed(ms, 0), fixed(ms / linearMs, 2) + paper});
        pictures.emplace_back(line[0], studio.draw(grid, GridMethod::Hermite, viewpoint, {300, 200}));
    }
    report.table(rows);
    report.strip("distance-orders", "Three rings at 32 cells, in each order", pictures);

    report.paragraph("At equal storage:");
    report.table({errorHeader, row("Trilinear, f32", bake<3, 0>(rings, cube(51))),
                  row("Trilinear, f16", bake<3, 0, Total, Half>(rings, cube(65))), row("Order 1, f32", first),
                  row("Order 1, f16", bake<3, 1, Total, Half>(rings, cube(41))),
                  row("Order 1, Adini, f16", convert<1, Tensor, Half>(first)),
                  row("Order 2, f16", convert<2, Total, Half>(bake<3>(rings, cube(30)))),
                  row("Order 1, packed", bake<3, 1, Packed>(rings, cube(51)))});
}

} // namespace

void compareGrids(Report& report) {
    report.paragraph("`./run experiments` writes this page. It repeats the experiments of Bán and Valasek, "
                     "\"Hermite Interpolation of Scalar\n"
                     "Fields in Computer Graphics\", on fields with a closed form.");
    report.paragraph("- **Order 1, packed** has the most accurate values for its size, in 2D and 3D.\n"
                     "- **For the normals of a height field,** store the twist in f16.\n"
                     "- **For the normals of a distance field,** trilinear with differences is as good at "
                     "equal storage, but takes six\n"
                     "  more lookups.\n"
                     "- **Order 2** does not pay for distance fields, whose creases it spreads. It is for "
                     "smooth functions, and for C2.");
    Studio studio;
    heightFields(report, studio);
    distanceFields(report, studio);
}

} // namespace sphermite::experiments
