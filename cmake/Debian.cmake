# The .deb that `cpack` makes. dpkg-shlibdeps finds the programs' libraries; listed here is what
# it takes to generate, compile and link against the package.

set(debian_protobuf-c libprotobuf-c-dev)
set(debian_jansson libjansson-dev)
set(debian_zlib zlib1g-dev)
set(debian_libdeflate libdeflate-dev)
set(depends "")
foreach(library IN LISTS public_libraries)
  list(APPEND depends ${debian_${library}})
endforeach()
if(DEVIAN_BUILD_GENERATOR)
  # libprotobuf-dev holds google/protobuf/descriptor.proto, which our options import.
  list(APPEND depends protobuf-compiler libprotobuf-dev)
endif()
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME devian)
if(NOT CPACK_PACKAGE_CONTACT)
  set(CPACK_PACKAGE_CONTACT "the devian-c authors")
endif()
set(CPACK_PACKAGE_DESCRIPTION "A protoc plugin, a C runtime and a command that turn .proto files
and spreadsheets into typed, checked tables.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake (>= 3.21), pkgconf")
include(CPack)
