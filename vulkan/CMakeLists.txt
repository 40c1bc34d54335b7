find_package(Vulkan REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/PrivateVolk.cmake)
set(volk_folder ${CMAKE_CURRENT_BINARY_DIR}/volk)
sphermite_write_private_volk(${volk_folder})

add_library(sphermite-vulkan STATIC
  ${volk_folder}/private_volk.cpp
  src/body_field.cpp
  src/body_tables.cpp
  src/camera.cpp
  src/context.cpp
  src/device.cpp
  src/edge_mask.cpp
  src/glyph_atlas.cpp
  src/glyph_field.cpp
  src/graphics_program.cpp
  src/grid_field.cpp
  src/host_resolve.cpp
  src/image_plane.cpp
  src/instance_ring.cpp
  src/offscreen.cpp
  src/pipelines.cpp
  src/placed_glyphs.cpp
  src/probe_balls.cpp
  src/program.cpp
  src/render_target.cpp
  src/resources.cpp
  src/solid_field.cpp
  src/spirv_edits.cpp
  src/sunlit_instances.cpp
  src/tiled_output.cpp)
add_library(sphermite::vulkan ALIAS sphermite-vulkan)
set_target_properties(sphermite-vulkan PROPERTIES EXPORT_NAME vulkan)
target_include_directories(sphermite-vulkan PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(sphermite-vulkan PUBLIC sphermite-compiled Vulkan::Headers PRIVATE ${CMAKE_DL_LIBS})
sphermite_compile_in_groups(sphermite-vulkan)
set_source_files_properties(${volk_folder}/private_volk.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

set(shaders bake_glyphs.comp body.frag body.vert distance_field.frag edge_mask.frag edge_mask.vert glyph.vert
    glyph_exact.frag glyph_exact8.frag glyph_table.frag glyph_turned8.frag glyph_turned8.vert
    height_field.frag image_plane.frag image_plane.vert
    probe_ball.frag probe_ball.vert solid.frag solid.vert)
list(TRANSFORM shaders PREPEND ${SPHERMITE_SHADER_DIR}/)
sphermite_embed_shaders(sphermite-vulkan ${shaders})

# Tests and benchmarks run their own shaders through the renderer's internals.
add_library(sphermite-vulkan-internals INTERFACE)
target_include_directories(sphermite-vulkan-internals INTERFACE src)
target_include_directories(sphermite-vulkan-internals SYSTEM INTERFACE ${volk_folder})
target_compile_definitions(sphermite-vulkan-internals INTERFACE VK_NO_PROTOTYPES)
target_link_libraries(sphermite-vulkan-internals INTERFACE sphermite-vulkan)
target_include_directories(sphermite-vulkan SYSTEM PRIVATE ${volk_folder})
target_compile_definitions(sphermite-vulkan PRIVATE VK_NO_PROTOTYPES)
