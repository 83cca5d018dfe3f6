# shellcheck shell=bash
# Finds or installs the tools that build.sh needs.

WASM=wasm32-unknown-unknown
TOOLS="${XDG_CACHE_HOME:-$HOME/.cache}/shoal"
PATH="$PATH:$HOME/.cargo/bin:$TOOLS/actionlint/bin"
OS_RELEASE=/etc/os-release
# The samplers' inner loops are inlined and vectorised by hand. Doing less of that elsewhere saves a third of the
# compiler's time and much of the size, and costs hardly any speed.
# shellcheck disable=SC2034
LEAN=(-Cno-vectorize-loops -Cllvm-args=-inline-threshold=15 -Cllvm-args=-inlinehint-threshold=60 -Cllvm-args=-unroll-threshold=0)

say() { printf '\n== %s\n' "$1" >&2; }
die() { printf '%s\n' "$1" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }
on_ubuntu() { grep -qsE '^ID(_LIKE)?=.*ubuntu' "$OS_RELEASE"; }

apt_install() {
  has apt-get || return 1
  local root=()
  [ "$(id -u)" = 0 ] || root=(sudo)
  say "Installing $*"
  # One unreachable source should not stop an install from the others.
  "${root[@]}" apt-get update -qq || true
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq --no-install-recommends "$@" >/dev/null
}

# Installs packages that Debian has and Ubuntu lacks.
debian_install() { ! on_ubuntu && apt_install "$@"; }

rust_is_recent() {
  local least found
  least=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  found=$(rustc --version 2>/dev/null) && printf '%s\n' "$least" "${found#rustc }" | sort -CV
}

# Ubuntu's own compiler is too old, and its rustup comes without one.
need_rust_from_rustup() {
  if ! has rustup; then
    ! has rustc || die "This Rust is too old. Run 'sudo apt install rustup', which replaces Ubuntu's, and then this again."
    apt_install rustup || die "Rust is needed. Install it from https://rustup.rs and run this again."
  fi
  # This leaves the user's default toolchain as it is.
  export RUSTUP_TOOLCHAIN=stable PATH="$HOME/.cargo/bin:$PATH"
  hash -r
  rust_is_recent || rustup toolchain install stable --profile minimal --no-self-update
}

need_rust() {
  has cc || apt_install build-essential || die "A C linker is needed. Install your system's build tools and run this again."
  if on_ubuntu && ! rust_is_recent; then need_rust_from_rustup; fi
  has cargo || debian_install rustc-web cargo-web || die "Rust is needed. Install it from https://rustup.rs and run this again."
}

need_shellcheck() {
  has shellcheck || apt_install shellcheck || die "shellcheck is needed. Install it and run this again."
}

# Neither Debian nor Ubuntu packages actionlint, so it comes from conda-forge or from its makers.
install_actionlint() {
  local version=1.7.12 sum=8aca8db96f1b94770f1b0d72b6dddcb1ebb8123cb3712530b08cc387b349a3d8
  local home=$TOOLS/actionlint archive=$TOOLS/actionlint.tar.gz
  say "Installing actionlint"
  if has micromamba; then
    micromamba create --quiet --yes --prefix "$home" --channel conda-forge "actionlint=$version"
  else
    [ "$(uname -sm)" = "Linux x86_64" ] &&
      curl -fsSL --max-time 60 --create-dirs -o "$archive" \
        "https://github.com/rhysd/actionlint/releases/download/v$version/actionlint_${version}_linux_amd64.tar.gz" &&
      sha256sum --check --quiet <<<"$sum  $archive" &&
      mkdir -p "$home/bin" && tar -xzf "$archive" -C "$home/bin" actionlint
  fi
}

need_linters() {
  cargo fmt --version &>/dev/null && cargo clippy --version &>/dev/null && return
  { has rustup && rustup component add rustfmt clippy; } || debian_install rustfmt-web rust-web-clippy || die "rustfmt and clippy are needed."
}

