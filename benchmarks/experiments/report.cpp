#include "report.hpp"

#include "scene/canvas.hpp"
#include "scene/outputs.hpp"

#include <iomanip>
#include <iostream>

namespace sphermite::experiments {

std::string fixed(double number, int decimals) {
    std::ostringstream text;
    text << std::fixed << std::setprecision(decimals) << number;
    return text.str();
}

std::string plotSvg(const Axes& axes, const std::vector<Series>& series) {
    const auto scaled = [&](const glm::dvec2& point) {
        return glm::dvec2(std::log10(point.x), axes.logY ? std::log10(point.y) : point.y);
    };
    glm::dvec2 low(1e300), high(-1e300);
    for (const Series& line : series) {
        for (const glm::dvec2& point : line.points) {
            low = glm::min(low, scaled(point));
            high = glm::max(high, scaled(point));
        }
    }
    const glm::dvec2 margin = 0.05 * (high - low);
    low -= margin;
    high += margin;
    const auto place = [&](const glm::dvec2& point) {
        return glm::round(glm::dvec2(60, 340) + glm::dvec2(470, -325) * (scaled(point) - low) / (high - low));
    };

    std::ostringstream svg;
    const std::size_t height = std::max<std::size_t>(385, 24 + 19 * series.size());
    svg << R"(<svg xmlns="http://www.w3.org/2000/svg" width="780" height=")" << height
        << R"(" font-family="sans-serif" font-size="13">)" << '\n'
        << R"(<rect width="780" height="100%" fill="white"/><rect x="60" y="15" width="470" height="325" fill="none" stroke="#888"/>)"
        << '\n';
    const auto label = [&](const glm::dvec2& at, const char* anchor, const auto& text) {
        svg << "<text x=\"" << at.x << "\" y=\"" << at.y << "\" text-anchor=\"" << anchor << "\">" << text
            << "</text>\n";
    };
    const auto logTicks = [](double from, double to) {
        std::vector<double> ticks;
        for (int step = 3 * int(std::floor(from)); step < 3 * to + 3; ++step) {
            const int decade = int(std::floor(step / 3.0));
            const double tick = std::pow(10, decade) * std::array{1, 2, 5}[std::size_t(step - 3 * decade)];
            if (std::log10(tick) >= from && std::log10(tick) <= to &&
                (to - from < 2.5 || step == 3 * decade)) {
                ticks.push_back(tick);
            }
        }
        return ticks;
    };
    std::vector<double> yTicks = axes.logY ? logTicks(low.y, high.y) : std::vector<double>();
    for (int tick = int(std::ceil(low.y / 10)) * 10; !axes.logY && tick <= high.y; tick += 10) {
        yTicks.push_back(tick);
    }
    for (const double tick : logTicks(low.x, high.x)) {
        svg << "<path d=\"M" << place({tick, 1}).x << " 15v325\" stroke=\"#ddd\"/>";
        label({place({tick, 1}).x, 356}, "middle", tick);
    }
    for (const double tick : yTicks) {
        svg << "<path d=\"M60 " << place({1, tick}).y << "h470\" stroke=\"#ddd\"/>";
        label({54, place({1, tick}).y + 4}, "end", tick);
    }
    label({295, 376}, "middle", axes.x);
    svg << R"svg(<text transform="translate(16 178) rotate(-90)" text-anchor="middle">)svg" << axes.y
        << "</text>\n";
    const std::array colors{"#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"};
    std::vector<glm::dvec2> numbered;
    for (std::size_t i = 0; i < series.size(); ++i) {
        const double legend = 24 + 19 * double(i);
        svg << R"(<g fill="none" stroke-width="2" stroke=")" << colors[i % colors.size()]
            << (i < colors.size()       ? ""
                : i < 2 * colors.size() ? "\" stroke-dasharray=\"6 3"
                                        : "\" stroke-dasharray=\"2 2")
            << "\">";
        std::ostringstream path;
        for (const glm::dvec2& point : series[i].points) {
            path << (&point == series[i].points.data() ? 'M' : 'L') << place(point).x << ' '
                 << place(point).y;
            svg << "<circle r=\"2.5\" cx=\"" << place(point).x << "\" cy=\"" << place(point).y << "\"/>";
        }
        svg << "<path d=\"" << path.str() << "M542 " << legend << "h22\"/></g>";
        label({570, legend + 4}, "start",
              series[i].points.size() == 1 ? std::to_string(i + 1) + " " + series[i].name : series[i].name);
        if (series[i].points.size() == 1) {
            // The numbers of points that coincide stand side by side.
            glm::dvec2 at = place(series[i].points[0]) + glm::dvec2(6, 4);
            for (const glm::dvec2& taken : numbered) {
                at.x = glm::distance(at, taken) < 14 ? taken.x + 18 : at.x;
            }
            numbered.push_back(at);
            label(at, "start", i + 1);
        }
    }
    svg << "</svg>\n";
    return svg.str();
}

Report::Report(std::filesystem::path folder, std::string name, const std::string& title)
    : folder_(std::move(folder)), name_(std::move(name)), text_("# " + title + "\n") {
    std::filesystem::create_directories(folder_ / "figures");
}

void Report::heading(const std::string& text) {
    std::cerr << text << '\n';
    paragraph("## " + text);
}

void Report::paragraph(const std::string& text) {
    text_ += "\n" + text + "\n";
}

void Report::table(const std::vector<Row>& rows) {
    text_ += "\n";
    for (const Row& row : rows) {
        for (const std::string& cell : row) {
            text_ += "| " + cell + " ";
        }
        text_ += "|\n";
        for (std::size_t column = 0; &row == rows.data() && column <= row.size(); ++column) {
            text_ += column == 0 ? "|---" : column < row.size() ? "|--:" : "|\n";
        }
    }
}

void Report::plot(const std::string& name, const std::string& description, const Axes& axes,
                  const std::vector<Series>& series) {
    toolkit::Outputs outputs;
    outputs.addText(folder_ / "figures" / (name + ".svg"), plotSvg(axes, series));
    outputs.commit();
    paragraph("![" + description + "](figures/" + name + ".svg)");
}

void Report::strip(const std::string& name, const std::string& description,
                   const std::vector<std::pair<std::string, vulkan::Picture>>& pictures) {
    const glm::vec4 black(0, 0, 0, 1);
    const glm::ivec2 size(pictures.front().second.width, pictures.front().second.height);
    vulkan::Picture all = toolkit::blankPicture({size.x * int(pictures.size()), size.y + 28}, black);
    for (int i = 0; const auto& [label, picture] : pictures) {
        toolkit::paste(picture, all, {i * size.x, 28});
        toolkit::drawText(all, label, {i++ * size.x + size.x / 2, 14}, 11, black);
    }
    toolkit::Outputs outputs;
    outputs.addPng(folder_ / "figures" / (name + ".png"), all);
    outputs.commit();
    paragraph("![" + description + "](figures/" + name + ".png)");
}

void Report::save() const {
    toolkit::Outputs outputs;
    outputs.addText(folder_ / (name_ + ".md"), text_);
    outputs.commit();
}

} // namespace sphermite::experiments
