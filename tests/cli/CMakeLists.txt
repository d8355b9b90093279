# The devian command, run as a user runs it.

list(JOIN DEVIAN_RUNTIME_LIBRARIES " " libraries)
set(parts losses habits call export headers rules compat publish schema data random)
list(APPEND parts views)
list(APPEND parts init init_random)
list(APPEND parts sql workbook)
list(APPEND parts project outputs watch diff)
list(APPEND parts layouts layouts_random layouts_page)
list(APPEND parts strings)
if(DEVIAN_SHARED)
  list(APPEND parts corpus)
endif()
foreach(part IN LISTS parts)
  devian_add_python_test(NAME cli_${part} SCRIPT test_${part}.py
    ENV "DEVIAN_LIBRARY=$<TARGET_FILE:devian_runtime>" "DEVIAN_LIBRARY_NEEDS=${libraries}")
endforeach()
devian_add_python_test(NAME cli_platforms SCRIPT test_platforms.py)
devian_add_python_test(NAME cli_same_bytes SCRIPT test_same_bytes.py)