# Runs cargo with a compiler that can target WebAssembly: the usual one if it has or can
# fetch that target, else Debian's, which builds the standard library from its source.
cargo_for_wasm() {
  # The flags are encoded, so that a space in a path does not split one.
  local -x CARGO_ENCODED_RUSTFLAGS
  CARGO_ENCODED_RUSTFLAGS=$(printf '%s\x1f%s\x1f%s' -Ctarget-feature=+simd128 -Cembed-bitcode=yes "--remap-path-prefix=$HOME=~")
  if [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM" ] || { ! has_debian_route && rustup target add "$WASM" 2>/dev/null; }; then
    cargo "$@"
    return
  fi
  has_debian_route || debian_install rustc-web cargo-web rust-web-src lld-22 ||
    die "No compiler for WebAssembly was found. Run 'rustup target add $WASM' and then this again."
  RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22 \
    /usr/bin/cargo -Zbuild-std=std,panic_abort "$@"
}

has_debian_route() {
  has wasm-ld-22 && [ -x /usr/bin/cargo ] && [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]
}

node_is_recent() {
  has node && node -e 'const [a, b] = process.versions.node.split(".").map(Number); process.exit(a > 22 || (a === 22 && b >= 13) || (a === 20 && b >= 19) ? 0 : 1)'
}

need_node() {
  # WSL puts the npm of Windows on the path, without a node to run it.
  { has node && has npm; } || apt_install nodejs npm || die "Node.js is needed. Install it from https://nodejs.org and run this again."
  if ! node_is_recent; then
    [ -x "$TOOLS/node/node_modules/.bin/node" ] || npm install --silent --prefix "$TOOLS/node" node@22
    PATH="$TOOLS/node/node_modules/.bin:$PATH"
  fi
}

need_node_packages() {
  [ www/node_modules/.package-lock.json -nt www/package-lock.json ] && return
  say "Installing the page's packages"
  npm --prefix www ci --no-audit --no-fund
}

# A snap has its own /tmp, where the tests keep their profiles, and Ubuntu's stubs for one may have nothing behind them.
is_snap() { [[ $1 == /snap/* ]] || grep -qsI /snap/bin/ "$1"; }

# Links $TOOLS/$1 to its makers' build of the browser that Debian calls $1.
download_browser() {
  local build=chrome-headless-shell@stable program
  [ "$1" != firefox-esr ] || build=firefox@esr
  need_node
  need_node_packages
  apt_install libgtk-3-0t64 libasound2t64 libgbm1 libnss3 libx11-xcb1 fonts-liberation xz-utils ||
    die "The libraries of $1 could not be installed."
  say "Downloading $build"
  program=$(www/node_modules/.bin/browsers install "$build" --path "$TOOLS/browsers" --format '{{path}}') ||
    die "$build could not be downloaded. Set CHROMIUM and FIREFOX to browsers that are not snaps."
  ln -sf "$program" "$TOOLS/$1"
}

# Exports as $1 the program that it names, or else the first of these that there is. If there is none, $2 is installed.
need_browser() {
  local candidate found
  found=$(command -v "${!1:-}") && export "$1=$found" && return
  for candidate in "${@:2}" "$TOOLS/$2"; do
    found=$(command -v "$candidate") && ! is_snap "$found" && export "$1=$found" && return
  done
  if on_ubuntu; then
    download_browser "$2"
    export "$1=$TOOLS/$2"
  else
    apt_install "$2" || die "$2 is needed. Install it, or set $1 to its path."
    export "$1=$(command -v "$2")"
  fi
}

# The whole browser draws a toolbar for every test, which the headless shell spares.
need_chromium() {
  need_browser CHROMIUM chromium-headless-shell chromium chromium-browser google-chrome "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
}

need_firefox() {
  need_browser FIREFOX firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox
}
