# Runs the formatting check, the lints and all tests. See docs/architecture.md.
name: ci

on:
  push:
  pull_request:

permissions:
  contents: read

# A newer push to the same branch makes a running check pointless.
concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    # .ci/run installs its tools by their names in Debian 12.
    container: rust:bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - run: rustup component add clippy rustfmt && rustup target add wasm32-unknown-unknown
      - run: .ci/run
