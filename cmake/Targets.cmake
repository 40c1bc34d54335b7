# Settings for the project's own compiled targets. None of them reaches a consumer.

function(sphermite_set_warnings target)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
                           $<$<BOOL:${SPHERMITE_WERROR}>:-Werror>)
  endif()
  # GCC 12 sees overlapping or overlong copies in every "text" + std::string.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-stringop-overflow)
  endif()
endfunction()

# For all but the library, which must work under any flags. The rest uses exceptions and NaN, whatever flags a
# parent project has set for itself.
function(sphermite_set_flags target)
  sphermite_set_warnings(${target})
  if(NOT MSVC)
    # The same for libraries and programs, which then can share a precompiled header.
    target_compile_options(${target} PRIVATE "$<$<PLATFORM_ID:Linux>:-fPIC;-fno-semantic-interposition>")
    target_compile_options(${target} PRIVATE -fexceptions -fno-fast-math)
  endif()
endfunction()

# A target that holds only a precompiled header. Those who share it must have its flags.
function(sphermite_add_precompiled target)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/empty.cpp CONTENT "")
  add_library(${target} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/generated/empty.cpp)
  target_link_libraries(${target} PRIVATE sphermite)
  target_compile_definitions(${target} PRIVATE SPHERMITE_COMPILED)
  target_precompile_headers(${target} PRIVATE ${ARGN})
endfunction()

function(sphermite_share_precompiled target precompiled)
  if(SPHERMITE_QUICK_BUILD)
    target_precompile_headers(${target} REUSE_FROM ${precompiled})
  endif()
endfunction()

# Compiles several files as one, so that they share the templates that they instantiate. That halves the time, and
# asks that names in anonymous namespaces differ within the target.
function(sphermite_group_files target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SPHERMITE_QUICK_BUILD} UNITY_BUILD_BATCH_SIZE 9)
  # GCC takes each included file for a header.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

function(sphermite_compile_in_groups target)
  sphermite_set_flags(${target})
  sphermite_share_precompiled(${target} sphermite-precompiled)
  sphermite_group_files(${target})
endfunction()
