# shellcheck shell=bash
# polarfi as users get it: installed from a clone that is then deleted, moved, and from the package.

# A git repository with the working tree's files, committed or not.
clone_working_tree() {
  mkdir origin
  tar -C "$ROOT" --exclude=./.git --exclude=./build -cf - . | tar -C origin -xf -
  git -C origin init -q
  git -C origin add -A
  git -C origin -c user.name=test -c user.email=test@example.org commit -qm snapshot
  git clone -q "file://$PWD/origin" clone
}

as_ordinary_user() {
  local become=()
  ((EUID != 0)) || become=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
  (cd home/work && "${become[@]}" env -i HOME="${PWD%/*}" PATH="$1:/usr/bin:/bin" "${@:2}")
}

use_as_ordinary_user() {
  as_ordinary_user "$1" polarfi verify -N 8 -P 2 -d 0.01 --frames 500 --format json >r.json
  holds r.json '.[0].pass'
  as_ordinary_user "$1" polarfi area -N 4 --format json >r.json
  holds r.json '.[0].area_um2 > 0'
}

check_library() {
  cp -r "$1/share/polarfi/examples/library" .
  PATH=$1/bin:$PATH make -s -C library
  library/fer >out
  has out 'bounds \[5\.785e-04, 5\.785e-04\]'
  has out 'within the bounds'
  library/list >list.txt
  has list.txt 'decoded c0ffee in [0-9]+ cycles, and its CRC holds'
  polarfi simulate -K 523 --construction 5g --crc 11 --list 8 --ebn0 1.5 --frames 1e4 -o r.json
  has list.txt "^$(jq -r '.[0] | "configuration word 2, Q = \(.Q), gain \(.gain)"' r.json)\$"
  has list.txt "^$(jq -r '.[0] | "10000 frames, \(.errors) errors, \(.undetected) undetected"' r.json)\$"
  library/nr >nr.txt
  has nr.txt '^RNTI 17922, N = 256, configuration word 46024087: the CRC fails$'
  has nr.txt '^RNTI 17921, N = 256, configuration word 46014087: decoded c0ffee$'
  polarfi simulate --nr dci -A 40 -E 216 --rnti 17921 --ebn0 2 --frames 2000 -o r.json
  has nr.txt "^2000 blocks, $(jq '.[0].errors' r.json) errors\$"
  make -s -C library fer-static PREFIX="$1"
  same "$(library/fer-static)" "$(<out)"
  # It exports what its headers declare, each with a version, and nothing else.
  nm -D --defined-only "$1/lib/libpolarfi.so" | awk '$2 != "A" { print sub(/@@POLARFI_[0-9.]+$/, "", $3) ? $3 : "unversioned" }' | sort >exported
  cat "$1"/include/polarfi/*.h | tr '\n' ' ' | grep -oE 'PFI_API [a-z][^(;#]*\(' | grep -oE 'pfi_[a-z0-9_]+\($' | tr -d '(' | sort -u >declared
  diff declared exported
}

check_dpi_example() {
  local plain
  plain=$(mktemp -d /tmp/polarfi-dpi.XXXXXX) # Verilator's make cannot work under a path with spaces
  cp -r "$1"/share/polarfi/examples/dpi/* "$1" "$plain"
  export PKG_CONFIG_PATH=$plain/${1##*/}/lib/pkgconfig
  export OBJCACHE=ccache CCACHE_DIR=$POLARFI_CACHE/ccache
  exits 0 timeout 300 make -C "$plain"
  has out '^PASS: 50 frames, [1-9][0-9]* erased'
  grep '^PASS' out >unguarded
  exits 0 timeout 300 make -C "$plain" GUARD=2
  same "$(grep '^PASS' out)" "$(<unguarded)"
  grep -rq u_copy "$plain/obj_dir" --include '*.h'
  exits 0 timeout 300 make -C "$plain" Q=5 SCHEDULE=2
  has out '^PASS: 50 frames, 0 erased, [1-9]'
  grep -rq u_nodes "$plain/obj_dir" --include '*.h'
  exits 0 timeout 300 make -C "$plain" LIST=2
  has out '^PASS: 50 frames, [1-9][0-9]? failed CRCs, [1-9]'
  exits 0 timeout 300 make -C "$plain" nr OPT_FAST=-O0 VM_PARALLEL_BUILDS=0 # it runs only briefly
  has out '^PASS: 6 blocks, 0 failed CRCs, 0 faults'
  exits 0 timeout 300 "$plain/obj_dir/Vnr_tb" +threshold=20000000
  has out '^PASS: 6 blocks, [1-5] failed CRCs, [1-9]'
  replace "$plain/${1##*/}/share/polarfi/rtl/polar_pe_array.sv" '(a_minus_i & sum_i)' '(a_plus_i & sum_i)'
  exits 2 make -C "$plain"
  has out 'differs from the model'
  rm -r "$plain"
}

