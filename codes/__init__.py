"""Burst channels and the codes that correct them. The names in ``__all__`` are the public interface."""

from typing import TYPE_CHECKING

from codes.alignment import Confusion, ball_size, confusion, explain
from codes.channel import Burst, Channel, Event, apply, ball, reverse_ball
from codes.errors import DecodeError, EncodeError, InputError, LimitError
from codes.lazy import exports
from codes.noise import corrupt
from codes.registry import CODECS, codec

if TYPE_CHECKING:
    from codes.base import Codec
    from codes.files import corrupt_file, decode_file, encode_file
    from codes.matrix import MatrixSketcher
    from codes.reed_solomon import ReedSolomonCosets
    from codes.regular import FirstRowEncoder, RegularEncoder, count_regular, is_regular
    from codes.separators import Separator
    from codes.syndrome import Sketcher
else:
    __getattr__ = exports(
        __name__,
        {
            "base": ["Codec"],
            "files": ["corrupt_file", "decode_file", "encode_file"],
            "matrix": ["MatrixSketcher"],
            "reed_solomon": ["ReedSolomonCosets"],
            "regular": ["FirstRowEncoder", "RegularEncoder", "count_regular", "is_regular"],
            "separators": ["Separator"],
            "syndrome": ["Sketcher"],
        },
    )

__all__ = [
    "CODECS", "Burst", "Channel", "Codec", "Confusion", "DecodeError", "EncodeError", "Event", "FirstRowEncoder",
    "InputError", "LimitError", "MatrixSketcher", "ReedSolomonCosets", "RegularEncoder", "Separator", "Sketcher",
    "apply", "ball", "ball_size", "codec", "confusion", "corrupt", "corrupt_file", "count_regular", "decode_file",
    "encode_file", "explain", "is_regular", "reverse_ball",
]  # fmt: skip
