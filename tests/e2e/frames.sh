# shellcheck shell=bash
# construct, encode, decode and code files.

test_construct() {
  polarfi construct -N 8 -K 4 -o code.txt
  same "$(<code.txt)" 00010111
  exits 0 polarfi construct -N 8 -K 4
  has out '^ +7 +3.90625e-03 +information$'
  polarfi construct -N 8 -K 4 --format json -o r.json
  holds r.json '.[0] | .info_set == [3, 5, 6, 7] and (.z[0] | near(1 - 1 / 256; 1e-12))'
  polarfi construct -N 8 -K 4 --format csv | has /dev/stdin ',3 5 6 7,'
  same "$(polarfi construct --code code.txt --to aff3ct)" $'8\nbec\n0.5\n7 6 5 3 4 2 1 0'
  same "$(polarfi construct -N 8 -K 4 --code-format frozen-list)" '0 1 2 4'
  same "$(polarfi construct --code - --to readmemh <code.txt | tail -n 1)" 000000e8
  refuses 'holds one code' construct -N 8,16 -o code.txt
  same "$(<code.txt)" 00010111
}

test_encode_and_decode_in_both_bit_orders() {
  echo 00010111 >code.txt
  # Rows 3 and 6 of the generator matrix
  same "$(printf '1000\n0010\n' | polarfi encode --code code.txt)" $'11110000\n10101010'
  same "$(echo 1000 | polarfi encode --code code.txt --bit-order reversed)" 10101010
  for engine in model rtl; do
    local decode=(polarfi decode --code code.txt --engine "$engine")
    same "$(printf '1?11000?\n????????\n11110000\n' | "${decode[@]}")" $'1000\n????\n1000'
    same "$(echo '1?10101?' | "${decode[@]}" --bit-order reversed)" 1000
    same "$(echo 11110000 | "${decode[@]}" --fault 3:6)" '10??'
    same "$(echo 11110000 | "${decode[@]}" --fault 3:0 --fault 1:4)" 1000
  done
}

test_faults_in_copies_and_random_faults() {
  echo 0000000100010111 >code.txt
  local decode=(polarfi decode --code code.txt -P 4 --protect 3 --scheme dup)
  printf '0000000000000000\n%.0s' {1..200} >zeros
  for engine in model rtl; do
    same "$(head -n 1 zeros | "${decode[@]}" --engine "$engine" --fault 4:13:1)" 00000
    same "$(head -n 1 zeros | "${decode[@]}" --engine "$engine" --fault 4:13:1 --fault 4:13)" '00???'
    "${decode[@]}" --engine "$engine" -d 0.2 zeros -o "$engine.txt"
  done
  cmp model.txt rtl.txt
  has rtl.txt '\?'
  has rtl.txt '^00000$'
  refuses 'level must be from 1 to 4' "${decode[@]:1}" --fault 0:1
  refuses 'position must be from 0 to 15' "${decode[@]:1}" --fault 1:16
  refuses 'copy must be from 0 to 0' "${decode[@]:1}" --fault 1:1:1
  refuses 'LEVEL:POSITION' "${decode[@]:1}" --fault 1
}

test_frames_as_people_save_them() {
  echo 00010111 >code.txt
  printf '# received\r\n\r\n1.0,e,1.00e+00,1,0.,0,0,X  // first\r\n[1; E; 1; ?; 0; x; 0; ?]\r\n\t1?11 000?' >saved
  iconv -t UTF-16 saved >wide
  printf '\xEF\xBB\xBF' | cat - saved >marked
  for file in saved wide marked; do
    same "$(polarfi decode --code code.txt "$file")" $'1000\n10??\n1000'
  done
}

