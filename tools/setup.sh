# Sourced by the other scripts: moves to the checkout, and installs what a machine lacks.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
unset PYTHONPATH # it could put a checkout before the installed package
export PIP_DISABLE_PIP_VERSION_CHECK=1
PYTHON=${PYTHON:-python3}

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }

# Installs those of the Debian packages that are missing. Elsewhere it can only name them.
need_packages() {
  local package missing=() as_root=()
  if ! command -v apt-get >/dev/null; then
    echo "This needs your system's equivalents of the Debian packages $*." >&2
    return
  fi
  for package; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  step "Installing ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -qq --no-install-recommends "${missing[@]}"
}

# Python with venv and headers, a compiler, GMP, and the packages given.
need_toolchain() {
  local python=()
  "$PYTHON" -c 'import ensurepip, os, sysconfig
os.stat(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null ||
    python=(python3-venv python3-dev ca-certificates)
  need_packages g++ libgmp-dev "${python[@]}" "$@"
}

# Makes the virtual environment if it is not there, and puts it first on the PATH.
enter_venv() {
  [[ -x $1/bin/pip ]] || "$PYTHON" -m venv "$1"
  PATH=$(cd "$1" && pwd)/bin:$PATH
}

# Lets builds anywhere under the given folder share compiled files, by making their paths alike.
share_builds() {
  if command -v ccache >/dev/null; then
    export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$1 CCACHE_NOHASHDIR=1
    export SKBUILD_BUILD_DIR=build/release
  fi
}
