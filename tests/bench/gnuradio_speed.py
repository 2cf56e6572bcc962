"""Prints the frames per second of GNU Radio's SC decoder on the code in an info-mask file."""

import random
import sys
import time

from gnuradio import blocks, fec, gr


def main(mask_file: str, frames: int = 2000) -> None:
    with open(mask_file, encoding="ascii") as file:
        mask = file.read().strip()
    frozen = [index for index, flag in enumerate(mask) if flag == "0"]
    decoder = fec.polar_decoder_sc.make(len(mask), len(mask) - len(frozen), frozen, [0] * len(frozen))
    symbols = random.Random(1).choices([0.0, -1.0], k=16 * len(mask))
    graph = gr.top_block()
    graph.connect(
        blocks.vector_source_f(symbols, True),
        blocks.head(gr.sizeof_float, frames * len(mask)),
        fec.decoder(decoder, gr.sizeof_float, gr.sizeof_char),
        blocks.null_sink(gr.sizeof_char),
    )
    start = time.perf_counter()
    graph.run()
    print(round(frames / (time.perf_counter() - start)))


main(sys.argv[1])
