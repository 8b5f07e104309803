"""The certified codec beside the others: bits and times."""

from functools import partial
from math import log, log2
from statistics import mean

from benchmarks.measure import clock, heading, random_bits, row, timed
from codes import Burst, Channel, Codec, codec, corrupt
from codes.constructions.regular import paper_window
from codes.constructions.rows import block_radii
from codes.words.bits import as_bits, to_text
from verify.engines.sizes.constructions import longest_message
from verify.papers.liu_duman.formulas import gamma
from verify.trusted.formula import Formula


def build(name: str, n: int, t1: int, t2: int) -> Codec:
    return codec(name, k=longest_message(name, n, Burst(t1, t2)) or 0, t1=t1, t2=t2)


def times(code: Codec, messages: int) -> tuple[float, float, float]:
    """Mean and worst encode, retries included, and mean decode. The decoder has nothing cached from the encoder."""
    encodes, decodes = [], []
    for seed in range(messages):
        message = as_bits(random_bits(code.k, seed))
        seconds, word = timed(partial(code.encode, message))
        encodes.append(seconds)
        receiver = type(code)(code.k, code.t1, code.t2)
        for attempt in range(1 if type(code).__name__ == "MatrixCodec" else 11):
            received = as_bits(corrupt(to_text(word), Channel(code.channels[0].bursts), seed=attempt)[0])
            seconds, decoded = timed(partial(receiver.decode, received))
            assert (decoded == message).all()
            decodes.append((attempt, seconds))
    return mean(encodes), max(encodes), mean([s for attempt, s in decodes if attempt] or [s for _, s in decodes])


def construction_2_formula(n: int, t1: int, t2: int) -> float:
    """The paper's sum for the length of psi, with every o(log n) dropped."""
    near, far = block_radii(Burst(t1, t2), paper_window(-(-n // (t1 - t2))))
    return 8 * log2(n / (t1 - t2)) + 3 * (2 + log2(n) + 8 * log2(2 * near)) + 16 * log2(2 * near) + 16 * log2(2 * far)


def report(name: str, n: int, t1: int, t2: int, messages: int) -> tuple[float, float]:
    code = build(name, n, t1, t2)
    encode, worst, decode = times(code, messages)
    rows = getattr(code, "form", "") == "rows"
    bounds = (
        (f"{log2(Formula(gamma(t1, t2))(code.n)):.1f}", f"{construction_2_formula(code.n, t1, t2):.0f}")
        if t2
        else ("", "")
    )
    row(
        name + " (rows)" * rows,
        f"{t1}:{t2}",
        code.n,
        code.n - code.k,
        *bounds,
        f"{clock(encode)} ({clock(worst)})",
        clock(decode),
    )
    return encode, decode


def failure_rate(k: int, t1: int, t2: int, trials: int) -> None:
    from codes.codecs.certified import CertifiedCodec

    code = CertifiedCodec(k, t1, t2)
    failed = sum(not code._certify(code._candidate(as_bits(random_bits(k, i)), i % 32)) for i in range(trials))
    row(f"{t1}:{t2}", code.n, f"{failed} of {trials}")


def main() -> None:
    times(build("certified", 64, 2, 1), 1)
    heading("Codec", "Burst", "n", "Redundancy", "Theorem 3", "C2 formula", "Encode (worst)", "Decode")
    report("vt", 1024, 1, 0, 20)
    report("matrix", 1024, 2, 1, 5)
    report("syndrome", 1024, 2, 1, 10)
    for t1, t2 in (2, 1), (3, 1), (3, 2):
        for n in 256, 1024:
            report("certified", n, t1, t2, 20)
    for t2 in 1, 2, 6, 7, 8:
        report("certified", 1024, 10, t2, 5)
    report("certified", 177, 2, 1, 20)
    heading("n at 2:1", "One nonce", "Decode", "Exponents from n=1024")
    for n in 1024, 3200, 10240:
        code = build("certified", n, 2, 1)
        messages = (as_bits(random_bits(code.k, seed)) for seed in range(20))
        seconds, word = next(run for m in messages if not (run := timed(partial(code.encode, m)))[1][:5].any())
        decode = timed(partial(code.decode, as_bits(corrupt(to_text(word), Channel([(2, 1)] * 2), seed=0)[0])), 51)[0]
        if n == 1024:
            base = seconds, decode
        growth = (f"{log(now / then) / log(n / 1024):.2f}" for now, then in zip((seconds, decode), base) if n > 1024)
        row(code.n, clock(seconds), clock(decode), ", ".join(growth))
    heading("Burst", "n", "Nonces that fail")
    for case in (8, 2, 1, 1000), (218, 2, 1, 1000), (976, 2, 1, 100), (218, 3, 2, 200), (830, 10, 2, 300):
        failure_rate(*case)


if __name__ == "__main__":
    main()
