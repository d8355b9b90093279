# devian_sql: checks and queries in SQL, on the rows that import/ has read.

if(DEVIAN_USE_SQLITE)
  pkg_check_modules(DEVIAN_SQLITE QUIET IMPORTED_TARGET GLOBAL sqlite3>=3.31)
endif()
if(DEVIAN_USE_SQLITE AND DEVIAN_SQLITE_FOUND)
  add_library(devian_sql STATIC checks.c compared_text.c database.c explain.c kept_database.c
                                query.c table_copy.c)
  target_link_libraries(devian_sql PRIVATE PkgConfig::DEVIAN_SQLITE)
else()
  message(STATUS "Building without SQLite: `devian query` and tables with a check will be errors")
  add_library(devian_sql STATIC left_out.c)
endif()
target_link_libraries(devian_sql PUBLIC devian_output)
devian_warnings(devian_sql)
