// What the parts of the extension share. Arrays come as buffers and are allocated in Python, so that one
// build serves NumPy 1 and 2.
#pragma once

#include "make/requests.hpp"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <mutex>

namespace sphermite::python {

namespace py = pybind11;
using namespace toolkit;

/// The names that data in memory have in messages. What is wrong with those is no fault of a file.
inline const Path arrayName = "the array", coefficientsName = "the coefficients",
                  functionName = "the function", meshName = "the mesh", tableName = "the table";

/// Once, as the module loads.
void prepareCalls();

/// Runs `work` without the GIL. Ctrl-C stops it at its next checkpoint, and its messages go to Python
/// afterwards.
void runReleased(const std::function<void()>& work);
/// The same for `count` quick items, with a checkpoint before each `work(first, count)`.
void runInPieces(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work);
/// Within `runReleased`, and on its thread: runs `work` with the GIL.
void runHeld(const std::function<void()>& work);
/// Unlike pybind11's own call, it is safe in a daemon thread while the interpreter exits.
py::object callPython(const py::handle& function, const py::tuple& arguments);

/// From keywords whose values are lists of uses, each a list of numbers and bytes.
Settings settingsOf(const OptionTable& table, const py::dict& keywords);

/// Of a contiguous array whose numbers make up `Element`s.
template <class Element>
std::span<Element> elementsOf(const py::buffer& array) {
    const py::buffer_info info = array.request(!std::is_const_v<Element>);
    return {static_cast<Element*>(info.ptr), std::size_t(info.size * info.itemsize) / sizeof(Element)};
}

/// The same in a vector of their own.
template <class Element>
std::vector<Element> copyOf(const py::buffer& array) {
    const auto elements = elementsOf<const Element>(array);
    return {elements.begin(), elements.end()};
}

void bindOptions(py::module_& module);
void bindInputs(py::module_& module);
void bindConventions(py::module_& module);
void bindSampling(py::module_& module);
void bindBaking(py::module_& module);
void bindProbes(py::module_& module);
void bindDrawing(py::module_& module);

template <class Numbers>
py::bytes bytesOf(const Numbers& numbers) {
    const auto bytes = std::as_bytes(std::span(numbers));
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

} // namespace sphermite::python
