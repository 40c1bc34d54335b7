include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sphermite)
set(shader_dir ${CMAKE_INSTALL_DATADIR}/sphermite/shaders)
set(compiled_library ${CMAKE_INSTALL_LIBDIR}/${CMAKE_STATIC_LIBRARY_PREFIX}sphermite-compiled)

install(TARGETS sphermite EXPORT sphermite-targets)
install(DIRECTORY include/sphermite TYPE INCLUDE)
install(DIRECTORY shaders/sphermite DESTINATION ${shader_dir})
install(FILES LICENSE TYPE DOC)
install(EXPORT sphermite-targets NAMESPACE sphermite:: DESTINATION ${package_dir})
# Inside another project it may not have been built.
install(TARGETS sphermite-compiled EXPORT sphermite-compiled-targets OPTIONAL)
install(EXPORT sphermite-compiled-targets NAMESPACE sphermite:: DESTINATION ${package_dir})
if(SPHERMITE_BUILD_VULKAN)
  install(TARGETS sphermite-vulkan EXPORT sphermite-vulkan-targets)
  install(DIRECTORY vulkan/include/sphermite TYPE INCLUDE)
  install(EXPORT sphermite-vulkan-targets NAMESPACE sphermite:: DESTINATION ${package_dir})
endif()
if(SPHERMITE_BUILD_CLI)
  install(TARGETS sphermite-cli)
  # The tool holds a copy of the font.
  install(FILES /usr/share/doc/fonts-dejavu-core/copyright TYPE DOC RENAME LICENSE-font OPTIONAL)
endif()

configure_package_config_file(cmake/sphermite-config.cmake.in ${PROJECT_BINARY_DIR}/sphermite-config.cmake
  INSTALL_DESTINATION ${package_dir} PATH_VARS shader_dir compiled_library)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/sphermite-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sphermite-config.cmake ${PROJECT_BINARY_DIR}/sphermite-config-version.cmake
  cmake/Dependencies.cmake DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ DEB)
  set(CPACK_PACKAGE_CONTACT "The Sphermite authors")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "mesa-vulkan-drivers | vulkan-icd, libglm-dev, libeigen3-dev, libxsimd-dev, libvulkan-dev")
  include(CPack)
endif()
