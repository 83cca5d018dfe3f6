#!/usr/bin/env bash
# ./build.sh            build the page and the JavaScript module into dist/
# ./build.sh serve      build it and serve it (PORT=8080 by default)
# ./build.sh dev        serve it from its source, and follow every edit
# ./build.sh test       lint, and run every test
# ./build.sh calibrate  the long statistical tests of the sampler
# ./build.sh record     score each set of priors on assessed stocks (SHOAL_OUTSIDE names their folder)
# ./build.sh bench      time the page in Chromium
# ./build.sh rivals     time the sampler against JAGS and nuts-rs (part of a case's name may follow)
# ./build.sh soak       use every control at random (MINUTES and SEED may follow)
# Each installs what it lacks.
#
# Bash ignores `set -e` inside a function that stands before && or ||, so no step is called that way.
set -euo pipefail
cd "$(dirname "$0")"
source scripts/toolchain.sh
source scripts/wasm.sh
source scripts/r.sh

NUTS=(--manifest-path benches/nuts/Cargo.toml --target-dir target/nuts --locked --examples)

page() { npm --prefix www run --silent "$1" -- "${@:2}"; }

build() {
  need_rust
  need_node
  build_wasm
  need_node_packages
  say "Bundling the page"
  page build
}

# A failed download should not stop the other tests.
lint_workflows() {
  if has actionlint || install_actionlint; then
    actionlint .github/workflows/*.yml
  else
    say "The workflows are not linted, since actionlint could not be installed"
  fi
}

lint_rust_and_shell() {
  say "Linting"
  shellcheck -x build.sh .ci/run scripts/*.sh tests/*.sh
  for manifest in Cargo.toml benches/nuts/Cargo.toml scripts/bindgen/Cargo.toml; do
    cargo fmt --check --manifest-path "$manifest"
  done
  cargo clippy --quiet --locked --profile test --all-targets -- -D warnings
  cargo clippy --quiet "${NUTS[@]}" -- -D warnings
  cargo clippy --quiet "${BINDGEN[@]}" -- -D warnings
}

# Runs two jobs side by side, so that neither core is ever idle.
run_tests() {
  need_rust
  need_linters
  need_node
  need_shellcheck
  local compiled=target/command-line-compiled
  rm -f "$compiled"
  (
    export RUSTFLAGS="${LEAN[*]} -Ccodegen-units=1"
    # This comes first, since it leaves a stand-in where the command line goes.
    tests/build.sh
    cargo test --quiet --locked --no-run --test engine
    touch "$compiled"
    # The page comes first, and these take what time is left.
    renice -n 19 -p "$(exec sh -c 'echo $PPID')" >/dev/null
    lint_rust_and_shell
    lint_workflows
    say "Testing the engine and the command line"
    cargo test --quiet --locked
    [ -z "${SHOAL_OUTSIDE:-}" ] || cargo test --quiet --locked --test outside -- --ignored
  ) &
  local native=$!
  need_chromium
  need_firefox
  need_r
  build
  page lint
  # The page's tests compare it with the command line.
  until [ -e "$compiled" ]; do
    kill -0 "$native" 2>/dev/null || die "The crate does not compile, or a test of the build failed. The cause is above."
    sleep 1
  done
  say "Testing the page"
  page test
  check_r_package
  wait "$native"
}

case "${1:-build}" in
  build) build ;;
  serve)
    build
    page serve --port "${PORT:-8080}"
    ;;
  dev)
    need_rust
    need_node
    need_node_packages
    build_wasm_for_dev
    page dev --port "${PORT:-8080}"
    ;;
  # The page's development server calls this after an edit of the crate.
  dev-wasm) build_wasm_for_dev ;;
  test) run_tests ;;
  calibrate)
    need_rust
    MOVE_CASES=${MOVE_CASES:-2000} cargo test --locked --lib sampler::tests -- --nocapture
    SBC_FITS=${SBC_FITS:-400} cargo test --locked --test engine calibration -- --include-ignored --nocapture
    ;;
  record)
    need_rust
    SHOAL_OUTSIDE=${SHOAL_OUTSIDE:-../shared/outside} cargo run --quiet --locked --profile test --example record
    ;;
  bench | soak)
    need_chromium
    build
    page "$@"
    ;;
  rivals)
    need_chromium
    Rscript -e 'library(rjags); library(posterior)' &>/dev/null || apt_install jags r-cran-rjags r-cran-posterior ||
      die "JAGS is needed, with R and its packages rjags and posterior."
    build
    cargo build --locked --release
    cargo build "${NUTS[@]}" --release
    page "$@"
    ;;
  *) die "Usage: ./build.sh [build|serve|dev|test|calibrate|record|bench|rivals|soak]" ;;
esac
