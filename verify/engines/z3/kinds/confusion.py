"""Ask for a pair that only one of two channels confuses."""

from verify.engines.registry import Method
from verify.engines.z3 import smtlib
from verify.engines.z3.solving import check_size, solve
from verify.running.settings import Settings
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.results import Outcome


def script(prop: SameConfusion, n: int) -> str:
    lines = smtlib.declare_pair(n, prop.first.q)
    first = smtlib.confusable("first", prop.first, n, lines)
    second = smtlib.confusable("second", prop.second, n, lines)
    if prop.one_way:
        question = f"is some pair confused by {prop.first.stored_name} and not by {prop.second.stored_name}"
        return smtlib.script(n, question, lines, f"(and {first} (not {second}))")
    question = f"is some pair confused by just one of {prop.first.stored_name} and {prop.second.stored_name}"
    return smtlib.script(n, question, lines, f"(xor {first} {second})")


def check_limits(prop: SameConfusion, n: int) -> None:
    check_size(n, prop.first, prop.second)


def decide(prop: SameConfusion, n: int, settings: Settings) -> Outcome:
    text = script(prop, n)
    return solve(prop, text, settings, words=("x", "y"), n=n, witness=prop.witness, alphabet=prop.first.alphabet)


METHODS = {SameConfusion: Method(decide=decide, check_limits=check_limits)}
