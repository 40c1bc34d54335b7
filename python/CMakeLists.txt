find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -c "import pybind11; print(pybind11.get_include())"
  OUTPUT_VARIABLE hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_path(SPHERMITE_PYBIND11_INCLUDE pybind11/pybind11.h HINTS ${hint} REQUIRED)

# One copy of the lookups for each instruction set. The baseline comes first, so that where they hold the same
# inline function, the linker keeps the one that runs everywhere.
set(levels baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT WIN32)
  list(APPEND levels avx2 avx512)
endif()
set(avx2_flags -mavx2 -mfma)
set(avx512_flags -mavx512f -mavx512cd -mavx512dq -mavx512bw -mavx512vl -mfma)

Python_add_library(sphermite-python MODULE WITH_SOABI
  native/baking.cpp native/calls.cpp native/drawing.cpp native/inputs.cpp native/module.cpp native/probes.cpp native/sampling.cpp)
set_target_properties(sphermite-python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(sphermite-python SYSTEM PRIVATE ${SPHERMITE_PYBIND11_INCLUDE})
target_link_libraries(sphermite-python PRIVATE sphermite-commands)
sphermite_set_flags(sphermite-python)
set_target_properties(sphermite-python PROPERTIES UNITY_BUILD ${SPHERMITE_QUICK_BUILD} CXX_VISIBILITY_PRESET hidden)
target_compile_options(sphermite-python PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
target_link_options(sphermite-python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

foreach(level IN LISTS levels)
  add_library(sphermite-python-${level} STATIC native/kernels.cpp)
  target_link_libraries(sphermite-python-${level} PRIVATE sphermite-compiled)
  target_compile_definitions(sphermite-python-${level} PRIVATE SPHERMITE_KERNELS=${level}Kernels)
  target_compile_options(sphermite-python-${level} PRIVATE ${${level}_flags})
  sphermite_set_flags(sphermite-python-${level})
  target_link_libraries(sphermite-python PRIVATE sphermite-python-${level})
endforeach()
