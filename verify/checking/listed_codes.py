"""A claim's code is built by the user's function, which may list every word. Keep that within bounds."""

from functools import partial

from codes.errors import InputError, LimitError
from codes.running.budget import Budget
from codes.running.interrupting import OutOfTime, run_within
from verify.families.code import ListedCode
from verify.trusted.kinds.base import Property

_ALWAYS_BUILT = 2**26
"""Among at most this many words, a code may take as long to build as it likes."""
_PROBE_SECONDS = 1.0
_FEW_WORDS = 500


def _holder(prop: Property) -> object | None:
    """What has the claim's `build_code`: the property, or the pairs that it is about."""
    holder = getattr(prop, "pairs", prop)
    return holder if getattr(holder, "build_code", None) else None


def check_buildable(prop: Property, n: int) -> None:
    """Raise `LimitError` if there are too many words to sift and the code is not there within a second."""
    holder = _holder(prop)
    q = getattr(getattr(holder, "channel", None), "q", 2)
    if holder is None or getattr(prop, "longest", None) or q ** min(n, 64) <= _ALWAYS_BUILT:
        return
    try:
        run_within(Budget(_PROBE_SECONDS), partial(holder.build_code, n))  # type: ignore[attr-defined]
    except OutOfTime:
        raise LimitError(
            f"the claim's code for n={n} was not built within the limit of {_PROBE_SECONDS:g} s; use a smaller n, "
            "or build the code once, outside the function"
        ) from None


def lists_many_words(prop: Property, n: int) -> bool:
    """Whether the code at this length is a list too long to hand to a solver or to sample from, unasked."""
    holder = _holder(prop)
    if holder is None:
        return False
    try:
        prop.check_length(n)
        code = run_within(Budget(_PROBE_SECONDS), partial(holder.build_code, n))  # type: ignore[attr-defined]
    except OutOfTime:
        return True
    except InputError:  # the check itself will say so
        return False
    return isinstance(code, ListedCode) and sum(map(len, code.classes())) > _FEW_WORDS
