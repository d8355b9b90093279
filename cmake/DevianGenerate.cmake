# devian_generate(<target> DOMAIN <name> [FOR <audience>] [PROTOS <file>...] [IMPORT_DIRS <dir>...]
#                 [OUTPUT_DIR <dir>] [SHEETS <file or dir>...] [DATA_DIR <dir>]
#                 [EXPORT_OPTIONS <flag>...] [BAKE [LANGUAGE <name>]])
#
# Makes <target> a static library of the domain's generated code. docs/building.md has the rest.

cmake_policy(PUSH)
cmake_policy(VERSION 3.21)
include("${CMAKE_CURRENT_LIST_DIR}/DevianBake.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/DevianLinks.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/DevianSheets.cmake")

# Gives each function and constant a section, so that a game's linker can drop those it never uses.
function(_devian_split_sections target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /Gy)
  elseif(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE -ffunction-sections -fdata-sections)
  endif()
endfunction()

function(devian_generate target)
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "BAKE" "DOMAIN;FOR;OUTPUT_DIR;DATA_DIR;LANGUAGE" "PROTOS;IMPORT_DIRS;SHEETS;EXPORT_OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "devian_generate(${target}): unknown argument ${arg_UNPARSED_ARGUMENTS}")
  elseif(NOT "${arg_DOMAIN}" MATCHES "^[A-Za-z_][A-Za-z0-9_]*$")
    message(FATAL_ERROR "devian_generate(${target}) needs DOMAIN <name>, as in DOMAIN Game")
  elseif(NOT arg_PROTOS AND NOT arg_SHEETS)
    message(FATAL_ERROR "devian_generate(${target}) needs PROTOS, SHEETS or both")
  elseif("FOR" IN_LIST ARGN AND NOT "${arg_FOR}" MATCHES "^[A-Za-z0-9_-]+$")
    message(FATAL_ERROR "devian_generate(${target}): FOR needs one word, as in FOR client")
  elseif(arg_BAKE AND NOT arg_SHEETS)
    message(FATAL_ERROR "devian_generate(${target}): BAKE needs SHEETS")
  elseif("LANGUAGE" IN_LIST ARGN AND NOT (arg_BAKE AND DEFINED arg_LANGUAGE))
    message(FATAL_ERROR "devian_generate(${target}): LANGUAGE needs BAKE and a name, "
                        "as in BAKE LANGUAGE Korean")
  endif()
  _devian_make_absolute("${CMAKE_CURRENT_SOURCE_DIR}"
    arg_PROTOS arg_IMPORT_DIRS arg_SHEETS arg_OUTPUT_DIR)
  if(NOT arg_DATA_DIR)
    set(arg_DATA_DIR data)
  endif()
  _devian_make_absolute("${CMAKE_CURRENT_BINARY_DIR}" arg_DATA_DIR)
  _devian_find_tools()

  set(work "${CMAKE_CURRENT_BINARY_DIR}/${target}.devian")
  set(step_script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/DevianStep.cmake")
  set(step_inputs "${work}/settings.cmake" "${step_script}")
  set(run_step "${CMAKE_COMMAND}" "-DWORK_DIR=${work}")

  add_library(${target} STATIC)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  _devian_link(${target} Devian::runtime)
  _devian_split_sections(${target})
  # The steps have a target of their own. In a library, Make would run them before it has read
  # their depfiles.
  set(steps ${target}_generate)
  add_custom_target(${steps})
  add_dependencies(${target} ${steps})
  if(NOT arg_PROTOS)
    set(arg_PROTOS "${work}/schema/${arg_DOMAIN}.proto")
    _devian_add_schema_step()
  endif()
  if(plugin AND protoc)
    _devian_add_generate_step()
  else()
    _devian_use_checked_in_code()
  endif()
  if(arg_SHEETS)
    _devian_add_export_step()
  elseif(EXISTS "${work}/exported.txt")
    _devian_replace_exported("${work}" "${arg_DATA_DIR}")
    file(REMOVE "${work}/exported.txt")
  endif()
  if(arg_BAKE)
    _devian_add_baked_rows()
  endif()
  _devian_refuse_shared_folders()
  _devian_record_domain()
endfunction()

# The functions below share devian_generate's variables.

function(_devian_make_absolute base)
  foreach(variable IN LISTS ARGN)
    set(paths "")
    foreach(path IN LISTS ${variable})
      get_filename_component(path "${path}" ABSOLUTE BASE_DIR "${base}")
      list(APPEND paths "${path}")
    endforeach()
    set(${variable} "${paths}" PARENT_SCOPE)
  endforeach()
endfunction()

# Sets plugin, devian and protoc to programs that run on this machine, or to "".
function(_devian_find_tools)
  set(plugin "")
  set(devian "")
  set(protoc "")
  if(DEVIAN_PLUGIN)
    get_filename_component(plugin "${DEVIAN_PLUGIN}" ABSOLUTE BASE_DIR "${CMAKE_BINARY_DIR}")
    get_filename_component(bin "${plugin}" DIRECTORY)
    find_program(DEVIAN_COMMAND devian HINTS "${bin}" NO_CMAKE_FIND_ROOT_PATH)
    if(DEVIAN_COMMAND)
      set(devian "${DEVIAN_COMMAND}")
    endif()
  elseif(TARGET Devian::protoc-gen-devian AND (CMAKE_HOST_WIN32 OR NOT _devian_is_for_windows)
         AND (DEVIAN_BUILD_GENERATOR OR NOT DEFINED DEVIAN_BUILD_GENERATOR))
    set(plugin "$<TARGET_FILE:Devian::protoc-gen-devian>")
    set(devian "$<TARGET_FILE:Devian::devian>")
  endif()
  if(plugin)
    find_program(DEVIAN_PROTOC protoc NO_CMAKE_FIND_ROOT_PATH)
    if(DEVIAN_PROTOC)
      set(protoc "${DEVIAN_PROTOC}")
    endif()
  endif()
  foreach(tool plugin devian protoc)
    set(${tool} "${${tool}}" PARENT_SCOPE)
  endforeach()
endfunction()

function(_devian_add_generate_step)
  set(generated "${work}/code/${arg_DOMAIN}.g.h" "${work}/code/${arg_DOMAIN}.g.c")
  list(APPEND run_step "-DPROTOC=${protoc}" "-DPLUGIN=${plugin}")
  add_custom_command(OUTPUT ${generated}
    COMMAND ${run_step} -DSTEP=generate -P "${step_script}"
    DEPENDS ${arg_PROTOS} "${plugin}" ${step_inputs}
    DEPFILE "${work}/generate.d"
    COMMENT "Generating ${arg_DOMAIN}.g.h and ${arg_DOMAIN}.g.c" VERBATIM)
  target_sources(${steps} PRIVATE ${generated})
  target_sources(${target} PRIVATE ${generated})
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${work}/code>")
  if(arg_OUTPUT_DIR)
    _devian_add_publish_step()
  endif()
endfunction()

# Checked-in files are copies and not outputs, so that cleaning a build does not delete them.
function(_devian_add_publish_step)
  add_custom_command(OUTPUT "${work}/publish.stamp"
    COMMAND ${run_step} -DSTEP=publish -P "${step_script}"
    DEPENDS ${generated}
    DEPFILE "${work}/publish.d"
    COMMENT "Updating ${arg_OUTPUT_DIR}" VERBATIM)
  target_sources(${steps} PRIVATE "${work}/publish.stamp")
  if(CMAKE_GENERATOR MATCHES "Ninja")
    # Ninja plans before it copies: it must know that what includes the copy will be out of date.
    add_custom_command(OUTPUT "${arg_OUTPUT_DIR}/${arg_DOMAIN}.g.h" DEPENDS ${generated})
    target_sources(${steps} PRIVATE "${arg_OUTPUT_DIR}/${arg_DOMAIN}.g.h")
  endif()
  add_custom_target(${target}_check
    COMMAND ${run_step} -DSTEP=check -P "${step_script}"
    DEPENDS ${arg_PROTOS} "${plugin}"
    COMMENT "Checking ${arg_OUTPUT_DIR}" VERBATIM)
endfunction()

function(_devian_use_checked_in_code)
  set(lack "protoc-gen-devian (turn DEVIAN_BUILD_GENERATOR on, or set DEVIAN_PLUGIN)")
  if(plugin)
    set(lack "protoc (install it, or set DEVIAN_PROTOC)")
  endif()
  if(NOT arg_OUTPUT_DIR OR NOT EXISTS "${arg_OUTPUT_DIR}/${arg_DOMAIN}.g.c")
    message(FATAL_ERROR "devian_generate(${target}) needs ${lack}, "
                        "or an OUTPUT_DIR that already holds ${arg_DOMAIN}.g.c")
  endif()
  message(STATUS "${target}: using the code in ${arg_OUTPUT_DIR} as it is")
  target_sources(${target} PRIVATE "${arg_OUTPUT_DIR}/${arg_DOMAIN}.g.c")
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${arg_OUTPUT_DIR}>")
  add_custom_target(${target}_check
    COMMAND "${CMAKE_COMMAND}" -E echo "${target}_check needs ${lack}"
    COMMAND "${CMAKE_COMMAND}" -E false VERBATIM)
endfunction()

function(_devian_add_schema_step)
  if(devian)
    file(MAKE_DIRECTORY "${work}/schema")
    add_custom_command(OUTPUT "${arg_PROTOS}"
      COMMAND ${run_step} "-DDEVIAN=${devian}" -DSTEP=schema -P "${step_script}"
      DEPENDS ${arg_SHEETS} "${devian}" ${step_inputs}
      DEPFILE "${work}/schema.d"
      COMMENT "Writing ${arg_DOMAIN}.proto from its sheets" VERBATIM)
  endif()
endfunction()

function(_devian_add_export_step)
  if(NOT devian AND NOT arg_OUTPUT_DIR)
    message(FATAL_ERROR "devian_generate(${target}): SHEETS needs the devian command; "
                        "set DEVIAN_COMMAND")
  elseif(NOT devian)
    message(STATUS "${target}: the sheets are not exported, as there is no devian command")
    return()
  endif()
  add_custom_command(OUTPUT "${work}/export.stamp"
    COMMAND ${run_step} "-DDEVIAN=${devian}" -DSTEP=export -P "${step_script}"
    DEPENDS ${arg_SHEETS} ${arg_PROTOS} "${devian}" ${step_inputs}
    DEPFILE "${work}/export.d"
    COMMENT "Exporting the sheets of ${arg_DOMAIN}" VERBATIM)
  target_sources(${steps} PRIVATE "${work}/export.stamp")
  set_target_properties(${target} PROPERTIES DEVIAN_DATA_DIR "${arg_DATA_DIR}/${arg_DOMAIN}")
endfunction()

# Two audiences in one folder would overwrite each other, and a client could ship a server's files.
function(_devian_refuse_shared_folders)
  set(kinds OUTPUT_DIR)
  if(arg_SHEETS)
    list(APPEND kinds DATA_DIR)
  endif()
  foreach(kind IN LISTS kinds)
    set(property "DEVIAN_${kind}_USER_${arg_${kind}}/${arg_DOMAIN}")
    get_property(other GLOBAL PROPERTY "${property}")
    if(arg_${kind} AND NOT "${other}" STREQUAL "")
      get_property(audience TARGET ${other} PROPERTY DEVIAN_FOR)
      if(NOT "${audience}" STREQUAL "${arg_FOR}")
        message(FATAL_ERROR "devian_generate(${target}) and ${other} are for different audiences, "
                            "but write to the same folder; give each its own ${kind}")
      endif()
    endif()
    set_property(GLOBAL PROPERTY "${property}" ${target})
  endforeach()
endfunction()

# The folders in which imports are searched for, in order.
function(_devian_find_import_dirs out)
  list(TRANSFORM arg_PROTOS REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
  get_property(own_protos GLOBAL PROPERTY DEVIAN_PROTO_DIR)
  list(APPEND folders "${CMAKE_CURRENT_SOURCE_DIR}" "${own_protos}")
  # With Bar/Foo.proto before Foo.proto, the first one's folder would hide the second.
  foreach(file IN LISTS arg_PROTOS)
    _devian_visible_name(name "${file}" ${arg_IMPORT_DIRS} ${folders})
    if(name STREQUAL "" AND EXISTS "${file}")
      get_filename_component(dir "${file}" DIRECTORY)
      list(PREPEND folders "${dir}")
    endif()
  endforeach()
  set(dirs ${arg_IMPORT_DIRS} ${folders})
  list(REMOVE_DUPLICATES dirs)
  set(${out} "${dirs}" PARENT_SCOPE)
endfunction()

# Leaves what the build steps and _devian_link_domains need to know.
function(_devian_record_domain)
  _devian_find_import_dirs(dirs)
  set_target_properties(${target} PROPERTIES DEVIAN_FOR "${arg_FOR}"
    DEVIAN_DOMAIN "${arg_DOMAIN}" DEVIAN_PROTOS "${arg_PROTOS}" DEVIAN_IMPORT_DIRS "${dirs}")

  set(arg_LIBRARY ${target})
  set(arg_IMPORT_DIRS "$<TARGET_PROPERTY:${target},DEVIAN_IMPORT_DIRS>")
  set(arg_DEPENDENCY_RECORD
    "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${steps}.dir/compiler_depend.internal")
  set(settings "")
  foreach(name LIBRARY DOMAIN FOR PROTOS IMPORT_DIRS OUTPUT_DIR SHEETS DATA_DIR EXPORT_OPTIONS
               LANGUAGE DEPENDENCY_RECORD)
    string(APPEND settings "set(${name} [==[${arg_${name}}]==])\n")
  endforeach()
  file(GENERATE OUTPUT "${work}/settings.cmake" CONTENT "${settings}")

  get_property(earlier GLOBAL PROPERTY DEVIAN_TARGETS)
  if(NOT earlier)
    cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL _devian_link_domains)
  endif()
  set_property(GLOBAL APPEND PROPERTY DEVIAN_TARGETS ${target})
endfunction()

cmake_policy(POP)
