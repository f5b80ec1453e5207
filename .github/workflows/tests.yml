name: tests

on: [push, pull_request]

permissions:
  contents: read

jobs:
  tests:
    name: Dynare ${{ matrix.dynare }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - { dynare: 5, debian: bookworm }
          - { dynare: 6, debian: trixie }
          - { dynare: 7, debian: forky }
    container:
      image: debian:${{ matrix.debian }}
      options: --init
    env:
      LANG: C.UTF-8
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git python3
      - uses: actions/checkout@v4
      - run: bash .ci/run
