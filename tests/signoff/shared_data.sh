# shellcheck shell=bash
# Other tools' files and results, from a folder beside the checkout that only the developers have.

test_the_shared_code_files() {
  needs_shared
  local read=0
  for file in "$SHARED"/codes/*; do
    case ${file##*/} in
      5g-*) ;;
      bad-*) refuses "${file##*/}:[0-9]+: .*(duplicate|out of range|63 entries|truncated)" construct --code "$file" -N 64 -K 24 ;;
      *)
        exits 0 polarfi construct --code "$file" -N 64 -K 24 --to info-mask
        cmp out "$SHARED/codes/info-mask.txt"
        lacks err warning
        read=$((read + 1))
        ;;
    esac
  done
  ((read >= 12))
  for length in 2 8 64 512 1024; do
    polarfi construct --code "$SHARED/codes/5g-aff3ct.pc" -N "$length" -R 0.5 --format json >r.json
    holds r.json ".[0].info_set == ([$(sed -n 4p "$SHARED/codes/5g-aff3ct.pc" | xargs | tr ' ' ,)] | map(select(. < $length))[:$length / 2] | sort)"
  done
}

test_the_shared_inputs() {
  needs_shared
  local read=0 file options
  for file in "$SHARED"/inputs/*; do
    case ${file##*/} in
      *.md | *.ini | *.json | first-entry-marked.txt | case-rom.v | two-masks.txt) continue ;;
      rank-* | aff3ct-* | *order* | *plus1* | scores.txt) options=(-K 24) ;;
      *.mem) options=(--code-format readmemb) ;;
      *.hex) options=(--code-format frozen-readmemh) ;;
      info-words.h) options=(--code-format readmemh) ;;
      two-lists.h) options=(--code-array info) ;;
      *) options=() ;;
    esac
    exits 0 polarfi construct --code "$file" "${options[@]}" --to info-mask
    cmp out "$SHARED/codes/info-mask.txt"
    lacks err warning
    read=$((read + 1))
  done
  ((read >= 23))
  refuses 'marked.txt:1: ' bounds --code "$SHARED/inputs/first-entry-marked.txt"
  refuses 'logic, not a table' bounds --code "$SHARED/inputs/case-rom.v"
  exits 0 polarfi bounds --code "$SHARED/inputs/two-masks.txt"
  has err 'warning: .*each could be a code by itself'
}

test_the_5g_order_is_that_of_aff3ct() {
  needs_shared
  same "$(polarfi construct --construction 5g --to aff3ct | xargs)" "$(xargs <"$SHARED/codes/5g-aff3ct.pc")"
}

test_the_shared_plans_and_result() {
  needs_shared
  refuses 'Did you mean 0.001' regress "$SHARED/inputs/decimal-comma.ini"
  polarfi regress "$SHARED/inputs/configparser.ini" --format json | holds /dev/stdin '.[0] | .N == 64 and .K == 24'
  polarfi merge "$SHARED/inputs/result-bom.json" --format json | holds /dev/stdin '.[0] | .erased == 273 and .frames == 2000'
}

test_the_reference_bounds_and_the_frames_of_gnu_radio() {
  needs_shared
  SHARED=$SHARED "${POLARFI%/*}/polarfi-shared-tests" --jobs 1
}

# The results are those of that folder's README.
test_the_shared_llr_files() {
  needs_shared
  cp "$SHARED"/inputs-1.5/* .
  local decode=(decode --code code8.txt -Q 5) status bits pattern given words
  while IFS=@ read -r given status bits pattern; do
    read -ra words <<<"$given"
    exits "$status" polarfi "${decode[@]}" "${words[@]}"
    same "$(xargs <out)" "${bits/three/1011 1111 0001}"
    has err "$pattern"
    [[ $pattern == warning* ]] || lacks err warning
  done <<'END'
pandas-header.csv@0@three@note: .*header
named-header.csv@0@three@note: .*header
semicolons.csv --gain 8@0@three@.
nested.json --gain 8@0@three@.
real.npy --gain 8@0@three@.
one-a-line.txt --gain 8@0@1011@.
raw.s8 --llr-format int8@0@three@.
raw.s8@2@@like --llr-format int8
raw.f32 --llr-format float32 --gain 8@0@three@.
raw.f32 --gain 8@2@@like --llr-format float32
hex-8bit.txt --llr-format hex@0@three@.
hex-8bit.txt@2@@--llr-format hex
0x-5bit.txt --llr-format hex --llr-bits 5@0@three@.
0x-5bit.txt@0@0000 0000 0000@warning: .*--llr-format hex --llr-bits 5
unsigned-5bit.txt --llr-format unsigned --llr-bits 5@0@three@.
unsigned-5bit.txt@0@0000 0000 0000@warning: .*--llr-format unsigned --llr-bits 5
hard-bits.txt@0@0000@warning: .*look like bits
tiny.txt --gain 8@0@0000@warning: .*round to 0
empty-cell.csv@2@@cell 3 is empty
END
}

test_the_shared_code_files_with_slips() {
  needs_shared
  cp "$SHARED"/inputs-1.5/* .
  exits 0 polarfi bounds -p 0.2 --code reversed64.txt
  has err 'warning: .*bit-reversed'
  exits 0 polarfi construct --code comment.coe
  has err 'K = 50'
  same "$(polarfi construct --code sorted-keys.json --to info-list)" "$(jq -r '.[0].info_set | join(" ")' sorted-keys.json)"
  refuses 'give --code-format scores' construct -K 4 --code error-counts.txt
  refuses 'assignments one by one' construct -K 4 --code-array order --code one-by-one.sv
}
