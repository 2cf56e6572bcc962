#!/usr/bin/env bash
# Prints polarfi.pc.
#
#   pkg-config.sh PREFIX LIBDIR VERSION
set -euo pipefail

# With the library under the prefix, the paths start from this file, so that all can move together.
# shellcheck disable=SC2016 # pkg-config expands these
if [[ $2/ == "${1%/}"/* ]]; then
  prefix='${pcfiledir}'/$(realpath -ms --relative-to="$2/pkgconfig" "$1/")
  libdir='${prefix}'/$(realpath -ms --relative-to="$1/" "$2")
else
  prefix=$1 libdir=$2
fi
cat <<EOF
prefix=${prefix// /\\ }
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
