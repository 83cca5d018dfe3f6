#!/usr/bin/env bash
# Tests the documented ways to build, on a copy of the working tree.
# The stand-ins expand their own variables.
# shellcheck disable=SC2016
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/toolchain.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
copy="$scratch/shoal"
has git || apt_install git || die "git is needed."
git init --quiet "$copy"
git --git-dir="$copy/.git" --work-tree=. add --all
git -C "$copy" checkout --quiet .
# What can go wrong is in the manifests. The source is compiled by the other tests.
echo 'pub fn command_line() { println!("installed") }' >"$copy/src/lib.rs"
echo 'fn main() { shoal::command_line() }' >"$copy/src/main.rs"
git -C "$copy" -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit --quiet --all --message=copy

say "A failed compile serves nothing, and a space in HOME splits no flag"
mkdir -p "$scratch/bin" "$scratch/my home" "$scratch/lib/rustlib/$WASM"
stand_in() {
  printf '#!/bin/sh\n%s\n' "$2" >"$scratch/bin/$1"
  chmod +x "$scratch/bin/$1"
}
stand_in cargo "printenv CARGO_ENCODED_RUSTFLAGS | tr '\\037' '\\n'; exit 1"
stand_in rustc "[ \$1 = --version ] && echo rustc 2.0.0 || echo '$scratch'"
stand_in node true
stand_in npm "echo npm \"\$@\""
if said=$(HOME="$scratch/my home" PATH="$scratch/bin:$PATH" "$copy/build.sh" serve 2>&1) || [[ $said == *"npm "*serve* ]]; then
  die "The build went on after a failed compile: $said"
fi
grep -qxF -- "--remap-path-prefix=$scratch/my home=~" <<<"$said" || die "The flags for rustc are wrong: $said"

say "Each system is asked for what it has"
machine=$scratch/machine
mkdir -p "$copy/www/node_modules/.bin"

# Makes a machine of the system $1 that has hardly any programs, and whose user is not root.
new_machine() {
  rm -rf "$machine" "${scratch:?}/bin"
  mkdir -p "$machine" "$scratch/bin"
  echo "ID=$1" >"$machine/os-release"
  for program in chmod cp env grep ln mkdir sed sort; do ln -s "$(command -v "$program")" "$scratch/bin"; done
  stand_in id 'echo 1000'
  stand_in cc true
  stand_in sudo 'echo sudo >>~/log; "$@"'
  stand_in apt-get 'echo "apt-get $*" >>~/log; for name; do [ ! -e ~/"$name" ] || cp ~/"$name" ~/../bin; done'
}

# Runs the commands $1 on that machine. Its log must then match the pattern $2, and must not match $3.
expect() {
  : >"$machine/log"
  (cd "$copy" && env -i HOME="$machine" PATH="$scratch/bin" "$BASH" -euo pipefail -c \
    "source scripts/toolchain.sh; OS_RELEASE=~/os-release; $1") >>"$machine/log" 2>&1 || echo failed >>"$machine/log"
  said=$(<"$machine/log")
  [[ $said =~ $2 && ! $said =~ ${3:-failed} ]] || die "'$1' went wrong: $said"
}

new_machine debian
expect 'need_rust; need_chromium; need_firefox' 'sudo.*rustc-web cargo-web.*chromium-headless-shell.*firefox-esr'

new_machine ubuntu
stand_in rustc 'echo rustc 1.75.0'
expect need_rust 'too old.*failed' apt-get
rm "$scratch/bin/rustc"
stand_in rustup 'echo "rustup $*"; cd ~/../bin; printf "#!/bin/sh\necho rustc 1.100.0\n" >rustc; chmod +x rustc; cp rustc cargo'
mv "$scratch/bin/rustup" "$machine"
expect need_rust 'sudo.*recommends rustup.*rustup toolchain install stable' 'failed|-web'
expect need_rust '^$'

# The npm is that of Windows, and the node that apt brings is too old.
stand_in node false
mv "$scratch/bin/node" "$machine/nodejs"
stand_in npm 'echo "npm $*"'
expect need_node 'nodejs npm.*npm install .* node@22'

stand_in node true
stand_in firefox 'exec /snap/bin/firefox'
stand_in chromium-browser 'exec /snap/bin/chromium'
stand_in browsers 'mkdir -p "$4"; cp ~/../bin/cc "$4/$2"; echo "$4/$2"'
mv "$scratch/bin/browsers" "$copy/www/node_modules/.bin"
browsers='need_chromium; need_firefox; "$CHROMIUM"; "$FIREFOX"; echo "$CHROMIUM $FIREFOX"'
expect "$browsers" 'libnss3.*chrome-headless-shell@stable.*firefox@esr.*shoal/firefox-esr$'
expect "$browsers" 'shoal/chromium-headless-shell .*shoal/firefox-esr$' 'failed|apt-get|Downloading'
expect 'FIREFOX=firefox; need_firefox; echo "$FIREFOX"' 'bin/firefox$'

stand_in uname 'echo Linux x86_64'
stand_in curl true
stand_in tar 'echo unpacked'
stand_in sha256sum true
expect install_actionlint unpacked
stand_in sha256sum false
expect install_actionlint failed unpacked

say "cargo install --locked --git"
# The install is unoptimised, and uses the libraries that the tests need anyway.
install=(cargo install --quiet --locked --root "$scratch" --target-dir target --profile test --config profile.test.opt-level=0)
if ! said=$("${install[@]}" --git "file://$copy" 2>&1); then
  # Debian 12 links its cargo to a git library that is too old for it.
  [[ $said == *git_proxy_options* ]] || die "$said"
  say "This cargo can clone no repository, so only --path is tested"
  "${install[@]}" --path "$copy"
fi
[ "$("$scratch/bin/shoal")" = installed ]
