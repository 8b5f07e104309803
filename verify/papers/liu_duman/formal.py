"""Which statements of proofs/Statements*.v give which claim, under which model and for which parameters."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from codes.channels.definition import MODELS
from verify.trusted.claim import NO_MODEL
from verify.trusted.coq.proof import FormalProof, Library
from verify.trusted.coq.ranges import ALL, Lengths

# After a change to a trusted file, read this table against it again. Then put in the new digest:
#     LC_ALL=C sh -c 'cat Definitions.v Statements*.v' | sha256sum
LIBRARY = Library(
    name="Burstcheck",
    folder=Path(__file__).parent / "proofs",
    digest="0ec27a85500883b734683b465d4f2a3dbce8f4b55d462ef2a75c82b364774f31",
)

_FREE = ("free",)
_FITS_BOTH = "2*max(t1, t2)"
_PAPER_RANGE = "2*max(t1, t2) + 1"
_ANY = {"t1": ALL, "t2": ALL}
_POSITIVE = {"t1": "1..", "t2": "1.."}
_SHRINKING = {"t1": "2..", "t2": "1.."}
_RELATIONS = {
    "cor1": "m2 <= m",
    "thm8": "t1 >= t2",
    **dict.fromkeys(["lem7", "thm6", "thm6.reduction"], "t1 == t2"),
    **dict.fromkeys(["lem5", "lem5.repaired", "lem6", "lem9", "lem9.repaired"], "t1 == t2 + 1"),
    **dict.fromkeys(["thm1.family", "lem4", "lem4.repaired", "lem8", "lem10", "thm7", "thm7.repaired"], "t1 > t2"),
    **dict.fromkeys(["obs2", "obs2.shorter", "obs2.columns.repaired"], "t1 > t2"),
}
"""What each claim itself demands of its parameters."""
_GIVEN = dict.fromkeys(["thm6", "rem3"], "a prime field that holds a symbol")
_UNCHECKED = {"lem2": "the running time", "cor3": "the running time", "thm7.family": "the one h that the paper cites"}

_REDUNDANCY = "least_redundancy sphere_packing uneven_sphere_packing sharp_lower_bound"
_FUNCTION_H = "moments_separate edit_sketch_exists edit_sketch_is_short bursts_are_edits"
_COMPRESSION = "compression_corrects compression_is_short compressed_moments_correct"
_ELEVEN_LOG_N = "free_sketch_corrects_rows parts_exist some_class_is_large construction_is_short"
_ROOM_IN_THE_ROW = "2*ceil(t1/(t1 - t2))*(t1 - t2)"


def _proofs(claim: str, names: str, models: tuple[str, ...], from_length: str, **scope: int | str) -> list[FormalProof]:
    return [
        FormalProof(
            library=LIBRARY,
            names=tuple(names.split()),
            claim=claim,
            model=model,
            scope=scope,
            from_length=from_length,
            relation=_RELATIONS.get(claim, ""),
            given=_GIVEN.get(claim, ""),
            unchecked=_UNCHECKED.get(claim, ""),
        )
        for model in models
    ]


def _for_even_balls(claim: str, names: str, also_if_free: str = "") -> list[FormalProof]:
    """The cases of ``even_balls``."""
    return [
        *_proofs(claim, f"{names} {also_if_free}", _FREE, "m*t1", t1=ALL, t2="1..", m=ALL),
        *_proofs(claim, names, ("strict",), "m*t1", t1="1..", t2="2..", m=ALL),
        *_proofs(claim, names, ("strict",), "m*t1", t1=1, t2=1, m=ALL),
        *_proofs(claim, names, ("leading",), "m*t1", **_POSITIVE, m=ALL),
    ]


def _lines_up(n: int) -> bool:
    """Whether n is 2 * 4^e with e >= 9."""
    return n in (2 * 4**e for e in range(9, n.bit_length()))


def _for_construction_2() -> list[FormalProof]:
    """Theorem 7 holds whole for free bursts. In the other models it holds in part, and fails at 12:10."""
    scope: dict[str, int | str] = {**_SHRINKING, "window": "5.."}
    free = _proofs("thm7", f"free_parts_correct {_ELEVEN_LOG_N}", _FREE, _ROOM_IN_THE_ROW, **scope)
    constrained = _proofs("thm7", f"printed_construction_corrects {_ELEVEN_LOG_N}", ("strict", "leading"), "1", **scope)
    (family,) = _proofs("thm7.family", "printed_construction_fails", ("strict",), "524288", t1=12, t2=10)
    in_part = partial(
        replace,
        relation="3*t2 <= 2*t1 or t1 == t2 + 1",
        given="that f corrects shorter DS bursts too",
        unchecked="other t1:t2 under Definitions 1 and 2 (see thm7.family)",
    )
    return [
        *free,
        *map(in_part, constrained),
        replace(family, lengths=Lengths("n = 2*4^e", _lines_up)),
        *_proofs("thm7.repaired", f"longer_blocks_correct free_parts_correct {_ELEVEN_LOG_N}", MODELS, "1", **scope),
    ]


PROOFS = [
    *_proofs("lem1", "half_are_regular", (NO_MODEL,), "1"),
    *_proofs("lem2", "regular_encoder_exists", (NO_MODEL,), "1"),
    *_proofs("lem8", "one_bit_makes_a_row_regular half_have_regular_rows", (NO_MODEL,), "1", **_SHRINKING),
    *_proofs("thm1", "inverse_bursts_equivalent", _FREE, _FITS_BOTH, **_ANY),
    *_proofs("thm1.qary", "inverse_bursts_equivalent", _FREE, _FITS_BOTH, **_ANY, q=ALL),
    *_proofs("thm2", "mixed_pair_equivalent", _FREE, "max(2*t1, t1 + t2)", **_ANY),
    *_proofs("thm2.qary", "mixed_pair_equivalent", _FREE, "max(2*t1, t1 + t2)", **_ANY, q=ALL),
    *_proofs(
        "cor1",
        "mixed_bursts_equivalent inversion",
        _FREE,
        "max(m*t1, (m - m2)*t1 + m2*t2)",
        **_ANY,
        m=ALL,
        m2=ALL,
    ),
    *_proofs("thm1.family", "strict_equivalence_fails", ("strict",), "2*t1 + 1", t1="3..", t2="2.."),
    *_proofs("thm3", "printed_lower_bound", MODELS, _PAPER_RANGE, **_ANY),
    *_proofs("thm3.sharp", "sharp_lower_bound neighbour_bound", MODELS, "m*(t1 + t2)", **_POSITIVE, m=ALL),
    *_for_even_balls("eq9.exact", "ball_size"),
    *_proofs("eq9.qary", "ball_size", _FREE, "m*t1", t1=ALL, t2="1..", m=ALL, q=ALL),
    *_proofs("thm4", "printed_upper_bound", _FREE, _PAPER_RANGE, **_POSITIVE),
    *_for_even_balls("thm4.exact", "sphere_packing", also_if_free="hamming_bound"),
    *_proofs("cor2", _REDUNDANCY, MODELS, "1", **_POSITIVE, side=ALL),
    *_proofs("rem2", _REDUNDANCY, MODELS, "1", **_POSITIVE, m=ALL, side=ALL),
    *_proofs("lem3", _FUNCTION_H, MODELS, "1", **_ANY),
    *_proofs("lem4", "printed_word_bound", ("strict",), "2*t1", **_SHRINKING),
    *_proofs("lem5", "printed_row_bound", ("leading",), "2*t1", **_SHRINKING),
    *_proofs("thm5", _COMPRESSION, MODELS, "1", **_POSITIVE),
    *_proofs("cor3", _COMPRESSION, MODELS, "1", **_POSITIVE),
    *_proofs("lem6", _COMPRESSION, MODELS, "1", **_SHRINKING),
    *_proofs("lem4.repaired", "two_step_bound", MODELS, "2*t1", **_POSITIVE),
    *_proofs("lem5.repaired", "two_step_bound", MODELS, "2*t1", **_POSITIVE),
    *_proofs("thm5.code", "compression_gives_code small_moduli_exist", MODELS, "1", **_ANY, m=ALL),
    *_proofs("lem7", "burst_hits_two_symbols", MODELS, "1", t1="2..", t2="2.."),
    *_proofs("thm6.reduction", "four_symbol_errors two_bit_errors", MODELS, "1", **_POSITIVE),
    *_proofs("thm6", "eight_checks_suffice reed_solomon_distance", MODELS, "1", t1="2..", t2="2.."),
    *_proofs("rem3", "four_checks_suffice reed_solomon_distance", MODELS, "1", t1=1, t2=1),
    *_proofs("obs2", "rows_see_free_bursts", _FREE, "m*ceil(t1/(t1 - t2))*(t1 - t2)", **_SHRINKING, m="1..2"),
    *_proofs(
        "obs2.shorter",
        "row_burst_columns rows_see_short_bursts positions_match_balls",
        MODELS,
        "1",
        **_SHRINKING,
        m="1..2",
    ),
    *_proofs("obs2.columns.repaired", "row_burst_columns", MODELS, "1", **_SHRINKING),
    *_proofs("lem9", "leading_starts_are_close", ("strict", "leading"), "1", **_SHRINKING, window="5.."),
    *_proofs("lem9.repaired", "starts_are_close", MODELS, "1", **_SHRINKING, window="5.."),
    *_proofs("lem10", "first_row_locates row_bursts_cover", MODELS, "1", **_SHRINKING, window="5.."),
    *_proofs("obs1", "periodic_stretches_are_short", (NO_MODEL,), "1", window=ALL),
    *_proofs("obs3", "blocks_overlap_in_pairs", (NO_MODEL,), "1", rho="1.."),
    *_for_construction_2(),
    *_proofs("thm8", "codes_of_eleven_log_n", MODELS, "1", **_POSITIVE),
]
