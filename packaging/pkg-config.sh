#!/usr/bin/env bash
# Prints polarfi.pc.
#
#   pkg-config.sh PREFIX LIBDIR VERSION
set -euo pipefail

# shellcheck disable=SC2016 # pkg-config expands it
libdir=${2/#"$1"/'${prefix}'}
cat <<EOF
prefix=${1// /\\ }
libdir=${libdir// /\\ }
includedir=\${prefix}/include
datadir=\${prefix}/share/polarfi

Name: polarfi
Description: Polar codes under faulty successive-cancellation decoding
Version: $3
Cflags: -I\${includedir}
Libs: -L\${libdir} -lpolarfi
Libs.private: -lm -pthread
EOF
