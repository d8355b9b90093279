devian_add_test(NAME os_files SOURCES test_files.c LIBRARIES devian_internal)
devian_add_test(NAME os_jobs SOURCES test_jobs.c LIBRARIES devian_internal)

# Stands a file system that ignores case in front of glibc's.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  devian_add_test(NAME os_case SOURCES test_case.c LIBRARIES devian_internal)
  target_link_options(os_case PRIVATE "LINKER:--wrap=stat64,--wrap=opendir")
endif()
