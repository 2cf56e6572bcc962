#!/usr/bin/env bash
# Installs the apt packages that the named groups need and this machine lacks.
#
#   install-deps.sh [--check] GROUP...
#
# With --check or NO_INSTALL=1, or without apt, it only lists them, and fails if there are any.
# It looks for programs and headers, not for packages, so your own builds of a tool count.
set -euo pipefail

# group, package, and what shows that it is there
needs() {
  cat <<EOF
build    gcc                ${CC:-cc}
build    libc6-dev          <stdio.h>
build    libjansson-dev     <jansson.h>
build    libmd-dev          <sha2.h>
build    librandom123-dev   <Random123/philox.h>
verify   verilator          ${VERILATOR:-verilator}
verify   g++                g++
verify   ccache             ccache
verify   zlib1g-dev         <zlib.h>
plot     gnuplot-nox        ${GNUPLOT:-gnuplot}
synth    yosys              ${YOSYS:-yosys}
synth    opensta            ${STA:-sta}
synth    nextpnr-ice40      ${NEXTPNR_ICE40:-nextpnr-ice40}
synth    qflow-tech-osu018  /usr/*/qflow/tech/osu018/osu018_stdcells.lib
test     libcriterion-dev   <criterion/criterion.h>
test     libgsl-dev         <gsl/gsl_cdf.h>
test     libmpfr-dev        <mpfr.h>
test     iverilog           iverilog
test     jq                 jq
test     libxml2-utils      xmllint
test     pkg-config         pkg-config
test     bsdutils           script
test     abigail-tools      abidiff
test     git                git
test     patch              patch
lint     clang-format       clang-format
lint     clang-tidy         clang-tidy
lint     shellcheck         shellcheck
formal   z3                 z3
coverage gcovr              gcovr
fuzz     clang              clang
fuzz     libclang-rt-dev    /usr/lib/llvm-*/lib/clang/*/lib/linux/libclang_rt.fuzzer-*.a
package  dpkg-dev           dpkg-shlibdeps
package  man-db             man
slurm    slurmctld          /usr/sbin/slurmctld
slurm    slurmd             /usr/sbin/slurmd
slurm    slurm-client       sbatch
slurm    munge              /usr/sbin/munged
slurm    iproute2           ip
compat   python3-venv       /usr/lib/python3*/ensurepip
compat   liblz4-dev         <lz4.h>
bench    time               /usr/bin/time
EOF
}

is_present() {
  # shellcheck disable=SC2086 # CC and CPPFLAGS may hold several words
  case $1 in
    "<"*) echo "#include $1" | ${CC:-cc} ${CPPFLAGS:-} -E -x c - >/dev/null 2>&1 ;;
    /*) compgen -G "$1" >/dev/null ;;
    *) command -v "${1%% *}" >/dev/null ;;
  esac
}

check_only=${NO_INSTALL:-0}
if [[ ${1:-} == --check ]]; then
  check_only=1
  shift
fi

missing=()
while read -r group package sign; do
  if [[ " $* " == *" $group "* || " $* " == *" all "* ]] && ! is_present "$sign"; then
    missing+=("$package")
  fi
done < <(needs)
((${#missing[@]} > 0)) || exit 0

as_root=()
((EUID == 0)) || as_root=(sudo)
if [[ $check_only != 0 ]] || ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-env}" >/dev/null; then
  echo "polarfi needs these packages (by their Debian names), which are missing:" >&2
  echo "  ${missing[*]}" >&2
  echo "Install them; on Debian or Ubuntu: sudo apt-get install --no-install-recommends ${missing[*]}" >&2
  exit 3
fi

echo "Installing missing packages (NO_INSTALL=1 would only list them): ${missing[*]}"
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
"${apt[@]}" update || echo "apt-get update failed; trying the package lists that are here" >&2
"${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >/dev/null
