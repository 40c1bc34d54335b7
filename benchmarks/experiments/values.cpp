// Accuracy of values and of mip levels: the paper's Tables 1, 2 and 4.
#include "report.hpp"
#include "support/random.hpp"

#include <sphermite/bake/cube_interpolate.hpp>
#include <sphermite/sphermite.hpp>

namespace sphermite::experiments {
namespace {

using testing::Random;

/// Counts what a filter reads.
template <int Components>
struct CountingTexels {
    int side = 8;
    mutable int count = 0;

    template <int Width, int Height, class Real>
    auto block(const Real& /*layer*/, const Real& /*x*/, const Real& /*y*/) const {
        count += Width * Height;
        return std::array<std::array<Real, std::size_t(Width) * Components>, std::size_t(Height)>{};
    }
};

/// One hardware fetch serves `texelsPerFetch`.
template <class Filter>
Row fetchRow(const std::string& name, int texelsPerFetch, const std::string& paper) {
    const CountingTexels<Filter::components> texels;
    Filter::filter(texels, PlanePoint<float>{0, 3.5F, 3.5F});
    return {name, std::to_string(texels.count / texelsPerFetch),
            std::to_string(texels.count * Filter::components), paper};
}

/// What a GPU's mip generation would do to the paper's layout: average 2x2 texels, all four numbers alike.
Map<PaddedCube, Hermite, double> boxFiltered(const sh::Expansion& f, int resolution, int level,
                                             bool rescales) {
    const int factor = 1 << level;
    const PaddedCube layout(resolution / factor);
    // The finest level with a gutter wide enough for the coarse one.
    const CubeGrid wide{resolution, resolution + 2 * factor, 6};
    const std::vector<double> fine = sphermite::detail::sampleCubeHermite(wide, makeSource(f), {});
    const auto side = std::size_t(layout.shape<Hermite>().width), wideSide = std::size_t(wide.side);
    std::vector<double> coarse(layout.shape<Hermite>().numberCount());
    const double stretch = rescales ? factor : 1;
    const std::array scales{1.0, stretch, stretch, stretch * stretch};
    for (std::size_t i = 0; i < fine.size(); ++i) {
        const std::size_t row = i / 4 / wideSide, column = i / 4 % wideSide;
        coarse[4 * ((row >> level) * side + (column >> level)) + i % 4] +=
            fine[i] * scales[i % 4] / (factor * factor);
    }
    return {layout, std::move(coarse)};
}

template <class Surface, class Truth>
double meanNormalError(const Surface& surface, const Truth& truth) {
    double sum = 0;
    for (const glm::dvec3& d : Random(3).directions(20000)) {
        sum += testing::degreesBetween(radialNormal(d, surface.sample(d)), radialNormal(d, truth.sample(d)));
    }
    return sum / 20000;
}

} // namespace

void valueAccuracy(Report& report) {
    const sh::Expansion f = Random().expansion(8);
    const sh::Evaluator<double> truth(f);
    const auto valuesOnly = [&](const glm::dvec3& d) { return truth.value(d); };
    std::vector<Row> rows{{"PSNR, dB", "N=8", "N=16", "N=32"}};
    std::vector<Series> byBytes;
    const auto add = [&](const std::string& name, const Row& paper, bool plotted, const auto& make) {
        Row row{name};
        Series series{name};
        for (const int resolution : {4, 8, 16, 32, 64}) {
            const auto map = make(resolution);
            series.points.emplace_back(double(map.byteCount()) / 1000, testing::psnr(map, truth, 100000));
            if (resolution >= 8 && resolution <= 32) {
                row.push_back(fixed(series.points.back().y) +
                              (paper.empty() ? "" : " (" + paper[row.size() - 1] + ")"));
            }
        }
        rows.push_back(row);
        byBytes.insert(byBytes.end(), plotted ? 1 : 0, series);
    };
    add("Cube, Hermite, fitted", {}, true, [&](int n) { return bake<Cube>(f, n); });
    add("Cube, Hermite, fitted, f16", {}, true, [&](int n) { return bake<Cube, Hermite, Half>(f, n); });
    add("Cube, Hermite, from a callable", {}, false, [&](int n) { return bake<Cube>(valuesOnly, n); });
    add("Padded, Hermite", {}, true, [&](int n) { return bake<PaddedCube>(f, n); });
    add("Padded, Hermite, differences one texel wide", {"32.2", "62.7", "93.1"}, false,
        [&](int n) { return bake<PaddedCube>(valuesOnly, n, {.differenceStep = 1}); });
    add("Padded, fast bicubic", {}, true, [&](int n) { return bake<PaddedCube, FastBicubic>(f, n); });
    add("Padded, Catmull-Rom", {"29.1", "51.5", "73.0"}, true,
        [&](int n) { return bake<PaddedCube, Bicubic>(f, n); });
    add("Padded, bilinear", {"23.1", "35.5", "48.0"}, true,
        [&](int n) { return bake<PaddedCube, Bilinear>(f, n); });

    report.heading("Values");
    report.paragraph("One function of degree 8 with standard normal coefficients, in 100,000 random "
                     "directions, with its range as\nthe peak. Brackets: the paper's Table 1.");
    report.table(rows);
    report.paragraph("A Hermite texel has four numbers, so at equal storage it meets the others at twice its "
                     "N. There the\n"
                     "prefiltered B-spline (fast bicubic) is the most accurate in values, given exact "
                     "weights, as `sampleBSpline`\n"
                     "has. Read through a GPU's filtering, its weights have about 8 bits, and its gradient "
                     "takes 12 fetches.");
    report.plot("value-psnr", "Value PSNR against table size", {"Table size, kB", "PSNR, dB"}, byBytes);

    report.heading("Fetches");
    report.paragraph(
        "Counted by running each filter on a table that counts its reads. Brackets: the paper's Table 2.");
    report.table({{"Value and gradient", "Fetches", "Numbers read", "Paper"},
                  fetchRow<Hermite>("Hermite", 1, "(4, 16)"),
                  fetchRow<Bicubic>("Catmull-Rom, analytic", 1, "(16, 16)"),
                  fetchRow<Differences<Bicubic>>("Catmull-Rom, differences", 1, ""),
                  fetchRow<FastBicubic>("Fast bicubic, value alone", 4, "(4, 16)"),
                  fetchRow<Differences<FastBicubic>>("Fast bicubic, differences", 4, "(8, 32)"),
                  fetchRow<Differences<Bilinear>>("Bilinear, differences", 4, "(5, 20)")});
    report.paragraph(
        "The paper counts each of the four extra samples as one fetch. Here each is a whole lookup in the "
        "same\nfilter, and the five lookups of Catmull-Rom share one block of texels.");
}

void mipAccuracy(Report& report) {
    sh::Expansion f = Random().expansion(8);
    f(0, 0) += 40;
    const sh::Evaluator<double> truth(f);
    const auto chain = buildMips(bake<Cube>(f, 32));
    const std::array paper{"(1.3, 7.3)", "(5.4, 15.6)", "(21.0, 26.8)"};
    std::vector<Row> rows{
        {"Level", "Ours", "Box-filtered RGBA", "Ratio", "Box-filtered, slopes rescaled", "Paper"}};
    for (int level = 1; level <= 3; ++level) {
        const double ours = meanNormalError(chain.levels()[std::size_t(level)], truth);
        const double naive = meanNormalError(boxFiltered(f, 32, level, false), truth);
        rows.push_back({std::to_string(level), fixed(ours, 2), fixed(naive, 2), fixed(naive / ours),
                        fixed(meanNormalError(boxFiltered(f, 32, level, true), truth), 2),
                        paper[std::size_t(level - 1)]});
    }
    report.heading("Mip levels");
    report.paragraph("Mean normal error in degrees, from N=32, for the function above raised until it is "
                     "positive. The truth is the\n"
                     "function itself, since a level should keep all that it can hold. Brackets: the paper's "
                     "Table 4, consistent\n"
                     "and naive, against a filtered truth.");
    report.table(rows);
}

} // namespace sphermite::experiments
