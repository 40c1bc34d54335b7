# Writes all of shaders/sphermite as one file for each language. GLSL needs only CMake, as the library does.

# Appends a file to `flat`, after the files that it includes, unless it is in `seen`.
function(sphermite_append_shader path)
  get_filename_component(path ${path} ABSOLUTE)
  if(path IN_LIST seen)
    return()
  endif()
  list(APPEND seen ${path})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  get_filename_component(folder ${path} DIRECTORY)
  file(READ ${path} text)
  string(REGEX MATCHALL "#include \"[^\"]+\"" includes "${text}")
  foreach(include IN LISTS includes)
    string(REGEX REPLACE "#include |\"" "" include ${include})
    sphermite_append_shader(${folder}/${include})
  endforeach()
  string(REGEX REPLACE "#include \"[^\"]+\"\n" "" text "${text}")
  set(flat "${flat}${text}\n" PARENT_SCOPE)
  set(seen ${seen} PARENT_SCOPE)
endfunction()

function(sphermite_write_flat_shaders output)
  set(seen "")
  set(flat "")
  sphermite_append_shader(${SPHERMITE_SHADER_DIR}/sphermite/sphermite.glsl)
  sphermite_append_shader(${SPHERMITE_SHADER_DIR}/sphermite/map/gather_samplers.glsl)
  sphermite_append_shader(${SPHERMITE_SHADER_DIR}/sphermite/layout/lat_lon.glsl)
  # WebGL refuses a function that is declared and not defined, even where nothing runs it.
  string(REGEX MATCHALL "\n[A-Za-z0-9]+ sphermite[A-Za-z]+\\([^)\n]*\\)" heads "${flat}")
  foreach(head IN LISTS heads)
    string(REGEX MATCH "([A-Za-z0-9]+) sphermite([A-Za-z]+)" unused "${head}")
    set(missing "${CMAKE_MATCH_1}(sphermiteMissing())")
    string(REGEX REPLACE "([A-Z])" "_\\1" macro "${CMAKE_MATCH_2}")
    string(TOUPPER "SPHERMITE_USES${macro}" macro)
    string(REGEX REPLACE "^(SphermiteSample.*)\\)$" "\\1, vec3(0.0))" missing "${missing}")
    string(REPLACE "${head};" "\n#ifdef ${macro}${head};\n#else${head} { return ${missing}; }\n#endif" flat "${flat}")
  endforeach()
  string(CONCAT flat [=[
// Sphermite's GLSL in one file, for OpenGL 3.3, WebGL2 and Vulkan. Before it, name each function that you define:
// for sphermiteFetchTexel, #define SPHERMITE_USES_FETCH_TEXEL. The others give NaN, and cost nothing unless called.
// An array's mips end at 2 x 2 texels. With a mipmap filter, set TEXTURE_MAX_LEVEL to its last level, or use texStorage3D:
// else the texture is incomplete, and every fetch gives zero, at level 0 too.
#ifdef GL_ES
precision highp float;
precision highp int;
#endif

]=] "${flat}")
  file(WRITE ${output}.new "${flat}")
  file(COPY_FILE ${output}.new ${output} ONLY_IF_DIFFERENT)
endfunction()

# Rules that write sphermite-flat.hlsl and sphermite-flat.wgsl into a folder.
function(sphermite_translate_shaders folder)
  if(Python_EXECUTABLE)
    set(SPHERMITE_PYTHON ${Python_EXECUTABLE})
  endif()
  find_program(SPHERMITE_PYTHON NAMES python3 python REQUIRED DOC "Python 3.10 or later, which translates the shaders")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${SPHERMITE_SHADER_DIR}/sphermite/*.glsl ${SPHERMITE_SHADER_DIR}/translate/*.py)
  set(outputs ${folder}/sphermite-flat.hlsl ${folder}/sphermite-flat.wgsl)
  add_custom_command(OUTPUT ${outputs} COMMAND ${SPHERMITE_PYTHON} -B -m translate ${outputs}
    DEPENDS ${sources} WORKING_DIRECTORY ${SPHERMITE_SHADER_DIR} VERBATIM)
endfunction()
