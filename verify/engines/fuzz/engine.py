"""The fuzz engine: samples long words with Hypothesis, and shrinks what fails."""

from collections.abc import Callable

from hypothesis import strategies as st

from codes.channels.alignment import ball_size
from codes.channels.channel import apply
from codes.errors import LimitError
from verify import strategies
from verify.engines.base import Settings
from verify.engines.fuzz.sampling import Search, search
from verify.trusted.properties import BallSize, Corrects, ForAll, Inapplicable, Property, SameConfusion
from verify.trusted.results import Json, Outcome

MAX_N = 20_000


def supports(prop: Property) -> bool:
    return isinstance(prop, SameConfusion | BallSize | Corrects) or (
        isinstance(prop, ForAll) and prop.sample is not None
    )


def check_limits(prop: Property, n: int) -> None:
    if n > MAX_N:
        raise LimitError(
            f"the fuzz engine takes n up to {MAX_N}, got {n}; use a smaller n, or --n all where it applies"
        )


def _shorten(witness: Json, sides: str, test: Callable[..., Json | None], least: int) -> Json:
    """Cut the same stretch out of each word while the failure stays. Hypothesis alone keeps n fixed."""
    cut = len(witness["x"]) // 2
    while cut:
        at, before = 0, len(witness["x"])
        while at + cut <= (n := len(witness["x"])) and n - cut >= least:
            if shorter := test(*(witness[side][:at] + witness[side][at + cut :] for side in sides)):
                witness = shorter
            else:
                at += cut
        cut = cut // 2 or int(len(witness["x"]) < before)
    return witness


def _search_code(prop: Corrects, n: int, settings: Settings) -> Search[Json]:
    code = prop.code(n)

    def test(case: tuple[str, str]) -> Json | None:
        x, received = case
        if not code.together(x, x) or not (suspects := set(code.suspects(x, received, prop.channel)) - {x}):
            raise Inapplicable("no sampled codeword had another word to collide with")
        return next(filter(None, (prop.witness(x, y) for y in sorted(suspects) if code.together(x, y))), None)

    def sent(x: str) -> st.SearchStrategy[tuple[str, str]]:
        return strategies.bursts(x, prop.channel).map(lambda events: (x, apply(x, events, prop.channel)))

    return search(strategies.words(n).map(code.near).flatmap(sent), test, settings)


def decide(prop: Property, n: int, settings: Settings, least: int | None = None) -> Outcome:
    """A witness about channels is cut down, to no less than `least`; its length is then ``data["n"]``."""
    sides = ""
    if isinstance(prop, SameConfusion):
        pairs = st.one_of(strategies.confusable_pairs(n, prop.first), strategies.confusable_pairs(n, prop.second))
        found, sides = search(pairs, lambda pair: prop.witness(*pair), settings), "xy"
        test: Callable[..., Json | None] = prop.witness
    elif isinstance(prop, BallSize):

        def test(x: str) -> Json | None:
            return None if (size := ball_size(x, prop.channel)) == prop.formula(len(x)) else prop.witness(x, size)

        found, sides = search(strategies.words(n), test, settings), "x"
    elif isinstance(prop, Corrects):
        found = _search_code(prop, n, settings)
    else:
        assert isinstance(prop, ForAll) and prop.sample
        found = search(
            prop.sample(n),
            lambda case: None if (problem := prop.test(n, case)) is None else {**case, "problem": problem},
            settings,
        )
    if found.failure is None:
        outcome = found.without_failure(settings)
        outcome.data |= prop.facts(n) if isinstance(prop, ForAll) and found.passed else {}
        return outcome
    witness = _shorten(found.failure, sides, test, least or prop.least_n) if sides else found.failure
    data = {"seed": settings.seed, "n": len(witness["x"]) if sides else n}
    return Outcome("refuted", prop.describe(witness), witness, data)
