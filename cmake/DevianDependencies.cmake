# Finds the runtime's libraries, for this build and for the installed package. It does without
# pkg-config, which Windows and console toolchains lack.

# Defines the target Devian::<name>, unless the header or the library is missing.
function(_devian_find_library name header)
  string(MAKE_C_IDENTIFIER "DEVIAN_${name}" prefix)
  string(TOUPPER "${prefix}" prefix)
  if(_devian_own_lib) # an archive brings its libraries
    set(only NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
    find_path(${prefix}_INCLUDE_DIR ${header} PATHS "${_devian_own_include}" ${only})
    find_library(${prefix}_LIBRARY NAMES ${ARGN} PATHS "${_devian_own_lib}" ${only})
  endif()
  find_path(${prefix}_INCLUDE_DIR ${header})
  find_library(${prefix}_LIBRARY NAMES ${ARGN})
  mark_as_advanced(${prefix}_INCLUDE_DIR ${prefix}_LIBRARY)
  if(${prefix}_INCLUDE_DIR AND ${prefix}_LIBRARY AND NOT TARGET Devian::${name})
    add_library(Devian::${name} UNKNOWN IMPORTED)
    set_target_properties(Devian::${name} PROPERTIES
      IMPORTED_LOCATION "${${prefix}_LIBRARY}"
      INTERFACE_INCLUDE_DIRECTORIES "${${prefix}_INCLUDE_DIR}")
  endif()
endfunction()

# Looks for each named library. `problem` is left empty, or says which are missing.
function(_devian_find_dependencies problem)
  set(protobuf-c protobuf-c/protobuf-c.h protobuf-c)
  set(jansson jansson.h jansson)
  set(zlib zlib.h z zlib zlibstatic)
  set(libdeflate libdeflate.h deflate deflatestatic)
  set(missing "")
  foreach(name IN LISTS ARGN)
    _devian_find_library(${name} ${${name}})
    if(NOT TARGET Devian::${name})
      list(APPEND missing ${name})
    endif()
  endforeach()
  set(${problem} "" PARENT_SCOPE)
  if(missing)
    list(JOIN missing ", " missing)
    set(${problem} "Devian needs the headers and libraries of: ${missing}. Install their \
development packages, or add their prefix to CMAKE_PREFIX_PATH." PARENT_SCOPE)
  endif()
endfunction()
