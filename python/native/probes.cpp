#include "calls.hpp"

#include "read/text/probe_files.hpp"

#include <sphermite/probe/fit.hpp>
#include <sphermite/probe/tools.hpp>

namespace sphermite::python {
namespace {

ProbeFile fitProbe(const Input& input, bool yUp) {
    ProbeFile file{{}, yUp};
    runReleased([&] {
        const Progress progress("fitting");
        file.probe =
            ProbeFitter(ProbeFitOptions{})
                .fit(std::vector{readEnvironment(input)}, [&](double share) { progress.report(share); })
                .front();
    });
    file.probe = yUp ? rotateProbe(file.probe, zUpToYUp) : file.probe;
    return file;
}

void reflectProbe(const ProbeFile& file, const py::buffer& normalArray, const py::buffer& viewArray,
                  const py::buffer& alphaArray, const py::buffer& outArray) {
    const auto normals = elementsOf<const glm::vec3>(normalArray),
               views = elementsOf<const glm::vec3>(viewArray);
    const auto alphas = elementsOf<const float>(alphaArray);
    const auto out = elementsOf<Reflection<float>>(outArray);
    runInPieces(out.size(), [&](std::size_t first, std::size_t count) {
        probeReflectionBatch(file.probe, normals.subspan(first, count), views.subspan(first, count),
                             alphas.subspan(first, count), out.subspan(first, count));
    });
}

void irradiateProbe(const ProbeFile& file, const py::buffer& normalArray, const py::buffer& outArray) {
    const auto normals = elementsOf<const glm::vec3>(normalArray);
    const auto out = elementsOf<glm::vec3>(outArray);
    runInPieces(out.size(), [&](std::size_t first, std::size_t count) {
        std::ranges::transform(normals.subspan(first, count), &out[first], [&](const glm::vec3& normal) {
            return probeIrradiance(file.probe.numbers.data(), file.probe.layout, normal);
        });
    });
}

} // namespace

void bindProbes(py::module_& module) {
    py::class_<ProbeFile>(module, "Probe")
        .def("json", probeJson)
        .def("reflect", reflectProbe)
        .def("irradiate", irradiateProbe);
    module.def("fit_probe", fitProbe);
    module.def("read_probe", [](const Input& input) { return readProbe(input.file); });
}

} // namespace sphermite::python
