# shellcheck shell=bash
# The questions of a design review: what Eb/N0 a FER takes, and what a guard costs and buys.

# At a rate of 1/4 the two differ by 10 log10(4) = 6.020599913279624 dB.
test_esn0_stands_for_ebn0() {
  polarfi simulate -N 64 -K 16,64 --esn0 -3 --frames 2000 -o symbol.json
  holds symbol.json 'all(.esn0 == -3 and .channel == "awgn") and (.[0].ebn0 | near(3.020599913279624; 1e-12)) and .[1].ebn0 == -3'
  polarfi simulate -N 64 -K 16 --ebn0 3.020599913279624 --frames 2000 -o bit.json
  holds bit.json ".[0] | (has(\"esn0\") | not) and .errors > 0 and .errors == $(jq '.[0].errors' symbol.json)"
  for shard in 0 1; do polarfi simulate -N 64 -K 16,64 --esn0 -3 --frames 2000 --shard "$shard/2" -o "$shard.json"; done
  polarfi merge 0.json 1.json -o merged.json
  diff <(without_origin merged.json) <(without_origin symbol.json)

  polarfi bounds -N 16 --esn0 -3:3 --plot fer.svg >/dev/null
  has fer.svg 'Es/N0 in dB'
  lacks fer.svg Eb/N0
  printf 'command = simulate\nN = 8\nframes = 100\nebn0 = 1\n[a]\nesn0 = 2\n[b]\n' >plan.ini
  polarfi regress plan.ini >/dev/null
  holds results/summary.json 'map(.esn0) == [2, null] and .[1].ebn0 == 1'

  refuses 'esn0: cannot be given together with --ebn0' bounds --esn0 1 --ebn0 1
  refuses 'does not fit the channel bsc' bounds --esn0 1 --channel bsc -p 0.1
  refuses 'esn0: must be from -26.02 to 23.97 dB at the rate 0.25' bounds --esn0 24
}

# K is rounded up, so the short lengths have a higher rate than was asked for.
test_every_length_faces_the_same_esn0() {
  polarfi blocklength -R 0.3 --esn0 1 --max-length 8 --frames 100 -q -o lengths.json
  for length in 1 2 4 8; do
    polarfi bounds -N "$length" -R 0.3 --esn0 1 -o one.json
    holds lengths.json ".[] | select(.N == $length) | (.ub | near($(jq '.[0].ub' one.json); 1e-9)) and .ebn0 == $(jq '.[0].ebn0' one.json)"
  done
}
