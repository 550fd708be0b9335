# Sourced by the test scripts: installs what they need, and runs steps side by side.

say() { printf '\n== %s\n' "$*"; }

declare -A steps=()

# beside STEP: starts a function, and keeps what it prints for `finish`. A script that fails waits for it.
beside() {
    mkdir -p target
    { time "$1"; } >"target/$1.log" 2>&1 &
    steps[$1]=$!
    trap 'finish "${!steps[@]}"' EXIT
}

# finish STEP...: waits for each and shows what it printed. It fails if any did.
finish() {
    local step status=0
    for step; do
        wait "${steps[$step]}" || status=$?
        unset "steps[$step]"
        say "$step"
        cat "target/$step.log"
    done
    return "$status"
}

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

refresh_packages() {
    [[ -n ${packages_are_fresh-} ]] || as_root apt-get update -qq
    packages_are_fresh=yes
}

# install_packages PACKAGE...: the Debian or Ubuntu packages that are not there yet.
install_packages() {
    local package missing=()
    for package; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *'ok installed'* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ! command -v apt-get >/dev/null; then
        echo "Install the equivalents of these Debian packages, then run this again: ${missing[*]}" >&2
        return 1
    fi
    say "Installing ${missing[*]}"
    refresh_packages
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need COMMAND:PACKAGE...: installs the package of each command that is missing.
need() {
    local pair packages=()
    for pair; do
        command -v "${pair%%:*}" >/dev/null || packages+=("${pair#*:}")
    done
    ((${#packages[@]} == 0)) || install_packages "${packages[@]}"
}

# Where there is no graphics card, Mesa has a Vulkan adapter in software.
need_gpu() {
    if command -v apt-get >/dev/null; then
        install_packages libvulkan1 mesa-vulkan-drivers
    fi
}

need_embree() {
    if command -v apt-get >/dev/null; then
        install_packages libembree-dev
    else
        echo "This needs Embree 3; set EMBREE_DIR if the linker does not find it."
    fi
}

has_target() { [[ -d $(rustc --print target-libdir --target "$1") ]]; }

# need_targets TARGET...: Rust targets.
need_targets() {
    local target
    for target; do
        has_target "$target" || rustup target add "$target"
    done
}

# unpack_qemu COMMAND PACKAGE: installing Debian's QEMU would remove a newer qemu-utils.
unpack_qemu() {
    local folder=$PWD/target/qemu
    PATH=$PATH:$folder/usr/bin
    command -v "$1" >/dev/null && return
    say "Unpacking $2 into $folder"
    refresh_packages
    mkdir -p "$folder"
    local libraries
    libraries=$(apt-cache depends "$2" | awk '$1 == "Depends:" && $2 ~ /^(lib|zlib)/ { print $2 }')
    # shellcheck disable=SC2086
    install_packages $libraries
    (cd "$folder" && apt-get download -qq "$2" 2>/dev/null && dpkg -x "$2"_*.deb .)
}

# What the tests and the benchmarks on emulated boards need.
need_boards() {
    need_targets thumbv6m-none-eabi thumbv7em-none-eabihf thumbv8m.main-none-eabihf riscv32imc-unknown-none-elf
    unpack_qemu qemu-system-arm qemu-system-arm
    need arm-none-eabi-objdump:binutils-arm-none-eabi
}

# The emulator with USB, and the formatter and linter for the scripts around it.
need_node_packages() {
    need node:nodejs npm:npm
    (cd tests/boards/usb && { npm ls >/dev/null 2>&1 || npm ci --no-audit --no-fund; })
}

need_for_tests() {
    need_boards
    need_targets wasm32-unknown-unknown
    need tmux:tmux Xvfb:xvfb xdotool:xdotool import:imagemagick sigrok-cli:sigrok-cli valgrind:valgrind
    need_node_packages
    if command -v apt-get >/dev/null; then
        install_packages libxcursor1
    fi
    need_gpu
}

build_tests() { cargo test --locked --workspace --no-run; }
