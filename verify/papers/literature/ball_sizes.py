"""How many words a channel can make of one."""

from verify.papers.literature.notation import MOST_SUBSEQUENCES, channel, most_subsequences, supersequences
from verify.papers.literature.restating import RECALLED, SEEN, grid, listed, restated, twin
from verify.trusted.kinds.ball_extremes import BallSizeBetween, LargestBall
from verify.trusted.kinds.ball_size import BallSize

_MANY_RUNS = "r*((n-3)*(q-1) + q - 2) + q + 2"
_ROWS = (
    "For n >= b >= 1, let row j of a word be x_j x_(j+b) x_(j+2b) and so on. The size of the ball of one burst of "
    "b deletions is 1 plus the sum, over the b rows, of the number of runs less 1."
)

DELETION_SUBSTITUTION = restated(
    "deletion-substitution-ball", "Smagloy et al. 2020", RECALLED,
    "For q >= 2 and n >= 2, the ball of one deletion together with one substitution has (n - 1)(q - 1) + 1 words if "
    "the word is one run. If it has r >= 2 runs, the ball has r((n - 3)(q - 1) + q - 2) + q + 2 words.",
    build=lambda model, q: BallSize(channel("del,sub", q=q), f"(r==1)*((n-1)*(q-1) + 1) + (r>1)*({_MANY_RUNS})"),
    grid=grid("q", 2, 3, 4),
    plan=listed(2**8, proved=True),
)  # fmt: skip

CLAIMS = [
    restated(
        "deletion-ball", "Levenshtein 1965", RECALLED,
        "For q >= 2 and n >= 1, one deletion makes r words of a word with r runs.",
        build=lambda model, q: BallSize(channel("del", q=q), "r"),
        grid=grid("q", 2, 3, 4),
        plan=listed(2**8, proved=True),
    ),
    restated(
        "repetition-ball", "Levenshtein", RECALLED,
        "For q >= 2 and n >= 1, the repetition of one symbol makes r words of a word with r runs.",
        build=lambda model, q: BallSize(channel("dup1", q=q), "r"),
        grid=grid("q", 2, 3, 4),
        plan=listed(2**8, proved=True),
    ),
    DELETION_SUBSTITUTION,
    restated(
        "insertion-ball", "Levenshtein", f"{SEEN}, as the case b = 1 of the form for bursts",
        "For q >= 2 and n, t >= 1, the ball of t insertions has as many words as the sum of C(n + t, i) (q - 1)^i over "
        "i = 0..t, whatever the word.",
        build=lambda model, q, t: BallSize(channel("ins", times=t, q=q), supersequences(t)),
        grid=grid("q t", (2, 2), (2, 3), (4, 2)),
        plan=listed(2**8, proved=True),
    ),
    restated(
        "deletion-ball-by-runs", "Levenshtein 1965", RECALLED,
        "For n >= t >= 1, the ball of t deletions of a word with r runs has from C(r - t + 1, t) to C(r + t - 1, t) "
        "words.",
        build=lambda model, t: BallSizeBetween(
            channel("del", times=t), at_least=f"C(r - {t} + 1, {t})", at_most=f"C(r + {t} - 1, {t})"
        ),
        grid=grid("t", 1, 2, 3),
        plan=listed(2**12),
    ),
    restated(
        "burst-deletion-ball", "Levenshtein 1970", RECALLED,
        f"{_ROWS} The same holds for any q >= 2.",
        widens=_ROWS,
        build=lambda model, b, q=2: BallSize(channel(f"{b}:0", q=q), f"1 + sum(runs(j, {b}) - 1, j, 1, {b})"),
        grid=grid("b q", (2, 2), (3, 2), (2, 4)),
        plan=listed(2**10, proved=True),
    ),
    restated(
        "largest-deletion-ball", "Calabi and Hartnett, and Hirschberg and Regnier 2000", RECALLED,
        f"For q >= 2 and n >= t >= 1, the largest ball of t deletions has D_q(n, t) words. {MOST_SUBSEQUENCES}.",
        build=lambda model, q, t: LargestBall(channel("del", times=t, q=q), most_subsequences(q, "n", t)),
        grid=grid("q t", (2, 2), (2, 3), (3, 2), (4, 3)),
        plan=listed(2**12),
    ),
    restated(
        "burst-ball", "Lu and Zhang", RECALLED,
        "For t1, t2 >= 1 and n >= t1, the ball of one t1:t2 burst has (n - t1 + 2) 2^(t2 - 1) words.",
        build=lambda model, t1, t2: BallSize(channel(f"{t1}:{t2}"), f"(n - {t1} + 2) * 2**({t2} - 1)"),
        grid=grid("t1 t2", (2, 1), (4, 2), (1, 3)),
        plan=listed(2**8, proved=True),
    ),
    restated(
        "qary-burst-ball", "Sun, Lu, Zhang and Ge, arXiv 2403.11750", RECALLED,
        "For q >= 2, t1, t2 >= 1 and n >= t1, the ball of one t1:t2 burst has q^(t2 - 1) ((q - 1)(n - t1 + 1) + 1) "
        "words.",
        build=lambda model, q, t1, t2: BallSize(
            channel(f"{t1}:{t2}", q=q), f"q**({t2} - 1) * ((q - 1) * (n - {t1} + 1) + 1)"
        ),
        grid=grid("q t1 t2", (3, 2, 1), (4, 3, 2), (4, 2, 2)),
        plan=listed(2**10, proved=True),
    ),
    restated(
        "burst-insertion-ball", "Lan, Sun, Yu and Ge, arXiv 2504.20460", SEEN,
        "For q >= 2 and n, t, b >= 1, the ball of t bursts of b insertions has q^(t(b - 1)) times as many words as the "
        "sum of C(n + t, i) (q - 1)^i over i = 0..t.",
        build=lambda model, q, t, b: BallSize(
            channel(f"0:{b}", times=t, q=q), f"q**({t} * ({b} - 1)) * {supersequences(t)}"
        ),
        grid=grid("q t b", (2, 2, 2), (2, 2, 3), (3, 2, 2)),
        plan=listed(2**8, proved=True),
    ),
]  # fmt: skip
TWINS = [
    twin(
        DELETION_SUBSTITUTION,
        "For binary words, the formula for r >= 2 runs also gives the ball of a word that is one run.",
        build=lambda model: BallSize(channel("del,sub"), _MANY_RUNS),
    )
]
