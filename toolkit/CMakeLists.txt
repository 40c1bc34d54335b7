find_package(assimp REQUIRED)
find_package(embree REQUIRED)
find_package(OpenEXR REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_library(SPHERMITE_ZSTD_LIBRARY zstd REQUIRED)
# Debian's NIFTI package configuration names a file that it does not ship.
find_path(SPHERMITE_NIFTI_INCLUDE nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
find_library(SPHERMITE_NIFTI_LIBRARY nifti2 REQUIRED)
find_library(SPHERMITE_TINYGLTF_LIBRARY tinygltf REQUIRED)
find_library(SPHERMITE_TINYOBJ_LIBRARY tinyobjloader REQUIRED)
find_path(SPHERMITE_STB_INCLUDE stb_image_write.h PATH_SUFFIXES stb REQUIRED)

# One library for each folder, of all the files in it. Each links only what it may use.
function(sphermite_add_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(sphermite-${folder} STATIC ${sources})
  target_include_directories(sphermite-${folder} PUBLIC .)
  target_include_directories(sphermite-${folder} SYSTEM PRIVATE ${SPHERMITE_STB_INCLUDE})
  sphermite_compile_in_groups(sphermite-${folder})
endfunction()

sphermite_add_layer(read)
target_include_directories(sphermite-read SYSTEM PRIVATE ${SPHERMITE_NIFTI_INCLUDE})
# tinygltf must come first: Assimp brings Draco, which exports another release of it under the same names.
target_link_libraries(sphermite-read PUBLIC sphermite::compiled nlohmann_json::nlohmann_json ZLIB::ZLIB
                      PRIVATE ${SPHERMITE_TINYGLTF_LIBRARY} assimp::assimp OpenEXR::OpenEXR ${SPHERMITE_NIFTI_LIBRARY} ${SPHERMITE_ZSTD_LIBRARY}
                      ${SPHERMITE_TINYOBJ_LIBRARY} ${CMAKE_DL_LIBS})
# Nothing in these is hot, and optimising the JSON parser takes longer than all the rest.
set_source_files_properties(read/text/probe_json.cpp read/volume/sidecars.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

sphermite_add_layer(make)
target_link_libraries(sphermite-make PUBLIC sphermite-read PRIVATE embree)
set_source_files_properties(make/any_grid.cpp PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)

if(SPHERMITE_BUILD_VULKAN)
  sphermite_add_layer(scene)
  target_link_libraries(sphermite-scene PUBLIC sphermite-make sphermite-vulkan-internals)
  find_file(SPHERMITE_FONT DejaVuSans.ttf PATHS /usr/share/fonts /usr/local/share/fonts
            PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF DOC "A TrueType font for the lettering" REQUIRED)
  include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
  sphermite_embed_file(sphermite-scene font ${SPHERMITE_FONT})
  include(${PROJECT_SOURCE_DIR}/cmake/WebPage.cmake)
  sphermite_embed_web_page(sphermite-scene)
endif()
