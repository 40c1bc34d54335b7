find_program(SPHERMITE_GLSLC glslc HINTS $ENV{VULKAN_SDK}/bin REQUIRED)

# Compiles each shader into the target. For body.frag, #include "body_frag.hpp" gives spirv::body_frag.
function(sphermite_embed_shaders target)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}-shaders)
  foreach(shader IN LISTS ARGN)
    get_filename_component(source ${shader} ABSOLUTE)
    get_filename_component(name ${shader} NAME)
    string(MAKE_C_IDENTIFIER ${name} name)
    file(CONFIGURE OUTPUT ${folder}/${name}.hpp CONTENT
      "#pragma once\n#include <cstdint>\nnamespace spirv {\nconstexpr std::uint32_t ${name}[] =\n#include \"${name}.inc\"\n;\n}\n")
    add_custom_command(OUTPUT ${folder}/${name}.inc
      COMMAND ${SPHERMITE_GLSLC} --target-env=vulkan1.1 -O -Werror -mfmt=c -I ${SPHERMITE_SHADER_DIR}
              -MD -MF ${folder}/${name}.d -o ${folder}/${name}.inc ${source}
      DEPENDS ${source} DEPFILE ${folder}/${name}.d VERBATIM)
    target_sources(${target} PRIVATE ${folder}/${name}.inc)
  endforeach()
  target_include_directories(${target} SYSTEM PRIVATE ${folder})
endfunction()
