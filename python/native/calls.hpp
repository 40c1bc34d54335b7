// What the parts of the extension share. Arrays come as buffers and are allocated in Python, so that one
// build serves NumPy 1 and 2.
#pragma once

#include "make/map_bake.hpp"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <mutex>

namespace sphermite::python {

namespace py = pybind11;
using namespace toolkit;
using Arguments = std::vector<std::string>;

/// Runs `work` without the GIL. Ctrl-C stops it at its next report of progress, and its messages go to Python
/// afterwards.
void runReleased(const std::function<void()>& work);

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

void bindInputs(py::module_& module);
void bindSampling(py::module_& module);
void bindBaking(py::module_& module);
void bindProbes(py::module_& module);
void bindDrawing(py::module_& module);

} // namespace sphermite::python
