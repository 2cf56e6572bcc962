# The BLER of NR blocks against Eb/N0, from bch1.csv, block1.csv and so on, to standard output. `kind` must be set.
set encoding utf8
if (kind eq 'svg') { set terminal svg size 1100,560 dynamic font 'sans-serif,14' background 'white' }
if (kind eq 'png') { set terminal pngcairo size 1260,640 font 'sans,12' }
if (kind eq 'pdf') { set terminal pdfcairo size 10.3in,5.25in font 'sans,14' }

# R. Maunder's results for min-sum list decoding in floating point, from github.com/robmaunder/polar-3gpp-matlab.
# They are the BLER of bch for each list at two signals, and the Eb/N0 at which each block has a BLER of 1e-3.
array weak_bch = [0.274, 0.088, 0.0321, 0.0139]
array strong_bch = [0.0735, 0.0104, 0.00184]
array needed = [2.34, 2.66, 2.78, 3.34, 3.84, 4.44, 5.15]
array blocks = ['uci, 128, 432', 'uci, 512, 864', 'uci, 1024, 1728', 'uci, 32, 216', 'dci, 40, 432', 'uci, 12, 54', \
  'dci, 40, 108']

set datafile separator ','
set multiplot title 'Lines: polarfi with its default widths and gain. Circles: R. Maunder, in floating point.'
set xlabel 'Eb/N0 in dB'
set logscale y
set format y '10^{%L}'
set yrange [2e-4:1]
set grid lt 1 lc rgb '#e4e4e4'
set border 3
set tics nomirror
set xtics 1
set tmargin 4
colours = '#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000'
curve = "using 'ebn0':'fer' with linespoints lw 2 pt 7 ps 0.5 lc rgb word(colours, k)"
circles = 'with points pt 6 ps 1.5 lw 1.5 lc rgb word(colours, k) notitle'

set size 0.4,1
set title 'bch'
set ylabel 'block error rate'
set xrange [1.3:4.7]
set key inside left bottom Left reverse
plot for [k = 1:4] sprintf('bch%d.csv', 2**(k - 1)) @curve title sprintf('list of %d', 2**(k - 1)), \
  for [k = 1:4] '+' every ::0::0 using (3.30):(weak_bch[k]) @circles, \
  for [k = 1:3] '+' every ::0::0 using (4.30):(strong_bch[k]) @circles

set origin 0.4,0
set size 0.6,1
set title 'dci and uci, with a list of 8'
unset ylabel
set xrange [0.8:5.7]
set key outside right top Left reverse title 'kind, A, E'
plot for [k = 1:7] 'block'.k.'.csv' @curve title blocks[k], \
  for [k = 1:7] '+' every ::0::0 using (needed[k]):(1e-3) @circles
unset multiplot
