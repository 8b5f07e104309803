"""Which channels confuse the same pairs of words, and so have the same codes."""

from functools import partial

from verify.families.sketch import Sketch
from verify.papers.literature.notation import channel
from verify.papers.literature.restating import RECALLED, grid, listed, restated, twin
from verify.trusted.kinds.all_of import AllOf
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.kinds.descendants import MeetWithinClasses


def _deletions_and_insertions(model: str, t: int) -> AllOf:
    deletions = channel("del", times=t)
    splits = [["del"] * kept + ["ins"] * (t - kept) for kept in range(t)]
    others = [channel(",".join(split)) for split in splits]
    others.append(channel("del/ins", times=t))
    return AllOf(*(SameConfusion(deletions, other) for other in others))


def _two_bursts(model: str, b: int) -> AllOf:
    deletions = channel(f"{b}:0", times=2)
    return AllOf(
        SameConfusion(deletions, channel(f"0:{b}", times=2)), SameConfusion(deletions, channel(f"{b}:0,0:{b}"))
    )


def duplication_root(word: str, k: int) -> str:
    """What is left once no stretch of k symbols stands twice in a row. The leftmost repeat goes first."""
    start = 0
    while start + 2 * k <= len(word):
        if word[start : start + k] == word[start + k : start + 2 * k]:
            word = word[:start] + word[start + k :]
            start = 0
        else:
            start += 1
    return word


def _duplications(model: str, q: int, k: int) -> MeetWithinClasses:
    return MeetWithinClasses(channel(f"dup{k}", q=q), Sketch(partial(duplication_root, k=k), q=q), f"n // {k}")


WINDOW = restated(
    "deletions-in-window", "folklore", f"{RECALLED}, with no exact source",
    "For n >= 3, a code that corrects one 3:1 burst corrects two deletions within a window of 3 symbols.",
    build=lambda model: SameConfusion(channel("2in3"), channel("3:1"), one_way=True),
    plan=listed(2**8, proved=True),
)  # fmt: skip

CLAIMS = [
    restated(
        "deletions-as-insertions", "Levenshtein 1965", RECALLED,
        "For n >= t >= 1, the same pairs are confused by t deletions, by t insertions, by each split of t into "
        "deletions and insertions, and by t errors that may each be either.",
        build=_deletions_and_insertions,
        grid=grid("t", 1, 2, 3),
        plan=listed(2**7, proved=True),
    ),
    restated(
        "burst-as-insertion", "Schoeny et al.", RECALLED,
        "For n >= b >= 1, a burst of b deletions and a burst of b insertions confuse the same pairs.",
        build=lambda model, b: SameConfusion(channel(f"{b}:0"), channel(f"0:{b}")),
        grid=grid("b", 2, 3),
        plan=listed(2**8, proved=True),
    ),
    restated(
        "bounded-burst-as-insertion", "Schoeny et al.", RECALLED,
        "For n >= b >= 1, a burst of at most b deletions and a burst of at most b insertions confuse the same pairs.",
        build=lambda model, b: SameConfusion(channel(f"1..{b}:0"), channel(f"0:1..{b}")),
        grid=grid("b", 2, 3),
        plan=listed(2**8, proved=True),
    ),
    restated(
        "burst-as-inverse", "Lu and Zhang", RECALLED,
        "For t1, t2 >= 1 and n at least both, a t1:t2 burst and a t2:t1 burst confuse the same pairs.",
        build=lambda model, t1, t2: SameConfusion(channel(f"{t1}:{t2}"), channel(f"{t2}:{t1}")),
        grid=grid("t1 t2", (2, 1), (3, 1), (4, 2)),
        plan=listed(2**8, proved=True),
    ),
    restated(
        "two-bursts-as-insertions", "Ye, Sun, Yu, Ge and Elishco, arXiv 2408.03113", RECALLED,
        "For b >= 1 and n >= 2b, the same pairs are confused by two bursts of b deletions, by two bursts of b "
        "insertions, and by one of each.",
        build=_two_bursts,
        grid=grid("b", 2, 3),
        plan=listed(2**8, proved=True),
    ),
    restated(
        "duplication-roots", "Jain, Farnoud, Schwartz and Bruck 2017", RECALLED,
        "For q >= 2 and n >= k >= 1, tandem duplications of length k can take two words to the same word exactly when "
        "their roots agree. The root is what is left once every such duplication is undone.",
        build=_duplications,
        grid=grid("q k", (2, 1), (2, 2), (2, 3), (3, 1)),
        plan=listed(2**6),
        unchecked="words of unequal lengths, and more than floor(n/k) duplications",
    ),
    WINDOW,
]  # fmt: skip

TWINS = [
    twin(
        WINDOW,
        "A code that corrects two deletions within a window of 3 symbols corrects one 3:1 burst.",
        build=lambda model: SameConfusion(channel("3:1"), channel("2in3"), one_way=True),
        suffix="converse",
    )
]
