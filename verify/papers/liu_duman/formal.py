"""Which statements of proofs/Statements*.v give which claim, under which model and for which parameters."""

from pathlib import Path

from codes.channels.definition import MODELS
from verify.trusted.claim import NO_MODEL
from verify.trusted.coq.proof import ALL, FormalProof, Library

# After a change to a trusted file, read this table against it again. Then put in the new digest:
#     LC_ALL=C sh -c 'cat Definitions.v Statements*.v' | sha256sum
LIBRARY = Library(
    name="Burstcheck",
    folder=Path(__file__).parent / "proofs",
    digest="38d57a5c9fa4f693bd7de4ff7a2bf48ba6451857df566bbe483c51d72929a9d9",
)

_FREE = ("free",)
_FITS_BOTH = "2*max(t1, t2)"
_PAPER_RANGE = "2*max(t1, t2) + 1"
_ANY = {"t1": ALL, "t2": ALL}
_POSITIVE = {"t1": "1..", "t2": "1.."}
_SHRINKING = {"t1": "2..", "t2": "1.."}
_RELATIONS = {
    "cor1": "m2 <= m",
    **dict.fromkeys(["lem7", "thm6.reduction"], "t1 == t2"),
    **dict.fromkeys(["lem5.repaired", "lem9", "lem9.repaired"], "t1 == t2 + 1"),
    **dict.fromkeys(
        ["thm1.family", "lem4.repaired", "obs2", "obs2.shorter", "obs2.columns.repaired", "lem10"], "t1 > t2"
    ),
}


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


PROOFS = [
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
    *_proofs("lem4.repaired", "two_step_bound", MODELS, "2*t1", **_POSITIVE),
    *_proofs("lem5.repaired", "two_step_bound", MODELS, "2*t1", **_POSITIVE),
    *_proofs("thm5.code", "compression_gives_code small_moduli_exist", MODELS, "1", **_ANY, m=ALL),
    *_proofs("lem7", "burst_hits_two_symbols", MODELS, "1", t1="2..", t2="2.."),
    *_proofs("thm6.reduction", "four_symbol_errors two_bit_errors", MODELS, "1", **_POSITIVE),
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
]
