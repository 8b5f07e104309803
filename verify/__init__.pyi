# The public names. Each is imported when it is first used.
from .bounds.table import Bound as Bound, Bounds as Bounds, audit_bound as audit_bound, find_bounds as find_bounds
from .checking.run import Disagreement as Disagreement, audit as audit, check as check, equiv as equiv
from .codebook.check import CodeResult as CodeResult, check_code as check_code, profile_code as profile_code
from .codebook.entries import Codebook as Codebook
from .codebook.reading import read_codebooks as read_codebooks
from .evidence.optima import optimum_table as optimum_table
from .evidence.recheck import Rechecked as Rechecked, recheck as recheck
from .evidence.store import Evidence as Evidence, read_evidence as read_evidence, write_evidence as write_evidence
from .families.code import Code as Code, ListedCode as ListedCode
from .families.sketch import Sketch as Sketch
from .families.vt import VTCode as VTCode
from .harness.checks import assert_codec as assert_codec, check_codec as check_codec, replay_codec as replay_codec
from .harness.vectors import check_vectors as check_vectors, freeze_vectors as freeze_vectors
from .papers.catalogue import list_claims as list_claims
from .report.write import write_report as write_report
from .sweep.run import Sweep as Sweep, run_sweep as run_sweep
from .trusted.claim import Claim as Claim
from .trusted.kinds.all_of import AllOf as AllOf, Forms as Forms
from .trusted.kinds.ball_extremes import BallSizeBetween as BallSizeBetween, LargestBall as LargestBall
from .trusted.kinds.ball_size import BallSize as BallSize
from .trusted.kinds.code_size import CodeSizeAtLeast as CodeSizeAtLeast, CodeSizeAtMost as CodeSizeAtMost
from .trusted.kinds.confusion import SameConfusion as SameConfusion
from .trusted.kinds.corrects import Corrects as Corrects
from .trusted.kinds.covers import Covers as Covers
from .trusted.kinds.exact_size import CodeSize as CodeSize, LargestCode as LargestCode
from .trusted.kinds.for_all import ForAll as ForAll, Inapplicable as Inapplicable, reached as reached
from .trusted.kinds.list_size import ListSizeAtMost as ListSizeAtMost
from .trusted.kinds.neighbours import NeighboursAtMost as NeighboursAtMost
from .trusted.kinds.overlap import LargestOverlap as LargestOverlap, OverlapAtMost as OverlapAtMost
from .trusted.results import Result as Result
from .trusted.shapes import (
    Bursts as Bursts,
    ListOf as ListOf,
    Number as Number,
    OneOf as OneOf,
    Word as Word,
    hit_shape as hit_shape,
)

__version__: str
