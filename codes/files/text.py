"""Open text as people save it: UTF-8, UTF-16 or UTF-32, with or without a mark, and any line ends."""

import codecs
import io
import re
import unicodedata
from typing import BinaryIO, TextIO

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def as_text(file: BinaryIO) -> TextIO:
    """Decode a seekable file. Bytes that are not valid become U+FFFD, which no word may hold."""
    start = file.read(4)
    file.seek(0)
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and len(start) == 4 and start.count(0) == 2:
        encoding = "utf-16-le" if start[1::2] == b"\0\0" else "utf-16-be" if start[::2] == b"\0\0" else encoding
    return io.TextIOWrapper(file, encoding, errors="replace")


def decode_text(data: bytes) -> str:
    """The whole of `data` as text, with newlines as ``\\n``."""
    return as_text(io.BytesIO(data)).read()


def plain_characters(text: str) -> str:
    """Turn no-break spaces and full-width digits into plain ones, and drop invisible marks."""
    if text.isascii():
        return text
    return re.sub("[\u200b-\u200f\u2060\ufeff]", "", unicodedata.normalize("NFKC", text))
