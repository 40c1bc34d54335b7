# Settings for the project's own compiled targets. None of them reaches a consumer.

function(sphermite_set_warnings target)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
                           $<$<BOOL:${SPHERMITE_WERROR}>:-Werror>)
  endif()
  # GCC 12 sees overlapping copies in every "text" + std::string.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# The library's heavy functions, compiled once. See include/sphermite/detail/compiled.hpp.
function(sphermite_add_compiled target)
  set(source ${PROJECT_BINARY_DIR}/generated/implementation.cpp)
  file(CONFIGURE OUTPUT ${source} CONTENT "#define SPHERMITE_IMPLEMENTATION\n#include <sphermite/sphermite.hpp>\n")
  add_library(${target} STATIC ${source})
  target_link_libraries(${target} PUBLIC sphermite)
  target_compile_definitions(${target} PUBLIC SPHERMITE_COMPILED)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_NAME compiled)
  sphermite_set_warnings(${target})
endfunction()
