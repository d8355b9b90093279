# shellcheck shell=bash
# What ./dev, .ci/run and the scripts here share. They run from the project's root.

say() {
    printf '==> %s\n' "$*" >&2
}

# What it takes to build the runtime, the plugin and the command.
# shellcheck disable=SC2034
BUILD_PACKAGES=(
    gcc g++ make cmake ninja-build pkgconf
    libprotobuf-c-dev libjansson-dev zlib1g-dev libdeflate-dev
    protobuf-compiler libprotobuf-dev libprotoc-dev libzip-dev libexpat1-dev
    libsqlite3-dev libxlsxwriter-dev
)

# What the tests need besides.
# shellcheck disable=SC2034
TEST_PACKAGES=(
    libcmocka-dev python3 python3-protobuf python3-openpyxl python3-yaml nodejs locales clang
    git dpkg-dev file valgrind chromium
)

# What the benchmark compares with.
PEER_PACKAGES=(libsimdjson-dev libflatbuffers-dev flatbuffers-compiler libsqlite3-dev)

# shellcheck disable=SC2034
LINT_PACKAGES=(clang-format clang-tidy shellcheck flake8 libclang-rt-14-dev "${PEER_PACKAGES[@]}")

is_installed() {
    case $1 in
    nodejs) command -v node >/dev/null && return ;; # often not Debian's
    npm) command -v npm >/dev/null && return ;;
    esac
    dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# Installs those of the Debian packages that are missing.
need_packages() {
    if ! command -v apt-get >/dev/null; then
        say "This system has no apt-get. Going on as if it had its own versions of: $*"
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if (($(id -u) != 0)); then
        if ! command -v sudo >/dev/null; then
            say "Packages are missing, and there is no sudo. As root, run:"
            say "apt-get update && apt-get install ${missing[*]}"
            exit 1
        fi
        as_root=(sudo)
    fi
    say "Installing missing packages${as_root[*]:+ with sudo}: ${missing[*]}"
    "${as_root[@]}" apt-get update -qq || say "Some package lists could not be updated"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

job_count() {
    echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}"
}

# configure SOURCE FOLDER [CMAKE OPTION]...: with Ninja, unless the folder was set up otherwise.
configure() {
    local source=$1 folder=$2 generator=()
    shift 2
    if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then
        generator=(-G Ninja)
    fi
    cmake -S "$source" -B "$folder" "${generator[@]}" --log-level=WARNING "$@"
}

# build FOLDER [TARGET]...
build() {
    local folder=$1
    shift
    cmake --build "$folder" --parallel "$(job_count)" ${1:+--target} "$@"
}
