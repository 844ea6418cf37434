# shellcheck shell=bash
# Sourced by the scripts that set the project up on Debian 12.

# What it takes to build the program.
# shellcheck disable=SC2034
program_packages=(g++ cmake ninja-build libboost-dev libeigen3-dev libfmt-dev libhwy-dev libcli11-dev nlohmann-json3-dev)

# install_packages NAME...: installs those that are missing, as root or through sudo.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "wicker: this is not Debian, so install your system's equivalents of: $*" >&2
    return
  fi
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Abbrev}' "$package" 2>/dev/null) == *[ih]i\ * ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "wicker: there is no sudo, so run as root: apt-get install ${missing[*]}" >&2
      return 1
    fi
    apt=(sudo "${apt[@]}")
  fi
  echo "wicker: installing ${missing[*]}" >&2
  "${apt[@]}" update </dev/null >&2
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null >&2
}

# configure SOURCE BUILD [OPTION...]: Ninja, unless BUILD has its generator already. Each target is compiled as
# one file, which is several times quicker from scratch.
configure() {
  CMAKE_GENERATOR=Ninja cmake -S "$1" -B "$2" -DCMAKE_UNITY_BUILD=ON "${@:3}"
}
