# Sourced by the test scripts: installs what they need, and builds for other processors.

say() { printf '\n== %s\n' "$*"; }

# install_packages PACKAGE...: the Debian or Ubuntu packages that are not there yet.
install_packages() {
    local package missing=() as_root=()
    for package; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ! command -v apt-get >/dev/null; then
        echo "Install the equivalents of these Debian packages, then run this again: ${missing[*]}" >&2
        return 1
    fi
    say "Installing ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need COMMAND:PACKAGE...: installs the package of each command that is missing.
need() {
    local pair packages=()
    for pair; do
        command -v "${pair%%:*}" >/dev/null || packages+=("${pair#*:}")
    done
    ((${#packages[@]} == 0)) || install_packages "${packages[@]}"
}

has_target() { [[ -d $(rustc --print target-libdir --target "$1") ]]; }

# cross TARGET COMMAND ARGUMENT...: cargo for a bare-metal target. Where rustup cannot fetch the
# target, Debian's Rust builds the core library from source.
cross() {
    local target=$1 command=$2
    shift 2
    if ! has_target "$target"; then
        say "Adding the Rust target $target"
        timeout 120 rustup target add "$target" 2>/dev/null || echo "rustup cannot fetch it; using Debian's Rust"
    fi
    if has_target "$target"; then
        cargo "$command" --target "$target" "$@"
        return
    fi
    install_packages rustc-web cargo-web rust-web-src rust-web-clippy
    PATH="/usr/bin:$PATH:$(rustc --print target-libdir)/../bin" RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
        /usr/bin/cargo "$command" -Zbuild-std=core --target "$target" --target-dir "$PWD/target/cross" "$@"
}
