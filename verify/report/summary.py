"""One claim's results under each reading, and where the claim stands among the others of its paper."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from verify.checking.formal import at_each_setting
from verify.papers.catalogue import paper_of
from verify.papers.paper import Paper
from verify.report.readings import Reading, is_typed, reading_of, setting_text
from verify.trusted.claim import NO_MODEL
from verify.trusted.conjectures import ONE_WAY
from verify.trusted.results import COQ, PASSES, Json, Result


@dataclass(eq=False)
class Summary:
    """One claim, or one statement that was typed. `name` is its id, with a number if the id has several.

    `primary` is the reading that the claim is stated for, if that was checked. `parent` is the id of the statement
    that this is a variant of. `as_stored` says that the results are not known to be about the claim as it stands.
    """

    claim: Json
    name: str
    source: str
    results: list[Result]
    readings: list[Reading]
    primary: Reading | None
    paper: Paper | None
    parent: str | None
    as_stored: bool = False
    repair: Summary | None = None
    """A statement to use in its place, if that passes as it is stated."""
    disproof: Summary | None = None
    """A claim that this one is false, if that is proved, or if it holds where nothing else refutes this one."""
    variants: list[Summary] = field(default_factory=list)

    @property
    def is_printed(self) -> bool:
        """Whether a source prints it. Our restatements, and our variants for free bursts alone, are not printed."""
        if self.paper is None:
            return True
        parents = [claim for claim in self.paper.claims if claim.id == self.parent]
        is_free_variant = self.claim["printed"] == "free" and any(p.printed not in ("free", None) for p in parents)
        return not self.paper.restated and not is_free_variant

    @property
    def printed(self) -> Reading | None:
        return self.primary if self.is_printed else None

    @property
    def free(self) -> Reading | None:
        return next((reading for reading in self.readings if reading.model in ("free", NO_MODEL)), None)

    @property
    def refutation(self) -> Reading | None:
        """The first reading that is refuted."""
        return next((reading for reading in self.readings if reading.headline), None)

    @property
    def verdict(self) -> str | None:
        """The verdict on the claim as it is stated; None if it was checked under other readings alone."""
        if self.disproof:
            return "refuted"
        return self.primary.verdict if self.primary else None

    def qualified(self, words: str) -> str:
        """These words, followed by the proviso of its disproof if there is one."""
        proviso = self.paper.provisos.get(self.name) if self.paper and self.disproof else None
        return f"{words} {proviso}" if proviso else words

    @property
    def is_mended_by_free_bursts(self) -> bool:
        """Whether it is refuted as stated, and passes with free bursts in the same places."""
        if self.verdict != "refuted" or self.free is None:
            return False
        if self.primary and self.primary.headline:
            return self.free.stands_where_fails(self.primary)
        return self.free.is_proved_whole

    @property
    def is_misworded(self) -> bool:
        """Whether it is refuted, but only when read to the letter."""
        return self.verdict == "refuted" and self.paper is not None and self.name in self.paper.misworded

    @property
    def is_part(self) -> bool:
        """Whether this variant is the paper's own: a part of a statement, or a step of its proof."""
        return self.paper is not None and self.name in self.paper.parts

    @property
    def is_meant_to_fail(self) -> bool:
        return self.paper is not None and self.paper.meant_to_fail(self.name)

    @property
    def failing_parts(self) -> list[Summary]:
        return [variant for variant in self.variants if variant.is_part and variant.verdict == "refuted"]

    @property
    def _narrowed(self) -> str:
        return self.paper.narrowed.get(self.name, "") if self.paper else ""

    @property
    def unchecked(self) -> str:
        """What a passing verdict leaves out of the statement, if anything."""
        parts = [part for reading in self.readings for part in reading.unchecked]
        if self._narrowed:
            parts.append(self._narrowed)
        return "; ".join(dict.fromkeys(parts))

    def text(self, reading: Reading) -> str:
        """A reading's verdict, as a table gives it."""
        partial = [result for result in reading.results if result.engine == COQ and "unchecked" in result.data]
        text = "proved in part" if partial and reading.text == "proved" else reading.text
        return f"stored as {text}" if self.as_stored else text

    def grade(self, reading: Reading) -> str:
        """A reading's verdict, for a place where no reach stands beside it."""
        if reading.verdict != "proved":
            return reading.verdict
        is_whole = reading.is_proved_whole and not reading.unchecked and not self._narrowed
        return "proved" if is_whole else "proved in part"

    def reach(self, *, room: int = 3) -> str:
        """How far each reading reaches. One that has no column of its own comes with its verdict."""
        texts = {}
        for reading in self.readings:
            has_column = reading is self.printed or reading is self.free
            texts[reading.model] = reading.reach(room=room) if has_column else reading.in_full(room=room)
        if self.primary and len(set(texts.values())) == 1:
            return texts[self.primary.model]
        return ". ".join(f"{model}: {text}" for model, text in texts.items())


