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
# The library's asserts are on in the tests.
target_compile_options(sphermite-test-main PUBLIC -UNDEBUG)
target_compile_definitions(sphermite-test-main INTERFACE
  SPHERMITE_DATA_DIR="${SPHERMITE_DATA_DIR}" SPHERMITE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# The library's tests compute much, and get the user's flags as they are. The others mostly wait for the tool or
# the device.
foreach(level 0 1)
  sphermite_add_precompiled(tests-precompiled-O${level} support/catch.hpp <sphermite/sphermite.hpp> <random>)
  sphermite_set_warnings(tests-precompiled-O${level})
  target_compile_options(tests-precompiled-O${level} PRIVATE -O${level})
  target_link_libraries(tests-precompiled-O${level} PRIVATE sphermite-test-main)
endforeach()

function(sphermite_add_tests name)
  cmake_parse_arguments(ARG "" "LEVEL" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name}-tests ${ARG_SOURCES})
  target_link_libraries(${name}-tests PRIVATE sphermite-test-main ${ARG_LIBRARIES})
  target_compile_options(${name}-tests PRIVATE -O${ARG_LEVEL})
  sphermite_set_warnings(${name}-tests)
  sphermite_share_precompiled(${name}-tests tests-precompiled-O${ARG_LEVEL})
  sphermite_group_files(${name}-tests)
  if(CMAKE_CROSSCOMPILING)
    # An emulator is slow to start.
    add_test(NAME ${name} COMMAND ${name}-tests)
  else()
    catch_discover_tests(${name}-tests TEST_PREFIX "${name}: " PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 300)
  endif()
endfunction()

file(GLOB library_tests CONFIGURE_DEPENDS library/*.cpp)
sphermite_add_tests(library LEVEL 1 SOURCES ${library_tests} LIBRARIES sphermite-compiled)

# Compiled here for the lint. package/toolchains_test.sh builds and runs it in each hostile setting.
add_library(engine-check OBJECT EXCLUDE_FROM_ALL package/engine.cpp package/other_names.cpp package/wide_part.cpp)
target_link_libraries(engine-check PRIVATE sphermite-compiled)

if(SPHERMITE_BUILD_TOOLKIT)
  file(GLOB toolkit_tests CONFIGURE_DEPENDS toolkit/*.cpp)
  sphermite_add_tests(toolkit LEVEL 0 SOURCES ${toolkit_tests} LIBRARIES sphermite-make)
endif()

if(SPHERMITE_BUILD_CLI)
  sphermite_add_tests(gpu LEVEL 1
    SOURCES gpu/body_test.cpp gpu/device_bake_test.cpp gpu/engine_test.cpp gpu/fibonacci_test.cpp gpu/glyph_test.cpp
            gpu/grid_test.cpp gpu/native_cube_test.cpp gpu/timestamps_test.cpp gpu/twins_test.cpp
    LIBRARIES sphermite-scene sphermite-vulkan-internals)
  sphermite_embed_shaders(gpu-tests gpu/fibonacci.comp gpu/native_cube.comp gpu/twins.comp support/device_bake.comp)
  file(GLOB shader_cases CONFIGURE_DEPENDS shaders/*.cpp)
  add_executable(shader-cases ${shader_cases})
  target_link_libraries(shader-cases PRIVATE sphermite-vulkan-internals nlohmann_json::nlohmann_json)
  target_include_directories(shader-cases PRIVATE .)
  target_compile_options(shader-cases PRIVATE -O0 -UNDEBUG)
  sphermite_set_warnings(shader-cases)
  sphermite_group_files(shader-cases)
  find_file(SPHERMITE_SWIFTSHADER vk_swiftshader_icd.json PATHS /usr/lib/chromium)
  if(SPHERMITE_SWIFTSHADER OR DEFINED ENV{CI})
    # SwiftShader joins a cube map's faces only for draws, and not for compute. web:examples draws those edges with it.
    add_test(NAME gpu:swiftshader COMMAND gpu-tests "~[cube-edges]")
    set_tests_properties(gpu:swiftshader PROPERTIES
      ENVIRONMENT "VK_ICD_FILENAMES=${SPHERMITE_SWIFTSHADER};SPHERMITE_DEVICE=SwiftShader")
  endif()

  set(environment SPHERMITE_TOOL=$<TARGET_FILE:sphermite-cli> SPHERMITE_BUILD=${PROJECT_BINARY_DIR}
      SPHERMITE_DATA_DIR=${SPHERMITE_DATA_DIR} PYTHONDONTWRITEBYTECODE=1)
  foreach(name examples page twins)
    add_test(NAME web:${name} COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/web/${name}.test.mjs)
    set_tests_properties(web:${name} PROPERTIES ENVIRONMENT "${environment}")
  endforeach()
  if(SPHERMITE_BUILD_PYTHON)
    # The package is tested as users get it: from a wheel, in an environment of its own.
    find_package(Python REQUIRED)
    set(installed ${PROJECT_BINARY_DIR}/python/environment)
    set(packaged_python ${installed}/bin/python)
    add_test(NAME python:install
      COMMAND ${PROJECT_SOURCE_DIR}/python/install.sh ${Python_EXECUTABLE} $<TARGET_FILE:sphermite-python> ${installed})
    set_tests_properties(python:install PROPERTIES FIXTURES_SETUP python)
    file(GLOB names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
    foreach(name IN LISTS names)
      string(REGEX REPLACE "/test_(.*).py" ":\\1" test ${name})
      add_test(NAME ${test} COMMAND ${packaged_python} -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${name})
      set_tests_properties(${test} PROPERTIES FIXTURES_REQUIRED python ENVIRONMENT "${environment}")
      if(name MATCHES "^shaders/")
        set_property(TEST ${test} APPEND PROPERTY ENVIRONMENT PYTHONPATH=${SPHERMITE_SHADER_DIR}:${PROJECT_BINARY_DIR}/peers/python)
      endif()
    endforeach()
  endif()

  set(scripts ${CMAKE_CURRENT_SOURCE_DIR}/package)
  foreach(way installed fetched packed)
    add_test(NAME package:${way} COMMAND ${scripts}/package_test.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
    set_tests_properties(package:${way} PROPERTIES RESOURCE_LOCK install-manifest)
  endforeach()
  foreach(check shaders layers messages)
    add_test(NAME package:${check} COMMAND ${scripts}/${check}_test.sh ${PROJECT_SOURCE_DIR})
  endforeach()
  add_test(NAME package:docs COMMAND ${scripts}/docs_test.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  add_test(NAME package:released COMMAND ${scripts}/released_test.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR} ${packaged_python})
  set_tests_properties(package:released PROPERTIES SKIP_RETURN_CODE 77 FIXTURES_REQUIRED python)
endif()
