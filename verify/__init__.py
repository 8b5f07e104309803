"""Check claims, codes, codecs and bounds. ``__all__`` and `verify.strategies` are the public interface."""

import sys
from typing import TYPE_CHECKING

try:
    from codes.lazy import exports
except ModuleNotFoundError as error:
    if error.name != "codes.lazy":
        raise
    _rival = getattr(sys.modules["codes"], "__file__", None) or "a folder named codes"
    raise ImportError(f"{_rival} hides burstcheck's own package `codes`; rename it") from None

if TYPE_CHECKING:
    from verify.bounds.table import Bound, Bounds, audit_bound, find_bounds
    from verify.checking.run import Disagreement, audit, check, equiv
    from verify.codebook.check import CodeResult, check_code, profile_code
    from verify.codebook.entries import Codebook
    from verify.codebook.reading import read_codebooks
    from verify.evidence.optima import optimum_table
    from verify.evidence.recheck import Rechecked, recheck
    from verify.evidence.store import Evidence, read_evidence, write_evidence
    from verify.families.code import Code, ListedCode
    from verify.families.sketch import Sketch
    from verify.families.vt import VTCode
    from verify.harness.checks import assert_codec, check_codec, replay_codec
    from verify.harness.vectors import check_vectors, freeze_vectors
    from verify.papers.catalogue import list_claims
    from verify.report.write import write_report
    from verify.sweep.run import Sweep, run_sweep
    from verify.trusted.claim import Claim
    from verify.trusted.kinds.all_of import AllOf, Forms
    from verify.trusted.kinds.ball_extremes import BallSizeBetween, LargestBall
    from verify.trusted.kinds.ball_size import BallSize
    from verify.trusted.kinds.code_size import CodeSizeAtLeast, CodeSizeAtMost
    from verify.trusted.kinds.confusion import SameConfusion
    from verify.trusted.kinds.corrects import Corrects
    from verify.trusted.kinds.covers import Covers
    from verify.trusted.kinds.exact_size import CodeSize, LargestCode
    from verify.trusted.kinds.for_all import ForAll, Inapplicable, reached
    from verify.trusted.kinds.list_size import ListSizeAtMost
    from verify.trusted.kinds.neighbours import NeighboursAtMost
    from verify.trusted.kinds.overlap import LargestOverlap, OverlapAtMost
    from verify.trusted.results import Result
    from verify.trusted.shapes import Bursts, ListOf, Number, OneOf, Word, hit_shape
else:
    _PUBLIC = {
        "bounds.table": ["Bound", "Bounds", "audit_bound", "find_bounds"],
        "checking.run": ["Disagreement", "audit", "check", "equiv"],
        "codebook.check": ["CodeResult", "check_code", "profile_code"],
        "codebook.entries": ["Codebook"],
        "codebook.reading": ["read_codebooks"],
        "evidence.optima": ["optimum_table"],
        "evidence.recheck": ["Rechecked", "recheck"],
        "evidence.store": ["Evidence", "read_evidence", "write_evidence"],
        "harness.checks": ["assert_codec", "check_codec", "replay_codec"],
        "harness.vectors": ["check_vectors", "freeze_vectors"],
        "papers.catalogue": ["list_claims"],
        "report.write": ["write_report"],
        "sweep.run": ["Sweep", "run_sweep"],
        "trusted.claim": ["Claim"],
        "families.code": ["Code", "ListedCode"],
        "families.vt": ["VTCode"],
        "trusted.kinds.all_of": ["AllOf", "Forms"],
        "trusted.kinds.ball_extremes": ["BallSizeBetween", "LargestBall"],
        "trusted.kinds.ball_size": ["BallSize"],
        "trusted.kinds.code_size": ["CodeSizeAtLeast", "CodeSizeAtMost"],
        "trusted.kinds.confusion": ["SameConfusion"],
        "trusted.kinds.corrects": ["Corrects"],
        "trusted.kinds.covers": ["Covers"],
        "trusted.kinds.exact_size": ["CodeSize", "LargestCode"],
        "trusted.kinds.for_all": ["ForAll", "Inapplicable", "reached"],
        "trusted.kinds.list_size": ["ListSizeAtMost"],
        "trusted.kinds.neighbours": ["NeighboursAtMost"],
        "trusted.kinds.overlap": ["LargestOverlap", "OverlapAtMost"],
        "trusted.results": ["Result"],
        "families.sketch": ["Sketch"],
        "trusted.shapes": ["Bursts", "ListOf", "Number", "OneOf", "Word", "hit_shape"],
    }
    __getattr__ = exports(__name__, _PUBLIC)

__all__ = [
    "AllOf", "BallSize", "BallSizeBetween", "Bound", "Bounds", "Bursts", "Claim", "Code", "CodeResult", "CodeSize",
    "CodeSizeAtLeast", "CodeSizeAtMost", "Codebook", "Corrects", "Covers", "Disagreement", "Evidence", "ForAll",
    "Forms", "Inapplicable", "LargestBall", "LargestCode", "LargestOverlap", "ListOf", "ListSizeAtMost", "ListedCode",
    "NeighboursAtMost", "Number", "OneOf", "OverlapAtMost", "Rechecked", "Result", "SameConfusion", "Sketch", "Sweep",
    "VTCode", "Word", "assert_codec", "audit", "audit_bound", "check", "check_code", "check_codec", "check_vectors",
    "equiv", "find_bounds", "freeze_vectors", "hit_shape", "list_claims", "optimum_table", "profile_code", "reached",
    "read_codebooks", "read_evidence", "recheck", "replay_codec", "run_sweep", "write_evidence", "write_report",
]  # fmt: skip
