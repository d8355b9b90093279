cmake_minimum_required(VERSION 3.21)

file(STRINGS runtime/include/devian/api.h version REGEX "define DV_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(Devian VERSION ${version} DESCRIPTION "Game data tables for C" LANGUAGES C)

include(cmake/Options.cmake)
include(cmake/Warnings.cmake)
include(cmake/DevianGenerate.cmake)
set_property(GLOBAL PROPERTY DEVIAN_PROTO_DIR "${PROJECT_SOURCE_DIR}/proto")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
# A game's own setting would reach here, and our files' static names are not unique.
set(CMAKE_UNITY_BUILD OFF)
add_subdirectory(runtime)

if(DEVIAN_BUILD_GENERATOR)
  enable_language(CXX)
  set(CMAKE_CXX_STANDARD 17)
  set(CMAKE_CXX_STANDARD_REQUIRED ON)
  find_package(PkgConfig REQUIRED)
  include(cmake/ProtobufLibrary.cmake)
  # A game's include_directories() would come first, and may hold a base/error.h too.
  set_property(DIRECTORY PROPERTY INCLUDE_DIRECTORIES "")
  # Each folder uses only those before it.
  foreach(part support schema plugin sheet import draft output output/workbook sql cli)
    add_subdirectory(generator/${part})
  endforeach()
  foreach(program protoc-gen-devian devian)
    set_target_properties(${program} PROPERTIES
      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
    add_executable(Devian::${program} ALIAS ${program})
  endforeach()
endif()

if(DEVIAN_INSTALL)
  include(cmake/Install.cmake)
endif()
if(DEVIAN_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(DEVIAN_BUILD_TESTS)
  enable_testing()
endif()
if(DEVIAN_BUILD_TESTS OR DEVIAN_BUILD_BENCH OR DEVIAN_BUILD_FUZZ)
  add_subdirectory(tests)
endif()
