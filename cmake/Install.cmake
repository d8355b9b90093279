# Install rules, devian.pc and the CMake package. An install can be moved: its paths are relative.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/Devian")

install(TARGETS devian_runtime EXPORT Devian INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY runtime/include/devian proto/devian DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/devian" RENAME copyright)
if(DEVIAN_BUILD_GENERATOR)
  install(TARGETS protoc-gen-devian devian EXPORT Devian)
  install(FILES generator/cli/devian.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()

# What a program must link besides libdevian: all of a static one's libraries.
set(pc_libs "")
if(BUILD_SHARED_LIBS)
  set(public_libraries protobuf-c)
else()
  set(public_libraries ${DEVIAN_RUNTIME_LIBRARIES})
  if(UNIX)
    set(pc_libs " -pthread -lm")
  endif()
endif()

install(EXPORT Devian NAMESPACE Devian:: FILE DevianTargets.cmake DESTINATION "${package_dir}")
configure_package_config_file(cmake/DevianConfig.cmake.in package/DevianConfig.cmake
  INSTALL_DESTINATION "${package_dir}" PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR
  NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(package/DevianConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  "${PROJECT_BINARY_DIR}/package/DevianConfig.cmake"
  "${PROJECT_BINARY_DIR}/package/DevianConfigVersion.cmake"
  cmake/DevianBake.cmake
  cmake/DevianDependencies.cmake cmake/DevianGenerate.cmake cmake/DevianImports.cmake
  cmake/DevianLinks.cmake cmake/DevianSheets.cmake cmake/DevianStep.cmake
  DESTINATION "${package_dir}")

list(JOIN public_libraries " " pc_requires)
string(REPLACE "protobuf-c" "libprotobuf-c" pc_requires "${pc_requires}")
file(RELATIVE_PATH pc_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pc_prefix "${pc_prefix}")
foreach(dir BINDIR LIBDIR INCLUDEDIR)
  set(pc_${dir} "\${prefix}")
  cmake_path(APPEND pc_${dir} "${CMAKE_INSTALL_${dir}}")
endforeach()
configure_file(cmake/devian.pc.in package/devian.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/package/devian.pc"
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Debian.cmake)
endif()
