// Paths and arrays as the toolkit's inputs. Python has checked their shapes, and keeps borrowed ones alive.
#include "calls.hpp"

#include "options/names.hpp"
#include "read/memory.hpp"

#include <complex>

namespace sphermite::python {
namespace {

Input held(const Path& name, Data data) {
    return {name, std::make_shared<const Data>(std::move(data))};
}

Input heldExpansion(sh::Expansion expansion, sh::Convention basis) {
    if (!std::ranges::all_of(expansion.coefficients(), [](double number) { return std::isfinite(number); })) {
        throw py::value_error("a coefficient is NaN or infinite");
    }
    ShText text{{}, basis};
    text.channels.push_back(std::move(expansion));
    return held(coefficientsName, std::move(text));
}

Input shInput(const py::buffer& coefficients, int degree, bool even, const std::string& basis) {
    if (std::ranges::count(wordsOf(basisNames), basis) == 0) {
        throw UsageError("basis", "there is no basis named " + basis);
    }
    const sh::Convention convention = valueOf(basisNames, basis);
    sh::Expansion expansion(sh::Band(degree, even ? Symmetry::Even : Symmetry::None));
    const auto given = elementsOf<const double>(coefficients);
    expansion.band().requireCount(given.size());
    runInPieces(given.size(), [&](std::size_t first, std::size_t count) {
        std::copy_n(&given[first], count, &expansion.coefficients()[first]);
    });
    runReleased([&] { sh::convert(expansion.band(), expansion.coefficients(), convention); });
    return heldExpansion(std::move(expansion), convention);
}

/// healpy's alm run order by order, each from its own degree to the highest. They may stop after any order.
Input almInput(const py::buffer& array, int degree) {
    const auto alm = elementsOf<const std::complex<double>>(array);
    sh::Expansion expansion((sh::Band(degree)));
    // A few degrees at a time, so that both reads and writes stay within a few lines of the cache.
    constexpr int together = 64;
    runReleased([&] {
        for (int first = 0; first <= degree; first += together) {
            detail::checkpoint();
            const int last = std::min(first + together - 1, degree);
            for (int m = 0, start = 0; m <= last && start + m < std::ssize(alm); start += degree - m++) {
                for (int l = std::max(first, m); l <= last; ++l) {
                    const std::complex<double> term =
                        alm[std::size_t(start) + std::size_t(l)] * (m > 0 ? std::numbers::sqrt2 : 1);
                    expansion(l, -m) = -term.imag();
                    expansion(l, m) = term.real();
                }
            }
        }
    });
    return heldExpansion(std::move(expansion), sh::Convention::Mrtrix);
}

Input imageInput(const py::buffer& pixels, float whiteLevel) {
    const py::buffer_info info = pixels.request();
    requireReadableSize(info.shape[1], info.shape[0], arrayName);
    ImageFile image{int(info.shape[1]), int(info.shape[0]), std::size_t(info.shape[2]), whiteLevel, {}};
    if (info.itemsize == sizeof(double)) {
        image.append(elementsOf<const double>(pixels));
    } else {
        image.pixels = copyOf<float>(pixels);
    }
    return held(arrayName, std::move(image));
}

/// `values` has the channels on its first axis. HEALPix has no latitudes and no longitudes.
Input griddedInput(const py::buffer& values, std::vector<double> latitudes, std::vector<double> longitudes,
                   bool isNested, const std::map<std::string, std::string>& attributes,
                   std::pair<double, double> validRange, bool isComponent, bool seemsComponent) {
    requireMemory(double(values.request().size) * sizeof(double), arrayName, "a copy of it");
    return held(arrayName, GriddedData{copyOf<double>(values),
                                       std::size_t(values.request().shape[0]),
                                       std::move(latitudes),
                                       std::move(longitudes),
                                       isNested,
                                       {},
                                       attributes,
                                       {validRange.first, validRange.second},
                                       isComponent,
                                       seemsComponent});
}

Input meshInput(const py::buffer& vertices, const py::buffer& triangles) {
    Mesh mesh;
    mesh.positions = copyOf<glm::dvec3>(vertices);
    mesh.triangles = copyOf<glm::uvec3>(triangles);
    return held(meshName, std::move(mesh));
}

/// `voxels` has four axes of float32 or float64, with any strides.
Input volumeInput(const std::string& name, const py::buffer& voxels, const std::optional<py::buffer>& affine,
                  bool hasValueAxis, const std::string& description) {
    const py::buffer_info info = voxels.request();
    VolumeHeader header;
    header.path = name;
    header.formatName = arrayName.string();
    std::ranges::copy(info.shape, header.size.begin());
    header.hasValueAxis = hasValueAxis;
    header.affine = affine ? glm::transpose(elementsOf<const glm::dmat4>(*affine).front()) : glm::dmat4(1);
    header.oriented = affine.has_value();
    header.generate = [start = static_cast<const char*>(info.ptr), strides = info.strides,
                       isDouble = info.itemsize == 8](const glm::ivec3& voxel, std::span<float> values) {
        const char* number = start + voxel.x * strides[0] + voxel.y * strides[1] + voxel.z * strides[2];
        for (float& value : values) {
            value = isDouble ? float(*reinterpret_cast<const double*>(number))
                             : *reinterpret_cast<const float*>(number);
            number += strides[3];
        }
    };
    validate(header);
    declareByDescription(description, header);
    return held(name, std::move(header));
}

} // namespace

void bindInputs(py::module_& module) {
    py::class_<Input>(module, "Input").def(py::init<>());
    module.def("path_input", [](const std::string& path) { return Input{Path(path)}; });
    module.def(
        "bytes_input",
        [](const std::string& name, const py::bytes& bytes) {
            return Input{InputFile(name, std::string_view(bytes))};
        },
        py::keep_alive<0, 2>());
    module.def("sh_input", shInput);
    module.def("alm_input", almInput);
    module.def("sh_bytes", [](const Input& input) {
        return bytesOf(input.read<ShText>()->channels.front().coefficients());
    });
    module.def("image_input", imageInput);
    module.def("gridded_input", griddedInput);
    module.def("gridded_arrays", [](const Input& input) {
        const auto data = input.read<GriddedData>();
        return py::make_tuple(bytesOf(data->values), data->latitudes, data->longitudes);
    });
    module.def("mesh_input", meshInput);
    module.def("volume_input", volumeInput, py::keep_alive<0, 2>());
}

} // namespace sphermite::python
