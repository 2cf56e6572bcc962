# shellcheck shell=bash
# The block error rates of 5G NR, against those that R. Maunder has published.

# At the default widths and gain, a run 0.2 dB above a published point must have a lower BLER than that point, and a run
# 0.2 dB below it a higher one. The runs are so long that each margin is about five standard deviations or more.
# shellcheck disable=SC2016 # these are jq's, and the backticks are Markdown's
test_the_defaults_are_within_a_fifth_of_a_db_of_the_published_rates() {
  needs_shared
  local link a e list ebn0 bler point errors_below errors_above
  while IFS=, read -r link a e list ebn0 bler _; do
    point=(simulate --nr "$link" -A "$a" -E "$e" --list "$list")
    errors_below=$((a > 100 ? 150 : 600)) errors_above=200
    [[ $link != bch ]] || errors_below=1200 errors_above=1200
    polarfi "${point[@]}" --ebn0 "$(jq -n "$ebn0 - 0.2")" --errors $errors_below -o below.json
    polarfi "${point[@]}" --ebn0 "$(jq -n "$ebn0 + 0.2")" --frames "$(jq -n "$errors_above / $bler | ceil")" -o above.json
    jq -s add below.json above.json >r.json
    holds r.json ".[0].fer > $bler and .[1].fer < $bler"
    jq ".[0] + {loss: (0.4 * (.[0].fer / $bler | log) / (.[0].fer / .[1].fer | log) - 0.2)}" r.json >>points
  done < <(tail -n +2 "$SHARED/nr-bler.csv")
  jq -s . points >points.json
  holds points.json 'length >= 14'
  documented docs/nr.md points.json 'def signed: (if . < 0 then "-" else "+" end) + (fabs | fixed(2));
    (map(select(.nr == "bch").loss) | "from \(min | signed) to \(max | signed) dB"),
    (.[] | select(.nr != "bch") | ["`\(.nr)`", .A, .E, .N, (.ebn0 + 0.2 + .loss | fixed(2)), (.loss | signed)] | row)'
}
