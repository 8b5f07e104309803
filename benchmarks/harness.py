"""The codec harness: its speed beside a bare loop, its memory, and how surely it meets a rare fault."""

import json
import resource
import statistics
import subprocess
import sys
import time
import zlib

import numpy as np

from benchmarks.measure import clock, heading, row, timed
from codes import corrupt

K = 64
SECONDS = 5
ROUNDS = 5
SEEDS = 20
ASKED = {
    "Every pattern": "--bursts sub --engine patterns",
    "A few patterns": "--bursts sub --engine fuzz",
    "Rate, independent errors": "--rates sub=0.01",
    "Rate, two bursts": "--bursts sub,sub --trials 1000000000",
}


class Repetition:
    """Three copies of each bit, decoded in plain Python. `rounds` sets how long that takes."""

    def __init__(self, k, rounds=1):
        self.k, self.n, self.rounds = k, 3 * k, rounds

    def encode(self, message):
        return np.repeat(message, 3)

    def decode(self, word):
        bits = word.tolist()
        for _ in range(self.rounds):
            message = [(bits[at] + bits[at + 1] + bits[at + 2]) // 2 for at in range(0, self.n, 3)]
        return np.array(message, np.uint8)


class RarelyWrong(Repetition):
    """Loses one message in 200. With `needs_a_hit`, only when the last symbol is hit."""

    def __init__(self, k, rounds=1, needs_a_hit=False):
        super().__init__(k, rounds)
        self.needs_a_hit = needs_a_hit

    def decode(self, word):
        message = super().decode(word)
        is_exposed = word[-1] != word[-2] or not self.needs_a_hit
        return 1 - message if is_exposed and zlib.crc32(message.tobytes()) % 200 == 77 else message


def run(name, options, cores):
    line = [sys.executable, "-m", "verify", "codec", f"{__file__}:{name}", "--json", *options.split()]
    done = subprocess.run(["env", f"BURSTCHECK_THREADS={cores}", *line], capture_output=True, text=True)
    return json.loads(done.stdout)["results"][0]


def bare_rate(rounds, decodes_a_message, seconds):
    """Decodes a second, of words that were damaged beforehand. It encodes as often as the harness has to."""
    code, rng = Repetition(K, rounds), np.random.default_rng(0)
    messages = rng.integers(0, 2, (200, K), dtype=np.uint8)
    words = [np.array(list(corrupt(code.encode(each), "sub", seed=0)[0]), np.uint8) for each in messages]
    shares = [words[at : at + decodes_a_message] for at in range(0, len(words), decodes_a_message)]
    decodes, started = 0, time.perf_counter()
    while time.perf_counter() - started < seconds:
        for message, some in zip(messages, shares):
            code.encode(message)
            for word in some:
                code.decode(word)
        decodes += len(words)
    return decodes / (time.perf_counter() - started)


def own_loop_rate(rounds, seconds):
    """Trials a second of the shortest loop that measures a rate: it draws a message and its errors, and compares."""
    code, rng = Repetition(K, rounds), np.random.default_rng(0)
    trials, failures, started = 0, 0, time.perf_counter()
    while time.perf_counter() - started < seconds:
        message = rng.integers(0, 2, K, dtype=np.uint8)
        decoded = code.decode(code.encode(message) ^ (rng.random(code.n) < 0.01))
        trials += 1
        if decoded.tobytes() != message.tobytes():
            failures += 1
    return trials / (time.perf_counter() - started)


def rounds_for(decodes_a_second):
    return min(range(1, 30), key=lambda rounds: abs(bare_rate(rounds, 200, 0.1) - decodes_a_second))


def harness_rate(rounds, options, cores):
    """Decodes a second of the budget, which leaves out starting Python."""
    data = run("Repetition", f"--k {K} --set rounds={rounds} --budget {SECONDS} {options}", cores)["data"]
    return (data.get("trials") or data.get("decodes") or data["count"]) / SECONDS


def speed(rounds):
    heading("Run", "Bare loop, decodes/s", "One core / bare", "Two cores / one")
    for (title, options), decodes_a_message in zip(ASKED.items(), (3 * K + 1, 4, 1, 1)):
        samples = []
        for _ in range(ROUNDS):
            before = bare_rate(rounds, decodes_a_message, SECONDS / 2)
            one = harness_rate(rounds, options, 1)
            bare = (before + bare_rate(rounds, decodes_a_message, SECONDS / 2)) / 2
            samples.append((bare, one / bare, harness_rate(rounds, options, 2) / one))
        bare, share, gain = map(statistics.median, zip(*samples))
        row(title, f"{bare:,.0f}", f"{share:.2f}", f"{gain:.2f}")
    pairs = [(own_loop_rate(rounds, SECONDS), harness_rate(rounds, "--rates sub=0.01", 1)) for _ in range(ROUNDS)]
    own, share = statistics.median(own for own, _ in pairs), statistics.median(ours / own for own, ours in pairs)
    row("Rate, beside a loop that draws its own errors", f"{own:,.0f}", f"{share:.2f}", "")


def peak_megabytes(trials):
    """Of the largest process: the command or a worker. It is read in a parent that has had no other child."""
    script = f"from benchmarks import harness; harness.print_peak_after('--k 8 --rates sub=0.1 --trials {trials}')"
    return float(subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout)


def print_peak_after(options):
    run("Repetition", options, 2)
    print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)


def memory():
    heading("Trials", "Peak of the largest process")
    for trials in 10**5, 10**6, 10**7:
        row(f"{trials:,}", f"{peak_megabytes(trials):.0f} MB")


def rare_faults(rounds):
    heading("A fault in one message of 200", "k", "Seeds that catch it", "Longest run")
    for title, k, needs_a_hit in ("On any word", K, False), ("At one position", K, True), ("On any word", 4096, False):
        options = f"--k {k} --bursts sub --set rounds={rounds} --set needs_a_hit={needs_a_hit}"
        runs = [timed(lambda s=seed, o=options: run("RarelyWrong", f"{o} --seed {s}", 2)) for seed in range(SEEDS)]
        caught = sum(result["verdict"] == "refuted" for _, result in runs)
        row(title, k, f"{caught} of {SEEDS}", clock(max(seconds for seconds, _ in runs)))


def main():
    rounds = rounds_for(20_000)
    parts = {"speed": lambda: speed(rounds), "memory": memory, "faults": lambda: rare_faults(rounds)}
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
