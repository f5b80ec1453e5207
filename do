#!/bin/sh
# The project's tasks. Each sets up what it needs: system packages, .venv and the package.
# A shell script and not a Makefile, since a fresh system has no make.
set -eu
cd "$(dirname "$0")"
PYTHON=${PYTHON:-python3}
BIN=.venv/bin

have() { command -v "$1" >/dev/null 2>&1; }

have_dynare() {
  { [ -n "${OCTAVE_EXECUTABLE:-}" ] || have octave-cli || have octave; } || return 1
  [ -n "${DYNARE_PATH:-}" ] || ls /usr/lib*/dynare/matlab/dynare.m 2>/dev/null | grep -q . ||
    { have brew && [ -d "$(brew --prefix dynare)/lib/dynare" ]; }
}

have_latex() { have pdflatex && kpsewhich booktabs.sty >/dev/null; }

# system_packages NAME...: install these, saying so first.
system_packages() {
  [ $# -gt 0 ] || return 0
  if have apt-get; then
    sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    echo "Installing with ${sudo:+sudo }apt-get: $*" >&2
    $sudo apt-get update -qq
    # Minimal images leave out /usr/share/doc, where Dynare's examples are.
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
      -o 'Dpkg::Options::=--path-include=/usr/share/doc/dynare*' "$@" >/dev/null
  elif have brew && [ "$*" = dynare ]; then
    echo "Installing with Homebrew: dynare" >&2
    brew install dynare
  else
    echo "Install these with your package manager, then run this again: $*" >&2
    exit 1
  fi
}

# setup [EXTRA]: quick when nothing is missing.
setup() {
  extra=${1:-}
  if ! "$PYTHON" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    echo "Python 3.11 or later is needed. Name it: PYTHON=python3.12 $0 ..." >&2
    exit 1
  fi
  missing=
  "$PYTHON" -c 'import ensurepip' 2>/dev/null || missing="$(basename "$PYTHON")-venv"
  [ "$extra" = lint ] || have_dynare || missing="$missing dynare"
  if [ "$extra" = test ] && have apt-get; then
    # The tests compare with Dynare's examples, compile the LaTeX and open the report.
    ls /usr/share/doc/dynare*/examples/* >/dev/null 2>&1 || missing="$missing dynare-doc"
    have_latex || missing="$missing texlive-latex-recommended"
    # Ubuntu has Chromium only as a snap.
    have chromium || ! grep -qx ID=debian /etc/os-release || missing="$missing chromium"
  fi
  # shellcheck disable=SC2086
  system_packages $missing
  "$BIN/python" -m pip --version >/dev/null 2>&1 || "$PYTHON" -m venv --clear .venv
  stamp=.venv/installed-${extra:-base}
  if ! cmp -s pyproject.toml "$stamp"; then
    echo "Installing the package in .venv" >&2
    "$BIN/python" -m pip install -q -e ".${extra:+[$extra]}"
    cp pyproject.toml "$stamp"
  fi
}

task=${1:-}
[ $# -eq 0 ] || shift
case $task in
  results)
    setup
    "$BIN/pydynare-carbon" generate --out mod >/dev/null
    "$BIN/pydynare-carbon" reproduce --out results --overwrite
    ;;
  test)
    setup test
    "$BIN/python" -m pytest -n auto --maxprocesses 4 "$@"
    ;;
  lint)
    setup lint
    "$BIN/ruff" check .
    "$BIN/ruff" format --check .
    "$BIN/mypy"
    "$BIN/lint-imports" --no-cache
    ;;
  benchmark)
    setup benchmark
    "$BIN/python" benchmarks/run.py "$@"
    ;;
  *)
    echo "Usage: $0 results | test [PYTEST ARGUMENTS] | lint | benchmark [ROW]..." >&2
    exit 2
    ;;
esac
