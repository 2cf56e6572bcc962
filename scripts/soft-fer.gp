# FER against Eb/N0 for Q = 4, 5 and 6, from q4.csv and so on, to standard output. `kind` must be set.
set encoding utf8
if (kind eq 'svg') { set terminal svg size 960,560 dynamic font 'sans-serif,14' background 'white' }
if (kind eq 'png') { set terminal pngcairo size 1100,640 font 'sans,12' }
if (kind eq 'pdf') { set terminal pdfcairo size 9in,5.25in font 'sans,14' }

# The published reference curve of the AFF3CT project for this code: min-sum SC in floating point.
$aff3ct << END
1.0,7.61e-1
1.5,3.70e-1
2.0,1.02e-1
2.5,1.57e-2
3.0,1.54e-3
3.5,1.85e-4
4.0,1.94e-5
END

set datafile separator ','
set title 'N = 1024, K = 512, construction = 5g, without faults; the rare-event estimate, to 1%'
set xlabel 'Eb/N0 in dB'
set ylabel 'frame error rate'
set logscale y
set format y '10^{%L}'
set xrange [0.8:8.7]
set yrange [1e-15:2]
set grid lt 1 lc rgb '#e4e4e4'
set border 3
set tics nomirror
set key outside right top Left reverse
colours = '#0072B2 #D55E00 #009E73'
plot for [q = 4:6] 'q'.q.'.csv' \
    using 'ebn0':'fer' with linespoints lw 2 pt 7 ps 0.6 lc rgb word(colours, q - 3) title sprintf('Q = %d', q), \
  $aff3ct using 1:2 with points pt 6 ps 1.6 lw 1.5 lc rgb '#000000' title 'AFF3CT, floating point'
