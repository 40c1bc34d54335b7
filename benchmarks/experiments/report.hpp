// A Markdown page with tables, plots and pictures.
#pragma once

#include <sphermite/vulkan/offscreen.hpp>

#include <filesystem>

namespace sphermite::experiments {

using Row = std::vector<std::string>;

struct Series {
    std::string name;
    std::vector<glm::dvec2> points = {};
};

struct Axes {
    std::string x;
    std::string y;
    bool logY = false;
};

std::string fixed(double number, int decimals = 1);

/// An SVG line plot with a logarithmic x axis.
std::string plotSvg(const Axes& axes, const std::vector<Series>& series);

class Report {
public:
    /// `folder` is docs/, and `name` the page's without its extension.
    Report(std::filesystem::path folder, std::string name, const std::string& title);

    void heading(const std::string& text);
    void paragraph(const std::string& text);
    /// The first row is the header.
    void table(const std::vector<Row>& rows);
    void plot(const std::string& name, const std::string& description, const Axes& axes,
              const std::vector<Series>& series);
    /// Pictures of one size side by side, each under its label.
    void strip(const std::string& name, const std::string& description,
               const std::vector<std::pair<std::string, vulkan::Picture>>& pictures);
    void save() const;

private:
    std::filesystem::path folder_;
    std::string name_;
    std::string text_;
};

void valueAccuracy(Report& report);
void shadedAccuracy(Report& report);
void mipAccuracy(Report& report);
void terrainAccuracy(Report& report);
void hitAccuracy(Report& report);
void quantizationAccuracy(Report& report);
void probeAccuracy(Report& report);
void compareLayouts(Report& report);
void compareGrids(Report& report);

} // namespace sphermite::experiments
