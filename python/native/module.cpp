#include "calls.hpp"

#include <sphermite/version.hpp>

namespace sphermite::python {
namespace {

void raiseAs(PyObject* type, const std::string& message, const std::string& option = "") {
    const py::object error =
        py::handle(type)(py::reinterpret_steal<py::str>(PyUnicode_DecodeFSDefault(message.c_str())));
    if (!option.empty()) {
        error.attr("option") = spell(option);
    }
    PyErr_SetObject(type, error.ptr());
}

void translate(std::exception_ptr failure) {
    try {
        std::rethrow_exception(std::move(failure));
    } catch (const BadValue& error) {
        raiseAs(PyExc_ValueError, spell(error.option()) + ": " + error.what(), error.option());
    } catch (const UsageError& error) {
        raiseAs(PyExc_ValueError, error.what(), error.option());
    } catch (const toolkit::FileError& error) {
        const std::array inMemory{arrayName, coefficientsName, functionName, meshName, tableName};
        raiseAs(std::ranges::count(inMemory, error.file()) > 0 ? PyExc_ValueError : PyExc_OSError,
                error.what());
    } catch (const sphermite::FileError& error) {
        raiseAs(PyExc_OSError, error.what());
    } catch (const std::system_error& error) {
        raiseAs(PyExc_OSError, error.what());
    }
}

} // namespace

#if defined(SPHERMITE_DRAWING_PACKAGES)
void bindDrawing(py::module_& module) {
    for (const char* name : {"glyphs", "render", "png"}) {
        module.def(name, [](const py::args& /*arguments*/) {
            throw std::runtime_error("nothing can be drawn: " + leftOutOfBuild(SPHERMITE_DRAWING_PACKAGES));
        });
    }
}
#endif

} // namespace sphermite::python

// NOLINTNEXTLINE(readability-identifier-naming): Python looks for this name.
PYBIND11_MODULE(_native, extension) {
    using namespace sphermite::python;
    py::register_local_exception_translator(translate);
    extension.attr("version") =
        py::make_tuple(SPHERMITE_VERSION_MAJOR, SPHERMITE_VERSION_MINOR, SPHERMITE_VERSION_PATCH);
    prepareCalls();
    bindOptions(extension);
    bindInputs(extension);
    bindConventions(extension);
    bindSampling(extension);
    bindBaking(extension);
    bindProbes(extension);
    bindDrawing(extension);
}
