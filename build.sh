#!/usr/bin/env bash
# ./build.sh         build the page into dist/
# ./build.sh serve   build it and serve it (PORT=8080 by default)
# ./build.sh test    lint, and run every test
# ./build.sh bench   time the page in Chromium
# ./build.sh rivals  time the sampler against JAGS and nuts-rs (part of a case's name may follow)
# ./build.sh soak    use every control at random (MINUTES and SEED may follow)
# Each installs what it lacks.
set -euo pipefail
cd "$(dirname "$0")"
# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh

build_wasm() {
  need_rust
  need_wasm_bindgen
  say "Compiling the samplers to WebAssembly"
  rm -f www/src/wasm/*
  local part optimising=()
  # The samplers' inner loops are inlined by hand. Doing less of it elsewhere saves an eighth of the size, and no speed.
  local lean=(-C llvm-args=-inline-threshold=60 -C llvm-args=-inlinehint-threshold=200 -C llvm-args=-unroll-threshold=40)
  for part in engine toolkit workbook; do
    cargo_for_wasm rustc --locked --release --lib --crate-type cdylib --target "$WASM" --target-dir target/wasm -- --cfg "part=\"$part\"" "${lean[@]}"
    "$WASM_BINDGEN" --target web --omit-default-module-path --out-dir www/src/wasm --out-name "$part" "target/wasm/$WASM/release/shoal.wasm"
    # Browsers optimise function by function, and a few huge ones would keep the first fit waiting.
    www/node_modules/.bin/wasm-opt -Os --one-caller-inline-max-function-size 20 "www/src/wasm/${part}_bg.wasm" -o "www/src/wasm/${part}_bg.wasm" &
    optimising+=($!)
  done
  for part in "${optimising[@]}"; do wait "$part"; done
}

build() {
  need_node_packages
  build_wasm
  say "Bundling the page"
  npm --prefix www run --silent build
}

NUTS=(--manifest-path benches/nuts/Cargo.toml --target-dir target/nuts --locked)

lint_rust() {
  cargo fmt --check
  cargo fmt --check --manifest-path benches/nuts/Cargo.toml
  cargo clippy --quiet --locked --profile test --all-targets -- -D warnings
  cargo clippy --quiet "${NUTS[@]}" -- -D warnings
}

run_tests() {
  need_rust
  need_linters
  # Beside the page's build, much of which uses one core or none.
  (
    lint_rust
    say "Testing the engine and the command line"
    cargo test --quiet --locked
  ) &
  local native=$!
  need_chromium
  need_firefox
  build
  say "Linting"
  npm --prefix www run --silent lint
  wait "$native"
  say "Testing the page"
  npm --prefix www test --silent
}

run_rivals() {
  need_chromium
  Rscript -e 'library(rjags); library(posterior)' &>/dev/null || apt_install jags r-cran-rjags r-cran-posterior ||
    die "JAGS is needed, with R and its packages rjags and posterior."
  build
  cargo build --locked --release
  cargo build "${NUTS[@]}" --release
  npm --prefix www run --silent rivals -- "$@"
}

case "${1:-build}" in
  build) build ;;
  serve) build && exec npm --prefix www run --silent serve -- --port "${PORT:-8080}" ;;
  test) run_tests ;;
  bench) need_chromium && build && npm --prefix www run --silent bench ;;
  rivals) run_rivals "${@:2}" ;;
  soak) need_chromium && build && npm --prefix www run --silent soak -- "${@:2}" ;;
  *) die "Usage: ./build.sh [build|serve|test|bench|rivals|soak]" ;;
esac
