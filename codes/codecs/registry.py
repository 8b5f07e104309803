"""The built-in codecs by name."""

from __future__ import annotations

import inspect
from importlib import import_module
from typing import TYPE_CHECKING, Any

from codes.errors import InputError

if TYPE_CHECKING:
    from codes.codecs.base import Codec

_CLASSES = {
    "vt": ("codes.codecs.vt", "VTCodec"),
    "reed-solomon": ("codes.codecs.reed_solomon", "ReedSolomonCodec"),
    "syndrome": ("codes.codecs.framed", "SyndromeCodec"),
    "matrix": ("codes.codecs.framed", "MatrixCodec"),
    "certified": ("codes.codecs.certified", "CertifiedCodec"),
    "tenengolts": ("codes.codecs.tenengolts", "TenengoltsCodec"),
}
CODECS = tuple(_CLASSES)


def codec(name: str, *, k: int, t1: int | None = None, t2: int | None = None, **options: Any) -> Codec:
    """The codec `name` for messages of `k` symbols and bursts ``t1:t2``.

    The lengths default to 1:0 for ``vt`` and ``tenengolts``, to 2:2 for ``reed-solomon``, and to 2:1 otherwise.
    `options` are ``h`` for ``syndrome``, ``window`` for ``matrix`` and ``form`` for ``certified``.
    All are binary but ``tenengolts``, which takes ``q`` or ``alphabet``, and has four symbols by default.

    >>> codec("vt", k=4).encode([1, 0, 1, 1]).tolist()
    [0, 0, 1, 0, 0, 1, 1]
    """
    if name not in _CLASSES:
        raise InputError(f"unknown codec {name!r}; use one of {', '.join(CODECS)}")
    module, attribute = _CLASSES[name]
    build = getattr(import_module(module), attribute)
    parameters = inspect.signature(build).parameters
    if "alphabet" in options and "alphabet" not in parameters and options.pop("alphabet") != "01":
        raise InputError(f"the codec {name} is binary, over 01; tenengolts takes other alphabets")
    if unknown := set(options) - set(parameters):
        raise InputError(f"the codec {name} has no option {min(unknown)!r}")
    if name == "reed-solomon":
        t1, t2 = t2 if t1 is None else t1, t1 if t2 is None else t2
    lengths = {key: value for key, value in (("t1", t1), ("t2", t2)) if value is not None}
    return build(k, **lengths, **options)
