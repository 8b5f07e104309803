"""Lay out a witness as aligned words with the bursts marked, for the terminal and for the report."""

from typing import NamedTuple

from verify.trusted.results import Json, channel_from

_WIDEST = 72
_CONTEXT = 8
_LISTED_WORDS = 16
_ALREADY_DRAWN = {
    "x",
    "y",
    "received",
    "x_bursts",
    "y_bursts",
    "channel",
    "problem",
    "failure",
    "x_place",
    "y_place",
    "duplicate",
    "certificate",
}


class Line(NamedTuple):
    """`pieces` are (text, style), the style being ``deleted``, ``inserted`` or empty."""

    label: str
    pieces: list[tuple[str, str]]
    comment: str = ""


def _copied(text: str, crowded: bool) -> str:
    return (
        f"{text[:_CONTEXT]}..({len(text) - 2 * _CONTEXT})..{text[-_CONTEXT:]}"
        if crowded and len(text) > 3 * _CONTEXT
        else text
    )


def _aligned(label: str, word: str, events: list[Json], comment: str) -> list[Line]:
    """The word above what it becomes, with each burst's two sides in brackets of equal width."""
    above, below, at = [], [], 0
    for event in events:
        copied, width = (
            (_copied(word[at : event["position"] - 1], len(word) > _WIDEST), ""),
            max(len(event["deleted"]), len(event["inserted"])),
        )
        above += [copied, (f"[{event['deleted']:<{width}}]", "deleted")]
        below += [copied, (f"[{event['inserted']:<{width}}]", "inserted")]
        at = event["position"] - 1 + len(event["deleted"])
    rest = _copied(word[at:], len(word) > _WIDEST), ""
    places = (
        f"burst{'s' * (len(events) > 1)} at {', '.join(str(event['position']) for event in events)}"
        if events
        else "no burst"
    )
    return [Line(label, [*above, rest], comment), Line("->", [*below, rest], places)]


def draw(witness: Json | None) -> list[Line]:
    """The lines that show any kind of witness."""
    if not witness:
        return []
    lines = []
    for side in (side for side in "xy" if side in witness):
        plain = [Line(side, [(witness[side], "")], witness.get(f"{side}_place", ""))]
        if f"{side}_bursts" in witness and not witness.get("duplicate"):
            whole = witness[side] if len(witness[side]) <= _WIDEST else ""
            plain = _aligned(
                side, witness[side], witness[f"{side}_bursts"], "  ".join(filter(None, [whole, plain[0].comment]))
            )
        lines += plain
    if witness.get("duplicate"):
        lines.append(Line("", [("the same word is listed twice", "")]))
    elif "y" in witness and "received" in witness:
        lines.append(
            Line(
                "both",
                [(_copied(witness["received"], len(witness["received"]) > _WIDEST), "")],
                f"under {channel_from(witness['channel'])}",
            )
        )
    for key, value in witness.items():
        if key == "disjoint_under":
            lines.append(Line("yet", [(f"disjoint under {channel_from(value)}", "")]))
        elif key == "code" and value:
            more = f" and {len(value) - _LISTED_WORDS} more" if len(value) > _LISTED_WORDS else ""
            lines.append(Line("code", [(" ".join(value[:_LISTED_WORDS]) + more, "")]))
        elif key not in _ALREADY_DRAWN and value is not None:
            lines.append(Line(key, [(_copied(str(value), len(str(value)) > 4 * _WIDEST), "")]))
    return lines


def padded(witness: Json | None) -> list[Line]:
    """`draw`, with labels and comments lined up in columns."""
    lines = draw(witness)
    lengths = [sum(len(text) for text, _ in line.pieces) for line in lines]
    label, body = (
        max((len(line.label) for line in lines), default=0),
        max((n for n, line in zip(lengths, lines) if line.comment), default=0),
    )
    return [
        Line(line.label.rjust(label) + "  ", line.pieces, " " * (body - n + 3) + line.comment if line.comment else "")
        for line, n in zip(lines, lengths)
    ]


def draw_plain(witness: Json | None) -> str:
    """A witness as text."""
    return "\n".join(line.label + "".join(text for text, _ in line.pieces) + line.comment for line in padded(witness))
