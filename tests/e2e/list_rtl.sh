# shellcheck shell=bash
# verify and vectors on the list decoder's RTL.

# shellcheck source=tests/support/planted.sh
source "$ROOT/tests/support/planted.sh"

LIST=(-N 32 -K 20 -P 4 --construction 5g --crc 6 --list 4 --ebn0 2 -Q 4)

test_every_case_of_a_list_is_reached() {
  exits 0 polarfi verify "${LIST[@]}" -d 1e-3 --frames 200 -o r.json
  lacks err 'left out|does not reach|warning'
  holds r.json '.[0] | .pass and .directed and .faults > 0'
  refuses 'the directed test list-forks needs a list decoder' verify "${SMALL[@]}" --replay list-forks
}

# The RTL suites have built this design.
test_cases_that_a_short_code_lacks_are_told_of() {
  exits 0 polarfi verify -N 8 -K 7 -P 1 --list 1 --ebn0 2 -Q 8 --channel-bits 5 --protect 4 --scheme tmr --replay list-metrics
  has err 'note: at these parameters, the directed test list-metrics does not reach the largest metric, 1023,'
}

test_a_lockstep_names_the_place_the_fork_or_the_choice() {
  export POLARFI_OPTIMIZE=-O0
  switchable_rtl rtl
  plant rtl 1 polar_list_banks.sv '(is_g_i)' 'is_g_i && l == 0'
  plant rtl 2 polar_list_pointers.sv 'operand_bank | own[b*BankBits+:BankBits]' "BankBits'(l)"
  plant rtl 3 polar_list_metrics.sv 'metric_q - best_metric' metric_q
  plant rtl 4 polar_list_history.sv "remainder_q == '0" "1'b1"
  plant rtl 5 polar_list_readout.sv "remainder_q != '0" "1'b0"
  local run=(polarfi verify -N 8 -K 7 -P 2 --construction 5g --crc 6 --list 2 --ebn0 6 -Q 4 --rtl-dir rtl)
  BUG=1 exits 1 "${run[@]}" --no-directed --frames 200
  has err '^  first write that differs: cycle [0-9]+, place 1, level [1-3], position [0-7], copy 0: expected'
  [[ -s $(sed -n 's/^  waveform: //p' err) ]]
  mv err first
  BUG=1 exits 1 sh -c "$(sed -n 's/^  replay: //p' first)"
  same "$(grep 'first write' err)" "$(grep 'first write' first)"

  BUG=2 exits 1 "${run[@]}" --replay list-pointers
  has err '^  first read that differs: cycle [0-9]+, place (0 from bank 1|1 from bank 0), level [12], position [0-7] '
  BUG=3 exits 1 "${run[@]}" --replay list-forks
  has err '^  first fork that differs: cycle [0-9]+, leaf [0-7]:$'
  has err '^  expected parents [01] [01], bits [01] [01], metrics [0-9]+ [0-9]+$'
  has err '^  seen     parents [01] [01], bits [01] [01], metrics [0-9]+ [0-9]+$'
  BUG=4 exits 1 "${run[@]}" --replay list-choice
  has err '^  the choice among the paths differs in cycle [0-9]+:$'
  has err '^  seen     place [01], metrics [0-9]+ [0-9]+, places whose CRC holds: 0 1$'
  BUG=5 exits 1 "${run[@]}" --no-directed --frames 200
  has err 'every write, every fork and the choice agree with the model, so look for the bug in the readout'
}

in_icarus() { (cd vectors && iverilog -g2012 -o sim -f files.f 2>err && lacks err . && exits "$1" vvp sim && has out "$2"); }

# Icarus has four states, and the pointers, the banks and the places without a path have no reset.
test_vectors_pass_in_icarus() {
  polarfi vectors "${LIST[@]}" -d 0.01 --frames 8 --out vectors
  in_icarus 0 '^PASS: 8 frames'
  has vectors/status.hex '_0001000e$' # a frame of 14 bits whose CRC fails
  # Every message saturates, so three places never hold a path.
  polarfi vectors "${LIST[@]}" --ebn0 20 --gain 100 --protect 3 --scheme dup --guard control --frames 2 --out vectors
  in_icarus 0 '^PASS: 2 frames'
  edited_rtl rtl polar_list_pointers.sv 'fork_i ? inherited[l*Bits+:Bits] : written' written
  polarfi vectors "${LIST[@]}" --frames 8 --rtl-dir rtl --out vectors
  in_icarus 1 'FAIL: frame [0-7], T(DATA|USER)'
}
