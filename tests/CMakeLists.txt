find_package(Catch2 REQUIRED)
include(Catch)

add_library(sphermite-test-main STATIC)
if(Catch2_VERSION VERSION_LESS 3)
  target_sources(sphermite-test-main PRIVATE support/catch2_main.cpp)
  target_compile_options(sphermite-test-main PRIVATE -O0)
  target_link_libraries(sphermite-test-main PUBLIC Catch2::Catch2)
else()
  file(CONFIGURE OUTPUT empty.cpp CONTENT "")
  target_sources(sphermite-test-main PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
  target_link_libraries(sphermite-test-main PUBLIC Catch2::Catch2WithMain)
endif()
target_include_directories(sphermite-test-main PUBLIC .)
target_compile_definitions(sphermite-test-main INTERFACE
  SPHERMITE_DATA_DIR="${SPHERMITE_DATA_DIR}" SPHERMITE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

function(sphermite_add_tests name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name}-tests ${ARG_SOURCES})
  target_link_libraries(${name}-tests PRIVATE sphermite-test-main ${ARG_LIBRARIES})
  target_compile_options(${name}-tests PRIVATE $<IF:$<STREQUAL:${name},tool>,-O0,-O1>)
  sphermite_set_warnings(${name}-tests)
  catch_discover_tests(${name}-tests TEST_PREFIX "${name}: " PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 300)
endfunction()

set(library_tests
  library/bake_test.cpp
  library/dispatch_test.cpp
  library/extension_test.cpp
  library/extremes_test.cpp
  library/fibonacci_test.cpp
  library/filter_test.cpp
  library/grid_batch_test.cpp
  library/grid_ray_test.cpp
  library/grid_storage_test.cpp
  library/grid_test.cpp
  library/ktx2_test.cpp
  library/number_text_test.cpp
  library/octahedral_test.cpp
  library/mips_tolerance_test.cpp
  library/probe_test.cpp
  library/ray_test.cpp
  library/sh_test.cpp
  library/sh_tools_test.cpp
  library/terrain_test.cpp)
sphermite_add_tests(library SOURCES ${library_tests} LIBRARIES sphermite-compiled)

option(SPHERMITE_TEST_NATIVE "Also test batches in this machine's widest SIMD, which takes other paths" ON)
if(SPHERMITE_TEST_NATIVE)
  sphermite_add_tests(native SOURCES library/filter_test.cpp library/grid_batch_test.cpp LIBRARIES sphermite-compiled)
  target_compile_options(native-tests PRIVATE -march=native)
endif()

option(SPHERMITE_TEST_SANITIZED "Also run the library's tests under ASan and UBSan" ON)
if(SPHERMITE_TEST_SANITIZED)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  sphermite_add_compiled(sphermite-compiled-sanitized)
  target_compile_options(sphermite-compiled-sanitized PUBLIC ${sanitizers} -O1 -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  target_link_options(sphermite-compiled-sanitized PUBLIC ${sanitizers})
  sphermite_add_tests(sanitized SOURCES ${library_tests} LIBRARIES sphermite-compiled-sanitized)
endif()

if(SPHERMITE_BUILD_CLI)
  sphermite_add_tests(gpu
    SOURCES gpu/body_test.cpp gpu/glyph_test.cpp gpu/grid_test.cpp gpu/layout_twins_test.cpp
            gpu/probe_twins_test.cpp gpu/timestamps_test.cpp gpu/twins_test.cpp
    LIBRARIES sphermite-tool sphermite-vulkan-internals)
  sphermite_embed_shaders(gpu-tests gpu/grid_twins.comp gpu/layout_twins.comp gpu/probe_twins.comp gpu/twins.comp)

  find_package(OpenEXR REQUIRED)
  sphermite_add_tests(tool
    SOURCES support/tool.cpp tool/bodies_test.cpp tool/compression_test.cpp tool/glyphs_test.cpp tool/grids_test.cpp tool/maps_test.cpp
            tool/probes_test.cpp tool/text_test.cpp tool/volume_test.cpp
    LIBRARIES sphermite-tool OpenEXR::OpenEXR)
  target_compile_definitions(tool-tests PRIVATE
    SPHERMITE_TOOL="$<TARGET_FILE:sphermite-cli>" SPHERMITE_PEERS_DIR="${PROJECT_BINARY_DIR}/peers")
  add_dependencies(tool-tests sphermite-cli)
  add_test(NAME tool:window COMMAND xvfb-run -a -s "-screen 0 1280x800x24"
           ${CMAKE_CURRENT_SOURCE_DIR}/tool/view_test.sh $<TARGET_FILE:sphermite-cli>)
  set_tests_properties(tool:window PROPERTIES TIMEOUT 300)

  set(scripts ${CMAKE_CURRENT_SOURCE_DIR}/package)
  foreach(way installed fetched packed)
    add_test(NAME package:${way} COMMAND ${scripts}/package_test.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
    set_tests_properties(package:${way} PROPERTIES RESOURCE_LOCK install-manifest)
  endforeach()
  foreach(check shaders layers)
    add_test(NAME package:${check} COMMAND ${scripts}/${check}_test.sh ${PROJECT_SOURCE_DIR})
  endforeach()
  add_test(NAME package:docs COMMAND ${scripts}/docs_test.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
endif()
