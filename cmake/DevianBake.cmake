# The option BAKE of devian_generate(). The functions that take no target share its variables.

# Compiles a baked file into a target.
function(_devian_add_baked_source target file)
  target_sources(${target} PRIVATE "${file}")
  if(NOT MSVC AND CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    # A section for each list and nested message would only slow the build.
    set_property(SOURCE "${file}" APPEND PROPERTY COMPILE_OPTIONS -fno-data-sections)
    # Some compilers make a program need every shared library that is named, used or not.
    if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND NOT EMSCRIPTEN)
      target_link_options(${target} INTERFACE LINKER:--as-needed)
    elseif(APPLE)
      target_link_options(${target} INTERFACE LINKER:-dead_strip_dylibs)
    endif()
  endif()
endfunction()

function(_devian_add_baked_rows)
  set(name "${arg_DOMAIN}.baked.c")
  if(devian)
    _devian_add_bake_step()
  elseif(EXISTS "${arg_OUTPUT_DIR}/${name}")
    message(STATUS "${target}: using ${arg_OUTPUT_DIR}/${name} as it is")
    _devian_add_baked_source(${target} "${arg_OUTPUT_DIR}/${name}")
  else()
    message(FATAL_ERROR "devian_generate(${target}): BAKE needs the devian command (set "
                        "DEVIAN_COMMAND), or an OUTPUT_DIR that already holds ${name}")
  endif()
endfunction()

# The file keeps its time when a saved sheet changes no row, so it is not compiled again.
function(_devian_add_bake_step)
  list(APPEND run_step "-DDEVIAN=${devian}")
  add_custom_command(OUTPUT "${work}/bake.stamp"
    BYPRODUCTS "${work}/code/${name}"
    COMMAND ${run_step} -DSTEP=bake -P "${step_script}"
    DEPENDS ${arg_SHEETS} ${arg_PROTOS} "${devian}" ${step_inputs}
    DEPFILE "${work}/bake.d"
    COMMENT "Baking ${name}" VERBATIM)
  target_sources(${steps} PRIVATE "${work}/bake.stamp")
  _devian_add_baked_source(${target} "${work}/code/${name}")
  if(NOT arg_OUTPUT_DIR)
    return()
  endif()
  add_custom_command(OUTPUT "${work}/publish_baked.stamp"
    COMMAND ${run_step} -DSTEP=publish_baked -P "${step_script}"
    DEPENDS "${work}/bake.stamp"
    DEPFILE "${work}/publish_baked.d"
    COMMENT "Updating ${arg_OUTPUT_DIR}/${name}" VERBATIM)
  target_sources(${steps} PRIVATE "${work}/publish_baked.stamp")
  add_custom_target(${target}_check_baked
    COMMAND ${run_step} -DSTEP=check_baked -P "${step_script}"
    DEPENDS ${arg_PROTOS} "${devian}"
    COMMENT "Checking ${arg_OUTPUT_DIR}/${name}" VERBATIM)
  add_dependencies(${target}_check ${target}_check_baked)
endfunction()
