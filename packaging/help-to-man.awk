# Turns the text of --help into man macros, which fill it to the reader's width.

function escaped(text) {
  gsub(/\\/, "\\\\e", text)
  gsub(/-/, "\\-", text)
  gsub(/'/, "\\(aq", text)
  gsub(/`/, "\\(ga", text)
  gsub(/\^/, "\\(ha", text)
  return "\\&" text
}

# A long example goes on as a shell would take it: after a backslash, outside of quotes, and with
# each option beside its value.
function print_example(text,   count, words, k, line, piece) {
  count = split(text, words, " ")
  line = " "
  for (k = 1; k <= count; k++) {
    piece = words[k]
    while (k < count && (gsub(/'/, "'", piece) % 2 == 1 || (piece ~ /^-[^ ]*$/ && words[k + 1] !~ /^-[-a-zA-Z]/)))
      piece = piece " " words[++k]
    if (line != " " && length(line) + length(piece) > 67) {
      print escaped(line " \\")
      line = "   "
    }
    line = line " " piece
  }
  print escaped(line)
}

/^$/ {
  print in_examples ? ".fi\n.PP" : ".PP"
  in_examples = 0
  next
}
/^Examples:/ {
  print "Examples:\n.nf"
  in_examples = 1
  next
}
in_examples {
  print_example($0)
  next
}
/^(  [^ ]|      --)/ {
  sub(/^ +/, "")
  gap = index($0 "  ", "  ")
  print ".TP\n\\fB" escaped(substr($0, 1, gap - 1)) "\\fR"
  $0 = substr($0, gap)
}
{
  sub(/^ +/, "")
  if ($0 != "") print escaped($0)
}
END {
  if (in_examples) print ".fi"
}
