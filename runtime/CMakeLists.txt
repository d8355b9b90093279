# libdevian. Its sources compile once, for the public library and for devian_internal.

include(../cmake/DevianDependencies.cmake)
set(libraries protobuf-c jansson zlib)
_devian_find_dependencies(problem ${libraries})
if(problem)
  message(FATAL_ERROR "${problem}")
endif()
set(have_libdeflate OFF)
if(DEVIAN_USE_LIBDEFLATE)
  _devian_find_dependencies(problem libdeflate)
  if(NOT problem)
    set(have_libdeflate ON)
    list(APPEND libraries libdeflate)
  endif()
endif()
set(DEVIAN_RUNTIME_LIBRARIES ${libraries} PARENT_SCOPE)

list(TRANSFORM libraries PREPEND Devian::)
find_package(Threads REQUIRED)
list(APPEND libraries Threads::Threads)
if(UNIX)
  list(APPEND libraries m)
endif()
set(definitions
  $<$<BOOL:${have_libdeflate}>:DV_HAVE_LIBDEFLATE>
  $<$<BOOL:${DEVIAN_PORTABLE}>:DV_PORTABLE>)

# A part that a switch can leave out has objects of its own, and so has what then takes its place.
foreach(objects devian_objects devian_dff_objects devian_no_dff_objects devian_dialect_objects
    devian_no_dialect_objects)
  add_library(${objects} OBJECT EXCLUDE_FROM_ALL)
  target_include_directories(${objects} BEFORE PRIVATE include src)
  target_link_libraries(${objects} PRIVATE ${libraries})
  target_compile_definitions(${objects} PRIVATE
    ${definitions} $<$<BOOL:${BUILD_SHARED_LIBS}>:DV_BUILDING_SHARED>)
  set_target_properties(${objects} PROPERTIES
    POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  devian_warnings(${objects})
  _devian_split_sections(${objects})
endforeach()
foreach(folder base text message table dff json pb64 dialect io)
  add_subdirectory(src/${folder})
endforeach()

# Code that runs once for a load, reports errors or waits on jansson gains no speed from being
# unrolled and inlined, so a fast build compiles it for size.
if(NOT MSVC AND CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  set(for_size $<$<CONFIG:Release,RelWithDebInfo>:-Os>)
  set(rarely_run
    base/error.c base/os.c base/os_threads.c base/source.c text/phrase.c
    message/asset_path.c message/key_phrase.c
    table/commit.c table/definition.c table/list_edits.c table/table.c
    dff/build.c dff/convert.c dff/dff.c dff/times.c json/fast_path_plan.c json/reader.c json/tree.c
    json/writer_plan.c io/domain.c io/load.c io/block_reader.c io/block_worker.c
    io/language.c io/staged_files.c io/table_file.c)
  list(TRANSFORM rarely_run PREPEND src/)
  set_source_files_properties(${rarely_run} PROPERTIES COMPILE_OPTIONS ${for_size})
  # -O3 makes these half as large again and no faster, by unrolling short loops.
  set(short_loops
    base/arena.c base/memory.c base/sort.c text/base64.c text/clock.c text/span.c text/unicode.c
    message/copy.c message/map.c message/message.c message/rules.c message/scalar.c
    message/schema.c message/walk.c table/group_index.c table/key_index.c table/store.c
    table/unique_index.c json/fast_path_skip.c json/lexical.c io/row_reader.c)
  list(TRANSFORM short_loops PREPEND src/)
  set_source_files_properties(${short_loops} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
  target_compile_options(devian_dff_objects PRIVATE $<$<CONFIG:Release>:-O2>)
  target_compile_options(devian_dialect_objects PRIVATE ${for_size})
endif()

set(dff devian_no_dff_objects)
if(DEVIAN_WITH_DFF)
  set(dff devian_dff_objects)
endif()
set(dialects devian_no_dialect_objects)
if(DEVIAN_WITH_DIALECTS)
  set(dialects devian_dialect_objects)
endif()
add_library(devian_runtime
  $<TARGET_OBJECTS:devian_objects> $<TARGET_OBJECTS:${dff}> $<TARGET_OBJECTS:${dialects}>)
add_library(Devian::runtime ALIAS devian_runtime)
target_include_directories(devian_runtime PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(devian_runtime PUBLIC Devian::protobuf-c PRIVATE ${libraries})
set_target_properties(devian_runtime PROPERTIES
  OUTPUT_NAME devian EXPORT_NAME runtime VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# The whole runtime, whatever the switches say, with its private headers: for the tools and tests.
add_library(devian_internal STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:devian_objects>
  $<TARGET_OBJECTS:devian_dff_objects> $<TARGET_OBJECTS:devian_dialect_objects>)
target_include_directories(devian_internal PUBLIC include src)
target_compile_definitions(devian_internal PUBLIC ${definitions})
target_link_libraries(devian_internal PUBLIC ${libraries})
