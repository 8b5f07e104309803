"""Check claims, codes, codecs and bounds. ``__all__`` and `verify.strategies` are the public interface."""

from typing import TYPE_CHECKING

from codes.lazy import exports

if TYPE_CHECKING:
    from verify.bounds.table import Bound, Bounds, audit_bound, find_bounds
    from verify.checking.run import Disagreement, audit, check, equiv
    from verify.codebook.check import CodeResult, check_code, profile_code
    from verify.codebook.entries import Codebook
    from verify.codebook.reading import read_codebooks
    from verify.evidence.optima import optimum_table
    from verify.evidence.recheck import Rechecked, recheck
    from verify.evidence.store import Evidence, read_evidence, write_evidence
    from verify.harness.checks import assert_codec, check_codec, replay_codec
    from verify.harness.vectors import check_vectors, freeze_vectors
    from verify.papers.catalogue import list_claims
    from verify.report.write import write_report
    from verify.sweep.run import Sweep, run_sweep
    from verify.trusted.claim import Claim
    from verify.trusted.families import Code, ListedCode, VTCode
    from verify.trusted.properties import (
        BallSize,
        CodeSizeAtLeast,
        CodeSizeAtMost,
        Corrects,
        ForAll,
        Inapplicable,
        NeighboursAtMost,
        SameConfusion,
    )
    from verify.trusted.results import Result
else:
    _PUBLIC = {
        "evidence.optima": ["optimum_table"],
        "bounds.table": ["Bound", "Bounds", "audit_bound", "find_bounds"],
        "checking.run": ["Disagreement", "audit", "check", "equiv"],
        "papers.catalogue": ["list_claims"],
        "trusted.claim": ["Claim"],
        "codebook.check": ["CodeResult", "check_code", "profile_code"],
        "codebook.entries": ["Codebook"],
        "codebook.reading": ["read_codebooks"],
        "evidence.recheck": ["Rechecked", "recheck"],
        "evidence.store": ["Evidence", "read_evidence", "write_evidence"],
        "trusted.families": ["Code", "ListedCode", "VTCode"],
        "harness.checks": ["assert_codec", "check_codec", "replay_codec"],
        "trusted.properties": [
            "BallSize", "CodeSizeAtLeast", "CodeSizeAtMost", "Corrects", "ForAll", "Inapplicable", "NeighboursAtMost",
            "SameConfusion",
        ],
        "report.write": ["write_report"],
        "trusted.results": ["Result"],
        "sweep.run": ["Sweep", "run_sweep"],
        "harness.vectors": ["check_vectors", "freeze_vectors"],
    }  # fmt: skip
    __getattr__ = exports(__name__, _PUBLIC)

__all__ = [
    "BallSize", "Bound", "Bounds", "Claim", "Code", "CodeResult", "CodeSizeAtLeast", "CodeSizeAtMost", "Codebook",
    "Corrects", "Disagreement", "Evidence", "ForAll", "Inapplicable", "ListedCode", "NeighboursAtMost", "Rechecked",
    "Result", "SameConfusion", "Sweep", "VTCode", "assert_codec", "audit", "audit_bound", "check", "check_code",
    "check_codec", "check_vectors", "equiv", "find_bounds", "freeze_vectors", "list_claims", "optimum_table",
    "profile_code", "read_codebooks", "read_evidence", "recheck", "replay_codec", "run_sweep", "write_evidence",
    "write_report",
]  # fmt: skip
