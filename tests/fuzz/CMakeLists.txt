set(SPHERMITE_FUZZ_SECONDS 30 CACHE STRING "How long the target fuzz runs each fuzzer")
set(sanitizers address,undefined,float-cast-overflow)
set(instruments -fno-sanitize-recover=all -O1 -g1 -D_GLIBCXX_ASSERTIONS)
add_custom_target(fuzz)
if(SPHERMITE_BUILD_FUZZERS)
  target_compile_options(sphermite-read PRIVATE -fsanitize=fuzzer-no-link,${sanitizers} ${instruments})
  set_target_properties(sphermite-read PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
endif()

foreach(name formats ktx2 text volume)
  set(target ${name}-fuzzer)
  if(SPHERMITE_BUILD_FUZZERS)
    add_executable(${target} ${name}_fuzzer.cpp)
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer,${sanitizers} ${instruments})
    target_link_options(${target} PRIVATE -fsanitize=fuzzer,${sanitizers})
    add_custom_target(fuzz-${name}
      COMMAND ${CMAKE_COMMAND} -E make_directory ${name}-corpus
      COMMAND ${target} -max_total_time=${SPHERMITE_FUZZ_SECONDS} -max_len=10000 -malloc_limit_mb=1024 -rss_limit_mb=4096 -verbosity=0
              -print_final_stats=1 ${name}-corpus ${PROJECT_SOURCE_DIR}/tests/fixtures
      VERBATIM)
    add_dependencies(fuzz fuzz-${name})
  else()
    # Without libFuzzer they are only there for the lint.
    add_library(${target} OBJECT EXCLUDE_FROM_ALL ${name}_fuzzer.cpp)
    target_compile_options(${target} PRIVATE -O0)
    add_dependencies(fuzz ${target})
  endif()
  target_include_directories(${target} PRIVATE ..)
  target_link_libraries(${target} PRIVATE sphermite-read)
  sphermite_set_warnings(${target})
endforeach()
