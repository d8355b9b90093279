# Finds protobuf for the generator, and defines the target devian_protobuf.

# From release 22 it needs Abseil, which only its own CMake package links. Debian's 3.21 has no such
# package, and CMake's module serves, as it does for a user who names the library.
if(NOT TARGET protobuf::libprotobuf AND NOT Protobuf_LIBRARY)
  find_package(Protobuf CONFIG QUIET)
endif()
if(NOT TARGET protobuf::libprotobuf)
  find_package(Protobuf MODULE REQUIRED)
endif()
if(NOT TARGET protobuf::libprotoc)
  message(FATAL_ERROR "protoc-gen-devian needs libprotoc (on Debian: libprotoc-dev)")
endif()

add_library(devian_protobuf INTERFACE)
target_link_libraries(devian_protobuf INTERFACE protobuf::libprotobuf)
if(TARGET absl::log_globals)
  target_link_libraries(devian_protobuf INTERFACE absl::log_globals)
endif()
