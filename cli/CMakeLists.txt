find_package(CLI11 REQUIRED)

# The commands that need no window. The Python package reads its keywords with their flags.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(main|view_command).cpp$")
add_library(sphermite-commands STATIC ${sources})
target_include_directories(sphermite-commands PUBLIC .)
target_link_libraries(sphermite-commands PUBLIC sphermite-scene PRIVATE CLI11::CLI11)
sphermite_compile_in_groups(sphermite-commands)
# Nothing in it is hot, and optimising CLI11 takes longer than all the rest.
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
if(NOT SPHERMITE_BUILD_CLI)
  return()
endif()

find_package(glfw3 REQUIRED)
find_package(Vulkan REQUIRED)
find_path(SPHERMITE_IMGUI_INCLUDE imgui.h PATH_SUFFIXES imgui REQUIRED)
find_library(SPHERMITE_IMGUI_LIBRARY imgui REQUIRED)
# Debian builds ImGui against its shared stb.
find_library(SPHERMITE_STB_LIBRARY stb REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS window/*.cpp)
add_executable(sphermite-cli main.cpp view_command.cpp ${sources})
set_target_properties(sphermite-cli PROPERTIES OUTPUT_NAME sphermite)
target_include_directories(sphermite-cli SYSTEM PRIVATE ${SPHERMITE_IMGUI_INCLUDE} ${SPHERMITE_IMGUI_INCLUDE}/backends)
target_link_libraries(sphermite-cli PRIVATE sphermite-commands sphermite-vulkan-internals
                      ${SPHERMITE_IMGUI_LIBRARY} ${SPHERMITE_STB_LIBRARY} glfw Vulkan::Vulkan)
sphermite_compile_in_groups(sphermite-cli)
