# Looks for all that the toolkit needs to draw pictures and write web pages, and sets SPHERMITE_CAN_DRAW.
set(SPHERMITE_DRAWING_PACKAGES
  "libvulkan-dev libvulkan-volk-dev glslc spirv-cross libstb-dev nlohmann-json3-dev zlib1g-dev fonts-dejavu-core")
find_package(Vulkan QUIET)
find_package(nlohmann_json QUIET)
find_package(ZLIB QUIET)
find_path(SPHERMITE_VOLK_DIR volk.c HINTS $ENV{VULKAN_SDK}/include PATH_SUFFIXES volk Volk)
find_path(SPHERMITE_STB_INCLUDE stb_image_write.h PATH_SUFFIXES stb)
find_program(SPHERMITE_GLSLC glslc HINTS $ENV{VULKAN_SDK}/bin)
find_program(SPHERMITE_SPIRV_CROSS spirv-cross HINTS $ENV{VULKAN_SDK}/bin)
find_file(SPHERMITE_FONT DejaVuSans.ttf PATHS /usr/share/fonts /usr/local/share/fonts
          PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF DOC "A TrueType font for the lettering")

set(SPHERMITE_CAN_DRAW ON)
foreach(found Vulkan_FOUND nlohmann_json_FOUND ZLIB_FOUND SPHERMITE_VOLK_DIR SPHERMITE_STB_INCLUDE SPHERMITE_GLSLC
        SPHERMITE_SPIRV_CROSS SPHERMITE_FONT)
  if(NOT ${found})
    set(SPHERMITE_CAN_DRAW OFF)
  endif()
endforeach()
