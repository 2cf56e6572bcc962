#!/usr/bin/env bash
# Installs the apt packages that the named groups need and this machine lacks.
#
#   install-deps.sh [--check] GROUP...
#
# With --check or NO_INSTALL=1, or without apt, it only lists them, and fails if there are any.
# It looks for programs and headers, not for packages, so your own builds of a tool count.
set -euo pipefail

# group, Debian's package, Fedora's or - if it has none, and what shows that it is there
needs() {
  cat <<EOF
build    gcc                gcc                 ${CC:-cc}
build    libc6-dev          glibc-devel         <stdio.h>
build    libjansson-dev     jansson-devel       <jansson.h>
build    libmd-dev          libmd-devel         <sha2.h>
build    zlib1g-dev         zlib-devel          <zlib.h>
build    librandom123-dev   Random123-devel     <Random123/philox.h>
verify   verilator          verilator           ${VERILATOR:-verilator}
verify   g++                gcc-c++             g++
verify   ccache             ccache              ccache
plot     gnuplot-nox        gnuplot             ${GNUPLOT:-gnuplot}
synth    yosys              yosys               ${YOSYS:-yosys}
synth    opensta            -                   ${STA:-sta}
synth    nextpnr-ice40      nextpnr             ${NEXTPNR_ICE40:-nextpnr-ice40}
synth    qflow-tech-osu018  -                   /usr/*/qflow/tech/osu018/osu018_stdcells.lib
waves    gtkwave            gtkwave             ${FST2VCD:-fst2vcd}
vhdl     ghdl               ghdl                ${GHDL:-ghdl}
test     libcriterion-dev   -                   <criterion/criterion.h>
test     libgsl-dev         gsl-devel           <gsl/gsl_cdf.h>
test     libmpfr-dev        mpfr-devel          <mpfr.h>
test     iverilog           iverilog            iverilog
test     jq                 jq                  jq
test     libxml2-utils      libxml2             xmllint
test     pkg-config         pkgconf-pkg-config  pkg-config
test     bsdutils           util-linux          script
test     abigail-tools      libabigail          abidiff
test     git                git                 git
test     patch              patch               patch
lint     clang-format       clang-tools-extra   clang-format
lint     clang-tidy         clang-tools-extra   clang-tidy
lint     shellcheck         ShellCheck          shellcheck
formal   z3                 z3                  z3
coverage gcovr              gcovr               gcovr
fuzz     clang              clang               clang
fuzz     libclang-rt-dev    compiler-rt         /usr/lib/llvm-*/lib/clang/*/lib/linux/libclang_rt.fuzzer-*.a
package  dpkg-dev           dpkg-dev            dpkg-shlibdeps
package  man-db             man-db              man
slurm    slurmctld          slurm-slurmctld     /usr/sbin/slurmctld
slurm    slurmd             slurm-slurmd        /usr/sbin/slurmd
slurm    slurm-client       slurm               sbatch
slurm    munge              munge               /usr/sbin/munged
slurm    iproute2           iproute             ip
compat   python3-venv       python3             /usr/lib/python3*/ensurepip
compat   liblz4-dev         lz4-devel           <lz4.h>
bench    time               time                /usr/bin/time
quick    libjemalloc2       jemalloc            /usr/lib/*/libjemalloc.so.2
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

missing=() for_dnf=() from_source=()
while read -r group package rpm sign; do
  if [[ " $* " == *" $group "* || " $* " == *" all "* ]] && ! is_present "$sign"; then
    missing+=("$package")
    if [[ $rpm == - ]]; then from_source+=("$package"); else for_dnf+=("$rpm"); fi
  fi
done < <(needs)
((${#missing[@]} > 0)) || exit 0

if ! command -v apt-get >/dev/null; then
  echo "polarfi needs these packages (by their Debian names), which are missing:"
  echo "  ${missing[*]}"
  if ((${#for_dnf[@]} > 0)); then
    echo "On RHEL, Rocky or Fedora, with EPEL and CRB (PowerTools) enabled on the first two:"
    echo "  sudo dnf install ${for_dnf[*]}"
    echo "These are Fedora's package names. This command has not been tried."
  fi
  ((${#from_source[@]} == 0)) || echo "Fedora has no package for: ${from_source[*]}"
  exit 3
fi >&2

as_root=()
((EUID == 0)) || as_root=(sudo)
if [[ $check_only != 0 ]] || ! command -v "${as_root[0]:-env}" >/dev/null; then
  echo "polarfi needs these packages, which are missing:" >&2
  echo "  ${missing[*]}" >&2
  echo "Install them with: sudo apt-get install --no-install-recommends ${missing[*]}" >&2
  exit 3
fi

echo "Installing missing packages (NO_INSTALL=1 would only list them): ${missing[*]}"
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
"${apt[@]}" update || echo "apt-get update failed; continuing with the existing package lists" >&2
"${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >/dev/null
