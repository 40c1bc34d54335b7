find_package(benchmark REQUIRED)

add_executable(sphermite-bench
  bakes.cpp
  cpu_queries.cpp
  glyph_frames.cpp
  gpu_queries.cpp
  support/harness.cpp)
target_include_directories(sphermite-bench PRIVATE . ../tests)
target_compile_definitions(sphermite-bench PRIVATE SPHERMITE_DATA_DIR="${SPHERMITE_DATA_DIR}")
target_link_libraries(sphermite-bench PRIVATE sphermite-tool sphermite-vulkan-internals benchmark::benchmark)
set_source_files_properties(cpu_queries.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native")
sphermite_set_warnings(sphermite-bench)
sphermite_embed_shaders(sphermite-bench queries.comp)
