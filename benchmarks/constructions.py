"""The paper's constructions: speed, measured redundancy and measured search work."""

from math import log2

import numpy as np
import reedsolo

from benchmarks.brute_force import first_modulus
from benchmarks.measure import clock, heading, random_bits, row, timed
from codes import Channel, FirstRowEncoder, MatrixSketcher, Sketcher, codec, corrupt
from codes.constructions.residue_search import primes_of_width
from codes.words.bits import as_bits, to_text

TWO = Channel.parse("2:1,2:1")


def construction_1() -> None:
    sketcher, x = Sketcher(256, TWO), random_bits(256, 0)
    sketch, received = sketcher.sketch(x), corrupt(x, TWO, seed=0)[0]
    seconds = [timed(lambda seed=seed: sketcher.sketch(random_bits(256, seed)))[0] for seed in range(20)]
    row("Construction 1 at 2:1, n=256: sketch", f"{clock(np.mean(seconds))}, worst of 20 {clock(max(seconds))}")
    recovery, word = timed(lambda: sketcher.recover(received, sketch), 21)
    assert to_text(word) == x
    row("Recovery", clock(recovery))
    sketcher, x = Sketcher(48, TWO), random_bits(48, 0)
    fast, sketch = timed(lambda: sketcher.sketch(x), 21)
    slow, modulus = timed(lambda: first_modulus(x, TWO, primes_of_width(sketcher.bits // 2)))
    assert modulus == sketch >> sketcher.bits // 2
    row("Sketch at n=48", f"{clock(fast)}, {slow / fast:.0f}x the brute force's {clock(slow)}")


def construction_2(t1: int, t2: int) -> None:
    def round_trip() -> bool:
        x = to_text(FirstRowEncoder(1023, t1 - t2).encode(random_bits(1023, 0)))
        received = corrupt(x, Channel([(t1, t2)] * 2), seed=0)[0]
        sketch = MatrixSketcher(1024, t1, t2).sketch(x)
        return to_text(MatrixSketcher(1024, t1, t2).recover(received, sketch)) == x  # a new object: no cached sketches

    seconds, restored = timed(round_trip)
    assert restored
    row(f"Construction 2 at {t1}:{t2}, n=1024, d=7: round trip", clock(seconds))


def reed_solomon() -> None:
    ours, theirs = codec("reed-solomon", k=4096 - 72, t1=2, t2=2), reedsolo.RSCodec(8, nsize=511, c_exp=9)
    message = as_bits(random_bits(ours.k, 0))
    symbols = [int(to_text(message[i : i + 9]), 2) for i in range(0, ours.k, 9)]
    received = corrupt(to_text(ours.encode(message)), Channel.parse("2:2,2:2", model="strict"), seed=0)[0]
    damaged = theirs.encode(symbols)
    for at in 10, 11, 300, 301:
        damaged[at] ^= 1
    timed(lambda: ours.decode(received), 200)  # galois is switched to compiled code on the way
    assert ours.n == 4096 and (ours.decode(received) == message).all() and list(theirs.decode(damaged)[0]) == symbols
    for name, a, b in (
        ("encode", lambda: ours.encode(message), lambda: theirs.encode(symbols)),
        ("decode", lambda: ours.decode(received), lambda: theirs.decode(damaged)),
    ):
        mine, other = timed(a, 21)[0], timed(b, 21)[0]
        row(f"Reed-Solomon, n=4096, warm: {name}", f"{clock(mine)}; reedsolo {clock(other)} ({other / mine:.2f}x)")


def costs(n: int, t1: int, t2: int) -> None:
    x, tally = FirstRowEncoder(n - 1, t1 - t2).encode(random_bits(n - 1, 1)), []
    direct, matrix = Sketcher(n, Channel([(t1, t2)] * 2)), MatrixSketcher(n, t1, t2)
    direct.sketch(x, tally=tally)
    first_row, blocks = matrix.measure_work(x)
    bits = f"{direct.bits} / {8 * log2(n):.0f}", f"{matrix.bits + 1} / {11 * log2(n):.0f}"
    work = (f"{sums / 1e6:.1f}" for sums in (sum(tally), first_row, blocks))
    row(f"{t1}:{t2}", n, *bits, *work, f"{(first_row + blocks) / sum(tally):.1f}x")


def main() -> None:
    heading("Job", "Measured")
    construction_1()
    for pair in (2, 1), (3, 1), (4, 2):
        construction_2(*pair)
    reed_solomon()
    heading("Burst", "n", "C1 bits / 8 log n", "C2 bits / 11 log n", "C1 work", "C2 first row", "C2 blocks", "C2 / C1")
    for n, t1, t2 in (256, 2, 1), (1024, 2, 1), (1024, 3, 1), (1024, 4, 2), (4096, 3, 1), (8192, 3, 1):
        costs(n, t1, t2)


if __name__ == "__main__":
    main()
