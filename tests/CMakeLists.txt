# The helpers that declare tests, and every folder of tests.

find_path(DEVIAN_CMOCKA_INCLUDE_DIR cmocka.h REQUIRED)
find_library(DEVIAN_CMOCKA_LIBRARY cmocka REQUIRED)
add_library(cmocka UNKNOWN IMPORTED)
set_target_properties(cmocka PROPERTIES
  IMPORTED_LOCATION "${DEVIAN_CMOCKA_LIBRARY}"
  INTERFACE_INCLUDE_DIRECTORIES "${DEVIAN_CMOCKA_INCLUDE_DIR}")

# The system's Python comes first: it is the one that sees the distribution's modules.
find_program(DEVIAN_PYTHON python3 HINTS /usr/bin NO_CMAKE_FIND_ROOT_PATH REQUIRED)
find_program(DEVIAN_PROTOC protoc NO_CMAKE_FIND_ROOT_PATH REQUIRED)

set(DEVIAN_TEST_ENVIRONMENT
  "DEVIAN_SOURCE_DIR=${PROJECT_SOURCE_DIR}"
  "DEVIAN_BUILD_DIR=${PROJECT_BINARY_DIR}"
  "PROTOC=${DEVIAN_PROTOC}"
  "CC=${CMAKE_C_COMPILER}"
  "CXX=${CMAKE_CXX_COMPILER}"
  "DEVIAN_C_FLAGS=${CMAKE_C_FLAGS}"
  "DEVIAN=${PROJECT_BINARY_DIR}/bin/devian"
  "DEVIAN_PLUGIN=${PROJECT_BINARY_DIR}/bin/protoc-gen-devian"
  "PYTHONDONTWRITEBYTECODE=1")

# Real Devian files, which are not part of this project. Their tests run only where they are.
get_filename_component(DEVIAN_SHARED "${PROJECT_SOURCE_DIR}/../shared" ABSOLUTE)
if(IS_DIRECTORY "${DEVIAN_SHARED}/corpus")
  list(APPEND DEVIAN_TEST_ENVIRONMENT "DEVIAN_SHARED=${DEVIAN_SHARED}")
else()
  set(DEVIAN_SHARED "")
endif()

# devian_add_test(NAME x SOURCES ... [LIBRARIES ...] [ENV K=V...]): a cmocka program.
function(devian_add_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME" "SOURCES;LIBRARIES;ENV")
  add_executable(${arg_NAME} ${arg_SOURCES})
  target_link_libraries(${arg_NAME} PRIVATE ${arg_LIBRARIES} cmocka)
  devian_warnings(${arg_NAME})
  add_test(NAME ${arg_NAME} COMMAND ${arg_NAME})
  set_property(TEST ${arg_NAME} PROPERTY ENVIRONMENT ${DEVIAN_TEST_ENVIRONMENT} ${arg_ENV})
endfunction()

# devian_add_python_test(NAME x SCRIPT test_x.py [ENV K=V...]): a unittest script. These start
# programs of the build directly, so a cross build leaves them out.
function(devian_add_python_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;SCRIPT" "ENV")
  get_filename_component(script "${arg_SCRIPT}" ABSOLUTE)
  add_test(NAME ${arg_NAME}
    COMMAND "${DEVIAN_PYTHON}" "${PROJECT_SOURCE_DIR}/tests/support/run_script.py" "${script}")
  set_property(TEST ${arg_NAME} PROPERTY ENVIRONMENT ${DEVIAN_TEST_ENVIRONMENT} ${arg_ENV})
  set_tests_properties(${arg_NAME} PROPERTIES LABELS python FAIL_REGULAR_EXPRESSION "Ran 0 tests")
  if(CMAKE_CROSSCOMPILING OR NOT DEVIAN_BUILD_GENERATOR)
    set_tests_properties(${arg_NAME} PROPERTIES DISABLED ON)
  endif()
endfunction()

file(GLOB folders RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS */CMakeLists.txt)
list(TRANSFORM folders REPLACE "/.*" "")
add_subdirectory(support)
list(REMOVE_ITEM folders support bench)
if(CMAKE_CROSSCOMPILING OR NOT DEVIAN_BUILD_GENERATOR)
  list(REMOVE_ITEM folders cli packaging plugin sheet)
endif()
if(NOT DEVIAN_BUILD_TESTS)
  set(folders "")
endif()
if(DEVIAN_BUILD_BENCH)
  list(APPEND folders bench)
endif()
if(DEVIAN_BUILD_FUZZ AND NOT DEVIAN_BUILD_TESTS)
  list(APPEND folders fuzz)
endif()
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