test_an_edited_golden_model_meets_no_old_counts() {
  mkdir -p copy/build
  tar -C "$ROOT" --exclude=./.git --exclude=./build -cf - . | tar -C copy -xf -
  cp -a "$ROOT"/build/{obj,headers-found} copy/build
  printf '[a]\ncommand = simulate\nengine = model\nN = 16\nframes = 1000\n' >plan.ini
  polarfi regress plan.ini >/dev/null
  make -s -C copy -j2 CFLAGS=-O0 >/dev/null
  exits 0 copy/build/polarfi regress plan.ini
  has out '; 1 reused'
  replace copy/cmodel/model/model.c 'result.erased = !is.soft &&' 'result.erased = !is.soft ||'
  make -s -C copy -j2 CFLAGS=-O0 >/dev/null
  exits 1 copy/build/polarfi regress plan.ini
  has err 'starts again from the beginning: .*source_hash'
}

test_installed_from_a_clone_and_from_the_package() {
  chmod 755 .
  mkdir -p home/work && chmod 777 home home/work
  clone_working_tree
  local prefix="$PWD/my prefix" build=(make -s -C clone -j2 CFLAGS=-O0)
  "${build[@]}" install PREFIX="$PWD/before" >/dev/null
  mv before "$prefix"
  "${build[@]}" install DESTDIR="$PWD/staged" PREFIX=/opt/x
  lacks staged/opt/x/lib/pkgconfig/polarfi.pc staged
  "${build[@]}" uninstall DESTDIR="$PWD/staged" PREFIX=/opt/x
  same "$(find staged ! -type d)" ''
  "${build[@]}" deb
  mv clone/build/polarfi_*.deb polarfi.deb
  rm -rf clone origin

  use_as_ordinary_user "$prefix/bin"
  MANWIDTH=80 man --warnings -l "$prefix/share/man/man1/polarfi.1" >page 2>err
  has page 'target-fer'
  lacks page '.{81}'
  lacks err warning
  sed -n '/^PLANS/,/^ENVIRONMENT/s/^ \{9\}//p' page >plan.ini
  refuses 'cannot create the folder /dev/null' regress plan.ini --out /dev/null/results
  # shellcheck disable=SC1091 # it is only there once installed
  source "$prefix/share/bash-completion/completions/polarfi"
  COMP_WORDS=(polarfi verify --sch) COMP_CWORD=2 && _polarfi
  same "${COMPREPLY[*]}" '--schedule --scheme'
  check_library "$prefix"

  # Unpacked, and not installed, so that the test leaves the system as it was.
  dpkg-deb -f polarfi.deb Depends >depends
  for package in libjansson4 verilator 'g\+\+' yosys opensta qflow-tech-osu018 gnuplot; do has depends "$package"; done
  apt-get install --simulate --no-install-recommends ./polarfi.deb >/dev/null
  dpkg-deb -x polarfi.deb unpacked
  rm -r "$prefix" home/.cache/polarfi/{models,synth}
  use_as_ordinary_user "$PWD/unpacked/usr/bin"
  check_dpi_example "$PWD/unpacked/usr"
}
