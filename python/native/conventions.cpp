// The CF conventions for xarray's arrays, by the same code that reads netCDF files.
#include "calls.hpp"

#include "read/raster/cf_axes.hpp"
#include "read/raster/cf_values.hpp"

namespace sphermite::python {
namespace {

using GivenDimension = std::tuple<int, std::string, std::size_t>;
using GivenAttribute = std::tuple<int, std::vector<double>, std::string>;

/// Only coordinates have `numbers`. Those are read whole, or in part along their only dimension.
CfVariable variableOf(const std::string& name, int type, const std::vector<GivenDimension>& dimensions,
                      const std::map<std::string, GivenAttribute>& attributes, bool hasDefaultFill,
                      const py::buffer& numbers) {
    CfVariable variable{name, CfType(type), {}, {}, hasDefaultFill};
    for (const auto& [id, dimension, length] : dimensions) {
        variable.dimensions.push_back({id, dimension, length});
    }
    for (const auto& [key, given] : attributes) {
        variable.attributes[key] = {CfType(std::get<0>(given)), std::get<1>(given), std::get<2>(given)};
    }
    variable.read = [held = std::make_shared<const std::vector<double>>(copyOf<double>(numbers))](
                        const std::vector<std::size_t>& start, const std::vector<std::size_t>& count) {
        const auto all = std::span(*held);
        const auto wanted = start.size() == 1 ? all.subspan(start[0], count[0]) : all;
        return std::vector<double>(wanted.begin(), wanted.end());
    };
    return variable;
}

/// The first variable is the array, and the others are its coordinates.
py::object gridAmong(const std::vector<CfVariable>& all) {
    if (placingOf(all.front(), all) == CfPlacing::None) {
        return py::none();
    }
    CfGrid grid;
    runReleased([&] { grid = gridOf(all.front(), all, arrayName); });
    return py::make_tuple(grid.latitude.dimension, grid.latitude.degrees, grid.longitude.dimension,
                          grid.longitude.degrees);
}

py::tuple decodeInPlace(const CfVariable& variable, const py::buffer& array) {
    const std::span<double> stored = elementsOf<double>(array);
    CfMeaning meaning;
    runReleased([&] { meaning = decodeCf(variable, stored, arrayName); });
    return py::make_tuple(meaning.encoding.scale, meaning.encoding.offset, meaning.validRange.x,
                          meaning.validRange.y, meaning.outOfRange);
}

} // namespace

void bindConventions(py::module_& module) {
    py::class_<CfVariable>(module, "Variable")
        .def(py::init(&variableOf))
        .def("decode", decodeInPlace)
        .def("is_component", isVectorComponent)
        .def("seems_component", seemsVectorComponent)
        .def("degrees_per_unit",
             [](const CfVariable& variable) { return degreesPerUnit(variable, arrayName); });
    module.def("grid_among", gridAmong);
}

} // namespace sphermite::python
