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
