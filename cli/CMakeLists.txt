find_package(CLI11 REQUIRED)

find_package(glfw3 REQUIRED)
find_package(Vulkan REQUIRED)
find_path(SPHERMITE_IMGUI_INCLUDE imgui.h PATH_SUFFIXES imgui REQUIRED)
find_library(SPHERMITE_IMGUI_LIBRARY imgui REQUIRED)
# Debian builds ImGui against its shared stb.
find_library(SPHERMITE_STB_LIBRARY stb REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp window/*.cpp)
add_executable(sphermite-cli ${sources})
set_target_properties(sphermite-cli PROPERTIES OUTPUT_NAME sphermite)
target_include_directories(sphermite-cli PRIVATE .)
target_include_directories(sphermite-cli SYSTEM PRIVATE ${SPHERMITE_IMGUI_INCLUDE} ${SPHERMITE_IMGUI_INCLUDE}/backends)
target_link_libraries(sphermite-cli PRIVATE sphermite-scene CLI11::CLI11
                      ${SPHERMITE_IMGUI_LIBRARY} ${SPHERMITE_STB_LIBRARY} glfw Vulkan::Vulkan)
sphermite_compile_in_groups(sphermite-cli)
# Nothing in it is hot, and optimising CLI11 takes longer than all the rest.
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
