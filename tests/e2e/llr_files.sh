# shellcheck shell=bash
# decode with LLR files. tests/unit/frame_files.c has each of their forms.

# The codewords of 1000 and 0010, which are rows 3 and 6 of the generator matrix.
FIRST='-9 -9 -9 -9 9 9 9 9' SECOND='-7 7 -7 7 -7 7 -7 7'
DECODE=(decode -N 8 -K 4 --construction 5g)

test_the_options_of_a_format() {
  printf '\xf7\xf7\xf7\xf7\x09\x09\x09\x09' >raw
  same "$(polarfi "${DECODE[@]}" --llr-format int8 raw)" 1000
  same "$(polarfi "${DECODE[@]}" --llr-format int8 --bit-order reversed < <(cat raw))" 0010
  refuses 'looks like --llr-format int8' "${DECODE[@]}" -Q 5 raw
  refuses 'only for --llr-format hex or unsigned' "${DECODE[@]}" --llr-format int8 --llr-bits 5 raw
  refuses 'llr-format' "${DECODE[@]}" --llr-bits 5 raw
  refuses 'needs -Q from 3 to 8' "${DECODE[@]}" --llr-format int8 -Q 2 raw
}

test_dumps_of_a_testbench() {
  cat >bench.v <<END
module bench;
  reg signed [4:0] llr [0:15], unknown [0:7];
  integer k;
  initial begin
    {$(printf 'llr[%d], ' {0..14})llr[15]} = {$(sed -E "s/[0-9]+/5'd&/g; s/ /, /g" <<<"$FIRST $SECOND")};
    \$writememh("llr.hex", llr);
    \$writememh("unknown.hex", unknown);
    for (k = 0; k < 16; k = k + 1) \$display("%d", \$unsigned(llr[k]));
  end
endmodule
END
  iverilog -o sim bench.v
  vvp -N sim >llr.txt
  same "$(polarfi "${DECODE[@]}" --llr-format hex --llr-bits 5 llr.hex | xargs)" '1000 0010'
  same "$(polarfi "${DECODE[@]}" --llr-format unsigned --llr-bits 5 llr.txt | xargs)" '1000 0010'
  exits 0 polarfi "${DECODE[@]}" -q --gain 1 llr.txt
  has err 'warning: .*--llr-format unsigned --llr-bits 5'
  refuses 'unknown or undriven' "${DECODE[@]}" --llr-format hex unknown.hex
}

test_a_header_is_noted() {
  printf '%s\n' '0 1 2 3 4 5 6 7' "$FIRST" "$SECOND" | tr ' ' , >llr.csv
  exits 0 polarfi "${DECODE[@]}" -Q 5 < <(cat llr.csv)
  same "$(xargs <out)" '1000 0010'
  has err 'note: <stdin>:1: .* header'
  lacks err warning
  same "$(printf ',0,1,2,3\n0,1,0,0,0\n' | polarfi encode "${DECODE[@]:1}")" 11110000
}

# A count cannot settle this in a pipe, which is read only once.
test_a_lone_0_above_a_column_in_a_pipe() {
  exits 2 polarfi "${DECODE[@]}" -Q 5 < <(tr ' ' '\n' <<<"0 $FIRST")
  has err 'If the 0 on the first line is a header'
}

test_each_frame_in_a_pipe_is_answered_at_once() {
  local frame format answer
  mkfifo frames answers
  while IFS=@ read -r format frame; do
    polarfi "${DECODE[@]}" --llr-format "$format" <frames >answers 2>err &
    exec 3>frames 4<answers
    for _ in 1 2; do
      printf '%b' "$frame" >&3
      read -r -t 30 answer <&4
      same "$answer" 1000
    done
    exec 3>&- 4<&-
    wait $!
  done <<END
auto@$FIRST\n
auto@[${FIRST// /,}]\n
auto@${FIRST// /\\n}\n
int8@\xf7\xf7\xf7\xf7\x09\x09\x09\x09
END
}

test_one_long_line_of_json() {
  jq -cn "[range(20000) | [${FIRST// /,}], [${SECOND// /,}]]" >long.json
  same "$(polarfi "${DECODE[@]}" -Q 5 long.json | paste - - | uniq -c | xargs)" '20000 1000 0010'
}
