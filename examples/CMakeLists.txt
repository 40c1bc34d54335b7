find_package(Vulkan REQUIRED)

foreach(name asteroid_field bake_and_sample own_device sphereflake tutorial)
  add_executable(example-${name} ${name}.cpp)
  target_link_libraries(example-${name} PRIVATE sphermite::vulkan)
  sphermite_set_flags(example-${name})
  sphermite_share_precompiled(example-${name} sphermite-precompiled)
  if(SPHERMITE_BUILD_TESTS)
    # Each checks its own result.
    add_test(NAME example:${name} COMMAND example-${name})
    set_tests_properties(example:${name} PROPERTIES
      ENVIRONMENT VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation FAIL_REGULAR_EXPRESSION "Validation|VUID")
  endif()
endforeach()
target_link_libraries(example-own_device PRIVATE Vulkan::Vulkan)
target_link_libraries(example-tutorial PRIVATE Vulkan::Vulkan)
sphermite_embed_shaders(example-tutorial tutorial.comp tutorial.frag tutorial.vert)

# Only compiled.
sphermite_embed_shaders(example-bake_and_sample sample_map.frag)
