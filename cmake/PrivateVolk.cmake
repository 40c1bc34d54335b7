# volk's global pointers have the names of Vulkan's functions, so they would collide with a user's loader or
# their own volk. This writes private_volk.h, which renames them all, and a source file that compiles volk under it.
find_path(SPHERMITE_VOLK_DIR volk.c HINTS $ENV{VULKAN_SDK}/include PATH_SUFFIXES volk Volk REQUIRED)

function(sphermite_write_private_volk folder)
  file(READ ${SPHERMITE_VOLK_DIR}/volk.h header)
  string(REGEX MATCHALL "extern PFN_vk[A-Za-z0-9]+| volk[A-Z][A-Za-z]+\\(" names "${header}")
  set(renames "")
  foreach(name IN LISTS names)
    string(REGEX REPLACE "extern PFN_| |\\(" "" name "${name}")
    string(APPEND renames "#define ${name} sphermite_${name}\n")
  endforeach()
  file(CONFIGURE OUTPUT ${folder}/private_volk.h CONTENT "#pragma once\n${renames}#include <${SPHERMITE_VOLK_DIR}/volk.h>\n")
  file(CONFIGURE OUTPUT ${folder}/private_volk.cpp CONTENT "#include <private_volk.h>\n#include <${SPHERMITE_VOLK_DIR}/volk.c>\n")
endfunction()
