# The readers are compiled into each fuzzer, so that only they are instrumented.
set(cli ${PROJECT_SOURCE_DIR}/cli)
set(ktx2_sources "")
set(text_sources ${cli}/files/input_file.cpp ${cli}/files/number_table.cpp ${cli}/files/sh_text.cpp ${cli}/files/text_decoding.cpp)
set(volume_sources ${cli}/files/input_file.cpp ${cli}/volume/mrtrix.cpp ${cli}/volume/nifti.cpp ${cli}/volume/volume.cpp)
set(SPHERMITE_FUZZ_SECONDS 30 CACHE STRING "How long the target fuzz runs each fuzzer")
set(instruments -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
find_package(ZLIB REQUIRED)
add_custom_target(fuzz)

foreach(name ktx2 text volume)
  set(target ${name}-fuzzer)
  if(SPHERMITE_BUILD_FUZZERS)
    add_executable(${target} ${name}_fuzzer.cpp ${${name}_sources})
    target_compile_options(${target} PRIVATE ${instruments} -O1 -g1 -D_GLIBCXX_ASSERTIONS)
    target_link_options(${target} PRIVATE ${instruments})
    add_custom_target(fuzz-${name}
      COMMAND ${CMAKE_COMMAND} -E make_directory ${name}-corpus
      COMMAND ${target} -max_total_time=${SPHERMITE_FUZZ_SECONDS} -max_len=8192 -malloc_limit_mb=256 -verbosity=0
              -print_final_stats=1 ${name}-corpus ${PROJECT_SOURCE_DIR}/tests/fixtures
      VERBATIM)
    add_dependencies(fuzz fuzz-${name})
  else()
    # Without libFuzzer they are only there for the lint.
    add_library(${target} OBJECT EXCLUDE_FROM_ALL ${name}_fuzzer.cpp)
    target_compile_options(${target} PRIVATE -O0 -DSPHERMITE_COMPILED)
    add_dependencies(fuzz ${target})
  endif()
  target_include_directories(${target} PRIVATE .. ${cli} ${PROJECT_SOURCE_DIR}/vulkan/include)
  target_include_directories(${target} SYSTEM PRIVATE ${SPHERMITE_NIFTI_INCLUDE})
  target_link_libraries(${target} PRIVATE sphermite ZLIB::ZLIB ${SPHERMITE_ZSTD_LIBRARY} ${SPHERMITE_NIFTI_LIBRARY})
  sphermite_set_warnings(${target})
endforeach()
