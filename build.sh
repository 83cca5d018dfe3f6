#!/usr/bin/env bash
# ./build.sh         build the page into dist/
# ./build.sh serve   build it and serve it (PORT=8080 by default)
# ./build.sh test    lint, and run every test
# ./build.sh bench   time the page in Chromium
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
  for part in engine toolkit workbook; do
    cargo_for_wasm rustc --locked --release --lib --crate-type cdylib --target "$WASM" --target-dir target/wasm -- --cfg "part=\"$part\""
    "$WASM_BINDGEN" --target web --omit-default-module-path --out-dir www/src/wasm --out-name "$part" "target/wasm/$WASM/release/shoal.wasm"
    # Browsers optimise function by function, and a few huge ones would keep the first fit waiting.
    www/node_modules/.bin/wasm-opt -O2 --one-caller-inline-max-function-size 20 "www/src/wasm/${part}_bg.wasm" -o "www/src/wasm/${part}_bg.wasm" &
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

run_tests() {
  need_chromium
  build
  need_linters
  say "Linting"
  cargo fmt --check
  cargo clippy --locked --all-targets -- -D warnings
  npm --prefix www run --silent lint
  say "Testing the engine and the command line"
  cargo test --locked
  say "Testing the page"
  npm --prefix www test --silent
}

case "${1:-build}" in
  build) build ;;
  serve) build && exec npm --prefix www run --silent serve -- --port "${PORT:-8080}" ;;
  test) run_tests ;;
  bench) need_chromium && build && npm --prefix www run --silent bench ;;
  *) die "Usage: ./build.sh [build|serve|test|bench]" ;;
esac
