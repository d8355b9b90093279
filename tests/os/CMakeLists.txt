devian_add_test(NAME os_files SOURCES test_files.c LIBRARIES devian_internal)
devian_add_test(NAME os_jobs SOURCES test_jobs.c LIBRARIES devian_internal)

# Stands a file system that ignores case in front of glibc's.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  devian_add_test(NAME os_case SOURCES test_case.c LIBRARIES devian_internal)
  target_link_options(os_case PRIVATE "LINKER:--wrap=stat64,--wrap=opendir")
endif()

# For the command's tests under Wine.
if(WIN32)
  add_executable(hold_open hold_open_windows.c)
  devian_warnings(hold_open)
endif()
