# Numbers as the manual prints them.

def fixed($digits): (. * pow(10; $digits) | round | tostring) as $text
  | (("0" * ($digits + 1 - ($text | length)) // "") + $text) | .[:-$digits] + "." + .[-$digits:];

def percent($digits): . * 100 | fixed($digits) + "%";

def mm2: . / 1e6 | fixed(3) + " mm²";

def thousands: round | tostring | if length > 3 then .[:-3] + "," + .[-3:] else . end;

def scientific: (log10 | floor) as $exponent | "\(. / pow(10; $exponent) | fixed(1))e\($exponent)";

def row: "| " + (map(tostring) | join(" | ")) + " |";
