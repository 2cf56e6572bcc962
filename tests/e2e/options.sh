# shellcheck shell=bash
# Help, bad options, sweeps and output formats.

test_help_and_version() {
  exits 0 polarfi --version
  has out '^polarfi [0-9]+\.[0-9]+\.[0-9]+$'
  polarfi --help >overview
  for command in verify bounds simulate blocklength construct encode decode area regress merge vectors cache; do
    has overview "^  $command "
    exits 0 polarfi "$command" --help
    has out "^  .*polarfi $command "
    lacks out '.{101}'
  done
  polarfi help merge | cmp - <(polarfi merge -h)
  refuses Usage
  refuses "unknown command 'verfy'" verfy
}

test_bad_values_name_the_legal_range() {
  refuses 'power of two from 4 to 32768' verify -N 1000
  refuses 'power of two from 4 to 32768' verify -N 65536
  refuses 'power of two from 1 to 16777216' bounds -N 33554432
  refuses 'power of two from 1 to 1048576' simulate -N 2097152
  refuses 'from 2 to' simulate -N 1 --engine model
  refuses 'from 1 to N = 64' bounds -N 64 -K 65
  refuses 'whole number from 1' bounds -K 0
  refuses 'from 0 to 1' bounds -p 1.01
  refuses 'from 0 to 1' bounds -p nan
  refuses 'from 0 to 1' bounds -d -1e-3
  refuses 'from 0 to 1' bounds -d 1e-999
  refuses 'from 0 to 1' bounds -p 0.5x
  refuses 'above 0 and up to 1' bounds -R 0
  refuses 'from 0 to 7 at N = 64' bounds -N 64 --protect 0,8
  refuses 'from 0 to n\+1' bounds --protect 1.5
  refuses 'from 1 to 32 at N = 64' verify -N 64 -P 64
  refuses 'one of ideal, dup, triple, tmr' bounds --scheme quad
  refuses 'one of fast, model, rare' simulate --engine rtl
  refuses 'whole number from 1 to' simulate --frames 0
  refuses 'whole number from 1 to' simulate --frames 1.5
  refuses '1 to 1e9' simulate --engine rare --frames 2e9
  refuses 'from 0 to 9223372036854775807' simulate --seed 18446744073709551616
  refuses 'I from 0 to M-1' simulate --shard 2/2
  refuses 'from 1 to 1024' simulate --threads 0
  refuses '\.svg, \.png or \.pdf' bounds --plot x.gif
  refuses 'can be swept' bounds --plot x.svg --plot-x seed
  refuses 'offset from n' blocklength --protect n-2
}

test_bad_usage() {
  refuses 'unknown option --frobnicate' bounds --frobnicate
  refuses 'unknown option --prot' bounds --prot 1
  refuses 'unknown option -z' bounds -z
  refuses 'needs a value' bounds -N
  refuses 'is empty' bounds -N ''
  refuses 'bounds does not take --frames' bounds --frames 5
  refuses "unexpected argument '64'" bounds 64
  refuses 'together with --info-bits' bounds -K 3 -R 0.5
  refuses 'needs --code' bounds --code-format info-mask
  refuses 'needs FILE' merge
  refuses 'cannot write no/such' simulate --frames 1e15 -o no/such/file
  refuses 'Is a directory' bounds -o .
}

test_sweeps() {
  polarfi bounds -R 0.05:0.05:0.4 --format json >r.json
  holds r.json 'map(.K) == [52, 103, 154, 205, 256, 308, 359, 410]'
  polarfi bounds -N 16:64 -p 0.3:-0.1:0.1 --protect 0:1,n-1 --scheme dup,tmr --format json >all.json
  holds all.json 'length == 3 * 3 * 3 * 2 and (map(.p) | unique) == [0.1, 0.2, 0.3]'
  holds all.json 'map(select(.N == 64).protect) | unique == [0, 1, 5]'
  refuses 'needs a step' bounds -p 0.1:0.4
  refuses 'does not lead' bounds --protect 5:0
  refuses 'does not lead' bounds -p 0.1:0:0.4
  refuses 'three parts' bounds -p 0:0.1:0.2:0.3
  refuses "power of two.*'48'" bounds -N 16:32:128
  refuses 'at most 100000 points' bounds -p 0:1e-12:1
  refuses 'limit of 100000 points' bounds -p 0:0.001:1 -d 0:0.001:1
  refuses 'one value' vectors -N 16,32
}

test_csv_json_and_table_agree() {
  local point=(bounds -K 256 -d 1e-6 --protect '0,5')
  polarfi "${point[@]}" -o r.json
  polarfi "${point[@]}" -o r.csv
  holds r.json '(.[0].ub_union | near(5.7869663626e-4; 1e-9)) and (.[1].lb_pairs | near(6.4517573611e-6; 1e-9))'
  holds r.json '.[1] | (.protected_fraction | near(31 / 2047; 1e-12)) and (.rate_loss | near(2.5e-6; 1e-5))'
  same "$(head -n 1 r.csv)" "$(jq -r '.[0] | keys_unsorted | join(",")' r.json)"
  has r.csv '^1024,256,0.25,0.5,1e-06,5,ideal,6.45'
  exits 0 polarfi "${point[@]}"
  has out '^ +5 +6.452e-06 +6.452e-06 +6.452e-06 +6.454e-06 +2.500e-06 +1.51%$'
  [[ ! -s err ]]
}

