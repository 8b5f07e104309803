"""Give every word its class, and look behind every received word for too many of one class."""

from verify.engines import sketching
from verify.engines.exhaustive.sketch_scan import Crowd, check_scan, scan, work
from verify.engines.registry import Method
from verify.engines.sketching import Sketched
from verify.families.sketch_code import SketchCode
from verify.running.settings import Settings
from verify.trusted.kinds.sketch import SketchCorrects, SketchLists
from verify.trusted.results import Json, Outcome

_NS_PER_CANDIDATE, _NS_PER_STEP, _NS_PER_CALL = 25, 1, 5000


def check_limits(prop: Sketched, n: int) -> None:
    if prop.admits(n):
        SketchCode(prop.sketch, n).check_listable()
        check_scan(n, prop.channel, prop.within)


def estimate(prop: Sketched, n: int) -> int:
    if not prop.admits(n):
        return 0
    code = SketchCode(prop.sketch, n)
    labelling = _NS_PER_CALL if code.has_functions else _NS_PER_STEP * code.steps()
    return prop.channel.q**n * labelling + work(n, prop.channel, prop.within) * _NS_PER_CANDIDATE


def _untested(code: SketchCode, most: int, figures: Json) -> str | None:
    """Why the listing says little, if over half the words lie in classes that would pass under any channel."""
    sizes = code.class_sizes()
    in_small_classes = int(sizes[sizes <= most].sum())
    if 2 * in_small_classes <= figures["words"]:
        return None
    words = "all words" if in_small_classes == figures["words"] else "most words"
    return f"{words} are alone in their class" if most == 1 else f"{words} are in classes no larger than the list"


def decide(prop: Sketched, n: int, settings: Settings) -> Outcome:
    if outcome := sketching.excluded(prop, n):
        return outcome
    code = SketchCode(prop.sketch, n)
    data = code.figures()
    if data["words"] <= prop.most:
        return Outcome("vacuous", f"the claim speaks of only {data['words']} word(s)", data=data)
    found = scan(code.labels, n, prop.channel, most=prop.most, within=prop.within, progress=settings.progress)
    if isinstance(found, Crowd):
        words = [code.word(number) for number in found.words]
        witness = sketching.crowd_witness(prop, words, code.word(found.received, found.length))
        return Outcome("refuted", prop.describe(witness), witness, data)
    if not found:
        return Outcome("vacuous", f"{prop.channel} can act on no word", data=data)
    detail = (
        f"the largest of {data['classes']} classes has size {data['largest']}, redundancy {data['redundancy']:g} bits"
    )
    if isinstance(prop, SketchLists):
        data["longest_list"] = found
        detail += f"; the longest list has {found}"
    if untested := _untested(code, prop.most, data):
        data["weak_test"] = True
        detail += f"; a weak test, as {untested}"
    return Outcome("holds", detail, data=data)


_METHOD: Method[Sketched] = Method(decide=decide, check_limits=check_limits, estimate=estimate)
METHODS = {SketchCorrects: _METHOD, SketchLists: _METHOD}
