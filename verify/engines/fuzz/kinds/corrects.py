"""Send sampled codewords through the channel, and look for another that explains what came out."""

from hypothesis import strategies as st

from codes.channels.definition import apply
from verify import strategies
from verify.engines.fuzz import sampling
from verify.engines.fuzz.limits import check_channel
from verify.engines.fuzz.sampling import refuted, search
from verify.engines.registry import Method
from verify.families.code import CheckedCode
from verify.running.settings import Settings
from verify.trusted.kinds.corrects import Corrects
from verify.trusted.kinds.for_all import Inapplicable
from verify.trusted.results import Json, Outcome


def check_limits(prop: Corrects, n: int) -> None:
    sampling.check_limits(prop, n)
    check_channel(prop.channel)


def decide(prop: Corrects, n: int, settings: Settings) -> Outcome:
    code = CheckedCode(prop.code(n))

    def test(case: tuple[str, str]) -> Json | None:
        x, received = case
        suspects = set(code.suspects(x, received, prop.channel)) - {x} if code.together(x, x) else set()
        if not suspects:
            raise Inapplicable("no sampled codeword had another word to collide with")
        for y in sorted(suspects):
            if code.together(x, y) and (witness := prop.witness(x, y)):
                return witness
        return None

    def sent(x: str) -> st.SearchStrategy[tuple[str, str]]:
        return strategies.bursts(x, prop.channel).map(lambda events: (x, apply(x, events, prop.channel)))

    found = search(strategies.words(n, alphabet=code.alphabet).map(code.near).flatmap(sent), test, settings)
    if found.failure is None:
        return found.without_failure(settings)
    return refuted(prop, found.failure, n, settings)


METHODS = {Corrects: Method(decide=decide, check_limits=check_limits)}
