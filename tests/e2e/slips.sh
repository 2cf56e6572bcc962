# shellcheck shell=bash
# Options, plans and results as people type and save them.

# warns PATTERN ARGUMENT...
warns() {
  exits 0 polarfi "${@:2}"
  has err "warning: .*$1"
}

is_silent() {
  exits 0 polarfi "$@"
  [[ ! -s err ]] || fail "$*: $(<err)"
}

plan_of() { printf '%s\n' "$@" 'command = simulate' 'frames = 100' >plan.ini; }

test_a_comma_within_a_number_is_refused() {
  refuses "'001' is a value with a leading zero. Did you mean 0.001\?" bounds -d 0,001
  refuses 'Did you mean 1024\?' bounds -K 1,024
  refuses 'Did you mean 512,1024\?' bounds -N 512,1,024
  refuses 'Did you mean 0.001,0.01\?' bounds -d 0,001,0,01
  refuses 'Did you mean 0.05:0.05:0.4\?' bounds -R 0,05:0,05:0,4
  refuses 'Did you mean 0.25\?' bounds -p 0,25
  refuses "'01' is a value with a leading zero$" bounds --protect 01,2
  refuses 'no commas' simulate --frames 1,000
  refuses 'decimal point' verify --stalls 0,5
  plan_of '[a]' 'delta = 0,001'
  refuses 'plan.ini:2: delta: .*Did you mean 0.001' regress plan.ini
  is_silent bounds -N 064 -d 0,0.001,1e-02 -K 1,24
  warns '10.000 is read as 10, not as 10000' simulate -N 8 --frames 10.000
}

test_a_range_of_one_value_is_a_warning() {
  warns '--erasure: the range 0.1:0.5:0.1 gives only its first value' bounds -N 8 -p 0.1:0.5:0.1
  warns 'FIRST:STEP:LAST' bounds -q --protect 5,0:4:2
  plan_of '[a]' 'N = 8' 'p = 0.1:0.5:0.2'
  warns 'plan.ini:3: \[a\]: erasure: the range 0.1:0.5:0.2' regress plan.ini
  same "$(grep -c warning err)" 1
  is_silent bounds -N 8:8 -p 0.1:0.4:0.5 --protect 1:1
}

test_a_dropped_option_is_a_warning() {
  warns "--delta is given more than once, so '0' is dropped for '1e-3'. To sweep" bounds -N 8 -d 0 --delta=1e-3 --format json
  holds out 'map(.delta) == [0.001]'
  warns '--seed is given more than once' simulate -N 8 --frames 10 --seed 1 --seed 2
  is_silent bounds -N 8 -N 8 -q -q
  echo 0011 >code
  is_silent decode -q --code code --fault 1:0 --fault 1:1 /dev/null
}

test_a_suffix_of_another_format_is_a_warning() {
  warns 'r.json ends in .json, but what is written is CSV' bounds -N 8 --format csv -o r.json
  warns 'is a table' bounds -N 8 -o r.SVG
  warns 'is JSON' simulate -N 8 --frames 10 --shard 0/2 -o r.xlsx
  warns 'is a code file in the form info-mask' construct -N 8 -o r.json
  warns 'in the form readmemh' construct -N 8 --to readmemh -o r.coe
  warns 'frames as plain text' encode -N 8 --construction 5g -o r.json /dev/null
  is_silent bounds -N 8 -o r.csv
  is_silent bounds -N 8 --format json -o r.txt
  is_silent construct -N 8 --format json -o r.json
  is_silent construct -N 8 --to readmemh -o r.hex
}

test_fractions() {
  polarfi bounds -N 64 -R '1/2,1/3,1/8:1/8:3/8' -p 1/4 -o r.json
  holds r.json 'map(.K) == [32, 22, 8, 16, 24] and all(.p == 0.25)'
  for bad in 1/0 3/2 1/ /2 1/2/3 -1/-2 1e-300/1e300; do refuses 'above 0 and up to 1' bounds -R "$bad"; done
  refuses 'whole number' bounds -K 4/2
}

test_plans_as_people_and_configparser_write_them() {
  plan_of '[run #1] # a comment' 'n = 64' 'k = 24' 'p = 0.3' 'P = 4' 'command = simulate' 'frames = 9' '[run #2; too]' 'command = simulate' 'frames = 9' 'r = 1/2' 'n = 8' '[c]' 'n = 8'
  polarfi regress plan.ini -o r.json
  holds r.json 'map([.run, .N, .K, .p]) == [["run #1", 64, 24, 0.3], ["run #2; too", 8, 4, 0.5], ["c", 8, 2, 0.5]]'
  plan_of '[a]' 'p = 64'
  refuses 'plan.ini:2: .*for P in lower case, write pes' regress plan.ini
  plan_of '[a]' 'p = 0.5' 'p = 1'
  refuses 'already set on line 2.*write pes' regress plan.ini
  plan_of '[a]' 'N = 8' 'n = 3'
  refuses 'already set on line 2' regress plan.ini
}

test_results_with_a_mark_or_in_wide_text_merge() {
  polarfi simulate -N 8 --frames 100 -o r.json
  polarfi merge r.json -o plain.json
  printf '\xEF\xBB\xBF' | cat - r.json >UTF-8
  for bits in 16 16LE 16BE 32; do sed 's/$/\r/' r.json | iconv --to-code="UTF-$bits" -o "UTF-$bits"; done
  for file in UTF-*; do polarfi merge "$file" --format json | cmp - plain.json; done
  head -c 101 UTF-16 >cut.json
  refuses 'cut off within a character' merge cut.json
}

# At 0 dB and rate 1/2, sigma is 1. So gain 0.2 gives 0 for |y| < 2.5, which has Q(-1.5) - Q(3.5) = 93%.
# Gain 61 saturates from |y| = 0.5, which has Q(-0.5) + Q(1.5) = 76%.
test_a_gain_that_wastes_the_llrs() {
  local point=(-N 16 -K 8 --ebn0 0 --frames 100)
  exits 0 polarfi simulate "${point[@]}" --gain 0.2,0.1
  has err "^polarfi: warning: with --gain 0.2 and Eb/N0 = 0 dB, 93% of the channel's LLRs round to 0.* is 8$"
  same "$(grep -c warning err)" 1
  VERILATOR=no-such-tool exits 3 polarfi verify "${point[@]}" --gain 61
  has err "warning: .* 76% of the channel's LLRs saturate at -31 or 31"
  exits 0 polarfi simulate -N 16 --channel bsc -p 0.1 --gain 0.4 --frames 100
  has err '100% .* round to 0'
  exits 0 polarfi simulate "${point[@]}" --gain 1,2,4,8,16
  lacks err warning
  exits 0 polarfi simulate -N 16 --ebn0 -20,0,30 -Q 3:8 --channel-bits 2,3 --frames 100
  lacks err warning
}