test_a_bad_frame_names_its_line_and_keeps_the_old_output() {
  echo 00010111 >code.txt
  echo old >result
  printf '11110000\n\n1111000\n' >short
  refuses '^polarfi: error: short:3: the frame has 7 symbols, but it needs N = 8' decode --code code.txt short -o result
  same "$(<result)" old
  echo '10?1' >marked
  refuses "marked:1: '\?' in column 3 is not 0 or 1" encode --code code.txt marked
  echo '#N/A,1,1,1,0,0,0,0' >cell
  refuses "cell:1: '#' in column 1" decode --code code.txt cell
  head -c 100000 /dev/zero | tr '\0' ' ' >long
  refuses 'long:1: the line is longer than the limit' decode --code code.txt long
  refuses 'needs --code' decode short
  refuses 'cannot read missing' decode --code code.txt missing
  refuses 'cannot read missing' decode --code missing
  truncate -s 300M huge
  refuses 'limit of 256 MiB' bounds --code huge
}

test_a_code_file_is_noted_and_checked() {
  echo '4 6 7 8' >code.txt
  exits 0 polarfi bounds --code code.txt --format json
  has err 'read code.txt as info-list, counting from 1: N = 8, K = 4'
  lacks err warning
  holds out '.[0] | .N == 8 and .K == 4 and .ub_union == 0.6328125'
  refuses 'has K = 4, but K = 3 was asked for' bounds --code code.txt -K 3
  exits 0 polarfi bounds --code code.txt -N 8 --code-format frozen-list --code-base 1
  has err 'warning: .*partial order'
}

test_constructs_own_results_read_back() {
  polarfi construct -N 64 -K 24 -o wanted.txt
  for format in table csv json; do
    polarfi construct -N 64 -K 24 --format "$format" >"one.$format"
    exits 0 polarfi construct --code "one.$format" --to info-mask
    cmp out wanted.txt
    lacks err warning
  done
  for format in csv json; do
    polarfi construct -N 32,64 -K 9,24 --format "$format" >"sweep.$format"
    polarfi construct -q --code "sweep.$format" -N 64 -K 24 --to info-mask | cmp - wanted.txt
    refuses 'second (code|array)' bounds --code "sweep.$format"
    polarfi construct -q --code "one.$format" --code-array log10_z -K 9 --to info-list |
      cmp - <(polarfi construct -N 64 -K 9 --to info-list)
  done
}

test_a_named_array_goes_into_the_replay_and_into_plans() {
  printf 'a = [6 7];\nb = [3 5:7];\n' >two.m
  refuses 'a on line 1, b on line 2. Give --code-array' bounds --code two.m
  refuses 'needs --code' bounds --code-array b
  printf '[x]\ncommand = simulate\ncode = two.m\ncode-array = b\nframes = 100\n' >plan.ini
  polarfi regress plan.ini -q -o r.json
  holds r.json '.[0] | .code == "0xe8" and (.replay | contains("--code-array b"))'
}

test_the_5g_order() {
  # The ends of the standard's table, and its (32, 16) code.
  polarfi construct --construction 5g --to worst-first >order
  has order '^0 1 2 4 8 16 32 3 5 64 9 6 17 10 18 128 .* 991 1020 1007 1015 1019 1021 1022 1023$'
  same "$(xargs -n 1 <order | sort -n)" "$(seq 0 1023)"
  same "$(polarfi construct --construction 5G -N 32 -K 16 --to info-list)" '7 11 13 14 15 19 21 22 23 25 26 27 28 29 30 31'
  polarfi bounds -N 256 -K 100 --construction z,5g -o both.json --plot both.svg
  holds both.json 'map(.construction) == ["z", "5g"] and .[0].ub_union < .[1].ub_union'
  polarfi simulate -N 256 -K 100 --construction 5g --frames 1000 -o named.json
  polarfi simulate -q -N 256 -K 100 --code order --frames 1000 -o read.json
  same "$(jq -c '.[0] | [.code, .erased]' named.json)" "$(jq -c '.[0] | [.code, .erased]' read.json)"
  polarfi merge named.json --format json | holds /dev/stdin '.[0] | .construction == "5g" and (.replay | contains("--construction 5g"))'
  same "$(echo 1000 | polarfi encode -N 8 -K 4 --construction 5g)" 11110000
  refuses 'N from 1 to 1024, not 2048' bounds -N 2048 --construction 5g
  refuses 'takes no --design-p' bounds --construction 5g --design-p 0.3
  refuses 'together with --code' bounds --construction 5g --code order
}
