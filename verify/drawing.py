"""Lay out a witness as aligned words with the bursts marked, for the terminal and for the report."""

from typing import Any, NamedTuple

from verify.trusted.results import Json, as_read, channel_from

_WIDEST = 72
_CONTEXT = 8
_LISTED_WORDS = 16
_DRAWN_AS_WORDS = {
    "x",
    "y",
    "words",
    "received",
    "x_bursts",
    "y_bursts",
    "channel",
    "x_place",
    "y_place",
    "duplicate",
    "indexes",
    "x_listed",
    "y_listed",
    "x_strand",
    "y_strand",
}
_NOT_DRAWN = {"problem", "failure", "certificate", "derivation"}


class Line(NamedTuple):
    """`pieces` are (text, style), the style being ``deleted``, ``inserted`` or empty."""

    label: str
    pieces: list[tuple[str, str]]
    comment: str = ""

    @property
    def text(self) -> str:
        return "".join(text for text, _ in self.pieces)


def _shortened(text: str, *, crowded: bool) -> str:
    """The text, or its two ends and the count of what lies between."""
    if not crowded or len(text) <= 3 * _CONTEXT:
        return text
    return f"{text[:_CONTEXT]}..({len(text) - 2 * _CONTEXT})..{text[-_CONTEXT:]}"


def _plain_line(label: str, text: str, comment: str = "") -> Line:
    return Line(label, [(text, "")], comment)


def _places(events: list[Json]) -> str:
    if not events:
        return "no burst"
    noun = "burst" if len(events) == 1 else "bursts"
    return f"{noun} at {', '.join(str(event['position']) for event in events)}"


def _aligned(label: str, word: str, events: list[Json], comment: str, digits: int) -> list[Line]:
    """The word above what it becomes, with each burst's two sides in brackets of equal width.

    A symbol is written with so many `digits`.
    """
    crowded = len(word) > _WIDEST
    above, below = [], []
    copied_from = 0
    for event in events:
        start, deleted, inserted = digits * (event["position"] - 1), event["deleted"], event["inserted"]
        copied = _shortened(word[copied_from:start], crowded=crowded)
        width = max(len(deleted), len(inserted))
        above += [(copied, ""), (f"[{deleted:<{width}}]", "deleted")]
        below += [(copied, ""), (f"[{inserted:<{width}}]", "inserted")]
        copied_from = start + len(deleted)
    rest = (_shortened(word[copied_from:], crowded=crowded), "")
    return [Line(label, [*above, rest], comment), Line("->", [*below, rest], _places(events))]


def source_of(witness: Json, side: str) -> str:
    """Where a word stands in its file, and how, if that differs from what is drawn."""
    parts = [witness.get(f"{side}_place", "")]
    if listed := witness.get(f"{side}_listed"):
        parts.append(f"listed as {_shortened(listed, crowded=len(listed) > _WIDEST)}")
    parts.append(witness.get(f"{side}_strand", ""))
    return ", ".join(filter(None, parts))


def _word_lines(witness: Json, side: str) -> list[Line]:
    word, place = witness[side], source_of(witness, side)
    if f"{side}_bursts" not in witness or witness.get("duplicate"):
        return [_plain_line(side, word, place)]
    comment = f"{word}  {place}".strip() if len(word) <= _WIDEST else place
    is_hex = "q" in witness.get("channel", {})
    return _aligned(side, word, witness[f"{side}_bursts"], comment, 2 if is_hex else 1)


def _listing(words: list[str]) -> str:
    shown = " ".join(words[:_LISTED_WORDS])
    return shown if len(words) <= _LISTED_WORDS else f"{shown} and {len(words) - _LISTED_WORDS} more"


def _errors(channel: Json) -> str:
    return as_read(channel_from(channel), channel.get("fixed_window", False))


def _other_line(key: str, value: Any) -> Line:
    if key == "disjoint_under":
        return _plain_line("yet", f"disjoint under {channel_from(value)}")
    if isinstance(value, dict) and {"bursts", "model"} <= value.keys():
        return _plain_line(key, _errors(value))
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return _plain_line(key, _listing(value))
    text = str(value)
    return _plain_line(key, _shortened(text, crowded=len(text) > 4 * _WIDEST))


def _mismatch_lines(witness: Json) -> list[Line]:
    """Both samples above a read that matches them, cycle under cycle. A dot is a cycle that a sample lacks."""
    indexes = [index for index in witness["indexes"] if index["received"]]
    lines = []
    for at, side in enumerate("xy"):
        pieces = []
        for index in indexes:
            text = index[side].rjust(index["starts"][at] + len(index[side]), ".").ljust(len(index["received"]), ".")
            pieces.append(text)
        lines.append(_plain_line(side, "+".join(pieces), source_of(witness, side)))
    lines.append(_plain_line("both", "+".join(index["received"] for index in indexes), "a read that matches both"))
    for index in indexes:
        allowed = " + ".join(map(str, index["allowed"]))
        facts = f"they differ on {index['differences']} of {index['shared_cycles']} shared cycles, and allow {allowed}"
        lines.append(_plain_line(f"index {index['index']}", facts if index["shared_cycles"] else "they share no cycle"))
    return lines


def _window_lines(witness: Json) -> list[Line]:
    """Both samples, and then how each index of one can be read as that of the other."""
    lines = [_plain_line(side, witness[side], source_of(witness, side)) for side in "xy"]
    for index in witness["indexes"]:
        label = f"index {index['index']}"
        if index["duplicate"]:
            lines.append(_plain_line(label, index["x"], "the same in both"))
        else:
            lines += [_plain_line(label, ""), *draw({key: value for key, value in index.items() if key != "index"})]
    return lines if witness["indexes"] else [*lines, _plain_line("", "they share no index")]


def draw(witness: Json | None) -> list[Line]:
    """The lines that show any kind of witness."""
    if not witness:
        return []
    if "indexes" in witness:
        return _mismatch_lines(witness) if "mismatches" in witness["channel"] else _window_lines(witness)
    lines = []
    for side in "x", "y":
        if side in witness:
            lines += _word_lines(witness, side)
    if "words" in witness:
        lines.append(_other_line("words", witness["words"]))
    if witness.get("duplicate"):
        as_listed = "x_listed" not in witness and "y_listed" not in witness
        lines.append(_plain_line("", "the same word is listed twice" if as_listed else "they are alike with no error"))
    elif "received" in witness and ("y" in witness or "words" in witness):
        received = _shortened(witness["received"], crowded=len(witness["received"]) > _WIDEST)
        label = "both" if "y" in witness else "all"
        lines.append(_plain_line(label, received, f"under {_errors(witness['channel'])}"))
    elif "received" in witness and "x_bursts" not in witness:
        lines.append(_other_line("received", witness["received"]))
    for key, value in witness.items():
        if key not in _DRAWN_AS_WORDS | _NOT_DRAWN and value not in (None, []):
            lines.append(_other_line(key, value))
    return lines


def padded(witness: Json | None) -> list[Line]:
    """`draw`, with labels and comments lined up in columns."""
    lines = draw(witness)
    label_width = max((len(line.label) for line in lines), default=0)
    body_width = max((len(line.text) for line in lines if line.comment), default=0)
    lined_up = []
    for line in lines:
        gap = "".ljust(body_width - len(line.text) + 3) if line.comment else ""
        lined_up.append(Line(f"{line.label:>{label_width}}  ", line.pieces, f"{gap}{line.comment}"))
    return lined_up


def draw_plain(witness: Json | None) -> str:
    """A witness as text."""
    return "\n".join(f"{line.label}{line.text}{line.comment}" for line in padded(witness))
