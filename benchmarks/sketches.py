"""Constructions proved for every n and found, as whole commands, and listing beside plain Python."""

import json
from collections import Counter
from functools import partial
from itertools import product

from benchmarks.measure import clock, command, heading, row, timed
from codes import Channel, ball
from verify import Claim, Sketch, check

SYN = "sum(i*x[i])"
RANKS = "sum((n+1-i)*(x[i]!=x[i-1]))"
WEIGHT = "sum(x[i]) mod 4"
PARITIES = ["sum((i%2)*x[i]) mod 4", "sum((1-i%2)*x[i]) mod 4"]
ROWS = ["sum(i*x[2*i], 1, n//2) mod n//2+1", "sum(i*x[2*i-1], 1, (n+1)//2) mod (n+1)//2+1"]
LIMITED_ROWS = ["sum(i*x[2*i-1]) mod n/2+1", "sum(i*x[2*i]) mod 4", "sum(x[2*i]) mod 2"]
NO_LONG_RUN = "sum(x[2*i-1]==x[2*i+1] and x[2*i+1]==x[2*i+3] and x[2*i+3]==x[2*i+5], 1, n/2-3) == 0"
CHANGES = "sum(x[j]!=x[j-1], j, 1, i-1)"
TWO_EDITS = [
    f"sum({CHANGES}, 1, n+2) mod 4*n",
    f"sum(i*{CHANGES}, 1, n+2) mod 2*n^2",
    f"sum(i^2*{CHANGES}, 1, n+2) mod 2*n^3",
    "sum(x[i]!=x[i-1], 1, n+1) mod 9",
]
DELETION_AND_SUBSTITUTION = [
    f"{SYN} mod 3*n+1",
    "sum(sum(j, j, 1, i)*x[i]) mod 3*n^2+1",
    "sum(sum(j^2, j, 1, i)*x[i]) mod 3*n^3+1",
    "sum(x[i]) mod 5",
]
TWO_DELETIONS = [
    "sum(i*(x[i]>x[i+1]), 1, n-1) mod 2*n",
    "sum(i*(i+1)/2*(x[i]>x[i+1]), 1, n-1) mod n^2",
    "sum(i*(i+1)*(2*i+1)/6*(x[i]>x[i+1]), 1, n-1) mod n^3",
    "sum((x[i]<x[i+1]), 1, n-1) mod 3",
    "sum(i*(i+1)/2*(x[i]<x[i+1]), 1, n-1) mod 2*n",
]

CONSTRUCTIONS = {
    "VT": [f"{SYN} mod n+1", "--bursts=del"],
    "Levenshtein, one edit": [f"{SYN} mod 2*n", "--bursts=edit"],
    "Levenshtein, a burst of at most 2": [f"{RANKS} mod 2*n", "--bursts=1..2:0"],
    "Tenengolts, q=4": ["sum((i-1)*(x[i]>=x[i-1]), 2, n) mod n", "sum(x[i]) mod q", "--bursts=del", "--q=4"],
    "The 2:1 code": [f"{SYN} mod 2*n-1", WEIGHT, "--bursts=2:1"],
    "The 3:1 code": [f"{RANKS} mod 4*n", *PARITIES, "r mod 5", "--bursts=3:1", "--where=n % 2 == 0"],
    "Two interleaved VT codes": [*ROWS, "--bursts=2:0"],
    "The run-limited burst code": [*LIMITED_ROWS, "--bursts=2:0", "--where=n % 2 == 0", f"--only={NO_LONG_RUN}"],
    "A deletion and a substitution": [*DELETION_AND_SUBSTITUTION, "--bursts=del,sub"],
    "Two edits": [*TWO_EDITS, "--bursts=edit,edit"],
    "Two deletions, Sima, Raviv and Bruck, from n=3": [*TWO_DELETIONS, "--bursts=del,del", "--where=n >= 3"],
    "The 2:1 code with modulus n+40": [f"{SYN} mod n+40", WEIGHT, "--bursts=2:1"],
}
SEARCHED_BURSTS = ["1:1", "2:2", "3:3", "2:1", "3:2", "3:1", "1:0", "2:0"]
SEARCH_SECONDS = 120
LISTED_N = 16


def listed_plainly(n: int) -> bool:
    channel, seen = Channel.parse("2:1"), Counter[tuple[int, int, str]]()
    for word in map("".join, product("01", repeat=n)):
        syndrome = sum(i for i, bit in enumerate(word, 1) if bit == "1") % (2 * n - 1)
        seen.update((syndrome, word.count("1") % 4, received) for received in ball(word, channel))
    return max(seen.values()) == 1


def listed(n: int) -> bool:
    prop = Sketch(f"{SYN} mod 2*n-1", WEIGHT).corrects(Channel.parse("2:1"))
    claim = Claim(id="two-one", source="Schoeny et al.", statement="It corrects 2:1.", build=lambda model: prop)
    return check(claim, n=n, engine="exhaustive")[0].verdict == "holds"


def searches() -> None:
    heading(f"`sketch --find --budget {SEARCH_SECONDS}`", "log n", "Cheaper choices", "Whole command", "Peak")
    for burst in SEARCHED_BURSTS:
        bursts = f"{burst},{burst}"
        seconds, peak, out = command("sketch", "--find", f"--bursts={bursts}", f"--budget={SEARCH_SECONDS}", "--json")
        found = json.loads(out)
        assert [result["verdict"] for result in found["results"]] == ["proved"]
        cheaper = "all tried" if found["complete"] else "some left open"
        row(f"`{bursts}`", found["log_n_coefficient"], cheaper, clock(seconds), f"{peak:.0f} MB")


def main() -> None:
    heading("`sketch --n all`", "Verdict", "States", "Whole command", "Peak")
    for name, arguments in CONSTRUCTIONS.items():
        seconds, peak, out = command("sketch", *arguments, "--n=all", "--json")
        (result,) = json.loads(out)["results"]
        verdict = f"refuted at n={result['data']['n']}" if result["verdict"] == "refuted" else result["verdict"]
        row(name, verdict, result["data"]["states"], clock(seconds), f"{peak:.0f} MB")
    searches()
    heading("Listing the 2:1 code", "Engine", "Plain Python", "Ratio")
    (ours, holds), (theirs, agrees) = timed(partial(listed, LISTED_N), 3), timed(partial(listed_plainly, LISTED_N))
    assert holds and agrees
    row(f"n={LISTED_N}", clock(ours), clock(theirs), f"{theirs / ours:.0f}x")


if __name__ == "__main__":
    main()
