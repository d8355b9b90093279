# shellcheck shell=bash disable=SC2154
# Fills a platform's sysroot: with Debian's own builds of our libraries where it has them, else
# with static builds of its source packages. platforms.sh sets the variables.

# private_apt FOLDER ARGUMENT...: apt-get with its state in FOLDER, apart from the system's.
private_apt() {
    local folder=$1
    shift
    mkdir -p "$folder"/{lists/partial,cache,downloads}
    (cd "$folder/downloads" && apt-get -qq \
        -o Dir::State::Lists="$folder/lists" -o Dir::State::status=/dev/null \
        -o Dir::Cache="$folder/cache" -o APT::Sandbox::User="$(id -un)" \
        -o Acquire::Languages=none "$@")
}

# unpack_debian_libraries ARCHITECTURE
unpack_debian_libraries() {
    [[ ! -e $work/sysroot.done ]] || return 0
    say "Fetching libraries into $DEVIAN_CROSS_SYSROOT"
    local apt=("$work/apt" -o APT::Architecture="$1" -o APT::Architectures="$1") package link
    private_apt "${apt[@]}" update
    private_apt "${apt[@]}" download libprotobuf-c{1,-dev} libjansson{4,-dev} zlib1g{,-dev} \
        libdeflate{0,-dev} libcmocka{0,-dev}
    for package in "$work"/apt/downloads/*.deb; do
        dpkg-deb -x "$package" "$DEVIAN_CROSS_SYSROOT"
    done
    find "$DEVIAN_CROSS_SYSROOT" -type l -lname '/*' | while read -r link; do
        ln -sf "$DEVIAN_CROSS_SYSROOT$(readlink "$link")" "$link"
    done
    touch "$work/sysroot.done"
}

# fetch_source PACKAGE: unpacks it as $cross/sources/PACKAGE, for all platforms.
fetch_source() {
    [[ ! -d $cross/sources/$1 ]] || return 0
    need_packages dpkg-dev
    local folder=$cross/apt release
    local apt=("$folder" -o Dir::Etc::SourceList="$folder/sources.list" -o Dir::Etc::SourceParts=-)
    if [[ ! ${has_source_lists:-} ]]; then
        private_apt "$folder" update
        # shellcheck disable=SC2016
        private_apt "$folder" indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
            'Origin: Debian' 'Component: main' | sort -u >"$folder/sources.list"
        private_apt "${apt[@]}" update
        has_source_lists=yes
    fi
    rm -f "$folder"/downloads/*.dsc
    if ! private_apt "${apt[@]}" source --download-only "$1" >/dev/null 2>&1; then
        release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
        say "The newest source of $1 could not be fetched, so the main release's is used"
        rm -f "$folder"/downloads/*.dsc
        private_apt "${apt[@]}" source --download-only "$1/$release" >/dev/null
    fi
    mkdir -p "$cross/sources"
    rm -rf "$folder/unpacked"
    dpkg-source -q --no-copy --no-check -x "$folder"/downloads/*.dsc "$folder/unpacked"
    mv "$folder/unpacked" "$cross/sources/$1"
}

# compile_library NAME [-FLAG]... FILE...: libNAME.a, where a package's own build is slow or cannot
# cross-compile.
compile_library() {
    local name=$1 flags=("${LIBRARY_FLAGS[@]}") argument count=0
    shift
    for argument in "$@"; do
        case $argument in
        -*) flags+=("$argument") ;;
        *) "$cc" "${flags[@]}" -c "$argument" -o "$objects/$count.o" ;;
        esac
        count=$((count + 1))
    done
    "$ar" rcs "$prefix/lib/lib$name.a" "$objects"/*.o
}

# configure_library SOURCE OPTION...
configure_library() {
    local source=$1
    shift
    configure "$source" "$objects" "${toolchain[@]}" -Wno-dev --no-warn-unused-cli \
        -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib -DBUILD_SHARED_LIBS=OFF \
        -DCMAKE_C_FLAGS_RELEASE="${LIBRARY_FLAGS[*]}" -DCMAKE_CXX_FLAGS_RELEASE="-O1 -w -DNDEBUG" \
        "$@"
}

cmake_library() {
    configure_library "$@"
    build "$objects" install
}

# Position-independent, so that a game may link them into a shared library.
LIBRARY_FLAGS=(-O2 -w -DNDEBUG -fPIC -ffunction-sections -fdata-sections)

# build_library PACKAGE SOURCE
build_library() {
    case $1 in
    zlib)
        compile_library z -DHAVE_UNISTD_H "$2"/*.c
        cp "$2"/{zlib,zconf}.h "$prefix/include"
        ;;
    libdeflate)
        compile_library deflate -I"$2" "$2"/lib/*.c "$2"/lib/*/*.c
        cp "$2/libdeflate.h" "$prefix/include"
        ;;
    protobuf-c)
        compile_library protobuf-c "$2/protobuf-c/protobuf-c.c"
        install -D -m 644 -t "$prefix/include/protobuf-c" "$2/protobuf-c/protobuf-c.h"
        ;;
    jansson)
        sed -e 's/@json_inline@/inline/' -e 's/@json_have_[a-z_]*@/1/' \
            "$2/src/jansson_config.h.in" >"$prefix/include/jansson_config.h"
        cp "$2/src/jansson.h" "$prefix/include"
        : >"$objects/jansson_private_config.h"
        compile_library jansson -I"$prefix/include" -I"$objects" -DHAVE_{STDINT,UNISTD,FCNTL}_H \
            -DHAVE_{ATOMIC_BUILTINS,OPEN,CLOSE,READ} -DUSE_{URANDOM,WINDOWS_CRYPTOAPI} "$2"/src/*.c
        ;;
    cmocka)
        compile_library cmocka -I"$2/include" -DHAVE_{INTTYPES,SIGNAL,STRINGS}_H \
            -DHAVE_{SNPRINTF,VSNPRINTF} -D_UINTPTR_T "$2/src/cmocka.c"
        cp "$2/include/cmocka.h" "$prefix/include"
        ;;
    expat)
        # Debian's patches compare this macro with 1, which only the autoconf build sets it to.
        sed -i 's/cmakedefine XML_DTD$/& 1/' "$2/expat/expat_config.h.cmake"
        cmake_library "$2/expat" -DEXPAT_BUILD_{TOOLS,EXAMPLES,TESTS,DOCS}=OFF
        ;;
    libzip)
        cmake_library "$2" -DBUILD_{TOOLS,REGRESS,EXAMPLES,DOC}=OFF \
            -DENABLE_{COMMONCRYPTO,GNUTLS,MBEDTLS,OPENSSL,WINDOWS_CRYPTO,BZIP2,LZMA}=OFF
        ;;
    libxlsxwriter) cmake_library "$2" ;; # with the minizip that it holds
    sqlite3) build_sqlite "$2" ;;
    protobuf) build_protobuf "$2" ;;
    esac
}

build_sqlite() {
    local joined=$cross/sources/sqlite3-joined
    if [[ ! -e $joined/sqlite3.c ]]; then
        need_packages tcl
        mkdir -p "$joined"
        (cd "$joined" && "$1/configure" --disable-tcl --disable-readline && make sqlite3.c)
    fi
    # Debian's build has the math functions, so a check that uses them must work here too.
    compile_library sqlite3 -O1 -DSQLITE_OMIT_LOAD_EXTENSION -DSQLITE_ENABLE_MATH_FUNCTIONS \
        -DSQLITE_ENABLE_COLUMN_METADATA "$joined/sqlite3.c"
    cp "$joined/sqlite3.h" "$prefix/include"
    write_pkg_config sqlite3 "$(<"$1/VERSION")" "-lsqlite3 -lm"
}

# write_pkg_config NAME VERSION LIBS
write_pkg_config() {
    printf 'Name: %s\nDescription: %s\nVersion: %s\nCflags: -I%s/include\nLibs: -L%s/lib %s\n' \
        "$1" "$1" "$2" "$prefix" "$prefix" "$3" >"$prefix/lib/pkgconfig/$1.pc"
}

build_protobuf() {
    (cd "$1/src" && find google -regex '.*\.\(h\|inc\)' -exec cp --parents -t "$prefix/include" {} +)
    if [[ $DEVIAN_CROSS_TRIPLE == *mingw* ]]; then
        configure_library "$1" -Dprotobuf_BUILD_TESTS=OFF -Dprotobuf_WITH_ZLIB=OFF
        build "$objects" libprotobuf
        cp "$objects/libprotobuf.a" "$prefix/lib"
        # The plugin needs only this little of libprotoc.
        local cc=${cc/gcc/g++}
        compile_library protoc -O1 -I"$1/src" \
            "$1"/src/google/protobuf/compiler/{code_generator,plugin.pb}.cc
    else
        # Debian has built these from the same source, which saves minutes.
        cp "/usr/lib/$DEVIAN_CROSS_TRIPLE"/libproto{buf,c}.a "$prefix/lib"
    fi
}

# build_libraries PACKAGE...: those that the sysroot lacks.
build_libraries() {
    local name prefix=$DEVIAN_CROSS_SYSROOT/usr objects
    mkdir -p "$prefix"/{lib/pkgconfig,include}
    for name in "$@"; do
        objects=$work/libraries/$name
        [[ ! -e $objects.done ]] || continue
        fetch_source "$name"
        say "Building $name for $DEVIAN_CROSS_TRIPLE; the log is $objects.log"
        mkdir -p "$objects"
        build_library "$name" "$cross/sources/$name" >"$objects.log" 2>&1
        touch "$objects.done"
    done
}
