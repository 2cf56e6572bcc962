# shellcheck shell=bash
# Shards, and what merge makes of them.

test_shards_merge_to_the_whole_run() {
  for run in 'verify --frames 1000' 'verify --erasures 77' 'simulate --erasures 5000' 'simulate --engine rare'; do
    read -ra words <<<"$run"
    polarfi "${words[@]}" "${SMALL[@]}" -p 0.2,0.3 -o whole.json
    for shard in 0 1 2; do polarfi "${words[@]}" "${SMALL[@]}" -p 0.2,0.3 --shard "$shard/3" >"$shard.json"; done
    polarfi merge 2.json 0.json 1.json -o merged.json
    cmp whole.json merged.json
  done
}

test_merge_refuses_what_does_not_belong_together() {
  for shard in 0 1 2 3; do polarfi verify "${SMALL[@]}" --frames 500 --shard "$shard/4" -o "$shard.json"; done
  refuses 'missing shards 1/4, 3/4' merge 0.json 2.json
  refuses 'shard 1/4 is repeated' merge 0.json 1.json 1.json 2.json 3.json
  head -c -3 3.json >cut.json
  refuses 'cut.json:[0-9]+: the file is truncated' merge 0.json 1.json 2.json cut.json
  polarfi verify "${SMALL[@]}" --frames 500 --shard 3/4 --seed 2 -o other.json
  refuses 'different configurations: they differ in seed' merge 0.json 1.json 2.json other.json
  local edits=(
    '.rtl_hash = "0"' 'different RTL' '.frames += 1' 'do not match' '.format_version = 99' 'format version 99'
    '.complete = false' interrupted 'del(.mismatches)' 'mismatches is missing' 'del(.format_version)' 'not a result'
  )
  for ((k = 0; k < ${#edits[@]}; k += 2)); do
    jq "map(${edits[k]})" 3.json >other.json
    refuses "${edits[k + 1]}" merge 0.json 1.json 2.json other.json
  done
  jq 'map(.erased = .frames)' 3.json >other.json
  exits 1 polarfi merge 0.json 1.json 2.json other.json
  has out 'FAIL: FER outside the bounds'
  has err 'replay: .* --frames 500$'
}

# Only what follows from the counts, and what was added after format 1 was, may be left out.
test_every_stored_key_is_checked() {
  local optional='^((log10_)?(fer|ci_low|ci_high)|fer_resolved|pass|verdict|replay|failure|cycles_mean|first_mismatch|untimed|fault_port|source_hash|guard|channel)$'
  polarfi simulate -N 16 --engine rare --frames 200 -o rare.json
  polarfi verify "${SMALL[@]}" --frames 40 --stimulus rare -o rtl.json
  for file in rare.json rtl.json; do
    for key in $(jq -r '.[0] | keys[]' $file); do
      jq "map(.$key = [])" $file >edited.json
      refuses "$key" merge edited.json
      [[ $key =~ $optional ]] && continue
      jq "map(del(.$key))" $file >edited.json
      refuses "$key" merge edited.json
    done
  done
}

test_merge_trusts_no_edited_number() {
  for shard in 0 1; do polarfi simulate -N 64 --engine rare --frames 1000 --shard "$shard/2" -o "$shard.json"; done
  local edits=(
    '.ub = 1' 'ub' '.log10_lb -= 1' 'log10_lb' '.ub_union *= 1.001' 'ub_union' '.p = 0.4' 'differ in p|its lb is'
    '.weight_square_sum = 0' 'are impossible' '.weight_sum *= 9' 'are impossible' '.code = "0xffff"' 'its code must be'
    '.max_frames += 64' 'stopped before its limit' '.protect = 99' 'protect must be from 0 to 7'
  )
  for ((k = 0; k < ${#edits[@]}; k += 2)); do
    for shard in 0 1; do jq "map(${edits[k]})" "$shard.json" >"edited$shard.json"; done
    refuses "${edits[k + 1]}" merge edited0.json 1.json
    refuses "${edits[k + 1]}" merge edited0.json edited1.json
  done
  jq 'map(.source_hash = "0")' 1.json >edited1.json
  refuses 'differ in source_hash' merge 0.json edited1.json
}

test_unknown_keys_must_agree_and_are_kept() {
  local extra='{tags: ["a b", "c"], grid: [1, 2.5, null], nested: {x: []}, empty: [], note: "=1"}'
  for shard in 0 1; do
    polarfi simulate -N 16 --frames 9000 --shard "$shard/2" >"plain$shard.json"
    jq "map(. + $extra)" "plain$shard.json" >"$shard.json"
  done
  polarfi merge 0.json 1.json -o merged.json
  holds merged.json ".[0] | {tags, grid, nested, empty, note} == $extra"
  polarfi merge 0.json 1.json -o merged.csv
  has merged.csv ',"\[""a b"",""c""\]","\[1,2.5,null\]","\{""x"":\[\]\}",\[\],'"'=1$"
  refuses 'differ in tags' merge 0.json plain1.json
  refuses 'differ in tags' merge plain0.json 1.json
  jq 'map(.grid[0] = 7)' 1.json >other.json
  refuses 'differ in grid' merge 0.json other.json
}

test_the_shards_that_regress_prints_merge() {
  write_plan
  for shard in 0 1; do polarfi regress plan.ini --shard "$shard/2" -o "$shard.json"; done
  polarfi merge 0.json 1.json -o merged.json
  polarfi regress plan.ini -o whole.json
  diff <(jq 'map(del(.seconds))' merged.json) <(jq 'map(del(.seconds))' whole.json)
}
