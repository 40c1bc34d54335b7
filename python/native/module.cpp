#include "calls.hpp"

#include <sphermite/version.hpp>

namespace sphermite::python {
namespace {

void raiseAs(const char* kind, const std::exception& error) {
    const py::object made =
        py::module_::import("sphermite._calls").attr("error_of")(kind, py::bytes(error.what()));
    PyErr_SetObject(py::type::of(made).ptr(), made.ptr());
}

void translate(std::exception_ptr failure) {
    try {
        std::rethrow_exception(std::move(failure));
    } catch (const UsageError& error) {
        raiseAs("usage", error);
    } catch (const sphermite::FileError& error) {
        raiseAs("file", error);
    } catch (const std::system_error& error) {
        raiseAs("file", error);
    }
}

} // namespace
} // namespace sphermite::python

// NOLINTNEXTLINE(readability-identifier-naming): Python looks for this name.
PYBIND11_MODULE(_native, extension) {
    using namespace sphermite::python;
    py::register_local_exception_translator(translate);
    extension.attr("version") =
        py::make_tuple(SPHERMITE_VERSION_MAJOR, SPHERMITE_VERSION_MINOR, SPHERMITE_VERSION_PATCH);
    bindInputs(extension);
    bindSampling(extension);
    bindBaking(extension);
    bindProbes(extension);
    bindDrawing(extension);
}
