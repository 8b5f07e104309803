"""Burst channels and the codes that correct them. The names in ``__all__`` are the public interface."""

from typing import TYPE_CHECKING

from codes.channels.alignment import Confusion, ball_size, confusion, explain
from codes.channels.applying import apply
from codes.channels.definition import Burst, Channel, Event, ball, reverse_ball
from codes.channels.noise import corrupt
from codes.channels.user_rules import Rule
from codes.codecs.registry import CODECS, codec
from codes.errors import DecodeError, EncodeError, InputError, LimitError
from codes.lazy import exports
from codes.running.caches import place_kernel_cache

place_kernel_cache()

if TYPE_CHECKING:
    from codes.codecs.base import Codec
    from codes.codecs.files import corrupt_file, decode_file, encode_file
    from codes.codecs.reed_solomon import ReedSolomonCosets
    from codes.constructions.matrix import MatrixSketcher
    from codes.constructions.regular import FirstRowEncoder, RegularEncoder, count_regular, is_regular
    from codes.constructions.separators import Separator
    from codes.constructions.syndrome import Sketcher
else:
    _PUBLIC = {
        "codecs.base": ["Codec"],
        "codecs.files": ["corrupt_file", "decode_file", "encode_file"],
        "codecs.reed_solomon": ["ReedSolomonCosets"],
        "constructions.matrix": ["MatrixSketcher"],
        "constructions.regular": ["FirstRowEncoder", "RegularEncoder", "count_regular", "is_regular"],
        "constructions.separators": ["Separator"],
        "constructions.syndrome": ["Sketcher"],
    }
    __getattr__ = exports(__name__, _PUBLIC)

__all__ = [
    "CODECS", "Burst", "Channel", "Codec", "Confusion", "DecodeError", "EncodeError", "Event", "FirstRowEncoder",
    "InputError", "LimitError", "MatrixSketcher", "ReedSolomonCosets", "RegularEncoder", "Rule", "Separator",
    "Sketcher", "apply", "ball", "ball_size", "codec", "confusion", "corrupt", "corrupt_file", "count_regular",
    "decode_file", "encode_file", "explain", "is_regular", "reverse_ball",
]  # fmt: skip
