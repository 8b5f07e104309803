"""Counting statements proved for every n, as whole commands, each beside a listing of one length."""

import json

from benchmarks.measure import clock, command, heading, row

LISTED_N = {2: 14, 3: 9, 4: 7}
STATEMENTS = [
    *(("restated.deletion-ball", {"q": q}) for q in (2, 4)),
    *(("restated.repetition-ball", {"q": q}) for q in (2, 4)),
    *(("restated.deletion-substitution-ball", {"q": q}) for q in (2, 3, 4)),
    *(("restated.burst-deletion-ball", {"b": b, "q": q}) for b, q in [(2, 2), (3, 2), (2, 4), (3, 4)]),
    *(("restated.deletion-substitution-overlap", {"q": q}) for q in (2, 3, 4)),
    ("restated.overlap-in-deletion-code", {"t": 2}),
    ("restated.deletion-overlap", {"q": 4, "t": 1}),
    *(("restated.two-read-code", {"p": p}) for p in (4, 6)),
    *(("eq9.exact", {"t1": t1, "t2": 1, "m": m}) for t1, m in [(2, 2), (4, 2), (3, 3)]),
]


def checked(claim: str, params: dict[str, int], n: int | str) -> tuple[float, float, dict]:
    model = "strict" if claim == "eq9.exact" else "free"
    settings = [f"--set={name}={value}" if name in "bpt" else f"--{name}={value}" for name, value in params.items()]
    seconds, peak, out = command("check", claim, *settings, f"--model={model}", f"--n={n}", "--json")
    (result,) = json.loads(out)["results"]
    return seconds, peak, result


def main() -> None:
    checked(*STATEMENTS[0], 4)  # so that no listing pays for compiling
    checked("restated.deletion-overlap", {"q": 4, "t": 1}, 4)
    heading("`check --n all`", "Entries", "Whole command", "Peak", "Against listing one n")
    for claim, params in STATEMENTS:
        seconds, peak, proof = checked(claim, params, "all")
        n = LISTED_N[params.get("q", 2)]
        listing_seconds, _, listing = checked(claim, params, n)
        assert (proof["verdict"], listing["verdict"]) == ("proved", "holds")
        assert proof["data"].get("largest") == listing["data"].get("largest") or n < len(proof["data"]["x"])
        name = " ".join([f"`{claim.removeprefix('restated.')}`", *(f"{key}={value}" for key, value in params.items())])
        row(name, proof["data"]["states"], clock(seconds), f"{peak:.0f} MB", f"{seconds / listing_seconds:.1f}x, n={n}")


if __name__ == "__main__":
    main()
