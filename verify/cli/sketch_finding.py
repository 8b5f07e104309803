"""`sketch --find`: search for a sketch, prove it as if it had been typed, and show it ready to paste."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from verify.cli import options as o
from verify.cli.output import EXIT_UNDECIDED, by_length, run_and_store, say, show_results

if TYPE_CHECKING:
    from codes.channels.channel import Channel
    from verify.engines.automata.sketches.finding import Found
    from verify.running.settings import Settings
    from verify.trusted.results import Result


def _prove(found: Found, channel: Channel, model: str, settings: Settings, out: Path | None) -> list[Result]:
    from verify.checking.sketch_lengths import SketchRoute
    from verify.families.sketch import Sketch
    from verify.trusted.sketch_claim import SEPARATOR

    params = {"terms": SEPARATOR.join(found.terms), **o.channel_params(channel)}
    route = SketchRoute(Sketch(*found.terms).corrects(channel), params, model, "automata", settings)
    return run_and_store(partial(route.check, ["all"]), out)


def _reach() -> str:
    from verify.engines.automata.sketches.finding import MOST_FEATURES, MOST_MOMENTS

    return f"It combines at most {MOST_FEATURES} features, with at most {MOST_MOMENTS} moments of each."


def _describe(found: Found, result: Result) -> None:
    from verify.report.commands import command

    standing = "Proved" if result.verdict == "proved" else "Found, but not proved"
    say(f"{standing}: a sketch of {found.cost} log2 n + O(1) bits.")
    if found.is_complete:
        say("The search could not prove any cheaper choice of its features. Other codes may be cheaper.")
    else:
        say("Some cheaper choices passed the budget or a limit, and are left open.")
    say(_reach())
    say()
    say(command(result, builtin=True))
    say()


def find_and_show(channel: Channel, model: str, settings: Settings, out: Path | None, as_json: bool) -> int:
    from verify.engines.automata.sketches.finding import find_sketch
    from verify.evidence.store import prepare_folder

    prepare_folder(out)
    found = find_sketch(channel, settings.budget)
    results = _prove(found, channel, model, settings, out) if found.terms else []
    if as_json:
        cost = found.cost if found.terms else None
        return show_results(results, True, terms=found.terms, log_n_coefficient=cost, complete=found.is_complete)
    if not results:
        cause = "no choice of its features is proved" if found.is_complete else "it passed the budget or a limit"
        say(f"The search found no sketch for {channel.spec}: {cause}. That does not show that there is none.")
        say(_reach())
        return EXIT_UNDECIDED
    _describe(found, results[0])
    return show_results(by_length(results), False)
