"""Ask for two codewords that the channel confuses."""

from codes.channels.alphabets import BINARY
from verify.engines.registry import Method
from verify.engines.z3 import smtlib
from verify.engines.z3.solving import check_size, solve
from verify.families.code import CheckedCode, Code
from verify.running.settings import Settings
from verify.trusted.kinds.corrects import Corrects
from verify.trusted.results import Outcome


def check_limits(prop: Corrects, n: int) -> None:
    check_size(n, prop.channel)


def _in_one_code(code: Code, n: int, alphabet: str) -> list[str]:
    """Commands that assert that x and y, which are words over the channel's `alphabet`, lie in one code."""
    x, y = smtlib.bit_names("x", n), smtlib.bit_names("y", n)
    if code.alphabet == alphabet == BINARY:
        return code.constraint(x, y)
    if code.alphabet == BINARY:
        x_bits = [smtlib.is_among([name], ["1"], alphabet) for name in x]
        y_bits = [smtlib.is_among([name], ["1"], alphabet) for name in y]
        binary = [f"(assert {smtlib.is_among([name], BINARY, alphabet)})" for name in x + y]
        return binary + code.constraint(x_bits, y_bits)
    options = [
        smtlib.join("and", [smtlib.is_among(x, words, alphabet), smtlib.is_among(y, words, alphabet)])
        for words in code.classes()
        if len(words) > 1
    ]
    return [f"(assert {smtlib.join('or', options)})"]


def decide(prop: Corrects, n: int, settings: Settings) -> Outcome:
    question = f"does {prop.channel.stored_name} confuse two words of the code"
    lines = smtlib.declare_pair(n, prop.channel.q)
    lines += _in_one_code(CheckedCode(prop.code(n)), n, prop.channel.alphabet)
    two_codewords = smtlib.script(n, question, lines, "true")
    meet = smtlib.confusable("meet", prop.channel, n, lines)
    text = smtlib.script(n, question, lines, meet)
    return solve(
        prop,
        text,
        settings,
        words=("x", "y"),
        n=n,
        witness=prop.witness,
        premises=two_codewords,
        alphabet=prop.channel.alphabet,
    )


METHODS = {Corrects: Method(decide=decide, check_limits=check_limits)}