def parent_of(name: str, names: Collection[str]) -> str | None:
    """The claim whose id this one extends, as ``lem4.repaired`` does. ``thm2.1`` is a statement of its own."""
    stem, dot, suffix = name.rpartition(".")
    if not dot or suffix[:1].isdigit():
        return None
    return stem if stem in names else parent_of(stem, names)


def _paper(claim: Json) -> Paper | None:
    """A user's claim may have the id of one in the literature."""
    paper = paper_of(claim["id"])
    is_its_own = paper and any((own.id, own.statement) == (claim["id"], claim["statement"]) for own in paper.claims)
    return paper if is_its_own else None


def _summary(claim: Json, results: list[Result], names: Collection[str]) -> Summary:
    by_model = defaultdict(list)
    for result in at_each_setting(results):
        by_model[result.model].append(result)
    models = sorted(by_model, key=lambda model: (model != claim["printed"], model != "free"))
    paper = _paper(claim)
    readings = {model: reading_of(model, by_model[model], paper) for model in models}
    primary = readings.get(claim["printed"] or NO_MODEL)
    name = claim["id"]
    siblings = {own.id for own in paper.claims} if paper else names
    parent = parent_of(name, siblings)
    return Summary(claim, name, claim["source"], results, list(readings.values()), primary, paper, parent)


def _typed_summaries(claim: Json, results: Iterable[Result]) -> list[Summary]:
    """Each sketch or pair of channels is a statement of its own, under the model that was typed with it."""
    statements = defaultdict(list)
    for result in results:
        model = "" if result.model == "free" else f" model={result.model}"
        statements[f"{setting_text(result)}{model}"].append(result)
    direction = ", one way only" if claim["id"] == ONE_WAY.id else ""
    summaries = []
    for number, (statement, own) in enumerate(statements.items(), 1):
        summary = _summary({**claim, "printed": own[0].model}, own, ())
        summary.source = f"{claim['source']}{direction}: {statement}"
        if number > 1:
            summary.name = f"{claim['id']}-{number}"
        summaries.append(summary)
    return summaries


def _disproves(disproof: Summary, summary: Summary) -> bool:
    if summary.primary and summary.primary.headline:
        return disproof.verdict == "proved"
    return disproof.verdict in ("proved", "holds")


def _relate(summaries: Sequence[Summary]) -> None:
    current = {summary.name: summary for summary in summaries if not summary.as_stored}
    for name, summary in current.items():
        disproofs = summary.paper.disproofs if summary.paper else {}
        disproof = current.get(disproofs.get(name, ""))
        if disproof and _disproves(disproof, summary):
            summary.disproof = disproof
        if summary.parent in current:
            current[summary.parent].variants.append(summary)
    for name, summary in current.items():  # a repair's verdict takes in its disproof
        repairs = summary.paper.repairs if summary.paper else {}
        repair = current.get(repairs.get(name, f"{name}.repaired"))
        if repair and repair.verdict in PASSES:
            summary.repair = repair


def summarise(claims: Sequence[Json], results: Iterable[Result], as_stored: Collection[str] = ()) -> list[Summary]:
    """A summary for each claim that has results: the statements in the order of `claims`, and then the variants.

    Give the claims that have no results too, since their variants may have some.
    """
    by_claim = defaultdict(list)
    for result in results:
        by_claim[result.claim].append(result)
    wordings = {claim["id"]: claim for claim in claims}
    summaries = []
    for name, claim in wordings.items():
        if name in by_claim and all(map(is_typed, by_claim[name])):
            summaries += _typed_summaries(claim, by_claim[name])
        elif name in by_claim:
            summaries.append(_summary(claim, by_claim[name], wordings))
    for summary in summaries:
        summary.as_stored = summary.claim["id"] in as_stored
    _relate(summaries)
    return sorted(summaries, key=lambda summary: summary.parent is not None)
