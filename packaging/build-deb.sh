#!/usr/bin/env bash
# Packs an installation in FOLDER/debian/polarfi into a .deb beside FOLDER.
#
#   build-deb.sh FOLDER VERSION
set -euo pipefail

cd "$1"
tree=debian/polarfi
strip --strip-unneeded "$tree/usr/bin/polarfi" "$tree/usr/lib/libpolarfi.so.$2"
gzip -9n "$tree/usr/share/man/man1/polarfi.1"
printf 'Source: polarfi\n\nPackage: polarfi\nArchitecture: any\n' >debian/control
install -d -m 755 "$tree/DEBIAN"
libraries=$(dpkg-shlibdeps -O "$tree/usr/bin/polarfi" "$tree/usr/lib/libpolarfi.so.$2")
architecture=$(dpkg --print-architecture)

echo 'activate-noawait ldconfig' >"$tree/DEBIAN/triggers"
cat >"$tree/DEBIAN/control" <<EOF
Package: polarfi
Version: $2
Architecture: $architecture
Maintainer: The polarfi developers
Section: electronics
Priority: optional
Installed-Size: $(du -sk "$tree/usr" | cut -f 1)
Depends: ${libraries#*=}, verilator (>= 5.006), g++, make, zlib1g-dev, yosys, opensta, qflow-tech-osu018, gnuplot-nox | gnuplot
Recommends: ccache, nextpnr-ice40, iverilog
Suggests: gtkwave, ghdl, slurm-client
Description: polar decoder cores, with fault injection and verification
 Synthesizable successive-cancellation and list decoders, also for the control
 blocks of 5G NR, with their golden model. The polarfi command verifies them
 under faults, flips the flip-flops of any netlist, and estimates what each
 protection costs.
EOF
dpkg-deb --root-owner-group --build "$tree" "../polarfi_$2_$architecture.deb"