test_a_failed_write_is_an_error_and_loses_nothing() {
  exits 3 polarfi bounds -N 8 -o /dev/full
  has err 'No space left'
  has out '^N = 8'
  echo old >kept.json
  (limit_file_size 1 && exits 3 polarfi bounds -N 8 -p 0:0.1:1 -o kept.json)
  same "$(<kept.json)" old
  same "$(echo kept*)" kept.json
}

test_an_open_descriptor_is_written_to_and_not_replaced() {
  ln -s /dev/fd/1 link
  for name in /dev/fd/1 /proc/self/fd/1 link /dev/stderr /dev/fd/7; do
    echo before >log
    { polarfi bounds -N 8 -o "$name" 7>&1 2>&1 && echo after; } >>log
    same "$(sed -n '1p; 2s/,.*//p; $p' log | xargs)" 'before N = 8 after'
  done
  { echo before && polarfi bounds -N 8 -o /dev/fd/7 7>&1 && echo after; } >log
  same "$(sed -n '1p; 2s/,.*//p; $p' log | xargs)" 'before N = 8 after'
}

test_a_replaced_file_keeps_its_mode_and_its_links() {
  umask 022
  ln -s r.json link.json
  polarfi bounds -N 8 -o link.json
  same "$(stat -c %a r.json)" 644
  for mode in 600 664; do
    chmod "$mode" r.json
    polarfi bounds -N 8 -o link.json
    same "$(stat -c %a r.json)" "$mode"
  done
  [[ -L link.json ]]
  same "$(find . -mindepth 1 | sort | xargs)" './link.json ./r.json'
}

test_a_progress_bar_on_a_terminal_only() {
  script -qec 'polarfi simulate -N 64 --frames 1e5' /dev/null >terminal
  has terminal '\[[# ]{20}\] +[0-9]+%'
  exits 0 polarfi simulate -N 64 --frames 1e5
  [[ ! -s err ]]
}

test_missing_packages_are_listed() {
  exits 3 env NO_INSTALL=1 VERILATOR=no-such-verilator "$ROOT/scripts/install-deps.sh" verify
  has err '^  verilator$'
  mkdir bin
  printf '#!/bin/sh\necho "$*" >>apt.log\n' >bin/apt-get
  printf '#!/bin/sh\nexec "$@"\n' >bin/sudo
  chmod +x bin/*
  exits 0 env -u NO_INSTALL PATH="$PWD/bin:$PATH" VERILATOR=no-such-verilator "$ROOT/scripts/install-deps.sh" verify
  has out 'Installing.*: verilator$'
  has apt.log 'install -y --no-install-recommends verilator$'
}

test_without_apt_the_dnf_packages_are_named() {
  mkdir bin
  ln -s "$(command -v cat)" bin
  exits 3 env PATH="$PWD/bin" "$BASH" "$ROOT/scripts/install-deps.sh" build verify synth
  has err '^  sudo dnf install gcc glibc-devel jansson-devel .* gcc-c\+\+ '
  has err 'not been tried'
  has err 'no package for: opensta'
  GNUPLOT=no-such-tool exits 3 polarfi bounds --plot x.svg
  has err 'apt install gnuplot-nox, or dnf install gnuplot'
}

# RHEL 8 has glibc 2.28. A function's oldest version tells when it came; the stat family was inline.
test_no_call_is_newer_than_glibc_2_28() {
  ldd "$POLARFI" | awk '/lib[cm]\.so/ { print $3 }' | xargs nm -D --defined-only |
    awk -F '[ @]+' '$4 ~ /^GLIBC_2/ { split($4, part, "."); all[$3]; if (part[2] <= 28) old[$3] }
      END { for (name in all) if (!(name in old)) print name }' >newer
  has newer '^gettid$'
  nm -u "$POLARFI" | awk -F '[ @]+' '{ print $3 }' >used
  has used '^waitpid$'
  same "$(grep -xFf newer used | grep -Evx '[fl]?stat(at)?(64)?|__isoc23_.*' | xargs)" ''
}

# Each name that an option's help mentions gets as far as the work, or the tool that the work needs.
test_help_offers_no_value_that_its_command_refuses() {
  local names=' z 5g skip full frame load idle stall none control ideal dup triple tmr bec awgn bsc fast model rare rtl random natural reversed asic ice40 xilinx table csv json n-5 '
  local command option text name needs status tried=0
  export VERILATOR=no-such-tool YOSYS=no-such-tool
  for command in verify bounds simulate blocklength construct encode decode area vectors upsets; do
    while read -r option text; do
      for name in ${text//[^a-z0-9-]/ }; do
        [[ $names == *" $name "* ]] || continue
        case $command in
          blocklength) needs=(--max-length 4 --frames 10) ;;
          encode | decode) needs=(-N 4 --construction 5g) ;;
          simulate) needs=(-N 4 --frames 10) ;;
          area) needs=(-N 4 --upsets 1) ;;
          *) needs=(-N 4) ;;
        esac
        case $name in awgn) needs+=(--ebn0 1) ;; bsc) needs+=(-p 0.1) ;; esac
        status=0 tried=$((tried + 1))
        polarfi $command "${needs[@]}" "$option" "$name" </dev/null >out 2>err || status=$?
        ((status != 2)) || fail "$command $option $name: $(<err)"
      done
    done < <(polarfi $command --help | sed -nE 's/^ +(--[a-z-]+) (NAME|PHASE|LEVELS) /\1 /p')
  done
  ((tried > 150))
}
