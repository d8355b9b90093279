# shellcheck shell=bash
# The platforms of ./dev cross and ./dev dist: each one's compiler, emulator and libraries.
# A platform's libraries go in a private sysroot, in its own folder under build/cross.

# shellcheck source=scripts/libraries.sh
source scripts/libraries.sh

host=$(realpath -m "${DEV_BUILD_DIR:-build}")
cross=$(realpath -m "$host/cross")
export DEVIAN_CROSS_TRIPLE DEVIAN_CROSS_SYSROOT DEVIAN_CROSS_EMULATOR
toolchain=(-DCMAKE_TOOLCHAIN_FILE="$PWD/cmake/CrossToolchain.cmake" -DCMAKE_BUILD_TYPE=Release)

RUNTIME_LIBRARIES=(zlib libdeflate protobuf-c jansson)
TOOL_LIBRARIES=(expat libzip libxlsxwriter sqlite3 protobuf)
# The C++ only reads schemas, and compiles much faster with -O1.
WITH_TOOLS=(-DDEVIAN_BUILD_GENERATOR=ON -DDEVIAN_BUILD_EXAMPLES=OFF -DCMAKE_INSTALL_LIBDIR=lib
    "-DCMAKE_CXX_FLAGS_RELEASE=-O1 -DNDEBUG")

# choose_emulated DEBIAN-ARCHITECTURE TRIPLE QEMU
choose_emulated() {
    DEVIAN_CROSS_TRIPLE=$2
    need_packages "gcc-$2" "libc6-dev-$1-cross" qemu-user
    local multiarch=${2/i686/i386} root=$DEVIAN_CROSS_SYSROOT
    local path=/usr/$2/lib:$root/usr/lib/$multiarch:$root/lib/$multiarch
    DEVIAN_CROSS_EMULATOR="$3;-L;/usr/$2;-E;LD_LIBRARY_PATH=$path"
    unpack_debian_libraries "$1"
}

choose_static_linux() {
    DEVIAN_CROSS_TRIPLE=$(gcc -dumpmachine)
    DEVIAN_CROSS_EMULATOR="env"
    # A static glibc would look for iconv's converters on the user's machine.
    options=("${WITH_TOOLS[@]}" -DCMAKE_EXE_LINKER_FLAGS=-static -DDEVIAN_USE_ICONV=OFF)
    cc=gcc ar=ar
    build_libraries "${RUNTIME_LIBRARIES[@]}" "${TOOL_LIBRARIES[@]}" cmocka
}

choose_windows() {
    DEVIAN_CROSS_TRIPLE=x86_64-w64-mingw32
    # protobuf needs std::mutex, which only the posix variant has.
    need_packages g++-mingw-w64-x86-64-posix
    wine=(env WINEPREFIX="$work/wine" WINEDEBUG=-all LC_ALL=C.UTF-8
        "WINEDLLOVERRIDES=mscoree,mshtml=" wine)
    DEVIAN_CROSS_EMULATOR=$(IFS=';' && echo "${wine[*]}")
    options=("${WITH_TOOLS[@]}")
    cc=$DEVIAN_CROSS_TRIPLE-gcc-posix ar=$DEVIAN_CROSS_TRIPLE-ar
    build_libraries "${RUNTIME_LIBRARIES[@]}" "${TOOL_LIBRARIES[@]}" cmocka
}

choose_wasm() {
    DEVIAN_CROSS_TRIPLE=wasm32-unknown-emscripten
    need_packages emscripten nodejs
    DEVIAN_CROSS_EMULATOR=node
    export EMSDK_PYTHON=/usr/bin/python3
    # Higher levels optimize each test program again when it is linked, which takes long.
    options=("-DCMAKE_C_FLAGS_RELEASE=-O1 -DNDEBUG" -DCMAKE_EXE_LINKER_FLAGS_RELEASE=-O1)
    cc=emcc ar=emar
    build_libraries "${RUNTIME_LIBRARIES[@]}" cmocka
}

# choose_platform NAME: sets $work and the toolchain's variables, and fills the sysroot once.
choose_platform() {
    work=$cross/$1 options=()
    DEVIAN_CROSS_SYSROOT=$work/sysroot
    case $1 in
    i386) choose_emulated i386 i686-linux-gnu qemu-i386 ;;
    aarch64) choose_emulated arm64 aarch64-linux-gnu qemu-aarch64 ;;
    s390x) choose_emulated s390x s390x-linux-gnu qemu-s390x ;;
    linux) choose_static_linux ;;
    windows) choose_windows ;;
    wasm) choose_wasm ;;
    esac
}

# The plugin that generates the tests' code, and the programs that other builds are compared with.
build_host_tools() {
    need_packages "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
    configure . "$host" -DDEVIAN_BUILD_TESTS=ON
    build "$host" protoc-gen-devian devian
}

configure_platform() {
    configure . "$work/build" "${toolchain[@]}" -DDEVIAN_PLUGIN="$host/bin/protoc-gen-devian" \
        -DDEVIAN_BUILD_TESTS=ON -DDEVIAN_WERROR=ON "${options[@]}"
}
