"""The claims behind `equiv`. Their parameters spell out both channels, so that evidence can rebuild them."""

import re
from functools import partial
from itertools import product

from codes.channels.alphabets import BINARY, check_alphabet
from codes.channels.definition import Channel
from codes.channels.rules import UNDO, BurstRule
from codes.channels.user_rules import MAX_TABLE, Rule
from codes.errors import InputError
from verify.trusted.claim import Claim
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.results import Json


def _words(length: int, alphabet: str) -> list[str]:
    return ["".join(word) for word in product(alphabet, repeat=length)]


def _write_rule(rule: BurstRule, alphabet: str) -> str:
    """``NAME:t1:t2:TABLE``. The table has a bit for each (deleted, inserted) in order, and is written in hex."""
    bits = []
    insertions = _words(rule.t2, alphabet)
    for deleted in _words(rule.t1, alphabet):
        passing = rule.replacements(deleted, alphabet)
        bits += ["1" if inserted in passing else "0" for inserted in insertions]
    return f"{rule.name}:{rule.t1}:{rule.t2}:{int(''.join(bits), 2):x}"


def _read_rule(text: str, alphabet: str) -> Rule:
    found = re.fullmatch(r"(\w+):([0-9]{1,2}):([0-9]{1,2}):([0-9a-f]+)", text)
    if not found or len(alphabet) ** (int(found[2]) + int(found[3])) > MAX_TABLE:
        raise InputError(f"a stored rule must be NAME:t1:t2:TABLE, got {text[:60]!r}")
    name, t1, t2 = found[1], int(found[2]), int(found[3])
    pairs = list(product(_words(t1, alphabet), _words(t2, alphabet)))
    bits = format(int(found[4], 16), f"0{len(pairs)}b")
    if len(bits) != len(pairs):
        raise InputError(f"the table of the rule {name} has more than {len(pairs)} entries")
    passing = {pair for pair, bit in zip(pairs, bits) if bit == "1"}
    return Rule(name, t1, t2, lambda deleted, inserted: (deleted, inserted) in passing)


def _build(
    one_way: bool,
    model: str,
    first: str,
    second: str,
    up_to: bool | None = None,
    second_model: str | None = None,
    alphabet: str | None = None,
    rules: str | None = None,
) -> SameConfusion:
    symbols = BINARY if alphabet is None else alphabet
    check_alphabet(symbols)
    own = [_read_rule(text, symbols) for text in rules.split(",")] if rules else []
    parse = partial(Channel.parse, up_to=bool(up_to), alphabet=symbols, rules=own)
    return SameConfusion(parse(first, model=model), parse(second, model=second_model or model), one_way=one_way)


EQUIV = Claim(
    id="equiv",
    source="Your conjecture",
    statement="A code corrects the first channel exactly when it corrects the second.",
    build=partial(_build, False),
)
ONE_WAY = Claim(
    id="equiv.one-way",
    source="Your conjecture",
    statement="A code that corrects the second channel also corrects the first.",
    build=partial(_build, True),
)


def conjecture_params(first: Channel, second: Channel) -> Json:
    """The parameters of `EQUIV` or `ONE_WAY` for two channels. The model is the first channel's."""
    if first.up_to != second.up_to:
        raise InputError("up_to must be set on both channels or on neither")
    if first.alphabet != second.alphabet:
        raise InputError(f"the two channels must have one alphabet, got {first.alphabet} and {second.alphabet}")
    params: Json = {"first": first.spec, "second": second.spec}
    if first.up_to:
        params["up_to"] = True
    if second.model != first.model:
        params["second_model"] = second.model
    if first.alphabet != BINARY:
        params["alphabet"] = first.alphabet
    own = [rule for rule in (*first.rules, *second.rules) if rule.digest]
    forwards = {rule.inverse() if rule.name.startswith(UNDO) else rule for rule in own}
    if forwards:
        params["rules"] = ",".join(sorted(_write_rule(rule, first.alphabet) for rule in forwards))
    return params
