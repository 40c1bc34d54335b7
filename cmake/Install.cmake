include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sphermite)
set(shader_dir ${CMAKE_INSTALL_DATADIR}/sphermite/shaders)

install(TARGETS sphermite EXPORT sphermite-targets)
install(DIRECTORY include/sphermite TYPE INCLUDE)
install(DIRECTORY shaders/sphermite DESTINATION ${shader_dir})
install(FILES LICENSE TYPE DOC)
install(EXPORT sphermite-targets NAMESPACE sphermite:: DESTINATION ${package_dir})
if(SPHERMITE_BUILD_VULKAN)
  install(TARGETS sphermite-vulkan sphermite-compiled EXPORT sphermite-vulkan-targets)
  install(DIRECTORY vulkan/include/sphermite TYPE INCLUDE)
  install(EXPORT sphermite-vulkan-targets NAMESPACE sphermite:: DESTINATION ${package_dir})
endif()
if(SPHERMITE_BUILD_CLI)
  install(TARGETS sphermite-cli)
endif()

configure_package_config_file(cmake/sphermite-config.cmake.in ${PROJECT_BINARY_DIR}/sphermite-config.cmake
  INSTALL_DESTINATION ${package_dir} PATH_VARS shader_dir)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/sphermite-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sphermite-config.cmake ${PROJECT_BINARY_DIR}/sphermite-config-version.cmake
  cmake/Dependencies.cmake DESTINATION ${package_dir})
