"""The map of a paper: a node per statement, coloured by its verdict, with an arrow from each that it uses."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from codes.errors import InputError
from verify.report.readings import is_typed
from verify.report.summary import Summary, parent_of
from verify.trusted.results import Json

_LONGEST_SOURCE = 22
_AFTER_CITATION = re.compile(r" \((?=[a-z])| and the ")
"""What follows the number of a statement: a remark in brackets, or something else that is checked with it."""


@dataclass
class Node:
    """`style` is a verdict, or ``wording``, ``stored`` or ``unchecked``. `rests_on` names refuted statements."""

    name: str
    label: str
    uses: list[str]
    summary: Summary | None
    style: str = "unchecked"
    verdict: str = "not checked"
    remark: str = ""
    rests_on: list[str] = field(default_factory=list)

    @property
    def is_unsound(self) -> bool:
        """Whether what uses this statement rests on a refuted one."""
        return self.style == "refuted" or bool(self.rests_on)


def _remark(summary: Summary) -> str:
    """The one thing that a reader should know besides the verdict."""
    if summary.failing_parts and (summary.verdict != "refuted" or summary.is_misworded):
        return "a part or step fails"
    if summary.verdict != "refuted" and any(
        variant.refutation for variant in summary.variants if not variant.is_meant_to_fail
    ):
        return "a variant fails"
    free = summary.free
    if free and free is not summary.primary and free.verdict != summary.verdict:
        return f"free: {summary.grade(free)}"
    if summary.verdict == "refuted" and summary.repair:
        return "has a repair"
    return "checked in part" if summary.unchecked and summary.verdict in ("holds", "tested") else ""


def _judged(node: Node, summary: Summary) -> None:
    if summary.as_stored:
        node.style, node.verdict = "stored", "may be out of date"
        return
    node.remark = _remark(summary)
    if summary.is_misworded:
        node.style, node.verdict = "wording", "a matter of wording"
    elif summary.verdict == "refuted":
        node.style, node.verdict = "refuted", summary.qualified("refuted")
        if summary.primary and not summary.disproof:
            node.verdict = summary.primary.text
    elif summary.primary is None or summary.verdict == "outside":
        node.verdict = "not checked as printed"
    else:
        node.style, node.verdict = summary.primary.verdict, summary.grade(summary.primary)


def _labels(claims: Sequence[Json]) -> dict[str, str]:
    """How the source cites each statement, if that is short and tells it apart; else its id."""
    cited = {claim["id"]: claim["source"] for claim in claims}
    cited |= {name: _AFTER_CITATION.split(text)[0] for name, text in cited.items() if len(text) > _LONGEST_SOURCE}
    texts = list(cited.values())
    return {
        name: text if 0 < len(text) <= _LONGEST_SOURCE and texts.count(text) == 1 else name
        for name, text in cited.items()
    }


def map_nodes(claims: Sequence[Json], summaries: Sequence[Summary]) -> dict[str, Node]:
    """The statements among `claims`, with or without results, and any variant that one of them uses."""
    names = {claim["id"] for claim in claims}
    used = {name for claim in claims for name in claim.get("uses", ())}
    drawn = [claim for claim in claims if claim["id"] in used or parent_of(claim["id"], names) is None]
    labels = _labels(drawn)
    nodes = {}
    for claim in drawn:
        name = claim["id"]
        uses = [other for other in dict.fromkeys(claim.get("uses", ())) if other in names]
        nodes[name] = Node(name, labels[name], uses, None)
    for summary in summaries:
        if all(map(is_typed, summary.results)):
            nodes[summary.name] = Node(summary.name, summary.name, [], None)
        if node := nodes.get(summary.name):
            node.summary = summary
            _judged(node, summary)
    try:
        in_order = list(TopologicalSorter({name: node.uses for name, node in nodes.items()}).static_order())
    except CycleError as error:
        raise InputError(f"the uses of the claims go round in a circle: {', '.join(error.args[1])}") from None
    for name in in_order:
        for used_node in map(nodes.__getitem__, nodes[name].uses):
            refuted = [used_node.name] if used_node.style == "refuted" else []
            nodes[name].rests_on = list(dict.fromkeys([*nodes[name].rests_on, *used_node.rests_on, *refuted]))
    return nodes


def resting_on(name: str, nodes: dict[str, Node]) -> list[str]:
    """The labels of the statements that rest on a refuted one, directly or through others."""
    return [node.label for node in nodes.values() if name in node.rests_on]
