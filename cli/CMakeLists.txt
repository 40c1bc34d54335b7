find_package(assimp REQUIRED)
find_package(CLI11 REQUIRED)
find_package(embree REQUIRED)
find_package(glfw3 REQUIRED)
find_package(OpenEXR REQUIRED)
find_package(Vulkan REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_library(SPHERMITE_ZSTD_LIBRARY zstd REQUIRED)
# Debian's NIFTI package configuration names a file that it does not ship.
find_path(SPHERMITE_NIFTI_INCLUDE nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
find_library(SPHERMITE_NIFTI_LIBRARY nifti2 REQUIRED)
find_path(SPHERMITE_STB_INCLUDE stb_image_write.h PATH_SUFFIXES stb REQUIRED)

find_library(SPHERMITE_STB_LIBRARY stb REQUIRED)
find_path(SPHERMITE_IMGUI_INCLUDE imgui.h PATH_SUFFIXES imgui REQUIRED)
find_library(SPHERMITE_IMGUI_LIBRARY imgui REQUIRED)

# All but main, so that tests and benchmarks can use the readers.
add_library(sphermite-tool STATIC
  bodies/body_scene.cpp
  bodies/ramps.cpp
  files/codecs.cpp
  files/exr_file.cpp
  files/image_file.cpp
  files/input_file.cpp
  files/number_table.cpp
  files/outputs.cpp
  files/point_table.cpp
  files/sh_text.cpp
  files/text_decoding.cpp
  flags/body_flags.cpp
  flags/command.cpp
  flags/glyph_flags.cpp
  flags/map_flags.cpp
  flags/picture_flags.cpp
  flags/probe_flags.cpp
  flags/view_flags.cpp
  glyphs/glyph_scene.cpp
  glyphs/glyphs_command.cpp
  glyphs/slices.cpp
  grids/any_grid.cpp
  grids/distance_input.cpp
  grids/grid_bake.cpp
  grids/grid_scene.cpp
  grids/height_input.cpp
  info_command.cpp
  maps/any_map.cpp
  maps/bake_command.cpp
  maps/bake_input.cpp
  maps/cube_kinds.cpp
  maps/fibonacci_kinds.cpp
  maps/octahedral_kinds.cpp
  maps/padded_cube_kinds.cpp
  mesh/mesh.cpp
  mesh/mesh_input.cpp
  mesh/mesh_scene.cpp
  mesh/radial_caster.cpp
  mesh/signed_distance.cpp
  picture/canvas.cpp
  picture/shot.cpp
  picture/viewpoint.cpp
  probes/environment_image.cpp
  probes/probe_commands.cpp
  probes/probe_json.cpp
  probes/probe_sheet.cpp
  progress.cpp
  render_command.cpp
  sample_command.cpp
  viewer/map_subject.cpp
  viewer/swapchain.cpp
  viewer/view_command.cpp
  viewer/volume_subject.cpp
  viewer/window.cpp
  volume/mrtrix.cpp
  volume/nifti.cpp
  volume/phantom.cpp
  volume/scalar_volume.cpp
  volume/sh_volume.cpp
  volume/volume.cpp)
target_include_directories(sphermite-tool PUBLIC .)
target_include_directories(sphermite-tool SYSTEM PUBLIC ${SPHERMITE_NIFTI_INCLUDE} ${SPHERMITE_STB_INCLUDE})
target_link_libraries(sphermite-tool PUBLIC sphermite::vulkan nlohmann_json::nlohmann_json ZLIB::ZLIB ${SPHERMITE_ZSTD_LIBRARY}
                      PRIVATE assimp::assimp CLI11::CLI11 embree OpenEXR::OpenEXR ${SPHERMITE_NIFTI_LIBRARY}
                      sphermite-vulkan-internals ${SPHERMITE_IMGUI_LIBRARY} ${SPHERMITE_STB_LIBRARY} glfw Vulkan::Vulkan)
target_include_directories(sphermite-tool SYSTEM PRIVATE ${SPHERMITE_IMGUI_INCLUDE} ${SPHERMITE_IMGUI_INCLUDE}/backends)
sphermite_compile_in_groups(sphermite-tool)
sphermite_embed_shaders(sphermite-tool ${SPHERMITE_SHADER_DIR}/probe_ball.frag ${SPHERMITE_SHADER_DIR}/probe_ball.vert)
# Nothing in these is hot, and optimising CLI11 and the JSON parser takes longer than all the rest.
set_source_files_properties(flags/command.cpp probes/probe_json.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(grids/any_grid.cpp PROPERTIES COMPILE_OPTIONS -O1)

add_executable(sphermite-cli main.cpp)
set_target_properties(sphermite-cli PROPERTIES OUTPUT_NAME sphermite)
target_link_libraries(sphermite-cli PRIVATE sphermite-tool)
sphermite_set_flags(sphermite-cli)
