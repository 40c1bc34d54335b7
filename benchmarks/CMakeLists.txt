add_executable(sphermite-compiler-figures compiler_figures.cpp)
target_include_directories(sphermite-compiler-figures PRIVATE . ../tests)
target_link_libraries(sphermite-compiler-figures PRIVATE sphermite-vulkan-internals)
sphermite_set_flags(sphermite-compiler-figures)
sphermite_embed_shaders(sphermite-compiler-figures cube_queries.comp queries.comp ../tests/support/device_bake.comp)
if(SPHERMITE_BUILD_TESTS)
  foreach(family navi21 polaris10)
    add_test(NAME gpu:no-spills-on-${family}
      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/compiler_figures.sh $<TARGET_FILE:sphermite-compiler-figures> ${family})
    set_tests_properties(gpu:no-spills-on-${family} PROPERTIES SKIP_RETURN_CODE 77)
  endforeach()
endif()
if(NOT SPHERMITE_BUILD_BENCHMARKS)
  return()
endif()

find_package(benchmark REQUIRED)
find_path(SPHERMITE_HEALPIX_INCLUDE healpix_map.h PATH_SUFFIXES healpix_cxx REQUIRED)
foreach(peer sharp healpix_cxx GeographicLib)
  find_library(SPHERMITE_${peer}_LIBRARY ${peer} REQUIRED)
  list(APPEND peers ${SPHERMITE_${peer}_LIBRARY})
endforeach()

add_library(sphermite-report STATIC experiments/report.cpp)
target_link_libraries(sphermite-report PUBLIC sphermite-scene)
sphermite_set_flags(sphermite-report)

add_executable(sphermite-bench
  bakes.cpp
  cpu_caches.cpp
  cpu_queries.cpp
  device_bakes.cpp
  filter_table.cpp
  glyph_frames.cpp
  gpu_queries.cpp
  grids.cpp
  high_degree.cpp
  impostors.cpp
  legendre.cpp
  probes.cpp
  splines.cpp
  support/contenders.cpp
  support/harness.cpp
  support/query_job.cpp)
target_include_directories(sphermite-bench PRIVATE . ../tests)
target_include_directories(sphermite-bench SYSTEM PRIVATE ${SPHERMITE_STB_INCLUDE} ${SPHERMITE_HEALPIX_INCLUDE})
target_compile_definitions(sphermite-bench PRIVATE SPHERMITE_DATA_DIR="${SPHERMITE_DATA_DIR}")
target_link_libraries(sphermite-bench PRIVATE sphermite-report sphermite-vulkan-internals benchmark::benchmark ${peers})
set_source_files_properties(cpu_caches.cpp cpu_queries.cpp grids.cpp probes.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native"
  SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(probes.cpp PROPERTIES COMPILE_DEFINITIONS SPHERMITE_TOOL="$<TARGET_FILE:sphermite-cli>")
add_dependencies(sphermite-bench sphermite-cli)
sphermite_compile_in_groups(sphermite-bench)
sphermite_embed_shaders(sphermite-bench cube_queries.comp mesh.frag mesh.vert queries.comp ../tests/support/device_bake.comp)

add_executable(sphermite-experiments
  experiments/grids.cpp
  experiments/layouts.cpp
  experiments/main.cpp
  experiments/probes.cpp
  experiments/surfaces.cpp
  experiments/values.cpp)
target_include_directories(sphermite-experiments PRIVATE ../tests)
target_compile_definitions(sphermite-experiments PRIVATE SPHERMITE_DATA_DIR="${SPHERMITE_DATA_DIR}")
target_link_libraries(sphermite-experiments PRIVATE sphermite-report)
set_source_files_properties(experiments/layouts.cpp PROPERTIES COMPILE_OPTIONS -march=native SKIP_PRECOMPILE_HEADERS ON)
sphermite_compile_in_groups(sphermite-experiments)
