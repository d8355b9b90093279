# devian_support: the tools' memory, text, paths, reports and system calls.

add_library(devian_support STATIC
  alloc.c
  c_literal.c
  cell_address.c
  inputs.c
  path.c
  repeats.c
  report.c
  text.c
  wildcard.c)
target_include_directories(devian_support PUBLIC ..)
set_source_files_properties(os.c PROPERTIES
  COMPILE_DEFINITIONS "_DEFAULT_SOURCE;_DARWIN_C_SOURCE;_FILE_OFFSET_BITS=64")
target_link_libraries(devian_support PUBLIC devian_internal)
if(WIN32)
  target_sources(devian_support PRIVATE os_windows.c)
  target_link_libraries(devian_support PRIVATE shell32)
else()
  target_sources(devian_support PRIVATE os.c)
endif()
devian_warnings(devian_support)
