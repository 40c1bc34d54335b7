# One library for each folder, of all the files in it. Each links only what it may use.
function(sphermite_add_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(sphermite-${folder} STATIC ${sources})
  target_include_directories(sphermite-${folder} PUBLIC .)
  sphermite_compile_in_groups(sphermite-${folder})
endfunction()

# Builds SOURCES into a layer if every variable of FOUND is true. Else the layer's left_out.cpp stands in for them.
# The tool has every reader, so for it a missing package is an error.
function(sphermite_use_package folder name debian_package)
  cmake_parse_arguments(ARG "" "" "FOUND;SOURCES;INCLUDE;LINK" ${ARGN})
  foreach(variable IN LISTS ARG_FOUND)
    if(NOT ${variable} AND SPHERMITE_BUILD_CLI)
      message(FATAL_ERROR "The sphermite tool needs what Debian calls ${debian_package}.")
    elseif(NOT ${variable})
      message(STATUS "Sphermite is built without ${debian_package}")
      list(TRANSFORM ARG_SOURCES PREPEND ${folder}/)
      set_source_files_properties(${ARG_SOURCES} PROPERTIES HEADER_FILE_ONLY ON)
      target_compile_definitions(sphermite-${folder} PRIVATE SPHERMITE_WITHOUT_${name})
      # The shared header was compiled without this macro.
      set_target_properties(sphermite-${folder} PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
      return()
    endif()
  endforeach()
  target_include_directories(sphermite-${folder} SYSTEM PRIVATE ${ARG_INCLUDE})
  target_link_libraries(sphermite-${folder} PRIVATE ${ARG_LINK})
endfunction()

find_package(assimp QUIET)
find_package(embree QUIET)
find_package(OpenEXR QUIET)
find_library(SPHERMITE_ZSTD_LIBRARY zstd)
find_path(SPHERMITE_ZSTD_INCLUDE zstd.h)
# Debian's NIFTI package configuration names a file that it does not ship.
find_path(SPHERMITE_NIFTI_INCLUDE nifti2_io.h PATH_SUFFIXES nifti)
find_library(SPHERMITE_NIFTI_LIBRARY nifti2)
find_library(SPHERMITE_TINYGLTF_LIBRARY tinygltf)
find_library(SPHERMITE_TINYOBJ_LIBRARY tinyobjloader)

sphermite_add_layer(options)
target_link_libraries(sphermite-options PUBLIC sphermite::compiled)

sphermite_add_layer(read)
target_link_libraries(sphermite-read PUBLIC sphermite-options PRIVATE ${CMAKE_DL_LIBS})
sphermite_use_package(read ZLIB zlib1g-dev FOUND ZLIB_FOUND LINK ZLIB::ZLIB)
sphermite_use_package(read ZSTD libzstd-dev FOUND SPHERMITE_ZSTD_LIBRARY SPHERMITE_ZSTD_INCLUDE
  INCLUDE ${SPHERMITE_ZSTD_INCLUDE} LINK ${SPHERMITE_ZSTD_LIBRARY})
sphermite_use_package(read JSON nlohmann-json3-dev FOUND nlohmann_json_FOUND
  SOURCES text/probe_json.cpp volume/json_sidecar.cpp LINK nlohmann_json::nlohmann_json)
sphermite_use_package(read STB libstb-dev FOUND SPHERMITE_STB_INCLUDE
  SOURCES raster/plain_image.cpp INCLUDE ${SPHERMITE_STB_INCLUDE})
sphermite_use_package(read OPENEXR libopenexr-dev FOUND OpenEXR_FOUND SOURCES raster/exr_file.cpp LINK OpenEXR::OpenEXR)
sphermite_use_package(read NIFTI libnifti-dev FOUND SPHERMITE_NIFTI_LIBRARY SPHERMITE_NIFTI_INCLUDE ZLIB_FOUND
  SOURCES volume/nifti.cpp INCLUDE ${SPHERMITE_NIFTI_INCLUDE} LINK ${SPHERMITE_NIFTI_LIBRARY})
sphermite_use_package(read TINYOBJ libtinyobjloader-dev FOUND SPHERMITE_TINYOBJ_LIBRARY
  SOURCES mesh/obj.cpp LINK ${SPHERMITE_TINYOBJ_LIBRARY})
# tinygltf must come first: Assimp brings Draco, which exports another release of it under the same names.
sphermite_use_package(read TINYGLTF libtinygltf-dev FOUND SPHERMITE_TINYGLTF_LIBRARY
  SOURCES mesh/gltf.cpp LINK ${SPHERMITE_TINYGLTF_LIBRARY})
sphermite_use_package(read ASSIMP libassimp-dev FOUND assimp_FOUND SOURCES mesh/assimp_mesh.cpp LINK assimp::assimp)
# Nothing in these is hot, and optimising the JSON parser takes longer than all the rest.
set_source_files_properties(read/text/probe_json.cpp read/volume/json_sidecar.cpp
  PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

sphermite_add_layer(make)
target_link_libraries(sphermite-make PUBLIC sphermite-read)
sphermite_use_package(make EMBREE libembree-dev FOUND embree_FOUND SOURCES mesh_scene.cpp LINK embree)
set_source_files_properties(make/any_grid.cpp PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)
include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
sphermite_translate_shaders(${PROJECT_BINARY_DIR}/shaders)
foreach(language glsl hlsl wgsl)
  sphermite_embed_file(sphermite-make flat_${language} ${PROJECT_BINARY_DIR}/shaders/sphermite-flat.${language})
endforeach()
sphermite_embed_file(sphermite-make hlsl ${SPHERMITE_SHADER_DIR}/hlsl/sphermite.hlsl)
sphermite_embed_file(sphermite-make wgsl ${SPHERMITE_SHADER_DIR}/wgsl/sphermite.wgsl)

if(SPHERMITE_BUILD_VULKAN)
  if(NOT SPHERMITE_CAN_DRAW)
    message(FATAL_ERROR "Drawing needs what Debian calls ${SPHERMITE_DRAWING_PACKAGES}.")
  endif()
  sphermite_add_layer(scene)
  target_include_directories(sphermite-scene SYSTEM PRIVATE ${SPHERMITE_STB_INCLUDE})
  target_link_libraries(sphermite-scene PUBLIC sphermite-make sphermite-vulkan-internals nlohmann_json::nlohmann_json ZLIB::ZLIB)
  sphermite_embed_file(sphermite-scene font ${SPHERMITE_FONT})
  include(${PROJECT_SOURCE_DIR}/cmake/WebPage.cmake)
  sphermite_embed_web_page(sphermite-scene)
endif()
