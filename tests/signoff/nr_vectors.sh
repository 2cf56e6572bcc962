# shellcheck shell=bash
# The command against the blocks of another encoder.

# The core is that of the demo, which another test builds too.
test_every_shared_block_is_encoded_and_decoded() {
  needs_shared
  local kind a e rnti payload sent block rows=0
  while IFS=, read -r kind a e rnti payload sent; do
    block=(--nr "$kind" -A "$a" -E "$e" ${rnti:+--rnti "$rnti"})
    same "$(polarfi encode "${block[@]}" <<<"$payload")" "$sent"
    sed 's/0/4 /g; s/1/-4 /g' <<<"$sent" >llrs.txt
    for engine in model rtl; do
      same "$(polarfi decode "${block[@]}" --list 2 -P 8 --engine $engine llrs.txt 2>err)" "$payload"
    done
    rows=$((rows + 1))
  done < <(tail -n +2 "$SHARED/nr-vectors.csv")
  ((rows >= 45))
}
