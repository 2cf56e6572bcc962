# shellcheck shell=bash
# What the plot of upsets shows when the usual ranking by harm has nothing to say.

GUARDED=(upsets -N 8 -K 4 -P 2 --ebn0 3 -Q 4 --guard full --upsets 2000)

test_a_heading_keeps_its_slash() {
  polarfi "${GUARDED[@]}" --plot harm.svg >/dev/null
  has harm.svg 'Eb/N0 = 3'
}

test_a_design_without_harm_shows_its_next_worst_outcome() {
  polarfi "${GUARDED[@]}" --plot flagged.svg -o r.json
  holds r.json '.[0] | .harmful == 0 and .flagged > 0'
  has flagged.svg 'Registers, by flagged upsets'
  has flagged.svg ">$(jq -r '.[0] | 100 * (.blocks | map(.flagged) | max) / .flagged | floor' r.json)\.[0-9]%<"
  polarfi "${GUARDED[@]}" --only u_scheduler --plot masked.svg >/dev/null
  has masked.svg 'Blocks, by masked upsets'
  has masked.svg '>100\.0%<'
}
