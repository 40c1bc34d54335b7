# sphermite_embed_web_page(target) gives the target the page and the renderer's shaders as GLSL ES, in sphermite::embedded.
function(sphermite_embed_web_page target)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/web)
  set(web ${PROJECT_SOURCE_DIR}/web)
  file(READ ${web}/page.html page)
  file(READ ${web}/page.css style)
  set(script "\"use strict\";\n")
  foreach(name data camera gl panel glyph_scene body_pick body_scene main)
    file(READ ${web}/${name}.js part)
    string(APPEND script "${part}")
  endforeach()
  file(GLOB parts ${web}/*)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${parts})
  string(REPLACE "@STYLE@" "${style}" page "${page}")
  string(REPLACE "@SCRIPT@" "${script}" page "${page}")
  file(WRITE ${folder}/page.new "${page}")
  file(COPY_FILE ${folder}/page.new ${folder}/page.html ONLY_IF_DIFFERENT)
  sphermite_embed_file(${target} page ${folder}/page.html)

  foreach(shader body.frag body.vert glyph.vert glyph_exact.frag image_plane.frag image_plane.vert solid.frag solid.vert)
    string(MAKE_C_IDENTIFIER ${shader} name)
    set(output ${folder}/${shader})
    # Not optimised, so that functions and uniforms keep their names.
    add_custom_command(OUTPUT ${output}
      COMMAND ${SPHERMITE_GLSLC} -DFOR_WEBGL -Werror -MD -MF ${output}.d -MT ${output} -o ${output}.spv ${SPHERMITE_SHADER_DIR}/${shader}
      COMMAND ${SPHERMITE_SPIRV_CROSS} --es --version 300 --output ${output} ${output}.spv
      DEPENDS ${SPHERMITE_SHADER_DIR}/${shader} DEPFILE ${output}.d VERBATIM)
    sphermite_embed_file(${target} ${name} ${output})
  endforeach()
endfunction()
