"""Look for a collision among the listed words of each code."""

from verify.engines.exhaustive.collisions import find_collisions
from verify.engines.registry import Method
from verify.running.settings import Settings
from verify.trusted.kinds.corrects import Corrects
from verify.trusted.results import Outcome


def decide(prop: Corrects, n: int, settings: Settings) -> Outcome:
    classes = [words for words in prop.code(n).classes() if len(words) > 1]
    for words in classes:
        if pair := find_collisions(words, prop.channel.alphabet, prop.channel).first:
            witness = prop.witness(words[pair[0]], words[pair[1]]) or {}
            return Outcome("refuted", prop.describe(witness), witness)
    if not classes:
        return Outcome("vacuous", "no code has two words")
    data = {"codes": len(classes), "words": sum(map(len, classes))}
    return Outcome("holds", f"{data['words']} words in {data['codes']} code(s) have disjoint balls", data=data)


METHODS = {Corrects: Method(decide=decide)}
