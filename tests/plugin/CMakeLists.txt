# The plugin, the code that it writes, and the command's in-memory twin of that code.

devian_generate(plugin_base DOMAIN Base PROTOS schemas/base.proto)
devian_generate(plugin_shop DOMAIN Shop PROTOS schemas/shop.proto)
devian_generate(plugin_legacy DOMAIN Legacy PROTOS schemas/legacy.proto)
foreach(domain plugin_base plugin_shop plugin_legacy)
  devian_warnings(${domain})
endforeach()

# test_random_schemas.py links this, with its main(), to the code that it generates.
add_library(plugin_checks STATIC round_trip.c same_schema.c)
target_link_libraries(plugin_checks PUBLIC devian_test_support devian_schema)
devian_warnings(plugin_checks)

devian_add_test(NAME plugin_generated SOURCES test_generated.c
  LIBRARIES plugin_shop plugin_legacy devian_test_support)
devian_add_test(NAME plugin_schema_set SOURCES test_schema_set.c
  LIBRARIES plugin_shop plugin_legacy plugin_checks)
target_compile_definitions(plugin_schema_set PRIVATE
  "SCHEMAS=\"${CMAKE_CURRENT_SOURCE_DIR}/schemas\"")

set(libraries plugin_checks devian_test_support devian_schema devian_schema_options devian_support
  devian_internal protobuf::libprotobuf)
# A newer protobuf brings many libraries, whose order is unknown here.
get_directory_property(imported DIRECTORY "${PROJECT_SOURCE_DIR}" IMPORTED_TARGETS)
list(FILTER imported INCLUDE REGEX "^(absl|utf8_range)::")
foreach(library IN LISTS imported)
  get_target_property(type ${library} TYPE)
  if(NOT type STREQUAL "INTERFACE_LIBRARY")
    list(APPEND libraries ${library})
  endif()
endforeach()
list(TRANSFORM libraries REPLACE ".+" "$<TARGET_FILE:\\0>")
foreach(library IN LISTS DEVIAN_RUNTIME_LIBRARIES)
  string(MAKE_C_IDENTIFIER "DEVIAN_${library}_LIBRARY" variable)
  string(TOUPPER "${variable}" variable)
  list(APPEND libraries "${${variable}}")
endforeach()
if(imported AND NOT APPLE)
  set(libraries -Wl,--start-group ${libraries} -Wl,--end-group)
endif()
list(APPEND libraries "-Wl,-rpath,$<TARGET_FILE_DIR:protobuf::libprotobuf>")
list(JOIN libraries "|" libraries)

devian_add_python_test(NAME plugin_refusals SCRIPT test_refusals.py)
devian_add_python_test(NAME plugin_views SCRIPT test_views.py)
devian_add_python_test(NAME plugin_sorted SCRIPT test_sorted.py)
devian_add_python_test(NAME plugin_output SCRIPT test_output.py)
devian_add_python_test(NAME plugin_editions SCRIPT test_editions.py)
devian_add_python_test(NAME plugin_random_schemas SCRIPT test_random_schemas.py
  ENV "DEVIAN_LIBRARIES=${libraries}")
