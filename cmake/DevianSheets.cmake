# The files that go into and come out of an export, for devian_generate() and its build steps.

# A pattern for all that is in `folder`, whose path may itself hold [, * and ?.
function(_devian_folder_pattern out folder)
  string(REGEX REPLACE "([][*?])" "[\\1]" pattern "${folder}")
  set(${out} "${pattern}/*" PARENT_SCOPE)
endfunction()

# The sheets and folders below each folder among the arguments, as the devian command finds them.
# A folder's time changes when a file is added or removed.
function(_devian_find_sheets out)
  set(found "")
  foreach(folder IN LISTS ARGN)
    if(NOT IS_DIRECTORY "${folder}")
      continue()
    endif()
    _devian_folder_pattern(pattern "${folder}")
    file(GLOB names RELATIVE "${folder}" "${pattern}")
    list(FILTER names EXCLUDE REGEX "^([.#]|~\\$)")
    foreach(name IN LISTS names)
      set(path "${folder}/${name}")
      string(TOLOWER "${name}" name)
      if(IS_DIRECTORY "${path}")
        # A build folder changes in every build.
        if(NOT IS_SYMLINK "${path}" AND NOT EXISTS "${path}/CMakeCache.txt")
          _devian_find_sheets(below "${path}")
          list(APPEND found "${path}" ${below})
        endif()
      elseif(name MATCHES "\\.(xls.?|ods|csv|tsv)$")
        list(APPEND found "${path}")
      endif()
    endforeach()
  endforeach()
  set(${out} "${found}" PARENT_SCOPE)
endfunction()

# Removes from `data_dir` the files of a target's last export, except those given, which it records
# for the next time. Files of other targets, or put there by hand, are never in the record.
function(_devian_replace_exported work_dir data_dir)
  set(record "${work_dir}/exported.txt")
  set(earlier "")
  if(EXISTS "${record}")
    file(READ "${record}" earlier)
  endif()
  foreach(file IN LISTS earlier)
    cmake_path(IS_PREFIX data_dir "${file}" is_inside)
    if(is_inside AND EXISTS "${file}" AND NOT file IN_LIST ARGN)
      file(REMOVE "${file}")
      message(STATUS "Removed the earlier export ${file}")
    endif()
  endforeach()
  file(WRITE "${record}" "${ARGN}")
endfunction()
