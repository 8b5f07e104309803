"""How the results about a codec are shown."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from verify.cli.output import say, show_results, show_witness, table

if TYPE_CHECKING:
    from verify.trusted.results import Result


def _words(option: str, value: Any) -> list[str]:
    if value is True:
        return [option]
    values = value if isinstance(value, list) else [value]
    return [word for each in values for word in (option, str(each))]


def _what_it_failed(result: Result, options: dict[str, Any]) -> dict[str, Any]:
    """The options that name the errors or the condition of this one result."""
    params = result.params
    if "rates" in params:
        return {"--rates": params["rates"]}
    if "require" in params:
        return {"--require": params["require"]}
    if "--bursts" in options or result.engine != "trials":
        return {}
    channel = {"--bursts": params["bursts"], "--model": result.model}  # it may come from --against
    return channel | {"--up-to": True} if params["up_to"] else channel


def replay_command(name: str | None, options: dict[str, Any], results: Sequence[Result]) -> str | None:
    """The command that tries the first witness again."""
    result = next((result for result in results if result.witness), None)
    if result is None or result.witness is None or "stated_n" in result.witness:
        return None
    words = ["burstcheck", "codec"] if name is None else ["burstcheck", "codec", name]
    for option, value in (options | _what_it_failed(result, options)).items():
        words += _words(option, value)
    return shlex.join([*words, "--replay", f"{result.witness['message']}:{result.witness.get('received', '')}"])


def _errors(result: Result) -> str:
    params = result.params
    if "bursts" in params:
        return f"{params['bursts']}{' or fewer' if params['up_to'] else ''} {result.model}"
    return params.get("rates") or params.get("require", "")


def _rate_row(result: Result) -> list[object]:
    from verify.harness.rates.wording import interval_text

    data = result.data
    failed = f"{(data['declared'] + data['wrong']) / data['trials']:.3g}" if data["trials"] else "-"
    counts = [data[key] for key in ("trials", "declared", "wrong")]
    return [_errors(result), *counts, failed, interval_text(data["interval"]), result.verdict]


def _show_rates(rates: Sequence[Result], out: Path | None) -> None:
    from verify.harness.rates.store import PLOT_FILE

    first = rates[0]
    shape = (f"{key}={value}" for key, value in first.params.items() if key not in ("rates", "bursts", "up_to"))
    say((first.claim, "bold"), " ", " ".join(shape))
    interval = f"{100 * first.data['confidence']:g}% interval"
    table(("errors", "trials", "declared", "wrong", "failed", interval, "verdict"), map(_rate_row, rates))
    for result in rates:
        if result.verdict != "measured":
            say(f"{_errors(result)}: " if len(rates) > 1 else "", result.detail)
    if out and (out / PLOT_FILE).exists():
        say(f"The plot is {out / PLOT_FILE}")
    elif not out and sum("rates" in result.params for result in rates) > 1:
        say(("--out DIR stores these and plots them.", "dim"))
    if refuted := next((result for result in rates if result.witness), None):
        say()
        say((f"A trial that failed under {_errors(refuted)}: ", "bold"), (refuted.witness or {})["problem"])
        show_witness(refuted.witness)


def _show_notes(results: Sequence[Result]) -> None:
    """A note that not every result has says which one it is about."""
    shown = []
    for result in results:
        for note in result.data.get("notes", ()):
            is_general = all(note in each.data.get("notes", ()) for each in results)
            shown.append(note if is_general else f"{_errors(result)}: {note}")
    for note in dict.fromkeys(shown):
        say(("note: ", "yellow"), note)


def show_codec_results(results: Sequence[Result], as_json: bool, replay: str | None, out: Path | None) -> int:
    """Returns the exit code."""
    from verify.trusted.results import exit_code

    if as_json:
        return show_results(results, as_json)
    rates = [result for result in results if result.engine == "trials"]
    others = [result for result in results if result.engine != "trials"]
    if rates:
        _show_rates(rates, out)
    if rates and others:
        say()
    if others:
        show_results(others, as_json)
    _show_notes(results)
    if replay:
        say()
        say("Replay: ", replay)
    return exit_code(result.verdict for result in results)
