# shellcheck shell=bash
# --guard in each command. tests/rtl/guards.c flips chosen flops, and tests/signoff/guards.sh all.

GUARDED=(-N 16 -K 6 -P 8 -p 0.2 --protect 1 --scheme triple --schedule full)

test_a_guard_changes_no_count() {
  polarfi verify "${GUARDED[@]}" -d 0.01 --guard none,full --frames 1000 -o rtl.json
  polarfi simulate "${GUARDED[@]}" -d 0.01 --guard none,full --frames 1000 --engine model -o model.json
  same "$(counts rtl.json)" "$(counts model.json)"
  holds rtl.json 'map([.guard, .format_version]) == [["none", 1], ["full", 2]] and all(.pass and .erased > 0)'
  holds rtl.json '(map([.erased, .faults, .cycles_sum]) | unique | length == 1) and (.[1].replay | test("--guard full"))'
  polarfi construct -N 16 -K 6 -p 0.2 -o code.txt
  echo 101101 | polarfi encode --code code.txt | sed 's/./?/3' >frame.txt
  for engine in model rtl; do
    same "$(polarfi decode --code code.txt "${GUARDED[@]:4:2}" "${GUARDED[@]:8}" --guard full --engine $engine frame.txt)" 101101
  done
}

test_shards_of_different_guards_do_not_merge() {
  local run=(polarfi simulate "${GUARDED[@]}" --engine model --frames 5000)
  "${run[@]}" --guard full --shard 0/2 -o 0.json
  "${run[@]}" --guard full --shard 1/2 -o 1.json
  "${run[@]}" --guard control --shard 1/2 -o other.json
  polarfi merge 0.json 1.json -o merged.json
  holds merged.json '.[0] | .guard == "full" and .frames == 5000 and .format_version == 2'
  exits 2 polarfi merge 0.json other.json
}

test_a_flag_without_an_upset_is_a_mismatch() {
  edited_rtl rtl polar_sc_decoder.sv "(sums_upset && site_width != '0)" sums_upset
  exits 1 polarfi verify "${GUARDED[@]}" --guard full --rtl-dir rtl --frames 100 --no-lockstep
  has err 'upset flag: expected 0, seen 1'
  exits 1 polarfi decode -N 16 --construction 5g "${GUARDED[@]:4:2}" "${GUARDED[@]:8}" --guard full --rtl-dir rtl --engine rtl <<<'????????????????'
  has err 'it flagged an upset'
}

# Four-state, so a check of a word that was never written would show.
test_guarded_vectors_pass_in_icarus() {
  for guard in control full; do
    polarfi vectors -N 128 -K 30 -P 4 -p 0.5 -d 0.01 --protect 3 --scheme dup --guard $guard --frames 8 --out $guard
    (cd $guard && iverilog -g2012 -o sim -f files.f && exits 0 vvp sim && has out '^PASS: 8 frames')
    has $guard/vectors.svh 'UserBits = 19'
  done
}

GUARDED_AREAS=(area -N 16 -P 4 --guard 'none,control,full' --protect '0,2' --scheme dup)

# keeps_its_copies FILE, of the results of GUARDED_AREAS
keeps_its_copies() {
  # A check bit for each message and each copy of one, and a parity bit for each level of sums.
  holds "$1" '.[4].flops - .[2].flops >= 31 + 3 and .[5].flops - .[4].flops == 3 * 3 and .[3].flops - .[2].flops == 2 * 3'
  grep -E '^ *(DFFPOSX1|SB_DFF[A-Z]*) ' "$(jq -r '.[2].folder' "$1")/netlist.v" >flops
  local copied
  copied=$(grep -c 'g_copy\[0\]\.u_copy' flops)
  ((copied > 100))
  same "$(grep -c 'g_copy\[1\]\.u_copy' flops) $(grep -c 'g_copy\[2\]\.u_copy' flops)" "$copied $copied"
  # Not in copies are only 31 messages and 8 more in read registers, 7 partial sums, and the
  # set's word with its 6 check bits.
  same "$(grep -vc u_copy flops)" $((2 * (31 + 8) + 7 + 17 + 6))
}

test_area_shows_the_guard_and_synthesis_keeps_its_copies() {
  polarfi "${GUARDED_AREAS[@]}" -o asic.json
  holds asic.json 'all(.area_um2 == .memory_um2 + .pes_um2 + .sums_um2 + .info_set_um2 + .control_um2 + .protection_um2 + .guard_um2)'
  holds asic.json 'map(select(.protect == 0).guard_um2) | .[0] == 0 and . == unique'
  holds asic.json '(.[4].overhead | near(1; 0.5)) and .[4].overhead == .[4].area_um2 / .[0].area_um2 - 1 and .[4].pareto'
  keeps_its_copies asic.json
  exits 0 polarfi "${GUARDED_AREAS[@]}" --target-fer 1
  has out 'control +protection +guard'
  has out 'guard = full, the cheapest design'
}

test_rtl_without_the_parameter_takes_no_guard() {
  local own=(-N 8 -P 2 --construction 5g --rtl-dir "$ROOT/examples/own-decoder" --guard control)
  for command in verify vectors upsets 'decode --engine rtl' 'area --injector'; do
    read -ra words <<<"$command"
    refuses 'the RTL has no parameter GUARD, so it can only be used with --guard none' "${words[@]}" "${own[@]}" </dev/null
  done
  refuses 'guard.*none, control.* full' verify --guard tmr
  exits 1 verilator --lint-only -F "$ROOT/rtl/polarfi.f" --top-module polar_sc_decoder -GGUARD=3
  has err polar_error_GUARD_must_be_from_0_to_2
}
