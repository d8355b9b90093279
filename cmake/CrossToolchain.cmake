# The toolchain of `./dev cross` and `./dev dist`, which name Debian's cross compiler, a sysroot of
# libraries and an emulator in the environment.

foreach(name TRIPLE SYSROOT EMULATOR)
  set(DEVIAN_CROSS_${name} "$ENV{DEVIAN_CROSS_${name}}" CACHE STRING "Set by ./dev cross")
endforeach()
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES DEVIAN_CROSS_TRIPLE DEVIAN_CROSS_SYSROOT)
set(CMAKE_CROSSCOMPILING_EMULATOR "${DEVIAN_CROSS_EMULATOR}")

if(DEVIAN_CROSS_TRIPLE MATCHES "emscripten")
  include(/usr/share/emscripten/cmake/Modules/Platform/Emscripten.cmake)
  list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES EMSCRIPTEN_VERSION) # slow to find again
  set(CMAKE_C_FLAGS_INIT -D_UINTPTR_T) # or cmocka.h defines uintptr_t as another type
  # The tests use this machine's files, and need the memory and stack of a native program.
  string(JOIN " -s" CMAKE_EXE_LINKER_FLAGS_INIT "" NODERAWFS EXIT_RUNTIME ALLOW_MEMORY_GROWTH
    TOTAL_STACK=8388608 INITIAL_MEMORY=33554432 WASM_ASYNC_COMPILATION=0)
elseif(DEVIAN_CROSS_TRIPLE MATCHES "mingw")
  set(CMAKE_SYSTEM_NAME Windows)
  set(CMAKE_C_COMPILER ${DEVIAN_CROSS_TRIPLE}-gcc-posix)
  set(CMAKE_CXX_COMPILER ${DEVIAN_CROSS_TRIPLE}-g++-posix)
  set(CMAKE_RC_COMPILER ${DEVIAN_CROSS_TRIPLE}-windres)
  set(CMAKE_EXE_LINKER_FLAGS_INIT -static)
else()
  set(CMAKE_SYSTEM_NAME Linux)
  set(CMAKE_C_COMPILER ${DEVIAN_CROSS_TRIPLE}-gcc)
  set(CMAKE_CXX_COMPILER ${DEVIAN_CROSS_TRIPLE}-g++)
endif()
string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR "${DEVIAN_CROSS_TRIPLE}")

set(CMAKE_FIND_ROOT_PATH "${DEVIAN_CROSS_SYSROOT}/usr" "${DEVIAN_CROSS_SYSROOT}"
  /usr/${DEVIAN_CROSS_TRIPLE})
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(ENV{PKG_CONFIG_LIBDIR} "${DEVIAN_CROSS_SYSROOT}/usr/lib/pkgconfig")
