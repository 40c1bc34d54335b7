// Paths and arrays as the toolkit's inputs. Python has checked their shapes, and keeps borrowed ones alive.
#include "calls.hpp"

#include "options/names.hpp"

namespace sphermite::python {
namespace {

Input held(const Path& name, Data data) {
    return {name, std::make_shared<const Data>(std::move(data))};
}

Input shInput(const py::buffer& coefficients, int degree, bool even, const std::string& basis) {
    if (std::ranges::count(wordsOf(basisNames), basis) == 0) {
        throw UsageError("basis", "there is no basis named " + basis);
    }
    const sh::Convention convention = valueOf(basisNames, basis);
    sh::Expansion expansion(sh::Band(degree, even ? Symmetry::Even : Symmetry::None),
                            copyOf<double>(coefficients));
    return held(coefficientsName, ShText{{sh::convert(std::move(expansion), convention)}, convention});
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
                   bool isNested, const std::map<std::string, std::string>& attributes) {
    return held(arrayName, GriddedData{copyOf<double>(values),
                                       std::size_t(values.request().shape[0]),
                                       std::move(latitudes),
                                       std::move(longitudes),
                                       isNested,
                                       {},
                                       attributes});
}

Input meshInput(const py::buffer& vertices, const py::buffer& triangles) {
    Mesh mesh;
    mesh.positions = copyOf<glm::dvec3>(vertices);
    mesh.triangles = copyOf<glm::uvec3>(triangles);
    return held(meshName, std::move(mesh));
}

/// `voxels` has four axes of float32 or float64, with any strides.
Input volumeInput(const py::buffer& voxels, const std::optional<py::buffer>& affine, bool hasValueAxis) {
    const py::buffer_info info = voxels.request();
    VolumeHeader header;
    header.path = arrayName;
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
    return held(arrayName, std::move(header));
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
    module.def("image_input", imageInput);
    module.def("gridded_input", griddedInput);
    module.def("gridded_arrays", [](const Input& input) {
        const auto data = input.read<GriddedData>();
        const auto bytes = std::as_bytes(std::span(data->values));
        return py::make_tuple(py::bytes(reinterpret_cast<const char*>(bytes.data()), bytes.size()),
                              data->latitudes, data->longitudes);
    });
    module.def("mesh_input", meshInput);
    module.def("volume_input", volumeInput, py::keep_alive<0, 1>());
}

} // namespace sphermite::python
