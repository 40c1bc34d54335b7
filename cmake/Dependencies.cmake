# What the headers need. The installed package includes this file too.
find_package(Threads REQUIRED)
option(SPHERMITE_FETCH_MISSING "Fetch a pinned GLM, Eigen or xsimd where none that is new enough is installed" ON)

# Defines sphermite::NAME. It stands for TARGET if your project has that already, or else for an installed PACKAGE
# of version MINIMUM or later, or else for the headers in the release at URL.
function(sphermite_need name)
  cmake_parse_arguments(ARG "" "TARGET;PACKAGE;MINIMUM;URL;SHA256;INCLUDE" "" ${ARGN})
  if(TARGET sphermite::${name})
    return()
  endif()
  add_library(sphermite::${name} INTERFACE IMPORTED)

  # Asking for the version would refuse every later major version too.
  set(problem "")
  if(NOT TARGET ${ARG_TARGET})
    find_package(${ARG_PACKAGE} QUIET CONFIG)
    if(NOT TARGET ${ARG_TARGET})
      set(problem "none is installed")
    elseif(${ARG_PACKAGE}_VERSION AND ${ARG_PACKAGE}_VERSION VERSION_LESS ARG_MINIMUM)
      set(problem "the installed one is ${${ARG_PACKAGE}_VERSION}")
    elseif(name STREQUAL "xsimd" AND NOT TARGET xtl)
      # Debian's package names the optional xtl without looking for it.
      set_target_properties(xsimd PROPERTIES INTERFACE_LINK_LIBRARIES "")
    endif()
  endif()
  if(NOT problem)
    target_link_libraries(sphermite::${name} INTERFACE ${ARG_TARGET})
    return()
  endif()

  set(problem "Sphermite needs ${ARG_PACKAGE} ${ARG_MINIMUM} or later, and ${problem}")
  if(NOT SPHERMITE_FETCH_MISSING)
    message(FATAL_ERROR "${problem}. Install it, or turn on SPHERMITE_FETCH_MISSING.")
  endif()
  string(TOUPPER SPHERMITE_${name} setting)
  set(${setting}_URL ${ARG_URL} CACHE STRING "An archive of ${ARG_PACKAGE}, for when none is installed")
  set(${setting}_SHA256 ${ARG_SHA256} CACHE STRING "The checksum of that archive")
  message(STATUS "${problem}: fetching ${${setting}_URL}")
  include(FetchContent)
  if(POLICY CMP0135)
    cmake_policy(SET CMP0135 NEW)
  endif()
  # A folder that does not exist keeps the release's own build, tests and install rules out of yours.
  FetchContent_Declare(sphermite_${name} URL ${${setting}_URL} URL_HASH SHA256=${${setting}_SHA256} SOURCE_SUBDIR none)
  FetchContent_MakeAvailable(sphermite_${name})
  target_include_directories(sphermite::${name} INTERFACE ${sphermite_${name}_SOURCE_DIR}/${ARG_INCLUDE})
endfunction()

sphermite_need(glm TARGET glm::glm PACKAGE glm MINIMUM 0.9.9.8 INCLUDE .
  URL https://github.com/g-truc/glm/archive/refs/tags/1.0.1.tar.gz
  SHA256 9f3174561fd26904b23f0db5e560971cbf9b3cbda0b280f04d5c379d03bf234c)
sphermite_need(eigen TARGET Eigen3::Eigen PACKAGE Eigen3 MINIMUM 3.4 INCLUDE .
  URL https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz
  SHA256 8586084f71f9bde545ee7fa6d00288b264a2b7ac3607b974e54d13e7162c1c72)
sphermite_need(xsimd TARGET xsimd PACKAGE xsimd MINIMUM 8 INCLUDE include
  URL https://github.com/xtensor-stack/xsimd/archive/refs/tags/13.2.0.tar.gz
  SHA256 edd8cd3d548c185adc70321c53c36df41abe64c1fe2c67bc6d93c3ecda82447a)
