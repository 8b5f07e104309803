"""Tables of the largest codes. The audit searches as far as is quick, and each claim names the rest."""

from collections.abc import Mapping

from verify.papers.literature.notation import channel
from verify.papers.literature.restating import SEEN, grid, listed, restated
from verify.trusted.claim import require
from verify.trusted.kinds.exact_size import LargestCode

_ONE_DELETION = {4: 4, 5: 6, 6: 10, 7: 16, 8: 30, 9: 52, 10: 94, 11: 172}
_DELETIONS = {2: {6: 4, 7: 5, 8: 7, 9: 11, 10: 16, 11: 24}, 3: {6: 2, 7: 2, 8: 4, 9: 5, 10: 6, 11: 8}}
_LONGEST_SEARCHED = {2: 9, 3: 10}
"""Both by the number of deletions."""
_ONE_EDIT = {4: {3: 4, 4: 16, 5: 44}, 2: {6: 7, 7: 12}}
"""By q."""


def _in_words(sizes: Mapping[int, int]) -> str:
    return f"{', '.join(map(str, sizes.values()))} words at n = {min(sizes)}..{max(sizes)}"


def _several_deletions(model: str, t: int) -> LargestCode:
    require(t in _DELETIONS, "t = 2 or 3", t=t)
    return LargestCode(channel("del", times=t), _DELETIONS[t])


def _one_edit(model: str, q: int) -> LargestCode:
    require(q in _ONE_EDIT, "q = 2 or 4", q=q)
    return LargestCode(channel("edit", q=q), _ONE_EDIT[q])


CLAIMS = [
    restated(
        "one-deletion-optima", "the known optima for one deletion", SEEN,
        f"The largest code that corrects one deletion has {_in_words(_ONE_DELETION)}.",
        build=lambda model: LargestCode(channel("del"), _ONE_DELETION),
        plan=listed(2**8),
        unchecked="n = 9..11 (left out of the audit)",
    ),
    restated(
        "several-deletions-optima", "OEIS A057591, and Weindel and Heckel", SEEN,
        f"The largest code that corrects t deletions has {_in_words(_DELETIONS[2])} for t = 2, and "
        f"{_in_words(_DELETIONS[3])} for t = 3.",
        build=_several_deletions,
        grid=grid("t", 2, 3),
        plan=lambda params, least: {"exhaustive": range(least, _LONGEST_SEARCHED[params["t"]] + 1)},
        unchecked="n = 10 at t = 2, and n = 11 (left out of the audit)",
    ),
    restated(
        "one-edit-optima", "Houghten's table", f"q = 4 {SEEN}, q = 2 from our own search",
        "The largest code that corrects one deletion, insertion or substitution has "
        f"{_in_words(_ONE_EDIT[4])} for q = 4, and {_in_words(_ONE_EDIT[2])} for q = 2.",
        build=_one_edit,
        grid=grid("q", 2, 4),
        plan=listed(2**8),
        unchecked="n = 5 at q = 4 (left out of the audit)",
        unchecked_where=lambda model, params: params["q"] == 4,
    ),
]  # fmt: skip
